#include "model/inputs.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "base/memory.h"
#include "base/path.h"
#include "base/source.h"

void inputs_add(input_list *list, const char *path, const char *contents)
{
    *APPEND(list->files, list->count) = (input_file){string_copy(path), string_copy(contents)};
}

void inputs_clear(input_list *list)
{
    for (size_t i = 0; i < list->count; i++) {
        free(list->files[i].path);
        free(list->files[i].contents);
    }
    free(list->files);
    text_clear(&list->original);
    *list = (input_list){0};
}

scanner inputs_scanner(const input_list *list, size_t index)
{
    return scanner_start(list->files[index].contents, list->files[index].path);
}

/* Only a regular file will do: reading a pipe or a device may never end. */
static char *find_beside(const char *neighbour, const char *name)
{
    const int folder = *name == '/' ? 0 : (int)(path_last_part(neighbour) - neighbour);
    char *path = string_printf("%.*s%s", folder, neighbour, name);
    struct stat status;
    if (stat(path, &status) == 0 && S_ISREG(status.st_mode))
        return path;
    free(path);
    return NULL;
}

char *inputs_find(const input_list *list, const char *name, position at)
{
    char *path = find_beside(at.file, name);
    if (path == NULL)
        path = find_beside(list->files[0].path, name);
    return path != NULL ? path : find_beside(list->files[0].path, path_last_part(name));
}

bool inputs_open(scanner *in, input_list *list, const char *path, const inclusion *open,
                 position at, fault *why)
{
    for (; open != NULL; open = open->outer)
        if (path_is_same_file(open->path, path))
            return FAIL_AT(why, at, "this include is circular: %.200s is already being read", path);
    if (++list->openings > INPUTS_MAX_FILES)
        return FAIL_AT(why, at, "the model is past the limit of %d files", INPUTS_MAX_FILES);
    size_t index = 0;
    while (index < list->count && strcmp(list->files[index].path, path) != 0)
        index++;
    if (index == list->count) {
        text contents = {0};
        fault cause;
        const bool ok = source_read(&contents, path, INPUTS_MAX_BYTES, &cause);
        if (ok)
            inputs_add(list, path, text_string(&contents));
        text_clear(&contents);
        if (!ok)
            return FAIL_AT(why, at, "%.1000s", cause.message);
    }
    *in = inputs_scanner(list, index);
    list->bytes += strlen(in->next);
    return list->bytes <= INPUTS_MAX_BYTES ||
           FAIL_AT(why, at, "the model's files are past the limit of %d bytes", INPUTS_MAX_BYTES);
}

void inputs_describe(text *out, const input_list *list)
{
    for (size_t i = 0; i < list->count; i++)
        text_printf(out, "%zu\n%s", strlen(list->files[i].contents), list->files[i].contents);
}
