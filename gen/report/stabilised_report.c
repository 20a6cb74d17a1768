/* The recurrence of an explicit Chebyshev scheme. */
#include <stdlib.h>

#include "base/template.h"
#include "report/json.h"
#include "report/latex.h"
#include "report/report_form.h"
#include "scheme/stabilised.h"

enum { REACH_DIGITS = 8 };

static const struct {
    const char *name, *symbol;
} COLUMNS[STAGE_COLUMNS] = {
    {"mu", "\\mu"}, {"nu", "\\nu"}, {"kappa", "\\kappa"}, {"gamma", "\\gamma"}, {"c", "c"}};

#define RECURRENCE \
    "From Y_0 = u, with F_j = f(t + c_j tau, Y_j) and c_0 = 0, a step ends at Y_n, where\n" \
    "  Y_j = (1 - mu_j - nu_j) Y_0 + mu_j Y_(j-1) + nu_j Y_(j-2)\n" \
    "        + tau (kappa_j F_(j-1) + gamma_j F_0).\n"

static void add_value(text *out, const char *name, const number *value)
{
    text_printf(out, "  %s = ", name);
    text_absorb(out, number_string(value, 1));
    text_add(out, "\n");
}

static void describe_choice(text *out, const scheme *s)
{
    if (s->order == 1) {
        text_add(out, "For u' = A u + b. A step applies T_n(1 - 2 z/alpha), with n and alpha\n"
                      "chosen to cover the spectrum and to be exact at z = Lambda tau.\n");
    } else {
        text_add(out, "A step applies a + b T_n(w0 + w1 z), with w0 = 1 + damping/n^2 and\n"
                      "n chosen to cover the spectrum.\n");
        add_value(out, "damping", &s->stabilised->damping);
    }
    text_printf(out, "For exact coefficients, give n: stepsmith derive %s:10\n", s->name);
}

static bool stabilised_text(text *out, const report_job *job, fault *why)
{
    (void)why;
    const stabilised_scheme *s = job->scheme->stabilised;
    if (s->stages == 0) {
        describe_choice(out, job->scheme);
        return true;
    }
    text_printf(out, "Explicit, with n = %ld stage%s. It applies a + b T_n(w0 + w1 z), where\n",
                s->stages, plural(s->stages));
    add_value(out, "w0", &s->w0);
    add_value(out, "w1", &s->w1);
    text_add(out, "Its stepper keeps tau times the spectral radius within (1 + w0)/w1, about ");
    text_absorb(out, number_rounded(&s->reach, REACH_DIGITS));
    text_add(out, ".\n\n" RECURRENCE);
    table rows;
    stabilised_recurrence(&rows, s);
    for (slong j = 1; j <= s->stages; j++) {
        text_printf(out, "\nStage %ld:\n", j);
        for (slong k = 0; k < STAGE_COLUMNS; k++)
            add_value(out, COLUMNS[k].name, table_entry(&rows, j - 1, k));
    }
    table_clear(&rows);
    return true;
}

static bool stabilised_json(text *out, const report_job *job, fault *why)
{
    (void)why;
    const stabilised_scheme *s = job->scheme->stabilised;
    json_absorb(out, "damping", number_string(&s->damping, 1));
    if (s->stages == 0) {
        json_string(out, "stages", NULL);
        json_string(out, "note", job->scheme->no_stability);
        return true;
    }
    json_whole(out, "stages", s->stages);
    json_absorb(out, "w0", number_string(&s->w0, 1));
    json_absorb(out, "w1", number_string(&s->w1, 1));
    json_absorb(out, "reach", number_string(&s->reach, 1));
    table rows;
    stabilised_recurrence(&rows, s);
    json_open(out, "recurrence", '[');
    for (slong j = 0; j < s->stages; j++) {
        json_open(out, NULL, '{');
        for (slong k = 0; k < STAGE_COLUMNS; k++)
            json_absorb(out, COLUMNS[k].name, number_string(table_entry(&rows, j, k), 1));
        json_close(out, '}');
    }
    json_close(out, ']');
    table_clear(&rows);
    return true;
}

static char *coefficients_latex(const stabilised_scheme *s)
{
    text displays = {0};
    table rows;
    stabilised_recurrence(&rows, s);
    latex_value(&displays, "w_0", &s->w0, 1);
    latex_value(&displays, "w_1", &s->w1, 1);
    for (slong j = 1; j <= s->stages; j++) {
        for (slong k = 0; k < STAGE_COLUMNS; k++) {
            char *left = string_printf("%s_{%ld}", COLUMNS[k].symbol, j);
            if (!number_is_zero(table_entry(&rows, j - 1, k)))
                latex_value(&displays, left, table_entry(&rows, j - 1, k), 1);
            free(left);
        }
    }
    table_clear(&rows);
    return latex_joined(&displays);
}

static bool stabilised_latex(text *out, const report_job *job, fault *why)
{
    const stabilised_scheme *s = job->scheme->stabilised;
    template_values values = {0};
    template_set(&values, "scheme", job->scheme->name);
    template_absorb(&values, "damping", latex_number(&s->damping, 1));
    if (job->scheme->order == 1)
        template_set(&values, "is_linear", "");
    if (s->stages > 0) {
        template_set_whole(&values, "stages", s->stages);
        template_absorb(&values, "coefficients", coefficients_latex(s));
    }
    const bool ok = template_render(out, &values, "latex/stabilised.tex", why);
    template_values_clear(&values);
    return ok;
}

static bool stabilised_constants(constant_set *set, const report_job *job, fault *why)
{
    const stabilised_scheme *s = job->scheme->stabilised;
    if (s->stages == 0)
        return FAIL(why, "%s: %s", job->scheme->name, job->scheme->no_stability);
    table rows;
    stabilised_recurrence(&rows, s);
    constants_add_whole(set, "stages", "The number of stages, n.", s->stages);
    constants_add_scalar(set, "w0", "A step applies a + b T_n(w0 + w1 z).", &s->w0);
    constants_add_scalar(set, "w1", "See w0.", &s->w1);
    constants_add_scalar(set, "reach", "(1 + w0)/w1. The scheme is stable for z in [-reach, 0].",
                         &s->reach);
    constants_add_table(set, "recurrence",
                        RECURRENCE "Row j - 1 holds mu_j, nu_j, kappa_j, gamma_j and c_j.", &rows);
    table_clear(&rows);
    return true;
}

const report_form STABILISED_REPORTS = {
    .text = stabilised_text,
    .json = stabilised_json,
    .latex = stabilised_latex,
    .constants = stabilised_constants,
};
