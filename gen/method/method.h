/* A method as a paper prints it, read from a file into plain data. */
#ifndef METHOD_METHOD_H
#define METHOD_METHOD_H

#include "base/fault.h"
#include "base/surd.h"

enum {
    METHOD_MAX_STAGES = 64,
    METHOD_MAX_BLOCKS = 16,
    METHOD_MAX_Z_DEGREE = 128,
    METHOD_MAX_W_DEGREE = 24
};

/* A number in a tableau. */
typedef struct {
    surd value;          /* exactly as typed */
    mag_struct rounding; /* how far the rounding of its digits may have moved it */
    char *typed;         /* NULL for a zero that was left out */
    position at;
} entry;

void entry_clear(entry *x);

typedef struct {
    /* Block k weighs the k-th derivative of f, so its column for stage j is k * stages + j. */
    slong stages, blocks;
    slong rows;     /* the stages, then up to two rows of weights */
    entry *entries; /* row by row, each with its node c last */
} tableau;

/* The columns of weights, which is also the column of c. */
slong tableau_width(const tableau *t);
entry *tableau_entry(const tableau *t, slong row, slong column);

/* The row that gives the step's result. Its c is the step's length. */
slong tableau_result(const tableau *t);
bool tableau_is_explicit(const tableau *t);

typedef enum { METHOD_TABLEAU, METHOD_FUNCTION, METHOD_MULTISTEP } method_kind;

typedef struct method {
    char *path;
    method_kind kind;
    number_field *numbers;
    bool is_rounded; /* some number in it is taken to be rounded */
    slong bits;      /* enough for balls to resolve its typed digits */
    tableau table;
    /* Unless it is a tableau: the coefficient of each power of w, with no factor cancelled. A
     * function P/Q is Q w - P. The balls allow for rounding. */
    slong degree;
    surd *exact;
    arb_poly_struct *balls;
    position at;
} method;

void method_free(method *m);

#endif
