#include <stdlib.h>

#include "base/memory.h"
#include "cli/commands.h"
#include "cli/scheme_list.h"
#include "emit/stepper.h"

static bool emit_files(const arguments *given, const scheme *s, model *m, fault *why)
{
    const char *directory = argument_text(given, "-o"), *chosen = argument_text(given, "--name");
    char *name = NULL;
    if (chosen != NULL)
        name = string_copy(chosen);
    else
        name = m != NULL ? stepper_name_of_model(argument_text(given, "--model"))
                         : stepper_name_of_scheme(s);
    file_set files = {0};
    const bool ok = stepper_name_check(name, why) && stepper_emit(&files, s, m, name, why) &&
                    file_set_write(&files, directory, why);
    if (ok)
        fprintf(stderr, "wrote %s/%s.c and %s/%s.h\n", directory, name, directory, name);
    file_set_clear(&files);
    free(name);
    return ok;
}

static exit_code run_emit(const arguments *given, fault *why)
{
    const char *path = argument_text(given, "--model");
    scheme s;
    bool ok = scheme_derive_single(&s, given->operands.items[0], why) &&
              (argument_text(given, "-o") != NULL ||
               FAIL(why, "emit needs -o DIR, the folder to write to"));
    if (ok && path != NULL) {
        model m;
        ok = model_read(&m, path, why) && emit_files(given, &s, &m, why);
        model_clear(&m);
    } else if (ok) {
        ok = emit_files(given, &s, NULL, why);
    }
    scheme_clear(&s);
    return ok ? EXIT_DONE : EXIT_BAD_INPUT;
}

const command EMIT_COMMAND = {
    .name = "emit",
    .operands = "SCHEME",
    .summary = "Write a C stepper, NAME.c and NAME.h, to compile with the runtime.",
    .example = "radau:4 --model rober.ode -o stepper",
    .options = {{"-o", "DIR", "the folder to write to (required)", false},
                {"--model", "FILE", "specialise to this model; otherwise callbacks give the system",
                 false},
                {"--name", "NAME", "of the files and symbols (default: from the model or scheme)",
                 false}},
    .run = run_emit,
};
