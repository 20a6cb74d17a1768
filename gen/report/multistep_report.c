/* A characteristic polynomial, read as a formula: z^d w^j stands for tau^d u^(d)[n+j]. */
#include <stdlib.h>

#include "base/template.h"
#include "report/json.h"
#include "report/latex.h"
#include "report/report_form.h"
#include "report/report_text.h"

typedef struct {
    slong steps, power;
    table weights;   /* u[n+steps] = sum weights[j][d] tau^d u^(d)[n+j] */
    number residual; /* the exact solution minus the formula, over tau^power u^(power) */
    number error_constant;
} formula;

/* The coefficient of z^power in Phi(exp(z), z), from the terms of Phi with at most z^most. */
static void defect(fmpq_t sum, const characteristic *phi, slong power, slong most)
{
    fmpq_t part;
    fmpz_t factor;
    fmpq_init(part);
    fmpz_init(factor);
    fmpq_zero(sum);
    for (slong j = 0; j <= phi->degree; j++) {
        for (slong d = 0; d <= most; d++) {
            fmpz_set_si(factor, j);
            fmpz_pow_ui(factor, factor, (ulong)(power - d));
            fmpz_poly_get_coeff_fmpz(fmpq_numref(part), phi->coefficient + j, d);
            fmpz_mul(fmpq_numref(part), fmpq_numref(part), factor);
            fmpz_fac_ui(fmpq_denref(part), (ulong)(power - d));
            fmpq_canonicalise(part);
            fmpq_add(sum, sum, part);
        }
    }
    fmpz_clear(factor);
    fmpq_clear(part);
}

static void formula_init(formula *f, const scheme *s)
{
    const characteristic *phi = &s->stability;
    const fmpz *lead = phi->coefficient[phi->degree].coeffs;
    fmpq *value = _fmpq_vec_init(2), *slope = value + 1;
    *f = (formula){.steps = phi->degree, .power = s->order + 1};
    table_init(&f->weights, f->steps + 1, characteristic_z_degree(phi) + 1);
    for (slong j = 0; j <= f->steps; j++) {
        for (slong d = j == f->steps; d < fmpz_poly_length(phi->coefficient + j); d++) {
            fmpq_set_fmpz_frac(value, phi->coefficient[j].coeffs + d, lead);
            fmpq_neg(value, value);
            number_set_rational(table_entry(&f->weights, j, d), value);
        }
    }
    number_init(&f->residual);
    number_init(&f->error_constant);
    defect(value, phi, f->power, f->power);
    defect(slope, phi, 1, 0); /* rho'(1), which consistency makes sigma(1) */
    fmpq_div(slope, value, slope);
    number_set_rational(&f->error_constant, slope);
    fmpq_div_fmpz(value, value, lead);
    number_set_rational(&f->residual, value);
    _fmpq_vec_clear(value, 2);
}

static void formula_clear(formula *f)
{
    number_clear(&f->error_constant);
    number_clear(&f->residual);
    table_clear(&f->weights);
}

/* Such as "n+2". */
static char *step_index(slong j)
{
    return j > 0 ? string_printf("n+%ld", j) : string_printf("n");
}

static void term_text(text *out, const number *weight, slong j, slong d)
{
    text_add(out, "    ");
    text_add_signed(out, weight, 1);
    if (d <= 1)
        text_add(out, d == 0 ? " u[" : " tau F[");
    else
        text_printf(out, " tau^%ld F%.*s[", d, (int)d - 1, "'''");
    text_absorb(out, step_index(j));
    text_add(out, "]\n");
}

static bool multistep_text(text *out, const report_job *job, fault *why)
{
    (void)why;
    formula f;
    formula_init(&f, job->scheme);
    text_printf(out, "A formula of %ld step%s of length tau, with F = f(t, u).\n", f.steps,
                plural(f.steps));
    text_add(out, "The residual is the exact solution minus the formula.\n");
    text_printf(out, "\nu[n+%ld] =\n", f.steps);
    for (slong d = 0; d < f.weights.columns; d++)
        for (slong j = f.steps; j >= 0; j--)
            if (!number_is_zero(table_entry(&f.weights, j, d)))
                term_text(out, table_entry(&f.weights, j, d), j, d);
    text_add(out, "  residual: ");
    text_absorb(out, number_string(&f.residual, job->digits));
    text_printf(out, " tau^%ld u^(%ld)\n  error constant: ", f.power, f.power);
    text_absorb(out, number_string(&f.error_constant, job->digits));
    text_add(out, " (the residual's constant over the sum of the weights of F)\n");
    formula_clear(&f);
    return true;
}

static bool multistep_json(text *out, const report_job *job, fault *why)
{
    (void)why;
    formula f;
    formula_init(&f, job->scheme);
    json_whole(out, "steps", f.steps);
    json_table(out, "weights", &f.weights, job->digits);
    json_open(out, "residual", '{');
    json_whole(out, "power", f.power);
    json_absorb(out, "constant", number_string(&f.residual, job->digits));
    json_close(out, '}');
    json_absorb(out, "error_constant", number_string(&f.error_constant, job->digits));
    formula_clear(&f);
    return true;
}

static char *formula_latex(const formula *f)
{
    text out = {0};
    char *left = string_printf("u_{n+%ld}", f->steps);
    latex_sum sum = latex_sum_begin(&out, left);
    for (slong d = 0; d < f->weights.columns; d++) {
        for (slong j = f->steps; j >= 0; j--) {
            text datum = {0};
            text_absorb(&datum, latex_power("\\tau", d));
            text_printf(&datum, "%s%.*s_{", d == 0 ? "u" : " F", (int)FLINT_MAX(d - 1, 0), "'''");
            text_absorb(&datum, step_index(j));
            text_add(&datum, "}");
            latex_sum_add(&sum, table_entry(&f->weights, j, d), 1, text_string(&datum));
            text_clear(&datum);
        }
    }
    latex_sum_end(&sum);
    free(left);
    return text_release(&out);
}

static bool multistep_latex(text *out, const report_job *job, fault *why)
{
    formula f;
    template_values values = {0};
    formula_init(&f, job->scheme);
    template_absorb(&values, "formula", formula_latex(&f));
    template_absorb(&values, "residual", latex_number(&f.residual, job->digits));
    template_absorb(&values, "error_constant", latex_number(&f.error_constant, job->digits));
    template_set_whole(&values, "power", f.power);
    const bool ok = template_render(out, &values, "latex/multistep.tex", why);
    template_values_clear(&values);
    formula_clear(&f);
    return ok;
}

static bool multistep_constants(constant_set *set, const report_job *job, fault *why)
{
    (void)why;
    formula f;
    formula_init(&f, job->scheme);
    constants_add_whole(set, "steps", "The number of steps, k.", f.steps);
    constants_add_table(
        set, "weights",
        "u[n+k] = sum over j and d of weights[j][d] tau^d u^(d)[n+j], where u' = f(t, u).",
        &f.weights);
    constants_add_scalar(
        set, "residual",
        "The exact solution minus the formula is about residual tau^q u^(q), for q = order + 1.",
        &f.residual);
    constants_add_scalar(set, "error_constant", "The residual over the sum of weights[j][1].",
                         &f.error_constant);
    formula_clear(&f);
    return true;
}

const report_form MULTISTEP_REPORTS = {
    .text = multistep_text,
    .json = multistep_json,
    .latex = multistep_latex,
    .constants = multistep_constants,
};
