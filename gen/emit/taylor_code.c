/* The recurrences of Taylor arithmetic (Moore, 1966). Coefficient k of a product a b is
 *     a_0 b_k + a_k b_0 + (a_1 b_(k-1) + ... + a_(k-1) b_1).
 * The sum in brackets, a convolution, needs only lower orders. So the stepper forms all of them at
 * once in lanes, and what is left is one kernel, which is the same for every k above 0. Quotients
 * and roots are solved from such a product, and a function u of a from u' = r a'. */
#include "emit/taylor_code.h"

#include <stdlib.h>

#include "base/memory.h"
#include "model/jacobian.h"

/* The lanes of a block in templates/taylor/. */
enum { LANES = 8 };

/* How past[] begins. The values of order 0 and the convolutions follow. */
enum { PAST_ORDER, PAST_INVERSE_ORDER, PAST_GAIN, PAST_FIXED };

/* With `is_weighted`, each coefficient of `left` is first multiplied by its order. */
typedef struct {
    term left, right, leaf;
    bool is_weighted;
} convolution;

/* A function whose operand must stay clear of 0, and the convolution that has that on its left. */
typedef struct {
    term function;
    size_t convolution;
} watched_operand;

typedef struct {
    graph *g;
    term *higher, *leading; /* for each of `known` terms: its coefficient k, and 0; or NO_TERM */
    size_t known;
    term_list roots, values; /* the terms whose series are wanted; those of order 0 that are */
    convolution *convolutions;
    size_t convolution_count;
    watched_operand *watched;
    size_t watched_count;
    int leaf_count;
} recurrences;

/* These recurrences divide by the first operand, though the function is smooth where that is 0. */
static bool has_false_pole(const graph *g, const graph_node *own)
{
    if (own->op != OP_POW)
        return own->op == OP_EXPREL || own->op == OP_SINC;
    const fmpq *exponent = graph_value(g, own->operands[1]);
    return exponent == NULL || fmpq_cmp_si(exponent, 1) >= 0;
}

static void cover_graph(recurrences *r)
{
    if (r->known >= (size_t)r->g->count)
        return;
    const size_t known = 2 * (size_t)r->g->count;
    r->higher = memory_resize(r->higher, known, sizeof *r->higher);
    r->leading = memory_resize(r->leading, known, sizeof *r->leading);
    for (; r->known < known; r->known++)
        r->higher[r->known] = r->leading[r->known] = NO_TERM;
}

/* It gets its place in past[] once all are known. */
static term new_leaf(recurrences *r)
{
    return graph_leaf(r->g, OP_LAGGED, PAST_FIXED + r->leaf_count++);
}

static term leading(recurrences *r, term a)
{
    if (!r->g->nodes[a].moves)
        return a;
    cover_graph(r);
    if (r->leading[a] == NO_TERM) {
        r->leading[a] = new_leaf(r);
        term_list_add(&r->values, a);
    }
    return r->leading[a];
}

static term higher(const recurrences *r, term a)
{
    return r->g->nodes[a].moves ? r->higher[a] : TERM_ZERO;
}

static term convolve(recurrences *r, term left, term right, bool is_weighted)
{
    if (!r->g->nodes[left].moves || !r->g->nodes[right].moves)
        return TERM_ZERO;
    const term leaf = new_leaf(r);
    *APPEND(r->convolutions, r->convolution_count) = (convolution){left, right, leaf, is_weighted};
    term_list_add(&r->roots, right);
    return leaf;
}

/* sum + a_0 b_k */
static term add_product(recurrences *r, term sum, term a, term b)
{
    if (higher(r, b) == TERM_ZERO)
        return sum;
    const term first = leading(r, a);
    return graph_add(r->g, sum, graph_mul(r->g, first, higher(r, b)));
}

/* (a_k - known) over a value of order 0, whose reciprocal is formed once. */
static term solve_for(recurrences *r, term a, term known, term divisor)
{
    const term inverse = leading(r, graph_div(r->g, TERM_ONE, divisor));
    return graph_mul(r->g, inverse, graph_sub(r->g, higher(r, a), known));
}

