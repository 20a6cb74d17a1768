/* The start of a run: its history, and values that satisfy the algebraic equations. */
#include "smith_delay_work.h"

enum { MAX_ITERATIONS = 1000000 };

/* The slack keeps a ratio that is a whole number, as for h = 0.1 and q = 0.01, from rounding down.
 */
static long iteration_count(const smith_delay_options *options)
{
    if (options->contraction == 0)
        return 0;
    const smith_real ratio = 2 * log(options->step) / log(options->contraction);
    const smith_real whole = floor(ratio * (1 + 16 * SMITH_EPSILON));
    return (long)smith_smaller(smith_larger(whole, 0), MAX_ITERATIONS) + 1;
}

static smith_status solve_from_guess(smith_delay *run, smith_real s, smith_real *row)
{
    const smith_status status = smith_delay_newton(run, run->t, s, row, true);
    if (status == SMITH_NO_CONVERGENCE)
        return SMITH_INCONSISTENT;
    return status == SMITH_SINGULAR ? SMITH_HIGH_INDEX : status;
}

/* Puts the history back in a row, where it is no guess. Returns whether that changed the row. */
static bool restore_history(const smith_delay_work *w, smith_real *row, const smith_real *given)
{
    const smith_delay_system *system = w->system;
    /* Only the values that the algebraic equations may read can put rounding in them. */
    smith_real size = smith_delay_norm(given + system->states, system->pasts);
    for (size_t e = 0; e < system->correction_pattern.count; e++)
        size = smith_larger(size, fabs(given[system->correction_pattern.columns[e]]));
    const smith_real noise = 256 * SMITH_EPSILON * (1 + size);
    bool changed = false;
    for (size_t i = 0; i < system->states; i++) {
        if (!system->has_history[i])
            continue;
        changed |= !(fabs(row[i] - given[i]) <= sqrt(SMITH_EPSILON) * fabs(given[i]) + noise);
        row[i] = given[i];
    }
    return changed;
}

/* `given` is the row at which the history ends. It is consistent if solving the equations from
 * there moves nothing but guesses. */
static smith_status check_history(smith_delay *run, const smith_real *given)
{
    const smith_delay_work *w = run->work;
    const smith_delay_system *system = w->system;
    bool all = true, any = false;
    for (size_t e = 0; e < system->null_pattern.count; e++) {
        all &= system->has_history[system->null_pattern.rows[e]];
        any |= system->has_history[system->null_pattern.rows[e]];
    }
    if (!any)
        return SMITH_OK;
    smith_real *row = w->guess;
    smith_delay_copy(row, given, w->width);
    const smith_status status = solve_from_guess(run, run->t, row);
    const bool changed = restore_history(w, row, given);
    smith_delay_call(w, system->residual, run->t, run->t, row, w->correction);
    for (size_t k = 0; k < system->constraints; k++) {
        if (fabs(w->correction[k]) > fabs(run->residual)) {
            run->bad_equation = k;
            run->residual = w->correction[k];
        }
    }
    if (status == SMITH_OK)
        return changed ? SMITH_BAD_HISTORY : SMITH_OK;
    return all && fabs(run->residual) > sqrt(SMITH_EPSILON) ? SMITH_BAD_HISTORY : status;
}

static smith_status make_consistent(smith_delay *run, const smith_real *history, smith_real *row)
{
    smith_delay_work *w = run->work;
    const smith_real s = run->t + smith_delay_offset(w, run->t);
    smith_status status = check_history(run, history);
    if (status == SMITH_OK)
        status = solve_from_guess(run, s, row);
    smith_real contraction = 0;
    if (status == SMITH_OK && smith_delay_linearise(w, run->t, s, row, &contraction) == 0)
        status = SMITH_HIGH_INDEX;
    w->uses_newton = !(contraction < (w->iterations > 0 ? 1 : (smith_real)0.5));
    return status;
}

/* Sets the states at the end of the history and at the start. */
static smith_status read_states(smith_delay_work *w, const smith_delay_options *options,
                                smith_real *history, smith_real *start)
{
    const size_t n = w->system->states;
    w->system->start(w->p, w->start, w->y);
    const smith_status status = smith_delay_history(w, options, w->start, w->start, history);
    const smith_real *own = options->history != NULL ? history : w->y;
    smith_delay_copy(start, options->y != NULL ? options->y : own, n);
    w->may_jump = w->system->switches_in_time || options->history != NULL;
    for (size_t i = 0; i < n; i++) {
        history[i] = w->system->has_history[i] ? history[i] : start[i];
        w->may_jump |= history[i] != start[i];
    }
    return status == SMITH_OK && !isfinite(smith_delay_norm(start, n)) ? SMITH_BAD_ARGUMENT
                                                                       : status;
}

static smith_status start_levels(smith_delay *run, const smith_delay_options *options)
{
    smith_delay_work *w = run->work;
    const smith_delay_system *system = w->system;
    smith_real *row = w->levels->now, *history = w->levels->rows;
    smith_status status = read_states(w, options, history, row);
    if (status == SMITH_OK)
        status = smith_delay_fill(run, options);
    if (status != SMITH_OK)
        return status;
    smith_delay_recall(w, w->levels, run->t);
    smith_delay_copy(history + system->states, row + system->states, system->pasts);
    if (system->constraints > 0 && (status = make_consistent(run, history, row)) != SMITH_OK)
        return status;
    const smith_real s = run->t + smith_delay_offset(w, run->t);
    for (smith_level *level = w->levels; level < w->levels + system->levels; level++) {
        smith_delay_copy(level->now, row, w->width);
        smith_delay_record(w, level);
        smith_delay_call(w, system->slope, run->t, s, row, level->slope);
    }
    smith_delay_call(w, system->branch, run->t, s, row, w->branches);
    smith_delay_copy(w->y, row, w->width);
    return SMITH_OK;
}

smith_status smith_delay_init(smith_delay *run, void *workspace, size_t bytes,
                              const smith_delay_system *system, const smith_real *lags,
                              const smith_delay_options *options)
{
    if (run == NULL)
        return SMITH_BAD_ARGUMENT;
    *run = (smith_delay){0};
    smith_status status = smith_delay_lay_out(run, workspace, bytes, system, lags, options);
    if (status != SMITH_OK)
        return status;
    smith_delay_work *w = run->work;
    run->t = w->start;
    run->y = w->y;
    run->switch_errors = w->switch_errors;
    w->iterations = iteration_count(options);
    status = start_levels(run, options);
    run->statistics = (smith_statistics){0}; /* so that they show how the steps were solved */
    if (status == SMITH_OK && run->steps > 0)
        status = smith_delay_check_stability(run);
    return w->failure = status;
}
