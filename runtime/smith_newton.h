/* The policy of Newton's method: when to stop it in an adaptive step, how to damp it on algebraic
 * equations, and the increment of its finite differences. Private to the runtime and emitted code.
 */
#ifndef SMITH_NEWTON_H
#define SMITH_NEWTON_H

#include "smith_math.h"
#include "smith_step.h"
#include "smith_types.h"

/* More iterations than this cost more than a shorter step does. */
enum { SMITH_MAX_ITERATIONS = 12 };

/* The iteration may leave this part of the tolerance, so that the error estimate is not its own. */
#define SMITH_NEWTON_GOAL ((smith_real)0.03)

/* Rounding may stop the iteration short of that goal, but at no more than this. */
#define SMITH_NEWTON_NOISE ((smith_real)0.1)

/* One correction shows no rate of contraction, so it must be this many times below the goal. */
enum { SMITH_FIRST_CLEARANCE = 100 };

typedef enum { SMITH_ITERATE, SMITH_CONVERGED, SMITH_GIVE_UP } smith_verdict;

/* Sizes are in units of the tolerance. */
typedef struct {
    smith_real goal;  /* the error that may be left */
    smith_real noise; /* a correction that rounding alone could cause */
    smith_real size;  /* of the last correction */
    smith_real rate;  /* of contraction; 0 until it is known */
    int count;
} smith_newton;

static inline smith_newton smith_newton_start(const smith_method *method,
                                              const smith_tolerance *tolerance)
{
    smith_newton newton = {0, 0, 0, 0, 0};
    const smith_real level = tolerance->relative > 0 ? tolerance->relative : tolerance->absolute;
    if (tolerance->relative > 0)
        newton.noise = smith_smaller(method->rounding / level, SMITH_NEWTON_NOISE);
    newton.goal = SMITH_NEWTON_GOAL;
    /* Where the end of a step is more accurate than the tolerance, keep some of that: the more so,
     * the finer the tolerance. */
    if (method->order > method->error_power)
        newton.goal = smith_smaller(sqrt(sqrt(level)) / 10, newton.goal);
    newton.goal = smith_larger(newton.goal, newton.noise);
    return newton;
}

/* For a scheme that magnifies what the iteration leaves by this factor. A correction that is only
 * noise still ends it. */
static inline smith_newton smith_newton_stricter(smith_newton newton, int factor)
{
    newton.goal /= (smith_real)factor;
    return newton;
}

/* After each correction. It gives up early: a shorter step is cheaper than slow convergence. */
static inline smith_verdict smith_newton_judge(smith_newton *newton, smith_real size)
{
    const smith_real last_size = newton->size;
    newton->size = size;
    if (++newton->count == 1)
        return SMITH_FIRST_CLEARANCE * size <= newton->goal ? SMITH_CONVERGED : SMITH_ITERATE;
    if (size <= newton->noise)
        return SMITH_CONVERGED;
    newton->rate = size / last_size;
    /* What is left is about size rate / (1 - rate), and the first rate is apt to flatter. */
    if ((newton->count == 2 ? 2 : 1) * size * size <= newton->goal * (last_size - size))
        return SMITH_CONVERGED;
    smith_real forecast = size;
    for (int later = newton->count; later <= SMITH_MAX_ITERATIONS; later++)
        forecast *= newton->rate;
    const bool has_hope = (newton->count == 2 && size < last_size) || forecast <= newton->goal;
    return has_hope && newton->count < SMITH_MAX_ITERATIONS ? SMITH_ITERATE : SMITH_GIVE_UP;
}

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
