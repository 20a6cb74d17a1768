/* The order conditions on the weights of a table's stages, one for each rooted tree.
 *
 * A differential condition is Butcher's. An algebraic one is for an unknown that 0 = g(t, y) - z
 * gives, which is the limit of a stiff component; see Hairer and Wanner, Solving Ordinary
 * Differential Equations II, section VI.4. */
#ifndef TABLES_CONDITIONS_H
#define TABLES_CONDITIONS_H

#include "tables/stages.h"

/* The weights w of the solution at the part x of a step should give sum w_j terms_j = x^order. */
typedef struct {
    slong order;
    bool is_algebraic;
    bool is_bushy, is_tall; /* it is the one for y' = f(t), or for y' = J y */
    double size;            /* of its term in the Taylor series of the solution */
    arb_ptr terms;
} condition;

/* They rise by order, with the differential ones of each first. */
typedef struct {
    condition *items;
    size_t count;
    slong stages;
} condition_list;

/* An explicit table has no algebraic ones. */
void conditions_init(condition_list *list, const stages *form, slong order);
void conditions_clear(condition_list *list);

/* sum weights_j terms_j, less a whole number. */
double condition_miss(const condition_list *list, const condition *c, arb_srcptr weights,
                      slong less);

#endif
