/* The coefficients of a one-step method with stages. */
#ifndef METHOD_TABLEAU_H
#define METHOD_TABLEAU_H

#include "base/fault.h"
#include "base/surd.h"

enum { METHOD_MAX_STAGES = 64, METHOD_MAX_BLOCKS = 16, METHOD_MAX_WEIGHT_ROWS = 2 };

/* A number in a method. Starts as {0}. */
typedef struct {
    surd value;          /* exactly as typed */
    mag_struct rounding; /* how far the rounding of its digits may have moved it */
    char *typed;         /* NULL for a zero that was left out, or a node that is its row's sum */
    position at;
} entry;

void entry_clear(entry *x);
void entry_set(entry *x, const entry *value);

/* Each adds to the value and to the rounding. */
void entry_add(entry *sum, const entry *x);
void entry_addmul(entry *sum, const entry *a, const entry *b, slong bits);

/* The radius is `slack` times the rounding. */
void entry_get_ball(arb_t ball, const entry *x, ulong slack, slong bits);

/* What the blocks of a tableau mean. J is the Jacobian at the start of the step. */
typedef enum {
    /* Block k weighs h^(k+1) times the k-th derivative of f. */
    TABLEAU_RUNGE_KUTTA,
    /* k_i = h f(y + sum alpha_ij k_j) + h J sum gamma_ij k_j, and the result is y + sum b_j k_j.
     * Block 0 holds alpha and b; the coupling block holds gamma_ij, up to the diagonal. */
    TABLEAU_ROSENBROCK,
    /* (1/(h gamma_i) - J) u_i = f(y + sum a_ij u_j) + sum C_ij u_j / h, and the result is
     * y + sum m_j u_j. Block 0 holds a and m; the coupling block holds C, with gamma_i on its
     * diagonal. */
    TABLEAU_ROSENBROCK_TRANSFORMED,
    /* Block k weighs the k-th term of a split f. */
    TABLEAU_ADDITIVE
} tableau_form;

enum { TABLEAU_COUPLING_BLOCK = 1 };

typedef struct {
    tableau_form form;
    slong stages, blocks; /* the column for stage j in block k is k * stages + j */
    slong rows;           /* the stages, then up to two rows of weights */
    entry *entries;       /* row by row, each with its node c last */
    /* The second row of weights is the first less the embedded weights, and its c is 0. */
    bool has_differences;
} tableau;

/* Every entry starts as a zero that was left out. */
void tableau_init(tableau *t, tableau_form form, slong stages, slong blocks, slong weight_rows);

/* Accepts a tableau that is all zero bytes. */
void tableau_clear(tableau *t);

/* The columns of weights, which is also the column of c. */
slong tableau_width(const tableau *t);
slong tableau_size(const tableau *t);
entry *tableau_entry(const tableau *t, slong row, slong column);
entry *tableau_node(const tableau *t, slong row);

/* gamma_ij or C_ij, of a Rosenbrock method. */
entry *tableau_coupling(const tableau *t, slong row, slong stage);

/* The row that gives the step's result. Its c is the step's length. */
slong tableau_result(const tableau *t);
bool tableau_has_embedded(const tableau *t);
bool tableau_is_explicit(const tableau *t);
bool tableau_is_rosenbrock(const tableau *t);
bool tableau_is_rounded(const tableau *t);
bool tableau_equal(const tableau *a, const tableau *b);

/* How far right of the diagonal the stages reach: -1, 0, or the number of stages. */
slong tableau_reach(const tableau *t);

/* Such as "a(6,3)" and "row 6". Caller frees. */
char *tableau_entry_name(const tableau *t, slong row, slong column);
char *tableau_row_name(const tableau *t, slong row);

#endif
