#include <stdlib.h>

#include "base/memory.h"
#include "cli/commands.h"
#include "cli/model_operand.h"
#include "cli/scheme_list.h"
#include "cli/solve_plot.h"
#include "cli/solve_settings.h"
#include "cli/solve_sweep.h"
#include "cli/solve_table.h"
#include "emit/solver.h"
#include "scheme/default.h"
#include "scheme/delay_families.h"

typedef struct {
    stepper_job job;
    solver_kind kind;
} solver_order;

static bool emit_solver(file_set *sources, void *context, fault *why)
{
    const solver_order *order = context;
    return solver_emit(sources, &order->job, order->kind, why);
}

static bool options_suit(const arguments *given, const scheme *s, fault *why)
{
    static const char *const NOT_FOR_DELAYS[] = {"--arc-length", "--nonnegative", "--stops",
                                                 "--sweep"};
    for (size_t i = 0; s->form == FORM_DELAY && i < COUNT_OF(NOT_FOR_DELAYS); i++)
        if (argument_text(given, NOT_FOR_DELAYS[i]) != NULL)
            return FAIL(why, "%s cannot be used with %s", NOT_FOR_DELAYS[i], s->name);
    if (s->form != FORM_DELAY && argument_text(given, "--contraction") != NULL)
        return FAIL(why, "--contraction is for the delay schemes, not for %s", s->name);
    static const char *const NOT_FOR_ARCS[] = {"--stops", "--sweep"};
    for (size_t i = 0; i < COUNT_OF(NOT_FOR_ARCS); i++)
        if (argument_text(given, "--arc-length") != NULL &&
            argument_text(given, NOT_FOR_ARCS[i]) != NULL)
            return FAIL(why, "%s cannot be used with --arc-length", NOT_FOR_ARCS[i]);
    return true;
}

static bool choose_scheme(scheme *s, const arguments *given, const model *m, size_t real,
                          double accuracy, fault *why)
{
    const char *name = argument_text(given, "--scheme");
    if (name == NULL && m->lagged_count > 0)
        name = real == REAL_FLOAT ? DELAY_DEFAULT_FLOAT_SCHEME : DELAY_DEFAULT_SCHEME;
    else if (name == NULL)
        name = default_scheme(accuracy);
    return scheme_derive_single(s, name, why) && options_suit(given, s, why);
}

static exit_code run_order(solver_order *order, const string_list *words, const arguments *given,
                           fault *why)
{
    const stepper_job *job = &order->job;
    string_list columns = {0};
    if (order->kind == SOLVER_SWEEP)
        solve_sweep_columns(&columns, words);
    const plot_source source = {&columns, columns.count + 1, job->model->rates.count,
                                order->kind != SOLVER_SWEEP};
    solver_columns(&columns, job->model);
    text key = {0};
    text_printf(&key, "%s %s %d\n", job->scheme->name, job->real->name, order->kind);
    inputs_describe(&key, &job->model->inputs);
    const exit_code code = solve_and_plot(&(program_recipe){text_string(&key), emit_solver, order},
                                          words, given, source, why);
    text_clear(&key);
    string_list_clear(&columns);
    return code;
}

static exit_code solve_model(const arguments *given, model *m, fault *why)
{
    size_t real = REAL_DOUBLE;
    string_list words = {0};
    scheme s = {0};
    double accuracy = 0;
    exit_code code = EXIT_BAD_INPUT;
    if (argument_choice(&real, given, "--real", why) &&
        solve_sweep(&words, given, m, &REAL_TYPES[real], why) &&
        solve_settings(&words, &accuracy, given, m, &REAL_TYPES[real], why) &&
        choose_scheme(&s, given, m, real, accuracy, why)) {
        solver_order order = {
            {.scheme = &s, .model = m, .real = &REAL_TYPES[real], .name = "model"}, SOLVER_IN_TIME};
        if (argument_text(given, "--arc-length") != NULL)
            order.kind = SOLVER_IN_ARC_LENGTH;
        else if (argument_text(given, "--sweep") != NULL)
            order.kind = SOLVER_SWEEP;
        code = run_order(&order, &words, given, why);
    }
    scheme_clear(&s);
    string_list_clear(&words);
    return code;
}

static exit_code run_solve(const arguments *given, fault *why)
{
    if (solve_has_table(given))
        return solve_table(given, why);
    model m;
    const exit_code code = model_load(&m, given->operands.items[0], why)
                               ? solve_model(given, &m, why)
                               : EXIT_BAD_INPUT;
    model_clear(&m);
    return code;
}

const command SOLVE_COMMAND = {
    .name = "solve",
    .operands = "MODEL",
    .summary =
        "Emit, compile and run a stepper for a model file or a table of x, a and f, and print CSV.",
    .example = "rober.ode --rtol 1e-8 --at 1,100,1e4",
    .options =
        {{"--scheme", "SCHEME", "default: one that suits the model and the tolerance", false},
         {"--rtol", "R,STATE=R,...", "relative tolerance (default 1e-6; 1e-4 in float)", true},
         {"--atol", "A,STATE=A,...", "absolute tolerance (default 1e-6 times R)", true},
         {"--step", "H", "fixed length of one whole step; no error control", false},
         {"--to", "T", "the end time (default: the model's)", false},
         {"--at", "T1,T2,...", "print rows at these times only", true},
         {"--set", "NAME=VALUE,...", "change parameters and initial values", true},
         {"--real", REAL_CHOICES, "the arithmetic (default double)", false},
         {"--arc-length", "", "integrate along the curve, through vertical tangents", false},
         {"--sweep", "NAME=FROM:TO:COUNT,...", "a row for each value; add :log for equal ratios",
          true},
         {"--plot", "FILE.svg", "also draw the solution", false},
         {"--plot-x", "COLUMN", "along the bottom (default t); a state gives a phase plane", false},
         {"--plot-y", "COLUMN,...", "what to draw (default: all)", true},
         {"--nonnegative", "STATE,...|all", "keep these states at 0 or more", true},
         {"--stops", "T1,T2,...", "end a step at each of these times", true},
         {"--max-step", "H", "a bound on the adaptive step", false},
         {"--max-steps", "N", "fail after this many steps (default 5000000)", false},
         {"--contraction", "Q", "for delay:1, fix the count of iterations from this bound", false}},
    .run = run_solve,
};
