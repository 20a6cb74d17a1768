/* Linear solvers for the steppers that `emit --large` writes. A solver holds the Jacobian J and any
 * mass matrix M, and factors and solves shift M - J for a few complex shifts. */
#ifndef SMITH_LINEAR_H
#define SMITH_LINEAR_H

#include "smith_types.h"

#define smith_dense_size SMITH_TYPED(smith_dense_size)
#define smith_dense_init SMITH_TYPED(smith_dense_init)
#define smith_banded_size SMITH_TYPED(smith_banded_size)
#define smith_banded_init SMITH_TYPED(smith_banded_init)
#define smith_sparse_size SMITH_TYPED(smith_sparse_size)
#define smith_sparse_init SMITH_TYPED(smith_sparse_init)

#ifdef __cplusplus
extern "C" {
#endif

#define SMITH_MAX_SLOTS 64

/* ---- The interface, which your own solver may offer too ---- */

/* Where J is wanted. The functions take `stepper`, and serve finite differences. */
typedef struct {
    smith_real t;
    const smith_real *y;
    smith_status (*rates)(void *stepper, smith_real t, const smith_real *y, smith_real *f);
    smith_real (*nudge)(void *stepper, size_t j, smith_real y_j); /* an increment for y_j */
    void *stepper;
} smith_point;

/* A slot holds the factors for one shift, and keeps them until it is factored again. SMITH_STOPPED
 * ends the run; any other failure, such as SMITH_SINGULAR, has the step tried again shorter. */
typedef struct {
    smith_status (*linearise)(void *work, const smith_point *at);
    smith_status (*factor)(void *work, size_t slot, smith_real shift_re, smith_real shift_im);
    /* Turns the real and imaginary parts of a right side into those of the solution. */
    smith_status (*solve)(void *work, size_t slot, smith_real *re, smith_real *im);
    /* product = M x. Only called with `has_mass`. */
    void (*times_mass)(void *work, const smith_real *x, smith_real *product);
    /* Optional: product = |J| |x|, entry by entry. It tells rounding from error. */
    void (*times_magnitudes)(void *work, const smith_real *x, smith_real *product);
} smith_linear_method;

typedef struct {
    const smith_linear_method *method;
    void *work;
    size_t size, slots;
    bool has_mass;
    bool is_reentrant; /* threads may use different slots, and times_mass, at once */
    /* Roughly, in units of one solve. The dearer they are, the longer the stepper keeps them. */
    smith_real jacobian_cost, factor_cost;
} smith_linear;

/* ---- The solvers of the runtime ---- */

/* Where entry (i, j) is among a matrix's values. */
typedef enum {
    SMITH_DENSE, /* i * size + j */
    SMITH_BAND,  /* i * (lower + upper + 1) + lower + j - i */
    SMITH_ROWS   /* the e from starts[i] up to starts[i + 1] with columns[e] = j */
} smith_layout;

/* Any solver takes any layout. The struct is copied; its arrays are read while the solver lasts. */
typedef struct {
    smith_layout layout;
    size_t size;
    size_t lower, upper;         /* SMITH_BAND: the diagonals below and above the main one */
    const int *starts, *columns; /* SMITH_ROWS: columns rise within each row */
    /* Sets the values of df/dy, which arrive zeroed, and returns as the system's callbacks do.
     * Without it, differences are taken in as few groups of columns as the layout allows. */
    int (*jacobian)(smith_real t, const smith_real *y, smith_real *values, void *data);
    void *data;
    bool zeroes_once;       /* `jacobian` assigns the same entries each time: spare the zeroing */
    const smith_real *mass; /* optional: the values of a constant M, in the same layout */
    const int *places;      /* optional: the permutation that orders the elimination */
    /* The last so many of `size` are no states, but auxiliary unknowns w = g(y, w) that many
     * equations share. Their rows hold the derivatives of g - w. This needs `jacobian`. */
    size_t links;
} smith_pattern;

/* Each size function gives the bytes of workspace for so many slots, or 0 if the pattern is not
 * valid or the size would overflow. A workspace may have any alignment. */

/* LU with partial pivoting. */
size_t smith_dense_size(const smith_pattern *pattern, size_t slots);
smith_status smith_dense_init(smith_linear *linear, void *workspace, size_t bytes,
                              const smith_pattern *pattern, size_t slots);

/* The same within the band that holds the pattern. */
size_t smith_banded_size(const smith_pattern *pattern, size_t slots);
smith_status smith_banded_init(smith_linear *linear, void *workspace, size_t bytes,
                               const smith_pattern *pattern, size_t slots);

/* Sparse LU with pivots on the diagonal, in the order of `places`. `fill` bounds the entries below
 * the diagonal of L for the pattern joined with its transpose. */
size_t smith_sparse_size(const smith_pattern *pattern, size_t slots, size_t fill);
smith_status smith_sparse_init(smith_linear *linear, void *workspace, size_t bytes,
                               const smith_pattern *pattern, size_t slots, size_t fill);

#ifdef __cplusplus
}
#endif

#endif
