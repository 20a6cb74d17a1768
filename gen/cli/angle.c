#include <stdlib.h>

#include "audit/audit.h"
#include "base/files.h"
#include "base/memory.h"
#include "cli/angle_vary.h"
#include "cli/commands.h"
#include "cli/output_file.h"
#include "cli/progress.h"
#include "cli/scheme_list.h"
#include "report/angle_latex.h"
#include "report/angle_report.h"
#include "report/derive_report.h"
#include "stability/certificate_text.h"

typedef struct {
    size_t format;
    slong decimals;
    const char *claimed, *certificate_path; /* NULL if not given */
    bool with_nodes;
    angle_claim claim;
    scheme_list schemes;
} request;

static bool request_init(request *r, const arguments *given, size_t format, slong decimals,
                         fault *why)
{
    *r = (request){.format = format,
                   .decimals = decimals,
                   .claimed = argument_text(given, "--claim"),
                   .certificate_path = argument_text(given, "--certificate"),
                   .with_nodes = argument_text(given, "--nodes") != NULL};
    if (!angle_claim_parse(&r->claim, r->claimed != NULL ? r->claimed : "0", why) ||
        !scheme_list_init_methods(&r->schemes, &given->operands, why))
        return false;
    if (argument_text(given, "--plot") != NULL)
        return FAIL(why, "--plot goes with --vary; stepsmith plot draws a stability region");
    for (size_t i = 0; r->with_nodes && i < r->schemes.count; i++)
        if (r->schemes.items[i].form != FORM_COLLOCATION)
            return FAIL(why, "--nodes is for collocation schemes, and %s is not the name of one",
                        r->schemes.items[i].name);
    if (r->certificate_path == NULL)
        return true;
    if (r->schemes.count > 1)
        return FAIL(why, "a certificate is about one method, and this names %zu", r->schemes.count);
    return output_file_check(r->certificate_path, OUTPUT_CERTIFICATE, given, "--certificate", why);
}

/* Nothing is written that `verify` would not accept. */
static bool write_certificate(const request *r, const sector *s, const char *alpha, fault *why)
{
    text contents = {0};
    certificate proof;
    certificate_text(&contents, s, alpha, r->schemes.items->name, r->schemes.sources[0] != NULL);
    bool ok = certificate_parse(&proof, text_string(&contents), NULL, why) &&
              (contents.length <= CERTIFICATE_MAX_BYTES ||
               FAIL(why, "it is past the limit of %d bytes", CERTIFICATE_MAX_BYTES)) &&
              certificate_verify(&proof, why);
    if (!ok)
        fault_prefix(why, "cannot make a certificate");
    ok = ok && file_write(r->certificate_path, &contents, why);
    certificate_clear(&proof);
    text_clear(&contents);
    return ok;
}

/* The order within the rounding of the typed digits, or 0 if `check` would not be sure of it. */
static slong order_of_file(const method *source)
{
    audit found;
    audit_init(&found, source, (audit_request){.progress = progress_show});
    const slong order = found.order.is_lower_bound || found.is_undecided ? 0 : found.order.order;
    audit_clear(&found);
    return order;
}

static bool analyse(stability *facts, const request *r, size_t index, fault *why)
{
    scheme *s = &r->schemes.items[index];
    const bool shows_order = r->format != REPORT_TEXT || r->schemes.count > 1;
    if (shows_order && r->schemes.sources[index] != NULL)
        s->order = order_of_file(r->schemes.sources[index]);
    sector stable;
    progress_show(s->name, index, r->schemes.count);
    sector_init(&stable, &s->stability);
    stability_init(facts, &stable, r->schemes.sources[index], r->decimals,
                   r->claimed != NULL ? &r->claim : NULL);
    if (s->form == FORM_COLLOCATION)
        block_stability_init(&facts->block, s->nodes);
    if (r->with_nodes)
        block_stability_add_nodes(&facts->block, s->nodes, r->decimals);
    const bool ok = r->certificate_path == NULL || write_certificate(r, &stable, facts->alpha, why);
    progress_wipe();
    sector_clear(&stable);
    return ok;
}

