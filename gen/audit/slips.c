/* Any repair must mend the first condition that fails. So each entry in turn is solved for from
 * that one condition, and only a change that meets it is tried on all the rest. */
#include "audit/slips.h"

#include <math.h>
#include <stdlib.h>

#include "audit/lost_zero.h"
#include "base/memory.h"

static const double SEARCH_WORK = 1.5e8;

enum {
    MAX_NEWTON_STEPS = 30,
    MAX_BLUR_BITS = 12,
    CLEAR_OF_NOISE = 8,     /* bits by which a finite-difference increment exceeds the radius */
    ANY_SWAP_ENTRIES = 100, /* in a larger table, a swap is within a row or a column */
    UNCLAIMED_ORDER = 8,    /* a slip seldom leaves more, and the conditions grow too many */
    TELLING_GAIN = 2
};

typedef struct {
    slong tree, row;
} condition;

typedef struct {
    ball_table *table;
    const orders *typed;
    slong claimed;
    forest woods;
    table_place *places; /* that may change; of entries typed once, such as gamma, only the first */
    size_t count;
    candidate_list best;
    slong top;
} search;

static bool is_same_text(const entry *a, const entry *b)
{
    return a->typed != NULL && b->typed != NULL && a->at.line == b->at.line &&
           a->at.column == b->at.column;
}

static bool may_change(const tableau *t, slong row, slong column, slong reach)
{
    const entry *own = tableau_entry(t, row, column);
    for (const entry *earlier = t->entries; own->typed != NULL && earlier < own; earlier++)
        if (is_same_text(earlier, own))
            return false;
    const slong stage = column % t->stages;
    if (!tableau_is_rosenbrock(t))
        return row >= t->stages ||
               stage <= row + (t->form == TABLEAU_ADDITIVE && column < t->stages ? -1 : reach);
    return column < t->stages ? stage < row : stage <= row && row < t->stages;
}

static arb_ptr ball_at(const search *s, table_place at)
{
    return arb_mat_entry(s->table->entries, at.row, at.column);
}

/* Exchanges the values with the table's, wherever it repeats them; a second call undoes that. */
static void exchange(search *s, candidate *c)
{
    const tableau *t = s->table->typed;
    const slong columns = tableau_width(t) + 1;
    candidate_swap(c, s->table);
    for (const change *each = c->changes; each < c->changes + c->count; each++) {
        const entry *own = tableau_entry(t, each->row, each->column);
        for (slong i = own - t->entries + 1; i < tableau_size(t); i++)
            if (is_same_text(own, t->entries + i))
                arb_set(arb_mat_entry(s->table->entries, i / columns, i % columns),
                        ball_at(s, (table_place){each->row, each->column}));
    }
}

static void residual_of(arb_t residual, search *s, condition which)
{
    tree_weights w;
    tree_weights_init(&w, s->table, &s->woods, false);
    tree_residual(residual, &w, which.tree, which.row);
    tree_weights_clear(&w);
}

static void residual_with(arb_t residual, search *s, condition which, candidate *c)
{
    exchange(s, c);
    residual_of(residual, s, which);
    exchange(s, c);
}

static bool is_spent(const search *s)
{
    return s->table->work > s->table->work_limit;
}

/* A wrong sum if there is one, and otherwise the row's first tree up to that order. */
static bool find_failure(condition *first, search *s, slong row, slong most)
{
    const tableau *t = s->table->typed;
    tree_weights w;
    arb_t residual;
    tree_weights_init(&w, s->table, &s->woods, false);
    arb_init(residual);
    for (slong i = 0; i < t->rows && arb_contains_zero(residual); i++) {
        *first = (condition){0, i};
        if (i >= t->stages || (tableau_node(t, i)->typed != NULL && t->form != TABLEAU_ADDITIVE))
            tree_residual(residual, &w, 0, i);
    }
    for (slong order = 1;
         arb_contains_zero(residual) && order <= most && forest_reach(&s->woods, order); order++)
        for (slong tree = s->woods.end[order - 1];
             tree < s->woods.end[order] && arb_contains_zero(residual) && !tree_weights_spent(&w);
             tree++) {
            *first = (condition){tree, row};
            tree_residual(residual, &w, tree, row);
        }
    const bool fails = !arb_contains_zero(residual);
    arb_clear(residual);
    tree_weights_clear(&w);
    return fails;
}

/* Newton's method on the centres, from the change's value. The radius is then what the rounding of
 * the other entries leaves open. */
