m4_dnl The program that `solve` compiles round a stepper named "model".
m4_dnl   T_column_names   t, the states and the extra outputs, as C strings
m4_dnl   T_has_exact      defined if the model has an `exact` line
/* Arguments: the numbers of `settings` in order, then any of "p INDEX VALUE" for a parameter,
 * "y INDEX VALUE" for an initial value and, last, "at TIME...". */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "model.h"

enum { RTOL, ATOL, STEP, MAX_STEP, MAX_STEPS, START, END, GRID_START, GRID_STEP, GRID_UNIT, SETTINGS };
enum { COLUMNS = 1 + MODEL_STATES + MODEL_AUXILIARIES };

static const char *const COLUMN_NAMES[COLUMNS] = {
T_column_names};

typedef struct {
    double settings[SETTINGS];
    smith_real parameters[MODEL_PARAMETERS + 1];
    smith_stepper stepper;
    smith_driver driver;
    double worst_error, worst_time;
    int worst_state;
} solve_run;

/* The fewest digits that read back as the same number. */
static const char *shortest(char digits[32], double value)
{
    for (int count = DBL_DIG; count <= DBL_DECIMAL_DIG; count++) {
        snprintf(digits, 32, "%.*g", count, value);
        if (strtod(digits, NULL) == value)
            break;
    }
    return digits;
}

static smith_status print_row(solve_run *run, smith_real t)
{
    smith_real row[COLUMNS] = {t}, exact[MODEL_STATES];
    smith_real *y = row + 1;
    const smith_status status = smith_driver_sample(&run->driver, t, y);
    if (status != SMITH_OK)
        return status;
    model_aux(run->parameters, t, y, y + MODEL_STATES);
    char digits[32];
    for (int c = 0; c < COLUMNS; c++)
        printf("%s%c", shortest(digits, row[c]), c + 1 < COLUMNS ? ',' : '\n');
    memcpy(exact, y, sizeof exact);
    model_exact(run->parameters, t, exact);
    for (int i = 0; i < MODEL_STATES; i++) {
        const double error = fabs(y[i] - exact[i]);
        if (!isnan(run->worst_error) && !(error <= run->worst_error)) {
            run->worst_error = error;
            run->worst_time = t;
            run->worst_state = i;
        }
    }
    return ferror(stdout) ? SMITH_STOPPED : SMITH_OK;
}

/* Grid times are quotients of whole numbers where possible, so that 0.3 prints as 0.3. */
static smith_status print_grid(solve_run *run)
{
    const double *set = run->settings;
    const double direction = set[END] > set[START] ? 1 : -1;
    const double rounding = 4 * DBL_EPSILON * (fabs(set[START]) + fabs(set[END]));
    smith_status status = SMITH_OK;
    for (long index = 1; status == SMITH_OK; index++) {
        const double t = (set[GRID_START] + (double)index * set[GRID_STEP]) / set[GRID_UNIT];
        if (direction * (set[END] - t) <= rounding)
            return print_row(run, set[END]);
        status = print_row(run, t);
    }
    return status;
}

static smith_status print_steps(solve_run *run)
{
    smith_status status = SMITH_OK;
    while (status == SMITH_OK && run->stepper.t != run->settings[END]) {
        if ((double)run->stepper.statistics.steps >= run->settings[MAX_STEPS])
            return SMITH_TOO_MANY_STEPS;
        status = smith_driver_step(&run->driver);
        if (status == SMITH_OK)
            status = print_row(run, run->stepper.t);
    }
    return status;
}

static smith_status print_rows(solve_run *run, char **times)
{
    for (int c = 0; c < COLUMNS; c++)
        printf("%s%c", COLUMN_NAMES[c], c + 1 < COLUMNS ? ',' : '\n');
    smith_status status = SMITH_OK;
    if (*times != NULL) {
        while (status == SMITH_OK && *++times != NULL)
            status = print_row(run, strtod(*times, NULL));
        return status;
    }
    status = print_row(run, run->settings[START]);
    if (status != SMITH_OK || run->settings[START] == run->settings[END])
        return status;
    return run->settings[GRID_STEP] != 0 ? print_grid(run) : print_steps(run);
}

