#include "host_sweep.h"

#include <string.h>

#include "host_check.h"
#include "host_memory.h"
#include "host_report.h"
#include "host_rows.h"

#ifdef _OPENMP
#include <omp.h>
#endif

enum { MAX_FAILURES_SHOWN = 10, LONGEST_DESCRIPTION = 2048 };

/* Instances are solved in chunks of about so many reals, each counting as so many besides its
 * states and parameters. */
enum { CHUNK_REALS = 1 << 20, REALS_BESIDES = 256 };

typedef struct {
    const char *label;
    bool is_state, is_logarithmic;
    long index, count;
    host_wide from, to;
} sweep_axis;

typedef struct {
    host_run *run;
    sweep_axis *axes;
    size_t axis_count;
    long total, failures, warnings, doubts, steps, rejected;
    smith_real *swept, *parameters; /* for each instance of a chunk */
    smith_batch batch;
} sweep_run;

static void read_axes(sweep_run *sweep)
{
    const host_run *run = sweep->run;
    while (host_item(run, "sweep-label", sweep->axis_count) != NULL)
        sweep->axis_count++;
    sweep->axes = host_new(sweep->axis_count, sizeof *sweep->axes);
    sweep->total = 1;
    for (size_t a = 0; a < sweep->axis_count; a++) {
        const char *state = host_item(run, "sweep-state", a);
        sweep->axes[a] = (sweep_axis){
            .label = host_item(run, "sweep-label", a),
            .is_state = state != NULL,
            .index = strtol(state != NULL ? state : host_item(run, "sweep-parameter", a), NULL, 10),
            .from = READ_WIDE(host_item(run, "sweep-from", a), NULL),
            .to = READ_WIDE(host_item(run, "sweep-to", a), NULL),
            .count = strtol(host_item(run, "sweep-count", a), NULL, 10),
            .is_logarithmic = host_item(run, "sweep-log", a) != NULL};
        sweep->total *= sweep->axes[a].count;
    }
}

/* A value within rounding of a short decimal becomes that decimal, so that 0.3 prints as 0.3. */
static smith_real axis_value(const sweep_axis *axis, long place)
{
    if (place == 0 || place == axis->count - 1)
        return (smith_real)(place == 0 ? axis->from : axis->to);
    const host_wide before = (host_wide)place, after = (host_wide)(axis->count - 1 - place);
    smith_real value = (smith_real)((after * axis->from + before * axis->to) / (before + after));
    smith_real size = smith_larger(fabs((smith_real)axis->from), fabs((smith_real)axis->to));
    if (axis->is_logarithmic) {
        value = (smith_real)axis->from *
                pow((smith_real)(axis->to / axis->from), (smith_real)(before / (before + after)));
        size = fabs(value) * (1 + fabs(log((smith_real)(axis->to / axis->from))));
    }
    char digits[sizeof(host_number)];
    snprintf(digits, sizeof digits, "%.*g", FEWEST_DIGITS > 6 ? 12 : 4, (double)value);
    const smith_real tidy = READ_REAL(digits, NULL);
    return fabs(tidy - value) <= 2 * SMITH_EPSILON * size ? tidy : value;
}

/* Initial values follow the swept parameters, unless they are set or swept themselves. */
static void set_instance(const sweep_run *sweep, size_t slot, long number)
{
    const host_model *model = sweep->run->model;
    smith_real *p = sweep->parameters + slot * model->parameters;
    smith_real *y = sweep->batch.y + slot * model->states;
    smith_real *swept = sweep->swept + slot * sweep->axis_count;
    memcpy(p, sweep->run->parameters, model->parameters * sizeof *p);
    for (size_t a = sweep->axis_count; a-- > 0;) {
        const sweep_axis *axis = &sweep->axes[a];
        swept[a] = axis_value(axis, number % axis->count);
        number /= axis->count;
        if (!axis->is_state)
            p[axis->index] = swept[a];
    }
    host_start_values(sweep->run, p, y);
    for (size_t a = 0; a < sweep->axis_count; a++)
        if (sweep->axes[a].is_state)
            y[sweep->axes[a].index] = swept[a];
    sweep->batch.statuses[slot] = SMITH_BAD_ARGUMENT; /* in case the whole batch is refused */
}

/* Such as "with k=2 x(0)=1, ". */
static const char *describe(char out[LONGEST_DESCRIPTION], const sweep_run *sweep, size_t slot)
{
    int length = 0;
    for (size_t a = 0; a < sweep->axis_count && length < LONGEST_DESCRIPTION; a++)
        length += snprintf(out + length, (size_t)(LONGEST_DESCRIPTION - length), "%s%s=%s%s",
                           a == 0 ? "with " : "", sweep->axes[a].label,
                           SHORTEST(sweep->swept[slot * sweep->axis_count + a]),
                           a + 1 < sweep->axis_count ? " " : ", ");
    return out;
}

static void report_failure(const sweep_run *sweep, size_t slot)
{
    const host_model *model = sweep->run->model;
    const smith_status status = sweep->batch.statuses[slot];
    char instance[LONGEST_DESCRIPTION];
    describe(instance, sweep, slot);
    for (size_t i = 0; status == SMITH_BAD_ARGUMENT && i < model->shown_states; i++) {
        if (!isfinite(sweep->batch.y[slot * model->states + i])) {
            host_complain("%sthe initial value of %s is not finite", instance,
                          model->columns[1 + i]);
            return;
        }
    }
    host_complain("%sintegration failed at t = %s: %s%s", instance,
                  SHORTEST(sweep->batch.times[slot]), smith_message(status),
                  host_advice(sweep->run, status));
}

