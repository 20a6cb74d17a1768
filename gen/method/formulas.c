#include "method/formulas.h"

#include <stdlib.h>

void formula_clear(formula *f)
{
    for (size_t i = 0; i < f->count; i++)
        entry_clear(&f->terms[i].weight);
    for (size_t i = 0; i < f->factor_count; i++)
        entry_clear(&f->factors[i].number);
    free(f->terms);
    free(f->factors);
    *f = (formula){0};
}

void formula_set_clear(formula_set *set)
{
    for (slong i = 0; i < set->count; i++)
        formula_clear(set->items + i);
    for (slong i = 0; i < set->point_count; i++) {
        free(set->points[i].name);
        entry_clear(&set->points[i].place);
    }
    free(set->items);
    free(set->points);
    entry_clear(&set->step);
    *set = (formula_set){0};
}

void formula_weight(entry *sum, const formula *f, slong point, slong derivative)
{
    for (size_t i = 0; i < f->count; i++)
        if (f->terms[i].point == point && f->terms[i].derivative == derivative)
            entry_add(sum, &f->terms[i].weight);
}

slong formula_set_most_derivative(const formula_set *set)
{
    slong most = 0;
    for (slong i = 0; i < set->count; i++)
        for (size_t k = 0; k < set->items[i].count; k++)
            most = FLINT_MAX(most, set->items[i].terms[k].derivative);
    return most;
}
