/* A real number: a rational where one is known, and otherwise a certified ball. */
#ifndef BASE_NUMBER_H
#define BASE_NUMBER_H

#include "base/exact.h"

/* Wide enough that a ball around a true zero rounds to zero in double precision. */
enum { NUMBER_BITS = 2560, NUMBER_MAX_DIGITS = 500 };

typedef struct {
    bool is_rational;
    fmpq_t rational;
    arb_t ball; /* always encloses the value */
} number;

/* Starts as exactly zero. */
void number_init(number *x);
void number_clear(number *x);
number *number_vec_init(slong count);
void number_vec_clear(number *items, slong count);

void number_set(number *x, const number *value);
void number_set_rational(number *x, const fmpq_t value);
void number_set_fraction(number *x, slong numerator, ulong denominator);
void number_set_ball(number *x, const arb_t value);

void number_add(number *sum, const number *a, const number *b);
void number_sub(number *difference, const number *a, const number *b);
void number_mul(number *product, const number *a, const number *b);
void number_scale(number *product, const number *a, const fmpq_t factor);

bool number_is_zero(const number *x);

/* A fraction, or a correctly rounded decimal of that many significant digits. Caller frees. */
char *number_string(const number *x, slong digits);

/* The decimal alone, or NULL if the ball straddles a tie or is too wide. Caller frees. */
char *number_rounded(const number *x, slong digits);

/* No digit is printed on trust: a ball too wide to round ends the program. */
void number_require_certain(bool certain);

/* The ends of a finite ball, exactly. */
void ball_ends(fmpq_t lower, fmpq_t upper, const arb_t ball);

/* The centre of a ball, for heuristics. */
double ball_estimate(const arb_t ball);

#endif
