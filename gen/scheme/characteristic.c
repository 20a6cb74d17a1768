#include "scheme/characteristic.h"

#include <math.h>
#include <stdlib.h>

#include "base/decimal.h"
#include "base/memory.h"
#include "base/surd_ball.h"

enum { APPROXIMATE_BITS = 256 };

/* Scales the coefficients so that their parts are whole and have no common divisor. */
static void make_whole(surd *coefficients, slong degree)
{
    fmpq_t common, content;
    fmpq_init(common);
    fmpq_init(content);
    for (slong k = 0; k <= degree; k++) {
        for (slong i = 0; i < coefficients[k].size; i++) {
            fmpq_poly_content(content, coefficients[k].part + i);
            fmpq_gcd(common, common, content);
        }
    }
    fmpq_inv(common, common);
    for (slong k = 0; k <= degree; k++)
        surd_scale(coefficients + k, coefficients + k, common);
    fmpq_clear(content);
    fmpq_clear(common);
}

static void approximate(fmpz_poly_t whole, const surd *exact)
{
    arb_poly_t balls;
    fmpz_t scaled;
    arb_poly_init(balls);
    fmpz_init(scaled);
    surd_get_balls(balls, exact, APPROXIMATE_BITS);
    for (slong j = 0; j < balls->length; j++) {
        arf_get_fmpz_fixed_si(scaled, arb_midref(balls->coeffs + j), -APPROXIMATE_BITS);
        if (fmpz_is_zero(scaled))
            fmpz_set_si(scaled, arf_sgn(arb_midref(balls->coeffs + j)));
        fmpz_poly_set_coeff_fmpz(whole, j, scaled);
    }
    fmpz_clear(scaled);
    arb_poly_clear(balls);
}

void characteristic_init_surds(characteristic *phi, const surd *coefficients, slong degree,
                               number_field *numbers)
{
    *phi = (characteristic){.degree = degree, .exact = surd_vec_new(degree + 1)};
    surd common = {0}, lead = {0};
    for (slong k = degree; k >= 0 && surd_degree(&common) != 0; k--)
        surd_gcd(&common, &common, coefficients + k);
    /* An irrational factor of the whole must not hide a rational function. */
    surd_slice(&lead, coefficients + degree, surd_degree(coefficients + degree), 1);
    if (lead.size > 1)
        surd_mul(&common, &common, &lead);
    for (slong k = 0; k <= degree; k++) {
        surd_divide(phi->exact + k, coefficients + k, &common);
        phi->is_irrational |= phi->exact[k].size > 1;
    }
    make_whole(phi->exact, degree);
    phi->numbers = phi->is_irrational ? field_share(numbers) : NULL;
    phi->coefficient = memory_new((size_t)degree + 1, sizeof *phi->coefficient);
    for (slong k = 0; k <= degree; k++) {
        fmpz_poly_init(phi->coefficient + k);
        (phi->is_irrational ? approximate : surd_norm)(phi->coefficient + k, phi->exact + k);
    }
    surd_clear(&lead);
    surd_clear(&common);
}

void characteristic_init(characteristic *phi, const fmpq_poly_struct *coefficients, slong degree)
{
    surd *exact = surd_vec_new(degree + 1);
    for (slong k = 0; k <= degree; k++)
        surd_set_poly(exact + k, coefficients + k);
    characteristic_init_surds(phi, exact, degree, NULL);
    surd_vec_free(exact, degree + 1);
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

void characteristic_init_scaled(characteristic *scaled, const characteristic *phi,
                                const fmpq_t factor)
{
    surd *exact = surd_vec_new(phi->degree + 1);
    fmpq_t inverse;
    fmpq_init(inverse);
    fmpq_inv(inverse, factor);
    for (slong k = 0; k <= phi->degree; k++) {
        surd_set(exact + k, phi->exact + k);
        for (slong i = 0; i < exact[k].size; i++)
            fmpq_poly_rescale(exact[k].part + i, exact[k].part + i, inverse);
    }
    characteristic_init_surds(scaled, exact, phi->degree, phi->numbers);
    fmpq_clear(inverse);
    surd_vec_free(exact, phi->degree + 1);
}

void characteristic_clear(characteristic *phi)
{
    for (slong k = 0; phi->coefficient != NULL && k <= phi->degree; k++)
        fmpz_poly_clear(phi->coefficient + k);
    free(phi->coefficient);
    surd_vec_free(phi->exact, phi->degree + 1);
    field_release(phi->numbers);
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

double characteristic_slope(const characteristic *phi)
{
    fmpq_t slope;
    fmpq_init(slope);
    fmpz_zero(fmpq_denref(slope));
    for (slong k = 0; k <= phi->degree; k++) {
        const fmpz_poly_struct *in_z = phi->coefficient + k;
        if (in_z->length > 0)
            fmpz_addmul_ui(fmpq_denref(slope), in_z->coeffs, (ulong)k);
        if (in_z->length > 1)
            fmpz_sub(fmpq_numref(slope), fmpq_numref(slope), in_z->coeffs + 1);
    }
    double value = NAN;
    if (!fmpz_is_zero(fmpq_denref(slope))) {
        fmpq_canonicalise(slope);
        value = rational_to_double(slope);
    }
    fmpq_clear(slope);
    return value;
}

slong characteristic_z_degree(const characteristic *phi)
{
    slong degree = 0;
    for (slong k = 0; k <= phi->degree; k++)
        degree = FLINT_MAX(degree, fmpz_poly_degree(phi->coefficient + k));
    return degree;
}
