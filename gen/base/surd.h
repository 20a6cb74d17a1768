/* Polynomials in one variable whose coefficients are built from rationals and real square roots.
 * A number is a polynomial of degree 0. Arithmetic is exact, and results may alias operands. */
#ifndef BASE_SURD_H
#define BASE_SURD_H

#include "base/exact.h"

enum { FIELD_MAX_ROOTS = 4 };

typedef struct number_field number_field;

/* Starts as {0}, which is zero. */
typedef struct {
    const number_field *in; /* may be NULL if size <= 1 */
    slong size;             /* the last part is not zero */
    fmpq_poly_struct *part; /* part[i] multiplies the roots whose bits are set in i */
} surd;

/* A tower of quadratic extensions. Each radicand is positive, has whole parts, uses only earlier
 * roots and is no square among them, so a surd is zero only if all its parts are. */
struct number_field {
    slong roots, owners;
    surd radicand[FIELD_MAX_ROOTS];
};

/* A field must outlive its surds. It is freed when its last owner releases it; NULL is allowed. */
number_field *field_new(void);
number_field *field_share(number_field *numbers);
void field_release(number_field *numbers);

/* The root of a number >= 0. It extends the field if need be; false if the field is full. */
bool field_sqrt(surd *root, number_field *numbers, const surd *x);

void surd_clear(surd *x);
surd *surd_vec_new(slong count);
void surd_vec_free(surd *items, slong count);

/* Gives x that many parts, for the caller to fill and then trim. */
void surd_resize(surd *x, slong size, const number_field *in);
void surd_trim(surd *x);

void surd_set(surd *x, const surd *value);
void surd_set_poly(surd *x, const fmpq_poly_t value);
void surd_set_fmpq(surd *x, const fmpq_t value);
void surd_set_si(surd *x, slong value);

/* -1 for zero. */
slong surd_degree(const surd *x);
bool surd_equal(const surd *a, const surd *b);

/* The constant term, if x has no roots in it. */
bool surd_get_fmpq(fmpq_t value, const surd *x);

/* About the bits of the largest numerator or denominator. */
slong surd_bits(const surd *x);

void surd_add(surd *sum, const surd *a, const surd *b);
void surd_sub(surd *difference, const surd *a, const surd *b);
void surd_mul(surd *product, const surd *a, const surd *b);
void surd_addmul(surd *sum, const surd *a, const surd *b);
void surd_submul(surd *difference, const surd *a, const surd *b);
void surd_scale(surd *product, const surd *a, const fmpq_t factor);
void surd_scale_si(surd *product, const surd *a, slong numerator, ulong denominator);

/* For a `b` that is not zero and divides `a`. */
void surd_divide(surd *quotient, const surd *a, const surd *b);

/* Monic, or zero. */
void surd_gcd(surd *common, const surd *a, const surd *b);

/* The same roots, each once. */
void surd_squarefree(surd *result, const surd *x);

/* A whole polynomial that has every root of x. */
void surd_norm(fmpz_poly_t norm, const surd *x);

/* The `length` coefficients from the power `first` on, as a polynomial. */
void surd_slice(surd *slice, const surd *x, slong first, slong length);
void surd_shift(surd *shifted, const surd *x, slong power);
void surd_derivative(surd *derivative, const surd *x);
void surd_evaluate(surd *value, const surd *x, const fmpq_t at);

#endif
