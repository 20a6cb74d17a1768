#include "scheme/rational_weights.h"

/* Every ball holds fractions; only one far simpler than the ball is narrow is worth a proof. */
static bool suggests_fraction(fmpq_t candidate, const arb_t ball)
{
    fmpq *ends = _fmpq_vec_init(2);
    ball_ends(ends, ends + 1, ball);
    fmpq_simplest_between(candidate, ends, ends + 1);
    _fmpq_vec_clear(ends, 2);
    return (slong)fmpz_bits(fmpq_denref(candidate)) < NUMBER_BITS / 4;
}

/* Writes a node as a polynomial in `generator`, if it is rational, the generator itself, or the
 * generator's mirror image in the mean of its conjugates. */
static bool express(fmpq_poly_t poly, const node *wanted, const node *generator)
{
    fmpq_poly_zero(poly);
    if (wanted->place.is_rational) {
        fmpq_poly_set_fmpq(poly, wanted->place.rational);
        return true;
    }
    if (wanted == generator) {
        fmpq_poly_set_coeff_si(poly, 1, 1);
        return true;
    }
    const slong degree = fmpq_poly_degree(generator->minimal);
    fmpq_t twice_mean;
    fmpq_poly_t image;
    arb_t sum;
    fmpq_init(twice_mean);
    fmpq_poly_init(image);
    arb_init(sum);
    fmpq_poly_get_coeff_fmpq(twice_mean, generator->minimal, degree - 1);
    fmpq_poly_set_fmpq(poly, twice_mean);
    fmpq_poly_scalar_mul_si(poly, poly, -2);
    fmpq_poly_scalar_div_si(poly, poly, degree);
    fmpq_poly_get_coeff_fmpq(twice_mean, poly, 0);
    fmpq_poly_set_coeff_si(poly, 1, -1);
    /* The image is a root of the node's minimal polynomial, and in the ball that isolates it. */
    fmpq_poly_compose(image, wanted->minimal, poly);
    fmpq_poly_rem(image, image, generator->minimal);
    arb_add(sum, wanted->place.ball, generator->place.ball, NUMBER_BITS);
    const bool mirrored = fmpq_poly_is_zero(image) && arb_contains_fmpq(sum, twice_mean);
    arb_clear(sum);
    fmpq_poly_clear(image);
    fmpq_clear(twice_mean);
    return mirrored;
}

/* With B(s) = M(s)/(s - x), the weight of node x in row y is the integral of B from 0 to y, over
 * B(x). Synthetic division gives B's coefficients from the top, and Horner's rule both sums. */
static bool weight_equals(const fmpq_t candidate, const node_set *set, const fmpq_poly_t x,
                          const fmpq_poly_t y, const fmpq_poly_t modulus)
{
    enum { QUOTIENT, INTEGRAL, VALUE, TERM, POLYS };
    fmpq_poly_t p[POLYS];
    fmpq_t coefficient;
    fmpq_init(coefficient);
    for (int i = 0; i < POLYS; i++)
        fmpq_poly_init(p[i]);
    for (slong power = set->conditions; power > 0; power--) {
        fmpq_poly_get_coeff_fmpq(coefficient, set->polynomial, power);
        fmpq_poly_set_fmpq(p[TERM], coefficient);
        fmpq_poly_mul(p[QUOTIENT], p[QUOTIENT], x);
        fmpq_poly_add(p[QUOTIENT], p[QUOTIENT], p[TERM]);
        fmpq_poly_scalar_div_si(p[TERM], p[QUOTIENT], power);
        fmpq_poly_add(p[INTEGRAL], p[INTEGRAL], p[TERM]);
        fmpq_poly_mul(p[INTEGRAL], p[INTEGRAL], y);
        fmpq_poly_mul(p[VALUE], p[VALUE], x);
        fmpq_poly_add(p[VALUE], p[VALUE], p[QUOTIENT]);
    }
    fmpq_poly_scalar_mul_fmpq(p[VALUE], p[VALUE], candidate);
    fmpq_poly_sub(p[VALUE], p[VALUE], p[INTEGRAL]);
    fmpq_poly_rem(p[VALUE], p[VALUE], modulus);
    const bool equal = fmpq_poly_is_zero(p[VALUE]);
    for (int i = 0; i < POLYS; i++)
        fmpq_poly_clear(p[i]);
    fmpq_clear(coefficient);
    return equal;
}

/* The polynomial whose derivative of that level is 1 at a rational node, and which meets every
 * other condition with 0. With t = s - node and B = M / t^m, it is B (t^level / B mod t^m) /
 * level!.
 */
static void hermite_basis(fmpq_poly_t basis, const node_set *set, const node *at, slong level)
{
    enum { SHIFT, OTHERS, POLYS };
    fmpq_poly_t p[POLYS];
    for (int i = 0; i < POLYS; i++)
        fmpq_poly_init(p[i]);
    fmpq_poly_set_fmpq(p[SHIFT], at->place.rational);
    fmpq_poly_set_coeff_si(p[SHIFT], 1, 1);
    fmpq_poly_compose(p[OTHERS], set->polynomial, p[SHIFT]);
    fmpq_poly_shift_right(p[OTHERS], p[OTHERS], at->conditions);
    fmpq_poly_inv_series(basis, p[OTHERS], at->conditions - level);
    fmpq_poly_shift_left(basis, basis, level);
    fmpq_poly_mul(basis, basis, p[OTHERS]);
    fmpq_poly_compose(basis, basis, at->minimal);
    for (slong factor = 2; factor <= level; factor++)
        fmpq_poly_scalar_div_si(basis, basis, factor);
    for (int i = 0; i < POLYS; i++)
        fmpq_poly_clear(p[i]);
}

/* The weight of a rational node is a polynomial in the row's node. */
static void recognise_at_rational_node(number *weight, const node_set *set, const node *column,
                                       slong level, const node *row)
{
    fmpq_poly_t integral;
    fmpq_poly_init(integral);
    hermite_basis(integral, set, column, level);
    fmpq_poly_integral(integral, integral);
    fmpq_poly_rem(integral, integral, row->minimal);
    if (fmpq_poly_degree(integral) <= 0) {
        fmpq_poly_get_coeff_fmpq(weight->rational, integral, 0);
        number_set_rational(weight, weight->rational);
    }
    fmpq_poly_clear(integral);
}

static void recognise_at_irrational_node(number *weight, const node_set *set, const node *column,
                                         const node *row)
{
    fmpq_t candidate;
    fmpq_poly_t x, y;
    fmpq_init(candidate);
    fmpq_poly_init(x);
    fmpq_poly_init(y);
    fmpq_poly_set_coeff_si(x, 1, 1);
    if (suggests_fraction(candidate, weight->ball) && express(y, row, column) &&
        weight_equals(candidate, set, x, y, column->minimal))
        number_set_rational(weight, candidate);
    fmpq_poly_clear(y);
    fmpq_poly_clear(x);
    fmpq_clear(candidate);
}

void recognise_rational_weights(number *weights, const node_set *set, const node *row)
{
    for (const node *column = set->nodes; column < set->nodes + set->count; column++) {
        for (slong level = 0; level < column->conditions; level++, weights++) {
            if (weights->is_rational)
                continue;
            if (column->place.is_rational)
                recognise_at_rational_node(weights, set, column, level, row);
            else
                recognise_at_irrational_node(weights, set, column, row);
        }
    }
}
