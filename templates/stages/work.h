// The workspace. With a model its arrays are members, so the compiler sees that none overlap.

typedef smith_real stage_real; /* in a batch, it has a lane for each instance */

#ifdef T_is_large
enum { SHIFTS = 1 };

#ifdef T_has_model
#include "templates/collocation/large_kernels.c"

#endif
#endif
#ifdef T_has_generated_factors
#include "templates/collocation/small_kernels.c"

#include "templates/lu/real.h"

#include "templates/lu/factors.h"

#endif
#ifdef T_kernel_drift
#include "templates/stages/drift.c"

#endif
/* ---- The workspace ---- */

/* A compiler turns a loop into vector code most readily if no remainder is left. So a model's
 * vectors end in zeros, up to a multiple of this. */
enum { GROUP = 4 };
#ifdef T_has_model
#ifdef T_is_unrolled
#define PADDED(n) (n)
#else
#define PADDED(n) (((n) + GROUP - 1) / GROUP * GROUP)
#endif
#else
#define PADDED(n) (n)
#endif

/* The vectors of n states, besides those of the stages and the dense output. */
#define VECTORS(X, n) \
    X(y, n) \
    X(y_before, n) \
    X(increment, n) /* from there, in the last step */ \
    X(y_end, n) \
    X(carry, n)     /* what rounding has left out of y */ \
    X(end_carry, n) /* and of y_end */ \
    X(point, n) \
    X(f, n) \
    X(error, n) \
    X(allowed, n) /* the error that the tolerance allows */ \
    X(slope, n) \
    MATRIX_VECTORS(X, n)

#ifdef T_is_explicit
#define MATRIX_VECTORS(X, n)
#define MATRIX_ARRAYS(X, n)
#else
#define MATRIX_VECTORS(X, n) \
    X(rate, n)           /* f at the start of the step, or the slope there */ \
    X(known, n)          /* df/dt, or the part of a stage's argument that earlier ones give */ \
    X(last_slope, n)     /* that of the last stage, for a guess */ \
    X(peak, n)           /* the largest |y| so far */ \
    X(rounding_floor, n) /* of algebraic unknowns */ \
    SOLVER_VECTORS(X, n)
#ifdef T_is_large
#define SOLVER_VECTORS(X, n) X(product, n) X(imaginary, n)
#define MATRIX_ARRAYS(X, n)
#else
#define SOLVER_VECTORS(X, n)
#ifdef T_has_model
#define ENTRIES(n) JACOBIAN_ENTRIES
#define SYSTEM_ARRAYS(X, n) X(sparse, FACTORS)
#else
#define ENTRIES(n) smith_size_product(n, n)
#define SYSTEM_ARRAYS(X, n) X(perturbed_f, n)
#endif
#ifdef T_can_pivot
/* A consistent start takes four matrices and four vectors. */
#ifdef T_has_model
#define DENSE_REALS(n) ((TAKES_MASS ? 4 : 1) * (n) * ((n) + 1))
#else
#define DENSE_REALS(n) smith_size_product(TAKES_MASS ? 4 : 1, smith_size_product(n, (n) + 1))
#endif
#else
#define DENSE_REALS(n) 1
#endif
#define MATRIX_ARRAYS(X, n) \
    X(jacobian, ENTRIES(n)) \
    X(pivoted, DENSE_REALS(n)) /* factors with pivoting, and then the pivots */ \
    SYSTEM_ARRAYS(X, n)
#endif
#endif

#ifdef T_has_model
#define DECLARE_ARRAY(name, count) _Alignas(SMITH_ALIGNMENT) smith_real name[count];
#else
#define DECLARE_ARRAY(name, count) smith_real *name;
#endif

