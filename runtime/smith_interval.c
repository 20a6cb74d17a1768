#include "smith_interval.h"

#include "smith_math.h"
#include "smith_removable.h"

typedef smith_interval interval;

#define INF ((smith_real)INFINITY)
#define PI (4 * atan((smith_real)1))
#define EVERYTHING ((interval){-INF, INF})

/* A bound that is lost, as in inf - inf, is no bound. */
static interval between(smith_real low, smith_real high)
{
    return (interval){smith_larger(low, -INF), smith_smaller(high, INF)};
}

static interval point(smith_real x)
{
    return (interval){x, x};
}

static interval hull(interval a, interval b)
{
    return (interval){smith_smaller(a.low, b.low), smith_larger(a.high, b.high)};
}

static interval negated(interval a)
{
    return (interval){-a.high, -a.low};
}

static interval sum(interval a, interval b)
{
    return between(a.low + b.low, a.high + b.high);
}

/* An infinite bound is never reached, so zero times it is zero. */
static smith_real times(smith_real a, smith_real b)
{
    return a == 0 || b == 0 ? 0 : a * b;
}

static interval product(interval a, interval b)
{
    return hull(hull(point(times(a.low, b.low)), point(times(a.low, b.high))),
                hull(point(times(a.high, b.low)), point(times(a.high, b.high))));
}

static interval square(interval a)
{
    const smith_real least = smith_mignitude(a), most = smith_magnitude(a);
    return (interval){least * least, most * most};
}

static interval quotient(interval a, interval b)
{
    if ((b.low < 0 && b.high > 0) || (b.low == 0 && b.high == 0))
        return product(a, EVERYTHING);
    return product(a, (interval){b.high != 0 ? 1 / b.high : -INF, b.low != 0 ? 1 / b.low : INF});
}

static interval rising(smith_real (*function)(smith_real), interval a)
{
    const smith_real low = function(a.low);
    return between(low, a.high != a.low ? function(a.high) : low);
}

/* Whether a holds this number of turns, give or take whole ones. */
static bool holds_turn(interval a, smith_real turns)
{
    return floor(a.high / (2 * PI) - turns) >= a.low / (2 * PI) - turns;
}

/* For sin and cos, whose crests are at so many turns. */
static interval wave(smith_real (*function)(smith_real), interval a, smith_real crest)
{
    if (!(a.high - a.low < 2 * PI))
        return (interval){-1, 1};
    const interval ends = hull(point(function(a.low)), point(function(a.high)));
    if (a.low == a.high)
        return ends;
    return (interval){holds_turn(a, crest + (smith_real)0.5) ? -1 : ends.low,
                      holds_turn(a, crest) ? 1 : ends.high};
}

static interval sine(interval a)
{
    return wave(sin, a, (smith_real)0.25);
}

static interval cosine(interval a)
{
    return wave(cos, a, 0);
}

static interval sizes(interval a)
{
    return (interval){smith_mignitude(a), smith_magnitude(a)};
}

static interval plus(smith_real k, interval a)
{
    return sum(point(k), a);
}

/* Keeps the part of a that lies in a function's domain. */
static interval within(smith_enclosure *result, interval a, smith_real low, smith_real high)
{
    if (a.high < low || a.low > high)
        result->domain = SMITH_UNDEFINED;
    else if ((a.low < low || a.high > high) && result->domain == SMITH_DEFINED)
        result->domain = SMITH_PARTLY_DEFINED;
    return (interval){smith_smaller(smith_larger(a.low, low), high),
                      smith_larger(smith_smaller(a.high, high), low)};
}

/* Of a base that is 0 or more, or else to a whole exponent. */
static interval power(interval a, interval b)
{
    const interval size = sizes(a);
    interval of_sizes =
        hull(point(smith_power(size.low, b.low)), point(smith_power(size.high, b.low)));
    if (b.high != b.low)
        of_sizes =
            hull(of_sizes, hull(point(pow(size.low, b.high)), point(pow(size.high, b.high))));
    if (a.low >= 0 || fmod(b.low, 2) == 0)
        return of_sizes;
    if (a.high <= 0)
        return negated(of_sizes);
    return b.low > 0 ? (interval){smith_power(a.low, b.low), smith_power(a.high, b.low)}
                     : EVERYTHING;
}

static void enclose_power(smith_enclosure *r, const smith_enclosure *a, const smith_enclosure *b)
{
    const interval n = b->value;
    const bool is_whole = n.low == n.high && n.low == floor(n.low);
    const interval base = is_whole ? a->value : within(r, a->value, 0, INF);
    r->value = power(base, n);
    if (smith_magnitude(a->slope) > 0)
        r->slope = product(product(n, power(base, plus(-1, n))), a->slope);
    if (smith_magnitude(b->slope) > 0)
        r->slope = sum(r->slope, product(product(r->value, rising(log, sizes(base))), b->slope));
}

static void enclose_angle(smith_enclosure *r, const smith_enclosure *y, const smith_enclosure *x)
{
    const interval v = y->value, u = x->value;
    const bool is_point = v.low == v.high && u.low == u.high;
    if (!is_point && u.low <= 0 && v.low <= 0 && v.high >= 0) { /* it may jump */
        r->value = (interval){-PI, PI};
        r->slope = EVERYTHING;
        return;
    }
    r->value = hull(hull(point(atan2(v.low, u.low)), point(atan2(v.low, u.high))),
                    hull(point(atan2(v.high, u.low)), point(atan2(v.high, u.high))));
    r->slope = quotient(sum(product(u, y->slope), negated(product(v, x->slope))),
                        sum(square(u), square(v)));
}

