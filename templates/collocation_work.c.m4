m4_dnl What a collocation stepper keeps, besides what its system part adds.
m4_dnl   T_takes_mass   defined if there may be a mass matrix

/* The arrays of the workspace for n states. */
#define STEP_ARRAYS(X, n) \
    X(smith_block, z, n)             /* the unknowns of the step on trial */ \
    X(smith_block, k, n)             /* the coefficients of x, x^2, ... at its start */ \
    X(smith_block, probe, n) \
    X(smith_block, taken_z, n)       /* the same for the last step taken */ \
    X(smith_block, taken_k, n) \
    X(smith_block, ending, n)        /* k for the next step, were its length `unit` */ \
    X(smith_block, u, n) \
    X(smith_block, slopes, n) \
    X(smith_block, residual, n) \
    X(smith_block, dense, (n) * (n)) /* factors with pivoting */ \
    SYSTEM_ARRAYS(X, n) \
    X(smith_real, y, n) \
    X(smith_real, y_before, n) \
    X(smith_real, y_end, n) \
    X(smith_real, peak, n)           /* the largest |y| so far */ \
m4_ifdef(«T_takes_mass», «    X(smith_real, blur, n)           /* the error that rounding leaves */ \
»)m4_dnl
    X(smith_real, point, n) \
    X(smith_real, f, n) \
    X(smith_real, slope, n) \
    X(smith_real, scratch, (n) + 3 * (size_t)MARGINS) \
    X(size_t, pivots, (n) * SMITH_PAIRS)

/* What the step keeps besides those arrays. */
typedef struct {
    smith_real unit;        /* 0 after a restart */
    smith_real taken_step;
    bool pivoted;           /* the factors are the dense ones */
} step_memory;