/* Verdicts are sentences for the terminal, so they stay out of the document. */
static bool latex_document(text *out, const request *r, const stability *facts, fault *why)
{
    text body = {0}, verdicts = {0};
    angle_latex(&body, r->schemes.items, facts, r->schemes.count);
    angle_report_verdicts(&verdicts, r->schemes.items, facts, r->schemes.count, r->claimed);
    fputs(text_string(&verdicts), stderr);
    const bool ok = derive_report_finish(out, REPORT_LATEX, &body, &REAL_TYPES[REAL_DOUBLE], why);
    text_clear(&verdicts);
    text_clear(&body);
    return ok;
}

/* JSON comes line by line; a table has to wait for its last row. */
static bool print(const request *r, const stability *facts, size_t index, fault *why)
{
    const bool is_last = index + 1 == r->schemes.count;
    text out = {0};
    bool ok = true;
    if (r->format == REPORT_JSON)
        angle_report_json(&out, r->schemes.items + index, facts + index, r->claimed);
    else if (r->format == REPORT_LATEX)
        ok = !is_last || latex_document(&out, r, facts, why);
    else if (r->schemes.count == 1)
        angle_report_text(&out, r->schemes.items, facts, r->claimed);
    else if (is_last)
        angle_report_table(&out, r->schemes.items, facts, r->schemes.count, r->claimed);
    fputs(text_string(&out), stdout);
    text_clear(&out);
    return ok;
}

static exit_code run_angle(const arguments *given, fault *why)
{
    size_t format = REPORT_TEXT;
    slong decimals = ANGLE_DEFAULT_DECIMALS;
    if (!argument_choice(&format, given, "--format", why) ||
        !argument_whole(&decimals, given, "--digits", 0, ANGLE_MAX_DECIMALS, why))
        return EXIT_BAD_INPUT;
    if (argument_text(given, "--vary") != NULL)
        return angle_vary(given, (report_format)format, decimals, why) ? EXIT_DONE : EXIT_BAD_INPUT;
    request r;
    bool ok = request_init(&r, given, format, decimals, why), refuted = false;
    stability *facts = memory_new(r.schemes.count, sizeof *facts);
    for (size_t i = 0; ok && i < r.schemes.count; i++) {
        ok = analyse(facts + i, &r, i, why) && print(&r, facts, i, why);
        refuted |= facts[i].verdict != CLAIM_HOLDS;
    }
    for (size_t i = 0; i < r.schemes.count; i++)
        stability_clear(facts + i);
    free(facts);
    scheme_list_clear(&r.schemes);
    angle_claim_clear(&r.claim);
    if (!ok)
        return EXIT_BAD_INPUT;
    return refuted ? EXIT_ANSWER_IS_NO : EXIT_DONE;
}

const command ANGLE_COMMAND = {
    .name = "angle",
    .operands = "SCHEME|FILE",
    .summary = "Prove the A(alpha) angle of a scheme or a method file, and test a claimed one.",
    .example = "hermite:s=3,p=1 --claim 85.914",
    .takes_many = true,
    .options = {{"--digits", "N", "decimals of the angle (default 20)", false},
                {"--claim", "DEGREES", "exit 1 unless this is the angle, rounded or cut off",
                 false},
                {"--certificate", "FILE", "write the proof, for stepsmith verify", false},
                {"--nodes", "", "prove the angle at each inner node of a block too", false},
                {"--vary", "NAME=FROM:TO",
                 "prove the A-stable ranges of a node or a named quantity", false},
                {"--plot", "FILE.svg", "with --vary: draw the angle against it", false},
                {"--format", "text|json|latex", "default text; latex is a document with a table",
                 false}},
    .run = run_angle,
};
