#include "cli/commands.h"
#include "cli/scheme_list.h"
#include "emit/derive_report.h"

enum { FORMAT_TEXT, FORMAT_JSON };
enum { DEFAULT_DIGITS = 40 };

static exit_code run_derive(const arguments *given, fault *why)
{
    size_t format = FORMAT_TEXT;
    slong digits = DEFAULT_DIGITS;
    scheme_list schemes = {0};
    const bool ok = argument_choice(&format, given, "--format", why) &&
                    argument_whole(&digits, given, "--digits", 1, NUMBER_MAX_DIGITS, why) &&
                    scheme_list_init(&schemes, &given->operands, why);
    for (size_t i = 0; ok && i < schemes.count; i++) {
        text out = {0};
        show_progress(schemes.items[i].name, i, schemes.count);
        text_add(&out, i > 0 && format == FORMAT_TEXT ? "\n" : "");
        (format == FORMAT_JSON ? derive_report_json : derive_report_text)(&out, &schemes.items[i],
                                                                          digits);
        show_progress(NULL, 0, 0);
        fputs(text_string(&out), stdout);
        text_clear(&out);
    }
    scheme_list_clear(&schemes);
    return ok ? EXIT_DONE : EXIT_BAD_INPUT;
}

const command DERIVE_COMMAND = {
    .name = "derive",
    .operands = "SCHEME",
    .summary = "Print exact coefficients, residuals, order and stability function.",
    .example = "hermite:s=3,p=1",
    .takes_many = true,
    .options = {{"--format", "text|json", "default text", false},
                {"--digits", "N", "significant digits of irrational values (default 40)", false}},
    .run = run_derive,
};
