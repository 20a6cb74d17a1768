#include "scheme/layer_families.h"

bool taylor_derive(scheme *s, const string_list *arguments, fault *why)
{
    (void)s, (void)arguments;
    return FAIL(why, "this family is not implemented");
}

bool exponential_derive(scheme *s, const string_list *arguments, fault *why)
{
    (void)s, (void)arguments;
    return FAIL(why, "this family is not implemented");
}
