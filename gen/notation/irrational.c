#include "notation/irrational.h"

#include "base/surd_ball.h"

enum { KEPT_BITS = IRRATIONAL_DIGITS * 10 / 3, MAX_HALVINGS = 3 };

static void approximate(quantity *x, arb_t ball, arithmetic *a)
{
    fmpq_t centre;
    fmpq_init(centre);
    const bool is_exact = arb_is_exact(ball) && arb_bits(ball) < KEPT_BITS;
    arb_set_round(ball, ball, KEPT_BITS);
    arf_get_fmpq(centre, arb_midref(ball));
    quantity_set_number(x, centre, arb_radref(ball), a->bits);
    if (!is_exact && a->approximated.line == 0)
        a->approximated = a->at;
    fmpq_clear(centre);
}

/* cos(pi/n), for an n that is 1, 3 or 5 times a power of 2. False if the field has no room. */
static bool first_cosine(surd *cosine, ulong n, number_field *numbers)
{
    surd term = {0};
    bool ok = true;
    if (n % 2 == 0) {
        surd_set_si(&term, 1);
        ok = first_cosine(cosine, n / 2, numbers);
        surd_add(&term, &term, cosine);
        surd_scale_si(&term, &term, 1, 2);
        surd_clear(cosine);
        ok = ok && (term.size == 0 || field_sqrt(cosine, numbers, &term));
    } else if (n == 5) {
        surd_set_si(&term, 5);
        ok = field_sqrt(cosine, numbers, &term);
        surd_set_si(&term, 1);
        surd_add(cosine, cosine, &term);
        surd_scale_si(cosine, cosine, 1, 4);
    } else {
        surd_set_fmpq(cosine, n == 1 ? &(fmpq){-1, 1} : &(fmpq){1, 2});
    }
    surd_clear(&term);
    return ok;
}

/* By the recurrence of Chebyshev's polynomials. */
static bool exact_cosine(surd *cosine, const fmpq_t multiple, number_field *numbers)
{
    const ulong halvings = fmpz_val2(fmpq_denref(multiple));
    if (halvings > MAX_HALVINGS || fmpz_cmp_ui(fmpq_denref(multiple), UWORD(5) << halvings) > 0)
        return false;
    const ulong n = fmpz_get_ui(fmpq_denref(multiple));
    surd *v = surd_vec_new(2), *twice = v, *before = v + 1;
    const bool ok = first_cosine(before, n, numbers);
    surd_scale_si(twice, before, 2, 1);
    surd_set_si(cosine, 1);
    for (ulong k = fmpz_fdiv_ui(fmpq_numref(multiple), 2 * n); ok && k > 0; k--) {
        surd_scale_si(before, before, -1, 1);
        surd_addmul(before, twice, cosine);
        const surd next = *before;
        *before = *cosine;
        *cosine = next;
    }
    surd_vec_free(v, 2);
    return ok;
}

bool irrational_cosine(quantity *x, const fmpq_t multiple, arithmetic *a)
{
    quantity_set_power(x, 0, 0);
    if (exact_cosine(&x->top.exact, multiple, a->numbers)) {
        surd_get_balls(&x->top.balls, &x->top.exact, a->bits);
    } else {
        arb_t ball;
        arb_init(ball);
        arb_cos_pi_fmpq(ball, multiple, 2 * (slong)KEPT_BITS);
        approximate(x, ball, a);
        arb_clear(ball);
    }
    return quantity_charge_search(x, a);
}

bool irrational_root(quantity *x, ulong degree, arithmetic *a)
{
    if (!quantity_is_number(x) || surd_sign(&x->top.exact) <= 0 ||
        !arb_is_positive(x->top.balls.coeffs))
        return FAIL_AT(a->why, a->at, "this root must be of a positive number");
    arb_t ball;
    arb_init(ball);
    arb_root_ui(ball, x->top.balls.coeffs, degree, 2 * (slong)KEPT_BITS);
    approximate(x, ball, a);
    arb_clear(ball);
    return quantity_charge_search(x, a);
}
