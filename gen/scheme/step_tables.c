#include "scheme/step_tables.h"

#include <math.h>

#include "base/memory.h"
#include "scheme/step_estimate.h"
#include "scheme/step_shifts.h"

/* More terms than this, or than about half of all, extrapolate worse. */
enum { MAX_GUESS_TERMS = 5 };

/* Sets `weights` to one row for each wanted functional, over k and then z. */
static void solve_functionals(table *weights, const step_form *step, const functional *wanted,
                              slong count)
{
    number origin;
    number_init(&origin);
    const slong data = step->known + step->unknowns;
    functional given[STEP_MAX_CONDITIONS + 1];
    for (slong j = 0; j < step->known; j++)
        given[j] = (functional){&origin, j + 1};
    for (slong j = 0; j < step->unknowns; j++)
        given[step->known + j] = step->lanes[j];
    given[data] = (functional){&origin, 0}; /* u(0), which is 0 */
    table_init(weights, count, data + 1);
    interpolation_weights(weights->entries, wanted, count, given, data + 1);
    number_clear(&origin);
}

/* Fills the table `name` and its _KNOWN partner, with a column for each wanted functional. */
static void tabulate(step_form *step, table_name name, const functional *wanted, slong count)
{
    table weights, *from_z = &step->tables[name], *from_k = from_z + 1;
    solve_functionals(&weights, step, wanted, count);
    table_init(from_z, step->unknowns, count);
    table_init(from_k, step->known, count);
    for (slong i = 0; i < count; i++)
        for (slong j = 0; j < step->known + step->unknowns; j++)
            number_set(j < step->known ? table_entry(from_k, j, i)
                                       : table_entry(from_z, j - step->known, i),
                       table_entry(&weights, i, j));
    table_clear(&weights);
}

static void tabulate_derivative(step_form *step)
{
    functional wanted[STEP_MAX_CONDITIONS] = {{0}};
    for (slong i = 0; i < step->unknowns; i++)
        wanted[i] = (functional){step->lanes[i].place, step->lanes[i].level + 1};
    tabulate(step, TABLE_DERIVATIVE, wanted, step->unknowns);
    number factor;
    number_init(&factor);
    for (table *t = &step->tables[TABLE_DERIVATIVE]; t <= &step->tables[TABLE_DERIVATIVE_KNOWN];
         t++) {
        for (slong e = 0; e < t->rows * t->columns; e++) {
            number_set_fraction(&factor, wanted[e % t->columns].level, 1);
            number_mul(&t->entries[e], &t->entries[e], &factor);
        }
    }
    number_clear(&factor);
}

/* Where the nodes crowd towards the start, the step's polynomial swings widely for a small stiff
 * error in u(0). The terms that serve only the next guess then come from the last nodes alone. */
static void guess_from_last_nodes(step_form *step, const functional *wanted)
{
    table weights, *from_z = &step->tables[TABLE_ENDING], *from_k = from_z + 1;
    slong first = step->unknowns - (MAX_GUESS_TERMS + 2);
    while (first > 0 && step->lanes[first].level > 0)
        first--;
    first = FLINT_MAX(first, 0);
    if (step->unknowns - first <= step->guess_terms)
        return;
    table_init(&weights, from_z->columns, step->unknowns - first);
    interpolation_weights(weights.entries, wanted, weights.rows, step->lanes + first,
                          weights.columns);
    for (slong term = FLINT_MAX(step->known, 1); term < weights.rows; term++) {
        for (slong j = 0; j < step->known; j++)
            number_set_fraction(table_entry(from_k, j, term), 0, 1);
        for (slong j = 0; j < first; j++)
            number_set_fraction(table_entry(from_z, j, term), 0, 1);
        for (slong j = first; j < step->unknowns; j++)
            number_set(table_entry(from_z, j, term), table_entry(&weights, term, j - first));
    }
    table_clear(&weights);
}

