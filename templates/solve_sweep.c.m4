m4_dnl The main program of `solve --sweep`.

/* The arguments open with the number of swept values, and for each "LABEL p|y INDEX FROM TO COUNT
 * linear|log". The last varies fastest. */
#include "model_batch.h"

#ifdef _OPENMP
#include <omp.h>
#endif

enum { MAX_AXES = 8, AXIS_WORDS = 7, MAX_FAILURES_SHOWN = 10 };
enum { CHUNK = 1 + (1 << 20) / (256 + MODEL_STATES + MODEL_PARAMETERS) };

typedef struct {
    const char *label;
    bool is_state, is_logarithmic;
    long index, count;
    wide_real from, to;
} sweep_axis;

typedef struct {
    sweep_axis axes[MAX_AXES];
    int axis_count;
    long total, failures, steps, rejected;
    smith_real swept[CHUNK][MAX_AXES], parameters[CHUNK * MODEL_PARAMETERS + 1];
    smith_real y[CHUNK * MODEL_STATES], times[CHUNK];
    smith_status statuses[CHUNK];
    smith_statistics statistics[CHUNK];
} sweep_run;

static void read_axes(sweep_run *sweep, char **words)
{
    sweep->axis_count = (int)strtol(*words++, NULL, 10);
    sweep->total = 1;
    for (int a = 0; a < sweep->axis_count; a++, words += AXIS_WORDS) {
        sweep->axes[a] = (sweep_axis){.label = words[0],
                                      .is_state = *words[1] == 'y',
                                      .index = strtol(words[2], NULL, 10),
                                      .from = READ_WIDE(words[3], NULL),
                                      .to = READ_WIDE(words[4], NULL),
                                      .count = strtol(words[5], NULL, 10),
                                      .is_logarithmic = strcmp(words[6], "log") == 0};
        sweep->total *= sweep->axes[a].count;
    }
}

/* A value within rounding of a short decimal becomes that decimal, so that 0.3 prints as 0.3. */
static smith_real axis_value(const sweep_axis *axis, long place)
{
    if (place == 0 || place == axis->count - 1)
        return (smith_real)(place == 0 ? axis->from : axis->to);
    const wide_real before = (wide_real)place, after = (wide_real)(axis->count - 1 - place);
    smith_real value = (smith_real)((after * axis->from + before * axis->to) / (before + after));
    smith_real size = smith_larger(fabs((smith_real)axis->from), fabs((smith_real)axis->to));
    if (axis->is_logarithmic) {
        value = (smith_real)axis->from * pow((smith_real)(axis->to / axis->from),
                                             (smith_real)(before / (before + after)));
        size = fabs(value) * (1 + fabs(log((smith_real)(axis->to / axis->from))));
    }
    char digits[REAL_TEXT];
    snprintf(digits, sizeof digits, "%.*g", FEWEST_DIGITS > 6 ? 12 : 4, (double)value);
    const smith_real tidy = READ_REAL(digits, NULL);
    return fabs(tidy - value) <= 2 * SMITH_EPSILON * size ? tidy : value;
}

/* Initial values follow the swept parameters, unless they are set or swept themselves. */
static void set_instance(sweep_run *sweep, const solve_run *run, size_t slot, long number)
{
    smith_real *p = sweep->parameters + slot * MODEL_PARAMETERS;
    smith_real *y = sweep->y + slot * MODEL_STATES;
    memcpy(p, run->parameters, MODEL_PARAMETERS * sizeof *p);
    for (int a = sweep->axis_count - 1; a >= 0; a--) {
        const sweep_axis *axis = &sweep->axes[a];
        sweep->swept[slot][a] = axis_value(axis, number % axis->count);
        number /= axis->count;
        if (!axis->is_state)
            p[axis->index] = sweep->swept[slot][a];
    }
    char **changes = run->start_changes;
    model_start(p, run->start, y);
    read_changes(&changes, "y", y);
    for (int a = 0; a < sweep->axis_count; a++)
        if (sweep->axes[a].is_state)
            y[sweep->axes[a].index] = sweep->swept[slot][a];
}

