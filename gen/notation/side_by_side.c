#include "notation/side_by_side.h"

#include <math.h>

#include "base/memory.h"
#include "base/number.h"

enum { MARGIN, LEFT, RIGHT, SEGMENTS };

static bool has_node(const grid_row *row)
{
    return row->cells->value.typed != NULL;
}

/* It is the right table's node, if the row has nodes. */
static const grid_cell *last_on_left(const grid_row *row)
{
    const grid_cell *cell = row->cells + row->count - 1;
    while (cell->segment > LEFT)
        cell--;
    return cell;
}

static double estimate(const entry *x)
{
    arb_t ball;
    arb_init(ball);
    entry_get_ball(ball, x, 0, 64);
    const double value = ball_estimate(ball);
    arb_clear(ball);
    return value;
}

/* 1 if the row's sums speak for two tables, -1 if for one with two blocks, and otherwise 0. */
static int evidence(const grid_row *row)
{
    const double tolerance = 1e-3; /* the roughest tables have four digits */
    double sums[SEGMENTS] = {0};
    for (const grid_cell *cell = row->cells; cell < row->cells + row->count; cell++)
        sums[cell->segment] += estimate(&cell->value);
    const double node = estimate(&last_on_left(row)->value), excess = sums[LEFT] - sums[MARGIN];
    return (fabs(excess - node) < tolerance && fabs(sums[RIGHT] - node) < tolerance) -
           (fabs(excess) < tolerance && fabs(node) > tolerance) - (fabs(node) < tolerance);
}

static bool holds_two_tables(const grid *g)
{
    int lead = 0;
    for (const grid_row *row = g->rows; row < g->rows + g->count; row++) {
        if (row->cells[row->count - 1].segment != RIGHT ||
            (has_node(row) && last_on_left(row)->value.typed == NULL))
            return false;
        if (has_node(row) && row->cells->value.value.size > 0)
            lead += evidence(row);
    }
    return lead > 0;
}

document_line *side_by_side_split(const grid *g, const document_line *lines, size_t count)
{
    if (!holds_two_tables(g))
        return NULL;
    document_line *halves = memory_new(2 * count, sizeof *halves);
    const grid_row *row = g->rows;
    for (size_t i = 0; i < count; i++) {
        halves[i] = halves[count + i] = lines[i];
        if (lines[i].kind != LINE_ROW)
            continue;
        const span last = last_on_left(row)->tokens;
        halves[i].tokens.end = halves[count + i].tokens.first =
            has_node(row) ? last.first : last.end;
        row++;
    }
    return halves;
}
