#include "scheme/stabilised_families.h"

bool chebyshev_derive(scheme *s, const string_list *arguments, fault *why)
{
    (void)s, (void)arguments;
    return FAIL(why, "this family is not implemented");
}

bool rkc_derive(scheme *s, const string_list *arguments, fault *why)
{
    (void)s, (void)arguments;
    return FAIL(why, "this family is not implemented");
}
