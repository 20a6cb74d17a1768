#include "stability/poles.h"

#include "base/surd_ball.h"
#include "stability/schur.h"

static const surd *denominator(const pole_set *poles)
{
    return poles->phi->exact + poles->phi->degree;
}

static void refine(pole_set *poles)
{
    poles->bits *= 2;
    surd_roots(poles->balls, denominator(poles), poles->bits);
}

void pole_set_init(pole_set *poles, const characteristic *phi)
{
    *poles = (pole_set){.phi = phi, .bits = 32};
    poles->count = surd_degree(denominator(poles));
    poles->balls = _acb_vec_init(poles->count + 1);
    refine(poles);
}

void pole_set_clear(pole_set *poles)
{
    _acb_vec_clear(poles->balls, poles->count + 1);
}

/* No ball can show that a real part is zero, so these are counted exactly: Q(iy) vanishes where
 * its real and imaginary parts both do. */
static slong poles_on_axis(const pole_set *poles)
{
    surd re = {0}, im = {0};
    polynomial_along(&re, &im, denominator(poles), &(point){{{0, 1}}, {{1, 1}}});
    surd_gcd(&re, &re, &im);
    const slong degree = surd_degree(&re);
    acb_ptr roots = _acb_vec_init(degree + 1);
    surd_roots(roots, &re, 32);
    slong count = 0;
    for (slong i = 0; i < degree; i++)
        count += acb_is_real(roots + i);
    _acb_vec_clear(roots, degree + 1);
    surd_clear(&im);
    surd_clear(&re);
    return count;
}

slong poles_on_left(pole_set *poles)
{
    for (const slong on_axis = poles_on_axis(poles);; refine(poles)) {
        slong left = 0, right = 0;
        for (slong i = 0; i < poles->count; i++) {
            left += arb_is_negative(acb_realref(poles->balls + i));
            right += arb_is_positive(acb_realref(poles->balls + i));
        }
        if (left + right + on_axis == poles->count)
            return left;
    }
}

static bool certainly_outside(const acb_t pole, const ray *edge, slong bits)
{
    arb_t beyond;
    arb_init(beyond);
    arb_abs(beyond, acb_imagref(pole));
    arb_mul_fmpz(beyond, beyond, edge->a, bits);
    arb_addmul_fmpz(beyond, acb_realref(pole), edge->b, bits);
    const bool outside = arb_is_positive(beyond) || arb_is_positive(acb_realref(pole));
    arb_clear(beyond);
    return outside;
}

bool pole_in_sector(point *witness, pole_set *poles, const ray *edge)
{
    for (;; refine(poles)) {
        bool all_outside = true;
        for (slong i = 0; i < poles->count; i++) {
            if (certainly_outside(poles->balls + i, edge, poles->bits))
                continue;
            all_outside = false;
            arf_get_fmpq(witness->re, arb_midref(acb_realref(poles->balls + i)));
            arf_get_fmpq(witness->im, arb_midref(acb_imagref(poles->balls + i)));
            fmpq_abs(witness->im, witness->im);
            if (point_inside(witness, edge) && grows_at(poles->phi, witness))
                return true;
        }
        if (all_outside)
            return false;
    }
}
