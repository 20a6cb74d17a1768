/* The length of a run, and the places of its arrays in the workspace. */
#include <stdint.h>

#include "smith_delay_work.h"

enum { ALIGNMENT = 16 };

/* Without a base, it only counts. A count that overflows stays at SIZE_MAX. */
typedef struct {
    unsigned char *base;
    size_t used;
} arena;

static void *take(arena *from, size_t count, size_t size)
{
    const size_t at = from->used;
    if (at > SIZE_MAX / 2 || count > (SIZE_MAX / 2 - at) / size)
        from->used = SIZE_MAX;
    else
        from->used += (count * size + ALIGNMENT - 1) / ALIGNMENT * ALIGNMENT;
    return from->base != NULL ? from->base + at : NULL;
}

static smith_real *take_reals(arena *from, size_t count)
{
    return take(from, count, sizeof(smith_real));
}

static smith_track take_track(arena *from, smith_past_kind kind, size_t lag, size_t substeps,
                              size_t steps)
{
    smith_track track = {.lag = lag * substeps};
    if (kind == SMITH_DELAYED) {
        track.values = take_reals(from, track.lag);
        track.left = take_reals(from, lag);
        return track;
    }
    track.next = track.lag;
    track.values = take_reals(from, track.lag + steps * substeps + 1);
    if (kind == SMITH_CONVOLVED) {
        track.table = take_reals(from, steps * substeps + SMITH_DELAY_BLOCK);
        track.sums = take_reals(from, SMITH_DELAY_BLOCK);
    }
    return track;
}

static smith_level take_level(arena *from, const smith_delay_work *w, const smith_real *lags,
                              size_t substeps, size_t steps)
{
    const smith_delay_system *system = w->system;
    smith_level level = {.substeps = substeps, .step = w->step / (smith_real)substeps};
    level.now = take_reals(from, w->width);
    level.rows = take_reals(from, (substeps + 1) * w->width);
    level.slope = take_reals(from, system->states);
    level.carry = take_reals(from, system->states);
    level.tracks = take(from, system->pasts, sizeof *level.tracks);
    for (size_t i = 0; i < system->pasts; i++) {
        const size_t lag = (size_t)smith_delay_parts(lags[i], w->step);
        const smith_track track = take_track(from, system->past[i].kind, lag, substeps, steps);
        if (level.tracks != NULL)
            level.tracks[i] = track;
    }
    return level;
}

static void take_arrays(arena *from, smith_delay_work *w, const smith_real *lags, size_t steps)
{
    const smith_delay_system *system = w->system;
    smith_real **const rows[] = {&w->y,    &w->spare, &w->guess,  &w->switch_errors,
                                 &w->mode, &w->image, &w->second, &w->second_image};
    for (size_t i = 0; i < sizeof rows / sizeof *rows; i++)
        *rows[i] = take_reals(from, w->width);
    w->branches = take_reals(from, system->branches);
    w->new_branches = take_reals(from, system->branches);
    w->correction = take_reals(from, system->constraints);
    w->update = take_reals(from, system->constraints);
    w->matrix = take_reals(from, system->constraints * system->constraints);
    w->pivots = take_reals(from, system->constraints);
    w->signs = take_reals(from, system->divisors);
    w->new_signs = take_reals(from, system->divisors);
    w->slope_entries = take_reals(from, system->slope_pattern.count);
    w->correction_entries = take_reals(from, system->correction_pattern.count);
    w->levels = take(from, system->levels, sizeof *w->levels);
    for (size_t j = 0; j < system->levels; j++) {
        const smith_level level = take_level(from, w, lags, system->substeps[j], steps);
        if (w->levels != NULL)
            w->levels[j] = level;
    }
}

static bool are_valid(const smith_delay_system *system, const smith_delay_options *options)
{
    return options != NULL && isfinite(options->end - options->start) &&
           options->end >= options->start && isfinite(options->step) && options->step > 0 &&
           options->contraction >= 0 && options->contraction < 1 &&
           (options->contraction == 0 || system->levels == 1);
}

static void set_grid(smith_delay_work *w, const smith_delay_options *options)
{
    const smith_real step = options->step;
    const smith_real denominator = smith_delay_fraction(step, 2 * SMITH_EPSILON * step);
    w->start = options->start;
    w->end = options->end;
    w->step = step;
    w->step_denominator = denominator > 0 ? denominator : 1;
    w->step_numerator = denominator > 0 ? round(step * denominator) : step;
}

/* Counts of steps must be exact as reals, and leave room to be multiplied as sizes. */
static smith_status plan(smith_delay_work *w, size_t *steps, const smith_delay_system *system,
                         const smith_real *lags, const smith_delay_options *options)
{
    const smith_real most = smith_smaller(1 / SMITH_EPSILON, (smith_real)(SIZE_MAX / 64));
    if (!are_valid(system, options))
        return SMITH_BAD_ARGUMENT;
    *w = (smith_delay_work){.system = system, .width = system->states + system->pasts};
    w->p = options->parameters != NULL ? options->parameters : system->defaults;
    set_grid(w, options);
    for (size_t i = 0; i < system->pasts; i++)
        if (lags[i] < 0 || smith_delay_parts(lags[i], w->step) < 0)
            return SMITH_BAD_LAG;
    w->longest_lag = smith_delay_norm(lags, system->pasts);
    const smith_real count = ceil(smith_delay_position(w, w->end));
    if (!(count <= most && w->longest_lag / w->step <= most))
        return SMITH_TOO_MANY_STEPS;
    *steps = (size_t)count;
    return SMITH_OK;
}

smith_status smith_delay_size(const smith_delay_system *system, const smith_real *lags,
                              const smith_delay_options *options, size_t *bytes)
{
    smith_delay_work w;
    size_t steps = 0;
    const smith_status status =
        bytes != NULL ? plan(&w, &steps, system, lags, options) : SMITH_BAD_ARGUMENT;
    if (status != SMITH_OK)
        return status;
    arena counted = {NULL, ALIGNMENT};
    take(&counted, 1, sizeof w);
    take_arrays(&counted, &w, lags, steps);
    if (counted.used == SIZE_MAX)
        return SMITH_TOO_MANY_STEPS;
    *bytes = counted.used;
    return SMITH_OK;
}

smith_status smith_delay_lay_out(smith_delay *run, void *workspace, size_t bytes,
                                 const smith_delay_system *system, const smith_real *lags,
                                 const smith_delay_options *options)
{
    size_t needed = 0;
    smith_status status = smith_delay_size(system, lags, options, &needed);
    if (status != SMITH_OK)
        return status;
    if (workspace == NULL || bytes < needed)
        return workspace == NULL ? SMITH_BAD_ARGUMENT : SMITH_SMALL_WORKSPACE;
    arena from = {memset(workspace, 0, needed), ALIGNMENT - (uintptr_t)workspace % ALIGNMENT};
    run->work = take(&from, 1, sizeof *run->work);
    status = plan(run->work, &run->steps, system, lags, options);
    take_arrays(&from, run->work, lags, run->steps);
    return status;
}
