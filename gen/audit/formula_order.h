/* The order of a set of formulas as a whole, on any y' = f(y). */
#ifndef AUDIT_FORMULA_ORDER_H
#define AUDIT_FORMULA_ORDER_H

#include "audit/formula_series.h"

typedef struct {
    order_found found;
    bool is_degenerate; /* the formulas do not fix one value for each unknown as h tends to 0 */
    double doubt_bits;  /* as in `orders` */
} whole_order;

/* With a ball_formula for each formula, or else NULL for the weights exactly as typed. Every
 * formula is known to have the order `least`, which is 0 or more. */
whole_order formula_set_order(const formula_set *set, const ball_formula *balls, slong least);

#endif
