#include "emit/collocation_code.h"

#include <math.h>
#include <stdlib.h>

#include "base/decimal.h"
#include "base/memory.h"
#include "emit/c_text.h"
#include "emit/model_code.h"
#include "emit/sparse_lu.h"
#include "scheme/step_tables.h"

static const char *const TABLE_MACROS[TABLE_COUNT] = {[TABLE_DERIVATIVE] = "table_derivative",
                                                      [TABLE_DERIVATIVE_KNOWN] =
                                                          "table_derivative_known",
                                                      [TABLE_PROBE] = "table_probe",
                                                      [TABLE_PROBE_KNOWN] = "table_probe_known",
                                                      [TABLE_ENDING] = "table_ending",
                                                      [TABLE_ENDING_KNOWN] = "table_ending_known",
                                                      [TABLE_FROM_END] = "table_from_end",
                                                      [TABLE_MONOMIAL] = "table_monomial",
                                                      [TABLE_DENSE] = "table_dense",
                                                      [TABLE_INFLUENCE] = "table_influence",
                                                      [TABLE_SHIFT] = "table_shift",
                                                      [TABLE_TO_SHIFTED] = "table_to_shifted",
                                                      [TABLE_FROM_SHIFTED] = "table_from_shifted"};

static char *table_rows(const table *t)
{
    text out = {0};
    for (slong row = 0; row < t->rows && t->columns > 0; row++)
        c_row(&out, table_entry(t, row, 0), t->columns);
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
    const slong lanes = FLINT_MAX(FLINT_MAX(2 * step->shifts, step->known), STEP_PROBES);
    return lanes + lanes % 2;
}

static slong jet_depth(const step_form *step)
{
    slong depth = 1;
    for (slong i = 0; i < step->unknowns; i++)
        depth = FLINT_MAX(depth, step->lanes[i].level + 1);
    return depth;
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
    template_set_whole(values, "node_count", step->nodes->count - (step->known > 0));
    template_set_whole(values, "middle_lane", lane_nearest(step, 0.65));
    template_set_whole(values, "last_lane", lane_nearest(step, 1));
}

static void define_scheme(template_values *values, const step_form *step)
{
    define_lanes(values, step);
    template_absorb(values, "nodes", describe_nodes(step->nodes));
    template_set_whole(values, "known", step->known);
    template_set_whole(values, "shifts", step->shifts);
    template_set_whole(values, "guess_terms", step->guess_terms);
    template_set_whole(values, "carried_terms", step->tables[TABLE_ENDING].columns);
    template_set_whole(values, "carries_start", step->carries_start);
    template_absorb(values, "amplification", double_string(step->amplification));
    template_absorb(values, "check_point", c_number(&step->check_point));
    template_absorb(values, "check_gain", c_number(&step->check_gain));
    template_absorb(values, "start_gain", c_number(&step->start_gain));
    for (size_t i = 0; i < TABLE_COUNT; i++)
        template_absorb(values, TABLE_MACROS[i], table_rows(&step->tables[i]));
    if (step->known > 1)
        template_set(values, "expands_start", "");
    if (step->known > 1 || jet_depth(step) > 1)
        template_set(values, "needs_series", "");
}

/* Returns the blocks that the factors take. */
static size_t define_linear_algebra(template_values *values, const model *m, const jacobian *matrix,
                                    held_terms *held)
{
    string_list notes = {0};
    for (size_t e = 0; e < matrix->count; e++)
        string_list_absorb(&notes, string_printf("d %s' / d %s", m->rates.names[matrix->rows[e]],
                                                 m->rates.names[matrix->columns[e]]));
    const kernel_outputs entries = {"jacobian", matrix->terms, matrix->count,
                                    (const char *const *)notes.items};
    template_absorb(values, "kernel_jacobian",
                    kernel_print(&m->graph, entries, DIALECT_SCALAR, held));
    string_list_clear(&notes);
    template_set_whole(values, "entry_count", (long)matrix->count);
    template_absorb(values, "entry_rows", c_index_list(matrix->rows, matrix->count));
    template_absorb(values, "entry_columns", c_index_list(matrix->columns, matrix->count));
    sparse_lu lu;
    if (!sparse_lu_init(&lu, matrix, m->rates.count))
        return 0;
    template_set(values, "kernel_factor", text_string(&lu.factor));
    template_set(values, "kernel_solve", text_string(&lu.solve));
    template_set_whole(values, "factor_count", (long)lu.stored);
    template_set_whole(values, "watched_count", (long)lu.watched);
    sparse_lu_clear(&lu);
    return lu.stored;
}

/* The emitted source asserts that this bounds its own exact count. */
static size_t workspace_reals(const step_form *step, size_t states, size_t factors, size_t reals)
{
    enum {
        WIDEST = 8,
        BLOCKS_PER_STATE = 9,
        REALS_PER_STATE = 8,
        SERIES_PER_STATE = 2 * (STEP_MAX_CONDITIONS + 1),
        FIXED = 64
    };
    const size_t lanes = ((size_t)block_size(step) + WIDEST - 1) / WIDEST * WIDEST;
    return lanes * (states * (states + BLOCKS_PER_STATE) + factors) + reals + FIXED +
           states * (size_t)(REALS_PER_STATE + (step->known > 1 ? SERIES_PER_STATE : 0));
}

static bool define_model(template_values *values, const step_form *step, model *m,
                         const char *upper_name, fault *why)
{
    jacobian matrix;
    held_terms held = {0};
    const bool ok = jacobian_init(&matrix, m, why);
    if (ok) {
        model_code_rates(values, "kernel_block", m,
                         jet_depth(step) > 1 ? DIALECT_JETS : DIALECT_LANES, &held);
        if (step->known > 1)
            model_code_rates(values, "kernel_series", m, DIALECT_SERIES, &held);
        const size_t factors = define_linear_algebra(values, m, &matrix, &held);
        const size_t reals = model_code_define(values, m, upper_name, &held) + matrix.count;
        template_set_whole(values, "workspace_reals",
                           (long)workspace_reals(step, m->rates.count, factors, reals));
    }
    free(held.terms);
    jacobian_clear(&matrix);
    return ok;
}

const char *collocation_code_define(template_values *values, const scheme *s, model *m,
                                    const char *upper_name, fault *why)
{
    step_form step;
    bool ok = step_form_init(&step, s->nodes, why);
    if (ok)
        define_scheme(values, &step);
    else
        fault_prefix(why, s->name);
    ok = ok && (m == NULL || define_model(values, &step, m, upper_name, why));
    step_form_clear(&step);
    if (!ok)
        return NULL;
    return m != NULL ? "stamp collocation_tables.c model_kernels.c collocation_model.c "
                       "collocation_newton.c collocation_step.c collocation_model_init.c"
                     : "stamp collocation_tables.c collocation_callback.c "
                       "collocation_newton.c collocation_step.c collocation_callback_init.c";
}