/* From the derivative of order m + 1 of a u = exp(a) - 1 or sin(a). */
static term rate_of_quotient(graph *g, term u)
{
    const graph_node own = g->nodes[u];
    const term a = own.operands[0];
    const slong m = fmpz_get_si(fmpq_numref(graph_value(g, own.operands[1])));
    term top = graph_call(g,
                          own.op == OP_EXPREL ? OP_EXP
                          : m % 2 == 0        ? OP_COS
                                              : OP_SIN,
                          a, NO_TERM);
    if (own.op == OP_SINC && (m + 1) % 4 >= 2)
        top = graph_neg(g, top);
    const term lower = graph_mul(g, graph_add(g, own.operands[1], TERM_ONE), u);
    return graph_div(g, graph_sub(g, top, lower), a);
}

/* The derivative of u by an operand. It is written with u where need be, so that the series needed
 * are finite in number. */
static term rate_of(graph *g, term u, int k)
{
    const graph_node own = g->nodes[u];
    if (own.op == OP_EXPREL || own.op == OP_SINC)
        return rate_of_quotient(g, u);
    if (own.op != OP_POW || k == 1)
        return partial_derivative(g, u, k);
    return graph_div(g, graph_mul(g, own.operands[1], u), own.operands[0]);
}

static term function_rule(recurrences *r, term u)
{
    graph *g = r->g;
    term sum = TERM_ZERO;
    for (int k = 0; k < 2; k++) {
        const term a = g->nodes[u].operands[k];
        if (a == NO_TERM || !g->nodes[a].moves)
            continue;
        const term rate = rate_of(g, u, k), inner = convolve(r, a, rate, true);
        if (k == 0 && inner != TERM_ZERO && has_false_pole(g, &g->nodes[u])) {
            *APPEND(r->watched, r->watched_count) = (watched_operand){u, r->convolution_count - 1};
            leading(r, a);
        }
        const term mean = graph_mul(g, graph_leaf(g, OP_LAGGED, PAST_INVERSE_ORDER), inner);
        sum = add_product(r, graph_add(g, sum, mean), rate, a);
    }
    return sum;
}

/* In the kernel, y and t stand for their coefficients of order k. */
static term rule_for(recurrences *r, term u)
{
    graph *g = r->g;
    const graph_node own = g->nodes[u];
    const term a = own.operands[0], b = own.operands[1];
    switch (own.op) {
    case OP_TIME:
    case OP_STATE:
        return u;
    case OP_NEG:
        return graph_neg(g, higher(r, a));
    case OP_ADD:
    case OP_SUB:
        return (own.op == OP_ADD ? graph_add : graph_sub)(g, higher(r, a), higher(r, b));
    case OP_SELECT:
        return graph_select(g, a, higher(r, b), higher(r, own.operands[2]));
    case OP_MUL:
        if (a == b)
            return add_product(r, convolve(r, a, a, false), graph_add(g, a, a), a);
        return add_product(r, add_product(r, convolve(r, a, b, false), a, b), b, a);
    case OP_DIV:
        return solve_for(r, a, add_product(r, convolve(r, b, u, false), u, b), b);
    case OP_SQRT: {
        const term inner = convolve(r, u, u, false);
        return solve_for(r, a, inner, graph_add(g, u, u));
    }
    default:
        return function_rule(r, u);
    }
}

/* The rate of a function needs a series too, and so may its own rate. */
static void find_rules(recurrences *r)
{
    for (size_t done = 0; done < r->roots.count;) {
        const term nodes = r->g->count;
        bool *needed = memory_new((size_t)nodes, sizeof *needed);
        for (; done < r->roots.count; done++)
            needed[r->roots.terms[done]] = true;
        for (term a = nodes - 1; a >= 0; a--) {
            const graph_node *own = &r->g->nodes[a];
            needed[a] &= own->moves;
            for (int k = 0; needed[a] && k < 3 && own->operands[k] != NO_TERM; k++)
                needed[own->operands[k]] = true;
        }
        cover_graph(r);
        for (term a = 0; a < nodes; a++) {
            if (needed[a] && r->higher[a] == NO_TERM) {
                const term rule = rule_for(r, a); /* which may move the array */
                r->higher[a] = rule;
            }
        }
        free(needed);
    }
}

