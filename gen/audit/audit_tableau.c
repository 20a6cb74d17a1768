#include <math.h>

#include "audit/audit_kinds.h"
#include "audit/misprints.h"
#include "base/surd_ball.h"
#include "method/rosenbrock.h"

enum {
    NORM_DIGITS = 4,
    /* A solver that worked in doubles may leave this much noise in a table of 12 digits or more. */
    NOISE_SLACK = 1024,
    NOISY_BITS = 38,
    /* An order is evident if the errors of the next are so many bits larger than its residuals. */
    EVIDENT_BITS = 3,
    /* A norm sums at most 2^19 squares, so it is within this many bits of its largest term. */
    NORM_BITS = 10
};

enum { TASK_TYPED, TASK_ROUNDED, TASK_MISPRINTS, TASK_ERRORS, TASKS };

static void announce(const audit *a, size_t task)
{
    static const char *const NAMES[] = {"order conditions as typed",
                                        "order conditions within rounding", "search for misprints",
                                        "errors of the next order"};
    if (a->request.progress != NULL)
        a->request.progress(NAMES[task], task, TASKS);
}

/* Lobatto IIIB with two stages is such a table: up to order 2, its nodes serve as well as its sums.
 */
static bool needs_no_sums(const orders *found, const tableau *t)
{
    for (slong row = 0; row < t->rows; row++)
        if ((found->row_order[row] == 0) != (row < t->stages))
            return false;
    return t->stages > 1 && found->result.order == 2 && found->row_order[tableau_result(t)] >= 2;
}

static bool find_norm(arb_t norm, const method *m, const tableau *t, ulong slack, slong order)
{
    ball_table table;
    ball_table_init(&table, t, slack, order_working_bits(t, m->bits));
    const bool ok = principal_error_norm(norm, &table, order);
    ball_table_clear(&table);
    return ok;
}

static char *error_constant(const method *m, const tableau *t, slong order)
{
    tableau linear = {0};
    surd constant = {0};
    if (tableau_is_rosenbrock(t))
        rosenbrock_linear_form(&linear, t, m->bits);
    linear_error_constant(&constant, linear.rows > 0 ? &linear : t, order);
    char *string = audit_number(&constant, m);
    surd_clear(&constant);
    tableau_clear(&linear);
    return string;
}

/* The errors are left out where the rounding of the digits is as large as they are. */
static void find_errors(audit *a, const method *m, const tableau *t, const orders *found)
{
    const slong order = found->result.order;
    arb_ptr v = _arb_vec_init(2), norm = v, other = v + 1;
    const bool has_norm = find_norm(norm, m, t, 0, order);
    const bool is_near_rounding =
        m->is_rounded && has_norm &&
        arf_cmpabs_2exp_si(arb_midref(norm),
                           (slong)fmax(found->doubt_bits, -1e6) + 2L * NORM_BITS) < 0;
    const bool is_blurred =
        is_near_rounding && find_norm(other, m, t, 1, order) && arb_rel_accuracy_bits(other) < 1;
    if (is_near_rounding && order > a->order_as_typed && find_norm(other, m, t, 0, order - 1)) {
        arb_mul_2exp_si(other, other, EVIDENT_BITS);
        a->is_undecided = !arb_lt(other, norm);
    }
    if (!is_blurred && t->form != TABLEAU_ADDITIVE)
        a->error_constant = error_constant(m, t, order);
    if (!is_blurred && has_norm)
        a->error_norm = audit_digits(norm, NORM_DIGITS);
    _arb_vec_clear(v, 2);
}

/* Short decimals meet the conditions of too high an order, one by one. But a quadrature loses an
 * order for each end of the step that is a node. */
static slong rounded_ceiling(const tableau *t)
{
    const surd *end = &tableau_node(t, tableau_result(t))->value;
    bool has_start = false, has_end = false;
    for (slong row = 0; t->blocks == 1 && row < t->stages; row++) {
        has_start |= tableau_node(t, row)->value.size == 0;
        has_end |= surd_equal(&tableau_node(t, row)->value, end);
    }
    return FLINT_MIN(order_ceiling(t), 2 * tableau_width(t) - has_start - has_end);
}

