/* The times of the rows, and the rows as CSV on standard output. */
#ifndef HOST_ROWS_H
#define HOST_ROWS_H

#include "host_run.h"

/* With no times and no spacing given, there is a row for the start and one for each step. */
static inline bool host_rows_follow_steps(const host_run *run)
{
    return run->time_count == 0 && run->grid_step == 0;
}

/* Starts as {0}. */
typedef struct {
    size_t index;
    bool has_ended;
} host_row_cursor;

/* Otherwise this gives each row's time, and false after the last. */
bool host_next_row_time(const host_run *run, host_row_cursor *cursor, smith_real *t);

static inline size_t host_column_count(const host_model *model)
{
    return 1 +
           (model->chosen != NULL ? model->chosen_count : model->shown_states + model->auxiliaries);
}

/* Column c after the time. */
static inline smith_real host_column_value(const host_model *model, size_t c, const smith_real *y,
                                           const smith_real *aux)
{
    return c < model->shown_states ? y[c] : aux[c - model->shown_states];
}

static inline smith_real *host_recorded(const host_run *run, size_t row)
{
    return run->found.record.rows + row * (1 + host_value_count(run->model));
}

void host_print_header(const host_run *run);

/* SMITH_STOPPED if the output has failed, and SMITH_NOT_FINITE, with no row, if a state is. */
smith_status host_print_row(host_run *run, const smith_real *parameters, smith_real t,
                            const smith_real *y);

/* False, once it has said why, if the rows could not all be written. */
bool host_flush_rows(void);

#endif
