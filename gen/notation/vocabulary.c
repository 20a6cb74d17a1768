#include "notation/vocabulary.h"

#include <strings.h>

#include "base/memory.h"
#include "notation/token.h"

static const char CONVERSIONS[] =
    "array asarray matrix Matrix big BigFloat BigInt Float64 float float64 "
    "double real dble mpf T T1 T2 RealT RCONST SUN_RCONST sym vpa";

known_function vocabulary_function(const char *name)
{
    static const char *const NAMES[] = {[FUNCTION_NONE] = "",
                                        [FUNCTION_SQRT] = "dsqrt sqrtl sqrtf sqrtq SUNRsqrt",
                                        [FUNCTION_CBRT] = "cbrt",
                                        [FUNCTION_COS] = "cos Cos",
                                        [FUNCTION_SIN] = "sin Sin",
                                        [FUNCTION_FIRST] = CONVERSIONS,
                                        [FUNCTION_LAST] = "convert parse map",
                                        [FUNCTION_QUOTIENT] = "Fraction Rational",
                                        [FUNCTION_POWER] = "pow",
                                        [FUNCTION_ZERO] = "zero",
                                        [FUNCTION_ONE] = "one"};
    for (size_t i = 0; i < COUNT_OF(NAMES); i++)
        if (word_is_among(name, NAMES[i]))
            return (known_function)i;
    return strcasecmp(name, "sqrt") == 0 ? FUNCTION_SQRT : FUNCTION_NONE;
}

bool vocabulary_has(const char *name)
{
    return vocabulary_function(name) != FUNCTION_NONE || word_is_among(name, "pi Pi M_PI z w");
}

bool vocabulary_is_difference(const char *name)
{
    return word_is_among(name, "e E er err error dc berr");
}

bool vocabulary_is_label(const char *name)
{
    return *name == 'b' || vocabulary_is_difference(name) ||
           word_is_among(name, "d y yhat ytilde y1 yhat1 ytilde1 weights embedded");
}
