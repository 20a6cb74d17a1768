#include "emit/runtime_files.h"

#include <stdlib.h>
#include <string.h>

#include "base/assets.h"
#include "base/memory.h"
#include "base/path.h"
#include "base/template.h"

/* NAME.h comes with NAME.c if there is one, and with these. */
static const struct {
    const char *header, *sources;
} MODULES[] = {{"smith_linear.h", "smith_banded.c smith_sparse.c"},
               {"smith_delay_work.h",
                "smith_delay_algebraic.c smith_delay_grid.c smith_delay_layout.c "
                "smith_delay_past.c smith_delay_stability.c smith_delay_start.c "
                "smith_delay_sums.c"},
               {"host_run.h", "host_main.c"}};

static const asset *find_runtime_file(const char *name)
{
    char *path = string_printf("runtime/%s%s",
                               strncmp(name, "host_", strlen("host_")) == 0 ? "host/" : "", name);
    const asset *file = asset_find(path);
    free(path);
    return file;
}

bool is_runtime_file(const char *name)
{
    return find_runtime_file(name) != NULL;
}

/* Does nothing if the set has it already, or the runtime has no such file. */
static bool add_copy(file_set *files, const char *name, const real_type *real, fault *why)
{
    const asset *file = find_runtime_file(name);
    if (file == NULL || file_set_find(files, name) != NULL)
        return true;
    text *copy = file_set_add(files, string_copy(name));
    bool ok = true;
    if (real->macro != NULL && strcmp(name, "smith_real.h") == 0) {
        template_values values = {0};
        template_set(&values, "real_macro", real->macro);
        ok = template_render(copy, &values, "core/precision.h", why);
        template_values_clear(&values);
    }
    text_add(copy, (const char *)file->contents);
    return ok;
}

void runtime_files_needed(string_list *needs, const named_file *file)
{
    static const char INCLUDE[] = "#include \"";
    for (const char *next = text_string(&file->contents); (next = strstr(next, INCLUDE)) != NULL;) {
        next += strlen(INCLUDE);
        string_list_absorb(needs, string_slice(next, strcspn(next, "\"")));
    }
    if (!is_runtime_file(file->name) || !path_has_ending(file->name, ".h"))
        return;
    string_list_absorb(needs, string_printf("%.*sc", (int)strlen(file->name) - 1, file->name));
    for (size_t i = 0; i < COUNT_OF(MODULES); i++)
        if (strcmp(MODULES[i].header, file->name) == 0)
            string_list_split(needs, MODULES[i].sources, " ");
}

bool runtime_files_add(file_set *files, const real_type *real, fault *why)
{
    bool ok = true;
    for (size_t i = 0; ok && i < files->count; i++) {
        string_list needs = {0};
        runtime_files_needed(&needs, &files->files[i]);
        for (size_t k = 0; ok && k < needs.count; k++)
            ok = add_copy(files, needs.items[k], real, why);
        string_list_clear(&needs);
    }
    return ok;
}
