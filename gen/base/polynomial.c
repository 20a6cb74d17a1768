#include "base/polynomial.h"

#include "base/decimal.h"

void polynomial_roots(acb_ptr roots, const fmpz_poly_t poly, slong bits)
{
    /* Arb's root finder does not return on a repeated root. */
    fmpz_poly_factor_t parts;
    fmpz_poly_factor_init(parts);
    fmpz_poly_factor_squarefree(parts, poly);
    for (slong i = 0; i < parts->num; i++) {
        const slong degree = fmpz_poly_degree(parts->p + i);
        arb_fmpz_poly_complex_roots(roots, parts->p + i, 0, bits);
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
