#include "stability/stability.h"

#include <stdlib.h>

#include "base/decimal.h"
#include "base/number.h"
#include "stability/growth.h"
#include "stability/infinity.h"
#include "stability/interval.h"
#include "stability/schur.h"

/* A modulus above 1, with digits enough to show that; NULL if balls cannot pin it down. */
static char *growth_digits(const characteristic *phi, const point *z)
{
    enum { DIGITS = 6 };
    acb_t w;
    arb_t excess;
    number modulus;
    acb_init(w);
    arb_init(excess);
    number_init(&modulus);
    modulus.is_rational = false;
    growth_dominant(w, phi, z, NUMBER_BITS);
    acb_abs(modulus.ball, w, NUMBER_BITS);
    arb_sub_ui(excess, modulus.ball, 1, NUMBER_BITS);
    char *digits = NULL;
    if (arb_rel_accuracy_bits(excess) > 64 && arb_is_positive(excess)) {
        const slong zeros = FLINT_MAX(-arf_abs_bound_lt_2exp_si(arb_midref(excess)), 0) * 3 / 10;
        digits = number_rounded(&modulus, FLINT_MAX(DIGITS, zeros + 4));
    }
    number_clear(&modulus);
    arb_clear(excess);
    acb_clear(w);
    return digits;
}

static void refute(stability *facts, sector *s, const angle_claim *claim)
{
    point z;
    point_init(&z);
    sector_simple_witness(&z, s, claim->degrees);
    facts->unstable_re = decimal_or_fraction(z.re);
    facts->unstable_im = decimal_or_fraction(z.im);
    facts->unstable_point = point_string(&z);
    facts->growth = growth_digits(s->phi, &z);
    point_clear(&z);
}

void stability_init(stability *facts, sector *s, const method *source, slong decimals,
                    const angle_claim *claim)
{
    *facts =
        (stability){.alpha = angle_digits(s, decimals), .a_stable = s->kind == SECTOR_HALF_PLANE};
    facts->at_infinity = value_at_infinity(s->phi, decimals);
    facts->zero_stable = is_zero_stable(s->phi);
    facts->is_multistep = s->phi->degree > 1;
    facts->l_stable = facts->a_stable && vanishes_at_infinity(s->phi);
    facts->left_poles = poles_on_left(&s->poles);
    if (s->kind == SECTOR_NONE && facts->zero_stable) {
        facts->real_interval = real_interval(s->phi, decimals);
        facts->imaginary_interval = imaginary_interval(s->phi, decimals);
    }
    if (source != NULL && source->is_rounded && !facts->l_stable)
        rounding_excuse(&facts->excused, s, source, decimals);
    if (claim != NULL)
        facts->verdict = angle_judge(s, claim);
    if (facts->verdict == CLAIM_TOO_LARGE)
        refute(facts, s, claim);
}

void stability_clear(stability *facts)
{
    free(facts->alpha);
    free(facts->at_infinity);
    free(facts->unstable_re);
    free(facts->unstable_im);
    free(facts->unstable_point);
    free(facts->growth);
    free(facts->real_interval);
    free(facts->imaginary_interval);
    free(facts->excused.alpha);
    free(facts->excused.imaginary_interval);
    block_stability_clear(&facts->block);
}
