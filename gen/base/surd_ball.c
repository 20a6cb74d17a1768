#include "base/surd_ball.h"

#include "base/decimal.h"
#include "base/polynomial.h"

static void enclose(arb_t ball, const surd *x, slong power, slong bits)
{
    arb_ptr b = _arb_vec_init(FIELD_MAX_ROOTS + 1), term = b + FIELD_MAX_ROOTS;
    for (slong root = 0; WORD(1) << root < x->size; root++) {
        enclose(b + root, x->in->radicand + root, 0, bits);
        arb_sqrtpos(b + root, b + root, bits);
    }
    arb_zero(ball);
    for (slong i = 0; i < x->size; i++) {
        if (power >= x->part[i].length)
            continue;
        arb_fmpz_div_fmpz(term, x->part[i].coeffs + power, x->part[i].den, bits);
        for (slong root = 0; i >> root > 0; root++)
            if ((i >> root) & 1)
                arb_mul(term, term, b + root, bits);
        arb_add(ball, ball, term, bits);
    }
    _arb_vec_clear(b, FIELD_MAX_ROOTS + 1);
}

/* A zero has only zero parts and so an exact ball; anything else is resolved in the end. */
static void enclose_closely(arb_t ball, const surd *x, slong power, slong bits)
{
    slong working = bits + 16;
    do {
        enclose(ball, x, power, working);
        working *= 2;
    } while (arb_rel_accuracy_bits(ball) < bits);
}

void surd_get_ball(arb_t ball, const surd *x, slong bits)
{
    enclose_closely(ball, x, 0, bits);
}

void surd_get_balls(arb_poly_t balls, const surd *x, slong bits)
{
    const slong length = surd_degree(x) + 1;
    arb_poly_fit_length(balls, length);
    for (slong power = 0; power < length; power++)
        enclose_closely(balls->coeffs + power, x, power, bits);
    _arb_poly_set_length(balls, length);
}

int surd_sign(const surd *x)
{
    arb_t ball;
    arb_init(ball);
    surd_get_ball(ball, x, 8);
    const int sign = arf_sgn(arb_midref(ball));
    arb_clear(ball);
    return sign;
}

int surd_sign_at(const surd *x, const fmpq_t at)
{
    surd value = {0};
    surd_evaluate(&value, x, at);
    const int sign = surd_sign(&value);
    surd_clear(&value);
    return sign;
}

void surd_conjugate_bound(mag_t bound, const surd *x)
{
    mag_t term, factor;
    mag_init(term);
    mag_init(factor);
    mag_zero(bound);
    for (slong i = 0; i < x->size; i++) {
        if (x->part[i].length == 0)
            continue;
        mag_set_fmpz(term, x->part[i].coeffs);
        mag_div_fmpz(term, term, x->part[i].den);
        for (slong root = 0; i >> root > 0; root++) {
            if ((i >> root) & 1) {
                surd_conjugate_bound(factor, x->in->radicand + root);
                mag_sqrt(factor, factor);
                mag_mul(term, term, factor);
            }
        }
        mag_add(bound, bound, term);
    }
    mag_clear(factor);
    mag_clear(term);
}

char *surd_string(const surd *x, slong digits)
{
    number value;
    number_init(&value);
    value.is_rational = surd_get_fmpq(value.rational, x);
    char *string = value.is_rational ? rational_string(value.rational) : NULL;
    for (slong bits = 4 * digits + 32; string == NULL; bits *= 2) {
        surd_get_ball(value.ball, x, bits);
        string = number_rounded(&value, digits);
    }
    number_clear(&value);
    return string;
}

char *number_decimals(const number *x, slong decimals)
{
    if (x->is_rational)
        return rational_string(x->rational);
    fmpq *ends = _fmpq_vec_init(2);
    fmpz *scaled = _fmpz_vec_init(2);
    ball_ends(ends, ends + 1, x->ball);
    for (;; decimals++) {
        number_require_certain(decimals <= NUMBER_BITS + (slong)fmpz_bits(fmpq_denref(ends)));
        rational_round(scaled, ends, decimals);
        rational_round(scaled + 1, ends + 1, decimals);
        if (fmpz_equal(scaled, scaled + 1) && !fmpz_is_zero(scaled))
            break;
    }
    char *string = decimal_string(scaled, decimals);
    _fmpz_vec_clear(scaled, 2);
    _fmpq_vec_clear(ends, 2);
    return string;
}
