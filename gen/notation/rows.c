#include "notation/rows.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/surd_ball.h"

enum { NODE_BLOCK = -1, MAX_WEIGHT_ROWS = 2 };

void row_list_clear(row_list *list)
{
    for (size_t i = 0; i < list->count; i++)
        entry_clear(&list->entries[i].value);
    free(list->entries);
}

bool line_is_rule(const char *line)
{
    const size_t length = strcspn(line, "#\n");
    size_t dashes = 0;
    for (size_t i = 0; i < length; i++)
        dashes += strchr("-=_", line[i]) != NULL;
    return dashes >= 2 && strspn(line, "-=_+|: \t") >= length;
}

/* Up to the first of `ends` outside brackets, without the blanks before it. */
static size_t entry_length(const char *start, const char *ends)
{
    size_t length = 0;
    for (int depth = 0; strchr("|#\n", start[length]) == NULL; length++) {
        if (depth <= 0 && strchr(ends, start[length]) != NULL)
            break;
        depth += (start[length] == '(') - (start[length] == ')');
    }
    while (length > 0 && isblank((unsigned char)start[length - 1]))
        length--;
    return length;
}

static bool read_entry(row_list *list, evaluator *e, scanner *in, placed_entry place, size_t length)
{
    placed_entry *added = APPEND(list->entries, list->count);
    *added = place;
    entry *x = &added->value;
    x->at = in->at;
    x->typed = string_slice(in->next, length);
    scanner_advance(in, length);
    if (length == 0)
        return FAIL_AT(e->with.why, x->at, "an entry is missing here; write 0");
    if (length == 1 && strchr("+-*/", *x->typed) != NULL)
        return FAIL_AT(e->with.why, x->at,
                       "this '%s' stands alone; take out the spaces within an entry, or put "
                       "commas between the entries",
                       x->typed);
    quantity value;
    quantity_init(&value);
    const bool ok = evaluate_line(&value, e, &(scanner){x->typed, x->at}) &&
                    (quantity_is_number(&value) ||
                     FAIL_AT(e->with.why, x->at, "an entry may not depend on z or w"));
    surd_set(&x->value, &value.top.exact);
    if (value.is_rounded && value.top.balls.length > 0)
        mag_set(&x->rounding, arb_radref(value.top.balls.coeffs));
    list->is_rounded |= value.is_rounded;
    quantity_clear(&value);
    return ok;
}

/* The empty cells that the blanks before an entry could stand for. */
static slong empty_cells_before(const char *entry_start)
{
    slong tabs = 0;
    for (const char *c = entry_start - 1; isblank((unsigned char)*c); c--)
        tabs += *c == '\t';
    return FLINT_MAX(tabs - 1, 0);
}

static bool read_block(row_list *list, evaluator *e, scanner *in, slong block, const char *ends)
{
    slong empty_cells = 0;
    for (slong column = 0; !scanner_at_line_end(in) && *in->next != '|'; column++) {
        if (column == METHOD_MAX_STAGES || block >= METHOD_MAX_BLOCKS)
            return FAIL_AT(e->with.why, in->at, "this is past the limit of %d stages and %d blocks",
                           METHOD_MAX_STAGES, METHOD_MAX_BLOCKS);
        list->blocks = FLINT_MAX(list->blocks, block + 1);
        empty_cells += strchr(ends, '\t') != NULL ? empty_cells_before(in->next) : 0;
        if (empty_cells > 0 && list->after_empty_cell.line == 0)
            list->after_empty_cell = in->at;
        list->most_cells = FLINT_MAX(list->most_cells, column + 1 + empty_cells);
        const placed_entry place = {.row = list->rows, .block = block, .column = column};
        if (!read_entry(list, e, in, place, entry_length(in->next, ends)))
            return false;
        if (!scanner_accept(in, ","))
            scanner_accept(in, ";");
    }
    return true;
}

/* Reads what stands before the first bar: a node, or for a row of weights at most a label. */
static bool read_margin(row_list *list, evaluator *e, scanner *in)
{
    fault *why = e->with.why;
    const size_t length = entry_length(in->next, "");
    if (length == 0 || (list->below_rule && *in->next == 'b')) {
        const position at = in->at;
        scanner_advance(in, length);
        if (list->stages == 0)
            return FAIL_AT(why, at, "a stage needs its node before the bar, as in: 0 | 1/2 1/2");
        return list->rows < list->stages + MAX_WEIGHT_ROWS ||
               FAIL_AT(why, at, "a tableau has at most two rows of weights");
    }
    if (list->rows > list->stages || list->below_rule)
        return FAIL_AT(why, in->at, "the stages have ended, and a row of weights has no node");
    if (list->stages++ == METHOD_MAX_STAGES)
        return FAIL_AT(why, in->at, "this is past the limit of %d stages", METHOD_MAX_STAGES);
    return read_entry(list, e, in, (placed_entry){.row = list->rows, .block = NODE_BLOCK}, length);
}

bool row_list_read(row_list *list, evaluator *e, scanner *in)
{
    const bool has_commas = strcspn(in->next, ",;") < strcspn(in->next, "#\n");
    bool ok = read_margin(list, e, in);
    const size_t before = list->count;
    for (slong block = 0; ok && scanner_accept(in, "|"); block++)
        ok = read_block(list, e, in, block, has_commas ? ",;" : " \t");
    if (ok && list->rows++ >= list->stages && list->count == before)
        return FAIL_AT(e->with.why, in->at, "this row has neither a node nor a weight");
    return ok;
}

bool row_list_finish(tableau *t, row_list *list, fault *why)
{
    /* With more cells than stages, the tabs can only be lining up the columns. */
    if (list->after_empty_cell.line > 0 && list->most_cells <= list->stages)
        return FAIL_AT(why, list->after_empty_cell,
                       "the tabs before this entry may stand for an empty cell; write 0 in it, or "
                       "leave one tab");
    *t =
        (tableau){.stages = list->stages, .blocks = FLINT_MAX(list->blocks, 1), .rows = list->rows};
    const slong width = tableau_width(t);
    t->entries = memory_new((size_t)(t->rows * (width + 1)), sizeof *t->entries);
    for (size_t i = 0; i < list->count; i++) {
        placed_entry *x = &list->entries[i];
        if (x->column >= t->stages)
            return FAIL_AT(why, x->value.at,
                           "this row is too long: the table has %ld stage%s, so it is not square",
                           t->stages, plural(t->stages));
        for (slong j = 0; (i == 0 || x->row != x[-1].row) && j <= width; j++)
            tableau_entry(t, x->row, j)->at = x->value.at;
        const slong column = x->block == NODE_BLOCK ? width : x->block * t->stages + x->column;
        *tableau_entry(t, x->row, column) = x->value;
        x->value = (entry){0};
    }
    for (slong row = t->stages; row < t->rows; row++)
        surd_set_si(&tableau_entry(t, row, width)->value, 1);
    const entry *step = tableau_entry(t, tableau_result(t), width);
    return surd_sign(&step->value) > 0 ||
           FAIL_AT(why, step->at,
                   "with no row of weights the last node is the step's length, and must be "
                   "positive");
}
