/* When to stop Newton's method in an adaptive step. For emitted code. */
#ifndef SMITH_NEWTON_H
#define SMITH_NEWTON_H

#include "smith_math.h"
#include "smith_step.h"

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

#endif
