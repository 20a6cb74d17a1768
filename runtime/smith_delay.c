/* Piven's scheme: explicit Euler for the differential part, with the algebraic part solved at each
 * new point. The levels run side by side, and never see their extrapolated result. */
#include "smith_delay_work.h"
#include "smith_path.h"
#include "smith_pole.h"

/* Compensated, since extrapolation magnifies the rounding of these many small terms. */
static bool add_slope(smith_level *level, size_t states)
{
    bool finite = true;
    for (size_t i = 0; i < states; i++) {
        const smith_real change = level->step * level->slope[i] + level->carry[i];
        const smith_real sum = level->now[i] + change;
        level->carry[i] = change - (sum - level->now[i]);
        level->now[i] = sum;
        finite &= isfinite(sum) != 0;
    }
    return finite;
}

static bool has_switched(const smith_delay_work *w, smith_real t, smith_real s,
                         const smith_real *row)
{
    smith_delay_call(w, w->system->branch, t, s, row, w->new_branches);
    for (size_t i = 0; i < w->system->branches; i++)
        if (w->new_branches[i] != w->branches[i])
            return true;
    return false;
}

/* Sets `guess` to the row that part of the way from the one before to this, and returns its time.
 */
static smith_real place_between(const smith_delay_work *w, const smith_level *level, smith_real s,
                                const smith_real *row, smith_real part)
{
    for (size_t i = 0; i < w->width; i++)
        w->guess[i] = row[i] - (1 - part) * (row[i] - (row - w->width)[i]);
    return s - (1 - part) * level->step;
}

/* The substep that ends at the time s with this row. */
typedef struct {
    const smith_delay_work *w;
    const smith_level *level;
    smith_real s;
    const smith_real *row;
} substep_end;

static bool has_switched_by(void *context, smith_real part)
{
    const substep_end *end = context;
    const smith_real t = place_between(end->w, end->level, end->s, end->row, part);
    return has_switched(end->w, t, t, end->w->guess);
}

/* The slope just after the first switch of a substep, in `spare`. A pulse shows only there. */
static void slope_after_switch(const smith_delay_work *w, const smith_level *level, smith_real s,
                               const smith_real *row)
{
    const smith_real part = smith_find_crossing(has_switched_by, &(substep_end){w, level, s, row},
                                                0, 1, sqrt(SMITH_EPSILON));
    const smith_real t = place_between(w, level, s, row, part);
    smith_delay_call(w, w->system->slope, t, t, w->guess, w->spare);
}

typedef struct {
    const smith_delay_work *w;
    const smith_real *row;
    smith_real t;
    size_t state;
} pole_search;

static bool has_divisor_changed(void *context, smith_real t)
{
    const pole_search *search = context;
    const smith_delay_work *w = search->w;
    smith_delay_call(w, w->system->divisor_signs, t, t, search->row, w->new_signs);
    for (size_t i = 0; i < w->system->divisors; i++)
        if (w->new_signs[i] != w->signs[i])
            return true;
    return false;
}

/* Leaves the whole slope in `spare`. */
static smith_real rate_before(void *context, smith_real distance)
{
    const pole_search *search = context;
    const smith_real t = search->t - distance;
    smith_delay_call(search->w, search->w->system->slope, t, t, search->row, search->w->spare);
    return search->w->spare[search->state];
}

static bool meets_pole(const smith_delay_work *w, const smith_level *level, smith_real from,
                       smith_real t)
{
    pole_search search = {w, level->now, from, 0};
    for (;;) {
        smith_delay_call(w, w->system->divisor_signs, search.t, search.t, search.row, w->signs);
        if (!has_divisor_changed(&search, t))
            return false;
        search.t = smith_find_crossing(has_divisor_changed, &search, search.t, t,
                                       smith_finest_part(level->step));
        const smith_real rounding = smith_time_rounding(search.t, level->step);
        rate_before(&search, 2 * rounding);
        search.state = smith_steepest(w->spare, w->system->states);
        if (smith_grows_to_pole(rate_before, &search, rounding, search.row[search.state]))
            return true;
    }
}

