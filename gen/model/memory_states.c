/* With input v = inner x(t - lag), l = i frequency - decay and r about |l|, the chain
 *     n_0' = l n_0 + r v,    n_k' = l n_k + r n_(k-1)
 * gives the integral of u^k exp(l u) v as n_k k!/r^(k+1). The factor r keeps each state about as
 * large as x, so that the same tolerances suit it. */
#include "model/memory_states.h"

#include <stdlib.h>

#include "base/memory.h"
#include "model/evaluate.h"
#include "model/lagged.h"

typedef struct {
    term real, imaginary;
} complex_term;

/* One equation of a chain. The next has its value as input. */
typedef struct {
    term input, decay, frequency;
    complex_term value;
} link;

typedef struct {
    model *m;
    link *links;
    size_t link_count;
    term_list rates; /* of the new states */
} rewriter;

static term new_state(rewriter *r)
{
    term_list_add(&r->rates, TERM_ZERO);
    return graph_leaf(&r->m->graph, OP_STATE, (int)(r->m->rates.count + r->rates.count - 1));
}

/* a x + b y + c z */
static term combination(graph *g, term a, term x, term b, term y, term c, term z)
{
    term sum = graph_mul(g, a, x);
    sum = graph_add(g, sum, graph_mul(g, b, y));
    return graph_add(g, sum, graph_mul(g, c, z));
}

static complex_term link_for(rewriter *r, complex_term input, const kernel_mode *mode, term pace)
{
    graph *g = &r->m->graph;
    for (const link *own = r->links; own < r->links + r->link_count; own++)
        if (own->input == input.real && own->decay == mode->decay &&
            own->frequency == mode->frequency)
            return own->value;
    const size_t first = r->rates.count;
    const term damping = graph_neg(g, mode->decay), turn = graph_neg(g, mode->frequency);
    complex_term n = {new_state(r), TERM_ZERO};
    if (mode->frequency != TERM_ZERO) {
        n.imaginary = new_state(r);
        r->rates.terms[first + 1] =
            combination(g, pace, input.imaginary, damping, n.imaginary, mode->frequency, n.real);
    }
    r->rates.terms[first] = combination(g, pace, input.real, damping, n.real, turn, n.imaginary);
    *APPEND(r->links, r->link_count) = (link){input.real, mode->decay, mode->frequency, n};
    return n;
}

static term integral_of(rewriter *r, const kernel_mode *mode, term delayed)
{
    graph *g = &r->m->graph;
    const term square = combination(g, TERM_ONE, TERM_ONE, mode->decay, mode->decay,
                                    mode->frequency, mode->frequency);
    const term pace = square == TERM_ONE ? TERM_ONE : graph_call(g, OP_SQRT, square, NO_TERM);
    complex_term n = {graph_mul(g, mode->inner, delayed), TERM_ZERO};
    term scale = TERM_ONE;
    for (int k = 0; k <= mode->power; k++) {
        n = link_for(r, n, mode, pace);
        scale = graph_div(g, graph_mul(g, graph_fraction(g, FLINT_MAX(k, 1), 1), scale), pace);
    }
    const term real = graph_mul(g, graph_mul(g, mode->real, scale), n.real);
    return graph_sub(g, real, graph_mul(g, graph_mul(g, mode->imaginary, scale), n.imaginary));
}

static term rewrite_memory(rewriter *r, lagged_value past, mode_range range, fault *why)
{
    model *m = r->m;
    graph *g = &m->graph;
    const term state = graph_leaf(g, OP_STATE, (int)past.state);
    mode_sum sum;
    mode_sum_init(&sum, g, past.kernel, past.lag, range);
    term value = TERM_ZERO, direct = TERM_ZERO;
    const term delayed =
        sum.count > 0 ? lagged_term(m, NO_TERM, state, past.lag, past.at, why) : state;
    for (size_t i = 0; delayed != NO_TERM && i < sum.count; i++)
        value = graph_add(g, value, integral_of(r, &sum.modes[i], delayed));
    if (sum.premise != TERM_ONE && delayed != NO_TERM) {
        const term never = graph_div(g, TERM_ONE, graph_sub(g, TERM_ONE, sum.premise));
        const term lag = graph_select(g, sum.premise, never, past.lag);
        direct = lagged_term(m, past.kernel, state, lag, past.at, why);
    }
    const term premise = sum.premise;
    mode_sum_clear(&sum);
    return delayed != NO_TERM && direct != NO_TERM ? graph_select(g, premise, value, direct)
                                                   : NO_TERM;
}

static void add_states(rewriter *r, string_list *names)
{
    model *m = r->m;
    const size_t first = m->rates.count, count = first + r->rates.count;
    term **const lists[] = {&m->starts, &m->exacts, &m->histories, &m->rates.terms};
    for (size_t k = 0; k < COUNT_OF(lists); k++)
        *lists[k] = memory_resize(*lists[k], count, sizeof(term));
    m->rates.names = memory_resize(m->rates.names, count, sizeof *m->rates.names);
    m->equations_at = memory_resize(m->equations_at, count, sizeof *m->equations_at);
    for (size_t i = first; i < count; i++) {
        string_list_absorb(names,
                           string_printf("%zu_memory", i - first)); /* no user's name is so */
        m->rates.names[i] = names->items[names->count - 1];
        m->rates.terms[i] = r->rates.terms[i - first];
        m->starts[i] = TERM_ZERO;
        m->exacts[i] = m->histories[i] = NO_TERM;
        m->equations_at[i] = m->equations_at[0];
        if (m->has_mass)
            sparse_terms_add(&m->mass, i, i, TERM_ONE);
    }
    m->rates.count = count;
}

bool memory_to_states(model *m, string_list *names, mode_range range, fault *why)
{
    lagged_value *old = m->lagged;
    const size_t count = m->lagged_count;
    bool *is_read = lagged_in_use(m), ok = true;
    term *by = memory_new(count, sizeof *by);
    rewriter r = {.m = m};
    m->lagged = NULL;
    m->lagged_count = 0;
    for (size_t i = 0; ok && i < count; i++) {
        lagged_value past = old[i];
        if (!is_read[i])
            continue;
        if (m->graph.nodes[past.lag].uses_state)
            lagged_replace(&m->graph, &past.lag, 1, by, i);
        const term state = graph_leaf(&m->graph, OP_STATE, (int)past.state);
        by[i] = past.kernel != NO_TERM ? rewrite_memory(&r, past, range, why)
                                       : lagged_term(m, NO_TERM, state, past.lag, past.at, why);
        ok = by[i] != NO_TERM &&
             (m->rates.count + r.rates.count <= MODEL_MAX_STATES ||
              FAIL_AT(why, past.at, "with its memory, the model is past the limit of %d states",
                      MODEL_MAX_STATES));
    }
    if (ok) {
        lagged_replace_all(m, by, count);
        add_states(&r, names);
    }
    void *const arrays[] = {old, is_read, by, r.links, r.rates.terms};
    for (size_t i = 0; i < COUNT_OF(arrays); i++)
        free(arrays[i]);
    return ok;
}
