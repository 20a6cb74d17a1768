#include "audit/repair.h"

/* For one candidate, and for the whole search. */
static const double TRIAL_WORK = 6e6, SEARCH_WORK = 1.5e8;

/* From here on, a further order sets more conditions than two entries could meet by chance. */
enum { MANY_CONDITIONS = 4, VERY_MANY_CONDITIONS = 6, MAX_BLUR_BITS = 8 };

typedef struct {
    slong order;     /* of the result */
    slong total;     /* with the embedded row's */
    slong row_order; /* of the rows changed */
} score;

/* The best candidates so far, which all have the same score. */
typedef struct {
    candidate_list best;
    score top;
    bool by_row; /* only the row's own order counts, since other rows are wrong too */
} contest;

static bool weights_coincide(const ball_table *table)
{
    const tableau *typed = table->typed;
    bool same = typed->rows == typed->stages + 2;
    for (slong j = 0; same && j < tableau_width(typed); j++)
        same = arb_overlaps(arb_mat_entry(table->entries, typed->stages, j),
                            arb_mat_entry(table->entries, typed->stages + 1, j));
    return same;
}

static void find_briefly(orders *found, ball_table *table)
{
    const double limit = table->work_limit;
    table->work_limit = table->work + TRIAL_WORK;
    orders_find(found, table, order_ceiling(table->typed));
    table->work_limit = limit;
}

static score score_of(candidate *c, ball_table *table, bool by_row)
{
    orders found;
    candidate_swap(c, table);
    find_briefly(&found, table);
    const bool merges = c->changes->row >= table->typed->stages && weights_coincide(table);
    candidate_swap(c, table);
    score s = {.row_order = FLINT_MIN(found.row_order[c->changes[0].row],
                                      found.row_order[c->changes[c->count - 1].row])};
    if (merges || s.row_order == 0)
        return (score){0};
    s.order = found.result.order;
    s.total = by_row ? 0 : s.order + found.embedded.order;
    return s;
}

static slong compare(score a, score b)
{
    return a.total != b.total ? a.total - b.total : a.row_order - b.row_order;
}

/* Consumes the list. */
static void compete(contest *so_far, candidate_list *list, ball_table *table)
{
    for (size_t i = 0; i < list->count && table->work < table->work_limit; i++) {
        candidate *c = list->items + i;
        const score s = score_of(c, table, so_far->by_row);
        if (s.row_order == 0 || compare(s, so_far->top) < 0)
            continue;
        if (compare(s, so_far->top) > 0)
            candidate_list_clear(&so_far->best);
        so_far->top = s;
        if (so_far->best.count <= REPAIR_MAX_ALTERNATIVES && !candidate_list_has(&so_far->best, c))
            candidate_list_add(&so_far->best, c->changes, c->count > 1 ? c->changes + 1 : NULL);
    }
    candidate_list_clear(list);
}

static void search_row(contest *so_far, ball_table *table, slong row, slong entries)
{
    for (int by_trees = 0; by_trees <= !so_far->by_row; by_trees++) {
        candidate_list list = {0};
        candidates_for_row(&list, table, row, entries, by_trees);
        compete(so_far, &list, table);
    }
}

/* Files the winners by row, puts the first into the table, and clears the contest. */
static bool conclude(candidate_list *repairs, contest *done, ball_table *table, bool accepted)
{
    accepted = accepted && done->best.count > 0 && table->work < table->work_limit;
    for (size_t i = 0; accepted && i < done->best.count; i++) {
        const candidate *c = done->best.items + i;
        const change *first = c->changes, *last = c->changes + c->count - 1;
        candidate_list_add(repairs + first->row, first,
                           last != first && last->row == first->row ? last : NULL);
        if (last->row != first->row)
            candidate_list_add(repairs + last->row, last, NULL);
    }
    if (accepted)
        candidate_swap(done->best.items, table);
    candidate_list_clear(&done->best);
    return accepted;
}

/* A second entry is a free parameter, and must earn more than the one condition it can buy. */
static bool pair_is_better(score pair, score single)
{
    const slong gain = pair.total - single.total;
    return gain >= 2 || (gain >= 0 && pair.row_order >= single.row_order + 2) ||
           (gain == 1 && pair.order >= MANY_CONDITIONS && pair.order > single.order);
}

static bool repair_only_row(candidate_list *repairs, ball_table *table, slong row, slong quadrature)
{
    contest single = {0}, pair = {0};
    search_row(&single, table, row, 1);
    const double limit = table->work_limit;
    table->work_limit = FLINT_MIN(limit - 2 * TRIAL_WORK, table->work + SEARCH_WORK / 3);
    search_row(&pair, table, row, 2);
    table->work_limit = limit;
    const bool takes_pair = pair_is_better(pair.top, single.top);
    contest *winner = takes_pair ? &pair : &single;
    candidate_list_clear(takes_pair ? &single.best : &pair.best);
    return conclude(repairs, winner, table,
                    winner->best.count == 1 ||
                        (winner->best.count <= REPAIR_MAX_ALTERNATIVES &&
                         winner->top.order >= FLINT_MIN(quadrature, MANY_CONDITIONS)));
}

