#include "emit/history_code.h"

#include <stdlib.h>

#include "base/c_text.h"
#include "base/memory.h"
#include "emit/tape_code.h"
#include "model/evaluate.h"
#include "model/history.h"
#include "model/lagged.h"

/* With many lags, one jump has too many echoes to follow them all. Error control meets the rest. */
enum { MOST_ECHOES = 500 };

/* The number of lags that a jump is followed through. */
static size_t echo_depth(size_t lags, size_t degree)
{
    size_t depth = 1;
    for (size_t echoes = lags + 1; depth <= degree; depth++)
        if ((echoes = echoes * (lags + depth + 1) / (depth + 1)) > MOST_ECHOES)
            break;
    return depth;
}

/* A case of a switch, which sets out[0]. `opening` ends in the brace of a block. */
static void add_case(text *out, const emission *e, size_t place, const char *opening, term value)
{
    char *code = kernel_print(&e->model->graph, e->job->real, outputs_of("out", &value, 1),
                              DIALECT_SCALAR, NULL);
    string_list lines = {0};
    string_list_split(&lines, code, "\n");
    text_printf(out, "    case %zu:\n        %s\n", place, opening);
    for (size_t i = 0; i + 1 < lines.count; i++)
        text_printf(out, "        %s\n", lines.items[i]);
    text_add(out, "        }\n        break;\n");
    string_list_clear(&lines);
    free(code);
}

/* Returns the place of each past value's state among those that are kept. Caller frees. */
static size_t *define_kept(emission *e, const history_facts *facts, size_t degree)
{
    model *m = e->model;
    size_t *places = memory_new(m->lagged_count, sizeof *places), count = 0;
    text rows = {0}, cases = {0};
    for (size_t i = 0; i < m->lagged_count; i++) {
        const size_t state = m->lagged[i].state;
        size_t first = 0;
        while (m->lagged[first].state != state)
            first++;
        places[i] = first < i ? places[first] : count++;
        if (first < i)
            continue;
        text_printf(&rows, "    {%zu, %s}, /* %s */\n", state,
                    facts->may_jump[state] ? "ALGEBRAIC" : "DIFFERENTIAL", m->rates.names[state]);
        add_case(&cases, e, places[i], "{", history_at(m, state, TERM_TIME));
    }
    template_absorb(&e->values, "kept_states", text_release(&rows));
    template_absorb(&e->values, "history_cases", text_release(&cases));
    template_set_whole(&e->values, "kept_count", (long)count);
    /* A history_step: its polynomials, three times, and a byte for each state and two orders. */
    const size_t step_reals = count * (degree + 1) + 3 + (count + 5) / 4;
    template_set_whole(&e->values, "step_reals", (long)step_reals);
    workspace_add_reals(e, step_reals);
    return places;
}

typedef struct {
    text cases, operations, sharp, rows;
    size_t count, operation_count, sharp_count, longest;
    held_terms constants;
} integrands;

/* On its tape an integrand has s for the time, and t for state 0. */
static void add_integrand(integrands *all, emission *e, term value)
{
    model *m = e->model;
    graph *g = &m->graph;
    add_case(&all->cases, e, all->count++,
             "for (int k = 0; k < POINTS; k++) {\n"
             "            const smith_real s = points[k];\n"
             "            smith_real *out = values + k;\n"
             "            (void)s;",
             value);
    const term s = graph_leaf(g, OP_PAST_TIME, 0), t = graph_leaf(g, OP_STATE, 0);
    term *replacement = graph_no_replacements(g);
    replacement[TERM_TIME] = t;
    replacement[s] = TERM_TIME;
    graph_substitute(g, &value, 1, replacement);
    free(replacement);
    tape own;
    tape_init_of_term(&own, m, value);
    text_absorb(&all->operations, tape_operations(m, &own, &all->constants));
    for (size_t k = 0; k < own.sharp.count; k++)
        text_printf(&all->sharp, "    %zu,\n", own.sharp.items[k]);
    text_printf(&all->rows, "    {%zu, %zu, %zu, %zu},\n", all->operation_count, own.count,
                all->sharp_count, own.sharp.count);
    all->operation_count += own.count;
    all->sharp_count += own.sharp.count;
    all->longest = FLINT_MAX(all->longest, own.count);
    tape_clear(&own);
}

/* Gauss's rule on [0, 1], and the same for the last two Legendre coefficients. */
static void define_rule(emission *e, ulong points)
{
    enum { PLACE, WEIGHT, LAST, NEXT_TO_LAST, COLUMNS };
    number *row = number_vec_init(COLUMNS);
    arb_t x, weight, value;
    arb_ptr const balls[] = {x, weight, value};
    for (size_t k = 0; k < COUNT_OF(balls); k++)
        arb_init(balls[k]);
    text rows = {0};
    for (ulong k = 0; k < points; k++) {
        arb_hypgeom_legendre_p_ui_root(x, weight, points, points - 1 - k, NUMBER_BITS);
        arb_add_ui(value, x, 1, NUMBER_BITS);
        arb_mul_2exp_si(value, value, -1);
        number_set_ball(row + PLACE, value);
        arb_mul_2exp_si(weight, weight, -1);
        number_set_ball(row + WEIGHT, weight);
        for (ulong back = 1; back <= 2; back++) {
            arb_hypgeom_legendre_p_ui(value, NULL, points - back, x, NUMBER_BITS);
            arb_mul(value, value, weight, NUMBER_BITS);
            arb_mul_ui(value, value, 2 * (points - back) + 1, NUMBER_BITS);
            number_set_ball(row + WEIGHT + back, value);
        }
        c_row(&rows, row, COLUMNS, e->job->real);
    }
    template_absorb(&e->values, "gauss_rule", text_release(&rows));
    template_set_whole(&e->values, "gauss_points", (long)points);
    for (size_t k = 0; k < COUNT_OF(balls); k++)
        arb_clear(balls[k]);
    number_vec_clear(row, COLUMNS);
}

