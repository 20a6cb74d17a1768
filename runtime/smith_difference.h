/* Finite differences of f. Private to the runtime and emitted code. */
#ifndef SMITH_DIFFERENCE_H
#define SMITH_DIFFERENCE_H

#include "smith_math.h"
#include "smith_types.h"

/* The increment for a value, of its own sign so as to stay in the domain of f. Half the digits
 * balance truncation against rounding. A value near zero takes its scale from its `motion` in one
 * step, or from the `peak` of its size so far; either may be 0 if it is unknown. */
static inline smith_real smith_increment(smith_real value, smith_real motion, smith_real peak)
{
    const smith_real half_digits = sqrt(SMITH_EPSILON);
    const smith_real size = smith_larger(fabs(value) + fabs(motion), half_digits * peak);
    return copysign(half_digits * (size > SMITH_TINY ? size : 1), value);
}

#endif
