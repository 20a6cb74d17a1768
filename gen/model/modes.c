#include "model/modes.h"

#include <stdlib.h>

#include "base/memory.h"
#include "model/evaluate.h"
#include "model/timing.h"

/* Past these, quadrature is the cheaper way. */
enum { MOST_PRODUCTS = 8192, MOST_VISITS = 2000, HIGHEST_POWER = 40 };

/* by_t t + by_s s + constant, held as rise t - by_s (t - s) + constant. */
typedef struct {
    term rise, by_s, constant;
} line;

/* Exponents are added up before any is taken, so that exp(s) exp(-t) cannot overflow. */
typedef struct {
    term real, imaginary, inner, frequency;
    line exponent;
    int power;
} factor;

typedef struct {
    factor *items;
    size_t count;
    bool is_approximate;
} expansion;

typedef struct {
    graph *g;
    term s, lag, premise;
    term *by_t, *by_s;
    mode_range range;
    int visits;
} expander;

static factor coefficient(term value)
{
    return (factor){value, TERM_ZERO, TERM_ONE, TERM_ZERO, {TERM_ZERO, TERM_ZERO, TERM_ZERO}, 0};
}

static term with_times(const expander *x, term a, term t, term s)
{
    term *replacement = graph_no_replacements(x->g);
    replacement[TERM_TIME] = t;
    replacement[x->s] = s;
    graph_substitute(x->g, &a, 1, replacement);
    free(replacement);
    return a;
}

static bool find_line(line *found, const expander *x, term a)
{
    if (x->by_t[a] == NO_TERM || x->by_s[a] == NO_TERM)
        return false;
    found->rise = cancelling_sum(x->g, x->by_t[a], x->by_s[a]);
    found->by_s = x->by_s[a];
    found->constant = with_times(x, a, TERM_ZERO, TERM_ZERO);
    return true;
}

/* Its value where u is 0. */
static term at_present(const expander *x, line l)
{
    const term shifted = graph_sub(x->g, l.constant, graph_mul(x->g, l.by_s, x->lag));
    return graph_add(x->g, graph_mul(x->g, l.rise, TERM_TIME), shifted);
}

static term exponential(graph *g, term a)
{
    return a == TERM_ZERO ? TERM_ONE : graph_call(g, OP_EXP, a, NO_TERM);
}

static void add_factor(expansion *sum, graph *g, factor f)
{
    f.imaginary = f.frequency == TERM_ZERO ? TERM_ZERO : f.imaginary;
    if (f.real == TERM_ZERO && f.imaginary == TERM_ZERO)
        return;
    for (factor *like = sum->items; like < sum->items + sum->count; like++) {
        if (like->inner == f.inner && like->frequency == f.frequency && like->power == f.power &&
            like->exponent.rise == f.exponent.rise && like->exponent.by_s == f.exponent.by_s &&
            like->exponent.constant == f.exponent.constant) {
            like->real = cancelling_sum(g, like->real, f.real);
            like->imaginary = cancelling_sum(g, like->imaginary, f.imaginary);
            return;
        }
    }
    *APPEND(sum->items, sum->count) = f;
}

static factor scaled(graph *g, factor f, term scale)
{
    f.real = graph_mul(g, scale, f.real);
    f.imaginary = graph_mul(g, scale, f.imaginary);
    return f;
}

static factor product(graph *g, factor a, factor b)
{
    factor f = {.power = a.power + b.power};
    f.real = graph_mul(g, a.real, b.real);
    f.real = graph_sub(g, f.real, graph_mul(g, a.imaginary, b.imaginary));
    f.imaginary = graph_mul(g, a.real, b.imaginary);
    f.imaginary = graph_add(g, f.imaginary, graph_mul(g, a.imaginary, b.real));
    f.inner = graph_mul(g, a.inner, b.inner);
    f.frequency = cancelling_sum(g, a.frequency, b.frequency);
    f.exponent.rise = cancelling_sum(g, a.exponent.rise, b.exponent.rise);
    f.exponent.by_s = cancelling_sum(g, a.exponent.by_s, b.exponent.by_s);
    f.exponent.constant = graph_add(g, a.exponent.constant, b.exponent.constant);
    return f;
}

