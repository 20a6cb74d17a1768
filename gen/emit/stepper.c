#include "emit/stepper.h"

#include <math.h>
#include <stdlib.h>

#include "base/memory.h"
#include "base/version.h"
#include "emit/batch_code.h"
#include "emit/kinds.h"
#include "emit/link_names.h"
#include "emit/model_code.h"
#include "emit/name_clashes.h"
#include "model/arc_length.h"
#include "model/mass.h"
#include "stability/angle.h"

enum { STAMP_DECIMALS = 6 };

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
    template_set(values, "command", "stepsmith solve");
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

/* Both go by thousands, so that runs which are much alike share their code. */
static mode_range range_for(const stepper_job *job)
{
    enum { STRIDE = 3, SPARE_DIGITS = 3, BITS_TO_A_DIGIT = 4, MOST_DECADES = 30 };
    const double most = (double)job->real->bits / BITS_TO_A_DIGIT + 1;
    const double digits = job->accuracy > 0
                              ? SPARE_DIGITS + STRIDE * ceil((-log10(job->accuracy) - 0.1) / STRIDE)
                              : most;
    const double span = job->span > 0 ? job->span : fabs(fmpq_get_d(job->model->duration));
    const double decade = span > 0 ? STRIDE * ceil((log10(span) - 0.1) / STRIDE) : 0;
    return (mode_range){(int)fmax(fmin(digits, most), SPARE_DIGITS),
                        (int)fmax(fmin(decade, MOST_DECADES), -MOST_DECADES)};
}

static bool prepare_system(emission *e, const step_kind *kind, fault *why)
{
    const stepper_job *job = e->job;
    system_init(&e->system, job->model);
    e->model = &e->system.model;
    if (!model_fits(e->model, job->real, why) ||
        (job->asked & FEATURE(ARC_LENGTH) && !model_to_arc_length(e->model, why)))
        return false;
    if (!(kind->features & FEATURE(ALGEBRAIC)) && !mass_divide(e->model, job->scheme->name, why)) {
        e->lacking = FEATURE(ALGEBRAIC);
        return false;
    }
    if (e->model->lagged_count > 0 && job->scheme->form != FORM_DELAY &&
        !system_keep_history(&e->system, range_for(job), why))
        return false;
    system_analyse(&e->system);
    return true;
}

bool stepper_init(emission *e, const stepper_job *job, fault *why)
{
    const bool has_model = job->model != NULL;
    *e = (emission){.job = job,
                    .header = has_model ? "core/model.h" : "core/callback.h",
                    .example = has_model ? "example/model.c" : "example/callback.c"};
    const step_kind *kind = kind_for(job, why);
    if (kind == NULL)
        return false;
    if (job->asked & FEATURE(BATCH) && !has_model)
        return FAIL(why, "a batch needs a model");
    e->source = kind->source;
    e->takes_algebraic = kind->features & FEATURE(ALGEBRAIC);
    if ((has_model && !prepare_system(e, kind, why)) || !kind->code(e, why)) {
        if (e->lacking != 0)
            kinds_advise(why, job, e->lacking);
        return false;
    }
    if (has_model)
        model_code_define(e);
    define_stamp(&e->values, job);
    return true;
}

void stepper_clear(emission *e)
{
    if (e->model != NULL)
        system_clear(&e->system);
    free(e->drift);
    held_terms_clear(&e->held);
    template_values_clear(&e->values);
}

static bool render(text *out, const emission *e, const char *templates, const char *appendix,
                   fault *why)
{
    char *names = string_printf("core/stamp %s %s", templates, appendix);
    const bool ok = template_render(out, &e->values, names, why);
    free(names);
    return ok;
}

/* Adds a source and its header. */
static bool add_pair(file_set *files, emission *e, const char *suffix, const char *source_templates,
                     const char *appendix, const char *header_templates, fault *why)
{
    const char *name = e->job->name;
    text source = {0}, header = {0};
    bool ok = render(&source, e, source_templates, appendix, why) &&
              render(&header, e, header_templates, "", why);
    name_clashes_find(&e->values.renamed, text_string(&source), text_string(&header), name);
    if (ok && e->values.renamed.count > 0) {
        text_clear(&source);
        ok = render(&source, e, source_templates, appendix, why);
    }
    if (ok)
        link_names_add(&header, e->job);
    *file_set_add(files, string_printf("%s%s.c", name, suffix)) = source;
    *file_set_add(files, string_printf("%s%s.h", name, suffix)) = header;
    return ok;
}

bool stepper_render(file_set *files, emission *e, const char *appendix, fault *why)
{
    return add_pair(files, e, "", e->source, appendix, e->header, why) &&
           (!(e->job->asked & FEATURE(BATCH)) ||
            (batch_code(e, why) &&
             add_pair(files, e, "_batch", "batch/batch.c", "", "batch/header.h", why)));
}
