#include "stability/interval.h"

#include "base/memory.h"
#include "base/surd_ball.h"
#include "stability/crossing.h"
#include "stability/schur.h"

/* Makes a polynomial turn negative at its first positive zero, even one that only touches. */
static void cross_at_every_zero(surd *poly)
{
    surd lowest = {0};
    for (slong power = 0; lowest.size == 0; power++)
        surd_slice(&lowest, poly, power, 1);
    const int sign = surd_sign(&lowest);
    surd_squarefree(poly, poly);
    surd_clear(&lowest);
    for (slong power = 0; lowest.size == 0; power++)
        surd_slice(&lowest, poly, power, 1);
    surd_scale_si(poly, poly, (slong)sign * surd_sign(&lowest), 1);
    surd_clear(&lowest);
}

static void keep_least(number *least, const number *other)
{
    if (least->is_rational && other->is_rational) {
        if (fmpq_cmp(other->rational, least->rational) < 0)
            number_set(least, other);
    } else if (arb_lt(other->ball, least->ball)) {
        number_set(least, other);
    } else if (!arb_lt(least->ball, other->ball)) {
        arb_union(least->ball, least->ball, other->ball, NUMBER_BITS);
        least->is_rational = false;
    }
}

static char *reach(const characteristic *phi, const point *direction, slong sign, slong decimals)
{
    schur_conditions conditions;
    number *least = number_vec_init(2), *next = least + 1;
    schur_conditions_init(&conditions, phi, direction);
    bool ends = false;
    for (slong i = 0; i < conditions.count && !(ends && number_is_zero(least)); i++) {
        if (i >= conditions.first_strict)
            cross_at_every_zero(conditions.polys + i);
        if (!polynomial_crossing(next, conditions.polys + i, 4 * decimals + 256))
            continue;
        (ends ? keep_least : number_set)(least, next);
        ends = true;
    }
    fmpq_mul_si(least->rational, least->rational, sign);
    if (sign < 0)
        arb_neg(least->ball, least->ball);
    char *string =
        ends ? number_decimals(least, decimals) : string_copy(sign < 0 ? "-infinity" : "infinity");
    number_vec_clear(least, 2);
    schur_conditions_clear(&conditions);
    return string;
}

char *real_interval(const characteristic *phi, slong decimals)
{
    return reach(phi, &(point){{{-1, 1}}, {{0, 1}}}, -1, decimals);
}

char *imaginary_interval(const characteristic *phi, slong decimals)
{
    return reach(phi, &(point){{{0, 1}}, {{1, 1}}}, 1, decimals);
}