/* Re a Re b = Re (a b + a conj b) / 2. */
static void add_product(expansion *sum, graph *g, factor a, factor b)
{
    if (a.frequency != TERM_ZERO && b.frequency != TERM_ZERO) {
        a = scaled(g, a, graph_fraction(g, 1, 2));
        add_factor(sum, g, product(g, a, b));
        b.imaginary = graph_neg(g, b.imaginary);
        b.frequency = graph_neg(g, b.frequency);
    }
    add_factor(sum, g, product(g, a, b));
}

static bool multiply(expansion *sum, graph *g, const expansion *a, const expansion *b)
{
    if (a->count * b->count > MOST_PRODUCTS || (a->is_approximate && b->is_approximate))
        return false;
    sum->is_approximate = a->is_approximate || b->is_approximate;
    for (size_t i = 0; i < a->count; i++) {
        for (size_t k = 0; k < b->count; k++) {
            if (a->items[i].power + b->items[k].power > HIGHEST_POWER)
                return false;
            add_product(sum, g, a->items[i], b->items[k]);
        }
    }
    return true;
}

static void add_exponential(expansion *sum, graph *g, term weight, line exponent, bool is_inverted)
{
    factor f = coefficient(weight);
    f.exponent.rise = is_inverted ? graph_neg(g, exponent.rise) : exponent.rise;
    f.exponent.by_s = is_inverted ? graph_neg(g, exponent.by_s) : exponent.by_s;
    f.exponent.constant = is_inverted ? graph_neg(g, exponent.constant) : exponent.constant;
    add_factor(sum, g, f);
}

static void add_wave(expansion *sum, const expander *x, operation op, line angle)
{
    graph *g = x->g;
    const term phase = at_present(x, angle);
    const term cosine = phase == TERM_ZERO ? TERM_ONE : graph_call(g, OP_COS, phase, NO_TERM);
    const term sine = phase == TERM_ZERO ? TERM_ZERO : graph_call(g, OP_SIN, phase, NO_TERM);
    factor f = coefficient(op == OP_COS ? cosine : sine);
    f.imaginary = op == OP_COS ? sine : graph_neg(g, cosine);
    f.frequency = graph_neg(g, angle.by_s);
    add_factor(sum, g, f);
}

/* For 0 <= a < 1 and v = (t - s)/10^decade, Gamma(a) v^-a is the integral of exp(a x - v e^x) over
 * all x, and the trapezoidal rule makes that a sum of exponentials (Beylkin and Monzon, 2010). Its
 * two tails are geometric series, which go into the slowest and the fastest term. The weights are
 * scaled to make the sum 1 at v = 1, so Gamma is not needed. */
static void add_singularity(expansion *sum, const expander *x, term a, term scale)
{
    /* The rule errs by about 25 exp(-pi^2/spacing). The run may be so many decades longer than
     * foreseen, and the solution so many decades quicker. */
    enum { SPARE_DECADES = 3 };
    graph *g = x->g;
    const slong divisor = 5 * x->range.digits + 7;
    const slong reach = (x->range.digits + SPARE_DECADES) * divisor * 11 / 100 + 1;
    const term spacing = graph_fraction(g, 21, (ulong)divisor);
    const term span = graph_pow(g, graph_fraction(g, 10, 1), graph_fraction(g, x->range.decade, 1));
    const term growth = exponential(g, graph_mul(g, a, spacing));
    const term fall = graph_div(g, growth, exponential(g, spacing));
    const size_t count = 2 * (size_t)reach + 1;
    term *weights = memory_new(2 * count, sizeof *weights), *rates = weights + count;
    term total = TERM_ZERO;
    for (size_t i = 0; i < count; i++) {
        const term place = graph_mul(g, graph_fraction(g, (slong)i - reach + (i == 0), 1), spacing);
        rates[i] = i > 0 ? exponential(g, place) : TERM_ZERO;
        weights[i] = exponential(g, graph_mul(g, a, place));
        if (i > 0)
            weights[i] = graph_mul(g, graph_sub(g, growth, TERM_ONE), weights[i]);
        if (i + 1 == count)
            weights[i] = graph_div(g, weights[i], graph_sub(g, TERM_ONE, fall));
        total =
            graph_add(g, total, graph_mul(g, weights[i], exponential(g, graph_neg(g, rates[i]))));
    }
    scale = graph_div(g, scale, graph_mul(g, total, graph_pow(g, span, a)));
    for (size_t i = 0; i < count; i++) {
        const line exponent = {TERM_ZERO, graph_div(g, rates[i], span), TERM_ZERO};
        add_exponential(sum, g, graph_mul(g, scale, weights[i]), exponent, false);
    }
    sum->is_approximate = true;
    free(weights);
}

