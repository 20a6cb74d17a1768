#include <math.h>

#include "base/c_text.h"
#include "base/memory.h"
#include "emit/history_code.h"
#include "emit/large_model.h"
#include "emit/small_model.h"
#include "emit/tape_code.h"
#include "emit/taylor_code.h"
#include "scheme/step_tables.h"

/* Beyond this, one instance of a batch keeps the processor busy enough. */
enum { MOST_NODES_IN_LANES = 8 };
/* Beyond this, its lanes outgrow the cache. */
enum { MOST_STATES_IN_LANES = 24 };

static const char *const TABLE_MACROS[TABLE_COUNT] = {[TABLE_DERIVATIVE] = "table_derivative",
                                                      [TABLE_DERIVATIVE_KNOWN] =
                                                          "table_derivative_known",
                                                      [TABLE_READOUT] = "table_readout",
                                                      [TABLE_READOUT_KNOWN] = "table_readout_known",
                                                      [TABLE_ENDING] = "table_ending",
                                                      [TABLE_ENDING_KNOWN] = "table_ending_known",
                                                      [TABLE_FROM_END] = "table_from_end",
                                                      [TABLE_MONOMIAL] = "table_monomial",
                                                      [TABLE_DENSE] = "table_dense",
                                                      [TABLE_INFLUENCE] = "table_influence",
                                                      [TABLE_SHIFT] = "table_shift",
                                                      [TABLE_TO_SHIFTED] = "table_to_shifted",
                                                      [TABLE_FROM_SHIFTED] = "table_from_shifted"};

static char *table_rows(const table *t, const real_type *real)
{
    text out = {0};
    for (slong row = 0; row < t->rows && t->columns > 0; row++)
        c_row(&out, table_entry(t, row, 0), t->columns, real);
    text_add(&out, out.length == 0 ? "    {{0}} /* this scheme has none */\n" : "");
    return text_release(&out);
}

static char *describe_nodes(const node_set *set)
{
    enum { DIGITS = 6 };
    text line = {0}, out = {0};
    text_add(&line, " *     x =");
    for (slong i = 0; i < set->count; i++) {
        const slong derivatives = set->nodes[i].conditions - 1;
        text_add(&line, i > 0 ? ", " : " ");
        text_absorb(&line, number_string(&set->nodes[i].place, DIGITS));
        text_add(&line, set->nodes[i].place.is_rational ? "" : "...");
        if (derivatives > 0)
            text_printf(&line, " (with %ld derivative%s)", derivatives, plural(derivatives));
    }
    c_wrap(&out, text_string(&line), " *         ");
    text_clear(&line);
    return text_release(&out);
}

static slong block_size(const step_form *step)
{
    const slong lanes = FLINT_MAX(FLINT_MAX(2 * step->shifts, step->known), STEP_READOUTS);
    return lanes + lanes % 2;
}

static slong jet_depth(const step_form *step)
{
    slong depth = 1;
    for (slong i = 0; i < step->unknowns; i++)
        depth = FLINT_MAX(depth, step->lanes[i].level + 1);
    return depth;
}

static slong nodes_above_0(const step_form *step)
{
    return step->nodes->count - (step->known > 0);
}

static bool needs_series(const step_form *step)
{
    return step->known > 1 || jet_depth(step) > 1;
}

/* A Jacobian from within the step is nearer to all nodes than one from either end. */
static slong lane_nearest(const step_form *step, double x)
{
    slong best = 0;
    for (slong i = 1; i < step->unknowns; i++)
        if (fabs(ball_estimate(step->lanes[i].place->ball) - x) <
            fabs(ball_estimate(step->lanes[best].place->ball) - x))
            best = i;
    return best;
}

static void define_lanes(template_values *values, const step_form *step)
{
    text levels = {0};
    for (slong i = 0; i < FLINT_MAX(step->unknowns, 1); i++)
        text_printf(&levels, "%s%ld", i > 0 ? ", " : "", step->lanes[i].level);
    template_absorb(values, "levels", text_release(&levels));
    template_set_whole(values, "block_size", block_size(step));
    template_set_whole(values, "depth", jet_depth(step));
    template_set_whole(values, "unknowns", step->unknowns);
    template_set_whole(values, "node_count", nodes_above_0(step));
    template_set_whole(values, "middle_lane", lane_nearest(step, 0.65));
    template_set_whole(values, "last_lane", lane_nearest(step, 1));
}

