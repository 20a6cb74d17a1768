/* Each product is taken apart into its factors. A factor such as exp(a) - 1 is a times a smooth
 * function of a, and that a cancels against any multiple of it on the other side of the fraction.
 */
#include "model/removable.h"

#include <math.h>
#include <stdlib.h>

#include "base/memory.h"
#include "model/evaluate.h"

/* Longer products, and larger arguments, are left as they are. */
enum { MAX_FACTORS = 24, MAX_ARGUMENT_NODES = 200 };

/* Two terms are taken to be in proportion if they are at so many unrelated points, for each of two
 * unrelated sets of parameters. */
enum { POINTS = 3, PARAMETER_SETS = 2 };

typedef struct {
    term value; /* as the model had it; NO_TERM once it has been used up */
    bool divides;
} factor;

typedef struct {
    model *m;
    graph *g;
    double *values[PARAMETER_SETS][POINTS]; /* of the model's own nodes */
    term *image;                            /* of each of those */
    factor factors[MAX_FACTORS];
    int count;
    term above, below; /* the product of the factors that have been rewritten */
    bool has_functions;
} rewriter;

/* From 1/2 to 3/2, with no pattern. */
static double scattered(size_t i)
{
    return 0.5 + fmod(sqrt((double)i + 1.5) * 1000.37, 1);
}

static void evaluate_everywhere(rewriter *r)
{
    const size_t count = FLINT_MAX(r->m->parameters.count, r->m->rates.count);
    double *parameters = memory_new(count, sizeof(double)), *y = memory_new(count, sizeof(double));
    for (size_t set = 0, next = 0; set < PARAMETER_SETS; set++) {
        for (size_t i = 0; i < count; i++)
            parameters[i] = scattered(next++);
        for (size_t point = 0; point < POINTS; point++) {
            for (size_t i = 0; i < count; i++)
                y[i] = scattered(next++);
            r->values[set][point] = model_estimate(r->m, parameters, scattered(next++), y);
        }
    }
    free(parameters);
    free(y);
}

static bool are_in_proportion(rewriter *r, term a, term b)
{
    if (r->values[0][0] == NULL)
        evaluate_everywhere(r);
    for (int set = 0; set < PARAMETER_SETS; set++) {
        double *const *at = r->values[set];
        for (int point = 1; point < POINTS; point++) {
            const double left = at[0][a] * at[point][b], right = at[0][b] * at[point][a];
            if (!(fabs(left - right) < 1e-13 * fabs(left)))
                return false;
        }
    }
    return true;
}

/* The term where t and every state have one unremarkable value; NO_TERM if it is too large. */
static term at_fixed_point(graph *g, term a, int *room)
{
    const graph_node node = g->nodes[a];
    if (!node.uses_state && !node.uses_time)
        return a;
    if (--*room < 0 || !node.moves)
        return NO_TERM;
    if (node.operands[0] == NO_TERM)
        return graph_fraction(g, 1000003 + 17 * (slong)node.index, 911);
    term x[3] = {NO_TERM, NO_TERM, NO_TERM};
    for (int k = 0; k < 3 && node.operands[k] != NO_TERM; k++)
        if ((x[k] = at_fixed_point(g, node.operands[k], room)) == NO_TERM)
            return NO_TERM;
    return graph_rebuild(g, node.op, x);
}

/* a / b for two terms in proportion, as a term that does not move; otherwise NO_TERM. */
static term proportion(rewriter *r, term a, term b)
{
    int room = MAX_ARGUMENT_NODES;
    if (a == b)
        return TERM_ONE;
    if (!are_in_proportion(r, a, b))
        return NO_TERM;
    const term above = at_fixed_point(r->g, a, &room), below = at_fixed_point(r->g, b, &room);
    return above != NO_TERM && below != NO_TERM && below != TERM_ZERO
               ? graph_div(r->g, above, below)
               : NO_TERM;
}

