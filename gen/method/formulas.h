/* A method given as linear equations between values of the solution and their derivatives. */
#ifndef METHOD_FORMULAS_H
#define METHOD_FORMULAS_H

#include "method/tableau.h"

enum { FORMULAS_MAX = 65, FORMULAS_MAX_DERIVATIVE = 64 };

/* A value of y, or a stage. */
typedef struct {
    char *name;  /* "y[n+1]" */
    entry place; /* in units of h */
    bool is_stage;
    /* It is this unknown of the step that came `lag` steps before. Unknown 0 ends the step. */
    slong unknown, lag;
} formula_point;

/* weight * h^derivative * (that derivative of y at the point) */
typedef struct {
    slong point, derivative;
    entry weight;
} formula_term;

/* A number as it was typed, which multiplies or divides the terms from `first` up to `end`. */
typedef struct {
    entry number;
    bool divides;
    size_t first, end;
} formula_factor;

/* The sum of the terms is 0. */
typedef struct {
    formula_term *terms;
    size_t count, left_count; /* the first so many stood on the left side */
    formula_factor *factors;
    size_t factor_count;
    slong subject; /* the point that it is taken to give */
    position at;
} formula;

/* Starts as {0}. There are as many unknowns as formulas. */
typedef struct {
    formula_point *points;
    slong point_count;
    formula *items;
    slong count;
    entry step; /* its length, in units of h */
} formula_set;

void formula_clear(formula *f);
void formula_set_clear(formula_set *set);

/* The sum of the weights of that derivative at that point. The result starts as {0}. */
void formula_weight(entry *sum, const formula *f, slong point, slong derivative);

slong formula_set_most_derivative(const formula_set *set);

#endif
