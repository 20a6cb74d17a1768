/* A fast test of stability at a point, in floating point: for pictures, and never for proofs.
 *
 * Summing a polynomial of high degree term by term can cancel every digit. So each coefficient of
 * the characteristic polynomial is held as a product over its roots, which Arb finds. */
#ifndef FIGURE_REGION_H
#define FIGURE_REGION_H

#include "figure/chart.h"
#include "scheme/characteristic.h"

/* (x + iy) 2^exponent */
typedef struct {
    xy value;
    slong exponent;
} wide_complex;

typedef struct {
    wide_complex lead;
    xy *roots; /* repeated by multiplicity; one too large for any window is infinite */
    size_t count;
} factored;

typedef struct {
    slong degree; /* in w */
    factored *coefficients;
    bool is_empty;         /* a growth factor that does not depend on z is too large */
    factored poles, zeros; /* views of coefficients; only a stability function has zeros */
    wide_complex *scratch;
} region;

void region_init(region *r, const characteristic *phi);
void region_clear(region *r);

bool region_contains(const region *r, xy z);

/* The real x between two others at which a stability function is largest, if it has one peak
 * there. Lobes of a region meet at such points. */
double region_peak(const region *r, double low, double high);

#endif
