#include "cli/model_operand.h"

#include <string.h>

#include "base/memory.h"
#include "base/path.h"
#include "read/model_file.h"

bool model_load(model *m, const char *path, fault *why)
{
    const bool ok = model_read(m, path, why);
    /* A skipped line may be the cause of a fault, so they are shown then too. */
    text warnings = {0};
    warnings_print(&warnings, &m->warnings);
    fputs(text_string(&warnings), stderr);
    text_clear(&warnings);
    return ok;
}

static bool was_copied(const input_list *inputs, size_t index)
{
    const char *path = inputs->files[index].path;
    for (size_t i = 1; i < index; i++)
        if (path_is_same_file(inputs->files[i].path, path) &&
            strcmp(path_last_part(inputs->files[i].path), path_last_part(path)) == 0)
            return true;
    return false;
}

bool model_copy_files(file_set *files, const model *m, const char *name, fault *why)
{
    for (size_t i = 0; i < m->inputs.count; i++) {
        const char *path = m->inputs.files[i].path;
        if (was_copied(&m->inputs, i))
            continue;
        char *copy =
            i == 0 ? string_printf("%s%s", name, m->ending) : string_copy(path_last_part(path));
        if (!file_read(file_set_add(files, copy), path, INPUTS_MAX_BYTES, why))
            return false;
        for (size_t k = 0; k + 1 < files->count; k++)
            if (strcmp(files->files[k].name, copy) == 0)
                return FAIL(why, "the folder would hold two files named %.200s; rename %.1000s",
                            copy, path);
    }
    return true;
}
