/* A table as a stepper runs it, for a step of length 1. Stage i gives a vector u_i, and the step
 * ends at y + sum result_j u_j. With Y_i = y + sum a_ij u_j, a Runge-Kutta stage is
 *     u_i = h f(t + node_i h, Y_i),
 * where a_ii is diagonal_i, and a Rosenbrock stage is
 *     (1 - diagonal_i h J) u_i = diagonal_i h (f(t + node_i h, Y_i) + drift_i h df/dt)
 *                                + sum coupling_ij u_j.
 * Only the centres of the balls count: nothing here is called proved. */
#ifndef TABLES_STAGES_H
#define TABLES_STAGES_H

#include "base/real.h"
#include "tables/table_scheme.h"

enum { STAGES_BITS = 384, STAGES_MAX_ADDED = 12 };

typedef struct {
    table_kind kind;
    slong order, embedded_order;
    slong own, count;      /* the table's stages, and those with any that were added */
    slong room;            /* the length of every row and vector */
    arb_mat_t a, coupling; /* below the diagonal */
    arb_ptr diagonal, nodes, drift, result;
    arb_ptr estimate; /* the weights of the error estimate; all 0 if there is none */
    /* The relative error that the typed digits leave in the order conditions. It is never 0. */
    double rounding;
    /* The stage whose Y is the end of the step, or -1. An explicit table is given one. */
    slong end_stage;
} stages;

void stages_init(stages *form, const scheme *s);
void stages_clear(stages *form);

static inline arb_ptr stages_row(const arb_mat_t matrix, slong row)
{
    return arb_mat_entry(matrix, row, 0);
}

/* The rounding, if it limits a stepper of this type, and otherwise 0. */
double stages_limit(const stages *form, const real_type *real);

/* Appends an explicit stage. There is room for STAGES_MAX_ADDED. */
void stages_add(stages *form, arb_srcptr weights);

/* What one step does to u' = z u. */
double stages_growth(const stages *form, double z);

/* Whether a singular mass matrix leaves the method defined and convergent. */
bool stages_take_algebraic(const stages *form);

#endif
