#include "emit/link_names.h"

#include <stdlib.h>
#include <string.h>

#include "base/c_tokens.h"
#include "base/memory.h"

/* Its functions and arrays. */
static void list_declared(string_list *names, const char *header, const char *stepper)
{
    const size_t length = strlen(stepper);
    for (c_token word = c_token_at(header); word.kind != C_END; word = c_token_after(word)) {
        const char next = word.start[word.length];
        if (word.kind != C_NAME || (next != '(' && next != '[') ||
            strncmp(word.start, stepper, length) != 0 || word.start[length] != '_')
            continue;
        char *name = string_slice(word.start, word.length);
        if (string_list_has(names, name))
            free(name);
        else
            string_list_absorb(names, name);
    }
}

void link_names_add(text *header, const stepper_job *job)
{
    if (job->real->macro == NULL)
        return;
    char *old = text_release(header);
    string_list names = {0};
    list_declared(&names, old, job->name);
    const char *after_guard = strstr(strstr(old, "\n#define "), "\n\n");
    text_add_bytes(header, old, (size_t)(after_guard - old));
    text_add(header, "\n\n/* The linker's names, so that precisions cannot be mixed up. */");
    for (size_t i = 0; i < names.count; i++)
        text_printf(header, "\n#define %s %s_%s", names.items[i], names.items[i], job->real->name);
    text_add(header, after_guard);
    string_list_clear(&names);
    free(old);
}
