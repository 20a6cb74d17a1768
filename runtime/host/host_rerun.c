#include "host_rerun.h"

#include <string.h>

#include "host_memory.h"
#include "host_rows.h"

host_rerun *host_rerun_new(const host_run *run)
{
    const host_model *model = run->model;
    const size_t columns = host_column_count(model) - 1, cells = run->found.record.room * columns;
    host_rerun *again = host_new(1, sizeof *again);
    *again = (host_rerun){.run = run,
                          .workspace = host_new(model->workspace_bytes, 1),
                          .history = {.model = model},
                          .y = host_new_reals(host_value_count(model)),
                          .aux = host_new_reals(model->auxiliaries),
                          .rtols = host_new_reals(model->states),
                          .atols = host_new_reals(model->states),
                          .values = host_new_reals(cells),
                          .lows = host_new_reals(cells),
                          .highs = host_new_reals(cells),
                          .peaks = host_new_reals(columns),
                          .lost = host_new_reals(model->states)};
    return again;
}

/* Sets y and aux for a time in the last step, or else for the nearer of its ends. */
static void evaluate(host_rerun *again, smith_real t)
{
    smith_stepper *s = &again->stepper;
    t = host_is_before(again->run, t, s->t_before) ? s->t_before : t;
    if (!host_is_before(again->run, t, s->t) || smith_interpolate(s, t, again->y) != SMITH_OK) {
        t = s->t;
        memcpy(again->y, s->y, s->size * sizeof *s->y);
    }
    host_add_past(again->run->model, s, t, again->y);
    again->run->model->aux(again->subject->parameters, t, again->y, again->aux);
}

static void widen_range(host_rerun *again, size_t row, smith_real t, bool is_value)
{
    const size_t columns = host_column_count(again->run->model) - 1;
    evaluate(again, t);
    for (size_t c = 0, cell = row * columns; c < columns; c++, cell++) {
        const smith_real value = host_column_value(again->run->model, c, again->y, again->aux);
        again->lows[cell] = smith_smaller(value, again->lows[cell]);
        again->highs[cell] = smith_larger(value, again->highs[cell]);
        again->values[cell] = is_value ? value : again->values[cell];
    }
}

static void note_rows(host_rerun *again)
{
    const host_run *run = again->run;
    const smith_stepper *s = &again->stepper;
    for (size_t row = again->rows_reached; row < run->found.record.count; row++) {
        const smith_real t = host_recorded(run, row)[0], reach = again->lag * (t - run->start);
        if (host_is_before(run, s->t, t - reach))
            return;
        widen_range(again, row, t - reach, false);
        widen_range(again, row, t, !host_is_before(run, t, s->t_before));
        widen_range(again, row, t + reach, false);
        again->rows_reached += !host_is_before(run, s->t, t + reach) || s->t == run->end;
    }
}

static void note_step(host_rerun *again)
{
    const host_model *model = again->run->model;
    const smith_stepper *s = &again->stepper;
    note_rows(again);
    evaluate(again, s->t);
    for (size_t c = 0; c + 1 < host_column_count(model); c++) {
        const smith_real size = fabs(host_column_value(model, c, again->y, again->aux));
        again->peaks[c] = isfinite(size) ? smith_larger(size, again->peaks[c]) : again->peaks[c];
    }
    if (model->lost == NULL)
        return;
    memset(again->y, 0, s->size * sizeof *again->y);
    model->lost(again->subject->parameters, s->t, s->y, again->y);
    for (size_t i = 0; i < s->size; i++)
        again->lost[i] += (s->t - s->t_before) * again->y[i];
}

/* A long step damps a motion that lies below the tolerance, even one that the equations make grow,
 * and finer tolerances may leave it below. So no step is longer than the mean step of the first
 * run, shortened as the finest tolerances would shorten it. */
static smith_real longest_step(const host_rerun *again, smith_real span)
{
    const double refinement =
        (double)pow(again->finest, -1 / (smith_real)again->stepper.method->error_power);
    const double steps =
        fmax(refinement * (double)again->subject->work->steps, (double)again->fewest_steps);
    const smith_real longest = span / (smith_real)(steps + 1), given = again->run->options.max_step;
    return given > 0 && !(longest > 0 && longest < given) ? given : longest;
}

static smith_status start(host_rerun *again, smith_driver *driver, smith_real factor,
                          const smith_real *half_way)
{
    const host_run *run = again->run;
    const host_model *model = run->model;
    const size_t columns = host_column_count(model) - 1;
    for (size_t cell = 0; cell < run->found.record.count * columns; cell++) {
        again->lows[cell] = (smith_real)INFINITY;
        again->highs[cell] = -(smith_real)INFINITY;
    }
    memset(again->peaks, 0, columns * sizeof *again->peaks);
    memset(again->lost, 0, model->states * sizeof *again->lost);
    again->rows_reached = 0;
    smith_status status = model->init(&again->stepper, again->workspace, model->workspace_bytes,
                                      again->subject->parameters, run->start, again->subject->y);
    for (size_t i = 0; i < model->states; i++) {
        again->rtols[i] = factor * run->rtols[i];
        again->atols[i] = factor * run->atols[i];
    }
    smith_options options = run->options;
    options.step = 0;
    if (status == SMITH_OK)
        options.max_step = longest_step(again, 2 * fabs(*half_way - run->start));
    if (again->nudge != 0 && options.stop_count == 0) {
        options.stops = half_way;
        options.stop_count = 1;
    }
    options.rtols = again->rtols;
    options.atols = again->atols;
    if (status == SMITH_OK)
        status = host_driver_init(&again->history, driver, &again->stepper, &options, run->end);
    return status == SMITH_OK ? smith_prepare(&again->stepper) : status;
}

/* The algebraic unknowns follow a jump only at the restart after it. */
static void note_jump_at_end(host_rerun *again, smith_driver *driver)
{
    const host_run *run = again->run;
    const size_t last = run->found.record.count - 1;
    if (host_recorded(run, last)[0] == run->end &&
        smith_driver_sample(driver, run->end, again->y) == SMITH_OK)
        widen_range(again, last, run->end, true);
}

bool host_rerun_at(host_rerun *again, smith_real factor)
{
    const host_run *run = again->run;
    const size_t rows = run->found.record.count;
    const smith_real half_way = run->start + (host_recorded(run, rows - 1)[0] - run->start) / 2;
    smith_driver driver;
    smith_status status = start(again, &driver, factor, &half_way);
    for (long steps = 0; status == SMITH_OK && steps <= again->max_steps; steps++) {
        note_step(again);
        if (again->rows_reached == rows) {
            note_jump_at_end(again, &driver);
            return true;
        }
        if (again->nudge != 0 && !host_is_before(run, again->stepper.t, half_way)) {
            again->stepper.y[again->nudged] += again->nudge;
            again->nudge = 0;
            smith_restart(&again->stepper);
        }
        status = host_driver_step(&again->history, &driver);
    }
    return false;
}
