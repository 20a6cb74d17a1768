#include "base/polynomial.h"

#include "base/decimal.h"
#include "base/root_finder.h"

static void whole_coefficients(arb_poly_t balls, const void *poly, slong bits)
{
    arb_poly_set_fmpz_poly(balls, poly, bits);
}

void polynomial_roots(acb_ptr roots, const fmpz_poly_t poly, slong bits)
{
    fmpz_poly_factor_t parts;
    fmpz_poly_factor_init(parts);
    fmpz_poly_factor_squarefree(parts, poly);
    for (slong i = 0; i < parts->num; i++) {
        fmpz_poly_struct *part = parts->p + i;
        const slong degree = fmpz_poly_degree(part), at_zero = fmpz_is_zero(part->coeffs);
        acb_zero(roots);
        fmpz_poly_shift_right(part, part, at_zero);
        if (degree > at_zero)
            find_simple_roots(roots + at_zero, whole_coefficients, part, bits);
        for (slong copy = 1; copy < parts->exp[i]; copy++)
            _acb_vec_set(roots + copy * degree, roots, degree);
        roots += parts->exp[i] * degree;
    }
    fmpz_poly_factor_clear(parts);
}

void polynomial_squarefree(fmpz_poly_t result, const fmpz_poly_t poly)
{
    fmpz_poly_t repeated;
    fmpz_poly_init(repeated);
    fmpz_poly_derivative(repeated, poly);
    fmpz_poly_gcd(repeated, repeated, poly);
    fmpz_poly_div(result, poly, repeated);
    fmpz_poly_clear(repeated);
}

char *polynomial_string(const fmpq_poly_t poly, const char *variable)
{
    text out = {0};
    fmpq_t coefficient;
    fmpq_init(coefficient);
    for (slong power = 0; power < fmpq_poly_length(poly); power++) {
        fmpq_poly_get_coeff_fmpq(coefficient, poly, power);
        if (fmpq_is_zero(coefficient))
            continue;
        if (out.length > 0)
            text_add(&out, fmpq_sgn(coefficient) < 0 ? " - " : " + ");
        else if (fmpq_sgn(coefficient) < 0)
            text_add(&out, "-");
        fmpq_abs(coefficient, coefficient);
        if (power == 0 || !fmpq_is_one(coefficient)) {
            text_absorb(&out, rational_string(coefficient));
            text_add(&out, power > 0 ? " " : "");
        }
        text_add(&out, power > 0 ? variable : "");
        if (power > 1)
            text_printf(&out, "^%ld", power);
    }
    fmpq_clear(coefficient);
    text_add(&out, out.length == 0 ? "0" : "");
    return text_release(&out);
}
