m4_dnl How the `solve` program of a delay stepper starts a run, and says what is wrong with one.
m4_dnl   T_past_places        the line and column of each past value
m4_dnl   T_constraint_names   each algebraic equation, as a C string
#include <limits.h>
#include <stdarg.h>

#include "smith_delay_system.h"

/* The workspace of one run is limited in proportion to --max-steps. */
enum { BYTES_PER_STEP = 200, EXIT_BAD_INPUT = 2 };

static const struct {
    int line, column;
} PAST_PLACES[] = {T_past_places
    {0, 0}};

static const char *const CONSTRAINT_NAMES[] = {T_constraint_names
    ""};

typedef struct {
    solve_run *run;
    smith_real end; /* the time of the last row */
    smith_real lags[MODEL_PASTS + 1], longest_lag;
    smith_real unit; /* the step must divide it */
    /* The error of a run is estimated by its difference from a run at twice the step, times this.
     * 1 would do for an order of 1 or more, and 2.5 allows for one as low as 1/2. */
    smith_real margin;
} delay_plan;

typedef struct {
    smith_delay run;
    void *workspace;
} delay_attempt;

/* Yields false. */
static bool refuse(const char *format, ...)
{
    va_list values;
    va_start(values, format);
    fputs("stepsmith: ", stderr);
    vfprintf(stderr, format, values);
    fputc('\n', stderr);
    va_end(values);
    return false;
}

/* As --step would take it: a fraction, unless a decimal does as well. */
static const char *length_text(char digits[REAL_TEXT], smith_real length)
{
    const smith_real denominator = smith_delay_fraction(length, 4 * SMITH_EPSILON * length);
    const smith_real numerator = round(length * denominator);
    if (denominator == 0 || numerator > SMITH_DELAY_MAX_PARTS)
        return shortest(digits, length);
    if (1000000000000LL % (long long)denominator == 0)
        return shortest(digits, numerator / denominator);
    snprintf(digits, REAL_TEXT, "%ld/%ld", (long)numerator, (long)denominator);
    return digits;
}

static bool check_lags(delay_plan *plan)
{
    char digits[2][REAL_TEXT];
    for (int i = 0; i < MODEL_PASTS; i++) {
        if (!(plan->lags[i] >= 0) || !isfinite(plan->lags[i]))
            return refuse("the lag at line %d, column %d is %s, which is %s", PAST_PLACES[i].line,
                          PAST_PLACES[i].column, shortest(digits[0], plan->lags[i]),
                          plan->lags[i] < 0 ? "negative, so it would look into the future"
                                            : "not finite");
        plan->longest_lag = smith_larger(plan->longest_lag, plan->lags[i]);
    }
    plan->unit = smith_delay_common_step(plan->lags, MODEL_PASTS);
    if (plan->unit > 0)
        return true;
    size_t count = 1;
    while (smith_delay_common_step(plan->lags, count) > 0)
        count++;
    return refuse("no step divides every lag: %s, at line %d, is incommensurate with those before "
                  "it, or their common step is less than 1/%ld of the longest; round the lags to "
                  "multiples of one step",
                  length_text(digits[1], plan->lags[count - 1]), PAST_PLACES[count - 1].line,
                  SMITH_DELAY_MAX_PARTS);
}

static bool make_plan(delay_plan *plan, solve_run *run)
{
    *plan = (delay_plan){.run = run, .end = run->end, .margin = (smith_real)2.5};
    for (char **time = run->times; time != NULL && *time != NULL; time++)
        plan->end = READ_REAL(*time, NULL);
    if (run->end < run->start)
        return refuse("T_scheme cannot run backwards in time");
    if (run->settings[CONTRACTION] > 0 && T_order > 1)
        return refuse("--contraction is for delay:1; T_scheme solves the algebraic equations to "
                      "convergence, as extrapolation needs");
    if (!model_accepts(run->parameters))
        return refuse("--set changes the mass matrix A, which was split in exact arithmetic at "
                      "the model's own parameters; change them in the model file instead");
    model_lags(run->parameters, plan->lags);
    return check_lags(plan);
}

static bool step_divides_lags(const delay_plan *plan, smith_real step)
{
    char digits[3][REAL_TEXT];
    for (int i = 0; i < MODEL_PASTS; i++)
        if (smith_delay_parts(plan->lags[i], step) < 0)
            return refuse("the step %s does not divide the lag %s at line %d; --step %s would",
                          length_text(digits[0], step), length_text(digits[1], plan->lags[i]),
                          PAST_PLACES[i].line,
                          length_text(digits[2], smith_delay_fit(plan->unit, step + step / 64)));
    return true;
}

