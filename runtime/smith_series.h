/* Truncated Taylor series. Write f with these in place of the usual operators, and a stepper gets
 * the derivatives of f that it needs. Operands have the same number of terms. */
#ifndef SMITH_SERIES_H
#define SMITH_SERIES_H

#include "smith_types.h"

#define smith_constant SMITH_TYPED(smith_constant)
#define smith_neg SMITH_TYPED(smith_neg)
#define smith_add SMITH_TYPED(smith_add)
#define smith_sub SMITH_TYPED(smith_sub)
#define smith_mul SMITH_TYPED(smith_mul)
#define smith_div SMITH_TYPED(smith_div)
#define smith_scale SMITH_TYPED(smith_scale)
#define smith_offset SMITH_TYPED(smith_offset)
#define smith_pow SMITH_TYPED(smith_pow)
#define smith_atan2 SMITH_TYPED(smith_atan2)
#define smith_sqrt SMITH_TYPED(smith_sqrt)
#define smith_cbrt SMITH_TYPED(smith_cbrt)
#define smith_exp SMITH_TYPED(smith_exp)
#define smith_log SMITH_TYPED(smith_log)
#define smith_log10 SMITH_TYPED(smith_log10)
#define smith_sin SMITH_TYPED(smith_sin)
#define smith_cos SMITH_TYPED(smith_cos)
#define smith_tan SMITH_TYPED(smith_tan)
#define smith_asin SMITH_TYPED(smith_asin)
#define smith_acos SMITH_TYPED(smith_acos)
#define smith_atan SMITH_TYPED(smith_atan)
#define smith_sinh SMITH_TYPED(smith_sinh)
#define smith_cosh SMITH_TYPED(smith_cosh)
#define smith_tanh SMITH_TYPED(smith_tanh)
#define smith_erf SMITH_TYPED(smith_erf)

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
