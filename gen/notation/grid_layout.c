#include "notation/grid_layout.h"

#include <stdlib.h>

#include "notation/readings.h"
#include "notation/vocabulary.h"

typedef enum {
    COLUMNS_PACKED,  /* each entry follows the one before */
    COLUMNS_BY_TABS, /* each tab ends a cell, as in a spreadsheet */
    COLUMNS_ALIGNED  /* an entry belongs to the column that it stands under */
} column_rule;

typedef struct {
    const grid *g;
    bool ignores_bars; /* there are none, or they separate cells and not blocks */
    bool lacks_nodes, lacks_first_row;
    slong weight_rows;
    column_rule columns;
} plan;

static bool is_empty(const grid_cell *cell)
{
    return cell->value.typed == NULL;
}

static slong empty_cells_before(const plan *p, const grid_row *row, slong j)
{
    const grid_cell *cell = row->cells + j;
    if (p->columns != COLUMNS_BY_TABS || !row->has_blanks || span_is_empty(cell->tokens) ||
        (p->g->has_bars && j == 0))
        return 0;
    return FLINT_MAX(cell->tokens.first->tabs - (j > 0), 0);
}

static bool is_marked_as_weights(const plan *p, const grid_row *row)
{
    const bool has_no_node = is_empty(row->cells) || empty_cells_before(p, row, 0) > 0;
    return row > p->g->rows &&
           (row->is_below_rule || row->cells->is_label || (has_no_node && !p->lacks_nodes));
}

static slong marked_rows(const plan *p)
{
    slong first = 0;
    while (first < p->g->count && !is_marked_as_weights(p, p->g->rows + first))
        first++;
    return p->g->count - first;
}

static slong stages_of(const plan *p)
{
    return p->g->count - p->weight_rows + p->lacks_first_row;
}

/* Whether the row's first place is for a node or a label. */
static bool has_margin(const plan *p, const grid_row *row)
{
    if (!p->ignores_bars || row->cells->is_label)
        return true;
    if (p->lacks_nodes || row - p->g->rows < p->g->count - p->weight_rows)
        return !p->lacks_nodes;
    return is_empty(row->cells) || empty_cells_before(p, row, 0) > 0 ||
           (row->is_below_rule && (p->g->has_bars || row->count > stages_of(p)));
}

/* Twice the middle of the cell, in characters from the left. */
static long middle_of(const grid_cell *cell)
{
    const token *last = cell->tokens.end - 1;
    return cell->tokens.first->at.column + last->at.column + (last->end - last->start);
}

/* The nearest entry of the fullest row. */
static slong aligned_column(const plan *p, const grid_cell *cell)
{
    const grid_row *full = p->g->rows;
    for (const grid_row *row = full; row < p->g->rows + p->g->count; row++)
        if (row->count - has_margin(p, row) >= full->count - has_margin(p, full))
            full = row;
    const slong first = has_margin(p, full);
    slong nearest = first;
    for (slong j = first; j < full->count; j++)
        if (!is_empty(full->cells + j) &&
            (is_empty(full->cells + nearest) ||
             labs(middle_of(full->cells + j) - middle_of(cell)) <
                 labs(middle_of(full->cells + nearest) - middle_of(cell))))
            nearest = j;
    return nearest - first;
}

static bool place_row(draft *d, const plan *p, slong index, fault *why)
{
    const grid_row *row = p->g->rows + index;
    const slong weights = index - (p->g->count - p->weight_rows);
    const slong place = weights >= 0 ? DRAFT_WEIGHTS - weights : index + p->lacks_first_row;
    const size_t before = d->count;
    if (weights >= 0 && !p->ignores_bars && !is_marked_as_weights(p, row))
        return FAIL_AT(why, row->cells->value.at,
                       "the stages have ended, and a row of weights has no node");
    slong column = has_margin(p, row) ? DRAFT_NODE - 1 : -1;
    for (slong j = 0; j < row->count; j++) {
        const grid_cell *cell = row->cells + j;
        if (!p->ignores_bars && j > 0 && cell->segment > cell[-1].segment)
            column = -1;
        column += 1 + empty_cells_before(p, row, j);
        if (is_empty(cell) || (column == DRAFT_NODE && weights >= 0))
            continue;
        if (p->columns == COLUMNS_ALIGNED && column != DRAFT_NODE && row->has_blanks)
            column = FLINT_MAX(column, aligned_column(p, cell));
        if (p->lacks_first_row && weights < 0 && column >= place && cell->value.value.size > 0)
            return FAIL_AT(why, cell->value.at, "this row is too long for an explicit method");
        draft_place(d, place, p->ignores_bars || j == 0 ? 0 : cell->segment - 1, column,
                    &cell->value);
    }
    d->has_differences = weights > 0 && row->cells->is_label &&
                         vocabulary_is_difference(row->cells->tokens.first->text);
    return weights < 0 || d->count > before ||
           FAIL_AT(why, row->cells->value.at, "this row has neither a node nor a weight");
}