typedef struct {
    system_work system;
    bool has_start; /* what the stages need at the start of the step is known */
    bool is_read;   /* the step on trial has its dense output */
    bool is_fixed;
#ifdef T_is_explicit
    int stiffness; /* rises with each sign of it */
#else
    bool is_pivoted;  /* the factors are the dense ones */
    smith_real shift; /* of the factors */
#endif
#ifdef T_is_large
    smith_linear linear;
    smith_status solver_status; /* of the solves in this attempt */
    smith_real start_shift;
    void *solver_workspace;
    size_t solver_bytes;
#endif
#ifdef T_is_rosenbrock
    bool has_rate; /* from a restart */
#endif
#ifdef T_is_diagonal
    step_memory memory;
    smith_real *unknown;   /* the stage that Newton's method is solving for */
    smith_real stage_step; /* its diagonal times h */
#endif
    VECTORS(DECLARE_ARRAY, PADDED((size_t)STATES))
    DECLARE_ARRAY(u[STAGES], PADDED((size_t)STATES))
    DECLARE_ARRAY(dense[DENSE_TERMS], PADDED((size_t)STATES))
    DECLARE_ARRAY(scratch, SCRATCH((size_t)STATES))
    MATRIX_ARRAYS(DECLARE_ARRAY, (size_t)STATES)
#ifdef T_has_mass
#ifdef T_is_large
    smith_real mass[ENTRIES];
#else
    smith_real mass[MASS_COUNT];
#endif
#endif
} step_work;

#ifdef T_has_model
static step_work *take_work(smith_arena *arena, size_t size)
{
    (void)size;
    return smith_take(arena, 1, 1, sizeof(step_work));
}
#else
#define TAKE_ARRAY(name, count) w->name = smith_take(arena, 1, count, sizeof(smith_real));

static step_work *take_work(smith_arena *arena, size_t size)
{
    step_work counted, *placed = smith_take(arena, 1, 1, sizeof *placed);
    step_work *w = placed != NULL ? placed : &counted;
    VECTORS(TAKE_ARRAY, size)
    for (int stage = 0; stage < STAGES; stage++)
        TAKE_ARRAY(u[stage], size)
    for (int term = 0; term < DENSE_TERMS; term++)
        TAKE_ARRAY(dense[term], size)
    TAKE_ARRAY(scratch, SCRATCH(size))
    MATRIX_ARRAYS(TAKE_ARRAY, size)
    return placed;
}
#ifndef T_is_large

static bool accepts_system(const smith_system *system)
{
    return system->size > 0 && system->reduce == NULL && (TAKES_MASS || system->mass == NULL);
}
#endif
#endif

/* A step on a few states is one chain of dependent operations. Calls would lengthen it, and so
 * would packing pairs of them into vectors. Its rare branches are kept out of the way. */
#ifdef T_stays_in_registers
#if SMITH_WIDTH > 1 && __GNUC__ >= 12 && !defined(__clang__)
#define ALL_IN_LINE __attribute__((flatten, optimize("no-tree-slp-vectorize")))
#define OUT_OF_LINE __attribute__((noinline))
#elif SMITH_WIDTH > 1
#define ALL_IN_LINE __attribute__((flatten))
#define OUT_OF_LINE __attribute__((noinline))
#endif
#endif
#ifndef ALL_IN_LINE
#define ALL_IN_LINE
#define OUT_OF_LINE
#endif

#define START (w->y[i])
#define POINT (w->point[i])

/* Over the states and the zeros after them. */
#ifdef T_is_unrolled
#define EACH_PLACE(i, w) \
    SMITH_UNROLL \
    for (size_t i = 0; (i) < SIZE(w); (i)++)
#else
#define EACH_PLACE(i, w) for (size_t i = 0; (i) < PADDED(SIZE(w)); (i)++)
#endif

/* Measured from the nearer end, no stage within the step can round to a time outside it. */
static inline smith_real time_at(const smith_stepper *s, const step_request *step, smith_real x)
{
    return 2 * x > 1 ? step->t_next - (1 - x) * step->h : s->t + x * step->h;
}
