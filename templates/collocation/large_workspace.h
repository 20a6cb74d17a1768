// How the large layout lays out its workspace, and starts its linear solver.

#include "templates/core/linear.h"

enum { SOME_UNKNOWNS = UNKNOWNS > 1 ? UNKNOWNS : 1, SOME_SLOPES = UNKNOWNS > 2 ? UNKNOWNS : 2 };

/* Each set of vectors, and how many it has. */
#define VECTOR_SETS(X, w) \
    X((w)->z, SOME_UNKNOWNS) \
    X((w)->taken_z, UNKNOWNS) \
    X((w)->k, KEPT_TERMS) \
    X((w)->taken_k, KNOWN) \
    X((w)->u, SOME_UNKNOWNS) \
    X((w)->r, SHIFTS > 1 ? 2 * SHIFTS : 2) \
    X(&(w)->y, 1) \
    X(&(w)->y_before, 1) \
    X(&(w)->y_end, 1) \
    X(&(w)->slope, 1) \
    X(&(w)->point, 1) \
    X(&(w)->peak, 1) \
    X(&(w)->change, 1) \
    X(&(w)->carry, 1) \
    X((w)->slopes, TAKES_MASS ? SOME_SLOPES : 2) \
    X((w)->mass_slopes, TAKES_MASS ? SOME_SLOPES : 0) \
    X(&(w)->rounding_floor, TAKES_MASS)

/* Vectors are an odd number of blocks apart, so that they do not meet in the cache. */
static void take_vectors(smith_arena *arena, smith_block **vectors, int count, size_t blocks)
{
    for (int j = 0; j < count; j++) {
        smith_block *vector = smith_take(arena, 1, blocks | 1, sizeof(smith_block));
        if (vectors != NULL)
            vectors[j] = vector;
    }
}

static void lay_out_step(smith_stepper *s, smith_arena *arena, size_t size)
{
    step_work *w = smith_take(arena, 1, 1, sizeof *w);
    const size_t blocks = (size - 1) / SMITH_LANES + 1;
#define TAKE_SET(vectors, count) take_vectors(arena, w != NULL ? (vectors) : NULL, count, blocks);
    VECTOR_SETS(TAKE_SET, w)
    s->scratch = smith_take(arena, 1, SCRATCH(size), sizeof(smith_real));
#ifdef T_kernel_block
    smith_block *jets = smith_take(arena, 2, size, sizeof *jets);
#endif
#ifdef T_has_model
    const smith_pattern pattern = model_pattern(w);
    const size_t solver_bytes = solver_size(&pattern);
    void *solver_workspace = smith_take(arena, 1, solver_bytes, 1);
#endif
    if (w == NULL)
        return;
#ifdef T_kernel_block
    w->jets_y = jets;
    w->jets_f = jets + size;
#endif
#ifdef T_has_model
    w->solver_workspace = solver_workspace;
    w->solver_bytes = solver_bytes;
#endif
    w->blocks = blocks;
    s->work = w;
    s->y = smith_lanes(w->y);
    s->slope = smith_lanes(w->slope);
}

static void clear_padding(const smith_stepper *s, smith_block *const *vectors, int count)
{
    const size_t length = ((const step_work *)s->work)->blocks * SMITH_LANES;
    for (int j = 0; j < count; j++)
        memset(smith_lanes(vectors[j]) + s->size, 0, (length - s->size) * sizeof(smith_real));
}

static smith_status reset_step(smith_stepper *s)
{
    /* A piece of fewer blocks than these give is not worth a thread's waking. */
    enum { BLOCKS_FOR_ALL_PIECES = 1024, BLOCKS_FOR_SOME_PIECES = 32 };
    step_work *w = s->work;
#ifdef T_has_model
    const smith_pattern pattern = model_pattern(w);
    const smith_status status =
        solver_init(&w->linear, w->solver_workspace, w->solver_bytes, &pattern);
    if (status != SMITH_OK)
        return status;
#endif
#define CLEAR_SET(vectors, count) clear_padding(s, vectors, count);
    VECTOR_SETS(CLEAR_SET, w)
    memset(w->carry, 0, w->blocks * sizeof *w->carry);
    memset(w->peak, 0, w->blocks * sizeof *w->peak);
    if (has_mass(w))
        memset(w->rounding_floor, 0, w->blocks * sizeof *w->rounding_floor);
    s->has_mass = has_mass(w);
    w->pieces = w->blocks >= BLOCKS_FOR_ALL_PIECES    ? MAX_PIECES
                : w->blocks >= BLOCKS_FOR_SOME_PIECES ? MAX_PIECES / 4
                                                      : 1;
    w->threads = 1;
    w->start_shift = 1;
    w->is_singular = false;
    w->total_size = smith_sum_of_all(s, (smith_real)s->size);
    w->linear.jacobian_cost = smith_largest_of_all(s, w->linear.jacobian_cost);
    w->linear.factor_cost = smith_largest_of_all(s, w->linear.factor_cost);
    return SMITH_OK;
}
