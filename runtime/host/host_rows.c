#include "host_rows.h"

#include <string.h>

#include "host_memory.h"
#include "host_trial.h"

/* Grid times are quotients of whole numbers where possible, so that 0.3 prints as 0.3. */
bool host_next_row_time(const host_run *run, host_row_cursor *cursor, smith_real *t)
{
    if (cursor->has_ended)
        return false;
    const size_t index = cursor->index++;
    if (run->time_count > 0) {
        *t = run->times[index];
        cursor->has_ended = cursor->index == run->time_count;
        return true;
    }
    *t = (smith_real)((run->grid_start + (host_wide)index * run->grid_step) / run->grid_unit);
    const smith_real rounding = 4 * SMITH_EPSILON * (fabs(run->start) + fabs(run->end));
    const smith_real left = run->end > run->start ? run->end - *t : *t - run->end;
    cursor->has_ended = index == 0 ? run->start == run->end : left <= rounding;
    if (index == 0 || cursor->has_ended)
        *t = index == 0 ? run->start : run->end;
    return true;
}

/* The columns that are printed after t. */
static size_t printed_count(const host_run *run)
{
    return (run->column_count > 0 ? run->column_count : host_column_count(run->model)) - 1;
}

/* The state or extra output that is printed at this place after t. */
static size_t printed_at(const host_run *run, size_t place)
{
    place = run->column_count > 0 ? (size_t)run->columns[1 + place] - 1 : place;
    return run->model->chosen != NULL ? run->model->chosen[place] : place;
}

void host_print_header(const host_run *run)
{
    fputs(run->model->columns[0], stdout);
    for (size_t place = 0; place < printed_count(run); place++)
        printf(",%s", run->model->columns[1 + printed_at(run, place)]);
    putchar('\n');
}

static void note_error(host_run *run, const smith_real *parameters, smith_real t,
                       const smith_real *y)
{
    host_findings *found = &run->found;
    memcpy(found->exact, y, run->model->states * sizeof *y);
    run->model->exact(parameters, t, found->exact);
    for (size_t i = 0; i < run->model->shown_states; i++) {
        const smith_real error = fabs(y[i] - found->exact[i]);
        if (!isnan(found->worst_error) && !(error <= found->worst_error)) {
            found->worst_error = error;
            found->worst_time = t;
            found->worst_state = i;
        }
    }
}

static void record_row(host_run *run, smith_real t, const smith_real *y)
{
    enum { MOST_REALS = 1 << 19, MOST_PAIRS = 1024 };
    host_record *record = &run->found.record;
    const size_t width = 1 + host_value_count(run->model), pairs = 1 + MOST_REALS / width;
    if (record->rows == NULL) {
        record->room = 2 * (pairs < MOST_PAIRS ? pairs + 1 : MOST_PAIRS);
        record->rows = host_new_reals(record->room * width);
        record->stride = 1;
    }
    if (record->seen == record->room * record->stride - record->stride + 1) {
        for (size_t row = 1; row < record->room / 2; row++)
            memcpy(host_recorded(run, row), host_recorded(run, 2 * row), width * sizeof *y);
        record->stride *= 2;
    }
    record->count = 1 + (record->seen++ + record->stride - 1) / record->stride;
    host_recorded(run, record->count - 1)[0] = t;
    memcpy(host_recorded(run, record->count - 1) + 1, y, (width - 1) * sizeof *y);
}

smith_status host_print_row(host_run *run, const smith_real *parameters, smith_real t,
                            const smith_real *y)
{
    const host_model *model = run->model;
    host_findings *found = &run->found;
    if (run->is_trial)
        return host_trial_row(run, parameters, t, y);
    for (size_t i = 0; i < model->shown_states; i++) {
        if (!isfinite(y[i]))
            return SMITH_NOT_FINITE;
        found->peaks[i] = smith_larger(smith_larger(fabs(y[i]), fabs(run->y[i])), found->peaks[i]);
    }
    model->aux(parameters, t, y, found->aux);
    fputs(SHORTEST(t), stdout);
    for (size_t place = 0; place < printed_count(run); place++) {
        const size_t c = printed_at(run, place);
        const smith_real value = host_column_value(model, c, y, found->aux);
        printf(",%s", SHORTEST(value));
        if (!isfinite(value) && found->undefined_column == 0) {
            found->undefined_column = 1 + c;
            found->undefined_time = t;
        }
    }
    putchar('\n');
    record_row(run, t, y);
    if (model->exact != NULL)
        note_error(run, parameters, t, y);
    return ferror(stdout) ? SMITH_STOPPED : SMITH_OK;
}

bool host_flush_rows(void)
{
    if (fflush(stdout) == 0 && !ferror(stdout))
        return true;
    perror("stepsmith: cannot write the results");
    return false;
}
