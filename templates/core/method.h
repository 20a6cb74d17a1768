// Makes a smith_stepper of any kind of step, which then has all of the runtime's safeguards. The
// kind has defined STEP_TRAITS, which initialises members of its smith_method, and these:
//
//   lay_out_step(s, arena, size)   takes step_work and its arrays. Unless the arena only counts, it
//                                  sets s->work, y, slope and scratch, and writes to no array
//   reset_step(s)                  readies a new stepper, whose y is set
//   restart_step(s)                forgets earlier steps. `slope` arrives as f; a kind that takes a
//                                  mass matrix makes y consistent, and `slope` the true one
//   attempt_step(s, step, trial)   as `attempt` of a smith_method
//   accept_step(s)                 moves y to the end of the trial, whose length is s->step
//   interpolate_step(s, x, y)      the solution at the part x of that step: a polynomial of
//                                  degree up to error_power, if enclosures are to be sure
//
// A kind should keep what rounding leaves out of each state for its next step: see rounding_left.

/* ---- The stepper ---- */

static bool is_finite(const smith_stepper *s, const smith_real *x)
{
    smith_real zero = 0 * s->t; /* or NaN; this takes no branch */
    for (size_t i = 0; i < s->size; i++)
        zero += 0 * x[i];
    return !smith_any_of_all(s, zero != 0);
}

static smith_status restart(smith_stepper *s)
{
    /* Algebraic unknowns may move to other branches, and must then be found again. */
    enum { MAX_CHANGES_OF_BRANCH = 16 };
    if (!is_finite(s, s->y))
        return SMITH_BAD_ARGUMENT;
    for (int changes = 0; changes < MAX_CHANGES_OF_BRANCH; changes++) {
#ifdef T_reads_past
        const smith_status of_past = history_restart(s);
        if (of_past != SMITH_OK)
            return of_past;
#endif
        system_hold(s);
        smith_status status = smith_status_of_all(s, evaluate(s, s->t, s->y, s->slope));
        if (status == SMITH_OK)
            status = restart_step(s);
        if (status != SMITH_OK)
            return status;
        if (!s->has_mass || !smith_has_left_branch(s))
            return is_finite(s, s->slope) ? SMITH_OK : SMITH_NOT_FINITE;
    }
    return SMITH_INCONSISTENT;
}

static smith_status attempt(smith_stepper *s, smith_real t_next, const smith_tolerance *tolerance,
                            smith_trial *trial)
{
    static const smith_tolerance TO_ROUNDING = {.relative = SMITH_EPSILON,
                                                .absolute = SMITH_TINY * SMITH_TINY};
    const bool is_fixed = tolerance == NULL;
    const step_request step = {smith_step_length(s, t_next), t_next,
                               is_fixed ? &TO_ROUNDING : tolerance, is_fixed,
                               s->only_end == NULL || t_next == *s->only_end};
    *trial = (smith_trial){0};
#ifdef T_reads_past
    smith_status status = history_prepare(s, step.h, step.tolerance);
    if (status == SMITH_OK)
        status = attempt_step(s, &step, trial);
    history_review(s, step.h, is_fixed, trial);
    return status;
#else
    return attempt_step(s, &step, trial);
#endif
}

static void accept(smith_stepper *s, smith_real t_next)
{
#ifdef T_reads_past
    history_keep(s);
    accept_step(s);
    history_advance(s, t_next);
#else
    (void)t_next;
    accept_step(s);
#endif
}

static void interpolate(const smith_stepper *s, smith_real t, smith_real *y)
{
    const smith_real x = (t - s->t_before - s->t_before_low) / s->step;
    interpolate_step(s, smith_smaller(smith_larger(x, 0), 1), y);
}

static smith_status rates(smith_stepper *s, smith_real t, const smith_real *y, smith_real *f)
{
    s->statistics.evaluations++;
    return system_rates_elsewhere(s->work, t, y, f);
}

static const smith_method METHOD = {
    .scheme = SCHEME,
    STEP_TRAITS,
    .restart = restart,
    .attempt = attempt,
    .accept = accept,
    .interpolate = interpolate,
    .rates = rates,
    .interpolate_part = interpolate_step,
#ifdef T_has_model
    .margin_count = SWITCHES,
    .margins = system_switching,
#endif
};

static void lay_out(smith_stepper *s, smith_arena *arena, size_t size)
{
    lay_out_step(s, arena, size);
#ifdef T_series_rooms
    for (int room = 0; room < SERIES_ROOMS; room++) {
        smith_series *series = smith_take(arena, 2, size, sizeof *series);
        if (s->work != NULL)
            ((system_work *)s->work)->rooms[room] = (series_room){series, series + size};
    }
#endif
}

static size_t workspace_size(size_t size)
{
    smith_arena counter = {0};
    smith_stepper unused = {0};
    lay_out(&unused, &counter, size);
    return smith_arena_size(&counter);
}

/* `y` may be the stepper's own, so it is moved before anything else is written. */
static smith_status place_stepper(smith_stepper *s, void *workspace, size_t bytes, size_t size,
                                  smith_real t, const smith_real *y)
{
    const smith_status status = s != NULL
                                    ? smith_check_workspace(workspace, bytes, workspace_size(size))
                                    : SMITH_BAD_ARGUMENT;
    if (status != SMITH_OK)
        return status;
    smith_arena arena = smith_arena_in(workspace);
    *s = (smith_stepper){.method = &METHOD, .size = size, .t = t, .t_before = t};
    lay_out(s, &arena, size);
    if (y != NULL)
        memmove(s->y, y, size * sizeof *y);
    return SMITH_OK;
}

/* Ends an init function. A stepper that has failed to start then refuses every call. */
static smith_status begin_stepper(smith_stepper *s, smith_status status)
{
    if (status == SMITH_OK)
        status = reset_step(s);
    else if (s != NULL)
        *s = (smith_stepper){0};
    if (status == SMITH_OK && !is_finite(s, s->y))
        status = SMITH_BAD_ARGUMENT;
    if (status != SMITH_OK && s != NULL)
        s->method = NULL;
    return status;
}

#ifdef T_has_model
#include "templates/core/model_init.c"

#ifdef T_reads_past
#include "templates/history/interface.c"
#else
#include "templates/core/model_flat.c"
#endif

#include "templates/core/model_names.c"
#else
/* The kind has said by `accepts_system` what it cannot take. */
static smith_status place_with_callbacks(smith_stepper *s, void *workspace, size_t bytes,
                                         const smith_system *system, smith_real t,
                                         const smith_real *y)
{
    if (system == NULL || !system_is_complete(system) || !accepts_system(system) ||
        (y == NULL && system->size > 0))
        return SMITH_BAD_ARGUMENT;
    const smith_system callbacks = *system;
    const smith_status status = place_stepper(s, workspace, bytes, callbacks.size, t, y);
    if (status == SMITH_OK)
        system_attach(s, &callbacks);
    return status;
}

#include "templates/core/callback_init.c"
#endif
