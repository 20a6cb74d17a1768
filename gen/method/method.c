#include "method/method.h"

#include <stdarg.h>
#include <stdlib.h>

#include "base/memory.h"

method *method_new(const char *path)
{
    method *m = memory_new(1, sizeof *m);
    m->path = string_copy(path);
    m->numbers = field_new();
    m->at = (position){m->path, 1, 1};
    return m;
}

void method_free(method *m)
{
    if (m == NULL)
        return;
    tableau_clear(&m->table);
    tableau_clear(&m->explicit_table);
    formula_set_clear(&m->formulas);
    for (slong k = 0; m->balls != NULL && k <= m->degree; k++)
        arb_poly_clear(m->balls + k);
    free(m->balls);
    surd_vec_free(m->exact, m->degree + 1);
    field_release(m->numbers);
    string_list_clear(&m->notes);
    free(m->path);
    free(m);
}

void method_note(method *m, position at, const char *format, ...)
{
    char message[512];
    va_list values;
    va_start(values, format);
    vsnprintf(message, sizeof message, format, values);
    va_end(values);
    string_list_absorb(&m->notes,
                       string_printf("%s:%d:%d: note: %s", m->path, at.line, at.column, message));
}
