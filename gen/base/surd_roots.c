/* The roots of a polynomial with surds, as certified balls. */
#include "base/surd_ball.h"

#include "base/decimal.h"
#include "base/polynomial.h"

/* Among isolated roots of a real polynomial, one that is its own mirror image is real. */
static bool settle_real_roots(acb_ptr roots, slong count, slong bits)
{
    acb_t mirror;
    acb_init(mirror);
    bool settled = true;
    for (slong i = 0; settled && i < count; i++) {
        settled = acb_rel_accuracy_bits(roots + i) >= bits;
        if (!arb_contains_zero(acb_imagref(roots + i)))
            continue;
        acb_conj(mirror, roots + i);
        for (slong j = 0; j < count; j++)
            settled = settled && (j == i || !acb_overlaps(mirror, roots + j));
        arb_zero(acb_imagref(roots + i));
    }
    acb_clear(mirror);
    return settled;
}

/* For a polynomial with no repeated root, and none at 0. */
static void simple_roots(acb_ptr roots, const surd *x, slong bits)
{
    const slong degree = surd_degree(x);
    arb_poly_t real;
    acb_poly_t balls;
    arb_poly_init(real);
    acb_poly_init(balls);
    for (slong working = 2 * bits;; working *= 2) {
        surd_get_balls(real, x, working);
        acb_poly_set_arb_poly(balls, real);
        if (acb_poly_find_roots(roots, balls, NULL, working, working) == degree &&
            settle_real_roots(roots, degree, bits))
            break;
    }
    acb_poly_clear(balls);
    arb_poly_clear(real);
}

void surd_roots(acb_ptr roots, const surd *x, slong bits)
{
    if (x->size <= 1) {
        fmpz_poly_t whole;
        fmpz_poly_init(whole);
        surd_norm(whole, x);
        polynomial_roots(roots, whole, bits);
        fmpz_poly_clear(whole);
        return;
    }
    surd rest = {0}, simple = {0};
    surd_set(&rest, x);
    while (surd_degree(&rest) > 0) {
        surd_slice(&simple, &rest, 0, 1);
        if (simple.size == 0) {
            acb_zero(roots++);
            surd_slice(&rest, &rest, 1, surd_degree(&rest));
            continue;
        }
        surd_squarefree(&simple, &rest);
        simple_roots(roots, &simple, bits);
        roots += surd_degree(&simple);
        surd_divide(&rest, &rest, &simple);
    }
    surd_clear(&simple);
    surd_clear(&rest);
}
