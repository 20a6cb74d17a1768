#include "cli/scheme_list.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "base/memory.h"
#include "method/linear.h"
#include "notation/reader.h"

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

static bool read_method(scheme *s, method **source, const char *path, fault *why)
{
    *s = (scheme){.name = string_copy(path)};
    *source = method_read(path, why);
    const bool ok = *source != NULL && method_characteristic(&s->stability, *source, why);
    if (ok)
        method_notes_print(*source);
    return ok;
}

static bool fill(scheme_list *list, const string_list *operands, bool takes_files, fault *why)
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
        ok = takes_files && operand_names_file(names.items[i])
                 ? read_method(&list->items[i], &list->sources[i], names.items[i], why)
                 : scheme_derive(&list->items[i], names.items[i], why);
    string_list_clear(&names);
    return ok;
}

bool scheme_list_init(scheme_list *list, const string_list *patterns, fault *why)
{
    return fill(list, patterns, false, why);
}

bool scheme_list_init_methods(scheme_list *list, const string_list *operands, fault *why)
{
    bool ok = fill(list, operands, true, why);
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
    return scheme_derive(s, name, why);
}
