/* Exact tests of where the growth factors lie, by the Schur-Cohn recursion in the form that
 * J. J. H. Miller (1971) gave for roots on the unit circle. For a stability function P/Q the
 * recursion has one step, and its condition is |Q|^2 - |P|^2 >= 0. */
#ifndef ANALYSIS_SCHUR_H
#define ANALYSIS_SCHUR_H

#include "analysis/plane.h"
#include "scheme/characteristic.h"

typedef struct {
    fmpz_poly_struct *polys;
    slong count;
    bool simple_on_circle; /* at a point that passes: no repeated root has modulus 1 */
} schur_conditions;

/* Along z = r * direction, no growth factor leaves the closed unit disc on an interval of real r
 * just when none of these polynomials in r is negative on it. */
void schur_conditions_init(schur_conditions *conditions, const characteristic *phi,
                           const point *direction);
void schur_conditions_clear(schur_conditions *conditions);

/* Whether a growth factor at z is outside the closed unit disc, or infinite. */
bool grows_at(const characteristic *phi, const point *z);

/* No growth at z, and no repeated factor of modulus 1. */
bool root_condition_at(const characteristic *phi, const point *z);

/* Whether there is growth anywhere on the ray; if so, `witness` is such a point. */
bool grows_on_ray(point *witness, const characteristic *phi, const ray *edge);

/* The real and imaginary parts of poly(r * direction), as polynomials in r. */
void polynomial_along(fmpq_poly_t re, fmpq_poly_t im, const fmpz_poly_t poly,
                      const point *direction);

#endif
