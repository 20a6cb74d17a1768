#include <stdlib.h>

#include "base/files.h"
#include "base/memory.h"
#include "cli/commands.h"
#include "cli/model_operand.h"
#include "cli/scheme_choice.h"
#include "cli/solve_plot.h"
#include "cli/solve_settings.h"
#include "cli/solve_sweep.h"
#include "cli/solve_table.h"
#include "emit/kinds.h"
#include "emit/solver.h"
#include "model/timing.h"
#include "read/model_file.h"
#include "read/samples.h"

static feature_set features_asked(const arguments *given)
{
    static const struct {
        const char *option;
        feature_set feature;
    } OPTIONS[] = {{"--arc-length", FEATURE(ARC_LENGTH)},
                   {"--nonnegative", FEATURE(SIGNS)},
                   {"--stops", FEATURE(STOPS)},
                   {"--sweep", FEATURE(BATCH)},
                   {"--contraction", FEATURE(CONTRACTION)}};
    feature_set asked = 0;
    for (size_t i = 0; i < COUNT_OF(OPTIONS); i++)
        asked |= argument_text(given, OPTIONS[i].option) != NULL ? OPTIONS[i].feature : 0;
    return asked;
}

static const char *scheme_asked(const arguments *given, const model *m, const real_type *real)
{
    const char *named = argument_text(given, "--scheme");
    return named != NULL ? named
                         : scheme_for_options(m, real, argument_text(given, "--step") != NULL,
                                              argument_text(given, "--contraction") != NULL);
}

static bool options_agree(const arguments *given, fault *why)
{
    static const char *const NOT_FOR_ARCS[] = {"--stops", "--sweep", "--check"};
    for (size_t i = 0; i < COUNT_OF(NOT_FOR_ARCS); i++)
        if (argument_text(given, "--arc-length") != NULL &&
            argument_text(given, NOT_FOR_ARCS[i]) != NULL)
            return FAIL(why, "%s cannot be used with --arc-length", NOT_FOR_ARCS[i]);
    return true;
}

static exit_code run_job(const stepper_job *job, const string_list *words, const arguments *given,
                         fault *why)
{
    string_list columns = {0};
    solve_sweep_columns(&columns, words);
    const model *m = job->model;
    if (job->scheme->form == FORM_DELAY &&
        timing_may_hide_switch(&m->graph, m->rates.terms, m->rates.count))
        fprintf(stderr,
                "stepsmith: warning: %s cannot tell when a switch on time acts, and misses it if "
                "it is undone within a step; radau:8 finds it\n",
                job->scheme->name);
    const plot_source source = {&columns, columns.count + 1,
                                m->shown_count > 0 ? m->shown_count : m->rates.count,
                                !(job->asked & FEATURE(BATCH))};
    solver_columns(&columns, m);
    const exit_code code = solve_and_plot(job, words, given, source, why);
    string_list_clear(&columns);
    return code;
}

static exit_code solve_model(const arguments *given, const model *m, fault *why)
{
    size_t real = REAL_DOUBLE;
    string_list words = {0};
    scheme s = {0};
    solve_demands demands;
    exit_code code = EXIT_BAD_INPUT;
    if (argument_choice(&real, given, "--real", why) &&
        solve_sweep(&words, given, m, &REAL_TYPES[real], why) &&
        solve_settings(&words, &demands, given, m, &REAL_TYPES[real], why) &&
        scheme_choose(&s, scheme_asked(given, m, &REAL_TYPES[real]), m, &REAL_TYPES[real],
                      demands.accuracy, why) &&
        options_agree(given, why)) {
        const stepper_job job = {.scheme = &s,
                                 .model = m,
                                 .real = &REAL_TYPES[real],
                                 .name = "model",
                                 .asked = features_asked(given) |
                                          (demands.is_backwards ? FEATURE(BACKWARDS) : 0),
                                 .accuracy = demands.accuracy,
                                 .span = demands.span};
        if (kind_for(&job, why) != NULL)
            code = run_job(&job, &words, given, why);
    }
    scheme_clear(&s);
    string_list_clear(&words);
    return code;
}

/* With NULL for its bytes, the operand has not been read yet. */
static exit_code load_and_solve(const arguments *given, text *bytes, fault *why)
{
    const char *path = given->operands.items[0];
    model m;
    const bool ok =
        bytes != NULL ? model_load_bytes(&m, bytes, path, why) : model_load(&m, path, why);
    const exit_code code = ok ? solve_model(given, &m, why) : EXIT_BAD_INPUT;
    model_clear(&m);
    return code;
}

/* The operand is read just once, since it may be a pipe. */
static exit_code run_solve(const arguments *given, fault *why)
{
    const char *path = given->operands.items[0];
    if (model_has_known_ending(path))
        return load_and_solve(given, NULL, why);
    text bytes = {0};
    exit_code code = EXIT_BAD_INPUT;
    if (file_read(&bytes, path, SAMPLES_MAX_BYTES, why))
        code = (solve_has_table(&bytes, path) ? solve_table : load_and_solve)(given, &bytes, why);
    text_clear(&bytes);
    return code;
}

const command SOLVE_COMMAND = {
    .name = "solve",
    .operands = "MODEL",
    .summary =
        "Emit, compile and run a stepper for a model file or a table of x, a and f, and print CSV.",
    .example = "rober.ode --rtol 1e-8 --at 1,100,1e4",
    .options =
        {{"--scheme", "SCHEME|FILE",
          "default: one that suits the model and the tolerance; auto: the fastest", false},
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
         {"--check", "", "repeat even a long run at finer tolerances, and compare", false},
         {"--no-check", "", "do not repeat even a short one", false},
         {"--contraction", "Q", "for delay:1, fix the count of iterations from this bound", false}},
    .run = run_solve,
};
