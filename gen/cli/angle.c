#include "cli/commands.h"
#include "cli/scheme_list.h"
#include "emit/angle_report.h"

enum { FORMAT_TEXT, FORMAT_JSON };

static exit_code run_angle(const arguments *given, fault *why)
{
    size_t format = FORMAT_TEXT;
    slong decimals = ANGLE_DEFAULT_DECIMALS;
    const char *claimed = argument_text(given, "--claim");
    angle_claim claim;
    scheme_list schemes = {0};
    const bool ok = angle_claim_parse(&claim, claimed != NULL ? claimed : "0", why) &&
                    argument_choice(&format, given, "--format", why) &&
                    argument_whole(&decimals, given, "--digits", 0, ANGLE_MAX_DECIMALS, why) &&
                    scheme_list_init(&schemes, &given->operands, why);
    exit_code code = ok ? EXIT_DONE : EXIT_BAD_INPUT;
    for (size_t i = 0; ok && i < schemes.count; i++) {
        const scheme *s = &schemes.items[i];
        sector stable;
        stability facts;
        text out = {0};
        show_progress(s->name, i, schemes.count);
        sector_init(&stable, &s->stability);
        stability_init(&facts, &stable, decimals, claimed != NULL ? &claim : NULL);
        show_progress(NULL, 0, 0);
        (format == FORMAT_JSON ? angle_report_json : angle_report_text)(&out, s->name, &facts,
                                                                        claimed);
        fputs(text_string(&out), stdout);
        if (facts.verdict != CLAIM_HOLDS)
            code = EXIT_ANSWER_IS_NO;
        text_clear(&out);
        stability_clear(&facts);
        sector_clear(&stable);
    }
    scheme_list_clear(&schemes);
    angle_claim_clear(&claim);
    return code;
}

const command ANGLE_COMMAND = {
    .name = "angle",
    .operands = "SCHEME",
    .summary = "Prove the A(alpha) angle, and test a claimed one.",
    .example = "hermite:s=3,p=1 --claim 85.914",
    .takes_many = true,
    .options = {{"--digits", "N", "decimals of the angle (default 20)", false},
                {"--claim", "DEGREES", "exit 1 unless this is the angle, rounded or cut off",
                 false},
                {"--format", "text|json", "default text", false}},
    .run = run_angle,
};
