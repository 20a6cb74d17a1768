#include "cli/commands.h"
#include "notation/reader.h"
#include "report/check_report.h"

enum { FORMAT_TEXT, FORMAT_JSON };

static exit_code run_check(const arguments *given, fault *why)
{
    size_t format = FORMAT_TEXT;
    if (!argument_choice(&format, given, "--format", why))
        return EXIT_BAD_INPUT;
    method *m = method_read(given->operands.items[0], why);
    if (m == NULL)
        return EXIT_BAD_INPUT;
    audit found;
    text out = {0};
    audit_init(&found, m);
    (format == FORMAT_JSON ? check_report_json : check_report_text)(&out, m, &found);
    fputs(text_string(&out), stdout);
    const exit_code code = found.count == 0 ? EXIT_DONE : EXIT_ANSWER_IS_NO;
    text_clear(&out);
    audit_clear(&found);
    method_free(m);
    return code;
}

const command CHECK_COMMAND = {
    .name = "check",
    .operands = "FILE",
    .summary = "Find the order of the method in a file, and any misprint in it.",
    .example = "tableau.txt",
    .options = {{"--format", "text|json", "default text", false}},
    .run = run_check,
};