/* Each derivative of exprel rises. Derivative k of sinc is at most 1/(k + 1) in size. */
static interval removable(smith_operator op, interval a, smith_real k)
{
    if (op == SMITH_EXPREL)
        return between(exprel(a.low, k), exprel(a.high, k));
    const smith_real radius = (a.high - a.low) / 2, most = 1 / (k + 1);
    const smith_real middle = sinc(a.low + radius, k), change = radius / (k + 2);
    return (interval){smith_larger(middle - change, -most), smith_smaller(middle + change, most)};
}

/* Sets the value of a smooth function of one operand, and returns its derivative. */
static interval enclose_function(smith_enclosure *r, smith_operator op, interval a)
{
    const interval one = point(1);
    switch (op) {
    case SMITH_SQRT:
        r->value = rising(sqrt, within(r, a, 0, INF));
        return quotient(one, sum(r->value, r->value));
    case SMITH_CBRT:
        r->value = rising(cbrt, a);
        return quotient(one, product(point(3), square(r->value)));
    case SMITH_EXP:
        return r->value = rising(exp, a);
    case SMITH_LOG:
    case SMITH_LOG10:
        a = within(r, a, 0, INF);
        r->value = rising(op == SMITH_LOG ? log : log10, a);
        return quotient(point(op == SMITH_LOG ? 1 : 1 / log((smith_real)10)), a);
    case SMITH_SIN:
        r->value = sine(a);
        return cosine(a);
    case SMITH_COS:
        r->value = cosine(a);
        return negated(sine(a));
    case SMITH_TAN:
        r->value = smith_mignitude(cosine(a)) > 0 ? rising(tan, a) : EVERYTHING;
        return isfinite(r->value.high) ? plus(1, square(r->value)) : EVERYTHING;
    case SMITH_ASIN:
    case SMITH_ACOS:
        a = within(r, a, -1, 1);
        r->value = op == SMITH_ASIN ? rising(asin, a) : (interval){acos(a.high), acos(a.low)};
        return quotient(point(op == SMITH_ASIN ? 1 : -1),
                        rising(sqrt, plus(1, negated(square(a)))));
    case SMITH_ATAN:
        r->value = rising(atan, a);
        return quotient(one, plus(1, square(a)));
    case SMITH_SINH:
        r->value = rising(sinh, a);
        return rising(cosh, sizes(a));
    case SMITH_COSH:
        r->value = rising(cosh, sizes(a));
        return rising(sinh, a);
    case SMITH_TANH:
        r->value = rising(tanh, a);
        return plus(1, negated(square(r->value)));
    default:
        r->value = rising(erf, a);
        return product(point(2 / sqrt(PI)), rising(exp, negated(square(a))));
    }
}

/* As in the model's own code, a condition with no value is false. */
static void enclose_jump(smith_enclosure *r, smith_operator op, const smith_enclosure *a)
{
    if (op == SMITH_FLOOR) {
        r->value = rising(floor, a->value);
    } else {
        r->value = (interval){a->value.low >= 0 && a->domain == SMITH_DEFINED ? 1 : 0,
                              a->value.high >= 0 && a->domain != SMITH_UNDEFINED ? 1 : 0};
        r->domain = SMITH_DEFINED;
    }
    r->slope = r->value.low == r->value.high ? point(0) : EVERYTHING;
}

static smith_enclosure enclose_choice(interval condition, const smith_enclosure *yes,
                                      const smith_enclosure *no)
{
    if (condition.low == condition.high)
        return condition.low != 0 ? *yes : *no;
    return (smith_enclosure){hull(yes->value, no->value), EVERYTHING,
                             yes->domain == no->domain ? yes->domain : SMITH_PARTLY_DEFINED};
}

smith_enclosure smith_enclose(smith_operator op, const smith_enclosure *a, const smith_enclosure *b,
                              const smith_enclosure *c)
{
    smith_enclosure r = {.domain = a->domain > b->domain ? a->domain : b->domain};
    switch (op) {
    case SMITH_NEG:
        return (smith_enclosure){negated(a->value), negated(a->slope), r.domain};
    case SMITH_ADD:
        return (smith_enclosure){sum(a->value, b->value), sum(a->slope, b->slope), r.domain};
    case SMITH_SUB:
        return (smith_enclosure){sum(a->value, negated(b->value)), sum(a->slope, negated(b->slope)),
                                 r.domain};
    case SMITH_MUL:
        r.value = product(a->value, b->value);
        r.slope = sum(product(a->slope, b->value), product(a->value, b->slope));
        break;
    case SMITH_SQUARE:
        r.value = square(a->value);
        r.slope = product(sum(a->value, a->value), a->slope);
        break;
    case SMITH_DIV:
        r.value = quotient(a->value, b->value);
        r.slope = smith_mignitude(b->value) > 0
                      ? quotient(sum(a->slope, negated(product(r.value, b->slope))), b->value)
                      : EVERYTHING;
        break;
    case SMITH_STEP:
    case SMITH_FLOOR:
        enclose_jump(&r, op, a);
        break;
    case SMITH_SELECT:
        return enclose_choice(a->value, b, c);
    case SMITH_POW:
        enclose_power(&r, a, b);
        break;
    case SMITH_ATAN2:
        enclose_angle(&r, a, b);
        break;
    case SMITH_EXPREL:
    case SMITH_SINC:
        r.value = removable(op, a->value, b->value.low);
        r.slope = product(removable(op, a->value, b->value.low + 1), a->slope);
        break;
    default:
        r.slope = product(enclose_function(&r, op, a->value), a->slope);
    }
    return r;
}