static void add_remark(text *remark, const char *more)
{
    text_printf(remark, "%s%s", remark->length > 0 ? ", and " : "", more);
}

static void describe(text *remark, const plan *p)
{
    static const char *const WEIGHTS[] = {"its last stage is the result",
                                          "its last row holds the weights",
                                          "its last two rows hold weights"};
    if (p->ignores_bars && marked_rows(p) == 0)
        add_remark(remark, WEIGHTS[p->weight_rows]);
    if (p->lacks_nodes)
        add_remark(remark, "it has no column of nodes");
    if (p->lacks_first_row)
        add_remark(remark, "it is explicit, with its first row '0 |' left out");
    if (p->columns == COLUMNS_ALIGNED)
        add_remark(remark, "the gaps in its columns are zeros");
    if (p->columns == COLUMNS_BY_TABS && !p->ignores_bars)
        add_remark(remark, "tabs with nothing between them stand for zeros");
}

static void enter(contest_of_readings *c, const plan *p, bool is_likely)
{
    draft d = {.stages = stages_of(p), .at = p->g->at};
    fault why;
    bool ok = p->weight_rows <= METHOD_MAX_WEIGHT_ROWS ||
              FAIL_AT(&why, p->g->rows[p->g->count - 1].cells->value.at,
                      "a tableau has at most two rows of weights");
    for (slong i = 0; ok && i < p->g->count; i++)
        ok = place_row(&d, p, i, &why);
    if (!ok) {
        readings_exclude(c, &why);
        free(d.entries);
        return;
    }
    text remark = {0};
    describe(&remark, p);
    const bool is_odd = p->lacks_first_row || p->lacks_nodes || p->columns == COLUMNS_ALIGNED;
    readings_enter(c, &d, is_likely && !is_odd ? READING_LIKELY : READING_UNLIKELY,
                   remark.length > 0 ? text_string(&remark) : NULL);
    text_clear(&remark);
}

static void enter_shapes(contest_of_readings *c, plan p, bool is_likely)
{
    static const slong UNMARKED[] = {1, 2, 0};
    const slong marked = marked_rows(&p);
    const bool is_open = marked == 0 && p.ignores_bars;
    const bool starts_at_zero = p.g->rows->cells->value.value.size == 0;
    for (int k = 0; k < (is_open ? 3 : 1); k++) {
        p.weight_rows = is_open ? UNMARKED[k] : marked;
        if (p.weight_rows >= p.g->count)
            continue;
        p.lacks_first_row = false;
        enter(c, &p, is_likely);
        p.lacks_first_row = true;
        if (!starts_at_zero)
            enter(c, &p, is_likely);
    }
}

/* Several tabs may only line the columns up, unless they are all that separates the cells. */
static void enter_column_rules(contest_of_readings *c, plan p, bool is_likely)
{
    const bool prefers_tabs = p.g->has_tabs && !p.g->has_bars;
    p.columns = prefers_tabs ? COLUMNS_BY_TABS : COLUMNS_PACKED;
    enter_shapes(c, p, is_likely);
    p.columns = prefers_tabs ? COLUMNS_PACKED : p.g->has_tabs ? COLUMNS_BY_TABS : COLUMNS_ALIGNED;
    enter_shapes(c, p, is_likely && !prefers_tabs);
}

bool grid_layout_read(tableau *table, method *m, const grid *g, fault *why)
{
    contest_of_readings c = {.m = m};
    bool has_blocks = false;
    for (const grid_row *row = g->rows; row < g->rows + g->count; row++)
        has_blocks |= row->cells[row->count - 1].segment > 1;
    const bool bars_may_be_cells = has_blocks && g->has_one_cell_between_bars;
    m->at = g->at;
    if (g->has_bars)
        enter_column_rules(&c, (plan){.g = g}, true);
    if (g->has_bars && !bars_may_be_cells)
        readings_try_pair(&c);
    for (int k = 0; k < 2 && (!g->has_bars || (bars_may_be_cells && k == 0)); k++)
        enter_column_rules(&c, (plan){.g = g, .ignores_bars = true, .lacks_nodes = k},
                           !g->has_bars);
    return readings_decide(table, &c, why);
}
