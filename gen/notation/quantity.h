/* The value of an expression in a method file: a quotient of polynomials in z and w, held both
 * exactly as typed and as balls that allow for the rounding of its digits. */
#ifndef NOTATION_QUANTITY_H
#define NOTATION_QUANTITY_H

#include "method/method.h"

/* z^j w^k is stored as the power j + k * TERMS_STRIDE of one variable. */
enum { TERMS_STRIDE = METHOD_MAX_Z_DEGREE + 1 };

typedef struct {
    surd exact;
    arb_poly_struct balls;
    slong z_degree, w_degree; /* upper bounds */
} terms;

typedef struct {
    terms top, bottom; /* a constant bottom is 1 */
    bool is_rounded;
    /* As a quotient of polynomials in a name that is being varied, it has at most these degrees. */
    double varied_top, varied_bottom;
} quantity;

/* What the operations on one file share. */
typedef struct {
    number_field *numbers;
    slong bits;
    double work;
    position approximated; /* the first irrational number that had to be rounded; line 0 if none */
    position at;           /* of the operation under way */
    fault *why;
} arithmetic;

/* Starts as zero. */
void quantity_init(quantity *x);
void quantity_clear(quantity *x);

/* The same on the heap, for a recursion that may be deep. quantity_free accepts NULL. */
quantity *quantity_new(void);
void quantity_free(quantity *x);

void quantity_set_number(quantity *x, const fmpq_t value, const mag_t rounding, slong bits);
void quantity_set_power(quantity *x, slong z_degree, slong w_degree);
bool quantity_is_number(const quantity *x);
bool quantity_is_varied(const quantity *x);
void quantity_negate(quantity *x);

/* Of a number. The entry starts as {0}, and its text and place are left alone. */
void quantity_get_entry(entry *result, const quantity *x);

/* The same of the number that x is z times; false if there is none. */
bool quantity_get_slope(entry *result, const quantity *x);

/* Each replaces x, and fails past a limit or outside its domain. */
bool quantity_copy(quantity *x, const quantity *y, arithmetic *a);
bool quantity_add(quantity *x, const quantity *y, arithmetic *a);
bool quantity_mul(quantity *x, const quantity *y, arithmetic *a);
bool quantity_invert(quantity *x, arithmetic *a);
bool quantity_power(quantity *x, slong power, arithmetic *a);
bool quantity_sqrt(quantity *x, arithmetic *a);

/* Counts the work of the search in the field that gave the root x. */
bool quantity_charge_search(const quantity *x, arithmetic *a);

#endif
