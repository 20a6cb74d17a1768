#include "notation/matrix.h"

#include <stdlib.h>

#include "base/memory.h"
#include "notation/cells.h"
#include "notation/vocabulary.h"

enum { MAX_CELLS = (METHOD_MAX_STAGES + 1) * (METHOD_MAX_STAGES + 1), MAX_WRAPPING = 200 };

typedef struct {
    span whole, inside; /* with and without its brackets; empty if there is no list */
    bool is_transposed;
} typed_list;

static bool opens_list(const token *t, span value)
{
    if (t->partner == NULL || t->partner >= value.end)
        return false;
    const bool follows_name = t > value.first && t[-1].kind == TOKEN_NAME;
    if (token_is(t, "["))
        return !follows_name || vocabulary_function(t[-1].text) != FUNCTION_NONE;
    return !follows_name && !token_is(t - 1, "_") && span_has((span){t + 1, t->partner}, ",");
}

static size_t count_cells(span row)
{
    span_list cells = {0};
    fault ignored;
    if (span_has(row, ","))
        cells_split_at(&cells, row, ",");
    else
        cells_split_at_blanks(&cells, row, &ignored);
    free(cells.items);
    return cells.count;
}

/* Numbers side by side are a list without brackets. */
static bool is_bare_list(span value)
{
    for (const token *t = value.first; t < value.end; t = token_skip(t, value.end))
        if (token_is(t, ",;") ||
            (t > value.first && t->kind == TOKEN_NUMBER &&
             token_ends_operand(span_trim((span){value.first, t}, "").end - 1)))
            return true;
    return !span_is_empty(value) && !span_has(value, "*") && count_cells(value) > 2;
}

static typed_list find_list(span value)
{
    for (const token *t = value.first; t < value.end; t++) {
        if (!opens_list(t, value))
            continue;
        typed_list found = {{t, t->partner + 1}, {t + 1, t->partner}, false};
        const token *after =
            found.whole.end + (found.whole.end + 1 < value.end && token_is(found.whole.end, "."));
        found.is_transposed = after < value.end && token_is(after, "'");
        found.whole.end = found.is_transposed ? after + 1 : found.whole.end;
        if (t > value.first && t[-1].kind == TOKEN_NAME) /* Julia's Float64[...] */
            found.whole.first--;
        return found;
    }
    const span bare = is_bare_list(value) ? value : (span){value.first, value.first};
    return (typed_list){bare, bare, false};
}

static bool holds_lists(span inside)
{
    const span items = span_trim(inside, "&,;");
    for (const token *t = items.first; t < items.end; t = token_skip(t, items.end))
        if (t->kind != TOKEN_LINE_END && !token_is(t, ",;&") &&
            (t->partner == NULL || (token_is(t, "(") && !opens_list(t, items))))
            return false;
    return !span_is_empty(items);
}

static void split_rows(span_list *rows, span inside)
{
    const bool is_nested = holds_lists(inside);
    const token *first = inside.first;
    for (const token *t = first; t <= inside.end;
         t = t < inside.end ? token_skip(t, inside.end) : t + 1) {
        if (is_nested && t < inside.end && t->partner != NULL)
            *APPEND(rows->items, rows->count) = (span){t + 1, t->partner};
        const bool ends_row = t == inside.end || token_is(t, ";") ||
                              (t->kind == TOKEN_LINE_END && !token_is(t - 1, "+-*/"));
        if (is_nested || !ends_row)
            continue;
        if (!span_is_empty(span_trim((span){first, t}, "&")))
            *APPEND(rows->items, rows->count) = span_trim((span){first, t}, "&");
        first = t + 1;
    }
}

int matrix_dimensions(span value)
{
    const typed_list list = find_list(value);
    if (span_is_empty(list.whole))
        return 0;
    span_list rows = {0};
    split_rows(&rows, list.inside);
    const bool has_columns =
        rows.count > 1 && count_cells(span_trim(rows.items[rows.count - 1], ",")) > 1;
    free(rows.items);
    return 1 + has_columns;
}

static bool read_row(typed_matrix *m, span row, span value, const typed_list *list, evaluator *e)
{
    span_list cells = {0};
    bool ok = true;
    if (span_has(row, ","))
        cells_split_at(&cells, row, ",");
    else
        ok = cells_split_at_blanks(&cells, row, e->with.why);
    for (slong j = 0; ok && j < (slong)cells.count; j++) {
        const list_cell chosen = {list->whole, span_trim(cells.items[j], "&")};
        if (span_is_empty(chosen.cell))
            continue;
        if (m->count == MAX_CELLS) {
            ok = FAIL_AT(e->with.why, row.first->at, "this is past the limit of %d stages",
                         METHOD_MAX_STAGES);
            break;
        }
        matrix_cell *cell = APPEND(m->cells, m->count);
        cell->row = m->rows;
        cell->column = j;
        m->columns = FLINT_MAX(m->columns, j + 1);
        ok = list->whole.first == value.first && list->whole.end == value.end
                 ? evaluate_cell(&cell->value, e, chosen.cell, NULL)
                 : evaluate_cell(&cell->value, e, value, &chosen);
    }
    m->rows++;
    free(cells.items);
    return ok;
}

static void transpose(slong *row, slong *column)
{
    const slong kept = *row;
    *row = *column;
    *column = kept;
}

bool matrix_read(typed_matrix *m, span value, evaluator *e)
{
    const typed_list list = find_list(value);
    span_list rows = {0};
    split_rows(&rows, list.inside);
    bool ok = (value.end - value.first) - (list.whole.end - list.whole.first) <= MAX_WRAPPING ||
              FAIL_AT(e->with.why, value.first->at, "too much stands round this list");
    for (size_t i = 0; ok && i < rows.count; i++)
        ok = read_row(m, rows.items[i], value, &list, e);
    for (size_t i = 0; list.is_transposed && i < m->count; i++)
        transpose(&m->cells[i].row, &m->cells[i].column);
    if (list.is_transposed)
        transpose(&m->rows, &m->columns);
    free(rows.items);
    return ok;
}

void matrix_clear(typed_matrix *m)
{
    for (size_t i = 0; i < m->count; i++)
        entry_clear(&m->cells[i].value);
    free(m->cells);
}
