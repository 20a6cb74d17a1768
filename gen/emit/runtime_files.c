#include "emit/runtime_files.h"

#include <stdlib.h>
#include <string.h>

#include "base/assets.h"
#include "base/memory.h"
#include "base/path.h"
#include "base/template.h"

static const char FOLDER[] = "runtime/",
                  NAME_CHARACTERS[] = "abcdefghijklmnopqrstuvwxyz_0123456789";

static bool is_source(const char *name)
{
    return path_has_ending(name, ".c");
}

static bool has_word(const char *contents, const char *word)
{
    for (const char *at = contents; (at = strstr(at, word)) != NULL; at++)
        if (strspn(at + strlen(word), NAME_CHARACTERS) == 0)
            return true;
    return false;
}

/* Headers are passed over when looking for calls: they declare more than they use. */
static bool is_mentioned(const file_set *files, const char *word, bool in_sources_only)
{
    for (const named_file *file = files->files; file < files->files + files->count; file++)
        if ((!in_sources_only || is_source(file->name)) &&
            has_word(text_string(&file->contents), word))
            return true;
    return false;
}

/* A public function's definition starts a line, with its type and then its name. */
static bool is_called(const file_set *files, const char *source)
{
    bool called = false;
    for (const char *line = source; !called && line != NULL; line = strchr(line + 1, '\n')) {
        const size_t type = strspn(line + 1, NAME_CHARACTERS);
        const char *name = line + 1 + type;
        if (type == 0 || strncmp(line, "\nstatic", strlen("\nstatic")) == 0 ||
            strncmp(name, " smith_", strlen(" smith_")) != 0)
            continue;
        char *function = string_slice(name + 1, strspn(name + 1, NAME_CHARACTERS));
        called = is_mentioned(files, function, true);
        free(function);
    }
    return called;
}

static bool is_needed(const file_set *files, const asset *file)
{
    const char *name = file->path + strlen(FOLDER);
    for (size_t i = 0; i < files->count; i++)
        if (strcmp(files->files[i].name, name) == 0)
            return false;
    if (is_source(name))
        return is_called(files, (const char *)file->contents);
    char *include = string_printf("#include \"%s\"", name);
    const bool included = is_mentioned(files, include, false);
    free(include);
    return included;
}

static bool add_copy(file_set *files, const asset *file, const real_type *real, fault *why)
{
    const char *name = file->path + strlen(FOLDER);
    text *copy = file_set_add(files, string_copy(name));
    bool ok = true;
    if (real->macro != NULL && strcmp(name, "smith_real.h") == 0) {
        template_values values = {0};
        template_set(&values, "real_macro", real->macro);
        ok = template_render(copy, &values, "precision.h", why);
        template_values_clear(&values);
    }
    text_add(copy, (const char *)file->contents);
    return ok;
}

bool runtime_files_add(file_set *files, const real_type *real, fault *why)
{
    for (size_t before = 0; before != files->count;) {
        before = files->count;
        for (const asset *file = ASSETS; file->path != NULL; file++)
            if (strncmp(file->path, FOLDER, strlen(FOLDER)) == 0 && is_needed(files, file) &&
                !add_copy(files, file, real, why))
                return false;
    }
    return true;
}
