#include "method/tableau.h"

#include <stdlib.h>

#include "base/memory.h"
#include "base/surd_ball.h"

void entry_clear(entry *x)
{
    surd_clear(&x->value);
    mag_clear(&x->rounding);
    free(x->typed);
    *x = (entry){0};
}

void entry_set(entry *x, const entry *value)
{
    entry_clear(x);
    entry_add(x, value);
    mag_set(&x->rounding, &value->rounding);
    x->typed = value->typed != NULL ? string_copy(value->typed) : NULL;
    x->at = value->at;
}

void entry_add(entry *sum, const entry *x)
{
    surd_add(&sum->value, &sum->value, &x->value);
    mag_add(&sum->rounding, &sum->rounding, &x->rounding);
}

void entry_get_ball(arb_t ball, const entry *x, ulong slack, slong bits)
{
    surd_get_ball(ball, &x->value, bits);
    mag_t allowance;
    mag_init(allowance);
    mag_mul_ui(allowance, &x->rounding, slack);
    arb_add_error_mag(ball, allowance);
    mag_clear(allowance);
}

void entry_addmul(entry *sum, const entry *a, const entry *b, slong bits)
{
    arb_ptr balls = _arb_vec_init(2);
    surd_addmul(&sum->value, &a->value, &b->value);
    if (!mag_is_zero(&a->rounding) || !mag_is_zero(&b->rounding)) {
        entry_get_ball(balls, a, 1, bits);
        entry_get_ball(balls + 1, b, 1, bits);
        arb_mul(balls, balls, balls + 1, bits);
        mag_add(&sum->rounding, &sum->rounding, arb_radref(balls));
    }
    _arb_vec_clear(balls, 2);
}

void tableau_init(tableau *t, tableau_form form, slong stages, slong blocks, slong weight_rows)
{
    *t = (tableau){.form = form, .stages = stages, .blocks = blocks, .rows = stages + weight_rows};
    t->entries = memory_new((size_t)tableau_size(t), sizeof *t->entries);
}

void tableau_clear(tableau *t)
{
    for (slong i = 0; i < tableau_size(t); i++)
        entry_clear(t->entries + i);
    free(t->entries);
    *t = (tableau){0};
}

slong tableau_width(const tableau *t)
{
    return t->stages * t->blocks;
}

slong tableau_size(const tableau *t)
{
    return t->rows * (tableau_width(t) + 1);
}

entry *tableau_entry(const tableau *t, slong row, slong column)
{
    return t->entries + row * (tableau_width(t) + 1) + column;
}

entry *tableau_node(const tableau *t, slong row)
{
    return tableau_entry(t, row, tableau_width(t));
}

entry *tableau_coupling(const tableau *t, slong row, slong stage)
{
    return tableau_entry(t, row, TABLEAU_COUPLING_BLOCK * t->stages + stage);
}

slong tableau_result(const tableau *t)
{
    return FLINT_MIN(t->stages, t->rows - 1);
}

bool tableau_has_embedded(const tableau *t)
{
    return t->rows == t->stages + METHOD_MAX_WEIGHT_ROWS;
}

slong tableau_reach(const tableau *t)
{
    slong reach = -1;
    for (slong i = 0; i < t->stages; i++)
        for (slong j = 0; j < tableau_width(t); j++)
            if (tableau_entry(t, i, j)->value.size > 0)
                reach = FLINT_MAX(reach, j % t->stages - i);
    return reach > 0 ? t->stages : reach;
}

bool tableau_is_explicit(const tableau *t)
{
    return tableau_reach(t) < 0;
}

bool tableau_is_rosenbrock(const tableau *t)
{
    return t->form == TABLEAU_ROSENBROCK || t->form == TABLEAU_ROSENBROCK_TRANSFORMED;
}

bool tableau_is_rounded(const tableau *t)
{
    for (slong i = 0; i < tableau_size(t); i++)
        if (!mag_is_zero(&t->entries[i].rounding))
            return true;
    return false;
}

bool tableau_equal(const tableau *a, const tableau *b)
{
    bool equal = a->form == b->form && a->stages == b->stages && a->blocks == b->blocks &&
                 a->rows == b->rows;
    for (slong i = 0; equal && i < tableau_size(a); i++)
        equal = surd_equal(&a->entries[i].value, &b->entries[i].value);
    return equal;
}

char *tableau_entry_name(const tableau *t, slong row, slong column)
{
    static const struct {
        const char *stage, *coupling, *weights, *embedded;
    } LETTERS[] = {[TABLEAU_RUNGE_KUTTA] = {"a", "", "b", "bhat"},
                   [TABLEAU_ROSENBROCK] = {"alpha", "gamma", "b", "bhat"},
                   [TABLEAU_ROSENBROCK_TRANSFORMED] = {"a", "C", "m", "mhat"},
                   [TABLEAU_ADDITIVE] = {"a", "", "b", "bhat"}};
    if (column == tableau_width(t))
        return string_printf("c(%ld)", row + 1);
    const slong block = column / t->stages, stage = column % t->stages;
    if (tableau_is_rosenbrock(t) && block == TABLEAU_COUPLING_BLOCK)
        return stage == row
                   ? string_copy("gamma")
                   : string_printf("%s(%ld,%ld)", LETTERS[t->form].coupling, row + 1, stage + 1);
    text name = {0};
    if (t->form == TABLEAU_ADDITIVE)
        text_add(&name, block == 0 ? "the explicit " : "the implicit ");
    text_add(&name, row < t->stages      ? LETTERS[t->form].stage
                    : row == t->stages   ? LETTERS[t->form].weights
                    : t->has_differences ? "e"
                                         : LETTERS[t->form].embedded);
    for (slong k = 0; t->form == TABLEAU_RUNGE_KUTTA && k < block; k++)
        text_add(&name, "'");
    text_add(&name, "(");
    if (row < t->stages)
        text_printf(&name, "%ld,", row + 1);
    text_printf(&name, "%ld)", stage + 1);
    return text_release(&name);
}

char *tableau_row_name(const tableau *t, slong row)
{
    if (row < t->stages)
        return string_printf("row %ld", row + 1);
    if (row == t->stages)
        return string_copy("the row of weights");
    return string_copy(t->has_differences ? "the row of differences" : "the embedded row");
}
