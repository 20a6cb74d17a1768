/* Surds as certified balls, and the signs and digits that follow from those. */
#ifndef BASE_SURD_BALL_H
#define BASE_SURD_BALL_H

#include "base/number.h"
#include "base/surd.h"

/* A number, to that relative accuracy. */
void surd_get_ball(arb_t ball, const surd *x, slong bits);
void surd_get_balls(arb_poly_t balls, const surd *x, slong bits);

/* Of a number. */
int surd_sign(const surd *x);

/* Of a polynomial at a point. */
int surd_sign_at(const surd *x, const fmpq_t at);

/* A bound on a number and all its conjugates. */
void surd_conjugate_bound(mag_t bound, const surd *x);

/* As polynomial_roots does. */
void surd_roots(acb_ptr roots, const surd *x, slong bits);

/* A fraction, or a correctly rounded decimal of that many significant digits. Caller frees. */
char *surd_string(const surd *x, slong digits);

/* A fraction, or a ball correctly rounded to that many decimals: more where it is near 0 or near
 * a tie. Caller frees. */
char *number_decimals(const number *x, slong decimals);

#endif
