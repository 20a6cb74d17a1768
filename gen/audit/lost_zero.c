#include "audit/lost_zero.h"

static const double SEARCH_WORK = 5e7;

/* A simple table may reach a lower order by luck. */
enum { TELLING_ORDER = 4 };

/* The column that a 0 put in at this place would fill, or -1 if the row has no room. */
static slong spare_column(const tableau *t, table_place at, bool is_explicit)
{
    const slong first = at.column - at.column % t->stages;
    const slong end = first + (is_explicit ? FLINT_MIN(at.row, t->stages) : t->stages);
    slong spare = at.column;
    while (spare < end && tableau_entry(t, at.row, spare)->typed != NULL)
        spare++;
    return spare < end && tableau_entry(t, at.row, at.column)->value.size > 0 ? spare : -1;
}

static void move_entry(ball_table *table, slong row, slong from, slong to)
{
    for (const slong step = to > from ? 1 : -1; from != to; from += step)
        arb_swap(arb_mat_entry(table->entries, row, from),
                 arb_mat_entry(table->entries, row, from + step));
}

static slong gain_from(ball_table *table, table_place at, slong spare, const orders *typed)
{
    orders found;
    move_entry(table, at.row, spare, at.column);
    orders_find(&found, table, order_ceiling(table->typed));
    move_entry(table, at.row, at.column, spare);
    const slong gain = found.result.order - typed->result.order;
    const slong total = gain + found.embedded.order - typed->embedded.order;
    return gain >= 0 && (total >= 2 || (gain == 1 && found.result.order >= TELLING_ORDER)) ? total
                                                                                           : 0;
}

bool lost_zero_find(table_place *place, ball_table *table, const orders *typed)
{
    const tableau *t = table->typed;
    const bool is_explicit = tableau_is_explicit(t);
    const double limit = table->work_limit;
    table->work_limit = table->work + SEARCH_WORK;
    slong best = 0;
    for (table_place at = {t->rows - 1, 0}; at.row >= 0; at.row--) {
        for (at.column = 0; at.column < tableau_width(t) && table->work < table->work_limit;
             at.column++) {
            const slong spare = spare_column(t, at, is_explicit);
            const slong gain = spare >= 0 ? gain_from(table, at, spare, typed) : 0;
            if (gain > best)
                *place = at;
            best = FLINT_MAX(best, gain);
        }
    }
    table->work_limit = limit;
    if (best > 0)
        move_entry(table, place->row, spare_column(t, *place, is_explicit), place->column);
    return best > 0;
}
