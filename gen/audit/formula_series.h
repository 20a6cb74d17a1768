/* What is left when Taylor's series is put into one formula, and the misprints that this shows. */
#ifndef AUDIT_FORMULA_SERIES_H
#define AUDIT_FORMULA_SERIES_H

#include "audit/repair.h"

/* The weights of one formula, as balls that a repair may change. */
typedef struct {
    const formula_set *set;
    const formula *typed;
    arb_ptr weights;
    slong bits;
} ball_formula;

void ball_formula_init(ball_formula *f, const formula_set *set, slong index, slong bits);
void ball_formula_clear(ball_formula *f);

/* The coefficient of h^n y^(n), exactly as typed. */
void formula_residual(surd *residual, const formula_set *set, const formula *f, slong n);

/* The first n for which that is not 0: as typed, and within the balls. It is the order plus 1. */
slong formula_first_power_typed(const formula_set *set, const formula *f);
slong formula_first_power(const ball_formula *f);

/* New values for one or two of the formula's factors, as the columns of candidates, that raise its
 * order by more than chance could, or else to the order wanted. The first is left in the weights.
 */
void formula_repairs_find(candidate_list *repairs, ball_formula *f, slong wanted);

#endif
