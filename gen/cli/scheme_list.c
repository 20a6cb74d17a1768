#include "cli/scheme_list.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/memory.h"

bool scheme_list_init(scheme_list *list, const string_list *patterns, fault *why)
{
    *list = (scheme_list){0};
    string_list names = {0};
    bool ok = true;
    for (size_t i = 0; ok && i < patterns->count; i++)
        ok = scheme_names_expand(&names, patterns->items[i], why);
    /* Ranges ascend, so from the far end a scheme past a limit is met first. */
    list->items = memory_new(names.count, sizeof(scheme));
    list->count = names.count;
    for (size_t i = names.count; ok && i-- > 0;)
        ok = scheme_derive(&list->items[i], names.items[i], why);
    string_list_clear(&names);
    return ok;
}

void scheme_list_clear(scheme_list *list)
{
    for (size_t i = 0; i < list->count; i++)
        scheme_clear(&list->items[i]);
    free(list->items);
}

bool scheme_derive_single(scheme *s, const char *name, fault *why)
{
    *s = (scheme){0};
    if (strstr(name, "..") != NULL)
        return FAIL(why, "%.80s is a range, and this command takes one scheme", name);
    return scheme_derive(s, name, why);
}

void show_progress(const char *name, size_t index, size_t count)
{
    if (!isatty(STDERR_FILENO))
        return;
    fputs("\r\033[K", stderr);
    if (name != NULL)
        fprintf(stderr, "%.50s (%zu of %zu)", name, index + 1, count);
}
