#include "method/method.h"

#include <stdlib.h>

void entry_clear(entry *x)
{
    surd_clear(&x->value);
    mag_clear(&x->rounding);
    free(x->typed);
    *x = (entry){0};
}

slong tableau_width(const tableau *t)
{
    return t->stages * t->blocks;
}

entry *tableau_entry(const tableau *t, slong row, slong column)
{
    return t->entries + row * (tableau_width(t) + 1) + column;
}

slong tableau_result(const tableau *t)
{
    return FLINT_MIN(t->stages, t->rows - 1);
}

bool tableau_is_explicit(const tableau *t)
{
    for (slong row = 0; row < t->stages; row++)
        for (slong column = 0; column < tableau_width(t); column++)
            if (column % t->stages >= row && tableau_entry(t, row, column)->value.size > 0)
                return false;
    return true;
}

void method_free(method *m)
{
    if (m == NULL)
        return;
    for (slong i = 0; i < m->table.rows * (tableau_width(&m->table) + 1); i++)
        entry_clear(m->table.entries + i);
    free(m->table.entries);
    for (slong k = 0; m->balls != NULL && k <= m->degree; k++)
        arb_poly_clear(m->balls + k);
    free(m->balls);
    surd_vec_free(m->exact, m->degree + 1);
    field_release(m->numbers);
    free(m->path);
    free(m);
}
