#include <stdint.h>

#include "base/decimal.h"
#include "cli/commands.h"
#include "cli/progress.h"
#include "cli/scheme_list.h"
#include "report/design_report.h"

enum { FORMAT_TEXT, FORMAT_JSON };
enum { STABILITY_L, STABILITY_A };

typedef struct {
    size_t format;
    slong order, seed;
    demand wanted;
    scheme_list schemes;
} request;

static bool read_demand(demand *wanted, const arguments *given, fault *why)
{
    const char *angle = argument_text(given, "--angle");
    size_t kind = angle != NULL ? STABILITY_A : STABILITY_L;
    if (angle != NULL && argument_text(given, "--stability") != NULL)
        return FAIL(why, "give --stability or --angle, not both");
    if (!argument_choice(&kind, given, "--stability", why))
        return false;
    wanted->l_stable = kind == STABILITY_L;
    return (rational_parse(wanted->degrees, angle != NULL ? angle : "90", why) &&
            fmpq_sgn(wanted->degrees) >= 0 && fmpq_cmp_si(wanted->degrees, 90) <= 0) ||
           FAIL(why, "--angle is from 0 to 90 degrees, such as 88.5, not '%.40s'", angle);
}

static bool request_init(request *r, const arguments *given, fault *why)
{
    *r = (request){.seed = 1};
    fmpq_init(r->wanted.degrees);
    if ((given->operands.count > 0) == (argument_text(given, "--order") != NULL))
        return FAIL(why, "design needs either SCHEME or --order N, as in: stepsmith design %s",
                    DESIGN_COMMAND.example);
    bool ok = read_demand(&r->wanted, given, why) &&
              argument_choice(&r->format, given, "--format", why) &&
              argument_whole(&r->order, given, "--order", 1, DESIGN_MAX_ORDER, why) &&
              argument_whole(&r->seed, given, "--seed", 0, INT32_MAX, why) &&
              scheme_list_init(&r->schemes, &given->operands, why);
    for (size_t i = 0; ok && i < r->schemes.count; i++)
        ok = design_accepts(r->schemes.items + i, why);
    return ok;
}

/* Keeps the shape of `given`, or if that is NULL tries those of the order. True if it succeeds. */
static bool design_and_print(const request *r, const scheme *given)
{
    const search_settings settings = {.seed = (uint64_t)r->seed, .progress = progress_show};
    finding_list found = {0};
    if (given != NULL)
        design_shape(&found, given, &r->wanted, settings);
    else
        design_order(&found, r->order, &r->wanted, settings);
    progress_wipe();
    const design_outcome outcome = {given, r->order, &r->wanted, &found};
    const bool met = found.items->meets_demand;
    text out = {0}, message = {0};
    (r->format == FORMAT_JSON ? design_report_json : design_report_text)(&out, &outcome);
    if (r->format == FORMAT_JSON && !met)
        design_report_failure(&message, &outcome);
    fputs(text_string(&message), stderr);
    fputs(text_string(&out), stdout);
    fflush(stdout);
    text_clear(&message);
    text_clear(&out);
    finding_list_clear(&found);
    return met;
}

static exit_code run_design(const arguments *given, fault *why)
{
    request r;
    const bool ok = request_init(&r, given, why);
    bool met = !ok || r.order == 0 || design_and_print(&r, NULL);
    for (size_t i = 0; ok && i < r.schemes.count; i++) {
        fputs(i > 0 && r.format == FORMAT_TEXT ? "\n" : "", stdout);
        met &= design_and_print(&r, r.schemes.items + i);
    }
    scheme_list_clear(&r.schemes);
    fmpq_clear(r.wanted.degrees);
    if (!ok)
        return EXIT_BAD_INPUT;
    return met ? EXIT_DONE : EXIT_ANSWER_IS_NO;
}

const command DESIGN_COMMAND = {
    .name = "design",
    .operands = "[SCHEME]",
    .summary = "Move a scheme's inner nodes to make it L-stable and accurate, with proof.",
    .example = "hermite:s=3,p=1",
    .takes_many = true,
    .options = {{"--order", "N", "in place of SCHEME: try the shapes of this order", false},
                {"--stability", "L|A", "the stability to demand (default L)", false},
                {"--angle", "DEGREES", "demand only this A(alpha) angle", false},
                {"--seed", "N", "another course for the search (default 1)", false},
                {"--format", "text|json", "default text", false}},
    .run = run_design,
};