static void find_rounded(orders *found, const method *m, const tableau *t, ulong slack)
{
    ball_table table;
    ball_table_init(&table, t, slack, order_working_bits(t, m->bits));
    orders_find(found, &table, rounded_ceiling(t));
    ball_table_clear(&table);
}

/* Tables are often cut off and not rounded. That is no misprint, if it explains every sum. */
static ulong allow_for_rounding(orders *found, const method *m, const tableau *t)
{
    find_rounded(found, m, t, 1);
    if (found->least_miss > ORDER_NEAR_MISS)
        return 1;
    orders loose;
    find_rounded(&loose, m, t, ORDER_NEAR_MISS);
    bool mends_a_sum = false;
    for (slong row = 0; row < t->rows; row++)
        mends_a_sum |= found->row_order[row] == 0 && loose.row_order[row] > 0;
    if (!mends_a_sum && loose.result.order < found->result.order + 2)
        return 1;
    *found = loose;
    return ORDER_NEAR_MISS;
}

/* Whether noise in the last digits of a long table explains more than its rounding does. */
static bool allow_for_noise(orders *noisy, const orders *found, const method *m, const tableau *t)
{
    for (slong i = 0; i < tableau_size(t); i++)
        if (mag_cmp_2exp_si(&t->entries[i].rounding, -NOISY_BITS) > 0)
            return false;
    if (found->least_miss > NOISE_SLACK)
        return false;
    find_rounded(noisy, m, t, NOISE_SLACK);
    return orders_have_right_sums(noisy, t) &&
           (!orders_have_right_sums(found, t) || noisy->result.order + noisy->embedded.order >
                                                     found->result.order + found->embedded.order);
}

static void record(audit *a, const tableau *t, const orders *found, const orders *typed)
{
    a->order = found->result;
    a->order_as_typed = typed->result.order;
    if (t->form == TABLEAU_RUNGE_KUTTA) {
        a->stage_order = found->stage_order;
        a->stage_order_as_typed = typed->stage_order;
    }
    if (tableau_has_embedded(t)) {
        a->embedded = found->embedded;
        a->embedded_as_typed = typed->embedded.order;
    }
    a->sums_hold = orders_have_right_sums(found, t);
    a->sums_hold_as_typed = orders_have_right_sums(typed, t);
    a->rounded_digits = audit_certain_digits(found->doubt_bits);
}

/* One wrong digit is a misprint, however late it comes; noise takes more changes than that. */
static bool is_single_misprint(const audit *a, const orders *noisy)
{
    return a->count == 1 && a->problems->count > 0 && a->problems->remedies->count == 1 &&
           a->repaired_order >= noisy->result.order &&
           FLINT_MAX(a->repaired_embedded, 0) >= noisy->embedded.order;
}

void audit_tableau(audit *a, const method *m, const tableau *t, ball_table *repaired)
{
    orders typed, noisy;
    announce(a, TASK_TYPED);
    a->is_proved = orders_prove(&typed, t, m->bits);
    a->confirmed_digits = a->is_proved ? 0 : audit_certain_digits(typed.doubt_bits);
    orders found = typed;
    announce(a, TASK_ROUNDED);
    const ulong slack = m->is_rounded ? allow_for_rounding(&found, m, t) : 0;
    if (found.result.order < typed.result.order)
        found = typed;
    announce(a, TASK_MISPRINTS);
    ball_table table;
    ball_table_init(&table, t, slack, misprints_bits(m, t));
    if (!needs_no_sums(&found, t))
        misprints_find(a, m, &table, &found);
    a->is_noisy =
        m->is_rounded && allow_for_noise(&noisy, &found, m, t) && !is_single_misprint(a, &noisy);
    if (a->is_noisy) {
        found = noisy;
        audit_clear_problems(a);
        ball_table_clear(&table);
        ball_table_init(&table, t, NOISE_SLACK, misprints_bits(m, t));
        misprints_find(a, m, &table, &found);
    }
    a->is_loosely_rounded = slack > 1 || a->is_noisy;
    record(a, t, &found, &typed);
    announce(a, TASK_ERRORS);
    if (!found.result.is_lower_bound)
        find_errors(a, m, t, &found);
    if (repaired != NULL)
        *repaired = table;
    else
        ball_table_clear(&table);
}