static void report_failure(const sweep_run *sweep, size_t slot)
{
    char digits[REAL_TEXT];
    fputs("stepsmith: with", stderr);
    for (int a = 0; a < sweep->axis_count; a++)
        fprintf(stderr, " %s=%s", sweep->axes[a].label, shortest(digits, sweep->swept[slot][a]));
    for (size_t i = 0; sweep->statuses[slot] == SMITH_BAD_ARGUMENT && i < SHOWN_STATES; i++) {
        if (!isfinite(sweep->y[slot * MODEL_STATES + i])) {
            fprintf(stderr, ", the initial value of %s is not finite\n", COLUMN_NAMES[1 + i]);
            return;
        }
    }
    fprintf(stderr, ", integration failed at t = %s: %s\n", shortest(digits, sweep->times[slot]),
            smith_message(sweep->statuses[slot]));
}

/* A failed instance shows the time that it reached, and no values. */
static void print_instance(sweep_run *sweep, solve_run *run, size_t slot)
{
    static smith_real aux[MODEL_AUXILIARIES + 1];
    char digits[REAL_TEXT];
    for (int a = 0; a < sweep->axis_count; a++)
        printf("%s,", shortest(digits, sweep->swept[slot][a]));
    sweep->steps += sweep->statistics[slot].steps;
    sweep->rejected += sweep->statistics[slot].rejected;
    if (sweep->statuses[slot] == SMITH_OK) {
        const smith_real *y = sweep->y + slot * MODEL_STATES;
        memcpy(run->parameters, sweep->parameters + slot * MODEL_PARAMETERS,
               MODEL_PARAMETERS * sizeof *y);
        model_aux(run->parameters, sweep->times[slot], y, aux);
        print_values(run, sweep->times[slot], y, aux);
        return;
    }
    fputs(shortest(digits, sweep->times[slot]), stdout);
    for (int c = 1; c < COLUMNS; c++)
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

static void run_sweep(sweep_run *sweep, solve_run *run, void *workspace, size_t bytes)
{
    smith_batch batch = {.t_start = run->start,
                         .t_end = run->times != NULL ? READ_REAL(*run->times, NULL) : run->end,
                         .parameters = sweep->parameters,
                         .y = sweep->y,
                         .statuses = sweep->statuses,
                         .times = sweep->times,
                         .statistics = sweep->statistics,
                         .threads = thread_count()};
    for (int a = 0; a < sweep->axis_count; a++)
        printf("%s,", sweep->axes[a].label);
    print_header();
    for (long first = 0; first < sweep->total && !ferror(stdout); first += CHUNK) {
        batch.count = (size_t)(sweep->total - first < CHUNK ? sweep->total - first : CHUNK);
        for (size_t slot = 0; slot < batch.count; slot++) {
            set_instance(sweep, run, slot, first + (long)slot);
            sweep->statuses[slot] = SMITH_BAD_ARGUMENT; /* in case the whole batch is refused */
        }
        model_solve_batch(&batch, &run->options, workspace, bytes);
        for (size_t slot = 0; slot < batch.count; slot++)
            print_instance(sweep, run, slot);
    }
}

int main(int count, char **arguments)
{
    static solve_run run;
    static sweep_run sweep;
    read_axes(&sweep, arguments + 1);
    const int used = 1 + sweep.axis_count * AXIS_WORDS;
    if (!read_arguments(&run, count - used, arguments + used))
        return 2;
    const size_t bytes = model_batch_workspace_size(thread_count());
    void *workspace = bytes > 0 ? malloc(bytes) : NULL;
    if (workspace == NULL) {
        fputs("stepsmith: out of memory; set OMP_NUM_THREADS lower\n", stderr);
        return 2;
    }
    run_sweep(&sweep, &run, workspace, bytes);
    free(workspace);
    if (!flush_rows())
        return 2;
    fprintf(stderr, "T_scheme on %d thread%s: %ld instances, %ld failed, %ld steps, %ld rejected\n",
            thread_count(), thread_count() > 1 ? "s" : "", sweep.total, sweep.failures, sweep.steps,
            sweep.rejected);
    conclude(&run, SMITH_OK, 0, "");
    return sweep.failures > 0;
}