static void define_scheme(template_values *values, const step_form *step, const real_type *real)
{
    define_lanes(values, step);
    template_absorb(values, "nodes", describe_nodes(step->nodes));
    template_set_whole(values, "known", step->known);
    template_set_whole(values, "shifts", step->shifts);
    template_set_whole(values, "guess_terms", step->guess_terms);
    template_set_whole(values, "carried_terms", step->tables[TABLE_ENDING].columns);
    template_set_whole(values, "carries_start", step->carries_start);
    template_absorb(values, "amplification", string_printf("%.0f", step->amplification));
    template_absorb(values, "check_point", c_number(&step->check_point, real));
    template_absorb(values, "check_gain", c_number(&step->check_gain, real));
    template_absorb(values, "start_gain", c_number(&step->start_gain, real));
    template_set_whole(values, "newton_strictness", step->newton_strictness);
    for (size_t i = 0; i < TABLE_COUNT; i++)
        template_absorb(values, TABLE_MACROS[i], table_rows(&step->tables[i], real));
    template_flag(values, "expands_start", step->known > 1);
    template_flag(values, "needs_series", needs_series(step));
}

static void define_for_callbacks(emission *e, const step_form *step, bool is_large)
{
    template_flag(&e->values, "takes_mass", e->takes_algebraic);
    if (!is_large) {
        template_flag(&e->values, "can_pivot", true);
        emission_use_series(e, 1); /* they serve the Jacobian too */
        return;
    }
    e->header = "collocation/large_header.h";
    e->example = "example/large.c";
    template_flag(&e->values, "nodes_call_series", jet_depth(step) > 1);
    if (needs_series(step))
        emission_use_series(e, (size_t)FLINT_MAX(nodes_above_0(step), 1));
}

static bool define_for_model(emission *e, const step_form *step, bool is_large, fault *why)
{
    const bool has_jets = jet_depth(step) > 1;
    enum { VECTORS_PER_UNKNOWN = 5 };
    const size_t lanes = (size_t)block_size(step);
    const size_t vectors = (size_t)(VECTORS_PER_UNKNOWN * step->unknowns + 2 * step->known);
    template_flag(&e->values, "takes_mass", e->model->has_mass);
    if (!(is_large ? large_model_define(e, (size_t)step->shifts, vectors, why)
                   : small_model_define(e, lanes, why)))
        return false;
    if (has_jets || !is_large)
        emission_rates(e, "kernel_block", has_jets ? DIALECT_JETS : DIALECT_LANES);
    if (has_jets && is_large)
        workspace_add_blocks(e, 2 * (e->model->rates.count + 1), lanes);
    if (step->known > 1)
        emission_use_series(e, 1);
    e->can_share_step &= e->takes_algebraic && !has_jets && step->unknowns <= MOST_NODES_IN_LANES &&
                         e->model->rates.count <= MOST_STATES_IN_LANES;
    return true;
}

/* The history holds values, and none of the derivatives that Hermite nodes would need. */
static bool define_with_history(emission *e, const step_form *step, fault *why)
{
    const model *m = e->model;
    if (needs_series(step) || step->unknowns == 0)
        return FAIL_AT(why, m->lagged->at,
                       "%s cannot take delays or memory, since it %s; a scheme such as radau:4 can",
                       e->job->scheme->name,
                       needs_series(step) ? "matches derivatives of f" : "is explicit");
    if (e->job->asked & (FEATURE(LARGE) | FEATURE(BATCH)))
        return FAIL_AT(why, m->lagged->at,
                       "%s cannot be used with delays, or with memory of this kind",
                       e->job->asked & FEATURE(LARGE) ? "--large" : "a batch (--batch, --sweep)");
    if (!small_model_can_take(m))
        return FAIL_AT(why, m->lagged->at,
                       "this model is too large for delays by collocation; a scheme such as "
                       "delay:4 may take it");
    history_code_define(e, (size_t)(step->known + step->unknowns));
    workspace_add_blocks(e, m->rates.count + m->lagged_count + 2, (size_t)block_size(step));
    return define_for_model(e, step, false, why);
}

static bool define_step(emission *e, const step_form *step, fault *why)
{
    const model *m = e->model;
    template_flag(&e->values, "tests_gentleness", m != NULL && tape_suits_balls(e));
    if (e->system.has_history)
        return define_with_history(e, step, why);
    const bool asks_large = e->job->asked & FEATURE(LARGE);
    template_flag(&e->values, "takes_threads",
                  m != NULL && (asks_large || m->rates.count > SMALL_MOST_PIVOTED));
    if (m != NULL && !asks_large && step->unknowns == 0) {
        taylor_code(e, (size_t)step->known);
        return true;
    }
    const bool is_large = asks_large || (m != NULL && !small_model_suits(m));
    template_flag(&e->values, "is_large", is_large);
    if (m != NULL)
        return define_for_model(e, step, is_large, why);
    define_for_callbacks(e, step, is_large);
    return true;
}

bool collocation_code(emission *e, fault *why)
{
    const stepper_job *job = e->job;
    step_form step;
    bool ok = step_form_init(&step, job->scheme->nodes, job->real, why);
    if (ok) {
        define_scheme(&e->values, &step, job->real);
        ok = define_step(e, &step, why);
    } else {
        fault_prefix(why, job->scheme->name);
    }
    step_form_clear(&step);
    return ok;
}
