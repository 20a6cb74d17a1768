/* What follows from the construction of a scheme for eps u' + a u = f. */
#ifndef SCHEME_LAYER_POLYNOMIALS_H
#define SCHEME_LAYER_POLYNOMIALS_H

#include "scheme/layer.h"

enum { LAYER_MAX_VARIABLES = 2 * (LAYER_MAX_TERMS + 2) + 1 };

/* A term. Its first factors are the z, or the derivatives of a/eps; its last is a g, or a
 * derivative of u. */
typedef struct {
    fmpq_t coefficient;
    slong powers[LAYER_MAX_TERMS + 2];
    slong last; /* which of those; -1 for none */
} layer_term;

/* A polynomial, from its lowest terms up. */
typedef struct {
    layer_term *terms;
    slong count, variables; /* `variables` counts each term's powers */
} layer_sum;

void layer_sum_clear(layer_sum *sum);
bool layer_sum_is_nonnegative(const layer_sum *sum);

/* N and D of a Taylor scheme. */
void layer_expand(layer_sum *numerator, layer_sum *denominator, const layer_scheme *layer);

/* For smooth a and f, the exact solution minus one step is h^power times this sum, to leading
 * order. Returns the power. */
slong layer_residual(layer_sum *residual, const layer_scheme *layer);

/* For constant a and linear f, a Taylor step is e u + xi g(right) + eta g(left), and beta is
 * xi + eta. Each is its polynomial here divided by that of GRID_DENOMINATOR. */
enum { GRID_E, GRID_XI, GRID_ETA, GRID_BETA, GRID_DENOMINATOR, GRID_POLYNOMIALS };

typedef struct {
    fmpq_poly_t of[GRID_POLYNOMIALS];
} layer_grid;

void layer_grid_init(layer_grid *grid, const layer_scheme *layer);
void layer_grid_clear(layer_grid *grid);

/* Beyond this |z|, the closed forms of the exact grid functions lose hardly a bit. */
enum { LAYER_SERIES_REACH = 2 };

/* The Taylor polynomial of the exact xi(-z), long enough for that many bits where |z| <= reach. */
void layer_exponential_series(fmpq_poly_t series, const fmpq_t reach, slong bits);

#endif
