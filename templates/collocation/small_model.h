// The matrix part of the small layout, for a model. small_callback.h offers the same.

#define SQUARE(n) ((n) * (n))
#define MATRIX_ARRAYS(X, n) X(smith_real, jacobian, JACOBIAN_ENTRIES)
#define DECLARE_ARRAY(type, name, count) type name[count];

typedef struct {
    system_work system;
    step_memory memory;
    bool is_pivoted;   /* the factors are the dense ones */
    smith_block times; /* the Taylor coefficients of t at the nodes */
    smith_block sparse[FACTORS];
    STEP_ARRAYS(DECLARE_ARRAY, (size_t)STATES)
#ifdef T_takes_mass
    smith_real mass[MASS_COUNT];
#endif
#ifdef T_starts_sparsely
    smith_real start_shift;
#endif
#ifdef T_reads_past
    smith_block values[VALUES]; /* u, and the past values at the nodes */
    bool has_past_values;
#endif
} step_work;

static step_work *take_work(smith_arena *arena, size_t size)
{
    (void)size;
    return smith_take(arena, 1, 1, sizeof(step_work));
}

#include "templates/core/jacobian.h"

#ifdef T_reads_past
#include "templates/collocation/small_past.h"
#else
/* F from u, into the residual. */
static smith_status evaluate_nodes(step_work *w)
{
    rates_in_lanes(w->system.parameters, w->system.held, w->times, w->u, w->residual);
    return SMITH_OK;
}
#endif
