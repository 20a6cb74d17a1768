#include "scheme/interpolation.h"

static bool all_rational(const functional *functionals, slong count)
{
    for (slong i = 0; i < count; i++)
        if (!functionals[i].place->is_rational)
            return false;
    return true;
}

void functional_monomial(number *value, functional at, slong power)
{
    number_set_fraction(value, power >= at.level, 1);
    if (power <= at.level)
        return;
    fmpq_t binomial;
    fmpq_init(binomial);
    fmpz_bin_uiui(fmpq_numref(binomial), (ulong)power, (ulong)at.level);
    value->is_rational = at.place->is_rational;
    if (value->is_rational)
        fmpq_pow_si(value->rational, at.place->rational, power - at.level);
    else
        arb_pow_ui(value->ball, at.place->ball, (ulong)(power - at.level), NUMBER_BITS);
    number_scale(value, value, binomial);
    fmpq_clear(binomial);
}

/* Row d, column j: functional j applied to x^d. */
static void functional_monomials(fmpq_mat_t exact, arb_mat_t balls, const functional *functionals)
{
    number term;
    number_init(&term);
    for (slong j = 0; j < arb_mat_ncols(balls); j++) {
        for (slong d = 0; d < arb_mat_nrows(balls); d++) {
            functional_monomial(&term, functionals[j], d);
            fmpq_set(fmpq_mat_entry(exact, d, j), term.rational);
            arb_set(arb_mat_entry(balls, d, j), term.ball);
        }
    }
    number_clear(&term);
}

void interpolation_weights(number *weights, const functional *wanted, slong wanted_count,
                           const functional *given, slong given_count)
{
    if (wanted_count == 0)
        return;
    enum { SYSTEM, TARGETS, SOLUTION, MATRICES };
    fmpq_mat_t exact[MATRICES];
    arb_mat_t balls[MATRICES];
    for (int m = 0; m < MATRICES; m++) {
        fmpq_mat_init(exact[m], given_count, m == SYSTEM ? given_count : wanted_count);
        arb_mat_init(balls[m], given_count, m == SYSTEM ? given_count : wanted_count);
    }
    functional_monomials(exact[SYSTEM], balls[SYSTEM], given);
    functional_monomials(exact[TARGETS], balls[TARGETS], wanted);
    const bool rational = all_rational(given, given_count) && all_rational(wanted, wanted_count);
    const bool solved =
        rational ? fmpq_mat_solve(exact[SOLUTION], exact[SYSTEM], exact[TARGETS])
                 : arb_mat_solve(balls[SOLUTION], balls[SYSTEM], balls[TARGETS], NUMBER_BITS);
    for (slong i = 0; i < wanted_count; i++) {
        for (slong j = 0; j < given_count; j++) {
            number *weight = &weights[i * given_count + j];
            if (!solved)
                arb_indeterminate(arb_mat_entry(balls[SOLUTION], j, i));
            if (rational && solved)
                number_set_rational(weight, fmpq_mat_entry(exact[SOLUTION], j, i));
            else
                number_set_ball(weight, arb_mat_entry(balls[SOLUTION], j, i));
        }
    }
    for (int m = 0; m < MATRICES; m++) {
        fmpq_mat_clear(exact[m]);
        arb_mat_clear(balls[m]);
    }
}
