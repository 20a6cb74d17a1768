/* The roots of a polynomial with surds, as certified balls. */
#include "base/surd_ball.h"

#include "base/polynomial.h"
#include "base/root_finder.h"

static void surd_coefficients(arb_poly_t balls, const void *x, slong bits)
{
    surd_get_balls(balls, x, bits);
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
        find_simple_roots(roots, surd_coefficients, &simple, bits);
        roots += surd_degree(&simple);
        surd_divide(&rest, &rest, &simple);
    }
    surd_clear(&simple);
    surd_clear(&rest);
}
