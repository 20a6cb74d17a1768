m4_dnl What every program of `solve` on a model shares: its arguments, rows and ending. A part with
m4_dnl main follows. Of model.h it needs the enumerators, and model_defaults, _start, _aux and _exact.
m4_dnl   T_column_names   t, the states and the extra outputs, as C strings
m4_dnl   T_shown_states   the states among them, which are the stepper's first
m4_dnl   T_has_exact      defined if the model has an `exact` line

/* The arguments are these numbers, of which 0 is the default; then any of "KIND INDEX VALUE", in
 * the order in which read_arguments takes them; and last, perhaps, "at TIME...". */
enum {
    RTOL, ATOL, STEP, MAX_STEP, MAX_STEPS, CONTRACTION, START, END,
    GRID_START, GRID_STEP, GRID_UNIT, SETTINGS
};
enum { SHOWN_STATES = T_shown_states, COLUMNS = 1 + SHOWN_STATES + MODEL_AUXILIARIES };
enum { MAX_STOPS = 10000 };

static const char *const COLUMN_NAMES[COLUMNS] = {
T_column_names};

typedef struct {
    wide_real settings[SETTINGS];
    smith_real start, end;
    smith_real parameters[MODEL_PARAMETERS + 1], y[MODEL_STATES];
    char **start_changes; /* the arguments that set initial values */
    smith_options options;
    smith_real rtols[MODEL_STATES], atols[MODEL_STATES], stops[MAX_STOPS];
    bool nonnegative[MODEL_STATES];
    char **times; /* those still to print, or NULL if none were given */
    long grid_index;
    bool reached_end;
    smith_real worst_error, worst_time;
    int worst_state;
    smith_real peaks[SHOWN_STATES]; /* the largest size of each state, at the start or in a row */
    int undefined_column;           /* the first that was not finite, or 0 */
    smith_real undefined_time;
} solve_run;

/* Returns how many there were. */
static size_t read_changes(char ***arguments, const char *kind, smith_real *values)
{
    size_t count = 0;
    for (; **arguments != NULL && strcmp(**arguments, kind) == 0; *arguments += 3, count++)
        values[strtol((*arguments)[1], NULL, 10)] = READ_REAL((*arguments)[2], NULL);
    return count;
}

static char **read_options(solve_run *run, char **arguments)
{
    const wide_real *set = run->settings;
    smith_options *options = &run->options;
    *options = (smith_options){.rtol = (smith_real)set[RTOL], .atol = (smith_real)set[ATOL],
                               .step = (smith_real)set[STEP], .max_step = (smith_real)set[MAX_STEP],
                               .max_steps = (long)set[MAX_STEPS], .stops = run->stops};
    static smith_real flags[MODEL_STATES];
    if (read_changes(&arguments, "nonnegative", flags) > 0)
        options->nonnegative = run->nonnegative;
    for (int i = 0; i < MODEL_STATES; i++) {
        run->nonnegative[i] = flags[i] != 0;
        run->rtols[i] = options->rtol;
        run->atols[i] = options->atol;
    }
    options->rtols = read_changes(&arguments, "rtol", run->rtols) > 0 ? run->rtols : NULL;
    options->atols = read_changes(&arguments, "atol", run->atols) > 0 ? run->atols : NULL;
    options->stop_count = read_changes(&arguments, "stop", run->stops);
    return arguments;
}

static bool is_valid_start(const solve_run *run)
{
    for (int i = 0; i < SHOWN_STATES; i++) {
        const char *flaw = NULL;
        if (!isfinite(run->y[i]))
            flaw = "the initial value of %s is not finite";
        else if (run->nonnegative[i] && run->y[i] < 0)
            flaw = "%s is to stay non-negative, but starts below zero";
        else if (run->rtols[i] + run->atols[i] == 0)
            flaw = "the tolerances of %s cannot both be 0";
        if (flaw != NULL) {
            fputs("stepsmith: ", stderr);
            fprintf(stderr, flaw, COLUMN_NAMES[1 + i]);
            fputc('\n', stderr);
            return false;
        }
    }
    return true;
}

/* False, once it has said why, if the run cannot start. */
static bool read_arguments(solve_run *run, int count, char **arguments)
{
    if (count <= SETTINGS)
        return false;
    for (int i = 0; i < SETTINGS; i++)
        run->settings[i] = READ_WIDE(arguments[1 + i], NULL);
    run->start = (smith_real)run->settings[START];
    run->end = (smith_real)run->settings[END];
    arguments += 1 + SETTINGS;
    for (int i = 0; i < MODEL_PARAMETERS; i++)
        run->parameters[i] = model_defaults[i];
    read_changes(&arguments, "p", run->parameters);
    model_start(run->parameters, run->start, run->y);
    run->start_changes = arguments;
    read_changes(&arguments, "y", run->y);
    arguments = read_options(run, arguments);
    run->times = *arguments != NULL ? arguments + 1 : NULL;
    return is_valid_start(run);
}

