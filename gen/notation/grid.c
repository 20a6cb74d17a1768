#include "notation/grid.h"

#include <stdlib.h>

#include "base/memory.h"
#include "notation/cells.h"
#include "notation/vocabulary.h"

enum {
    MAX_ROWS = METHOD_MAX_STAGES + METHOD_MAX_WEIGHT_ROWS,
    MAX_CELLS = (METHOD_MAX_STAGES + 1) * (METHOD_MAX_BLOCKS + 1)
};

void grid_clear(grid *g)
{
    for (slong i = 0; i < g->count; i++) {
        for (slong j = 0; j < g->rows[i].count; j++)
            entry_clear(&g->rows[i].cells[j].value);
        free(g->rows[i].cells);
    }
    free(g->rows);
}

static void add_cell(grid_row *row, span tokens, slong segment)
{
    *APPEND(row->cells, row->count) = (grid_cell){.tokens = tokens, .segment = segment};
}

/* `is_whole` says that blanks do not split it. */
static bool split_segment(grid_row *row, span part, slong segment, const char *separators,
                          bool is_whole, fault *why)
{
    span_list cells = {0};
    bool ok = true;
    if (separators != NULL)
        cells_split_at(&cells, part, separators);
    else if (!is_whole)
        ok = cells_split_at_blanks(&cells, part, why);
    if (cells.count == 0)
        add_cell(row, part, segment);
    for (size_t i = 0; i < cells.count; i++)
        add_cell(row, cells.items[i], segment);
    free(cells.items);
    return ok;
}

/* `is_boxed` says that a bar opens every row, as in Markdown. */
static bool split_row(grid *g, span line, bool is_boxed, fault *why)
{
    grid_row *row = APPEND(g->rows, g->count);
    const char *separators = span_has(line, "&") ? "&" : span_has(line, ",;") ? ",;" : NULL;
    row->has_blanks = separators == NULL;
    line.first += is_boxed;
    line.end -= is_boxed && line.end > line.first && token_is(line.end - 1, "|");
    span_list parts = {0};
    cells_split_at(&parts, line, "|");
    /* Among rows with bars, one with none holds weights, unless it is a node alone. */
    const bool lacks_margin = g->has_bars && parts.count == 1 && g->count > 1;
    if (lacks_margin)
        add_cell(row, (span){line.first, line.first}, 0);
    bool ok = true;
    for (size_t i = 0; ok && i < parts.count && row->count <= MAX_CELLS; i++) {
        span part = parts.items[i];
        part.end -= i + 1 < parts.count && !span_is_empty(part) && token_is(part.end - 1, "&");
        const bool is_margin = i == 0 && g->has_bars && !lacks_margin;
        ok = split_segment(row, part, (slong)i + lacks_margin, is_margin ? NULL : separators,
                           is_margin || (is_boxed && parts.count > 2), why);
    }
    free(parts.items);
    return ok && (row->count <= MAX_CELLS ||
                  FAIL_AT(why, line.first->at, "this is past the limit of %d stages and %d blocks",
                          METHOD_MAX_STAGES, METHOD_MAX_BLOCKS));
}

/* A rule sets off the weights if it is the only one between rows. Markdown's comes after the first
 * row, whatever that holds. */
static void mark_weights(grid *g, const document_line *lines, size_t count, bool is_boxed)
{
    slong rows = 0, first = 0;
    for (size_t i = 0; i < count; i++) {
        rows += lines[i].kind == LINE_ROW;
        if (lines[i].kind == LINE_RULE && first == 0 && rows < g->count && rows > is_boxed)
            first = rows;
    }
    const bool rules_every_row = first == 1 && count >= 2 * (size_t)g->count - 1 && g->count > 2;
    for (slong i = first; first > 0 && !rules_every_row && i < g->count; i++)
        g->rows[i].is_below_rule = g->count - first <= METHOD_MAX_WEIGHT_ROWS;
}

static bool read_row(grid *g, grid_row *row, evaluator *e)
{
    const token *head = row->cells->tokens.first;
    row->cells->is_label =
        !span_is_empty(row->cells->tokens) && row > g->rows &&
        ((row->is_below_rule && g->has_bars && !token_is(head, "+-") && !token_opens(head) &&
          (head->kind != TOKEN_NUMBER || !g->has_one_cell_between_bars)) ||
         (document_is_word(e->source, head) && vocabulary_is_label(head->text)));
    for (grid_cell *cell = row->cells; cell < row->cells + row->count; cell++) {
        cell->value.at = cell->tokens.first->at;
        if (cell->is_label || span_is_empty(cell->tokens))
            continue;
        g->has_tabs |= row->has_blanks && cell->tokens.first->tabs > 0;
        if (!evaluate_cell(&cell->value, e, cell->tokens, NULL))
            return false;
    }
    return true;
}

bool grid_init(grid *g, const document_line *lines, size_t count, evaluator *e)
{
    *g = (grid){.has_one_cell_between_bars = true};
    bool is_boxed = true, ok = true;
    for (size_t i = count; i-- > 0;) {
        if (lines[i].kind != LINE_ROW)
            continue;
        g->at = lines[i].tokens.first->at;
        is_boxed = is_boxed && token_is(lines[i].tokens.first, "|");
        g->has_bars |= span_has(span_trim(lines[i].tokens, is_boxed ? "|" : ""), "|");
    }
    for (size_t i = 0; ok && i < count; i++)
        ok = lines[i].kind != LINE_ROW ||
             ((g->count < MAX_ROWS ||
               FAIL_AT(e->with.why, lines[i].tokens.first->at,
                       "this is past the limit of %d stages", METHOD_MAX_STAGES)) &&
              split_row(g, lines[i].tokens, is_boxed, e->with.why));
    for (slong i = 0; ok && i < g->count; i++)
        for (slong j = 1; j < g->rows[i].count; j++)
            g->has_one_cell_between_bars &=
                g->rows[i].cells[j].segment > g->rows[i].cells[j - 1].segment;
    if (ok)
        mark_weights(g, lines, count, is_boxed);
    for (slong i = 0; ok && i < g->count; i++)
        ok = read_row(g, g->rows + i, e);
    return ok;
}
