#include "audit/order.h"

#include <math.h>

#include "base/surd_ball.h"
#include "method/rosenbrock.h"

/* A bush of order n known to fewer bits than this, against 1/n, says nothing of the order. */
enum { TELLING_BITS = 6, MAX_PROOF_BITS = 1 << 20 };

slong order_ceiling(const tableau *typed)
{
    return tableau_width(typed) * (tableau_is_explicit(typed) ? 1 : 2);
}

static double log2_of(const mag_t x)
{
    if (mag_is_special(x))
        return mag_is_zero(x) ? -INFINITY : INFINITY;
    return fmpz_get_d(MAG_EXPREF(x));
}

static bool holds(orders *found, arb_t residual)
{
    if (arb_contains_zero(residual)) {
        found->doubt_bits = fmax(found->doubt_bits, log2_of(arb_radref(residual)) + 1);
        return true;
    }
    mag_t miss;
    mag_init(miss);
    arf_get_mag_lower(miss, arb_midref(residual));
    mag_div(miss, miss, arb_radref(residual));
    found->least_miss = fmin(found->least_miss, mag_get_d(miss));
    mag_clear(miss);
    return false;
}

static bool is_telling(const arb_t residual, const ball_table *table, slong row, slong order)
{
    mag_t size;
    mag_init(size);
    const slong result = tableau_result(table->typed);
    arb_get_mag(size, arb_mat_entry(table->entries, result, tableau_width(table->typed)));
    mag_pow_ui(size, size, (ulong)order);
    mag_div_ui(size, size, (ulong)order << TELLING_BITS);
    const bool telling = row < result || mag_cmp(arb_radref(residual), size) < 0;
    mag_clear(size);
    return telling;
}

static order_found order_of(orders *found, tree_weights *w, slong row, slong most)
{
    order_found result = {0};
    arb_t residual;
    arb_init(residual);
    for (bool all_hold = true; all_hold && result.order < most; result.order += all_hold) {
        const slong order = result.order + 1;
        result.is_lower_bound = !forest_reach(w->woods, order);
        const slong first = w->woods->end[order - 1];
        for (slong tree = first; all_hold && !result.is_lower_bound && tree < w->woods->end[order];
             tree++) {
            tree_residual(residual, w, tree, row);
            all_hold = holds(found, residual);
            result.is_lower_bound =
                all_hold && order > 1 &&
                (tree_weights_spent(w) ||
                 (tree == first && !is_telling(residual, w->table, row, order)));
        }
        all_hold = all_hold && !result.is_lower_bound;
    }
    arb_clear(residual);
    return result;
}

/* Returns the least of the stages'. */
static slong find_row_orders(orders *found, ball_table *table, slong most)
{
    forest bushes;
    tree_weights w;
    forest_init_for(&bushes, table->typed, FOREST_MAX_ORDER);
    tree_weights_init(&w, table, &bushes, true);
    slong least = most;
    for (slong row = 0; row < table->typed->rows; row++) {
        const bool is_stage = row < table->typed->stages;
        /* Only a Runge-Kutta stage has an order. The halves of a pair need not share their nodes.
         */
        const slong reach = is_stage && table->typed->form != TABLEAU_RUNGE_KUTTA ? 1 : most;
        found->row_order[row] = is_stage && table->typed->form == TABLEAU_ADDITIVE
                                    ? 1
                                    : order_of(found, &w, row, reach).order;
        if (is_stage)
            least = FLINT_MIN(least, found->row_order[row]);
    }
    tree_weights_clear(&w);
    forest_clear(&bushes);
    return least;
}

/* The order of the weights that a row of differences stands for. Its sign is not known, and matters
 * only if it makes the embedded order the higher. */
static order_found order_from_differences(orders *found, tree_weights *w, slong most)
{
    const order_found result = found->result, differences = found->embedded;
    if (differences.order != result.order || result.is_lower_bound || result.order == most)
        return differences.order < result.order ? differences : result;
    const slong row = w->table->typed->rows - 1, length = tableau_width(w->table->typed) + 1;
    arb_ptr kept = _arb_vec_init(length), own = arb_mat_entry(w->table->entries, row, 0);
    _arb_vec_set(kept, own, length);
    order_found best = result;
    for (int k = 0; k < 2; k++) {
        (k == 0 ? _arb_vec_sub : _arb_vec_add)(own, arb_mat_entry(w->table->entries, row - 1, 0),
                                               kept, length, w->table->bits);
        const order_found tried = order_of(found, w, row, most);
        best = tried.order > best.order ? tried : best;
    }
    _arb_vec_set(own, kept, length);
    _arb_vec_clear(kept, length);
    return best;
}

void orders_find(orders *found, ball_table *table, slong most)
{
    const slong result = tableau_result(table->typed);
    *found = (orders){.doubt_bits = -INFINITY, .least_miss = INFINITY};
    ball_table_sum_nodes(table);
    const slong of_stages = find_row_orders(found, table, most);
    forest woods;
    tree_weights w;
    forest_init_for(&woods, table->typed, of_stages);
    tree_weights_init(&w, table, &woods, of_stages > 0);
    if (result + 1 < table->typed->rows)
        found->embedded = order_of(found, &w, result + 1, most);
    found->result = order_of(found, &w, result, most);
    if (table->typed->has_differences)
        found->embedded = order_from_differences(found, &w, most);
    found->stage_order =
        FLINT_MIN(FLINT_MIN(of_stages, found->result.order), tableau_width(table->typed));
    tree_weights_clear(&w);
    forest_clear(&woods);
}

typedef struct {
    double denominator, size; /* the bits of one for all entries, and of the largest row's sum */
    slong degree;             /* of their field */
} heights;