static smith_delay_options options_for(const delay_plan *plan, smith_real step)
{
    const solve_run *run = plan->run;
    return (smith_delay_options){.start = run->start, .end = plan->end, .step = step,
                                 .parameters = run->parameters, .y = run->y,
                                 .contraction = (smith_real)run->settings[CONTRACTION]};
}

static smith_status measure(const delay_plan *plan, smith_real step, size_t *bytes)
{
    const smith_delay_options options = options_for(plan, step);
    const smith_status status = model_workspace(&options, bytes);
    const long most = plan->run->options.max_steps;
    if (status == SMITH_OK && *bytes / BYTES_PER_STEP > (size_t)most &&
        *bytes / BYTES_PER_STEP > SMITH_DEFAULT_MAX_STEPS)
        return SMITH_TOO_MANY_STEPS;
    return status;
}

/* The caller frees the workspace, whether or not this succeeds. */
static smith_status begin(delay_attempt *attempt, const delay_plan *plan, smith_real step)
{
    const smith_delay_options options = options_for(plan, step);
    size_t bytes = 0;
    const smith_status status = measure(plan, step, &bytes);
    *attempt = (delay_attempt){.run.t = options.start};
    if (status != SMITH_OK)
        return status;
    attempt->workspace = malloc(bytes);
    if (attempt->workspace == NULL)
        return SMITH_SMALL_WORKSPACE;
    return model_init(&attempt->run, attempt->workspace, bytes, &options);
}

static const char *advice_on_instability(const delay_plan *plan, const smith_delay *run)
{
    static char advice[3 * REAL_TEXT];
    char digits[REAL_TEXT];
    if (run->stable_step == 0)
        return "; explicit Euler inflates an oscillation here, so try a shorter --step, or none";
    const smith_real half = run->stable_step * (smith_real)0.51;
    const smith_real power = pow(10, floor(log10(half))), round_step = power * floor(half / power);
    snprintf(advice, sizeof advice,
             "; explicit Euler needs a step below %.3g here, such as --step %s",
             (double)run->stable_step,
             length_text(digits, smith_delay_fit(plan->unit, round_step)));
    return advice;
}

static bool refuse_start(const delay_plan *plan, const smith_delay *run, smith_status status)
{
    if (status == SMITH_BAD_HISTORY)
        return refuse("the history breaks the consistency condition: at the start, the right side "
                      "of %s is %.6g rather than 0",
                      CONSTRAINT_NAMES[run->bad_equation], (double)run->residual);
    if (status == SMITH_NOT_FINITE)
        return refuse("cannot start: the history, or an algebraic equation at the start, is not "
                      "finite");
    if (status == SMITH_TOO_MANY_STEPS)
        return refuse("cannot start: the past values at this step are past the limit of %d bytes "
                      "for each of --max-steps; raise that, or take a longer step", BYTES_PER_STEP);
    if (status == SMITH_SMALL_WORKSPACE)
        return refuse("cannot start: there is not enough memory for the past values at this step");
    return refuse("cannot start: %s%s", smith_message(status),
                  status == SMITH_UNSTABLE ? advice_on_instability(plan, run) : "");
}

static bool differ(smith_real a, smith_real b)
{
    return fabs(a - b) > sqrt(SMITH_EPSILON) * (fabs(a) + SMITH_EPSILON) + 256 * SMITH_EPSILON;
}

static void report_start(const solve_run *run, const smith_real *y)
{
    enum { MOST_SHOWN = 8 };
    static smith_real history[MODEL_STATES];
    char digits[2][REAL_TEXT];
    memcpy(history, run->y, sizeof history);
    if (MODEL_PASTS > 0)
        model_history(run->parameters, run->start, history);
    for (int i = 0, shown = 0; i < SHOWN_STATES && shown < MOST_SHOWN; i++) {
        const bool is_corrected = differ(y[i], run->y[i]);
        if (!is_corrected && !differ(y[i], history[i]))
            continue;
        fprintf(stderr,
                is_corrected
                    ? "%s starts at %s rather than %s, to satisfy the algebraic equations\n"
                    : "%s starts at %s, while its history ends at %s\n",
                COLUMN_NAMES[1 + i], shortest(digits[0], y[i]),
                shortest(digits[1], is_corrected ? run->y[i] : history[i]));
        shown++;
    }
}
