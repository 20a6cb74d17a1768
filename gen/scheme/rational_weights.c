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

void recognise_rational_weights(number *weights, const node_set *set, const node *row)
{
    fmpq_t candidate;
    fmpq_poly_t x, y;
    fmpq_init(candidate);
    fmpq_poly_init(x);
    fmpq_poly_init(y);
    for (slong i = 0; i < set->count; i++) {
        const node *column = &set->nodes[i];
        const node *generator = column->place.is_rational ? row : column;
        if (!weights[i].is_rational && suggests_fraction(candidate, weights[i].ball) &&
            express(x, column, generator) && express(y, row, generator) &&
            weight_equals(candidate, set, x, y, generator->minimal))
            number_set_rational(&weights[i], candidate);
    }
    fmpq_poly_clear(y);
    fmpq_poly_clear(x);
    fmpq_clear(candidate);
}
