#include "cli/commands.h"
#include "cli/progress.h"
#include "cli/scheme_list.h"
#include "method/linear.h"
#include "notation/derived.h"
#include "report/check_report.h"
#include "report/method_text.h"

enum { FORMAT_TEXT, FORMAT_JSON };

static method *read_operand(const char *operand, fault *why)
{
    if (operand_has_method(operand))
        return operand_method(operand, why);
    scheme named;
    method *m = scheme_derive_single(&named, operand, why) ? method_of_scheme(&named, why) : NULL;
    scheme_clear(&named);
    return m;
}

/* The report shows R for the kinds whose papers give it. One too large is left out. */
static void find_function(method *m)
{
    if (m->kind != METHOD_ROSENBROCK && m->kind != METHOD_IMEX)
        return;
    characteristic phi;
    fault ignored;
    if (!method_characteristic(&phi, m, &ignored)) {
        surd_vec_free(m->exact, m->degree + 1);
        m->exact = NULL;
    }
    characteristic_clear(&phi);
}

static exit_code report(text *out, method *m, slong claimed, size_t format)
{
    audit found;
    audit_init(&found, m, (audit_request){claimed, progress_show});
    find_function(m);
    progress_wipe();
    if (check_report_lacks_digits(m, &found))
        fprintf(stderr,
                "%s: warning: its digits are too few to decide the order, since rounding is as "
                "large as the errors near order %ld; type more digits\n",
                m->path, found.order.order);
    (format == FORMAT_JSON ? check_report_json : check_report_text)(out, m, &found);
    const exit_code code = found.count == 0 ? EXIT_DONE : EXIT_ANSWER_IS_NO;
    audit_clear(&found);
    return code;
}

static exit_code run_check(const arguments *given, fault *why)
{
    size_t format = FORMAT_TEXT;
    slong claimed = 0;
    const bool shows = argument_text(given, "--show") != NULL;
    if (!argument_choice(&format, given, "--format", why) ||
        !argument_whole(&claimed, given, "--order", 1, FOREST_MAX_ORDER, why) ||
        (shows && (format != FORMAT_TEXT || claimed > 0) &&
         !FAIL(why, "--show prints the method alone, and takes no other option")))
        return EXIT_BAD_INPUT;
    method *m = read_operand(given->operands.items[0], why);
    if (m == NULL)
        return EXIT_BAD_INPUT;
    method_notes_print(m);
    text out = {0};
    exit_code code = EXIT_DONE;
    if (shows)
        method_text(&out, m);
    else
        code = report(&out, m, claimed, format);
    fputs(text_string(&out), stdout);
    text_clear(&out);
    method_free(m);
    return code;
}

const command CHECK_COMMAND = {
    .name = "check",
    .operands = "FILE|SCHEME",
    .summary = "Find the order of the method in a file, and any misprint in it.",
    .example = "tableau.txt",
    .options = {{"--order", "N",
                 "exit 1 unless it has this order, and seek the changes that give it", false},
                {"--show", "", "print the method as it was understood, and stop", false},
                {"--format", "text|json", "default text", false}},
    .run = run_check,
};
