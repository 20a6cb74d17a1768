/* The status codes, and what every layer needs. */
#ifndef SMITH_TYPES_H
#define SMITH_TYPES_H

#include <stdbool.h>
#include <stddef.h>

#include "smith_real.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Rises whenever the runtime gains something that emitted code may use, or a struct grows. */
#define SMITH_RUNTIME_VERSION 2

#define SMITH_STATUS_LIST(X) \
    X(SMITH_OK, 0, "success") \
    X(SMITH_BAD_ARGUMENT, -1, "an argument is missing, not finite or out of range") \
    X(SMITH_SMALL_WORKSPACE, -2, "the workspace is too small") \
    X(SMITH_STOPPED, -3, "a callback asked to stop") \
    X(SMITH_NOT_FINITE, -4, \
      "the right-hand side, or a derivative that the scheme needs, is not finite") \
    X(SMITH_NO_CONVERGENCE, -5, "Newton's method did not converge") \
    X(SMITH_SINGULAR, -6, "the Newton matrix is singular") \
    X(SMITH_STEP_TOO_SMALL, -7, "the step became too small; the solution may blow up here") \
    X(SMITH_TOO_MANY_STEPS, -8, "the limit on steps was reached") \
    X(SMITH_TOLERANCE_TOO_SMALL, -9, "the tolerance is finer than the arithmetic") \
    X(SMITH_SLIDING, -10, \
      "the model switches branches without end; the solution slides along a switch") \
    X(SMITH_EVENTS_PILE_UP, -11, "an event recurs ever faster, so time cannot advance") \
    X(SMITH_BAD_EVENT, -12, "an event left a state that is not finite") \
    X(SMITH_NEGATIVE, -13, "the equations drive below zero a state that must not be negative") \
    X(SMITH_INCONSISTENT, -14, "no solution of the algebraic equations was found from the guess") \
    X(SMITH_HIGH_INDEX, -15, \
      "the algebraic equations do not fix their unknowns here: the index is above 1, or the " \
      "guess is at a singular point") \
    X(SMITH_BAD_DENOMINATOR, -16, "the step's denominator is not positive") \
    X(SMITH_BAD_SPECTRUM, -17, "the spectrum lies off the negative axis, or beyond its bound") \
    X(SMITH_BAD_LAG, -18, "a lag is negative, or the step does not divide it") \
    X(SMITH_BAD_HISTORY, -19, "the history does not satisfy the algebraic equations") \
    X(SMITH_UNSTABLE, -20, "the explicit step is unstable, or nearly so, at this length") \
    X(SMITH_POLE, -21, "the right-hand side is not finite: it has a pole here") \
    X(SMITH_COARSE_TIME, -22, \
      "the precision is too small to tell apart the times of the steps needed") \
    X(SMITH_NO_DRIVER, -23, \
      "the runtime's driver was not linked; compile the stepper with -DSMITH_LINK_DRIVER") \
    X(SMITH_FEW_ITERATIONS, -24, "the step was taken, but with too few Newton iterations") \
    X(SMITH_NEGATIVE_LAG, -25, "a lag is negative, so it looks into the future") \
    X(SMITH_HISTORY_FULL, -26, "the history needs more memory, from NAME_use_history") \
    X(SMITH_HISTORY_LOST, -27, "a lag reaches back beyond the span that the history has kept")

#define SMITH_STATUS_ENUMERATOR(name, code, message) name = (code),
typedef enum { SMITH_STATUS_LIST(SMITH_STATUS_ENUMERATOR) } smith_status;

#define SMITH_STATUS_CASE(name, code, message) \
    case name: \
        return message;

static inline const char *smith_message(smith_status status)
{
    switch (status) {
        SMITH_STATUS_LIST(SMITH_STATUS_CASE)
    }
    return "unknown status";
}

/* Reasons to doubt a result that was not refused. */
#define SMITH_WARNING_LIST(X) \
    X(SMITH_NO_WARNING, "there is no warning") \
    X(SMITH_UNDAMPED, "the stability guarantee is void, since a <= 0") \
    X(SMITH_UNDAMPED_BACKWARDS, "the stability guarantee is void, since a >= 0 on a run " \
                                "backwards") \
    X(SMITH_UNDEFINED_EVENT, "an event may be missed, since its condition has no value") \
    X(SMITH_CHANCE_EVENT, \
      "an error within the tolerance, or rounding, may have set off the event") \
    X(SMITH_DOUBTFUL_ROOT, \
      "the fixed step is too long to tell which root of its equations is true") \
    X(SMITH_UNBOUNDED_INSIDE, "the scheme is not bounded inside a stiff step, and may be far off") \
    X(SMITH_SINGULAR_KERNEL, "a memory kernel is too singular to integrate to the tolerance") \
    X(SMITH_STIFF, "the model is stiff, so rodas4 or radau:4 would be much faster; stability has " \
                   "limited a thousand explicit steps") \
    X(SMITH_PAST_STABILITY, "the model is too stiff for this explicit step, so errors grow; " \
                            "shorten the step or use rodas4, since it is unstable")

#define SMITH_WARNING_ENUMERATOR(name, message) name,
typedef enum { SMITH_WARNING_LIST(SMITH_WARNING_ENUMERATOR) } smith_warning;

#define SMITH_WARNING_CASE(name, message) SMITH_STATUS_CASE(name, 0, message)

static inline const char *smith_warning_message(smith_warning warning)
{
    switch (warning) {
        SMITH_WARNING_LIST(SMITH_WARNING_CASE)
    }
    return "unknown warning";
}

/* What a callback's return value stands for. */
static inline smith_status smith_callback_status(int code)
{
    if (code == 0)
        return SMITH_OK;
    return code > 0 ? SMITH_NOT_FINITE : SMITH_STOPPED;
}

/* Unlike fmax and fmin, these compile to one instruction. If either is NaN they give b. */
static inline smith_real smith_larger(smith_real a, smith_real b)
{
    return a > b ? a : b;
}

static inline smith_real smith_smaller(smith_real a, smith_real b)
{
    return a < b ? a : b;
}

#ifdef __cplusplus
}
#endif

#endif
