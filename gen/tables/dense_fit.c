#include "tables/dense_fit.h"

#include <math.h>

/* Weights whose sizes sum to more than this would magnify rounding too much. */
static const double MOST_AMPLIFICATION = 1e6;
/* Of weights that fit about equally well, this prefers the smallest. */
static const double RIDGE = 1e-4;

/* The normal equations of a least-squares fit, in the stages' own terms. */
typedef struct {
    arb_mat_t matrix, sides;
} normal_equations;

/* The coefficients of (x^order - x) / (x (1 - x)) = -(1 + x + ... + x^(order - 2)) in 2x - 1. */
static double target(slong order, slong k)
{
    double sum = 0, binomial = 1;
    for (slong power = k; power <= order - 2; power++) {
        sum -= ldexp(binomial, -(int)power);
        binomial = binomial * (double)(power + 1) / (double)(power + 1 - k);
    }
    return sum;
}

/* The vectors that may be combined. For an implicit Runge-Kutta method they are the Y - y of its
 * implicit stages: an explicit one's u has no bound in a stiff component. */
static void basis_init(arb_mat_t basis, const stages *form)
{
    arb_mat_init(basis, form->count, form->count);
    arb_mat_one(basis);
    for (slong i = 0; form->kind == STAGES_DIAGONAL && i < form->count; i++) {
        arb_set(arb_mat_entry(basis, i, i), form->diagonal + i);
        if (!arb_is_zero(form->diagonal + i))
            _arb_vec_set(stages_row(basis, i), stages_row(form->a, i), i);
    }
}

/* The conditions that must hold outweigh the rest, but not so far that a dependence between them
 * that rounding has blurred could be taken for freedom. */
static double weight_of(const dense_fit *fit, const stages *form, size_t index, size_t met)
{
    const condition *items = fit->conditions.items;
    if (index < met)
        return ldexp(1, -3 * ilogb(form->rounding) / 4);
    double largest = 0;
    for (size_t k = met; k < fit->conditions.count && items[k].order == items[met].order; k++)
        largest = fmax(largest, items[k].size);
    return items[index].size / largest;
}

/* The conditions from `met` on count only as far as the end of their order. */
static size_t fitted_count(const condition_list *list, size_t met)
{
    size_t count = met;
    while (count < list->count && list->items[count].order == list->items[met].order)
        count++;
    return count;
}

static void normal_init(normal_equations *normal, const dense_fit *fit, const stages *form,
                        const arb_mat_t basis, size_t met)
{
    const slong n = form->count, count = (slong)fitted_count(&fit->conditions, met);
    const slong terms = FLINT_MAX(fit->conditions.items[count - 1].order - 1, 1);
    arb_mat_t columns, in_basis, rows, targets;
    arb_t weight;
    arb_init(weight);
    arb_mat_init(columns, n, count);
    arb_mat_init(in_basis, n, count);
    arb_mat_init(rows, count, n);
    arb_mat_init(targets, count, terms);
    for (slong c = 0; c < count; c++) {
        const condition *own = fit->conditions.items + c;
        arb_set_d(weight, weight_of(fit, form, (size_t)c, met));
        for (slong j = 0; j < n; j++)
            arb_mul(arb_mat_entry(columns, j, c), own->terms + j, weight, STAGES_BITS);
        for (slong k = 0; k < terms; k++)
            arb_set_d(arb_mat_entry(targets, c, k), target(own->order, k));
        _arb_vec_scalar_mul(stages_row(targets, c), stages_row(targets, c), terms, weight,
                            STAGES_BITS);
    }
    arb_mat_approx_mul(in_basis, basis, columns, STAGES_BITS);
    arb_mat_transpose(rows, in_basis);
    arb_mat_init(normal->matrix, n, n);
    arb_mat_init(normal->sides, n, terms);
    arb_mat_approx_mul(normal->matrix, in_basis, rows, STAGES_BITS);
    arb_mat_approx_mul(normal->sides, in_basis, targets, STAGES_BITS);
    arb_set_d(weight, RIDGE);
    for (slong j = 0; j < n; j++)
        arb_addmul(arb_mat_entry(normal->matrix, j, j), weight, weight, STAGES_BITS);
    arb_mat_clear(columns);
    arb_mat_clear(in_basis);
    arb_mat_clear(rows);
    arb_mat_clear(targets);
    arb_clear(weight);
}

/* A weight that only the table's rounding keeps from 0 is dropped, so that it costs nothing. */
static void drop_noise(arb_mat_t weights, const stages *form)
{
    const double noise = fmin(MOST_AMPLIFICATION * form->rounding, fmax(form->rounding, 1e-20));
    for (slong k = 0; k < arb_mat_nrows(weights); k++)
        for (arb_ptr w = stages_row(weights, k); w < stages_row(weights, k) + form->count; w++)
            if (fabs(ball_estimate(w)) < noise)
                arb_zero(w);
}

