#include "emit/angle_report.h"

#include "emit/json.h"

static const char *yes_no(bool truth)
{
    return truth ? "yes" : "no";
}

static void verdict_text(text *out, const stability *facts, const char *claim)
{
    text_printf(out, "The claim of %s degrees ", claim);
    if (facts->verdict == CLAIM_HOLDS) {
        text_add(out, "holds.\n");
    } else if (facts->verdict == CLAIM_UNDECIDED) {
        text_add(out, "is too near a rounding boundary to decide; give it more digits.\n");
    } else if (facts->verdict == CLAIM_TOO_SMALL) {
        text_add(out, "is wrong: that sector is stable, but the true angle is larger.\n");
    } else {
        text_printf(out, "is wrong: z = %s lies inside that sector and is unstable",
                    facts->unstable_point);
        if (facts->growth != NULL)
            text_printf(out, ", with |R(z)| = %s", facts->growth);
        text_add(out, ".\n");
    }
}

void angle_report_text(text *out, const char *name, const stability *facts, const char *claim)
{
    text_printf(out, "%s\n", name);
    if (facts->alpha != NULL)
        text_printf(out, "  alpha              %s degrees (proved)\n", facts->alpha);
    else
        text_add(out, "  alpha              none: no sector is stable (proved)\n");
    text_printf(out, "  A-stable           %s\n", yes_no(facts->a_stable));
    text_printf(out, "  L-stable           %s\n", yes_no(facts->l_stable));
    text_printf(out, "  at infinity        %s\n", facts->at_infinity);
    text_printf(out, "  poles on the left  %ld\n", facts->left_poles);
    if (claim != NULL)
        verdict_text(out, facts, claim);
}

static void verdict_json(text *out, const stability *facts, const char *claim)
{
    static const char *const VERDICTS[] = {[CLAIM_HOLDS] = "holds",
                                           [CLAIM_TOO_LARGE] = "too_large",
                                           [CLAIM_TOO_SMALL] = "too_small",
                                           [CLAIM_UNDECIDED] = "undecided"};
    json_open(out, "claim", '{');
    json_string(out, "degrees", claim);
    json_bool(out, "holds", facts->verdict == CLAIM_HOLDS);
    json_string(out, "verdict", VERDICTS[facts->verdict]);
    if (facts->verdict == CLAIM_TOO_LARGE) {
        json_open(out, "unstable_point", '{');
        json_string(out, "re", facts->unstable_re);
        json_string(out, "im", facts->unstable_im);
        json_close(out, '}');
    }
    json_close(out, '}');
}

void angle_report_json(text *out, const char *name, const stability *facts, const char *claim)
{
    json_open(out, NULL, '{');
    json_string(out, "scheme", name);
    json_string(out, "alpha", facts->alpha);
    json_bool(out, "a_stable", facts->a_stable);
    json_bool(out, "l_stable", facts->l_stable);
    json_string(out, "at_infinity", facts->at_infinity);
    json_whole(out, "left_poles", facts->left_poles);
    json_open(out, "within_rounding", '[');
    json_close(out, ']');
    if (claim != NULL)
        verdict_json(out, facts, claim);
    json_close(out, '}');
    text_add(out, "\n");
}
