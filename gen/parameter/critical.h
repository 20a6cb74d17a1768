/* The values of a parameter at which A-stability can change. */
#ifndef PARAMETER_CRITICAL_H
#define PARAMETER_CRITICAL_H

#include "parameter/dependence.h"

/* Each is a product of irreducible polynomials in g, whose roots are meant. */
typedef struct {
    fmpz_poly_factor_t all;
    /* Those where z = 0 may be unstable, although it is stable on both sides. */
    fmpz_poly_factor_t singular;
} critical_values;

/* Between two neighbouring real roots, the method is A-stable everywhere, or else nowhere but where
 * a pole on the left cancels. */
void critical_values_init(critical_values *critical, const fmpz_mpoly_t phi,
                          const fmpz_mpoly_ctx_t ring);
void critical_values_clear(critical_values *critical);

/* Adds the values at which a pole may cancel. They cost the most, and seldom matter. */
void critical_values_add_cancellations(critical_values *critical, const fmpz_mpoly_t phi,
                                       const fmpz_mpoly_ctx_t ring);

#endif