static bool solve(search *s, condition which, candidate *c)
{
    const slong bits = s->table->bits;
    arb_ptr v = _arb_vec_init(3), residual = v, slope = v + 1, step = v + 2, x = &c->changes->value;
    bool is_regular = true, has_converged = false;
    for (int k = 0; k < MAX_NEWTON_STEPS && is_regular && !has_converged; k++) {
        arb_get_mid_arb(x, x);
        residual_with(residual, s, which, c);
        /* Arb computes a centre only to some 30 bits below its radius. */
        const slong noise = (slong)fmax(mag_get_d_log2_approx(arb_radref(residual)), (double)-bits);
        const slong increment = FLINT_MAX(-bits / 3, noise + CLEAR_OF_NOISE);
        arb_one(step);
        arb_mul_2exp_si(step, step, increment);
        arb_add(x, x, step, 2 * bits);
        residual_with(slope, s, which, c);
        arb_sub(x, x, step, 2 * bits);
        arf_sub(arb_midref(slope), arb_midref(slope), arb_midref(residual), bits, ARF_RND_NEAR);
        arb_get_mid_arb(slope, slope);
        arb_div(slope, slope, step, bits);
        is_regular =
            arf_cmpabs_2exp_si(arb_midref(slope),
                               FLINT_MAX(-bits / 6, noise - increment - 2L * CLEAR_OF_NOISE)) > 0;
        arb_div(step, residual, slope, bits);
        arb_sub(x, x, step, bits);
        has_converged = is_regular && (arf_cmpabs_2exp_si(arb_midref(step), -3 * bits / 4) < 0 ||
                                       (k > 0 && arb_contains_zero(step)));
    }
    arb_add_error(x, step);
    _arb_vec_clear(v, 3);
    return has_converged && candidate_is_sharp(c, s->table, MAX_BLUR_BITS);
}

/* 0 unless the table now is what the search is for. */
static slong score(search *s)
{
    const tableau *t = s->table->typed;
    orders now;
    orders_find(&now, s->table, s->claimed > 0 ? s->claimed : order_ceiling(t));
    const slong gain = now.result.order - s->typed->result.order;
    const bool is_telling =
        gain >= 0 && FLINT_MAX(gain, now.embedded.order - s->typed->embedded.order) >= TELLING_GAIN;
    const bool serves = orders_have_right_sums(&now, t) &&
                        (s->claimed > 0 ? now.result.order >= s->claimed : is_telling);
    /* Embedded weights that become the others estimate no error. */
    bool merges = tableau_has_embedded(t) && !t->has_differences;
    for (slong j = 0; merges && j < tableau_width(t); j++)
        merges = arb_overlaps(ball_at(s, (table_place){t->stages, j}),
                              ball_at(s, (table_place){t->stages + 1, j}));
    return serves && !merges ? now.result.order + now.embedded.order : 0;
}

/* `made` is a change that the table already has, or NULL. */
static void consider(search *s, candidate *c, const change *made)
{
    exchange(s, c);
    const slong points = score(s);
    exchange(s, c);
    if (points == 0 || points < s->top)
        return;
    if (points > s->top)
        candidate_list_clear(&s->best);
    s->top = points;
    const bool comes_first =
        made != NULL && (made->row != c->changes->row ? made->row < c->changes->row
                                                      : made->column < c->changes->column);
    const candidate whole = made == NULL  ? *c
                            : comes_first ? (candidate){2, {*made, *c->changes}}
                                          : (candidate){2, {*c->changes, *made}};
    if (!candidate_list_has(&s->best, &whole))
        candidate_list_add(&s->best, whole.changes, whole.count > 1 ? whole.changes + 1 : NULL);
}

/* The values of single entries that meet the condition. A lost sign is a second start. */
static void solve_each(candidate_list *solved, search *s, condition which)
{
    for (size_t i = 0; i < 2 * s->count && !is_spent(s); i++) {
        const table_place at = s->places[i / 2];
        candidate c = {1, {{.row = at.row, .column = at.column}}};
        arb_init(&c.changes->value);
        (i % 2 == 0 ? arb_set : arb_neg)(&c.changes->value, ball_at(s, at));
        if (solve(s, which, &c) && !candidate_list_has(solved, &c))
            candidate_list_add(solved, c.changes, NULL);
        arb_clear(&c.changes->value);
    }
}

static void try_singles(search *s, condition which, const change *made)
{
    candidate_list solved = {0};
    solve_each(&solved, s, which);
    for (size_t i = 0; i < solved.count && !is_spent(s); i++) {
        const change *c = solved.items[i].changes;
        if (made == NULL || c->row != made->row || c->column != made->column)
            consider(s, solved.items + i, made);
    }
    candidate_list_clear(&solved);
}

