// The matrix part of the small layout, for callbacks. small_model.h offers the same.

#define SQUARE(n) smith_size_product(n, n)
#define MATRIX_ARRAYS(X, n) \
    X(smith_real, jacobian, SQUARE(n)) \
    X(smith_real, perturbed_f, n)
#define DECLARE_ARRAY(type, name, count) type *name;
#define TAKE_ARRAY(type, name, count) w->name = smith_take(arena, 1, count, sizeof(type));

typedef struct {
    system_work system;
    step_memory memory;
    smith_block times; /* the Taylor coefficients of t at the nodes */
    STEP_ARRAYS(DECLARE_ARRAY, 0)
} step_work;

static step_work *take_work(smith_arena *arena, size_t size)
{
    step_work counted, *placed = smith_take(arena, 1, 1, sizeof *placed);
    step_work *w = placed != NULL ? placed : &counted;
    STEP_ARRAYS(TAKE_ARRAY, size)
    return placed;
}

static bool accepts_system(const smith_system *system)
{
    return system->size > 0 && system->reduce == NULL && (TAKES_MASS || system->mass == NULL);
}

static smith_real motion_of(const smith_stepper *s, size_t i)
{
    return smith_lane(&((const step_work *)s->work)->z[i], LAST);
}

#include "templates/core/jacobian.h"

/* F from u, into the residual. */
static smith_status evaluate_nodes(const step_work *w)
{
    smith_status status = SMITH_OK;
    for (int lane = 0; status == SMITH_OK && lane < UNKNOWNS; lane++) {
        if (smith_level[lane] > 0)
            continue;
        if (DEPTH == 1) {
            EACH_STATE (i, w)
                w->point[i] = smith_lane(&w->u[i], lane);
            status = system_rates(&w->system, 0, smith_lane(&w->times, lane), w->point, w->f);
            EACH_STATE (i, w)
                smith_lanes(&w->residual[i])[lane] = w->f[i];
        } else {
            const series_room *room = w->system.rooms;
            const smith_series t = smith_jet_read(&w->times, lane);
            EACH_STATE (i, w)
                room->y[i] = smith_jet_read(&w->u[i], lane);
            status = system_series(&w->system, 0, t);
            EACH_STATE (i, w)
                smith_jet_write(&w->residual[i], lane, &room->f[i], t.terms);
        }
    }
    return status;
}
