#include <math.h>

#include "base/c_text.h"
#include "base/memory.h"
#include "emit/collocation_model.h"
#include "emit/large_model.h"
#include "scheme/step_tables.h"

/* A model of more states gets the stepper for large systems; docs/large.md has the figures. */
enum { MOST_WRITTEN_OUT = 64 };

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
    template_set_whole(values, "node_count", step->nodes->count - (step->known > 0));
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
    for (size_t i = 0; i < TABLE_COUNT; i++)
        template_absorb(values, TABLE_MACROS[i], table_rows(&step->tables[i], real));
    if (step->known > 1)
        template_set(values, "expands_start", "");
    if (needs_series(step))
        template_set(values, "needs_series", "");
}

/* Only these never need the slope at the start, which a singular M does not give. */
static bool takes_mass(const step_form *step)
{
    return step->known == 0 && node_set_conditions_at(step->nodes, step->nodes->end) > 0;
}

static collocation_needs needs_of(const step_form *step)
{
    return (collocation_needs){.lanes = (size_t)block_size(step),
                               .jets = jet_depth(step) > 1,
                               .series = step->known > 1,
                               .takes_mass = takes_mass(step)};
}

static bool small_code(template_values *values, stepper_parts *parts, const stepper_job *job,
                       const step_form *step, fault *why)
{
    if (job->model == NULL) {
        parts->source = "collocation_head.c collocation_tables.c collocation_work.c "
                        "collocation_callback.c collocation_newton.c collocation_start.c "
                        "collocation_step.c collocation_callback_init.c";
        return true;
    }
    parts->source = "collocation_head.c collocation_tables.c collocation_work.c model_kernels.c "
                    "collocation_model.c collocation_newton.c collocation_start.c "
                    "collocation_step.c collocation_model_init.c";
    return collocation_model_define(values, job, needs_of(step), why);
}

static bool large_code(template_values *values, stepper_parts *parts, const stepper_job *job,
                       const step_form *step, fault *why)
{
    if (job->model == NULL) {
        parts->source = "large_head.c collocation_tables.c large_work.c large_newton.c "
                        "large_start.c large_step.c large_layout.c large_callback_init.c";
        if (needs_series(step))
            template_set(values, "calls_series", "");
        parts->header = "large.h";
        parts->example = "example_large.c";
        return true;
    }
    parts->source = "large_head.c collocation_tables.c model_kernels.c large_model.c large_work.c "
                    "large_newton.c large_start.c large_step.c large_layout.c large_model_init.c";
    parts->solver = "solve_threads.c solve_report.c solve_stepper.c";
    return large_model_define(values, job, step, needs_of(step), why);
}

bool collocation_code(template_values *values, stepper_parts *parts, const stepper_job *job,
                      fault *why)
{
    const bool is_large =
        job->large || (job->model != NULL && job->model->rates.count > MOST_WRITTEN_OUT);
    step_form step;
    bool ok = step_form_init(&step, job->scheme->nodes, job->real, why);
    if (ok) {
        define_scheme(values, &step, job->real);
        if (job->model == NULL && takes_mass(&step))
            template_set(values, "takes_mass", "");
        ok = (is_large ? large_code : small_code)(values, parts, job, &step, why);
    } else {
        fault_prefix(why, job->scheme->name);
    }
    step_form_clear(&step);
    return ok;
}