static bool gather(rewriter *r, term a, bool divides)
{
    const graph_node *node = &r->g->nodes[a];
    if (node->moves && (node->op == OP_MUL || node->op == OP_DIV))
        return gather(r, node->operands[0], divides) &&
               gather(r, node->operands[1], divides != (node->op == OP_DIV));
    if (node->moves && node->op == OP_NEG) {
        r->above = graph_neg(r->g, r->above);
        return gather(r, r->g->nodes[a].operands[0], divides);
    }
    if (r->count < MAX_FACTORS)
        r->factors[r->count] = (factor){a, divides};
    return ++r->count <= MAX_FACTORS;
}

static void multiply(rewriter *r, term a, bool divides)
{
    term *side = divides ? &r->below : &r->above;
    *side = graph_mul(r->g, *side, a);
}

/* A term as scale * core, where the scale does not move. */
static term without_scale(graph *g, term a, term *scale)
{
    const graph_node node = g->nodes[a];
    *scale = TERM_ONE;
    if (node.op == OP_NEG) {
        a = without_scale(g, node.operands[0], scale);
        *scale = graph_neg(g, *scale);
    } else if (node.op == OP_MUL &&
               g->nodes[node.operands[0]].moves != g->nodes[node.operands[1]].moves) {
        const bool first_moves = g->nodes[node.operands[0]].moves;
        a = without_scale(g, node.operands[!first_moves], scale);
        *scale = graph_mul(g, *scale, node.operands[first_moves]);
    }
    return a;
}

/* A factor that is `argument` times a function of it which is smooth and not 0 at 0. */
typedef struct {
    term argument;
    operation op;
    term scale, rate; /* in scale (exp(rate argument) - 1) and log(1 + rate argument) */
} simple_zero;

/* In c exp(a) - c, where the exponential may be a power of a constant, or a reciprocal. */
static simple_zero exponential_zero(graph *g, const graph_node *sum)
{
    const simple_zero none = {NO_TERM, OP_COUNT, NO_TERM, NO_TERM};
    const bool first_moves = g->nodes[sum->operands[0]].moves, subtracts = sum->op == OP_SUB;
    term constant = sum->operands[first_moves], scale = NO_TERM;
    const term moving = sum->operands[!first_moves];
    if (g->nodes[constant].moves)
        return none;
    const term core = without_scale(g, moving, &scale);
    graph_node power = g->nodes[core];
    term rate = TERM_ONE;
    if (power.op == OP_DIV && power.operands[0] == TERM_ONE) {
        power = g->nodes[power.operands[1]];
        rate = graph_neg(g, rate);
    }
    if (constant != (subtracts ? scale : graph_neg(g, scale)))
        return none;
    scale = subtracts && !first_moves ? graph_neg(g, scale) : scale;
    if (power.op == OP_POW && !g->nodes[power.operands[0]].moves)
        return (simple_zero){power.operands[1], OP_EXP, scale,
                             graph_mul(g, rate, graph_call(g, OP_LOG, power.operands[0], NO_TERM))};
    return power.op == OP_EXP ? (simple_zero){power.operands[0], OP_EXP, scale, rate} : none;
}

/* 1 - cos(a), which is twice the square of sin(a/2), vanishes twice over. This gives a. */
static term versine_of(const graph *g, term a)
{
    const graph_node *node = &g->nodes[a];
    return node->op == OP_SUB && node->operands[0] == TERM_ONE && node->moves &&
                   g->nodes[node->operands[1]].op == OP_COS
               ? g->nodes[node->operands[1]].operands[0]
               : NO_TERM;
}

/* In log(1 + a) or log(1 - a). */
static simple_zero logarithmic_zero(graph *g, term operand)
{
    const graph_node sum = g->nodes[operand];
    const bool one_is_first = sum.operands[0] == TERM_ONE;
    if (sum.op == OP_ADD && (one_is_first || sum.operands[1] == TERM_ONE))
        return (simple_zero){sum.operands[one_is_first], OP_LOG, TERM_ONE, TERM_ONE};
    const term argument = sum.op == OP_SUB && one_is_first ? sum.operands[1] : NO_TERM;
    return (simple_zero){argument, OP_LOG, TERM_ONE, graph_fraction(g, -1, 1)};
}

