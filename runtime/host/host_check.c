#include "host_check.h"

#include <string.h>

#include "host_rerun.h"
#include "host_rows.h"

/* Unless the check is forced: the runs checked have so many evaluations of one rate in all, and a
 * further run has so many times their steps, and some besides, or else a share of that budget. */
enum { BUDGET = 20000000, MOST_STATES = 2000, STEP_RATIO = 30, SPARE_STEPS = 2000, SHARES = 4 };
/* A further run has at least the steps that cost so many evaluations of one rate. */
enum { LEAST_WORK = 150000 };
/* Each evaluation counts as one of so many more rates. */
enum { OVERHEAD = 20 };
/* Local errors add up, so a value may be off by so many tolerances without being in doubt. */
enum { PILED_UP = 100 };

/* The factors on the tolerances. A run that fails or is too long gives way to the next. The last
 * differs from the run checked only in its shorter steps. */
enum { TRIES = 3 };
static const double FACTORS[TRIES] = {1e-3, 3e-2, 1};
static const smith_real MOST_LAG = (smith_real)1e-3, MOST_DOUBT = (smith_real)0.3;
static const smith_real LOOSE_RTOL = (smith_real)3e-3;

typedef struct {
    size_t row, column;
    smith_real printed, found;
} doubt;

static double cost_of(const host_run *run, const smith_statistics *work)
{
    return (double)work->evaluations * (double)(run->model->states + OVERHEAD);
}

bool host_check_is_due(host_run *run, const smith_statistics *work)
{
    if (run->check != 0 || run->is_trial || run->model->states > MOST_STATES)
        return run->check > 0;
    run->found.checked_work += cost_of(run, work);
    return run->found.checked_work <= BUDGET;
}

/* If a motion grows that the run has damped, following it takes steps that the run did not need. */
static void bound_steps(host_rerun *again, const smith_statistics *work)
{
    const host_run *run = again->run;
    const double steps = (double)work->steps, step_cost = cost_of(run, work) / (steps + 1) + 1;
    again->fewest_steps = (long)(LEAST_WORK / step_cost);
    again->max_steps =
        run->check > 0 ? run->options.max_steps
                       : (long)fmax(STEP_RATIO * steps + SPARE_STEPS, BUDGET / step_cost / SHARES);
}

/* The part of a column's peak by which a value may be off. */
static smith_real allowance(smith_real rtol)
{
    return smith_smaller(smith_larger(PILED_UP * rtol, cbrt(rtol * rtol)), MOST_DOUBT);
}

/* How far an extra output moves if each state is off by its allowance. It may be a difference of
 * far larger numbers, which its own size does not show. */
static smith_real inherited_error(host_rerun *again, const smith_real *row, size_t k)
{
    const host_model *model = again->run->model;
    const smith_real *parameters = again->subject->parameters;
    memcpy(again->y, row + 1, host_value_count(model) * sizeof *again->y);
    model->aux(parameters, row[0], again->y, again->aux);
    const smith_real value = again->aux[k];
    smith_real sum = 0;
    for (size_t i = 0; i < 2 * host_value_count(model); i++) {
        const smith_real change =
            allowance((i / 2 < model->states ? again->run->rtols[i / 2] : 0) + again->rtol);
        again->y[i / 2] *= i % 2 == 0 ? 1 + change : 1 - change;
        model->aux(parameters, row[0], again->y, again->aux);
        again->y[i / 2] = row[1 + i / 2];
        sum += fabs(again->aux[k] - value) / 2;
    }
    return sum;
}

/* A value is not in doubt if a slight shift in time would explain it. */
static bool is_in_doubt(host_rerun *again, doubt *d)
{
    const host_run *run = again->run;
    const host_model *model = run->model;
    const smith_real *row = host_recorded(run, d->row);
    const size_t c = d->column, cell = d->row * (host_column_count(model) - 1) + c;
    if (c >= model->shown_states)
        model->aux(again->subject->parameters, row[0], row + 1, again->aux);
    d->printed = host_column_value(model, c, row + 1, again->aux);
    d->found = again->values[cell];
    const smith_real error = fabs(d->printed - d->found) - (again->highs[cell] - again->lows[cell]);
    if (c < model->shown_states)
        return error > allowance(smith_larger(run->rtols[c], again->rtol)) * again->peaks[c] +
                           PILED_UP * run->atols[c];
    return error > allowance(again->rtol) * again->peaks[c] &&
           error > inherited_error(again, row, c - model->shown_states);
}