static void tabulate_ends(step_form *step)
{
    number *ends = number_vec_init(2);
    number_set_fraction(ends + 1, 1, 1);
    functional wanted[STEP_MAX_CONDITIONS] = {
        {&step->check_point, 0}, {&step->check_point, 1}, {ends, 1}, {ends + 1, 0}};
    tabulate(step, TABLE_READOUT, wanted, STEP_READOUTS);
    const slong terms = FLINT_MAX(step->guess_terms, step->known);
    for (slong i = 0; i < terms; i++)
        wanted[i] = (functional){ends + 1, i + 1};
    tabulate(step, TABLE_ENDING, wanted, terms);
    if (step->newton_strictness > 1)
        guess_from_last_nodes(step, wanted);

    table *from_end = &step->tables[TABLE_FROM_END], *monomial = &step->tables[TABLE_MONOMIAL];
    table_init(from_end, 1, step->unknowns);
    table_init(monomial, step->guess_terms, step->unknowns);
    for (slong i = 0; i < step->unknowns; i++) {
        for (slong power = 1; power <= step->guess_terms; power++)
            functional_monomial(table_entry(monomial, power - 1, i), step->lanes[i], power);
        number_sub(&from_end->entries[i], table_entry(monomial, 0, i),
                   ends + (step->lanes[i].level == 0));
    }
    number_vec_clear(ends, 2);
}

/* The coefficient of T_degree(2x - 1) in x^power. */
static void chebyshev_part(fmpq_t part, slong power, slong degree)
{
    fmpq_one(part);
    fmpz_bin_uiui(fmpq_numref(part), (ulong)(2 * power), (ulong)(power - degree));
    fmpq_mul_2exp(part, part, degree > 0);
    fmpq_div_2exp(part, part, (ulong)(2 * power));
}

/* Monomials would cancel badly at high orders, so the dense output is in Chebyshev form. */
static void tabulate_dense(step_form *step)
{
    const slong data = step->known + step->unknowns;
    number origin, term;
    fmpq_t part;
    functional wanted[STEP_MAX_CONDITIONS];
    table monomials, *dense = &step->tables[TABLE_DENSE];
    number_init(&origin);
    number_init(&term);
    fmpq_init(part);
    for (slong power = 0; power < data; power++)
        wanted[power] = (functional){&origin, power + 1};
    solve_functionals(&monomials, step, wanted, data);
    table_init(dense, data, data);
    for (slong power = 0; power < data; power++) {
        for (slong degree = 0; degree <= power; degree++) {
            chebyshev_part(part, power, degree);
            for (slong j = 0; j < data; j++) {
                number_scale(&term, table_entry(&monomials, power, j), part);
                number_add(table_entry(dense, j, degree), table_entry(dense, j, degree), &term);
            }
        }
    }
    table_clear(&monomials);
    fmpq_clear(part);
    number_clear(&term);
    number_clear(&origin);
}

static double size_of(const number *x)
{
    return fabs(ball_estimate(x->ball));
}

/* Heuristic weights are powers of two, so that they are the same on every machine. */
static void set_power_of_two(number *x, double at_least)
{
    int exponent = 0;
    frexp(at_least * (1 - 0x1p-20), &exponent);
    arb_one(x->ball);
    arb_mul_2exp_si(x->ball, x->ball, exponent);
    arf_get_fmpq(x->rational, arb_midref(x->ball));
    number_set_rational(x, x->rational);
}

/* An unknown weighs as much as it can move the polynomial, and at most as much as a value. */
static void tabulate_influence(step_form *step)
{
    const table *dense = &step->tables[TABLE_DENSE];
    table_init(&step->tables[TABLE_INFLUENCE], 1, step->unknowns);
    for (slong j = 0; j < step->unknowns; j++) {
        double reach = 0;
        for (slong degree = 0; degree < dense->columns; degree++)
            reach += size_of(table_entry(dense, step->known + j, degree));
        reach = fmin(reach, 1);
        set_power_of_two(table_entry(&step->tables[TABLE_INFLUENCE], 0, j),
                         reach * reach / (double)step->unknowns);
    }
}