static simple_zero zero_of(graph *g, term a)
{
    const graph_node node = g->nodes[a];
    if (node.moves && node.op == OP_LOG)
        return logarithmic_zero(g, node.operands[0]);
    if (node.moves && (node.op == OP_ADD || node.op == OP_SUB))
        return exponential_zero(g, &node);
    const bool has_one =
        node.op == OP_SIN || node.op == OP_TAN || node.op == OP_SINH || node.op == OP_TANH;
    return (simple_zero){node.moves && has_one ? node.operands[0] : NO_TERM, node.op, TERM_ONE,
                         TERM_ONE};
}

static term smooth_part(graph *g, simple_zero zero, term argument)
{
    if (zero.op == OP_SIN || zero.op == OP_TAN) {
        const term sinc = graph_call(g, OP_SINC, argument, TERM_ZERO);
        return zero.op == OP_SIN ? sinc
                                 : graph_div(g, sinc, graph_call(g, OP_COS, argument, NO_TERM));
    }
    if (zero.op == OP_LOG) { /* since a is exp(log(1 + a)) - 1 */
        const term sum = graph_add(g, TERM_ONE, graph_mul(g, zero.rate, argument));
        const term logarithm = graph_call(g, OP_LOG, sum, NO_TERM);
        return graph_div(g, zero.rate, graph_call(g, OP_EXPREL, logarithm, TERM_ZERO));
    }
    if (zero.op == OP_TANH) { /* this form stays finite where cosh overflows */
        const term twice = graph_add(g, argument, argument);
        const term up = graph_div(g, TERM_ONE, graph_call(g, OP_EXPREL, twice, TERM_ZERO));
        const term down =
            graph_div(g, TERM_ONE, graph_call(g, OP_EXPREL, graph_neg(g, twice), TERM_ZERO));
        return graph_div(g, graph_fraction(g, 2, 1), graph_add(g, up, down));
    }
    const term rising = graph_call(g, OP_EXPREL, graph_mul(g, zero.rate, argument), TERM_ZERO);
    if (zero.op == OP_EXP)
        return graph_mul(g, graph_mul(g, zero.scale, zero.rate), rising);
    const term falling = graph_call(g, OP_EXPREL, graph_neg(g, argument), TERM_ZERO);
    return graph_div(g, graph_add(g, rising, falling), graph_fraction(g, 2, 1));
}

static bool cancel_zero(rewriter *r, factor *own)
{
    const simple_zero zero = zero_of(r->g, own->value);
    for (factor *other = r->factors; zero.argument != NO_TERM && other < r->factors + r->count;
         other++) {
        if (other->value == NO_TERM || other->divides == own->divides ||
            !r->g->nodes[other->value].moves)
            continue;
        const term ratio = proportion(r, zero.argument, other->value);
        if (ratio == NO_TERM)
            continue;
        multiply(r, ratio, own->divides);
        multiply(r, smooth_part(r->g, zero, r->image[zero.argument]), own->divides);
        own->value = other->value = NO_TERM;
        return r->has_functions = true;
    }
    return false;
}

static bool cancel_double_zero(rewriter *r, factor *own)
{
    const term argument = versine_of(r->g, own->value);
    factor *others[2] = {NULL, NULL};
    term ratios[2] = {NO_TERM, NO_TERM};
    int found = 0;
    for (factor *other = r->factors;
         argument != NO_TERM && found < 2 && other < r->factors + r->count; other++) {
        if (other->value == NO_TERM || other->divides == own->divides ||
            !r->g->nodes[other->value].moves)
            continue;
        others[found] = other;
        ratios[found] = proportion(r, argument, other->value);
        found += ratios[found] != NO_TERM;
    }
    if (found < 2)
        return false;
    const term half = graph_fraction(r->g, 1, 2);
    const term sinc =
        graph_call(r->g, OP_SINC, graph_mul(r->g, half, r->image[argument]), TERM_ZERO);
    multiply(r, half, own->divides);
    for (int k = 0; k < 2; k++) {
        multiply(r, graph_mul(r->g, ratios[k], sinc), own->divides);
        others[k]->value = NO_TERM;
    }
    own->value = NO_TERM;
    return r->has_functions = true;
}