static size_t blocks_for(size_t count)
{
    return count == 0 ? 1 : (count + LANES - 1) / LANES;
}

/* A row has the left and the right factors of the convolutions, and then y of the next order. */
static void define_higher(emission *e, recurrences *r, size_t width)
{
    graph *g = r->g;
    const named_terms *rates = &e->model->rates;
    const term order = graph_leaf(g, OP_LAGGED, PAST_ORDER);
    const term gain = graph_leaf(g, OP_LAGGED, PAST_GAIN);
    term *row = memory_new(2 * width + rates->count, sizeof *row);
    for (size_t m = 0; m < width; m++) {
        const convolution *own = m < r->convolution_count ? &r->convolutions[m] : NULL;
        row[m] = own == NULL
                     ? NO_TERM
                     : graph_mul(g, own->is_weighted ? order : TERM_ONE, higher(r, own->left));
        row[width + m] = own == NULL ? NO_TERM : higher(r, own->right);
    }
    for (size_t i = 0; i < rates->count; i++)
        row[2 * width + i] = graph_mul(g, gain, higher(r, rates->terms[i]));
    /* The leaves are renumbered only now that nothing more is looked up. */
    const size_t first_sum = LANES * blocks_for(PAST_FIXED + r->values.count + rates->count);
    for (size_t v = 0; v < r->values.count; v++)
        g->nodes[r->leading[r->values.terms[v]]].index = (int)(PAST_FIXED + rates->count + v);
    for (size_t m = 0; m < r->convolution_count; m++)
        g->nodes[r->convolutions[m].leaf].index = (int)(first_sum + m);
    emission_step_kernel(e, "kernel_higher", outputs_of("row", row, 2 * width + rates->count),
                         DIALECT_SCALAR);
    template_set_whole(&e->values, "value_blocks", (long)(first_sum / LANES));
    workspace_add_reals(e, first_sum + width);
    free(row);
}

static void define_leading(emission *e, const recurrences *r)
{
    const named_terms *rates = &e->model->rates;
    term *terms = memory_new(rates->count + r->values.count, sizeof *terms);
    for (size_t i = 0; i < rates->count + r->values.count; i++)
        terms[i] = i < rates->count ? rates->terms[i] : r->values.terms[i - rates->count];
    emission_step_kernel(e, "kernel_leading",
                         outputs_of("value", terms, rates->count + r->values.count),
                         DIALECT_SCALAR);
    free(terms);
}

static void define_watched(emission *e, const recurrences *r)
{
    text rows = {0};
    for (const watched_operand *x = r->watched; x < r->watched + r->watched_count; x++) {
        const graph_node *own = &r->g->nodes[x->function];
        const fmpq *exponent = graph_value(r->g, own->operands[1]);
        const bool is_root = exponent != NULL && !fmpz_is_one(fmpq_denref(exponent));
        text_printf(&rows, "    {%d, %zu, %s},\n", r->g->nodes[r->leading[own->operands[0]]].index,
                    x->convolution,
                    own->op != OP_POW ? "NEAR_ZERO"
                    : is_root         ? "AT_ZERO"
                                      : "ACROSS_ZERO");
    }
    template_absorb(&e->values, "watched_operands", text_release(&rows));
    emission_use_series(e, 1);
}

void taylor_code(emission *e, size_t degree)
{
    enum { VECTORS = 9 }; /* in step_work, besides the coefficients */
    const named_terms *rates = &e->model->rates;
    recurrences r = {.g = &e->model->graph};
    for (size_t i = 0; i < rates->count; i++)
        term_list_add(&r.roots, rates->terms[i]);
    find_rules(&r);
    const size_t blocks = blocks_for(r.convolution_count);
    define_leading(e, &r);
    define_higher(e, &r, blocks * LANES);
    if (r.watched_count > 0)
        define_watched(e, &r);
    template_set_whole(&e->values, "convolution_blocks", (long)blocks);
    workspace_add_blocks(e, 2 * degree * blocks + (2 * degree + VECTORS) * blocks_for(rates->count),
                         LANES);
    e->source = "taylor/stepper.c";
    free(r.higher);
    free(r.leading);
    free(r.roots.terms);
    free(r.values.terms);
    free(r.convolutions);
    free(r.watched);
}
