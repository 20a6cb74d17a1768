/* Complex numbers for the linear solvers. C's own are optional, and slow without fast maths. */
#ifndef SMITH_COMPLEX_H
#define SMITH_COMPLEX_H

#include "smith_math.h"
#include "smith_types.h"

typedef struct {
    smith_real re, im;
} smith_complex_number;

static inline smith_complex_number smith_ztimes(smith_complex_number a, smith_complex_number b)
{
    return (smith_complex_number){a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re};
}

/* sum - a b */
static inline smith_complex_number smith_zless(smith_complex_number sum, smith_complex_number a,
                                               smith_complex_number b)
{
    return (smith_complex_number){sum.re - a.re * b.re + a.im * b.im,
                                  sum.im - a.im * b.re - a.re * b.im};
}

static inline smith_real smith_zsize(smith_complex_number a)
{
    return fabs(a.re) + fabs(a.im);
}

static inline bool smith_zis_pivot(smith_complex_number a)
{
    return smith_zsize(a) > SMITH_TINY * SMITH_TINY && smith_zsize(a) < (smith_real)INFINITY;
}

/* Scaled, so that it serves any pivot. */
static inline smith_complex_number smith_zinverse(smith_complex_number a)
{
    const smith_real scale = 1 / smith_zsize(a), re = scale * a.re, im = scale * a.im;
    const smith_real factor = scale / (re * re + im * im);
    return (smith_complex_number){re * factor, -im * factor};
}

#endif
