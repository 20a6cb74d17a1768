/* Interval arithmetic on a value and its derivative, after Moore (1966). Rounding is not directed,
 * so a bound may be out by the rounding of the expression itself. Private to the runtime. */
#ifndef SMITH_INTERVAL_H
#define SMITH_INTERVAL_H

#include <math.h>

#include "smith_types.h"

#define smith_enclose SMITH_TYPED(smith_enclose)

/* The operands of the first three are no enclosures, and smith_tape.h says what they are. */
typedef enum {
    SMITH_HELD,
    SMITH_TIME,
    SMITH_STATE,
    SMITH_NEG,
    SMITH_ADD,
    SMITH_SUB,
    SMITH_MUL,
    SMITH_DIV,
    SMITH_SQUARE,
    SMITH_STEP,
    SMITH_SELECT,
    SMITH_POW,
    SMITH_ATAN2,
    SMITH_EXPREL,
    SMITH_SINC,
    SMITH_FLOOR,
    SMITH_SQRT,
    SMITH_CBRT,
    SMITH_EXP,
    SMITH_LOG,
    SMITH_LOG10,
    SMITH_SIN,
    SMITH_COS,
    SMITH_TAN,
    SMITH_ASIN,
    SMITH_ACOS,
    SMITH_ATAN,
    SMITH_SINH,
    SMITH_COSH,
    SMITH_TANH,
    SMITH_ERF
} smith_operator;

typedef struct {
    smith_real low, high;
} smith_interval;

/* The bounds hold wherever the expression has a value. */
typedef struct {
    smith_interval value, slope;
    enum { SMITH_DEFINED, SMITH_PARTLY_DEFINED, SMITH_UNDEFINED } domain;
} smith_enclosure;

/* Operands that the operator does not take must be valid too. */
smith_enclosure smith_enclose(smith_operator op, const smith_enclosure *a, const smith_enclosure *b,
                              const smith_enclosure *c);

static inline smith_enclosure smith_enclosed_point(smith_real value)
{
    return (smith_enclosure){
        {value, value}, {0, 0}, isnan(value) ? SMITH_UNDEFINED : SMITH_DEFINED};
}

/* The largest and the smallest size. */
static inline smith_real smith_magnitude(smith_interval a)
{
    return smith_larger(-a.low, a.high);
}

static inline smith_real smith_mignitude(smith_interval a)
{
    return smith_larger(smith_larger(a.low, -a.high), 0);
}

#endif
