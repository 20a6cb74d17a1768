/* A run of the method settles on a smooth solution, in which each unknown of the step that starts
 * at x is a B-series whose coefficients are polynomials in x. The method has order p if, for the
 * trees up to that order, the unknown that ends the step can follow the exact solution. The other
 * unknowns are then fixed power by power, and one equation is left over: the order condition. So a
 * stage or an inner point of low order costs nothing if its errors cancel, and neither does a
 * formula of a cycle. The work is done either exactly or in balls. */
#include "audit/formula_order.h"

#include <math.h>
#include <stdlib.h>

#include "base/memory.h"
#include "base/surd_ball.h"
#include "method/elimination.h"

/* In products of coefficients; some seconds. */
static const double MAX_WORK = 1e8;

/* A polynomial in x, of which only one member is used. Starts as {0}. */
typedef struct {
    surd exact;
    arb_poly_struct balls;
} series;

typedef struct {
    const formula_set *set;
    const ball_formula *balls;
    slong n, depth, least, bits; /* the unknowns, and the derivatives of each from 0 on */
    forest woods;
    series **kept; /* for each tree: each unknown with its derivatives */
    slong slots;
    series *weights; /* of every term, formula by formula */
    series *starts;  /* for each lag, the start of that step */
    series *inverse;
    double work;
} solver;

static series *series_new(slong count)
{
    series *items = memory_new((size_t)count, sizeof *items);
    for (slong i = 0; i < count; i++)
        arb_poly_init(&items[i].balls);
    return items;
}

static void series_free(series *items, slong count)
{
    for (slong i = 0; items != NULL && i < count; i++) {
        surd_clear(&items[i].exact);
        arb_poly_clear(&items[i].balls);
    }
    free(items);
}

static void set_ball(series *x, const arb_t ball)
{
    arb_poly_set_arb(&x->balls, ball);
}

/* slope * x + the number */
static void set_line(series *line, const solver *s, slong slope, const entry *constant)
{
    if (s->balls == NULL) {
        surd_set_si(&line->exact, slope);
        surd_shift(&line->exact, &line->exact, 1);
        surd_add(&line->exact, &line->exact, &constant->value);
        return;
    }
    arb_t ball;
    arb_init(ball);
    entry_get_ball(ball, constant, 1, s->bits);
    set_ball(line, ball);
    arb_poly_set_coeff_si(&line->balls, 1, slope);
    arb_clear(ball);
}

static void set_fraction(series *x, const solver *s, const fmpq_t value)
{
    entry constant = {0};
    surd_set_fmpq(&constant.value, value);
    set_line(x, s, 0, &constant);
    entry_clear(&constant);
}

static slong length_of(const series *x)
{
    return FLINT_MAX(surd_degree(&x->exact) + 1, x->balls.length);
}

/* sum += a b; or with `replaces`, sum = a b. */
static void multiply(series *sum, solver *s, const series *a, const series *b, bool replaces)
{
    s->work +=
        (double)(length_of(a) * length_of(b) + 20) * (1 + (double)surd_bits(&sum->exact) / 200);
    if (s->balls == NULL) {
        (replaces ? surd_mul : surd_addmul)(&sum->exact, &a->exact, &b->exact);
        return;
    }
    arb_poly_t product;
    arb_poly_init(product);
    arb_poly_mullow_classical(product, &a->balls, &b->balls, a->balls.length + b->balls.length,
                              s->bits);
    if (replaces)
        arb_poly_swap(&sum->balls, product);
    else
        arb_poly_add(&sum->balls, &sum->balls, product, s->bits);
    arb_poly_clear(product);
}

static void get_coefficient(series *coefficient, const series *x, slong power)
{
    surd_slice(&coefficient->exact, &x->exact, power, 1);
    arb_poly_shift_right(&coefficient->balls, &x->balls, power);
    arb_poly_truncate(&coefficient->balls, 1);
}

