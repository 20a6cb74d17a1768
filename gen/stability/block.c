#include "stability/block.h"

#include <stdlib.h>

#include "base/memory.h"
#include "scheme/collocation.h"
#include "stability/angle.h"
#include "stability/sign.h"

enum { PLACE_DIGITS = 12, GUARD_BITS = 96, PRECISION_TRIES = 3 };

/* The numerator of a node's factor has the degree N - m, and the denominator N - m_0. */
static bool node_is_bounded(const node *at, const node_set *set)
{
    return !number_is_zero(&set->nodes->place) || at->conditions >= set->nodes->conditions;
}

bool block_is_bounded(const node_set *set)
{
    bool bounded = true;
    for (const node *at = set->nodes; at < set->nodes + set->count; at++)
        bounded &= !node_is_inner(at, set) || node_is_bounded(at, set);
    return bounded;
}

/* Adds sign |sum_k terms[k] (r direction)^k|^2 to the polynomial in r whose coefficients are
 * `total`. Terms and coefficients are polynomials in a node. */
static void add_squared_modulus(fmpq_poly_struct *total, const fmpq_poly_struct *terms, slong count,
                                const point *direction, slong sign)
{
    fmpq *re = _fmpq_vec_init(2 * count + 1), *im = re + count, *factor = im + count;
    fmpq_poly_t product;
    fmpq_poly_init(product);
    fmpq_one(re);
    for (slong k = 1; k < count; k++) {
        fmpq_mul(re + k, re + k - 1, direction->re);
        fmpq_submul(re + k, im + k - 1, direction->im);
        fmpq_mul(im + k, re + k - 1, direction->im);
        fmpq_addmul(im + k, im + k - 1, direction->re);
    }
    for (slong j = 0; j < count; j++) {
        for (slong k = j; k < count; k++) {
            fmpq_mul(factor, re + j, re + k);
            fmpq_addmul(factor, im + j, im + k);
            fmpq_mul_si(factor, factor, j == k ? sign : 2 * sign);
            fmpq_poly_mul(product, terms + j, terms + k);
            fmpq_poly_scalar_mul_fmpq(product, product, factor);
            fmpq_poly_add(total + j + k, total + j + k, product);
        }
    }
    fmpq_poly_clear(product);
    _fmpq_vec_clear(re, 2 * count + 1);
}

/* |Q|^2 - |P|^2 for the node's factor, along z = r direction. Each coefficient is reduced in the
 * node's field before it becomes a ball, so one that is 0 is exactly 0. */
static void margin_along(arb_poly_t margin, const node_set *set, const node *at,
                         const point *direction)
{
    const slong count = set->conditions + 1;
    fmpq_poly_struct *p = memory_new(4 * (size_t)count, sizeof *p), *q = p + count,
                     *total = q + count;
    for (slong k = 0; k < 4 * count; k++)
        fmpq_poly_init(p + k);
    fmpq_poly_set(p + count - 1, set->polynomial);
    for (slong k = count - 1; k > 0; k--)
        fmpq_poly_derivative(p + k - 1, p + k);
    for (slong k = 0; k < count; k++) {
        fmpq_poly_set_trunc(q + k, p + k, 1);
        fmpq_poly_rem(p + k, p + k, at->minimal);
    }
    add_squared_modulus(total, q, count, direction, 1);
    add_squared_modulus(total, p, count, direction, -1);
    arb_poly_t balls;
    arb_t value;
    arb_poly_init(balls);
    arb_init(value);
    arb_poly_zero(margin);
    for (slong k = 0; k < 2 * count; k++) {
        fmpq_poly_rem(total + k, total + k, at->minimal);
        arb_poly_set_fmpq_poly(balls, total + k, NUMBER_BITS);
        arb_poly_evaluate(value, balls, at->place.ball, NUMBER_BITS);
        arb_poly_set_coeff_arb(margin, k, value);
    }
    arb_clear(value);
    arb_poly_clear(balls);
    for (slong k = 0; k < 4 * count; k++)
        fmpq_poly_clear(p + k);
    free(p);
}

/* Whether a polynomial just below the balls is never negative for r > 0. */
static bool is_never_negative(const arb_poly_t balls, slong bits)
{
    fmpq_poly_t lower;
    fmpq_t value;
    arf_t end;
    surd below = {0};
    fmpq_poly_init(lower);
    fmpq_init(value);
    arf_init(end);
    for (slong k = 0; k < balls->length; k++) {
        arb_get_lbound_arf(end, balls->coeffs + k, bits);
        arf_get_fmpq(value, end);
        fmpq_poly_set_coeff_fmpq(lower, k, value);
    }
    surd_set_poly(&below, lower);
    const bool never = !polynomial_is_ever_negative(value, &below);
    surd_clear(&below);
    arf_clear(end);
    fmpq_clear(value);
    fmpq_poly_clear(lower);
    return never;
}

