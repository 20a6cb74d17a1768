#include "cli/scheme_list.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "base/memory.h"
#include "method/linear.h"
#include "notation/reader.h"
#include "report/method_text.h"
#include "tables/published.h"
#include "tables/stages.h"

bool operand_names_file(const char *operand)
{
    struct stat status;
    return (stat(operand, &status) == 0 && !S_ISDIR(status.st_mode)) ||
           strcspn(operand, "./") < strcspn(operand, ":");
}

void method_notes_print(const method *m)
{
    for (size_t i = 0; i < m->notes.count; i++)
        fprintf(stderr, "%s\n", m->notes.items[i]);
}

method *operand_method(const char *operand, fault *why)
{
    return operand_names_file(operand) ? method_read(operand, why)
                                       : published_method(published_find(operand), why);
}

bool operand_has_method(const char *operand)
{
    return operand_names_file(operand) || published_find(operand) != NULL;
}

static bool derive_named(scheme *s, const char *name, fault *why)
{
    const published_table *published = published_find(name);
    if (published != NULL)
        return published_scheme(s, published, why);
    if (scheme_derive(s, name, why))
        return true;
    published_suggest(why, name);
    return false;
}

static bool read_method(scheme *s, method **source, const char *operand, fault *why)
{
    *s = (scheme){.name = string_copy(operand)};
    *source = operand_method(operand, why);
    const bool ok = *source != NULL && method_characteristic(&s->stability, *source, why);
    if (ok)
        method_notes_print(*source);
    return ok;
}

/* With a type, the schemes are for steppers of that type. */
static bool fill(scheme_list *list, const string_list *operands, bool takes_files,
                 const real_type *real, fault *why)
{
    string_list names = {0};
    bool ok = true;
    for (size_t i = 0; ok && i < operands->count; i++) {
        if (takes_files && operand_names_file(operands->items[i]))
            string_list_absorb(&names, string_copy(operands->items[i]));
        else
            ok = scheme_names_expand(&names, operands->items[i], why);
    }
    *list = (scheme_list){memory_new(names.count, sizeof(scheme)),
                          memory_new(names.count, sizeof(method *)), names.count};
    /* Ranges ascend, so from the far end a scheme past a limit is met first. */
    for (size_t i = names.count; ok && i-- > 0;)
        if (real != NULL)
            ok = scheme_for_stepper(&list->items[i], names.items[i], real, why);
        else if (takes_files && operand_has_method(names.items[i]))
            ok = read_method(&list->items[i], &list->sources[i], names.items[i], why);
        else
            ok = derive_named(&list->items[i], names.items[i], why);
    string_list_clear(&names);
    return ok;
}

bool scheme_list_init(scheme_list *list, const string_list *patterns, fault *why)
{
    return fill(list, patterns, false, NULL, why);
}

bool scheme_list_init_steppers(scheme_list *list, const string_list *operands,
                               const real_type *real, fault *why)
{
    return fill(list, operands, true, real, why);
}

bool scheme_list_init_methods(scheme_list *list, const string_list *operands, fault *why)
{
    bool ok = fill(list, operands, true, NULL, why);
    for (size_t i = 0; ok && i < list->count; i++)
        if (list->items[i].no_stability != NULL)
            ok = FAIL(why, "%s: %s", list->items[i].name, list->items[i].no_stability);
    return ok;
}

void scheme_list_clear(scheme_list *list)
{
    for (size_t i = 0; i < list->count; i++) {
        scheme_clear(&list->items[i]);
        method_free(list->sources[i]);
    }
    free(list->sources);
    free(list->items);
}

bool scheme_derive_single(scheme *s, const char *name, fault *why)
{
    *s = (scheme){0};
    if (strstr(name, "..") != NULL)
        return FAIL(why, "%.80s is a range, and this command takes one scheme", name);
    return derive_named(s, name, why);
}

bool scheme_for_stepper(scheme *s, const char *operand, const real_type *real, fault *why)
{
    if (!(operand_names_file(operand) ? table_scheme_read(s, operand, why)
                                      : scheme_derive_single(s, operand, why)))
        return false;
    if (s->form != FORM_TABLE)
        return true;
    method_notes_print(s->table->source);
    stages form;
    stages_init(&form, s);
    const double rounding = stages_limit(&form, real);
    stages_clear(&form);
    if (rounding > 0)
        fprintf(stderr, "note: the digits of %s limit its accuracy to about %.0e, short of %s\n",
                s->name, rounding, real->phrase);
    return true;
}

void scheme_add_table(text *out, const scheme *s)
{
    if (s->form == FORM_TABLE)
        method_text(out, s->table->source);
}