/* The row is the instance's last, so its start is set again. */
static void check_instance(sweep_run *sweep, size_t slot, long number)
{
    host_run *run = sweep->run;
    const smith_statistics *work = &sweep->batch.statistics[slot];
    char instance[LONGEST_DESCRIPTION];
    if (sweep->doubts >= MAX_FAILURES_SHOWN || !host_check_is_due(run, work))
        return;
    set_instance(sweep, slot, number);
    sweep->doubts +=
        host_check(run, &(host_subject){sweep->parameters + slot * run->model->parameters,
                                        sweep->batch.y + slot * run->model->states, work,
                                        describe(instance, sweep, slot)});
}

/* A failed instance shows the time that it reached, and no values. */
static void print_instance(sweep_run *sweep, size_t slot, long number)
{
    const host_model *model = sweep->run->model;
    const smith_batch *batch = &sweep->batch;
    char instance[LONGEST_DESCRIPTION];
    for (size_t a = 0; a < sweep->axis_count; a++)
        printf("%s,", SHORTEST(sweep->swept[slot * sweep->axis_count + a]));
    sweep->steps += batch->statistics[slot].steps;
    sweep->rejected += batch->statistics[slot].rejected;
    if (batch->statistics[slot].warning != SMITH_NO_WARNING &&
        sweep->warnings++ < MAX_FAILURES_SHOWN)
        host_report_warning(&batch->statistics[slot], describe(instance, sweep, slot));
    if (batch->statuses[slot] == SMITH_OK) {
        sweep->run->found.record.seen = 0;
        host_print_row(sweep->run, sweep->parameters + slot * model->parameters, batch->times[slot],
                       batch->y + slot * model->states);
        check_instance(sweep, slot, number);
        return;
    }
    fputs(SHORTEST(batch->times[slot]), stdout);
    for (size_t c = 1; c < host_column_count(model); c++)
        fputs(",nan", stdout);
    putchar('\n');
    if (sweep->failures++ < MAX_FAILURES_SHOWN)
        report_failure(sweep, slot);
}

static int thread_count(void)
{
#ifdef _OPENMP
    return omp_get_max_threads();
#else
    return 1;
#endif
}

static void run_chunks(sweep_run *sweep, void *workspace, size_t bytes)
{
    const host_run *run = sweep->run;
    const host_model *model = run->model;
    const host_batch *functions = model->extras;
    const size_t chunk = 1 + CHUNK_REALS / (REALS_BESIDES + model->states + model->parameters);
    smith_batch *batch = &sweep->batch;
    sweep->swept = host_new_reals(chunk * sweep->axis_count);
    sweep->parameters = host_new_reals(chunk * model->parameters);
    *batch = (smith_batch){.t_start = run->start,
                           .t_end = host_last_time(run),
                           .parameters = sweep->parameters,
                           .y = host_new_reals(chunk * model->states),
                           .statuses = host_new(chunk, sizeof *batch->statuses),
                           .times = host_new_reals(chunk),
                           .statistics = host_new(chunk, sizeof *batch->statistics),
                           .threads = thread_count()};
    for (long first = 0; first < sweep->total && !ferror(stdout); first += (long)chunk) {
        const size_t left = (size_t)(sweep->total - first);
        batch->count = left < chunk ? left : chunk;
        for (size_t slot = 0; slot < batch->count; slot++)
            set_instance(sweep, slot, first + (long)slot);
        functions->solve(batch, &run->options, workspace, bytes);
        for (size_t slot = 0; slot < batch->count; slot++)
            print_instance(sweep, slot, first + (long)slot);
    }
}

int host_solve_sweep(host_run *run)
{
    const host_batch *functions = run->model->extras;
    const size_t bytes = functions->workspace_size(thread_count());
    void *workspace = bytes > 0 ? malloc(bytes) : NULL;
    if (workspace == NULL) {
        host_complain("out of memory; set OMP_NUM_THREADS lower");
        return HOST_BAD_INPUT;
    }
    sweep_run sweep = {.run = run};
    read_axes(&sweep);
    for (size_t a = 0; a < sweep.axis_count; a++)
        printf("%s,", sweep.axes[a].label);
    host_print_header(run);
    run_chunks(&sweep, workspace, bytes);
    free(workspace);
    if (!host_flush_rows())
        return HOST_BAD_INPUT;
    fprintf(stderr, "%s on %d thread%s: %ld instances, %ld failed, %ld steps, %ld rejected\n",
            run->model->scheme, thread_count(), thread_count() > 1 ? "s" : "", sweep.total,
            sweep.failures, sweep.steps, sweep.rejected);
    if (sweep.warnings > MAX_FAILURES_SHOWN)
        host_complain("%ld more instances had a warning", sweep.warnings - MAX_FAILURES_SHOWN);
    host_conclude(run, SMITH_OK, 0, "");
    return sweep.failures > 0 ? HOST_FAILED : HOST_DONE;
}
