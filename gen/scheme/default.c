#include "scheme/default.h"

/* Radau IIA is L-stable, takes algebraic equations and needs no derivatives of f. More nodes pay
 * at finer tolerances. */
const char *default_scheme(double accuracy)
{
    if (accuracy < 1e-15)
        return "radau:12";
    return accuracy < 1e-5 ? "radau:8" : "radau:4";
}
