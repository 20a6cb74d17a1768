#include "scheme/delay_families.h"

bool delay_derive(scheme *s, const string_list *arguments, fault *why)
{
    (void)s, (void)arguments;
    return FAIL(why, "this family is not implemented");
}