/* Initialises the weights. */
static void solve(arb_mat_t weights, const dense_fit *fit, const stages *form, size_t met)
{
    normal_equations normal;
    arb_mat_t basis, solution, transposed;
    basis_init(basis, form);
    normal_init(&normal, fit, form, basis, met);
    const slong terms = arb_mat_ncols(normal.sides);
    arb_mat_init(solution, form->count, terms);
    arb_mat_init(transposed, terms, form->count);
    arb_mat_init(weights, terms, form->count);
    arb_mat_approx_solve(solution, normal.matrix, normal.sides, STAGES_BITS);
    arb_mat_transpose(transposed, solution);
    arb_mat_approx_mul(weights, transposed, basis, STAGES_BITS);
    drop_noise(weights, form);
    arb_mat_clear(transposed);
    arb_mat_clear(solution);
    arb_mat_clear(normal.matrix);
    arb_mat_clear(normal.sides);
    arb_mat_clear(basis);
}

static bool meets(const arb_mat_t weights, const dense_fit *fit, const stages *form, size_t met)
{
    const double allowed = fmax(sqrt(form->rounding), 1e-12);
    for (slong k = 0; k < arb_mat_nrows(weights); k++) {
        double amplification = 0;
        for (slong j = 0; j < form->count; j++)
            amplification += fabs(ball_estimate(arb_mat_entry(weights, k, j)));
        if (amplification > fmin(MOST_AMPLIFICATION, 1 / allowed))
            return false;
        for (const condition *c = fit->conditions.items; c < fit->conditions.items + met; c++)
            if (fabs(condition_miss(&fit->conditions, c, stages_row(weights, k), 0) -
                     target(c->order, k)) > allowed)
                return false;
    }
    return true;
}

/* Conditions are taken up a whole order and kind at a time. */
static size_t next_group(const condition_list *list, size_t met)
{
    size_t end = met;
    while (end < list->count && list->items[end].order == list->items[met].order &&
           list->items[end].is_algebraic == list->items[met].is_algebraic)
        end++;
    return end;
}

void dense_fit_init(dense_fit *fit, const stages *form, slong least, slong most)
{
    conditions_init(&fit->conditions, form, most + 1);
    const condition *items = fit->conditions.items;
    for (fit->met = 0; items[fit->met].order <= least;)
        fit->met++;
    solve(fit->weights, fit, form, fit->met);
    for (bool holds = true; holds && items[fit->met].order <= most;) {
        const size_t more = next_group(&fit->conditions, fit->met);
        arb_mat_t weights;
        solve(weights, fit, form, more);
        holds = meets(weights, fit, form, more);
        if (holds) {
            arb_mat_swap(fit->weights, weights);
            fit->met = more;
        }
        arb_mat_clear(weights);
    }
    fit->order = items[fit->met].order - 1;
}

void dense_fit_clear(dense_fit *fit)
{
    conditions_clear(&fit->conditions);
    arb_mat_clear(fit->weights);
}

void dense_fit_weights(arb_ptr value, arb_ptr slope, const dense_fit *fit, const stages *form,
                       double x)
{
    arb_poly_t shape, centred, whole;
    arb_t at;
    arb_poly_init(shape);
    arb_poly_init(centred);
    arb_poly_init(whole);
    arb_init(at);
    arb_set_d(at, x);
    arb_poly_set_coeff_si(centred, 0, -1);
    arb_poly_set_coeff_si(centred, 1, 2);
    for (slong j = 0; j < form->count; j++) {
        arb_poly_zero(shape);
        for (slong k = 0; k < arb_mat_nrows(fit->weights); k++)
            arb_poly_set_coeff_arb(shape, k, arb_mat_entry(fit->weights, k, j));
        arb_poly_compose(whole, shape, centred, STAGES_BITS);
        arb_poly_shift_left(shape, whole, 1);
        arb_poly_sub(whole, whole, shape, STAGES_BITS);
        arb_poly_zero(shape);
        arb_poly_set_coeff_arb(shape, 0, form->result + j);
        arb_poly_add(whole, whole, shape, STAGES_BITS);
        arb_poly_shift_left(whole, whole, 1);
        arb_poly_evaluate2(value + j, slope + j, whole, at, STAGES_BITS);
    }
    arb_clear(at);
    arb_poly_clear(whole);
    arb_poly_clear(centred);
    arb_poly_clear(shape);
}