/* sum += weight * x, taken at the start of the step `lag` steps before. */
static void add_lagged(series *sum, solver *s, const series *weight, const series *x, slong lag)
{
    series *v = series_new(3), *value = v, *coefficient = v + 1, *one = v + 2;
    set_fraction(one, s, &(fmpq){1, 1});
    for (slong power = length_of(x) - 1; lag > 0 && power >= 0; power--) {
        multiply(value, s, value, s->starts + lag, true);
        get_coefficient(coefficient, x, power);
        multiply(value, s, coefficient, one, false);
    }
    multiply(sum, s, weight, lag > 0 ? value : x, false);
    series_free(v, 3);
}

static const entry *place_of(const formula_set *set, slong unknown)
{
    const formula_point *p = set->points;
    while (p->unknown != unknown || p->lag > 0)
        p++;
    return &p->place;
}

/* The first `count` derivatives of (x + place)^order / density, from the 0th. */
static void set_exact_flow(series *own, solver *s, const rooted_tree *tree, slong unknown,
                           slong count)
{
    series *v = series_new(2), *line = v, *power = v + 1;
    fmpq_t scale;
    fmpq_init(scale);
    set_line(line, s, 1, place_of(s->set, unknown));
    set_fraction(power, s, &(fmpq){1, 1});
    for (slong d = tree->order; d >= 0; d--) {
        if (d < count) {
            fmpz_rfac_uiui(fmpq_numref(scale), (ulong)(tree->order - d + 1), (ulong)d);
            fmpz_set(fmpq_denref(scale), &tree->density);
            fmpq_canonicalise(scale);
            set_fraction(own + d, s, scale);
            multiply(own + d, s, own + d, power, true);
        }
        multiply(power, s, power, line, true);
    }
    fmpq_clear(scale);
    series_free(v, 2);
}

/* As in weights.c, by Leibniz's rule. */
static void differentiate(series *own, solver *s, const series *trunk, const series *branch)
{
    series *term = series_new(1);
    fmpq_t choose;
    fmpq_init(choose);
    for (slong k = 0; k + 1 < s->depth; k++) {
        for (slong i = 0; i <= k; i++) {
            fmpz_bin_uiui(fmpq_numref(choose), (ulong)k, (ulong)i);
            set_fraction(term, s, choose);
            multiply(term, s, term, trunk + 1 + i, true);
            multiply(own + 1 + k, s, term, branch + k - i, false);
        }
    }
    fmpq_clear(choose);
    series_free(term, 1);
}

/* Adds what these values of the unknowns, and `depth` derivatives of each, leave in each formula.
 */
static void add_residuals(series *residuals, solver *s, const series *values, slong depth)
{
    const series *weight = s->weights;
    for (slong i = 0; i < s->n; i++) {
        const formula *f = s->set->items + i;
        for (const formula_term *t = f->terms; t < f->terms + f->count; t++, weight++) {
            const formula_point *p = s->set->points + t->point;
            if (t->derivative < depth)
                add_lagged(residuals + i, s, weight, values + p->unknown * depth + t->derivative,
                           p->lag);
        }
    }
}

/* Corrects the unknowns but the first, and leaves in `excess` what the formulas still lack. */
static void settle(series *excess, solver *s, series *values, slong order)
{
    const slong n = s->n;
    series *v = series_new(2 * n + 3), *residuals = v, *steps = v + n;
    series *coefficient = v + 2 * n, *power = coefficient + 1, *one = power + 1;
    set_fraction(one, s, &(fmpq){1, 1});
    add_residuals(residuals, s, values, s->depth);
    for (slong j = order; j >= 0; j--) {
        surd_shift(&power->exact, &one->exact, j);
        arb_poly_shift_left(&power->balls, &one->balls, j);
        for (slong k = 0; k < n; k++) {
            set_fraction(steps + k, s, &(fmpq){0, 1});
            for (slong i = 0; i < n; i++) {
                get_coefficient(coefficient, residuals + i, j);
                multiply(steps + k, s, s->inverse + k * n + i, coefficient, false);
            }
            multiply(k > 0 ? steps + k : excess, s, steps + k, power, true);
            if (k > 0)
                multiply(values + k * s->depth, s, steps + k, one, false);
        }
        set_fraction(steps, s, &(fmpq){0, 1});
        add_residuals(residuals, s, steps, 1);
    }
    series_free(v, 2 * n + 3);
}