/* A level can misplace a switch by one of its steps. That costs the jump in a state's slope at
 * once, and the jump in an algebraic unknown as it is integrated later. */
static void note_switch(const smith_delay_work *w, const smith_level *level, const smith_real *row)
{
    const smith_delay_system *system = w->system;
    smith_real misplaced = 0;
    for (size_t j = 0; j < system->levels; j++)
        misplaced += fabs(system->weights[j]) * w->levels[j].step;
    const smith_real span = w->end - w->start;
    const smith_real scale = w->longest_lag > 0 ? smith_smaller(w->longest_lag, span) : span;
    const smith_real *before = row - w->width;
    for (size_t i = 0; i < system->states; i++) {
        const smith_real jump = row[i] - before[i] - level->step * level->slope[i];
        const smith_real rate = fabs(w->spare[i] - level->slope[i]) + fabs(jump) / scale;
        w->switch_errors[i] = smith_larger(misplaced * rate, w->switch_errors[i]);
    }
}

/* A switch that acts just at the end of a whole step does no harm. */
static void watch_switches(smith_delay *run, const smith_level *level, size_t substep, smith_real t)
{
    const smith_delay_work *w = run->work;
    const smith_real offset = smith_delay_offset(w, t), *row = level->rows + substep * w->width;
    const smith_real s = substep == level->substeps ? t - offset : t + offset;
    if (has_switched(w, t, s, row)) {
        run->statistics.switches++;
        smith_delay_call(w, w->system->slope, t, s, row, w->spare);
        note_switch(w, level, row);
        slope_after_switch(w, level, s, row);
        note_switch(w, level, row);
    }
    smith_delay_call(w, w->system->branch, t, t + offset, level->now, w->branches);
}

static smith_real time_after(const smith_delay *run, const smith_level *level, size_t substeps)
{
    const smith_real part = (smith_real)substeps / (smith_real)level->substeps;
    return run->work->start + smith_delay_elapsed(run->work, (smith_real)run->index + part);
}

static smith_status take_substep(smith_delay *run, smith_level *level, size_t substep)
{
    const smith_delay_work *w = run->work;
    const smith_delay_system *system = w->system;
    const smith_real t = time_after(run, level, substep);
    const smith_real offset = smith_delay_offset(w, t);
    const bool has_two_limits = w->may_jump && substep == level->substeps;
    smith_real *row = level->rows + substep * w->width;
    const bool is_finest = level == &w->levels[system->levels - 1];
    if (is_finest && system->divisors > 0 &&
        meets_pole(w, level, time_after(run, level, substep - 1), t))
        return SMITH_POLE;
    if (!add_slope(level, system->states))
        return SMITH_NOT_FINITE;
    level->index++;
    smith_delay_recall(w, level, t);
    smith_status status = SMITH_OK;
    if (has_two_limits) {
        smith_delay_copy(row, level->now, w->width);
        smith_delay_recall_left(w, level, t, row);
        status = smith_delay_settle(run, t, t - offset, row);
        smith_delay_record_left(w, level, row);
    }
    if (status != SMITH_OK || (status = smith_delay_settle(run, t, t + offset, level->now)))
        return status;
    smith_delay_record(w, level);
    if (!has_two_limits)
        smith_delay_copy(row, level->now, w->width);
    if (is_finest && system->branches > 0)
        watch_switches(run, level, substep, t);
    smith_delay_call(w, system->slope, t, t + offset, level->now, level->slope);
    run->statistics.evaluations++;
    return SMITH_OK;
}

/* The weights add up to 1, so only the small differences between levels need be weighted. */
static void extrapolate(const smith_delay_work *w, smith_real *y)
{
    const size_t last = w->system->levels - 1;
    const smith_real *finest = w->levels[last].now;
    for (size_t i = 0; i < w->width; i++) {
        smith_real sum = 0;
        for (size_t j = 0; j < last; j++)
            sum += w->system->weights[j] * (w->levels[j].now[i] - finest[i]);
        y[i] = finest[i] + sum;
    }
}

