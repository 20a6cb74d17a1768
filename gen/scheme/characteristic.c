#include "scheme/characteristic.h"

#include <stdlib.h>

#include "base/memory.h"

void characteristic_init(characteristic *phi, const fmpq_poly_struct *coefficients, slong degree)
{
    phi->degree = degree;
    phi->coefficient = memory_new((size_t)degree + 1, sizeof *phi->coefficient);
    fmpz_t denominator;
    fmpq_poly_t scaled;
    fmpz_poly_t common;
    fmpz_init_set_ui(denominator, 1);
    fmpq_poly_init(scaled);
    fmpz_poly_init(common);
    for (slong k = 0; k <= degree; k++)
        fmpz_lcm(denominator, denominator, fmpq_poly_denref(coefficients + k));
    for (slong k = 0; k <= degree; k++) {
        fmpq_poly_scalar_mul_fmpz(scaled, coefficients + k, denominator);
        fmpz_poly_init(phi->coefficient + k);
        fmpq_poly_get_numerator(phi->coefficient + k, scaled);
        fmpz_poly_gcd(common, common, phi->coefficient + k);
    }
    for (slong k = 0; k <= degree; k++)
        fmpz_poly_div(phi->coefficient + k, phi->coefficient + k, common);
    fmpz_poly_clear(common);
    fmpq_poly_clear(scaled);
    fmpz_clear(denominator);
}

void characteristic_init_function(characteristic *phi, const fmpq_poly_t numerator,
                                  const fmpq_poly_t denominator)
{
    fmpq_poly_struct coefficients[2];
    fmpq_poly_init(coefficients);
    fmpq_poly_neg(coefficients, numerator);
    coefficients[1] = *denominator;
    characteristic_init(phi, coefficients, 1);
    fmpq_poly_clear(coefficients);
}

void characteristic_clear(characteristic *phi)
{
    for (slong k = 0; phi->coefficient != NULL && k <= phi->degree; k++)
        fmpz_poly_clear(phi->coefficient + k);
    free(phi->coefficient);
    *phi = (characteristic){0};
}

void characteristic_get_function(fmpq_poly_t numerator, fmpq_poly_t denominator,
                                 const characteristic *phi)
{
    const fmpz *lowest = phi->coefficient[1].coeffs;
    while (fmpz_is_zero(lowest))
        lowest++;
    fmpq_poly_set_fmpz_poly(numerator, phi->coefficient);
    fmpq_poly_neg(numerator, numerator);
    fmpq_poly_scalar_div_fmpz(numerator, numerator, lowest);
    fmpq_poly_set_fmpz_poly(denominator, phi->coefficient + 1);
    fmpq_poly_scalar_div_fmpz(denominator, denominator, lowest);
}

slong characteristic_z_degree(const characteristic *phi)
{
    slong degree = 0;
    for (slong k = 0; k <= phi->degree; k++)
        degree = FLINT_MAX(degree, fmpz_poly_degree(phi->coefficient + k));
    return degree;
}
