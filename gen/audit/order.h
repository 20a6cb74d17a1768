/* The order of a tableau, by rooted trees. */
#ifndef AUDIT_ORDER_H
#define AUDIT_ORDER_H

#include "audit/weights.h"

enum { ORDER_NEAR_MISS = 4 };

typedef struct {
    slong order;
    bool is_lower_bound; /* no condition was seen to fail: the work or the digits ran out */
} order_found;

/* A condition holds if its ball contains 0. */
typedef struct {
    order_found result, embedded; /* the second is 0 if there is no such row */
    slong stage_order;
    /* For each row, the degree up to which it integrates polynomials: 0 if its sum is wrong. */
    slong row_order[METHOD_MAX_STAGES + 2];
    double doubt_bits; /* no condition that holds is out by more than 2^this */
    double least_miss; /* each that fails is out by at least so many times its radius */
} orders;

/* No tableau of this shape has a higher order. */
slong order_ceiling(const tableau *typed);

/* Tests conditions up to order `most`. */
void orders_find(orders *found, ball_table *table, slong most);

/* For the table exactly as typed. True if the conditions that hold are proved to hold exactly. */
bool orders_prove(orders *found, const tableau *typed, slong bits);

bool orders_have_right_sums(const orders *found, const tableau *typed);

/* A precision at which rounding errors stay far below typed digits of so many bits. */
slong order_working_bits(const tableau *typed, slong bits);

/* The 2-norm of the error coefficients of the next order; false if that is too much work. */
bool principal_error_norm(arb_t norm, ball_table *table, slong order);

/* The coefficient of z^(order + 1) in exp(c z) - R(z), where c is the step's length. */
void linear_error_constant(surd *constant, const tableau *typed, slong order);

#endif