/* Whether the sector up to the ray holds a root of the denominator, which all nodes share. */
static bool holds_pole(const node_set *set, const ray *edge)
{
    fmpq_poly_t one, denominator;
    point z;
    characteristic phi;
    pole_set poles;
    fmpq_poly_init(one);
    fmpq_poly_init(denominator);
    point_init(&z);
    fmpq_poly_one(one);
    collocation_growth(denominator, set, z.re);
    characteristic_init_function(&phi, one, denominator);
    pole_set_init(&poles, &phi);
    const bool holds = !fmpz_is_zero(edge->b) && pole_in_sector(&z, &poles, edge);
    pole_set_clear(&poles);
    characteristic_clear(&phi);
    point_clear(&z);
    fmpq_poly_clear(denominator);
    fmpq_poly_clear(one);
    return holds;
}

/* Whether the stable ray and the unstable point of a nearby scheme serve the true node too. */
static bool bounds_carry_over(const sector *nearby, const node_set *set, const node *at, slong bits)
{
    arb_poly_t margin;
    arb_t value;
    point direction;
    arb_poly_init(margin);
    arb_init(value);
    point_init(&direction);
    bool holds = true;
    if (nearby->kind != SECTOR_HALF_PLANE) {
        margin_along(margin, set, at, &nearby->unstable);
        arb_one(value);
        arb_poly_evaluate(value, margin, value, NUMBER_BITS);
        holds = arb_is_negative(value);
    }
    if (holds && nearby->kind != SECTOR_NONE) {
        ray_direction(&direction, &nearby->stable);
        margin_along(margin, set, at, &direction);
        holds = is_never_negative(margin, bits) && !holds_pole(set, &nearby->stable);
    }
    point_clear(&direction);
    arb_clear(value);
    arb_poly_clear(margin);
    return holds;
}

/* The scheme with its irrational nodes rounded. */
static node_set *rounded_nodes(const node_set *set, slong bits)
{
    node_set *rounded = node_set_new();
    fmpq_t place;
    fmpq_init(place);
    for (const node *at = set->nodes; at < set->nodes + set->count; at++) {
        fmpq_one(place);
        arf_get_fmpz_fixed_si(fmpq_numref(place), arb_midref(at->place.ball), -bits);
        fmpq_div_2exp(place, place, (ulong)bits);
        node_set_add(rounded, at->place.is_rational ? at->place.rational : place, at->conditions);
    }
    fmpq_clear(place);
    return rounded;
}

/* The search for the bounds needs rational coefficients, so for an irrational node it runs on a
 * nearby scheme. */
static void find_angle(node_stability *facts, const node_set *set, slong index, slong decimals,
                       slong bits)
{
    const node *at = set->nodes + index;
    node_set *rounded = at->place.is_rational ? NULL : rounded_nodes(set, bits);
    const node_set *searched = rounded != NULL ? rounded : set;
    characteristic phi;
    sector stable;
    collocation_characteristic(&phi, searched, searched->nodes[index].place.rational);
    sector_init(&stable, &phi);
    char *alpha = angle_digits(&stable, decimals);
    facts->is_proved = rounded == NULL || bounds_carry_over(&stable, set, at, bits);
    if (facts->is_proved)
        facts->alpha = alpha;
    else
        free(alpha);
    sector_clear(&stable);
    characteristic_clear(&phi);
    node_set_free(rounded);
}

void block_stability_init(block_stability *block, const node_set *set)
{
    *block = (block_stability){.is_collocation = true, .is_bounded = block_is_bounded(set)};
    for (slong i = 0; i < set->count; i++)
        block->has_inner_nodes |= node_is_inner(set->nodes + i, set);
}

void block_stability_add_nodes(block_stability *block, const node_set *set, slong decimals)
{
    block->lists_nodes = true;
    for (slong i = 0; i < set->count; i++) {
        const node *at = set->nodes + i;
        if (!node_is_inner(at, set))
            continue;
        node_stability *facts = APPEND(block->nodes, block->count);
        facts->place = number_string(&at->place, PLACE_DIGITS);
        facts->is_bounded = node_is_bounded(at, set);
        facts->is_proved = !facts->is_bounded; /* no sector is stable then */
        for (int try = 0; !facts->is_proved && try < PRECISION_TRIES; try++)
            find_angle(facts, set, i, decimals, (4 * decimals + GUARD_BITS) << try);
    }
}

void block_stability_clear(block_stability *block)
{
    for (size_t i = 0; i < block->count; i++) {
        free(block->nodes[i].place);
        free(block->nodes[i].alpha);
    }
    free(block->nodes);
    *block = (block_stability){0};
}
