/* Our steppers, driven as a user drives them. */
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "scheme/default.h"
#include "stiff_solver.h"

typedef struct {
    const stiff_system *system;
    const stiff_stepper *stepper;
    smith_options options;
    smith_stepper s;
    void *workspace;
    size_t bytes;
} our_state;

static long stage_count(const char *scheme)
{
    return strtol(scheme + strcspn(scheme, "0123456789"), NULL, 10);
}

/* Not every scheme that the rule may name is committed as a callback stepper. */
static const stiff_stepper *nearest_callback_stepper(const char *scheme)
{
    const stiff_stepper *nearest = NULL, *each;
    const long wanted = stage_count(scheme);
    for (size_t i = 0; (each = catalogue_stepper_at(i)) != NULL; i++)
        if (*each->model == '\0' &&
            (nearest == NULL || labs(stage_count(each->scheme) - wanted) <
                                    labs(stage_count(nearest->scheme) - wanted)))
            nearest = each;
    return nearest;
}

static void *open_ours(const stiff_task *task, fault *why)
{
    const bool callback = strcmp(task->solver, "callback") == 0;
    const bool by_rule = callback || strcmp(task->solver, "default") == 0;
    const char *scheme = by_rule ? default_scheme(task->rtol) : task->solver;
    const stiff_stepper *stepper =
        callback ? nearest_callback_stepper(scheme) : catalogue_stepper(scheme, task->system->name);
    if (stepper == NULL) {
        fault_record(why, (position){0}, "'%s' needs %s on %s, which stiff.mk has not built",
                     task->solver, scheme, task->system->name);
        return NULL;
    }
    our_state *state = memory_new(1, sizeof *state);
    state->system = task->system;
    state->stepper = stepper;
    state->options =
        (smith_options){.rtol = task->rtol, .atol = task->atol, .max_steps = STIFF_MAX_STEPS};
    state->bytes = stepper->workspace_size(task->system->callbacks.size);
    state->workspace = memory_new(state->bytes, 1);
    return state;
}

static const char *solve_ours(void *opened, double *y)
{
    our_state *state = opened;
    smith_stepper *s = &state->s;
    smith_status status = state->stepper->init(s, state->workspace, state->bytes, state->system);
    if (status == SMITH_OK)
        status = smith_solve(s, &state->options, state->system->t_end);
    if (status != SMITH_OK)
        return smith_message(status);
    memcpy(y, s->y, s->size * sizeof *y);
    return NULL;
}

static void close_ours(void *opened, stiff_work *work)
{
    our_state *state = opened;
    const smith_statistics *counts = &state->s.statistics;
    *work = (stiff_work){state->stepper->scheme, counts->steps,     counts->rejected,
                         counts->iterations,     counts->jacobians, counts->factorisations};
    free(state->workspace);
    free(state);
}

const stiff_solver OUR_SOLVER = {open_ours, solve_ours, close_ours};