/* A relative error in each entry of D, through D^-1, to the step's end. */
static double rounding_amplification(const step_form *step)
{
    const slong n = step->unknowns;
    const table *derivative = &step->tables[TABLE_DERIVATIVE];
    number *ends = number_vec_init(2), *weights = number_vec_init(n + step->known + 1);
    number_set_fraction(ends + 1, 1, 1);
    functional given[STEP_MAX_CONDITIONS + 1] = {{0}};
    for (slong i = 0; i <= n + step->known; i++)
        given[i] = i < n ? (functional){step->lanes[i].place, step->lanes[i].level + 1}
                         : (functional){ends, i - n};
    interpolation_weights(weights, &(functional){ends + 1, 0}, 1, given, n + step->known + 1);
    double total = 1;
    for (slong i = 0; i < n; i++)
        for (slong j = 0; j < n; j++)
            total += size_of(&weights[i]) / (double)given[i].level *
                     size_of(table_entry(derivative, j, i)) *
                     size_of(table_entry(&step->tables[TABLE_MONOMIAL], 0, j));
    number_vec_clear(weights, n + step->known + 1);
    number_vec_clear(ends, 2);
    /* With leaning nodes it is the estimate that rounding spoils first. */
    if (step->newton_strictness > 1)
        total *= size_of(&step->check_gain);
    return exp2(ceil(log2(total) - 0x1p-20));
}

static void list_lanes(step_form *step)
{
    for (slong i = 0; i < step->nodes->count; i++) {
        const node *at = &step->nodes->nodes[i];
        if (number_is_zero(&at->place))
            step->known = at->conditions;
        else
            for (slong level = 0; level < at->conditions; level++)
                step->lanes[step->unknowns++] = (functional){&at->place, level};
    }
    step->guess_terms = FLINT_MIN(step->nodes->conditions, (step->nodes->conditions + 3) / 2);
    step->guess_terms = FLINT_MIN(step->guess_terms, MAX_GUESS_TERMS);
    step->guess_terms =
        FLINT_MIN(step->guess_terms, FLINT_MAX(step->unknowns + step->unknowns % 2, STEP_READOUTS));
    step->carries_start = step->known <= node_set_conditions_at(step->nodes, step->nodes->end);
}

bool step_form_init(step_form *step, const node_set *nodes, const real_type *real, fault *why)
{
    *step = (step_form){.nodes = node_set_scaled(nodes), .real = real};
    number_init(&step->check_point);
    number_init(&step->check_gain);
    number_init(&step->start_gain);
    if (nodes->conditions > STEP_MAX_CONDITIONS)
        return FAIL(why, "%ld conditions are past the limit of %d for a stepper", nodes->conditions,
                    STEP_MAX_CONDITIONS);
    list_lanes(step);
    if (!step_shifts_derive(step, why))
        return false;
    step_estimate_derive(step);
    tabulate_derivative(step);
    tabulate_ends(step);
    tabulate_dense(step);
    tabulate_influence(step);
    step->amplification = rounding_amplification(step);
    /* A scheme that loses half its digits to rounding is of no use. */
    return step->amplification <= ldexp(1, (int)real->bits / 2) ||
           FAIL(why,
                "a step would magnify rounding errors %.0e times, which is too much for %s; "
                "use fewer conditions, or spread the nodes more evenly",
                step->amplification, real->phrase);
}

void step_form_clear(step_form *step)
{
    for (size_t i = 0; i < COUNT_OF(step->tables); i++)
        table_clear(&step->tables[i]);
    number_clear(&step->check_point);
    number_clear(&step->check_gain);
    number_clear(&step->start_gain);
    node_set_free(step->nodes);
}
