/* Exact tests of where the growth factors lie, by the Schur-Cohn recursion in the form that
 * J. J. H. Miller (1971) gave for roots on the unit circle. For a stability function P/Q the
 * recursion has one step, and its condition is |Q|^2 - |P|^2 >= 0. */
#ifndef STABILITY_SCHUR_H
#define STABILITY_SCHUR_H

#include "scheme/characteristic.h"
#include "stability/plane.h"

typedef struct {
    surd *polys;
    slong count;
    slong on_circle;    /* the highest multiplicity of a factor that stays on the circle */
    slong first_strict; /* a zero of this polynomial or a later one repeats such a factor */
} schur_conditions;

/* Along z = r * direction, no growth factor leaves the closed unit disc on an interval of real r
 * just when none of these polynomials in r is negative on it. */
void schur_conditions_init(schur_conditions *conditions, const characteristic *phi,
                           const point *direction);
void schur_conditions_clear(schur_conditions *conditions);

typedef enum {
    ROOTS_INSIDE,
    ROOTS_SIMPLE_ON_CIRCLE,
    ROOTS_REPEATED_ON_CIRCLE,
    ROOTS_OUTSIDE
} root_places;

/* The worst place of any root of a real polynomial, against a circle round 0. */
root_places roots_against_circle(const surd *poly, const fmpq_t radius);

/* Whether a growth factor at z is outside the closed unit disc, or infinite. */
bool grows_at(const characteristic *phi, const point *z);

/* No growth at z, and no repeated factor of modulus 1. */
bool root_condition_at(const characteristic *phi, const point *z);
bool is_zero_stable(const characteristic *phi);

/* Whether there is growth anywhere on the ray; if so, `witness` is such a point. */
bool grows_on_ray(point *witness, const characteristic *phi, const ray *edge);

/* The real and imaginary parts of poly(r * direction), as polynomials in r. */
void polynomial_along(surd *re, surd *im, const surd *poly, const point *direction);

#endif
