#include "scheme/default.h"

#include <stddef.h>

const char *const DEFAULT_SCHEMES[] = {"radau:4", "radau:8", NULL};

/* Radau IIA is L-stable, takes algebraic equations and needs no derivatives of f. More nodes pay
 * at finer tolerances. */
const char *default_scheme(double accuracy)
{
    if (accuracy < 1e-15)
        return "radau:12";
    return DEFAULT_SCHEMES[accuracy < 1e-5];
}