static void add_line(expansion *sum, const expander *x, line l)
{
    add_factor(sum, x->g, coefficient(at_present(x, l)));
    factor slope = coefficient(graph_neg(x->g, l.by_s));
    slope.power = 1;
    add_factor(sum, x->g, slope);
}

/* A multiple of t - s to a constant power, as a whole power times a singular one. */
static bool expand_power(expansion *sum, expander *x, term base, term exponent)
{
    graph *g = x->g;
    line l;
    if (!find_line(&l, x, base) || l.rise != TERM_ZERO || l.constant != TERM_ZERO ||
        g->nodes[exponent].uses_time)
        return false;
    term a = graph_neg(g, exponent);
    int whole = 0;
    for (; fmpq_sgn(g->nodes[a].value) < 0 && whole <= HIGHEST_POWER; whole++)
        a = graph_add(g, a, TERM_ONE);
    const term diverges = graph_call(g, OP_STEP, graph_sub(g, a, TERM_ONE), NO_TERM);
    const term holds = graph_select(g, diverges, TERM_ZERO, graph_call(g, OP_STEP, a, NO_TERM));
    x->premise = graph_mul(g, x->premise, holds);
    add_singularity(sum, x, a, graph_pow(g, graph_neg(g, l.by_s), exponent));
    expansion age = {0};
    add_line(&age, x, (line){TERM_ZERO, graph_neg(g, TERM_ONE), TERM_ZERO});
    bool ok = true;
    for (; ok && whole > 0; whole--) {
        expansion lower = *sum;
        *sum = (expansion){0};
        ok = multiply(sum, g, &lower, &age);
        free(lower.items);
    }
    free(age.items);
    return ok;
}

static bool expand(expansion *sum, expander *x, term a, bool is_inverted);

static bool expand_pair(expansion *sum, expander *x, const graph_node *node, bool is_inverted)
{
    graph *g = x->g;
    expansion first = {0}, second = {0};
    bool ok = expand(&first, x, node->operands[0], is_inverted) &&
              expand(&second, x, node->operands[1], is_inverted != (node->op == OP_DIV));
    if (node->op == OP_MUL || node->op == OP_DIV) {
        ok = ok && multiply(sum, g, &first, &second);
        free(first.items);
    } else {
        *sum = first;
        sum->is_approximate |= second.is_approximate;
        const term sign = graph_fraction(g, node->op == OP_SUB ? -1 : 1, 1);
        for (size_t i = 0; i < second.count; i++)
            add_factor(sum, g, scaled(g, second.items[i], sign));
    }
    free(second.items);
    return ok;
}

/* A function of t alone or of s alone. */
static void add_atom(expansion *sum, const expander *x, term a, bool is_inverted)
{
    graph *g = x->g;
    const term value = is_inverted ? graph_div(g, TERM_ONE, a) : a;
    factor f = coefficient(TERM_ONE);
    if (x->by_s[a] == TERM_ZERO)
        f.real = with_times(x, value, TERM_TIME, TERM_TIME);
    else
        f.inner = with_times(x, value, TERM_ZERO, graph_sub(g, TERM_TIME, x->lag));
    add_factor(sum, g, f);
}