/* Each integral has two integrands: its kernel, and that times the given history. */
static void define_integrals(emission *e, size_t degree)
{
    enum { BITS_TO_A_POINT = 5, REALS_IN_AN_ENCLOSURE = 5, SPARE_TIMES = 4, PANELS = 256 };
    model *m = e->model;
    graph *g = &m->graph;
    integrands all = {0};
    for (const lagged_value *past = m->lagged; past < m->lagged + m->lagged_count; past++) {
        if (past->kernel == NO_TERM)
            continue;
        add_integrand(&all, e, past->kernel);
        const term given = history_at(m, past->state, graph_leaf(g, OP_PAST_TIME, 0));
        add_integrand(&all, e, graph_mul(g, past->kernel, given));
    }
    if (all.count == 0)
        return;
    const size_t points = FLINT_MAX((size_t)e->job->real->bits / BITS_TO_A_POINT + 4, degree + 1);
    define_rule(e, points + points % 2);
    template_set_whole(&e->values, "integral_count", (long)all.count / 2);
    template_set_whole(&e->values, "longest_integrand", (long)all.longest);
    template_set_whole(&e->values, "constant_count", (long)all.constants.count);
    template_absorb(&e->values, "integrand_cases", text_release(&all.cases));
    template_absorb(&e->values, "integrand_operations", text_release(&all.operations));
    template_absorb(&e->values, "integrand_sharp", c_list(&all.sharp));
    template_absorb(&e->values, "integrand_tapes", text_release(&all.rows));
    emission_kernel(e, "kernel_constants",
                    outputs_of("out", all.constants.terms, all.constants.count));
    workspace_add_reals(e,
                        REALS_IN_AN_ENCLOSURE * (all.longest + 1) + all.constants.count +
                            all.count * (2 * (degree + SPARE_TIMES) + PANELS / 2 * (points + 4)));
    held_terms_clear(&all.constants);
}

static void define_pasts(emission *e, const history_facts *facts, const size_t *kept)
{
    static const char *const USES[] = {"ONLY_SHOWN", "IN_RATES", "IN_CONSTRAINTS"};
    const model *m = e->model;
    term *lags = memory_new(m->lagged_count, sizeof *lags);
    text rows = {0};
    int integrals = 0;
    bool use_state = false;
    for (size_t i = 0; i < m->lagged_count; i++) {
        const lagged_value *past = &m->lagged[i];
        const bool is_delay = past->kernel == NO_TERM;
        lags[i] = past->lag;
        use_state |= m->graph.nodes[past->lag].uses_state;
        text_printf(&rows, "    {%zu, %s, %s, %d}, /* the %s of %s at line %d, column %d */\n",
                    kept[i], USES[facts->uses[i]], lagged_varies(m, i) ? "true" : "false",
                    is_delay ? -1 : integrals++, is_delay ? "delay" : "memory",
                    m->rates.names[past->state], past->at.line, past->at.column);
    }
    template_absorb(&e->values, "past_values", text_release(&rows));
    template_set_whole(&e->values, "lags_vary", lagged_first_varying(m) != NULL);
    template_set_whole(&e->values, "lags_use_state", use_state);
    template_set_whole(&e->values, "nesting", facts->nesting);
    emission_kernel(e, "kernel_lags", outputs_of("lag", lags, m->lagged_count));
    emission_step_kernel(e, "kernel_held_lags", outputs_of("lag", lags, m->lagged_count),
                         DIALECT_SCALAR);
    free(lags);
}

void history_code_define(emission *e, size_t degree)
{
    /* Of a `history`, with a size_t as 2 reals. */
    enum { MEMBERS = 112, REALS_FOR_A_PAST = 32 };
    model *m = e->model;
    history_facts facts;
    history_facts_init(&facts, m);
    size_t *kept = define_kept(e, &facts, degree);
    define_pasts(e, &facts, kept);
    define_integrals(e, degree);
    template_set_whole(&e->values, "past_count", (long)m->lagged_count);
    template_set_whole(&e->values, "history_degree", (long)degree);
    template_set_whole(&e->values, "echo_depth", (long)echo_depth(facts.lag_count, degree));
    template_flag(&e->values, "reads_past", true);
    workspace_add_reals(e, MEMBERS + REALS_FOR_A_PAST * m->lagged_count + 2 * m->rates.count);
    e->example = "example/history.c";
    free(kept);
    history_facts_clear(&facts);
}
