#include "stability/sector.h"

#include "base/decimal.h"
#include "base/number.h"
#include "stability/schur.h"
#include "stability/tangency.h"

enum { GUARD_BITS = 64, BISECTIONS_PER_GUESS = 6 };

/* Whether the closed sector up to this ray is stable; if not, `witness` is a point in it. */
static bool sector_is_stable(point *witness, pole_set *poles, const ray *edge)
{
    const characteristic *phi = poles->phi;
    fmpq_zero(witness->re);
    fmpq_zero(witness->im);
    return is_zero_stable(phi) && !grows_on_ray(witness, phi, edge) &&
           (fmpz_is_zero(edge->b) || !pole_in_sector(witness, poles, edge));
}

/* The b for which a positive x is about 2^-b, and at least 0. */
static slong bits_below_one(const fmpq_t x)
{
    return FLINT_MAX((slong)fmpz_bits(fmpq_denref(x)) - (slong)fmpz_bits(fmpq_numref(x)), 0);
}

/* Tests a ray, and keeps whichever bound that improves. */
static bool try_ray(sector *s, const ray *edge)
{
    const slong bits = (slong)FLINT_MAX(fmpz_bits(edge->a), fmpz_bits(edge->b)) + GUARD_BITS;
    point witness;
    arb_t degrees;
    fmpq *ends = _fmpq_vec_init(2);
    point_init(&witness);
    arb_init(degrees);
    const bool stable = sector_is_stable(&witness, &s->poles, edge);
    if (stable)
        ray_degrees(degrees, edge, bits);
    else
        point_degrees(degrees, &witness, bits);
    ball_ends(ends, ends + 1, degrees);
    if (stable && fmpq_cmp(ends, s->lower) > 0) {
        ray_set(&s->stable, edge);
        fmpq_set(s->lower, ends);
    } else if (!stable && fmpq_cmp(ends + 1, s->upper) < 0) {
        point_set(&s->unstable, &witness);
        fmpq_set(s->upper, ends + 1);
    }
    arb_clear(degrees);
    point_clear(&witness);
    _fmpq_vec_clear(ends, 2);
    return stable;
}

/* Tests a ray within a small part of `slack` from the given angle. */
static void try_angle(sector *s, const fmpq_t degrees, const fmpq_t slack)
{
    if (fmpq_cmp(degrees, s->lower) <= 0 || fmpq_cmp(degrees, s->upper) >= 0)
        return;
    const slong bits = bits_below_one(slack) + 12;
    arb_t ball;
    ray edge;
    arb_init(ball);
    ray_init(&edge, 0, 0);
    arb_set_fmpq(ball, degrees, bits + GUARD_BITS);
    ray_near(&edge, ball, bits);
    try_ray(s, &edge);
    ray_clear(&edge);
    arb_clear(ball);
}

void sector_init(sector *s, const characteristic *phi)
{
    s->phi = phi;
    pole_set_init(&s->poles, phi);
    ray_init(&s->stable, 1, 0);
    point_init(&s->unstable);
    fmpq_init(s->lower);
    fmpq_init(s->upper);
    fmpq_set_si(s->upper, 180, 1);
    ray imaginary_axis;
    ray_init(&imaginary_axis, 0, 1);
    if (!try_ray(s, &s->stable))
        s->kind = SECTOR_NONE;
    else
        s->kind = try_ray(s, &imaginary_axis) ? SECTOR_HALF_PLANE : SECTOR_PARTIAL;
    ray_clear(&imaginary_axis);
    if (s->kind == SECTOR_HALF_PLANE)
        fmpq_set_si(s->lower, 90, 1);
    /* A bound rounded past 90 would send the bisection to rays that do not exist. */
    if (fmpq_cmp_si(s->upper, 90) > 0)
        fmpq_set_si(s->upper, 90, 1);
}

void sector_clear(sector *s)
{
    pole_set_clear(&s->poles);
    ray_clear(&s->stable);
    point_clear(&s->unstable);
    fmpq_clear(s->lower);
    fmpq_clear(s->upper);
}