static bool expand_function(expansion *sum, expander *x, const graph_node *node, bool is_inverted)
{
    graph *g = x->g;
    const term a = node->operands[0];
    line l;
    if (node->op == OP_POW || node->op == OP_SQRT || node->op == OP_CBRT) {
        const term exponent = node->op == OP_POW
                                  ? node->operands[1]
                                  : graph_fraction(g, 1, node->op == OP_SQRT ? 2 : 3);
        return expand_power(sum, x, a, is_inverted ? graph_neg(g, exponent) : exponent);
    }
    if (is_inverted || !find_line(&l, x, a))
        return false;
    if (node->op == OP_SIN || node->op == OP_COS) {
        add_wave(sum, x, node->op, l);
    } else if (node->op == OP_SINH || node->op == OP_COSH) {
        add_exponential(sum, g, graph_fraction(g, 1, 2), l, false);
        add_exponential(sum, g, graph_fraction(g, node->op == OP_COSH ? 1 : -1, 2), l, true);
    } else {
        return false;
    }
    return true;
}

/* exp of a line, or a positive number to the power of one. */
static bool find_exponent(line *l, const expander *x, const graph_node *node)
{
    graph *g = x->g;
    if (node->op == OP_EXP)
        return find_line(l, x, node->operands[0]);
    if (node->op != OP_POW || fmpq_sgn(g->nodes[node->operands[0]].value) <= 0 ||
        !find_line(l, x, node->operands[1]))
        return false;
    const term logarithm = graph_call(g, OP_LOG, node->operands[0], NO_TERM);
    l->rise = graph_mul(g, logarithm, l->rise);
    l->by_s = graph_mul(g, logarithm, l->by_s);
    l->constant = graph_mul(g, logarithm, l->constant);
    return true;
}

/* Expands a or 1/a into an empty sum, which the caller frees whether or not this succeeds. */
static bool expand(expansion *sum, expander *x, term a, bool is_inverted)
{
    const graph_node node = x->g->nodes[a];
    line l;
    if (++x->visits > MOST_VISITS)
        return false;
    if (node.uses_time && (node.op == OP_MUL || node.op == OP_DIV))
        return expand_pair(sum, x, &node, is_inverted);
    if (node.op == OP_NEG) {
        const bool ok = expand(sum, x, node.operands[0], is_inverted);
        for (size_t i = 0; i < sum->count; i++)
            sum->items[i] = scaled(x->g, sum->items[i], graph_neg(x->g, TERM_ONE));
        return ok;
    }
    if (node.uses_time && find_exponent(&l, x, &node))
        add_exponential(sum, x->g, TERM_ONE, l, is_inverted);
    else if (x->by_t[a] == TERM_ZERO || x->by_s[a] == TERM_ZERO)
        add_atom(sum, x, a, is_inverted);
    else if (node.op != OP_ADD && node.op != OP_SUB)
        return expand_function(sum, x, &node, is_inverted);
    else if (!is_inverted && find_line(&l, x, a))
        add_line(sum, x, l);
    else
        return !is_inverted && expand_pair(sum, x, &node, false);
    return true;
}

/* An exponential in s alone stays under the integral, where it cannot make a state overflow. */
static kernel_mode to_mode(const expander *x, factor f)
{
    graph *g = x->g;
    const term size = exponential(g, at_present(x, f.exponent));
    if (f.exponent.rise != TERM_ZERO && f.exponent.rise == f.exponent.by_s) {
        f.inner = graph_mul(g, f.inner, size);
        f.exponent.by_s = TERM_ZERO;
    } else {
        f = scaled(g, f, size);
    }
    return (kernel_mode){f.real, f.imaginary, f.inner, f.exponent.by_s, f.frequency, f.power};
}

void mode_sum_init(mode_sum *sum, graph *g, term kernel, term lag, mode_range range)
{
    expander x = {g, graph_leaf(g, OP_PAST_TIME, 0), lag, TERM_ONE, .range = range};
    x.by_t = timing_slopes(g, kernel, OP_TIME);
    x.by_s = timing_slopes(g, kernel, OP_PAST_TIME);
    expansion found = {0};
    const bool ok = expand(&found, &x, kernel, false);
    *sum = (mode_sum){.premise = ok ? x.premise : TERM_ZERO};
    for (size_t i = 0; sum->premise != TERM_ZERO && i < found.count; i++)
        *APPEND(sum->modes, sum->count) = to_mode(&x, found.items[i]);
    free(found.items);
    free(x.by_t);
    free(x.by_s);
}

void mode_sum_clear(mode_sum *sum)
{
    free(sum->modes);
}
