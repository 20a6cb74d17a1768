/* An explicit scheme whose stage j has the stability polynomial a_j + b_j T_j(w0 + w1 z), after van
 * der Houwen and Sommeijer (1980) and Sommeijer, Shampine and Verwer (1998). */
#ifndef SCHEME_STABILISED_H
#define SCHEME_STABILISED_H

#include "base/table.h"

enum { STABILISED_MAX_STAGES = 100 };

typedef struct stabilised_scheme {
    slong stages;   /* n, or 0 if each step chooses its own; the rest but `damping` needs n */
    number damping; /* w0 = 1 + damping/n^2 */
    number w0, w1;
    number reach;    /* (1 + w0)/w1: down to z = -reach, the argument of T_n stays above -1 */
    fmpq *a, *b, *c; /* for j = 0..n; stage j stands at time c_j */
} stabilised_scheme;

/* The order is 1 or 2, and no more than the stages unless those are 0. */
stabilised_scheme *stabilised_new(slong order, slong stages, const fmpq_t damping);
void stabilised_free(stabilised_scheme *s);

void stabilised_polynomial(fmpq_poly_t polynomial, const stabilised_scheme *s);

/* Initialises a table with a row for each j = 1..n. With F_j = f(t + c_j tau, Y_j),
 *     Y_j = (1 - mu - nu) Y_0 + mu Y_(j-1) + nu Y_(j-2) + tau (kappa F_(j-1) + gamma F_0). */
enum { STAGE_MU, STAGE_NU, STAGE_KAPPA, STAGE_GAMMA, STAGE_TIME, STAGE_COLUMNS };
void stabilised_recurrence(table *rows, const stabilised_scheme *s);

/* The same in the form that steppers use: see templates/stabilised/stepper.c. */
void stabilised_increments(table *rows, const stabilised_scheme *s);

#endif
