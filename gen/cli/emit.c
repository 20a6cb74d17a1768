#include <stdlib.h>

#include "base/memory.h"
#include "cli/commands.h"
#include "cli/model_operand.h"
#include "cli/scheme_choice.h"
#include "cli/scheme_list.h"
#include "scheme/stepper_name.h"
#include "vendor/vendor.h"

static char *choose_name(const arguments *given, const scheme *s)
{
    const char *chosen = argument_text(given, "--name"), *path = argument_text(given, "--model");
    if (chosen != NULL)
        return string_copy(chosen);
    return path != NULL ? stepper_name_of_model(path) : stepper_name_of_scheme(s);
}

static void warn_of_missing_values(const model *m, const char *name)
{
    const char *first = NULL;
    char *names = model_missing_names(m, NULL, &first);
    if (first != NULL)
        fprintf(stderr,
                "stepsmith: warning: the model gives no value to %s; each is NaN in %s_defaults, "
                "so a run fails until you set it\n",
                names, name);
    free(names);
}

static bool emit_files(const arguments *given, const scheme *s, const model *m, fault *why)
{
    size_t real = REAL_DOUBLE;
    if (!argument_choice(&real, given, "--real", why))
        return false;
    char *name = choose_name(given, s);
    const stepper_job job = {.scheme = s,
                             .model = m,
                             .real = &REAL_TYPES[real],
                             .name = name,
                             .asked =
                                 (argument_text(given, "--batch") != NULL ? FEATURE(BATCH) : 0) |
                                 (argument_text(given, "--large") != NULL ? FEATURE(LARGE) : 0)};
    const char *with = argument_text(given, "--with");
    const char *operand = given->operands.items[0];
    text table = {0};
    scheme_add_table(&table, s);
    vendor_job packaging = {
        .directory = argument_text(given, "-o"),
        .method_path = s->form == FORM_TABLE && operand_names_file(operand) ? operand : NULL,
        .method_text = text_string(&table),
        .standalone = argument_text(given, "--standalone") != NULL,
        .single_file = argument_text(given, "--single-file") != NULL};
    text report = {0};
    const bool ok = stepper_name_check(name, why) &&
                    (with == NULL || bindings_parse(&packaging.bindings, with, why)) &&
                    vendor_stepper(&report, &job, &packaging, why);
    fputs(text_string(&report), stderr);
    text_clear(&report);
    text_clear(&table);
    if (ok && m != NULL)
        warn_of_missing_values(m, name);
    free(name);
    return ok;
}

static exit_code run_emit(const arguments *given, fault *why)
{
    const char *path = argument_text(given, "--model");
    scheme s = {0};
    size_t real = REAL_DOUBLE;
    model m;
    const bool can_start = argument_choice(&real, given, "--real", why);
    const model *own = can_start && path != NULL ? &m : NULL;
    const bool ok = can_start && (own == NULL || model_load(&m, path, why)) &&
                    scheme_choose(&s, given->operands.items[0], own, &REAL_TYPES[real], 0, why) &&
                    (argument_text(given, "-o") != NULL ||
                     FAIL(why, "emit needs -o DIR, the folder to write to")) &&
                    emit_files(given, &s, own, why);
    if (own != NULL)
        model_clear(&m);
    scheme_clear(&s);
    return ok ? EXIT_DONE : EXIT_BAD_INPUT;
}

const command EMIT_COMMAND = {
    .name = "emit",
    .operands = "SCHEME|FILE",
    .summary = "Write a C stepper, NAME.c and NAME.h, to compile with the runtime.",
    .example = "radau:4 --model rober.ode --standalone -o stepper",
    .options = {{"-o", "DIR", "the folder to write to (required)", false},
                {"--model", "FILE", "specialise to this model; otherwise callbacks give the system",
                 false},
                {"--large", "", "for large systems: loops, threads, and banded or sparse solvers",
                 false},
                {"--name", "NAME", "of the files and symbols (default: from the model or scheme)",
                 false},
                {"--real", REAL_CHOICES, "the arithmetic (default double)", false},
                {"--batch", "", "add NAME_batch.c and .h, for many instances of the model", false},
                {"--standalone", "", "add example.c, and the runtime that it needs", false},
                {"--single-file", "",
                 "put the runtime inside NAME.c, and call it by NAME_integrate", false},
                {"--with", BINDING_CHOICES, "add the runtime and these, as in --with cmake,fortran",
                 true}},
    .run = run_emit,
};
