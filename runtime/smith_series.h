/* Truncated Taylor series. Write f with these in place of the usual operators, and a stepper gets
 * the derivatives of f that it needs. Operands have the same number of terms. */
#ifndef SMITH_SERIES_H
#define SMITH_SERIES_H

#include "smith_types.h"

#ifdef __cplusplus
extern "C" {
#endif

#define SMITH_MAX_TERMS 24

/* c[0] + c[1] x + ... + c[terms - 1] x^(terms - 1) */
typedef struct {
    int terms;
    smith_real c[SMITH_MAX_TERMS];
} smith_series;

/* A constant with as many terms as `like`. */
smith_series smith_constant(smith_real value, smith_series like);

smith_series smith_neg(smith_series a);
smith_series smith_add(smith_series a, smith_series b);
smith_series smith_sub(smith_series a, smith_series b);
smith_series smith_mul(smith_series a, smith_series b);
smith_series smith_div(smith_series a, smith_series b);

/* k a, and k + a. */
smith_series smith_scale(smith_real k, smith_series a);
smith_series smith_offset(smith_real k, smith_series a);

/* A constant whole exponent works at any base, zero included. */
smith_series smith_pow(smith_series base, smith_series exponent);
smith_series smith_atan2(smith_series y, smith_series x);

smith_series smith_sqrt(smith_series a);
smith_series smith_cbrt(smith_series a);
smith_series smith_exp(smith_series a);
smith_series smith_log(smith_series a);
smith_series smith_log10(smith_series a);
smith_series smith_sin(smith_series a);
smith_series smith_cos(smith_series a);
smith_series smith_tan(smith_series a);
smith_series smith_asin(smith_series a);
smith_series smith_acos(smith_series a);
smith_series smith_atan(smith_series a);
smith_series smith_sinh(smith_series a);
smith_series smith_cosh(smith_series a);
smith_series smith_tanh(smith_series a);
smith_series smith_erf(smith_series a);

#ifdef __cplusplus
}
#endif

#endif
