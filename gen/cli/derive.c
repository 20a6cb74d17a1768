#include <stdlib.h>

#include "cli/commands.h"
#include "cli/model_operand.h"
#include "cli/progress.h"
#include "cli/scheme_list.h"
#include "report/derive_report.h"

enum { DEFAULT_DIGITS = 40 };

/* Nothing is printed until every scheme has been reported. */
static bool print_report(const string_list *names, report_format format, report_job job, fault *why)
{
    scheme_list schemes = {0};
    text body = {0}, out = {0};
    bool ok = scheme_list_init(&schemes, names, why);
    for (size_t i = 0; ok && i < schemes.count; i++) {
        job.scheme = &schemes.items[i];
        progress_show(job.scheme->name, i, schemes.count);
        ok = derive_report_add(&body, format, &job, why);
        progress_wipe();
    }
    ok = ok && derive_report_finish(&out, format, &body, job.real, why);
    if (ok)
        fputs(text_string(&out), stdout);
    text_clear(&out);
    text_clear(&body);
    scheme_list_clear(&schemes);
    return ok;
}

/* What is derived for a model holds at its own parameters. */
static bool has_all_values(const model *m, fault *why)
{
    const char *first = NULL;
    char *names = model_missing_names(m, NULL, &first);
    const bool ok =
        first == NULL || FAIL(why, "derive needs the model itself to give a value to %s", names);
    free(names);
    return ok;
}

static exit_code run_derive(const arguments *given, fault *why)
{
    size_t format = REPORT_TEXT, real = REAL_DOUBLE;
    report_job job = {.digits = DEFAULT_DIGITS};
    const char *path = argument_text(given, "--model");
    bool ok = argument_choice(&format, given, "--format", why) &&
              argument_choice(&real, given, "--real", why) &&
              argument_whole(&job.digits, given, "--digits", 1, NUMBER_MAX_DIGITS, why);
    if (ok && format != REPORT_C && argument_text(given, "--real") != NULL)
        ok = FAIL(why, "--real is for --format c; --digits sets the digits of the other formats");
    if (ok && format == REPORT_C && argument_text(given, "--digits") != NULL)
        ok =
            FAIL(why, "--digits is not for --format c; --real sets the precision of its constants");
    if (!ok)
        return EXIT_BAD_INPUT;
    model m;
    job.real = &REAL_TYPES[real];
    job.model = path != NULL ? &m : NULL;
    ok = (path == NULL || (model_load(&m, path, why) && has_all_values(&m, why))) &&
         print_report(&given->operands, (report_format)format, job, why);
    if (path != NULL)
        model_clear(&m);
    return ok ? EXIT_DONE : EXIT_BAD_INPUT;
}

const command DERIVE_COMMAND = {
    .name = "derive",
    .operands = "SCHEME",
    .summary = "Print exact coefficients, residuals, order and stability function.",
    .example = "hermite:s=3,p=1",
    .takes_many = true,
    .options = {{"--format", REPORT_FORMATS, "default text; latex is a document, c a header",
                 false},
                {"--digits", "N", "significant digits of irrational values (default 40)", false},
                {"--real", REAL_CHOICES, "the type of the header's constants (default double)",
                 false},
                {"--model", "FILE", "the system that a delay scheme is derived for", false}},
    .run = run_derive,
};
