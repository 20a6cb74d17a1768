#include "base/source.h"
#include "cli/commands.h"
#include "cli/scheme_list.h"
#include "stability/certificate_text.h"

static bool read_compared(scheme_list *compared, const char *name, fault *why)
{
    if (name == NULL)
        return true;
    string_list operands = {0};
    string_list_split(&operands, name, "");
    const bool ok = scheme_list_init_methods(compared, &operands, why);
    string_list_clear(&operands);
    return ok && (compared->count == 1 || FAIL(why, "--method takes one method, not a range"));
}

static exit_code judge(const certificate *proof, const scheme *compared)
{
    text out = {0};
    fault flaw;
    const char *name = compared != NULL ? compared->name : NULL;
    const bool valid =
        (compared == NULL || certificate_is_about(proof, &compared->stability, name, &flaw)) &&
        certificate_verify(proof, &flaw);
    if (valid)
        certificate_summary(&out, proof, name);
    else
        text_printf(&out, "The certificate is rejected: %s.\n", flaw.message);
    fputs(text_string(&out), stdout);
    text_clear(&out);
    return valid ? EXIT_DONE : EXIT_ANSWER_IS_NO;
}

static exit_code run_verify(const arguments *given, fault *why)
{
    const char *path = given->operands.items[0];
    text contents = {0};
    scheme_list compared = {0};
    exit_code code = EXIT_BAD_INPUT;
    if (source_read(&contents, path, CERTIFICATE_MAX_BYTES, why) &&
        read_compared(&compared, argument_text(given, "--method"), why)) {
        certificate proof;
        if (certificate_parse(&proof, text_string(&contents), path, why))
            code = judge(&proof, compared.items);
        certificate_clear(&proof);
    }
    scheme_list_clear(&compared);
    text_clear(&contents);
    return code;
}

const command VERIFY_COMMAND = {
    .name = "verify",
    .operands = "CERTIFICATE",
    .summary = "Re-check the proof that angle --certificate wrote.",
    .example = "proof.txt",
    .options = {{"--method", "SCHEME|FILE", "exit 1 unless the proof is about this method", false}},
    .run = run_verify,
};
