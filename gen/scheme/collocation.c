#include "scheme/collocation.h"

#include "scheme/interpolation.h"
#include "scheme/rational_weights.h"

/* The value at a node of a polynomial that is already reduced by the node's minimal one. */
static void evaluate_reduced(number *value, const fmpq_poly_t poly, const node *at)
{
    if (fmpq_poly_degree(poly) == 0) {
        fmpq_poly_get_coeff_fmpq(value->rational, poly, 0);
        number_set_rational(value, value->rational);
        return;
    }
    arb_poly_t balls;
    arb_poly_init(balls);
    arb_poly_set_fmpq_poly(balls, poly, NUMBER_BITS);
    arb_poly_evaluate(value->ball, balls, at->place.ball, NUMBER_BITS);
    value->is_rational = false;
    arb_poly_clear(balls);
}

/* The first F = x^q that the row gets wrong has the error M(x) x^(q-N), integrated up to the
 * node: all lower multiples of M integrate to zero. Returns the power q + 1. */
static slong residual(number *constant, const node_set *set, const node *row)
{
    fmpq_poly_t error;
    fmpz_t factorial;
    fmpq_poly_init(error);
    fmpz_init(factorial);
    slong power = set->conditions;
    do {
        fmpq_poly_shift_left(error, set->polynomial, power++ - set->conditions);
        fmpq_poly_integral(error, error);
        fmpq_poly_rem(error, error, row->minimal);
    } while (fmpq_poly_is_zero(error));
    fmpz_fac_ui(factorial, (ulong)power - 1);
    fmpq_poly_scalar_div_fmpz(error, error, factorial);
    evaluate_reduced(constant, error, row);
    fmpz_clear(factorial);
    fmpq_poly_clear(error);
    return power;
}

/* The residual of the row at the step's end. */
static slong end_residual(number *constant, const node_set *set)
{
    node end;
    node_init(&end, set->end, 0);
    const slong power = residual(constant, set, &end);
    node_clear(&end);
    return power;
}

slong collocation_order(const node_set *set)
{
    number constant;
    number_init(&constant);
    const slong order = end_residual(&constant, set) - 1;
    number_clear(&constant);
    return order;
}

void collocation_error_constant(fmpq_t constant, const node_set *set)
{
    number of_row;
    number_init(&of_row);
    const slong power = end_residual(&of_row, set);
    fmpq_pow_si(constant, set->end, -power);
    fmpq_mul(constant, constant, of_row.rational);
    number_clear(&of_row);
}

void collocation_growth(fmpq_poly_t growth, const node_set *set, const fmpq_t x)
{
    fmpq_poly_t derivative;
    fmpq_t value;
    fmpq_poly_init(derivative);
    fmpq_init(value);
    fmpq_poly_set(derivative, set->polynomial);
    fmpq_poly_zero(growth);
    for (slong j = 0; j <= set->conditions; j++) {
        fmpq_poly_evaluate_fmpq(value, derivative, x);
        fmpq_poly_set_coeff_fmpq(growth, set->conditions - j, value);
        fmpq_poly_derivative(derivative, derivative);
    }
    fmpq_clear(value);
    fmpq_poly_clear(derivative);
}

void collocation_characteristic(characteristic *phi, const node_set *set, const fmpq_t x)
{
    fmpq_poly_t numerator, denominator;
    fmpq_t origin;
    fmpq_poly_init(numerator);
    fmpq_poly_init(denominator);
    fmpq_init(origin);
    collocation_growth(numerator, set, x);
    collocation_growth(denominator, set, origin);
    characteristic_init_function(phi, numerator, denominator);
    fmpq_clear(origin);
    fmpq_poly_clear(denominator);
    fmpq_poly_clear(numerator);
}

/* Each stored row starts with the weight of u_0, which is 1. */
static void solve_weights(collocation_table *block, const node_set *set)
{
    number origin;
    number_init(&origin);
    functional given[NODES_MAX_CONDITIONS + 1] = {{&origin, 0}}, wanted[NODES_MAX_CONDITIONS + 1];
    slong width = 1;
    for (slong i = 0; i < set->count; i++)
        for (slong k = 0; k < set->nodes[i].conditions; k++)
            given[width++] = (functional){&set->nodes[i].place, k + 1};
    for (slong j = 0; j < block->count; j++)
        wanted[j] = (functional){&block->rows[j].place, 0};
    table_init(&block->storage, block->count, width);
    number *weights = block->storage.entries;
    interpolation_weights(weights, wanted, block->count, given, width);

    fmpq_t per_derivative;
    fmpq_init(per_derivative);
    fmpq_one(per_derivative);
    for (slong i = 0; i < block->count * width; i++) {
        fmpz_fac_ui(fmpq_denref(per_derivative), (ulong)given[i % width].level);
        number_scale(&weights[i], &weights[i], per_derivative);
    }
    fmpq_clear(per_derivative);
    number_clear(&origin);
}

void collocation_table_init(collocation_table *block, const node_set *set)
{
    node end;
    node_init(&end, set->end, 0);
    const node *row_nodes[NODES_MAX_CONDITIONS + 1];
    slong count = 0;
    for (slong i = 0; i < set->count; i++)
        if (!number_is_zero(&set->nodes[i].place))
            row_nodes[count++] = &set->nodes[i];
    if (node_set_conditions_at(set, set->end) == 0)
        row_nodes[count++] = &end;

    block->count = count;
    for (slong j = 0; j < count; j++) {
        collocation_row *row = &block->rows[j];
        number_init(&row->place);
        number_init(&row->residual_constant);
        number_set(&row->place, &row_nodes[j]->place);
        row->residual_power = residual(&row->residual_constant, set, row_nodes[j]);
    }
    solve_weights(block, set);
    for (slong j = 0; j < count; j++) {
        number *weights = table_entry(&block->storage, j, 1);
        recognise_rational_weights(weights, set, row_nodes[j]);
        block->rows[j].weights = weights;
    }
    node_clear(&end);
}

void collocation_table_clear(collocation_table *block)
{
    for (slong j = 0; j < block->count; j++) {
        number_clear(&block->rows[j].place);
        number_clear(&block->rows[j].residual_constant);
    }
    table_clear(&block->storage);
}
