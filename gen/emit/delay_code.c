#include <stdlib.h>

#include "base/c_text.h"
#include "emit/delay_model.h"
#include "emit/model_code.h"
#include "scheme/delay_scheme.h"

void delay_define_list(template_values *values, const char *name, text *lines)
{
    text_add(lines, lines->length == 0 ? "    0 /* there are none */\n" : "");
    template_absorb(values, name, text_release(lines));
}

void delay_add_constant(text *lines, const fmpq_t value, const real_type *real)
{
    text line = {0};
    text_add(&line, "    ");
    text_absorb(&line, c_constant(value, real));
    text_add(&line, ",");
    c_wrap(lines, text_string(&line), "        ");
    text_clear(&line);
}

void delay_define_function(template_values *values, const char *name, const stepper_job *job,
                           const term *terms, size_t count)
{
    model_code_kernel(values, name, job, (kernel_outputs){"out", terms, count, NULL},
                      DIALECT_SCALAR, NULL);
}

static void define_scheme(template_values *values, const stepper_job *job)
{
    const struct delay_scheme *d = job->scheme->delay;
    size_t substeps[DELAY_MAX_LEVELS];
    text weights = {0}, dense = {0};
    for (slong j = 0; j < d->levels; j++) {
        substeps[j] = (size_t)d->substeps[j];
        delay_add_constant(&weights, d->weights[j].rational, job->real);
    }
    for (slong e = 0; e < d->dense.rows * d->dense.columns; e++)
        delay_add_constant(&dense, d->dense.entries[e].rational, job->real);
    template_absorb(values, "substeps", c_index_list(substeps, (size_t)d->levels));
    delay_define_list(values, "weights", &weights);
    delay_define_list(values, "dense", &dense);
}

bool delay_code(template_values *values, stepper_parts *parts, const stepper_job *job, fault *why)
{
    const model *m = job->model;
    define_scheme(values, job);
    if (m == NULL) {
        *parts = (stepper_parts){.source = "delay_tables.c delay_callback.c",
                                 .header = "delay_callback.h",
                                 .example = "example_delay_callback.c"};
        return true;
    }
    if (m->event_count > 0)
        return FAIL_AT(why, m->events->at,
                       "%s cannot take events (global), since its grid is fixed; for a change at "
                       "a known time, use heav(t - T)",
                       job->scheme->name);
    *parts = (stepper_parts){.source = "delay_tables.c delay.c",
                             .header = "delay.h",
                             .example = "example_delay.c",
                             .solver = "solve_delay_start.c solve_delay_estimate.c "
                                       "solve_delay_refine.c solve_delay_scales.c solve_delay.c"};
    if (!delay_define_equations(values, job, why))
        return false;
    delay_define_past(values, job);
    held_terms unused = {0};
    model_code_define(values, job, &unused);
    held_terms_clear(&unused);
    return true;
}
