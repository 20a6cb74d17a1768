#include <stdlib.h>

#include "base/template.h"
#include "report/json.h"
#include "report/latex.h"
#include "report/report_text.h"
#include "report/split_report.h"
#include "scheme/delay_scheme.h"

static char *step_name(slong substeps)
{
    return substeps > 1 ? string_printf("U(h/%ld)", substeps) : string_printf("U(h)");
}

static bool delay_text(text *out, const report_job *job, fault *why)
{
    const struct delay_scheme *d = job->scheme->delay;
    text_add(out,
             "The step h divides every lag. The differential part advances by explicit Euler,\n"
             "integrals are left-rectangle sums, and the algebraic part is iterated.\n");
    if (d->levels > 1)
        text_add(out, "With U(h) the result of that whole run at step h,\n\nu =\n");
    for (slong j = 0; d->levels > 1 && j < d->levels; j++) {
        text_add(out, "    ");
        text_add_signed(out, d->weights + j, job->digits);
        text_add(out, " ");
        text_absorb(out, step_name(d->substeps[j]));
        text_add(out, "\n");
    }
    if (job->model == NULL)
        text_add(out, "\nFor the exact split of a system, add --model FILE.\n");
    return split_report(out, NULL, REPORT_TEXT, job, why);
}

static bool delay_json(text *out, const report_job *job, fault *why)
{
    const struct delay_scheme *d = job->scheme->delay;
    json_open(out, "substeps", '[');
    for (slong j = 0; j < d->levels; j++)
        json_whole(out, NULL, d->substeps[j]);
    json_close(out, ']');
    json_numbers(out, "weights", d->weights, d->levels, job->digits);
    return split_report(out, NULL, REPORT_JSON, job, why);
}

static bool delay_latex(text *out, const report_job *job, fault *why)
{
    const struct delay_scheme *d = job->scheme->delay;
    text display = {0};
    latex_sum sum = latex_sum_begin(&display, "u");
    for (slong j = 0; j < d->levels; j++) {
        char *run = step_name(d->substeps[j]);
        latex_sum_add(&sum, d->weights + j, job->digits, run);
        free(run);
    }
    latex_sum_end(&sum);
    template_values values = {0};
    template_absorb(&values, "formula", text_release(&display));
    const bool ok = template_render(out, &values, "latex/delay.tex", why);
    template_values_clear(&values);
    return ok && split_report(out, NULL, REPORT_LATEX, job, why);
}

static bool delay_constants(constant_set *set, const report_job *job, fault *why)
{
    const struct delay_scheme *d = job->scheme->delay;
    constants_add_wholes(set, "substeps",
                         "Level j runs explicit Euler at the step h / substeps[j].", d->substeps,
                         d->levels);
    constants_add_vector(set, "weights", "The weight of each level in the result.", d->weights,
                         d->levels);
    return split_report(NULL, set, REPORT_C, job, why);
}

const report_form DELAY_REPORTS = {
    .text = delay_text,
    .json = delay_json,
    .latex = delay_latex,
    .constants = delay_constants,
};
