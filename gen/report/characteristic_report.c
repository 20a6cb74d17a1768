#include "report/characteristic_report.h"

#include <stdlib.h>

#include "base/memory.h"
#include "base/polynomial.h"
#include "base/template.h"
#include "report/json.h"
#include "report/latex.h"

/* P and Q for degree 1, and otherwise the coefficient of each power of w. Either way the lowest
 * coefficient of the last one is 1. */
static fmpq_poly_struct *parts_new(const characteristic *phi)
{
    fmpq_poly_struct *parts = memory_new((size_t)phi->degree + 1, sizeof *parts);
    const fmpz *lowest = phi->coefficient[phi->degree].coeffs;
    while (fmpz_is_zero(lowest))
        lowest++;
    for (slong k = 0; k <= phi->degree; k++) {
        fmpq_poly_init(parts + k);
        fmpq_poly_set_fmpz_poly(parts + k, phi->coefficient + k);
        fmpq_poly_scalar_div_fmpz(parts + k, parts + k, lowest);
    }
    if (phi->degree == 1)
        fmpq_poly_neg(parts, parts);
    return parts;
}

static void parts_free(fmpq_poly_struct *parts, const characteristic *phi)
{
    for (slong k = 0; k <= phi->degree; k++)
        fmpq_poly_clear(parts + k);
    free(parts);
}

void characteristic_text(text *out, const characteristic *phi)
{
    fmpq_poly_struct *parts = parts_new(phi);
    text_add(out, phi->degree == 1
                      ? "\nStability function R = P/Q, in z = lambda tau:\n"
                      : "\nCharacteristic polynomial, the sum of C_j w^j, in z = lambda tau:\n");
    for (slong k = 0; k <= phi->degree; k++) {
        if (phi->degree == 1)
            text_printf(out, "  %c = ", "PQ"[k]);
        else
            text_printf(out, "  C_%ld = ", k);
        text_absorb(out, polynomial_string(parts + k, "z"));
        text_add(out, "\n");
    }
    parts_free(parts, phi);
}

void characteristic_json(text *out, const characteristic *phi)
{
    fmpq_poly_struct *parts = parts_new(phi);
    if (phi->degree == 1) {
        json_open(out, "stability", '{');
        json_polynomial(out, "numerator", parts);
        json_polynomial(out, "denominator", parts + 1);
        json_close(out, '}');
    } else {
        json_open(out, "characteristic", '[');
        for (slong k = 0; k <= phi->degree; k++)
            json_polynomial(out, NULL, parts + k);
        json_close(out, ']');
    }
    parts_free(parts, phi);
}

bool characteristic_latex(text *out, const characteristic *phi, fault *why)
{
    fmpq_poly_struct *parts = parts_new(phi);
    text displays = {0};
    if (phi->degree == 1) {
        latex_polynomial(&displays, "P(z)", parts, "z");
        latex_polynomial(&displays, "Q(z)", parts + 1, "z");
    } else {
        latex_sum sum = latex_sum_begin(&displays, "\\Phi(w, z)");
        for (slong k = phi->degree; k >= 0; k--) {
            char *power = latex_power("w", k);
            latex_sum_add_polynomial(&sum, parts + k, "z", power);
            free(power);
        }
        latex_sum_end(&sum);
    }
    template_values values = {0};
    template_absorb(&values, phi->degree == 1 ? "function" : "polynomial", latex_joined(&displays));
    const bool ok = template_render(out, &values, "latex/characteristic.tex", why);
    template_values_clear(&values);
    parts_free(parts, phi);
    return ok;
}

void characteristic_constants(constant_set *set, const characteristic *phi)
{
    if (phi->degree != 1)
        return;
    fmpq_poly_struct *parts = parts_new(phi);
    constants_add_polynomial(set, "stability_numerator",
                             "The stability function's numerator, ascending in z = lambda tau.",
                             parts);
    constants_add_polynomial(set, "stability_denominator", "Its denominator.", parts + 1);
    parts_free(parts, phi);
}
