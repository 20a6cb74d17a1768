#include "notation/draft.h"

#include <stdlib.h>

#include "base/memory.h"
#include "base/surd_ball.h"
#include "method/rosenbrock.h"

void draft_place(draft *d, slong row, slong block, slong column, const entry *value)
{
    *APPEND(d->entries, d->count) = (placed_entry){row, block, column, value};
}

void draft_place_block(draft *d, const tableau *t, slong block, slong shift)
{
    for (slong i = 0; i < t->rows; i++) {
        const slong row = i < t->stages ? i + shift : DRAFT_WEIGHTS - (i - t->stages);
        for (slong j = 0; j < t->stages; j++)
            if (tableau_entry(t, i, block * t->stages + j)->typed != NULL)
                draft_place(d, row, 0, j + shift, tableau_entry(t, i, block * t->stages + j));
        if (tableau_node(t, i)->typed != NULL)
            draft_place(d, row, 0, DRAFT_NODE, tableau_node(t, i));
    }
    d->has_differences = t->has_differences;
}

/* Copies a row's entries, but not its node. */
static void copy_row(draft *d, slong to, slong from)
{
    for (size_t i = 0, count = d->count; i < count; i++) {
        const placed_entry x = d->entries[i];
        if (x.row == from && x.column != DRAFT_NODE)
            draft_place(d, to, x.block, x.column, x.value);
    }
}

/* The columns that a row fills. */
static slong row_length(const draft *d, slong row)
{
    slong length = 0;
    for (const placed_entry *x = d->entries; x != NULL && x < d->entries + d->count; x++)
        length = x->row == row ? FLINT_MAX(length, x->column + 1) : length;
    return length;
}

static void supply_rows(draft *d)
{
    const slong weights = row_length(d, DRAFT_WEIGHTS), embedded = row_length(d, DRAFT_EMBEDDED);
    if (weights == 0 && embedded > 0)
        copy_row(d, DRAFT_WEIGHTS, d->stages - 1);
    else if (embedded == d->stages + 1 && weights == d->stages && d->form == TABLEAU_RUNGE_KUTTA)
        copy_row(d, d->stages++, DRAFT_WEIGHTS);
}

static bool fill(tableau *t, const draft *d, fault *why)
{
    for (slong i = 0; i < tableau_size(t); i++)
        t->entries[i].at = d->at;
    for (size_t i = d->count; i-- > 0;) {
        const placed_entry *x = d->entries + i;
        const slong row = x->row >= 0 ? x->row : t->stages + DRAFT_WEIGHTS - x->row;
        const bool starts_row = i == 0 || x[-1].row != x->row;
        for (slong j = 0; starts_row && row < t->rows && j <= tableau_width(t); j++)
            tableau_entry(t, row, j)->at = x->value->at;
    }
    for (const placed_entry *x = d->entries; x != NULL && x < d->entries + d->count; x++) {
        if (x->column >= t->stages || x->row >= t->stages)
            return FAIL_AT(why, x->value->at,
                           "this row is too long: the table has %ld stage%s, so it is not square",
                           t->stages, plural(t->stages));
        const slong row = x->row >= 0 ? x->row : t->stages + DRAFT_WEIGHTS - x->row;
        entry *place = x->column == DRAFT_NODE
                           ? tableau_node(t, row)
                           : tableau_entry(t, row, x->block * t->stages + x->column);
        if (place->typed != NULL && !surd_equal(&place->value, &x->value->value))
            return FAIL_AT(why, x->value->at,
                           "this entry was given on line %d too; a file holds one method",
                           place->at.line);
        entry_set(place, x->value);
    }
    return true;
}

static bool is_linearly_implicit(const tableau *t, fault *why)
{
    for (slong i = 0; i < t->stages; i++) {
        for (slong j = i; j < t->stages; j++) {
            const entry *x = tableau_entry(t, i, j);
            x = x->value.size == 0 && j > i ? tableau_coupling(t, i, j) : x;
            if (x->value.size > 0)
                return FAIL_AT(why, x->at,
                               "a stage of a Rosenbrock method may use only those before it");
        }
        if (t->form == TABLEAU_ROSENBROCK_TRANSFORMED && tableau_coupling(t, i, i)->value.size == 0)
            return FAIL_AT(why, tableau_coupling(t, i, i)->at, "gamma must not be 0");
    }
    return true;
}

static void supply_nodes(tableau *t, slong bits)
{
    tableau standard = {0};
    if (t->form == TABLEAU_ROSENBROCK_TRANSFORMED)
        rosenbrock_standard_form(&standard, t, bits);
    for (slong i = 0; i < t->stages; i++)
        for (slong j = 0; tableau_node(t, i)->typed == NULL && j < t->stages; j++)
            entry_add(tableau_node(t, i), tableau_entry(standard.rows > 0 ? &standard : t, i, j));
    for (slong i = t->stages; i < t->rows; i++)
        surd_set_si(&tableau_node(t, i)->value, i == t->stages || !t->has_differences);
    tableau_clear(&standard);
}

bool draft_finish(tableau *t, draft *d, slong bits, fault *why)
{
    *t = (tableau){0};
    supply_rows(d);
    slong blocks = d->form == TABLEAU_RUNGE_KUTTA ? 1 : 2;
    for (size_t i = 0; i < d->count; i++)
        blocks = FLINT_MAX(blocks, d->entries[i].block + 1);
    bool ok = (d->stages > 0 || FAIL_AT(why, d->at, "this table has no stage")) &&
              ((d->stages <= METHOD_MAX_STAGES && blocks <= METHOD_MAX_BLOCKS) ||
               FAIL_AT(why, d->at, "this is past the limit of %d stages and %d blocks",
                       METHOD_MAX_STAGES, METHOD_MAX_BLOCKS));
    if (ok) {
        tableau_init(t, d->form, d->stages, blocks,
                     (row_length(d, DRAFT_WEIGHTS) > 0) + (row_length(d, DRAFT_EMBEDDED) > 0));
        t->has_differences = d->has_differences && tableau_has_embedded(t);
        ok = (row_length(d, DRAFT_WEIGHTS) > 0 || row_length(d, DRAFT_EMBEDDED) == 0 ||
              FAIL_AT(why, d->at, "this table has no weights")) &&
             fill(t, d, why) && (!tableau_is_rosenbrock(t) || is_linearly_implicit(t, why));
    }
    free(d->entries);
    *d = (draft){0};
    if (!ok)
        return false;
    supply_nodes(t, bits);
    const entry *step = tableau_node(t, tableau_result(t));
    return surd_sign(&step->value) > 0 ||
           FAIL_AT(why, step->at,
                   "with no row of weights the last node is the step's length, and must be "
                   "positive");
}
