/* How the characteristic polynomial depends on a free parameter, found from its values. */
#ifndef PARAMETER_DEPENDENCE_H
#define PARAMETER_DEPENDENCE_H

#include "parameter/parameter.h"

/* Not in base/exact.h, since in FLINT 2 it cannot follow complex.h. */
#include <flint/fmpz_mpoly.h>

/* The variables of the polynomials in this stage, in lexicographic order. */
enum { VARIABLE_W, VARIABLE_Z, VARIABLE_G, VARIABLES };

/* Sets `phi` to a whole polynomial in w, z and the parameter g. At all but finitely many g it is a
 * multiple of the method's own, times its conjugates if that has square roots in it. */
bool dependence_find(fmpz_mpoly_t phi, const free_parameter *p, const fmpz_mpoly_ctx_t ring,
                     fault *why);

/* Whether the method at some value keeps the degrees of `phi`, so that nothing cancels there. */
bool dependence_is_typical(const characteristic *at_value, const fmpz_mpoly_t phi,
                           const fmpz_mpoly_ctx_t ring);

#endif