static void try_swaps(search *s, condition which)
{
    arb_t residual;
    arb_init(residual);
    for (const table_place *p = s->places; p < s->places + s->count; p++) {
        for (const table_place *q = p + 1; q < s->places + s->count && !is_spent(s); q++) {
            if ((s->count > ANY_SWAP_ENTRIES && p->row != q->row && p->column != q->column) ||
                arb_overlaps(ball_at(s, *p), ball_at(s, *q)))
                continue;
            candidate_list swap = {0};
            candidate_list_add(&swap, &(change){p->row, p->column, *ball_at(s, *q)},
                               &(change){q->row, q->column, *ball_at(s, *p)});
            residual_with(residual, s, which, swap.items);
            if (arb_contains_zero(residual))
                consider(s, swap.items, NULL);
            candidate_list_clear(&swap);
        }
    }
    arb_clear(residual);
}

/* The first of two slips is a sign, or mends the first condition by itself. */
static void try_two_slips(search *s, condition which)
{
    candidate_list firsts = {0};
    solve_each(&firsts, s, which);
    for (size_t i = 0; i < s->count; i++) {
        const table_place at = s->places[i];
        if (arb_contains_zero(ball_at(s, at)))
            continue;
        candidate_list_add(&firsts, &(change){at.row, at.column, *ball_at(s, at)}, NULL);
        arb_ptr value = &firsts.items[firsts.count - 1].changes->value;
        arb_neg(value, value);
    }
    for (size_t i = 0; i < firsts.count && !is_spent(s); i++) {
        const change *first = firsts.items[i].changes;
        condition next = {0};
        exchange(s, firsts.items + i);
        candidate_list made = {0};
        candidate_list_add(&made,
                           &(change){first->row, first->column,
                                     *ball_at(s, (table_place){first->row, first->column})},
                           NULL);
        if (find_failure(&next, s, tableau_result(s->table->typed), s->claimed))
            try_singles(s, next, made.items->changes);
        candidate_list_clear(&made);
        exchange(s, firsts.items + i);
    }
    candidate_list_clear(&firsts);
}

static void try_pairs_in_rows(search *s)
{
    const tableau *t = s->table->typed;
    for (slong row = t->rows - 1; t->form == TABLEAU_RUNGE_KUTTA && row >= 0 && !is_spent(s);
         row--) {
        candidate_list pairs = {0};
        ball_table_sum_nodes(s->table);
        candidates_for_row(&pairs, s->table, row, 2, true);
        for (size_t i = 0; i < pairs.count && !is_spent(s); i++)
            if (candidate_is_sharp(pairs.items + i, s->table, MAX_BLUR_BITS))
                consider(s, pairs.items + i, NULL);
        candidate_list_clear(&pairs);
    }
}

static void run(search *s)
{
    const tableau *t = s->table->typed;
    const slong last = s->claimed > 0 ? tableau_result(t) : t->rows - 1;
    for (slong row = tableau_result(t); row <= last && s->best.count == 0; row++) {
        condition first = {0};
        if (!find_failure(&first, s, row, s->claimed > 0 ? s->claimed : UNCLAIMED_ORDER))
            continue;
        try_singles(s, first, NULL);
        if (s->best.count == 0)
            try_swaps(s, first);
        if (s->best.count == 0 && s->claimed > 0)
            try_pairs_in_rows(s);
        if (s->best.count == 0 && s->claimed > 0)
            try_two_slips(s, first);
    }
}

void slips_find(candidate_list *found, ball_table *table, const orders *typed, slong claimed)
{
    const tableau *t = table->typed;
    search s = {.table = table, .typed = typed, .claimed = claimed};
    const double limit = table->work_limit;
    const slong reach = tableau_reach(t);
    table->work_limit = table->work + SEARCH_WORK;
    forest_init_for(&s.woods, t, 0);
    for (table_place at = {0, 0}; at.row < t->rows; at.row++)
        for (at.column = 0; at.column < tableau_width(t); at.column++)
            if (may_change(t, at.row, at.column, reach))
                *APPEND(s.places, s.count) = at;
    if (s.count > 0 && claimed <= order_ceiling(t))
        run(&s);
    if (s.best.count > (claimed > 0 ? REPAIR_MAX_ALTERNATIVES : 1))
        candidate_list_clear(&s.best);
    for (size_t i = 0; i < s.best.count; i++)
        candidate_list_add(found, s.best.items[i].changes,
                           s.best.items[i].count > 1 ? s.best.items[i].changes + 1 : NULL);
    if (s.best.count > 0)
        exchange(&s, s.best.items);
    ball_table_sum_nodes(table);
    table->work_limit = limit;
    candidate_list_clear(&s.best);
    forest_clear(&s.woods);
    free(s.places);
}