static inline void print_header(void)
{
    for (int c = 0; c < COLUMNS; c++)
        printf("%s%c", COLUMN_NAMES[c], c + 1 < COLUMNS ? ',' : '\n');
}

/* With no times and no spacing given, there is a row for the start and one for each step. */
static inline bool rows_follow_steps(const solve_run *run)
{
    return run->times == NULL && run->settings[GRID_STEP] == 0;
}

/* Otherwise this gives each row's time, and false after the last. Grid times are quotients of whole
 * numbers where possible, so that 0.3 prints as 0.3. */
static inline bool next_row_time(solve_run *run, smith_real *t)
{
    const wide_real *set = run->settings;
    if (run->times != NULL ? *run->times == NULL : run->reached_end)
        return false;
    if (run->times != NULL) {
        *t = READ_REAL(*run->times++, NULL);
        return true;
    }
    const long index = run->grid_index++;
    *t = (smith_real)((set[GRID_START] + (wide_real)index * set[GRID_STEP]) / set[GRID_UNIT]);
    const smith_real rounding = 4 * SMITH_EPSILON * (fabs(run->start) + fabs(run->end));
    const smith_real left = run->end > run->start ? run->end - *t : *t - run->end;
    run->reached_end = index == 0 ? run->start == run->end : left <= rounding;
    if (index == 0 || run->reached_end)
        *t = index == 0 ? run->start : run->end;
    return true;
}

static inline void note_error(solve_run *run, smith_real t, const smith_real *y)
{
    static smith_real exact[MODEL_STATES];
    memcpy(exact, y, sizeof exact);
    model_exact(run->parameters, t, exact);
    for (int i = 0; i < SHOWN_STATES; i++) {
        const smith_real error = fabs(y[i] - exact[i]);
        if (!isnan(run->worst_error) && !(error <= run->worst_error)) {
            run->worst_error = error;
            run->worst_time = t;
            run->worst_state = i;
        }
    }
}

/* SMITH_STOPPED if the output has failed. `aux` holds the extra outputs. */
static inline smith_status print_values(solve_run *run, smith_real t, const smith_real *y,
                                        const smith_real *aux)
{
    char digits[REAL_TEXT];
    fputs(shortest(digits, t), stdout);
    for (int c = 0; c < COLUMNS - 1; c++) {
        const smith_real value = c < SHOWN_STATES ? y[c] : aux[c - SHOWN_STATES];
        printf(",%s", shortest(digits, value));
        if (!isfinite(value) && run->undefined_column == 0) {
            run->undefined_column = 1 + c;
            run->undefined_time = t;
        }
    }
    for (int i = 0; i < SHOWN_STATES; i++)
        run->peaks[i] = smith_larger(smith_larger(fabs(y[i]), fabs(run->y[i])), run->peaks[i]);
    putchar('\n');
    note_error(run, t, y);
    return ferror(stdout) ? SMITH_STOPPED : SMITH_OK;
}

/* False, once it has said why, if the rows could not all be written. */
static bool flush_rows(void)
{
    if (fflush(stdout) == 0 && !ferror(stdout))
        return true;
    perror("stepsmith: cannot write the results");
    return false;
}

/* The default atol suits states of ordinary size, and a model's units may make them far smaller. */
static inline void warn_of_small_states(const solve_run *run)
{
    int count = 0, first = 0;
    for (int i = SHOWN_STATES - 1; i >= 0; i--) {
        if (run->peaks[i] > 0 && run->peaks[i] < run->atols[i]) {
            first = i;
            count++;
        }
    }
    if (count == 0 || run->options.step > 0)
        return;
    fprintf(stderr, "stepsmith: warning: %s", COLUMN_NAMES[1 + first]);
    if (count > 1)
        fprintf(stderr, ", like %d more,", count - 1);
    fprintf(stderr, " is below atol = %g in every row, so may have no correct digit; see --atol\n",
            (double)run->atols[first]);
}

/* Reports the largest error and any failure, at the time reached. Returns the exit code. */
static inline int conclude(const solve_run *run, smith_status status, smith_real t,
                           const char *advice)
{
    char digits[REAL_TEXT];
    warn_of_small_states(run);
    if (run->undefined_column > 0)
        fprintf(stderr, "stepsmith: warning: %s is not finite at t = %s\n",
                COLUMN_NAMES[run->undefined_column], shortest(digits, run->undefined_time));
m4_ifdef(«T_has_exact», «m4_dnl
    fprintf(stderr, "largest error: %.3e", (double)run->worst_error);
    if (run->worst_error != 0)
        fprintf(stderr, " in %s at t = %s", COLUMN_NAMES[1 + run->worst_state],
                shortest(digits, run->worst_time));
    fputc('\n', stderr);
»)m4_dnl
    if (status != SMITH_OK)
        fprintf(stderr, "stepsmith: integration failed at t = %s: %s%s\n", shortest(digits, t),
                smith_message(status), advice);
    return status != SMITH_OK;
}
