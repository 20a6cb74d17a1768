#include "tables/stages.h"

#include <math.h>

#include "base/surd_ball.h"
#include "method/rosenbrock.h"
#include "tables/conditions.h"

/* Beyond any type's precision, so that an exact table needs no case of its own. */
static const double LEAST_ROUNDING = 1e-40;
/* What is left of a zero by arithmetic at STAGES_BITS. */
static const double NOISE = 1e-80;

static void settle(arb_ptr x, slong count)
{
    for (slong j = 0; j < count; j++) {
        arb_get_mid_arb(x + j, x + j);
        if (fabs(ball_estimate(x + j)) < NOISE)
            arb_zero(x + j);
    }
}

static void sum_row(arb_t sum, arb_srcptr row, slong count)
{
    for (slong j = 0; j < count; j++)
        arb_add(sum, sum, row + j, STAGES_BITS);
}

static void read_row(arb_ptr row, const tableau *t, slong which, slong block)
{
    for (slong j = 0; j < t->stages; j++)
        surd_get_ball(row + j, &tableau_entry(t, which, block * t->stages + j)->value, STAGES_BITS);
}

/* In the standard form, for a Rosenbrock method. */
static void read_table(stages *form, const tableau *t)
{
    const slong n = t->stages, result = tableau_result(t);
    read_row(form->result, t, result, 0);
    if (form->embedded_order > 0)
        read_row(form->estimate, t, result + 1, 0);
    if (form->embedded_order > 0 && !t->has_differences)
        _arb_vec_sub(form->estimate, form->result, form->estimate, n, STAGES_BITS);
    for (slong i = 0; i < n; i++) {
        arb_ptr row = stages_row(form->a, i);
        read_row(row, t, i, 0);
        sum_row(form->nodes + i, row, n);
        arb_swap(form->diagonal + i, row + i);
        if (form->kind != STAGES_ROSENBROCK)
            continue;
        read_row(stages_row(form->coupling, i), t, i, TABLEAU_COUPLING_BLOCK);
        sum_row(form->drift + i, stages_row(form->coupling, i), n);
        arb_set(form->diagonal + i, arb_mat_entry(form->coupling, i, i));
    }
}

/* A table may be written for a step of several h. */
static void scale_to_unit_step(stages *form, const tableau *t)
{
    arb_t length;
    arb_init(length);
    surd_get_ball(length, &tableau_node(t, tableau_result(t))->value, STAGES_BITS);
    if (fabs(ball_estimate(length) - 1) >
        (double)t->stages * mag_get_d(&tableau_node(t, tableau_result(t))->rounding)) {
        const arb_ptr vectors[] = {form->diagonal, form->nodes,    form->drift,
                                   form->result,   form->estimate, NULL};
        for (const arb_ptr *x = vectors; *x != NULL; x++)
            _arb_vec_scalar_div(*x, *x, form->own, length, STAGES_BITS);
        arb_mat_scalar_div_arb(form->a, form->a, length, STAGES_BITS);
        arb_mat_scalar_div_arb(form->coupling, form->coupling, length, STAGES_BITS);
    }
    arb_clear(length);
}

/* row = row Gamma^-1, where Gamma is lower triangular. */
static void divide_row(arb_ptr row, const arb_mat_t gamma, slong n)
{
    for (slong j = n; j-- > 0;) {
        arb_div(row + j, row + j, arb_mat_entry(gamma, j, j), STAGES_BITS);
        for (slong k = 0; k < j; k++)
            arb_submul(row + k, row + j, arb_mat_entry(gamma, j, k), STAGES_BITS);
    }
}

/* With u = Gamma k, no stage needs a product with J. */
static void transform(stages *form)
{
    const slong n = form->own;
    arb_mat_t gamma;
    arb_mat_init(gamma, form->room, form->room);
    arb_mat_swap(gamma, form->coupling);
    divide_row(form->result, gamma, n);
    divide_row(form->estimate, gamma, n);
    for (slong i = 0; i < n; i++) {
        arb_ptr coupling = stages_row(form->coupling, i);
        divide_row(stages_row(form->a, i), gamma, n);
        arb_neg(coupling + i, form->diagonal + i);
        divide_row(coupling, gamma, n);
        arb_zero(coupling + i);
    }
    arb_mat_clear(gamma);
}

/* A decimal may be exact though it could have been rounded, so the digits are not counted. */
static double measure_rounding(const stages *form)
{
    enum { MOST_ORDER = 5 };
    condition_list list;
    conditions_init(&list, form, FLINT_MIN(form->order, MOST_ORDER));
    double worst = LEAST_ROUNDING;
    for (const condition *c = list.items; c < list.items + list.count; c++) {
        if (!c->is_algebraic)
            worst = fmax(worst, fabs(condition_miss(&list, c, form->result, 1)));
        if (!c->is_algebraic && c->order <= form->embedded_order)
            worst = fmax(worst, fabs(condition_miss(&list, c, form->estimate, 0)));
    }
    conditions_clear(&list);
    return worst;
}