/* `excess` is left alone for a tree that every formula is exact for. */
static const series *values_of(solver *s, slong tree, series *excess)
{
    while (s->slots <= tree)
        s->kept = memory_extend(s->kept, (size_t)s->slots++, sizeof(series *));
    if (s->kept[tree] != NULL)
        return s->kept[tree];
    const rooted_tree *shape = s->woods.trees + tree;
    const bool has_exact_parts = shape->order <= s->least + 1;
    series *values = series_new(s->n * s->depth);
    for (slong k = 0; k < s->n; k++) {
        set_exact_flow(values + k * s->depth, s, shape, k, has_exact_parts ? s->depth : 1);
        if (!has_exact_parts)
            differentiate(values + k * s->depth, s, values_of(s, shape->trunk, NULL) + k * s->depth,
                          values_of(s, shape->branch, NULL) + k * s->depth);
    }
    if (shape->order > s->least)
        settle(excess, s, values, shape->order);
    return s->kept[tree] = values;
}

static bool invert_exactly(solver *s, const series *matrix)
{
    const slong size = s->n * s->n;
    surd *cells = surd_vec_new(2 * size), determinant = {0};
    for (slong i = 0; i < size; i++)
        surd_set(cells + i, &matrix[i].exact);
    const bool is_done = surd_determinant(&determinant, cells + size, cells, s->n);
    s->work += is_done ? 0 : MAX_WORK;
    const bool ok = !is_done || determinant.size > 0;
    for (slong i = 0; is_done && ok && i < size; i++)
        surd_divide(&s->inverse[i].exact, cells + size + i, &determinant);
    surd_clear(&determinant);
    surd_vec_free(cells, 2 * size);
    return ok;
}

static bool invert_balls(solver *s, const series *matrix)
{
    arb_mat_t cells;
    arb_mat_init(cells, s->n, s->n);
    for (slong i = 0; i < s->n * s->n; i++)
        arb_poly_get_coeff_arb(arb_mat_entry(cells, i / s->n, i % s->n), &matrix[i].balls, 0);
    const bool ok = arb_mat_inv(cells, cells, s->bits);
    for (slong i = 0; ok && i < s->n * s->n; i++)
        set_ball(s->inverse + i, arb_mat_entry(cells, i / s->n, i % s->n));
    arb_mat_clear(cells);
    return ok;
}

/* Minus the inverse of the formulas' matrix at h = 0. The column of the first unknown, which is not
 * solved for, gives way to that of an error that grows by 1 at each step. */
static bool invert(solver *s)
{
    series *matrix = series_new(s->n * s->n + 1), *factor = matrix + s->n * s->n;
    const series *weight = s->weights;
    for (slong i = 0; i < s->n; i++) {
        const formula *f = s->set->items + i;
        for (const formula_term *t = f->terms; t < f->terms + f->count; t++, weight++) {
            const formula_point *p = s->set->points + t->point;
            set_fraction(factor, s, &(fmpq){t->derivative == 0 ? p->lag : 0, 1});
            multiply(matrix + i * s->n, s, weight, factor, false);
            set_fraction(factor, s, &(fmpq){t->derivative == 0 && p->unknown > 0 ? -1 : 0, 1});
            multiply(matrix + i * s->n + p->unknown, s, weight, factor, false);
        }
    }
    const bool ok = (s->balls == NULL ? invert_exactly : invert_balls)(s, matrix);
    series_free(matrix, s->n * s->n + 1);
    return ok;
}

