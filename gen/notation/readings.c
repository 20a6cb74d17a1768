#include "notation/readings.h"

#include <math.h>
#include <stdlib.h>

#include "audit/order.h"
#include "base/memory.h"
#include "base/surd_ball.h"

/* A wrong reading shows by this order. One order is worth CLEAR_LEAD. */
enum { TESTED_ORDER = 4, CLEAR_LEAD = 2 };

static void reading_clear(reading *r)
{
    tableau_clear(&r->table);
    tableau_clear(&r->explicit_table);
    free(r->remark);
    *r = (reading){0};
}

static void find_low_orders(orders *found, const tableau *t, slong bits)
{
    ball_table table;
    ball_table_init(&table, t, ORDER_NEAR_MISS, bits);
    orders_find(found, &table, TESTED_ORDER);
    ball_table_clear(&table);
}

static double estimate(const entry *x)
{
    arb_t ball;
    arb_init(ball);
    surd_get_ball(ball, &x->value, 64);
    const double value = ball_estimate(ball);
    arb_clear(ball);
    return value;
}

/* The moments of the embedded row that are those of weights, or else 0, once the entry `mended`
 * has been changed to make the first right. */
static slong right_moments(const tableau *t, bool as_weights, slong mended)
{
    const double tolerance = 1e-9;
    double first_excess = 0;
    for (slong k = 0; k < TESTED_ORDER; k++) {
        double excess = as_weights ? -1 / (double)(k + 1) : 0, allowed = 0;
        for (slong j = 0; j < t->stages; j++) {
            const entry *weight = tableau_entry(t, t->rows - 1, j), *node = tableau_node(t, j);
            const double value = estimate(weight) - (j == mended ? first_excess : 0);
            excess += value * pow(estimate(node), (double)k);
            allowed += fabs(value) * (tolerance + TESTED_ORDER * mag_get_d(&node->rounding)) +
                       ORDER_NEAR_MISS * mag_get_d(&weight->rounding);
        }
        if (k == 0 && mended >= 0)
            first_excess = excess;
        else if (!(fabs(excess) <= allowed))
            return k;
    }
    return TESTED_ORDER;
}

/* A moment that takes a misprint to come right counts against the reading. */
static slong moment_score(const tableau *t, bool as_weights)
{
    slong best = 2 * right_moments(t, as_weights, -1);
    slong nonzero = 0; /* a lone weight could be mended to 0, which meets every condition */
    for (slong j = 0; j < t->stages; j++)
        nonzero += tableau_entry(t, t->rows - 1, j)->value.size > 0;
    for (slong j = 0; j < t->stages && (as_weights || nonzero > 1); j++)
        best = FLINT_MAX(best, 2 * right_moments(t, as_weights, j) - 3);
    return best;
}

static void set_differences(tableau *t, bool has_differences)
{
    t->has_differences = has_differences;
    surd_set_si(&tableau_node(t, t->rows - 1)->value, !has_differences);
}

static void recognise_differences(tableau *t, slong bits)
{
    const bool is_plain = t->form == TABLEAU_RUNGE_KUTTA && t->blocks == 1;
    const bool has_differences = t->has_differences;
    slong scores[2];
    if (is_plain && right_moments(t, true, -1) > 0) {
        set_differences(t, false);
        return;
    }
    for (int k = 0; k < 2; k++) {
        orders found;
        set_differences(t, k);
        if (!is_plain)
            find_low_orders(&found, t, bits);
        scores[k] = is_plain ? moment_score(t, !k) : found.row_order[t->rows - 1];
    }
    set_differences(t, scores[0] != scores[1] ? scores[1] > scores[0] : has_differences);
}

/* The sums and the quadrature still tell where a misprint has ruined the order. */
static slong score_of(const tableau *t, slong bits)
{
    orders found;
    find_low_orders(&found, t, bits);
    slong score = CLEAR_LEAD * found.result.order + found.row_order[tableau_result(t)];
    for (slong row = 0; row < t->rows; row++)
        if (row >= t->stages || tableau_node(t, row)->typed != NULL)
            score += found.row_order[row] > 0 ? 1 : -1;
    return score;
}