/* By the row's own conditions, of which it must meet more than it has entries changed. */
static bool repair_alone(candidate_list *repairs, ball_table *table, slong row)
{
    for (slong entries = 1; entries <= 2; entries++) {
        contest alone = {.by_row = true};
        search_row(&alone, table, row, entries);
        if (conclude(repairs, &alone, table,
                     alone.best.count == 1 && alone.top.row_order > entries))
            return true;
    }
    return false;
}

static bool repair_two_rows(candidate_list *repairs, ball_table *table, const slong rows[2])
{
    candidate_list singles[2] = {{0}, {0}}, pairs = {0};
    contest both = {0};
    for (int k = 0; k < 2; k++)
        candidates_for_row(singles + k, table, rows[k], 1, false);
    for (size_t i = 0; i < singles[0].count && table->work < table->work_limit; i++) {
        for (size_t j = 0; j < singles[1].count; j++)
            candidate_list_add(&pairs, singles[0].items[i].changes, singles[1].items[j].changes);
        compete(&both, &pairs, table);
    }
    for (int k = 0; k < 2; k++)
        candidate_list_clear(singles + k);
    return conclude(repairs, &both, table, both.best.count == 1);
}

/* False when no row's sum is left that can be mended. */
static bool repair_a_sum(candidate_list *repairs, ball_table *table)
{
    orders found;
    slong wrong[METHOD_MAX_STAGES + 2], count = 0;
    find_briefly(&found, table);
    for (slong row = 0; row < table->typed->rows; row++)
        if (found.row_order[row] == 0)
            wrong[count++] = row;
    if (count == 1)
        return repair_only_row(repairs, table, *wrong,
                               found.row_order[tableau_result(table->typed)]);
    for (slong i = 0; i < count && table->work < table->work_limit; i++)
        if (repair_alone(repairs, table, wrong[i]))
            return true;
    return count == 2 && repair_two_rows(repairs, table, wrong);
}

/* With every sum right, only a gain that the free parameters cannot explain shows a misprint. */
static bool is_beyond_chance(const contest *done, const ball_table *table, const orders *typed)
{
    if (done->best.count != 1 || !candidate_is_sharp(done->best.items, table, MAX_BLUR_BITS))
        return false;
    const candidate *c = done->best.items;
    const slong parameters = c->count - (c->changes->column < table->typed->stages);
    const slong gain = FLINT_MAX(done->top.order - typed->result.order,
                                 done->top.total - done->top.order - typed->embedded.order);
    const slong stage_order = FLINT_MIN(typed->stage_order, done->top.row_order);
    return gain > parameters ||
           (done->top.order > typed->result.order &&
            done->top.order >= FLINT_MAX(VERY_MANY_CONDITIONS, stage_order + MANY_CONDITIONS));
}

static void repair_hidden(candidate_list *repairs, ball_table *table, const orders *typed)
{
    const slong result = tableau_result(table->typed), last = table->typed->rows - 1;
    /* A stage cannot raise an order past that of its weights' quadrature. */
    const bool stages_matter = typed->row_order[result] > typed->result.order ||
                               (last > result && typed->row_order[last] > typed->embedded.order);
    contest found[2] = {{.by_row = false}, {.by_row = false}};
    bool stands_out[2];
    const double limit = table->work_limit;
    for (int k = 0; k < 2; k++) {
        table->work_limit = table->work + SEARCH_WORK / 3;
        for (slong row = last; row >= (stages_matter ? 0 : result); row--)
            search_row(found + k, table, row, k + 1);
        stands_out[k] = is_beyond_chance(found + k, table, typed);
    }
    table->work_limit = limit;
    const bool takes_pair =
        stands_out[1] && (!stands_out[0] || pair_is_better(found[1].top, found[0].top));
    conclude(repairs, found, table, stands_out[0] && !takes_pair);
    conclude(repairs, found + 1, table, takes_pair);
}

void repairs_find(candidate_list *repairs, ball_table *table, const orders *typed)
{
    const double limit = table->work_limit;
    table->work_limit = table->work + SEARCH_WORK;
    const bool sums_hold = orders_have_right_sums(typed, table->typed);
    if (sums_hold && !typed->result.is_lower_bound)
        repair_hidden(repairs, table, typed);
    for (slong round = 0; !sums_hold && round < table->typed->rows; round++)
        if (!repair_a_sum(repairs, table))
            break;
    table->work_limit = limit;
}