static bool find_doubt(host_rerun *again, size_t first_row, doubt *d)
{
    for (d->row = first_row; d->row < again->rows_reached; d->row++)
        for (d->column = 0; d->column + 1 < host_column_count(again->run->model); d->column++)
            if (is_in_doubt(again, d))
                return true;
    return false;
}

static void warn_of_tolerances(const host_rerun *again, const doubt *d)
{
    const host_run *run = again->run;
    host_complain("warning: %s%s is in doubt from t = %s, where it is %.6g, but %.6g with %s",
                  again->subject->instance, run->model->columns[1 + d->column],
                  SHORTEST(host_recorded(run, d->row)[0]), (double)d->printed, (double)d->found,
                  run->options.step > 0
                      ? "adaptive steps; try a shorter --step"
                      : "finer tolerances; lower --rtol and --atol, and then widen --real");
}

/* What rounding took from a state may since have decayed. So some is put in, to see if it lasts. */
static bool warns_of_lost_rate(host_rerun *again)
{
    const host_run *run = again->run;
    smith_real largest = 0, worst = 1;
    for (size_t i = 0; i < run->model->shown_states; i++) {
        const smith_real allowed =
            allowance(again->rtol) * again->peaks[i] + PILED_UP * run->atols[i];
        largest = smith_larger(again->peaks[i], largest);
        if (fabs(again->lost[i]) > worst * allowed) {
            worst = fabs(again->lost[i]) / allowed;
            again->nudged = i;
        }
    }
    if (!(worst > 1))
        return false;
    again->nudge = smith_smaller(fabs(again->lost[again->nudged]) / 2,
                                 smith_smaller(PILED_UP * allowance(again->rtol), 1) * largest);
    doubt d;
    if (!host_rerun_at(again, 1) || !find_doubt(again, run->found.record.count - 1, &d))
        return false;
    host_complain("warning: %s%s is in doubt, since a slow term in the rate of %s is lost in the "
                  "rounding of faster ones; try a wider --real, such as quad",
                  again->subject->instance, run->model->columns[1 + d.column],
                  run->model->columns[1 + again->nudged]);
    return true;
}

bool host_check(host_run *run, const host_subject *subject)
{
    if (run->found.record.count == 0 || run->start == run->end)
        return false;
    run->rerun = run->rerun != NULL ? run->rerun : host_rerun_new(run);
    host_rerun *again = run->rerun;
    const bool is_forced = run->check > 0;
    again->subject = subject;
    /* Fixed steps promise no accuracy, so unless the check is forced only a gross error counts. */
    const bool is_loose = run->options.step > 0 && !is_forced;
    again->rtol = is_loose ? LOOSE_RTOL : run->options.rtol;
    again->lag = smith_smaller(10 * smith_larger(again->rtol, SMITH_EPSILON), MOST_LAG);
    bound_steps(again, subject->work);
    again->nudge = 0;
    size_t next = is_loose ? TRIES - 1 : 0;
    again->finest = (smith_real)FACTORS[next];
    bool is_done = false;
    while (!is_done && next < TRIES) {
        doubt d;
        is_done = host_rerun_at(again, (smith_real)FACTORS[next++]);
        run->found.checked_work += cost_of(run, &again->stepper.statistics) / SHARES;
        if (!find_doubt(again, 0, &d))
            continue;
        if (!warns_of_lost_rate(again))
            warn_of_tolerances(again, &d);
        return true;
    }
    if (run->model->lost != NULL && is_done && warns_of_lost_rate(again))
        return true;
    if (next == TRIES && is_forced)
        host_complain("%sthe check is incomplete, since no run at finer tolerances reached the end",
                      subject->instance);
    return false;
}
