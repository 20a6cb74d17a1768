#include "stability/growth.h"

#include "base/surd_ball.h"

void growth_polynomial(acb_poly_t value, acb_poly_t by_z, const characteristic *phi, const acb_t z,
                       slong bits)
{
    arb_poly_t real;
    acb_poly_t coefficient;
    acb_ptr at_z = _acb_vec_init(2);
    arb_poly_init(real);
    acb_poly_init(coefficient);
    acb_poly_zero(value);
    acb_poly_zero(by_z);
    for (slong k = 0; k <= phi->degree; k++) {
        surd_get_balls(real, phi->exact + k, bits);
        acb_poly_set_arb_poly(coefficient, real);
        acb_poly_evaluate2(at_z, at_z + 1, coefficient, z, bits);
        acb_poly_set_coeff_acb(value, k, at_z);
        acb_poly_set_coeff_acb(by_z, k, at_z + 1);
    }
    acb_poly_clear(coefficient);
    arb_poly_clear(real);
    _acb_vec_clear(at_z, 2);
}

void growth_dominant(acb_t w, const characteristic *phi, const point *z, slong bits)
{
    acb_poly_t value, by_z;
    arb_t size, largest;
    acb_ptr roots = _acb_vec_init(phi->degree);
    acb_poly_init(value);
    acb_poly_init(by_z);
    arb_init(size);
    arb_init(largest);
    point_get_ball(w, z, bits);
    growth_polynomial(value, by_z, phi, w, bits);
    acb_indeterminate(w);
    if (acb_poly_degree(value) == phi->degree &&
        acb_poly_find_roots(roots, value, NULL, 0, bits) == phi->degree) {
        for (slong k = 0; k < phi->degree; k++) {
            acb_abs(size, roots + k, bits);
            if (arf_cmp(arb_midref(size), arb_midref(largest)) >= 0) {
                arb_set(largest, size);
                acb_set(w, roots + k);
            }
        }
    }
    arb_clear(largest);
    arb_clear(size);
    acb_poly_clear(by_z);
    acb_poly_clear(value);
    _acb_vec_clear(roots, phi->degree);
}