static smith_status take_step(smith_delay *run)
{
    const smith_delay_work *w = run->work;
    smith_status status = run->index > 0 ? smith_delay_check_stability(run) : SMITH_OK;
    for (size_t j = 0; status == SMITH_OK && j < w->system->levels; j++) {
        smith_level *level = &w->levels[j];
        smith_delay_copy(level->rows, level->now, w->width);
        for (size_t m = 1; status == SMITH_OK && m <= level->substeps; m++)
            status = take_substep(run, level, m);
    }
    if (status != SMITH_OK)
        return status;
    extrapolate(w, w->spare);
    if (!isfinite(smith_delay_norm(w->spare, w->system->states)))
        return SMITH_NOT_FINITE;
    smith_delay_copy(w->y, w->spare, w->width);
    run->index++;
    run->statistics.steps++;
    run->t = w->start + smith_delay_elapsed(w, (smith_real)run->index);
    if (run->index == run->steps && smith_delay_position(w, w->end) == (smith_real)run->index)
        run->t = w->end;
    return SMITH_OK;
}

smith_status smith_delay_step(smith_delay *run)
{
    if (run == NULL || run->work == NULL)
        return SMITH_BAD_ARGUMENT;
    if (run->work->failure != SMITH_OK)
        return run->work->failure;
    return run->index < run->steps ? (run->work->failure = take_step(run)) : SMITH_BAD_ARGUMENT;
}

/* Adds how far a level's points lie above its chord, each with its weight at x. Returns the
 * coefficients of the next level. */
static const smith_real *add_bulge(const smith_delay_work *w, const smith_level *level,
                                   const smith_real *dense, smith_real x, smith_real *y)
{
    const size_t terms = w->system->levels - 1;
    const smith_real *first = level->rows, *last = first + level->substeps * w->width;
    for (size_t m = 1; m < level->substeps; m++, dense += terms) {
        const smith_real part = (smith_real)m / (smith_real)level->substeps;
        smith_real weight = 0;
        for (size_t a = terms; a-- > 0;)
            weight = weight * (2 * x - 1) + dense[a];
        weight *= x * (1 - x);
        for (size_t i = 0; i < w->width; i++)
            y[i] += weight * (first[m * w->width + i] - first[i] - part * (last[i] - first[i]));
    }
    return dense;
}

static smith_real chord(const smith_delay_work *w, const smith_level *level, size_t i, smith_real x)
{
    return level->rows[i] + x * (level->rows[level->substeps * w->width + i] - level->rows[i]);
}

/* Uses nothing from beyond the last step, so kinks and jumps at its ends do not matter. */
static void interpolate(const smith_delay_work *w, smith_real x, smith_real *y)
{
    const size_t last = w->system->levels - 1;
    const smith_real *dense = w->system->dense;
    for (size_t i = 0; i < w->width; i++)
        y[i] = 0;
    for (size_t j = 0; j <= last; j++)
        dense = add_bulge(w, &w->levels[j], dense, x, y);
    for (size_t i = 0; i < w->width; i++) {
        const smith_real finest = chord(w, &w->levels[last], i, x);
        for (size_t j = 0; j < last; j++)
            y[i] += w->system->weights[j] * (chord(w, &w->levels[j], i, x) - finest);
        y[i] += finest;
    }
}

smith_status smith_delay_sample(smith_delay *run, smith_real t, smith_real *y)
{
    if (run == NULL || run->work == NULL || y == NULL)
        return SMITH_BAD_ARGUMENT;
    const smith_delay_work *w = run->work;
    const smith_real position = smith_delay_position(w, t);
    if (!(position >= 0 && position > (smith_real)run->index - 1 &&
          position <= (smith_real)run->steps))
        return SMITH_BAD_ARGUMENT;
    smith_status status = w->failure;
    while (status == SMITH_OK && (smith_real)run->index < position)
        status = smith_delay_step(run);
    if (status == SMITH_OK && (smith_real)run->index == position)
        smith_delay_copy(y, w->y, w->width);
    else if (status == SMITH_OK)
        interpolate(w, position - ((smith_real)run->index - 1), y);
    return status;
}
