/* A polynomial through a step, fitted to the order conditions. With d the step's increment, it is
 *     y + x d + x (1 - x) sum_k (2x - 1)^k sum_j weights_kj u_j,
 * which meets both ends whatever the weights, and magnifies rounding far less than powers of x. */
#ifndef TABLES_DENSE_FIT_H
#define TABLES_DENSE_FIT_H

#include "tables/conditions.h"

/* The trees grow threefold in number with each order. */
enum { DENSE_MAX_ORDER = 9 };

typedef struct {
    condition_list conditions; /* up to one order beyond those that hold */
    size_t met;                /* so many of them hold, and the next are met as nearly as can be */
    slong order;               /* up to which all hold */
    arb_mat_t weights;         /* a row for each k */
} dense_fit;

/* Meets as many conditions as the stages allow, up to order `most`. Those up to order `least` are
 * known to be possible. */
void dense_fit_init(dense_fit *fit, const stages *form, slong least, slong most);
void dense_fit_clear(dense_fit *fit);

/* The weights of the stages in the polynomial less y, and in its derivative by x. */
void dense_fit_weights(arb_ptr value, arb_ptr slope, const dense_fit *fit, const stages *form,
                       double x);

#endif
