m4_dnl The first part of a delay stepper.
m4_dnl   T_name
m4_dnl   T_substeps, T_weights, T_dense   initialisers
#include "T_name.h"

/* ---- The scheme ---- */

/* Each level runs explicit Euler with this many steps to the whole step. */
static const size_t SUBSTEPS[] = {
T_substeps};

/* The weight of each level in the result. */
static const smith_real WEIGHTS[] = {
T_weights};

/* For output at x between 0 and 1 in a step: the weight of each point inside the step is x (1 - x)
 * times a polynomial in 2 x - 1, with these coefficients. */
static const smith_real DENSE[] = {
T_dense};
