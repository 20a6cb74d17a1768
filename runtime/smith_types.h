/* The number type and the status codes. */
#ifndef SMITH_TYPES_H
#define SMITH_TYPES_H

#include <float.h>
#include <stdbool.h>
#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Rises whenever the runtime gains something that emitted code may use. */
#define SMITH_RUNTIME_VERSION 1

typedef double smith_real;
#define SMITH_EPSILON DBL_EPSILON
/* Nothing smaller is divided by, so that quotients can be squared. */
#define SMITH_TINY 1e-150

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
      "the model switches branches without end; the solution slides along a switch")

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