double stages_limit(const stages *form, const real_type *real)
{
    /* No run is as good as the last digits of its type, whatever its table. */
    enum { SPARE_BITS = 10 };
    return ilogb(form->rounding) >= SPARE_BITS - real->bits ? form->rounding : 0;
}

static bool is_near(const stages *form, const arb_t a, const arb_t b)
{
    arb_t gap;
    arb_init(gap);
    arb_sub(gap, a, b, STAGES_BITS);
    const bool near = fabs(ball_estimate(gap)) <= (double)(4 * form->own) * form->rounding;
    arb_clear(gap);
    return near;
}

/* A node that is 1 but for rounding must not put a stage past the end of the step. */
static void round_node(stages *form, slong i)
{
    arb_t whole;
    arb_init(whole);
    for (slong end = 0; end <= 1; end++) {
        arb_set_si(whole, end);
        if (is_near(form, form->nodes + i, whole))
            arb_set(form->nodes + i, whole);
    }
    arb_zero(whole);
    if (is_near(form, form->drift + i, whole))
        arb_zero(form->drift + i);
    arb_clear(whole);
}

static slong find_end_stage(const stages *form)
{
    for (slong i = 0; form->kind != STAGES_ROSENBROCK && i < form->own; i++) {
        bool same = true;
        for (slong j = 0; same && j < form->own; j++)
            same = is_near(form, form->result + j,
                           j == i ? form->diagonal + i : arb_mat_entry(form->a, i, j));
        if (same)
            return i;
    }
    return -1;
}

static void stages_allocate(stages *form)
{
    arb_mat_init(form->a, form->room, form->room);
    arb_mat_init(form->coupling, form->room, form->room);
    form->diagonal = _arb_vec_init(form->room);
    form->nodes = _arb_vec_init(form->room);
    form->drift = _arb_vec_init(form->room);
    form->result = _arb_vec_init(form->room);
    form->estimate = _arb_vec_init(form->room);
}

void stages_init(stages *form, const scheme *s)
{
    const method *m = s->table->source;
    const slong n = m->table.stages;
    *form = (stages){.kind = s->table->kind,
                     .order = s->order,
                     .embedded_order = s->table->embedded_order,
                     .own = n,
                     .count = n,
                     .room = n + 1 + STAGES_MAX_ADDED};
    stages_allocate(form);
    tableau standard = {0};
    if (form->kind == STAGES_ROSENBROCK)
        rosenbrock_standard_form(&standard, &m->table, m->bits);
    const tableau *t = form->kind == STAGES_ROSENBROCK ? &standard : &m->table;
    read_table(form, t);
    scale_to_unit_step(form, t);
    tableau_clear(&standard);
    if (form->kind == STAGES_ROSENBROCK)
        transform(form);
    form->rounding = measure_rounding(form);
    settle(form->result, n);
    settle(form->estimate, n);
    for (slong i = 0; i < n; i++) {
        settle(stages_row(form->a, i), n);
        settle(stages_row(form->coupling, i), n);
        round_node(form, i);
    }
    if (_arb_vec_is_zero(form->estimate, n))
        form->embedded_order = 0;
    form->end_stage = find_end_stage(form);
    if (form->kind == STAGES_EXPLICIT && form->end_stage < 0) {
        form->end_stage = n;
        stages_add(form, form->result);
    }
}

void stages_clear(stages *form)
{
    arb_mat_clear(form->a);
    arb_mat_clear(form->coupling);
    _arb_vec_clear(form->diagonal, form->room);
    _arb_vec_clear(form->nodes, form->room);
    _arb_vec_clear(form->drift, form->room);
    _arb_vec_clear(form->result, form->room);
    _arb_vec_clear(form->estimate, form->room);
}

void stages_add(stages *form, arb_srcptr weights)
{
    const slong i = form->count++;
    _arb_vec_set(stages_row(form->a, i), weights, i);
    sum_row(form->nodes + i, weights, i);
    round_node(form, i);
}

static double dot(arb_srcptr weights, const double *u, slong count)
{
    double sum = 0;
    for (slong j = 0; j < count; j++)
        sum += ball_estimate(weights + j) * u[j];
    return sum;
}

double stages_growth(const stages *form, double z)
{
    double u[METHOD_MAX_STAGES];
    for (slong i = 0; i < form->own; i++) {
        const double diagonal = ball_estimate(form->diagonal + i);
        const double gain = form->kind == STAGES_ROSENBROCK ? diagonal * z : z;
        u[i] = (gain * (1 + dot(stages_row(form->a, i), u, i)) +
                dot(stages_row(form->coupling, i), u, i)) /
               (1 - diagonal * z);
    }
    return 1 + dot(form->result, u, form->own);
}

/* An error in an algebraic unknown is multiplied by R(infinity) at each step. An explicit stage
 * needs the slope, which only the start of a step has. */
bool stages_take_algebraic(const stages *form)
{
    const double far = -1e8, most_growth = 0.9;
    for (slong i = 1; i < form->own; i++)
        if (arb_is_zero(form->diagonal + i))
            return false;
    return (form->kind == STAGES_ROSENBROCK ||
            (form->kind == STAGES_DIAGONAL && form->end_stage >= 0)) &&
           fabs(stages_growth(form, far)) < most_growth;
}
