#include "ode/lookup.h"

#include <stdlib.h>

#include "base/memory.h"

lookup_table *lookup_table_new(slong count, const fmpq_t first, const fmpq_t last)
{
    lookup_table *table = memory_new(1, sizeof *table);
    table->count = count;
    fmpq_init(table->first);
    fmpq_init(table->spacing);
    fmpq_set(table->first, first);
    fmpq_sub(table->spacing, last, first);
    const fmpz intervals = count - 1;
    fmpq_div_fmpz(table->spacing, table->spacing, &intervals);
    return table;
}

void lookup_table_free(lookup_table *table)
{
    if (table == NULL)
        return;
    if (table->values != NULL)
        _fmpq_vec_clear(table->values, table->count);
    fmpq_clear(table->first);
    fmpq_clear(table->spacing);
    free(table);
}

static term reaches(graph *g, term x, slong bound)
{
    return graph_call(g, OP_STEP, graph_sub(g, x, graph_fraction(g, bound, 1)), NO_TERM);
}

lookup_place lookup_locate(graph *g, const lookup_table *table, term x)
{
    const term offset = graph_sub(g, x, graph_number(g, table->first));
    const term position = graph_div(g, offset, graph_number(g, table->spacing));
    /* Clamping comes first, so that nothing switches outside the table. */
    const term is_inside = reaches(g, position, 0),
               is_last = reaches(g, position, table->count - 2);
    const term inside = graph_select(g, is_inside, position, TERM_ZERO);
    const term clamped = graph_select(g, is_last, graph_fraction(g, table->count - 2, 1), inside);
    const term interval = graph_call(g, OP_FLOOR, clamped, NO_TERM);
    return (lookup_place){interval, graph_sub(g, position, interval)};
}

term lookup_argument(graph *g, const lookup_table *table, term point)
{
    const term offset = graph_mul(g, point, graph_number(g, table->spacing));
    return graph_add(g, graph_number(g, table->first), offset);
}

/* Bisects from `low` to `high` for the value `shift` places after the point. The searches for the
 * neighbours of a point share their tests. */
static term search(graph *g, const lookup_table *table, term point, slong shift, slong low,
                   slong high)
{
    if (low == high)
        return graph_number(g,
                            table->values + FLINT_MAX(0, FLINT_MIN(low + shift, table->count - 1)));
    const slong middle = (low + high + 1) / 2;
    const term is_above = reaches(g, point, middle);
    const term above =
        is_above != TERM_ZERO ? search(g, table, point, shift, middle, high) : TERM_ZERO;
    const term below =
        is_above != TERM_ONE ? search(g, table, point, shift, low, middle - 1) : TERM_ZERO;
    return graph_select(g, is_above, above, below);
}

term lookup_value(graph *g, const lookup_table *table, term point, slong shift)
{
    return search(g, table, point, shift, 0, table->count - 1);
}

/* What the cubic through four points adds to the chord of the middle two, at the fraction u:
 * u (u - 1) ((2 - u) d0 + (1 + u) d1) / 6, where d0 and d1 are the second differences. */
static term bend(graph *g, const lookup_table *table, lookup_place place, const term ends[2])
{
    const term chord = graph_sub(g, ends[1], ends[0]), u = place.fraction;
    const term before = graph_sub(g, ends[0], lookup_value(g, table, place.interval, -1));
    const term after = graph_sub(g, lookup_value(g, table, place.interval, 2), ends[1]);
    const term d0 = graph_sub(g, chord, before), d1 = graph_sub(g, after, chord);
    const term near = graph_mul(g, graph_sub(g, graph_fraction(g, 2, 1), u), d0);
    const term blend = graph_add(g, near, graph_mul(g, graph_add(g, TERM_ONE, u), d1));
    const term bubble = graph_mul(g, u, graph_sub(g, u, TERM_ONE));
    return graph_div(g, graph_mul(g, bubble, blend), graph_fraction(g, 6, 1));
}

term lookup_join(graph *g, const lookup_table *table, lookup_place place, const term ends[2])
{
    const term rise = graph_mul(g, graph_sub(g, ends[1], ends[0]), place.fraction);
    const term line = graph_add(g, ends[0], rise);
    if (table->shape == LOOKUP_CONSTANT) {
        /* As in XPPAUT, the first value holds for one interval before the table too. */
        const term position = graph_add(g, place.interval, place.fraction);
        const term is_before = reaches(g, graph_neg(g, position), 1);
        const term inside = graph_select(g, is_before, line, ends[0]);
        return graph_select(g, reaches(g, position, table->count - 1), line, inside);
    }
    if (table->shape == LOOKUP_LINEAR)
        return line;
    const term curve = graph_add(g, line, bend(g, table, place, ends));
    const term inner = graph_select(g, reaches(g, place.interval, 1), curve, line);
    return graph_select(g, reaches(g, place.interval, table->count - 2), line, inner);
}