static void report(const solve_run *run, smith_status status)
{
    const smith_stepper *s = &run->stepper;
    const smith_statistics *count = &s->statistics;
    char digits[32];
    fprintf(stderr, "%s on the %s path", s->method->scheme, s->method->lanes > 1 ? "vector" : "plain");
    if (s->method->lanes > 1)
        fprintf(stderr, " (%d lanes)", s->method->lanes);
    fprintf(stderr, ": %ld steps, %ld rejected, %ld iterations, %ld evaluations, %ld factorisations",
            count->steps, count->rejected, count->iterations, count->evaluations, count->factorisations);
    if (count->pivoted > 0)
        fprintf(stderr, " (%ld with pivoting)", count->pivoted);
    if (count->switches > 0)
        fprintf(stderr, ", %ld switches", count->switches);
    fputc('\n', stderr);
m4_ifdef(«T_has_exact», «m4_dnl
    fprintf(stderr, "largest error: %.3e", run->worst_error);
    if (run->worst_error != 0)
        fprintf(stderr, " in %s at t = %s", COLUMN_NAMES[1 + run->worst_state], shortest(digits, run->worst_time));
    fputc('\n', stderr);
»)m4_dnl
    if (status == SMITH_OK)
        return;
    const char *advice = "";
    if (status == SMITH_TOO_MANY_STEPS)
        advice = "; raise --max-steps, or try a scheme of higher order or better stability";
    else if (run->settings[STEP] > 0 && status != SMITH_SLIDING)
        advice = "; try a shorter --step, or none";
    fprintf(stderr, "stepsmith: integration failed at t = %s: %s%s\n", shortest(digits, s->t),
            smith_message(status), advice);
}

static char **read_changes(char **arguments, const char *kind, smith_real *values)
{
    for (; *arguments != NULL && strcmp(*arguments, kind) == 0; arguments += 3)
        values[strtol(arguments[1], NULL, 10)] = strtod(arguments[2], NULL);
    return arguments;
}

int main(int count, char **arguments)
{
    static unsigned char workspace[MODEL_WORKSPACE_BYTES];
    static solve_run run;
    if (count <= SETTINGS)
        return 2;
    double *set = run.settings;
    for (int i = 0; i < SETTINGS; i++)
        set[i] = strtod(arguments[1 + i], NULL);
    smith_real y[MODEL_STATES];
    for (int i = 0; i < MODEL_PARAMETERS; i++)
        run.parameters[i] = model_defaults[i];
    arguments = read_changes(arguments + 1 + SETTINGS, "p", run.parameters);
    model_start(run.parameters, set[START], y);
    arguments = read_changes(arguments, "y", y);
    for (int i = 0; i < MODEL_STATES; i++) {
        if (!isfinite(y[i])) {
            fprintf(stderr, "stepsmith: the initial value of %s is not finite\n", COLUMN_NAMES[1 + i]);
            return 2;
        }
    }

    const smith_options options = {.rtol = set[RTOL], .atol = set[ATOL], .step = set[STEP],
                                   .max_step = set[MAX_STEP], .max_steps = (long)set[MAX_STEPS]};
    smith_status status = model_init(&run.stepper, workspace, sizeof workspace, run.parameters, set[START], y);
    if (status == SMITH_OK)
        status = smith_driver_init(&run.driver, &run.stepper, &options, set[END]);
    if (status != SMITH_OK) {
        fprintf(stderr, "stepsmith: %s\n", smith_message(status));
        return 2;
    }
    status = print_rows(&run, arguments);
    if (fflush(stdout) != 0 || ferror(stdout)) {
        perror("stepsmith: cannot write the results");
        return 2;
    }
    report(&run, status);
    return status == SMITH_OK ? 0 : 1;
}
