#include <signal.h>
#include <stdlib.h>

#include "base/memory.h"
#include "base/process.h"
#include "base/source.h"
#include "base/version.h"
#include "cli/cache.h"
#include "cli/commands.h"
#include "cli/compiler.h"
#include "cli/scheme_list.h"
#include "cli/solve_settings.h"
#include "emit/solver.h"

/* Radau IIA is L-stable and needs no derivatives of f; more nodes pay at finer tolerances. */
static const char *default_scheme(double accuracy)
{
    return accuracy >= 1e-5 ? "radau:4" : "radau:6";
}

/* The sources follow from this program, the scheme and the model's text, so a hit skips emitting.
 */
static bool find_or_build(cache_entry *entry, const scheme *s, model *m, const text *contents,
                          fault *why)
{
    text key = {0};
    text_printf(&key, "%s\n%s\n", STEPSMITH_VERSION, s->name);
    file_identity(&key, "/proc/self/exe");
    bool ok = compiler_identity(&key, why);
    text_add(&key, text_string(contents));
    ok = ok && cache_entry_init(entry, &key, why);
    text_clear(&key);
    if (!ok || cache_entry_is_ready(entry))
        return ok;
    file_set sources = {0};
    show_progress("compiling", 0, 1);
    ok = solver_emit(&sources, s, m, why) && cache_entry_build(entry, &sources, why);
    show_progress(NULL, 0, 0);
    file_set_clear(&sources);
    return ok;
}

static exit_code run_solver(const string_list *words, fault *why)
{
    int status = 0;
    if (!process_run(&status, words, why))
        return EXIT_BAD_INPUT;
    if (status <= EXIT_BAD_INPUT)
        return (exit_code)status;
    if (status != 128 + SIGPIPE) /* the reader has all that it wants */
        fault_record(why, (position){0}, "the compiled solver %s ended with status %d",
                     words->items[0], status);
    return EXIT_BAD_INPUT;
}

static exit_code solve_model(const arguments *given, model *m, const text *contents, fault *why)
{
    const char *chosen = argument_text(given, "--scheme");
    string_list words = {0};
    scheme s = {0};
    cache_entry entry = {0};
    double accuracy = 0;
    exit_code code = EXIT_BAD_INPUT;
    string_list_absorb(&words, NULL);
    if (solve_settings(&words, &accuracy, given, m, why) &&
        scheme_derive_single(&s, chosen != NULL ? chosen : default_scheme(accuracy), why) &&
        find_or_build(&entry, &s, m, contents, why)) {
        words.items[0] = string_copy(entry.program);
        code = run_solver(&words, why);
    }
    cache_entry_clear(&entry);
    scheme_clear(&s);
    string_list_clear(&words);
    return code;
}

static exit_code run_solve(const arguments *given, fault *why)
{
    const char *path = given->operands.items[0];
    text contents = {0};
    exit_code code = EXIT_BAD_INPUT;
    if (source_read(&contents, path, SOURCE_MAX_BYTES, why)) {
        model m;
        if (model_parse(&m, text_string(&contents), path, why))
            code = solve_model(given, &m, &contents, why);
        model_clear(&m);
    }
    text_clear(&contents);
    return code;
}

const command SOLVE_COMMAND = {
    .name = "solve",
    .operands = "MODEL",
    .summary = "Emit, compile and run a stepper for a model file, and print CSV.",
    .example = "rober.ode --rtol 1e-8 --at 1,100,1e4",
    .options = {{"--scheme", "SCHEME", "default: a Radau scheme that suits the tolerance", false},
                {"--rtol", "R", "relative tolerance (default 1e-6)", false},
                {"--atol", "A", "absolute tolerance (default 1e-6 times R)", false},
                {"--step", "H", "fixed length of one whole step; no error control", false},
                {"--to", "T", "the end time (default: the model's)", false},
                {"--at", "T1,T2,...", "print rows at these times only", true},
                {"--set", "NAME=VALUE,...", "change parameters and initial values", true},
                {"--max-step", "H", "a bound on the adaptive step", false},
                {"--max-steps", "N", "fail after this many steps (default 5000000)", false}},
    .run = run_solve,
};
