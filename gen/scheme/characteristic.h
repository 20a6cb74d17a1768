/* What a method does to u' = lambda u: the growth factors w of one step are the roots of
 * sum_k coefficient[k](z) w^k. A stability function P/Q is the case Q w - P. */
#ifndef SCHEME_CHARACTERISTIC_H
#define SCHEME_CHARACTERISTIC_H

#include "base/surd.h"

typedef struct {
    slong degree; /* in w */
    surd *exact;  /* the coefficients, with whole parts and no factor common to all */
    /* The same as whole polynomials. If `is_irrational` they are only close, and prove nothing. */
    fmpz_poly_struct *coefficient;
    bool is_irrational;
    number_field *numbers; /* NULL unless it is irrational */
} characteristic;

/* From degree + 1 polynomials in z, of which the last is not zero. */
void characteristic_init(characteristic *phi, const fmpq_poly_struct *coefficients, slong degree);
void characteristic_init_surds(characteristic *phi, const surd *coefficients, slong degree,
                               number_field *numbers);
void characteristic_init_function(characteristic *phi, const fmpq_poly_t numerator,
                                  const fmpq_poly_t denominator);
void characteristic_clear(characteristic *phi);

/* Initialises the same with z / factor in place of z, for a unit of time that many times as long.
 */
void characteristic_init_scaled(characteristic *scaled, const characteristic *phi,
                                const fmpq_t factor);

/* For degree 1: R in lowest terms, scaled so that the denominator's lowest coefficient is 1. */
void characteristic_get_function(fmpq_poly_t numerator, fmpq_poly_t denominator,
                                 const characteristic *phi);

/* About dw/dz at w = 1 and z = 0, which for a consistent method is the length of its step. */
double characteristic_slope(const characteristic *phi);

/* The highest power of z. */
slong characteristic_z_degree(const characteristic *phi);

#endif
