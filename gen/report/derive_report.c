#include "report/derive_report.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include "base/template.h"
#include "base/version.h"
#include "report/characteristic_report.h"
#include "report/json.h"
#include "report/latex.h"
#include "scheme/stepper_name.h"

static const report_form *const FORMS[FORM_COUNT] = {
    [FORM_CHARACTERISTIC] = &MULTISTEP_REPORTS,
    [FORM_COLLOCATION] = &COLLOCATION_REPORTS,
    [FORM_LAYER] = &LAYER_REPORTS,
    [FORM_STABILISED] = &STABILISED_REPORTS,
    [FORM_DELAY] = &DELAY_REPORTS,
    [FORM_TABLE] = &TABLE_REPORTS,
};

static bool add_text(text *out, const report_form *form, const report_job *job, fault *why)
{
    const scheme *s = job->scheme;
    text_printf(out, "%s%s: order %ld\n", out->length > 0 ? "\n" : "", s->name, s->order);
    const bool ok = form->text(out, job, why);
    if (s->no_stability == NULL)
        characteristic_text(out, &s->stability);
    return ok;
}

static bool add_json(text *out, const report_form *form, const report_job *job, fault *why)
{
    const scheme *s = job->scheme;
    json_open(out, NULL, '{');
    json_string(out, "scheme", s->name);
    json_whole(out, "order", s->order);
    const bool ok = form->json(out, job, why);
    if (s->no_stability == NULL)
        characteristic_json(out, &s->stability);
    json_close(out, '}');
    text_add(out, "\n");
    return ok;
}

static bool add_latex(text *out, const report_form *form, const report_job *job, fault *why)
{
    const scheme *s = job->scheme;
    template_values values = {0};
    template_absorb(&values, "scheme", latex_escaped(s->name));
    template_set_whole(&values, "order", s->order);
    const bool ok = template_render(out, &values, "latex/section.tex", why) &&
                    form->latex(out, job, why) &&
                    (s->no_stability != NULL || characteristic_latex(out, &s->stability, why));
    template_values_clear(&values);
    return ok;
}

/* Long names are cut short and signs are lost, so a hash of the whole keeps two schemes' constants
 * apart. */
static char *symbol_prefix(const scheme *s)
{
    enum { LONGEST = 48, KEPT = LONGEST - sizeof "_12345678" };
    char *name = stepper_name_of_scheme(s);
    if (strlen(name) <= LONGEST && strpbrk(s->name, "+-") == NULL)
        return name;
    uint32_t hash = 2166136261U; /* FNV-1a */
    for (const char *next = s->name; *next != '\0'; next++)
        hash = (hash ^ (unsigned char)*next) * 16777619U;
    const size_t kept = FLINT_MIN(strlen(name), (size_t)KEPT);
    char *prefix =
        string_printf("%.*s_%08lx", (int)kept - (name[kept - 1] == '_'), name, (unsigned long)hash);
    free(name);
    return prefix;
}

static bool render_constants(text *out, const constant_set *set, const report_job *job, fault *why)
{
    char *guard = string_printf("%s_%s", set->prefix, job->real->name);
    template_values values = {0};
    template_absorb(&values, "GUARD", string_in_capitals(guard));
    free(guard);
    template_set(&values, "scheme", job->scheme->name);
    template_set(&values, "real", job->real->name);
    template_set(&values, "declarations", text_string(&set->declarations));
    if (job->model != NULL)
        template_set(&values, "has_model", "");
    const bool ok = template_render(out, &values, "constants/section.h", why);
    template_values_clear(&values);
    return ok;
}

static bool add_constants(text *out, const report_form *form, const report_job *job, fault *why)
{
    const scheme *s = job->scheme;
    char *prefix = symbol_prefix(s);
    constant_set set = {.prefix = prefix, .real = job->real};
    constants_add_whole(&set, "order", "The order of accuracy.", s->order);
    bool ok = form->constants(&set, job, why);
    if (s->no_stability == NULL)
        characteristic_constants(&set, &s->stability);
    if (ok && set.overflowed)
        ok = FAIL(why, "%s has a constant too large for %s; choose a wider type with --real",
                  s->name, job->real->phrase);
    ok = ok && render_constants(out, &set, job, why);
    text_clear(&set.declarations);
    free(prefix);
    return ok;
}

bool derive_report_add(text *body, report_format format, const report_job *job, fault *why)
{
    static bool (*const ADD[])(text *, const report_form *, const report_job *,
                               fault *) = {[REPORT_TEXT] = add_text,
                                           [REPORT_JSON] = add_json,
                                           [REPORT_LATEX] = add_latex,
                                           [REPORT_C] = add_constants};
    if (job->model != NULL && job->scheme->form != FORM_DELAY)
        return FAIL(why, "%s is the same for every model; --model is for the delay schemes",
                    job->scheme->name);
    return ADD[format](body, FORMS[job->scheme->form], job, why);
}

bool derive_report_finish(text *out, report_format format, const text *body, const real_type *real,
                          fault *why)
{
    if (format == REPORT_TEXT || format == REPORT_JSON) {
        text_add(out, text_string(body));
        return true;
    }
    template_values values = {0};
    template_set(&values, "version", STEPSMITH_VERSION);
    template_set(&values, "body", text_string(body));
    template_set(&values, "precision", real->phrase);
    if (real == &REAL_TYPES[REAL_QUAD])
        template_set(&values, "is_quad", "");
    const bool ok = template_render(
        out, &values, format == REPORT_C ? "constants/file.h" : "latex/document.tex", why);
    template_values_clear(&values);
    return ok;
}

bool derive_report_chart(chart *figure, const report_job *job, fault *why)
{
    const report_form *form = FORMS[job->scheme->form];
    if (form->chart == NULL)
        return FAIL(
            why, "%s has no grid functions; the schemes for eps u' + a u = f do, such as taylor:3",
            job->scheme->name);
    return form->chart(figure, job, why);
}
