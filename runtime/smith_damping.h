/* The limits and the line search of Newton's method on algebraic equations, from a guess that may
 * be poor. Private to the runtime. */
#ifndef SMITH_DAMPING_H
#define SMITH_DAMPING_H

#include "smith_math.h"
#include "smith_types.h"

/* Newton's method descends an exponential by one unit at a time, and from below overshoots it by as
 * much as the range of the arithmetic. */
enum { SMITH_DAMPED_ITERATIONS = 1000, SMITH_DAMPED_TRIES = 64 };

/* A correction that is no more than this, relative to each unknown, ends the iteration. */
#define SMITH_SETTLED (4 * SMITH_EPSILON)

/* Moves a trial point by this part of the correction, and measures what is then left to correct. */
typedef smith_status smith_try_part(void *context, smith_real part, smith_real *left);

/* Halves the correction until what is left falls enough, by Armijo's rule. On success the last
 * trial is the one to take; SMITH_INCONSISTENT if there is none. */
static inline smith_status smith_line_search(smith_try_part *try_part, void *context,
                                             smith_real before, int tries)
{
    smith_real part = 1;
    for (; tries > 0 && before > 0; tries--) {
        smith_real left = 0;
        const smith_status status = try_part(context, part, &left);
        if (status == SMITH_STOPPED || (status == SMITH_OK && left < (1 - part / 4) * before))
            return status;
        part /= 2;
    }
    return SMITH_INCONSISTENT;
}

/* Whether each change is at most this part of its unknown, which counts as no less than `least`. */
static inline bool smith_is_settled(const smith_real *change, const smith_real *y, size_t size,
                                    smith_real part, smith_real least)
{
    for (size_t i = 0; i < size; i++)
        if (!(fabs(change[i]) <= part * smith_larger(fabs(y[i]), least)))
            return false;
    return true;
}

/* Whether a correction that does not help is only rounding, beside values as large as `largest`. */
static inline bool smith_is_rounding(const smith_real *change, const smith_real *y, size_t size,
                                     smith_real largest)
{
    return smith_is_settled(change, y, size, sqrt(SMITH_EPSILON), largest + SMITH_EPSILON);
}

#endif
