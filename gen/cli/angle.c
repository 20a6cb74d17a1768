#include <stdlib.h>

#include "base/files.h"
#include "base/memory.h"
#include "base/path.h"
#include "cli/commands.h"
#include "cli/progress.h"
#include "cli/scheme_list.h"
#include "report/angle_report.h"
#include "stability/certificate_text.h"

enum { FORMAT_TEXT, FORMAT_JSON };

typedef struct {
    size_t format;
    slong decimals;
    const char *claimed, *certificate_path; /* NULL if not given */
    angle_claim claim;
    scheme_list schemes;
} request;

static bool request_init(request *r, const arguments *given, fault *why)
{
    *r = (request){.decimals = ANGLE_DEFAULT_DECIMALS,
                   .claimed = argument_text(given, "--claim"),
                   .certificate_path = argument_text(given, "--certificate")};
    if (!angle_claim_parse(&r->claim, r->claimed != NULL ? r->claimed : "0", why) ||
        !argument_choice(&r->format, given, "--format", why) ||
        !argument_whole(&r->decimals, given, "--digits", 0, ANGLE_MAX_DECIMALS, why) ||
        !scheme_list_init_methods(&r->schemes, &given->operands, why))
        return false;
    if (r->certificate_path == NULL)
        return true;
    if (r->schemes.count > 1)
        return FAIL(why, "a certificate is about one method, and this names %zu", r->schemes.count);
    return r->schemes.sources[0] == NULL ||
           !path_is_same_file(r->certificate_path, r->schemes.items->name) ||
           FAIL(why, "the certificate would replace the method file %s", r->certificate_path);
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

static bool analyse(stability *facts, const request *r, size_t index, fault *why)
{
    const scheme *s = &r->schemes.items[index];
    sector stable;
    progress_show(s->name, index, r->schemes.count);
    sector_init(&stable, &s->stability);
    stability_init(facts, &stable, r->schemes.sources[index], r->decimals,
                   r->claimed != NULL ? &r->claim : NULL);
    const bool ok = r->certificate_path == NULL || write_certificate(r, &stable, facts->alpha, why);
    progress_wipe();
    sector_clear(&stable);
    return ok;
}

/* JSON comes line by line; a table has to wait for its last row. */
static void print(const request *r, const stability *facts, size_t index)
{
    text out = {0};
    if (r->format == FORMAT_JSON)
        angle_report_json(&out, r->schemes.items + index, facts + index, r->claimed);
    else if (r->schemes.count == 1)
        angle_report_text(&out, r->schemes.items, facts, r->claimed);
    else if (index + 1 == r->schemes.count)
        angle_report_table(&out, r->schemes.items, facts, r->schemes.count, r->claimed);
    fputs(text_string(&out), stdout);
    text_clear(&out);
}

static exit_code run_angle(const arguments *given, fault *why)
{
    request r;
    bool ok = request_init(&r, given, why), refuted = false;
    stability *facts = memory_new(r.schemes.count, sizeof *facts);
    for (size_t i = 0; ok && i < r.schemes.count; i++) {
        ok = analyse(facts + i, &r, i, why);
        if (ok)
            print(&r, facts, i);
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
                {"--format", "text|json", "default text", false}},
    .run = run_angle,
};