static slong count_terms(const formula_set *set)
{
    size_t count = 0;
    for (slong i = 0; i < set->count; i++)
        count += set->items[i].count;
    return (slong)count;
}

static void solver_init(solver *s, const formula_set *set, const ball_formula *balls, slong least)
{
    *s = (solver){.set = set, .balls = balls, .n = set->count, .least = least};
    s->bits = balls != NULL ? balls->bits : 0;
    s->depth = FLINT_MAX(formula_set_most_derivative(set), 1) + 1;
    forest_init(&s->woods, least);
    s->inverse = series_new(s->n * s->n);
    series *weight = s->weights = series_new(count_terms(set));
    for (slong i = 0; i < s->n; i++) {
        for (size_t k = 0; k < set->items[i].count; k++, weight++) {
            if (balls != NULL)
                set_ball(weight, balls[i].weights + k);
            else
                set_line(weight, s, 0, &set->items[i].terms[k].weight);
        }
    }
    entry start = {0};
    s->starts = series_new(METHOD_MAX_W_DEGREE + 1);
    for (slong lag = 0; lag <= METHOD_MAX_W_DEGREE; lag++) {
        surd_scale_si(&start.value, &set->step.value, -lag, 1);
        mag_mul_ui(&start.rounding, &set->step.rounding, (ulong)lag);
        set_line(s->starts + lag, s, 1, &start);
    }
    entry_clear(&start);
}

static void solver_clear(solver *s)
{
    for (slong i = 0; i < s->slots; i++)
        series_free(s->kept[i], s->n * s->depth);
    free(s->kept);
    series_free(s->starts, METHOD_MAX_W_DEGREE + 1);
    series_free(s->weights, count_terms(s->set));
    series_free(s->inverse, s->n * s->n);
    forest_clear(&s->woods);
}

/* A bush known to fewer bits than this, against its exact value, says nothing of the order. */
enum { TELLING_BITS = 6 };

static bool holds(whole_order *result, solver *s, slong tree)
{
    series *excess = series_new(1);
    values_of(s, tree, excess);
    bool is_zero = excess->exact.size == 0;
    if (excess->balls.length > 0) {
        const rooted_tree *shape = s->woods.trees + tree;
        const double doubt = mag_get_d_log2_approx(arb_radref(excess->balls.coeffs)) + 1;
        arb_t step;
        arb_init(step);
        surd_get_ball(step, &s->set->step.value, MAG_BITS);
        const double size =
            (double)shape->order * log2(fmax(ball_estimate(step), 1)) - log2((double)shape->order);
        arb_clear(step);
        is_zero = arb_contains_zero(excess->balls.coeffs);
        result->found.is_lower_bound = is_zero && doubt > size - TELLING_BITS;
        result->doubt_bits = is_zero ? fmax(result->doubt_bits, doubt) : result->doubt_bits;
    }
    series_free(excess, 1);
    return is_zero;
}

whole_order formula_set_order(const formula_set *set, const ball_formula *balls, slong least)
{
    solver s;
    solver_init(&s, set, balls, least);
    whole_order result = {.found = {.order = least}, .doubt_bits = -INFINITY};
    result.is_degenerate = !invert(&s);
    for (bool all_hold = !result.is_degenerate; all_hold; result.found.order += all_hold) {
        const slong order = result.found.order + 1;
        result.found.is_lower_bound = !forest_reach(&s.woods, order) || s.work >= MAX_WORK;
        all_hold = !result.found.is_lower_bound;
        for (slong tree = all_hold ? s.woods.end[order - 1] : 0;
             all_hold && tree < s.woods.end[order]; tree++) {
            all_hold = holds(&result, &s, tree);
            result.found.is_lower_bound |= all_hold && s.work >= MAX_WORK;
            all_hold = all_hold && !result.found.is_lower_bound;
        }
    }
    solver_clear(&s);
    return result;
}
