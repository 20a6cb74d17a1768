#include "emit/stepper.h"

#include <stdlib.h>

#include "base/memory.h"
#include "base/version.h"
#include "emit/batch_code.h"
#include "emit/runtime_files.h"
#include "stability/angle.h"

enum { STAMP_DECIMALS = 6 };

static stepper_form *const FORMS[FORM_COUNT] = {[FORM_COLLOCATION] = collocation_code,
                                                [FORM_LAYER] = layer_code,
                                                [FORM_STABILISED] = stabilised_code,
                                                [FORM_DELAY] = delay_code};

static char *stability_phrase(const scheme *s)
{
    if (s->no_stability != NULL)
        return string_copy(s->form == FORM_LAYER ? "the stability function exp(z)"
                                                 : "no A(alpha) angle");
    sector stable;
    sector_init(&stable, &s->stability);
    char *degrees = angle_digits(&stable, STAMP_DECIMALS), *phrase = NULL;
    if (stable.kind == SECTOR_PARTIAL)
        phrase = string_printf("is A(alpha)-stable with alpha = %s degrees", degrees);
    else
        phrase = string_copy(stable.kind == SECTOR_NONE ? "no stable sector"
                                                        : "is A-stable (alpha = 90 degrees)");
    free(degrees);
    sector_clear(&stable);
    return phrase;
}

static void define_stamp(template_values *values, const stepper_job *job)
{
    text command = {0};
    text_printf(&command, "stepsmith emit %s", job->scheme->name);
    if (job->model != NULL)
        text_printf(&command, " --model %s%s", job->name, job->model->ending);
    text_printf(&command, "%s --name %s", job->large ? " --large" : "", job->name);
    if (job->real->macro != NULL)
        text_printf(&command, " --real %s", job->real->name);
    text_printf(&command, "%s%s -o .", job->batch ? " --batch" : "",
                job->standalone ? " --standalone" : "");
    template_absorb(values, "command", text_release(&command));
    template_set(values, "version", STEPSMITH_VERSION);
    template_set(values, "scheme", job->scheme->name);
    template_set_whole(values, "order", job->scheme->order);
    template_absorb(values, "stability", stability_phrase(job->scheme));
    template_set(values, "name", job->name);
    template_absorb(values, "NAME", string_in_capitals(job->name));
    template_set_whole(values, "real_bits", job->real->bits);
    template_set(values, "real_phrase", job->real->phrase);
    if (job->real->macro != NULL)
        template_set(values, "real_macro", job->real->macro);
}

static bool can_emit(const stepper_job *job, fault *why)
{
    const scheme *s = job->scheme;
    const model *m = job->model;
    if (FORMS[s->form] == NULL)
        return FAIL(why, "%s is for analysis only; there is no stepper for it", s->name);
    if (job->large && s->form != FORM_COLLOCATION)
        return FAIL(why, "--large is for collocation schemes; leave it out for %s", s->name);
    if (m != NULL && m->lagged_count > 0 && s->form != FORM_DELAY)
        return FAIL_AT(why, m->lagged->at,
                       "%s cannot take delays or memory; use a scheme such as delay:4", s->name);
    return m == NULL || model_fits(m, job->real, why);
}

static bool add_stamped(file_set *files, char *name, const template_values *values,
                        const char *parts, fault *why)
{
    char *stamped = string_printf("stamp %s", parts);
    const bool ok = template_render(file_set_add(files, name), values, stamped, why);
    free(stamped);
    return ok;
}

bool stepper_render(file_set *files, template_values *values, stepper_parts *parts,
                    const stepper_job *job, fault *why)
{
    const bool has_model = job->model != NULL;
    *parts = (stepper_parts){.header = has_model ? "model.h" : "callback.h",
                             .example = has_model ? "example_model.c" : "example_callback.c",
                             .solver = "solve_report.c solve_stepper.c"};
    if (!can_emit(job, why) || !FORMS[job->scheme->form](values, parts, job, why))
        return false;
    define_stamp(values, job);
    return add_stamped(files, string_printf("%s.c", job->name), values, parts->source, why) &&
           add_stamped(files, string_printf("%s.h", job->name), values, parts->header, why);
}

bool stepper_emit(file_set *files, const stepper_job *job, fault *why)
{
    template_values values = {0};
    stepper_parts parts;
    bool ok = stepper_render(files, &values, &parts, job, why);
    ok = ok && (!job->batch || batch_render(files, &values, job, why));
    if (ok && job->standalone)
        ok = template_render(file_set_add(files, string_copy("example.c")), &values, parts.example,
                             why) &&
             runtime_files_add(files, job->real, why);
    template_values_clear(&values);
    return ok;
}