static heights heights_of(const tableau *typed)
{
    heights h = {.degree = 1};
    fmpz_t common;
    mag_t size;
    fmpz_init_set_ui(common, 1);
    mag_init(size);
    const slong columns = tableau_width(typed) + 1;
    for (slong i = 0; i < typed->rows * columns; i++) {
        const surd *value = &typed->entries[i].value;
        for (slong part = 0; part < value->size && fmpz_bits(common) < MAX_PROOF_BITS; part++)
            fmpz_lcm(common, common, value->part[part].den);
        while (h.degree < value->size)
            h.degree *= 2;
        surd_conjugate_bound(size, value);
        h.size = fmax(h.size, log2_of(size) + log2((double)columns));
    }
    h.denominator = (double)fmpz_bits(common);
    mag_clear(size);
    fmpz_clear(common);
    return h;
}

slong order_working_bits(const tableau *typed, slong bits)
{
    /* Terms of moderate size may cancel to high powers. A huge one is a slip, and cancels once. */
    enum { MODERATE_BITS = 64 };
    const slong size = (slong)heights_of(typed).size;
    return bits + size + 3 * FLINT_MIN(size, MODERATE_BITS);
}

/* A residual of order n, times its density and the n-th power of the common denominator, is an
 * algebraic integer. Unless it is 0, the product of its conjugates is at least 1, and each is at
 * most 2 n!^2 (2 denominator size)^n. So a residual below 2^-this is exactly 0. */
static double separation_bits(const tableau *typed, slong order)
{
    const heights h = heights_of(typed);
    const double n = (double)order;
    return (double)h.degree * (n * (h.denominator + h.size + 1 + 2 * log2(n)) + 2);
}

static void find_at(orders *found, const tableau *typed, slong bits, slong most)
{
    ball_table table;
    ball_table_init(&table, typed, 0, bits);
    orders_find(found, &table, most);
    ball_table_clear(&table);
}

static bool prove(orders *found, const tableau *typed, slong digit_bits)
{
    find_at(found, typed, order_working_bits(typed, digit_bits), order_ceiling(typed));
    const slong most = FLINT_MAX(FLINT_MAX(found->result.order, found->embedded.order), 1);
    const double needed = separation_bits(typed, most);
    if (found->doubt_bits < -needed)
        return true;
    const double bits = needed + (double)most * (heights_of(typed).size + 8) + 64;
    if (bits * (double)(typed->rows * tableau_width(typed)) > 256.0 * MAX_PROOF_BITS ||
        bits > MAX_PROOF_BITS)
        return false;
    orders finer;
    find_at(&finer, typed, (slong)bits, most);
    if (finer.result.is_lower_bound || finer.embedded.is_lower_bound || finer.doubt_bits >= -needed)
        return false;
    finer.result.is_lower_bound = finer.result.order == most && found->result.is_lower_bound;
    finer.embedded.is_lower_bound = finer.embedded.order == most && found->embedded.is_lower_bound;
    for (slong row = 0; row < typed->rows; row++)
        if (finer.row_order[row] == most)
            finer.row_order[row] = found->row_order[row];
    *found = finer;
    return true;
}

/* The bound on a residual is for weights that are of its order in the entries. */
bool orders_prove(orders *found, const tableau *typed, slong bits)
{
    if (typed->form != TABLEAU_ROSENBROCK_TRANSFORMED)
        return prove(found, typed, bits);
    tableau standard;
    rosenbrock_standard_form(&standard, typed, bits);
    const bool is_proved = prove(found, &standard, bits);
    tableau_clear(&standard);
    return is_proved;
}

bool principal_error_norm(arb_t norm, ball_table *table, slong order)
{
    forest woods;
    tree_weights w;
    arb_t residual, symmetry;
    forest_init_for(&woods, table->typed, 0);
    tree_weights_init(&w, table, &woods, false);
    arb_init(residual);
    arb_init(symmetry);
    arb_zero(norm);
    bool ok = forest_reach(&woods, order + 1);
    for (slong tree = ok ? woods.end[order] : 0; ok && tree < woods.count; tree++) {
        tree_residual(residual, &w, tree, tableau_result(table->typed));
        arb_set_d(symmetry, woods.trees[tree].symmetry);
        arb_div(residual, residual, symmetry, table->bits);
        arb_addmul(norm, residual, residual, table->bits);
        ok = !tree_weights_spent(&w);
    }
    arb_sqrtpos(norm, norm, table->bits);
    arb_clear(symmetry);
    arb_clear(residual);
    tree_weights_clear(&w);
    forest_clear(&woods);
    return ok;
}

void linear_error_constant(surd *constant, const tableau *typed, slong order)
{
    const slong rows = tableau_result(typed) + 1, width = tableau_width(typed);
    surd *series = surd_vec_new((order + 2) * rows); /* power by power, for each row */
    for (slong row = 0; row < rows; row++)
        surd_set_si(series + row, 1);
    surd_set_si(constant, 1);
    for (slong power = 1; power <= order + 1; power++) {
        for (slong row = 0; row < rows; row++)
            for (slong j = 0; j < width && j / typed->stages < power; j++)
                surd_addmul(series + power * rows + row, &tableau_entry(typed, row, j)->value,
                            series + (power - 1 - j / typed->stages) * rows + j % typed->stages);
        surd_mul(constant, constant, &tableau_entry(typed, rows - 1, width)->value);
        surd_scale_si(constant, constant, 1, (ulong)power);
    }
    surd_sub(constant, constant, series + (order + 2) * rows - 1);
    surd_vec_free(series, (order + 2) * rows);
}

bool orders_have_right_sums(const orders *found, const tableau *typed)
{
    for (slong row = 0; row < typed->rows; row++)
        if (found->row_order[row] == 0)
            return false;
    return true;
}