static void compete(contest_of_readings *c, reading r, likelihood odds)
{
    const bool is_first = c->best.table.rows == 0;
    const slong lead = r.score - c->best.score;
    if (is_first || lead >= (odds == READING_LIKELY ? 1 : CLEAR_LEAD)) {
        reading_clear(&c->best);
        reading_clear(&c->rival);
        c->best = r;
    } else if (lead == 0 && odds == READING_LIKELY && c->rival.table.rows == 0 &&
               !tableau_equal(&r.table, &c->best.table)) {
        c->rival = r;
    } else {
        reading_clear(&r);
    }
}

void readings_exclude(contest_of_readings *c, const fault *why)
{
    if (c->first_fault.message[0] == '\0')
        c->first_fault = *why;
}

void readings_enter(contest_of_readings *c, draft *d, likelihood odds, const char *remark)
{
    reading r = {.remark = remark != NULL ? string_copy(remark) : NULL};
    fault why;
    const slong stages = d->stages;
    if (!draft_finish(&r.table, d, c->m->bits, &why)) {
        readings_exclude(c, &why);
        reading_clear(&r);
        return;
    }
    if (r.table.stages > stages) {
        free(r.remark);
        r.remark = string_printf("%s%sthe last embedded weight is that of f at the result",
                                 remark != NULL ? remark : "", remark != NULL ? ", and " : "");
    }
    if (tableau_has_embedded(&r.table))
        recognise_differences(&r.table, c->m->bits);
    r.score = score_of(&r.table, c->m->bits);
    compete(c, r, odds);
}

void readings_try_pair(contest_of_readings *c)
{
    const tableau *both = &c->best.table;
    if (both->blocks != 2)
        return;
    tableau halves[2];
    fault why;
    bool ok = true;
    for (slong k = 0; k < 2; k++) {
        draft half = {.stages = both->stages, .at = c->m->at};
        draft_place_block(&half, both, k, 0);
        ok = draft_finish(halves + k, &half, c->m->bits, &why) && ok;
    }
    const bool first_is_explicit = ok && tableau_is_explicit(halves);
    reading r = {.table = halves[first_is_explicit], .explicit_table = halves[!first_is_explicit]};
    if (!ok || !tableau_is_explicit(&r.explicit_table) || tableau_is_explicit(&r.table) ||
        r.table.rows != r.explicit_table.rows) {
        reading_clear(&r);
        return;
    }
    r.remark = string_copy("its two blocks are the halves of an IMEX pair, and not the weights of "
                           "f and its derivative");
    r.score = FLINT_MIN(score_of(halves, c->m->bits), score_of(halves + 1, c->m->bits));
    compete(c, r, READING_UNLIKELY);
}

static const char *remark_of(const reading *r)
{
    return r->remark != NULL ? r->remark : "each entry follows the one before";
}

bool readings_decide(tableau *table, contest_of_readings *c, fault *why)
{
    reading *best = &c->best;
    const position at = c->m->at;
    bool ok = best->table.rows > 0;
    if (!ok)
        *why = c->first_fault;
    else if (c->rival.table.rows > 0)
        ok = FAIL_AT(why, at,
                     "this table can be read in two ways: either %s, or %s; write it as rows "
                     "'c | a1 a2 ...' and then '| b1 b2 ...', with every 0",
                     remark_of(best), remark_of(&c->rival));
    if (ok && best->remark != NULL)
        method_note(c->m, at, "the table is read so that %s", best->remark);
    if (ok && best->table.has_differences)
        method_note(c->m, tableau_node(&best->table, best->table.rows - 1)->at,
                    "this row is read as the difference between the weights and the embedded ones");
    if (ok) {
        *table = best->table;
        best->table = (tableau){0};
    }
    if (ok && best->explicit_table.rows > 0) {
        tableau_clear(&c->m->explicit_table);
        c->m->explicit_table = best->explicit_table;
        best->explicit_table = (tableau){0};
    }
    reading_clear(best);
    reading_clear(&c->rival);
    return ok;
}
