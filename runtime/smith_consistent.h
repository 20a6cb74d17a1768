/* Consistent starts for a large M y' = f(t, y), from a smith_linear alone. For emitted code. */
#ifndef SMITH_CONSISTENT_H
#define SMITH_CONSISTENT_H

#include "smith_linear.h"
#include "smith_step.h"

#define smith_start_consistently SMITH_TYPED(smith_start_consistently)

enum { SMITH_CONSISTENT_VECTORS = 6 };

typedef struct {
    smith_stepper *stepper;
    const smith_linear *linear;
    smith_point at;
    smith_real *vectors[SMITH_CONSISTENT_VECTORS];
    smith_real shift; /* beyond the system's eigenvalues; it is found, starting from this */
    bool is_singular; /* set to whether M is */
} smith_consistent;

/* Moves the stepper's y, keeping M y, until the algebraic equations hold; a failure leaves it as it
 * was. Sets a slope with M slope = f. It replaces the solver's J, and the factors in slot 0. */
smith_status smith_start_consistently(smith_consistent *start);

/* A number from 1/2 to 1, or its negative, that shows no pattern in i. */
static inline smith_real smith_scrambled(size_t i)
{
    unsigned long bits = (i + 1) * 0x9e3779b1UL & 0xffffffffUL;
    bits = ((bits ^ bits >> 15) * 0x85ebca6bUL & 0xffffffffUL) >> 11;
    const smith_real size = (smith_real)(bits | 1UL << 20) / (1L << 21);
    return bits >> 20 != 0 ? size : -size;
}

#endif