/* If the guess is good, a ray on either side of it ends the search. */
static void try_tangency(sector *s, const fmpq_t goal)
{
    arb_t guess;
    fmpq_t offset, degrees;
    arb_init(guess);
    fmpq_init(offset);
    fmpq_init(degrees);
    if (tangency_guess(guess, s->phi, &s->unstable, bits_below_one(goal) + 16)) {
        fmpq_div_2exp(offset, goal, 2);
        arf_get_fmpq(degrees, arb_midref(guess));
        fmpq_add(degrees, degrees, offset);
        try_angle(s, degrees, offset);
        fmpq_sub(degrees, degrees, offset);
        fmpq_sub(degrees, degrees, offset);
        try_angle(s, degrees, offset);
    }
    fmpq_clear(degrees);
    fmpq_clear(offset);
    arb_clear(guess);
}

void sector_tighten(sector *s, slong decimals)
{
    fmpq_t goal, gap, middle;
    fmpq_init(goal);
    fmpq_init(gap);
    fmpq_init(middle);
    rational_power_of_ten(goal, -decimals);
    for (slong round = 1; s->kind == SECTOR_PARTIAL; round++) {
        fmpq_sub(gap, s->upper, s->lower);
        if (fmpq_cmp(gap, goal) <= 0)
            break;
        if (round % (BISECTIONS_PER_GUESS + 1) == 0) {
            try_tangency(s, goal);
        } else {
            fmpq_div_2exp(gap, gap, 1);
            fmpq_add(middle, s->lower, gap);
            try_angle(s, middle, gap);
        }
    }
    fmpq_clear(middle);
    fmpq_clear(gap);
    fmpq_clear(goal);
}

static void round_to(fmpq_t result, const fmpq_t value, slong decimals)
{
    fmpz_t scaled;
    fmpz_init(scaled);
    rational_round(scaled, value, decimals);
    rational_power_of_ten(result, -decimals);
    fmpq_mul_fmpz(result, result, scaled);
    fmpz_clear(scaled);
}

void witness_shorten(point *witness, const characteristic *phi, const fmpq_t degrees)
{
    point rounded;
    arb_t angle, limit;
    point_init(&rounded);
    arb_init(angle);
    arb_init(limit);
    const slong longest = (slong)(fmpz_sizeinbase(fmpq_denref(witness->re), 10) +
                                  fmpz_sizeinbase(fmpq_denref(witness->im), 10)) +
                          GUARD_BITS;
    for (slong decimals = 0; decimals < longest; decimals += 1 + decimals / 16) {
        const slong bits = 4 * decimals + bits_below_one(degrees) + GUARD_BITS;
        round_to(rounded.re, witness->re, decimals);
        round_to(rounded.im, witness->im, decimals);
        point_degrees(angle, &rounded, bits);
        arb_set_fmpq(limit, degrees, bits);
        if ((arb_lt(angle, limit) || arb_is_zero(angle)) && grows_at(phi, &rounded)) {
            point_set(witness, &rounded);
            break;
        }
    }
    arb_clear(limit);
    arb_clear(angle);
    point_clear(&rounded);
}

void sector_simple_witness(point *witness, sector *s, const fmpq_t degrees)
{
    point_set(witness, &s->unstable);
    if (s->kind == SECTOR_PARTIAL) {
        /* Growth is plainer to see well inside the unstable angles than at their edge. */
        fmpq_t middle;
        arb_t ball;
        ray edge;
        fmpq_init(middle);
        arb_init(ball);
        ray_init(&edge, 0, 0);
        fmpq_sub(middle, degrees, s->upper);
        fmpq_div_2exp(middle, middle, 1);
        const slong bits = bits_below_one(middle) + 12;
        fmpq_add(middle, middle, s->upper);
        arb_set_fmpq(ball, middle, bits + GUARD_BITS);
        ray_near(&edge, ball, bits);
        if (!grows_on_ray(witness, s->phi, &edge))
            point_set(witness, &s->unstable);
        ray_clear(&edge);
        arb_clear(ball);
        fmpq_clear(middle);
    }
    witness_shorten(witness, s->phi, degrees);
}
