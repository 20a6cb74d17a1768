#include "emit/solver.h"

#include <stdlib.h>

#include "base/memory.h"
#include "emit/c_text.h"
#include "emit/template.h"

bool solver_emit(file_set *files, const scheme *s, model *m, fault *why)
{
    const char **columns = NULL;
    size_t count = 0;
    *APPEND(columns, count) = "t";
    for (size_t i = 0; i < m->rates.count; i++)
        *APPEND(columns, count) = m->rates.names[i];
    for (size_t i = 0; i < m->auxiliaries.count; i++)
        *APPEND(columns, count) = m->auxiliaries.names[i];
    template_values values = {0};
    template_absorb(&values, "column_names", c_string_list(columns, count));
    if (model_has_exact(m))
        template_set(&values, "has_exact", "");
    const bool ok =
        stepper_emit(files, s, m, "model", why) &&
        template_render(file_set_add(files, string_copy("main.c")), &values, "solve_main.c", why);
    runtime_emit(files);
    template_values_clear(&values);
    free(columns);
    return ok;
}