/* A factor as a power of a base, to an exponent that does not move. */
static term base_of(graph *g, factor own, term *exponent)
{
    const graph_node node = g->nodes[own.value];
    const bool is_power = node.op == OP_POW && !g->nodes[node.operands[1]].moves;
    *exponent = is_power ? node.operands[1] : graph_fraction(g, 1, node.op == OP_SQRT ? 2 : 1);
    *exponent = own.divides ? graph_neg(g, *exponent) : *exponent;
    return is_power || node.op == OP_SQRT ? node.operands[0] : own.value;
}

static bool may_be_negative(const graph *g, term exponent)
{
    return graph_value(g, exponent) == NULL || fmpq_sgn(graph_value(g, exponent)) < 0;
}

/* Powers of one base are merged if one may be infinite at 0 where another vanishes. */
static bool merge_powers(rewriter *r, factor *own)
{
    term total = NO_TERM, exponent = NO_TERM;
    const term base = base_of(r->g, *own, &total);
    if (base == own->value || !r->g->nodes[base].moves)
        return false;
    bool has_merged = false;
    for (factor *other = r->factors; other < r->factors + r->count; other++) {
        if (other == own || other->value == NO_TERM || base_of(r->g, *other, &exponent) != base ||
            !(has_merged || may_be_negative(r->g, total) || may_be_negative(r->g, exponent)))
            continue;
        total = graph_add(r->g, total, exponent);
        other->value = NO_TERM;
        has_merged = true;
    }
    if (has_merged) {
        multiply(r, graph_pow(r->g, r->image[base], total), false);
        own->value = NO_TERM;
    }
    return has_merged;
}

/* NO_TERM if nothing in the product changes. */
static term rewrite_product(rewriter *r, term product)
{
    r->count = 0;
    r->above = r->below = TERM_ONE;
    if (!gather(r, product, false))
        return NO_TERM;
    bool has_changed = false;
    for (factor *own = r->factors; own < r->factors + r->count; own++)
        has_changed |= own->value != NO_TERM &&
                       (cancel_zero(r, own) || cancel_double_zero(r, own) || merge_powers(r, own));
    for (const factor *own = r->factors; has_changed && own < r->factors + r->count; own++)
        if (own->value != NO_TERM)
            multiply(r, r->image[own->value], own->divides);
    return has_changed ? graph_div(r->g, r->above, r->below) : NO_TERM;
}

static term rewrite(rewriter *r, term a)
{
    const graph_node node = r->g->nodes[a];
    term x[3] = {NO_TERM, NO_TERM, NO_TERM};
    bool has_changed = false;
    for (int k = 0; k < 3 && node.operands[k] != NO_TERM; k++) {
        x[k] = r->image[node.operands[k]];
        has_changed |= x[k] != node.operands[k];
    }
    const bool is_product = node.moves && (node.op == OP_MUL || node.op == OP_DIV);
    term result = is_product ? rewrite_product(r, a) : NO_TERM;
    if (result == NO_TERM)
        result = has_changed ? graph_rebuild(r->g, node.op, x) : a;
    if (r->g->nodes[result].label == NULL)
        r->g->nodes[result].label = node.label;
    return result;
}

static void replace(const rewriter *r, term *terms, size_t count)
{
    for (size_t i = 0; i < count; i++)
        terms[i] = r->image[terms[i]];
}

bool model_remove_singularities(model *m)
{
    const term nodes = m->graph.count;
    rewriter r = {.m = m, .g = &m->graph, .image = graph_no_replacements(&m->graph)};
    for (term a = 0; a < nodes; a++)
        r.image[a] = rewrite(&r, a);
    replace(&r, m->rates.terms, m->rates.count);
    replace(&r, m->auxiliaries.terms, m->auxiliaries.count);
    for (model_event *event = m->events; event < m->events + m->event_count; event++) {
        replace(&r, &event->condition, 1);
        replace(&r, event->values, event->count);
    }
    for (int k = 0; k < PARAMETER_SETS * POINTS; k++)
        free(r.values[k / POINTS][k % POINTS]);
    free(r.image);
    return r.has_functions;
}
