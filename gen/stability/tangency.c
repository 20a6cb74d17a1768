/* The boundary is the curve z(theta) on which w = exp(i theta) is a growth factor. A ray touches
 * it where arg z is stationary, which the secant method finds. */
#include "stability/tangency.h"

#include "stability/growth.h"

enum { MAX_ITERATIONS = 40, GUARD_BITS = 192 };

static bool negligible(const acb_t change, slong bits)
{
    mag_t size;
    mag_init(size);
    acb_get_mag(size, change);
    const bool small = mag_cmp_2exp_si(size, -bits) < 0;
    mag_clear(size);
    return small;
}

/* Moves z onto the boundary at theta by Newton's method, and gives the rate of arg z there. */
static bool follow_boundary(arb_t turning, acb_t z, const characteristic *phi, const arb_t theta,
                            slong bits)
{
    const slong working = bits + GUARD_BITS;
    enum { W, VALUE, BY_W, BY_Z, CHANGE, BALLS };
    acb_ptr b = _acb_vec_init(BALLS);
    acb_poly_t value, by_z;
    acb_poly_init(value);
    acb_poly_init(by_z);
    arb_sin_cos(acb_imagref(b + W), acb_realref(b + W), theta, working);
    bool settled = false;
    for (int i = 0; !settled && i < MAX_ITERATIONS && acb_is_finite(z); i++) {
        growth_polynomial(value, by_z, phi, z, working);
        acb_poly_evaluate2(b + VALUE, b + BY_W, value, b + W, working);
        acb_poly_evaluate(b + BY_Z, by_z, b + W, working);
        acb_div(b + CHANGE, b + VALUE, b + BY_Z, working);
        acb_sub(z, z, b + CHANGE, working);
        acb_get_mid(z, z);
        acb_div(b + CHANGE, b + CHANGE, z, working);
        settled = negligible(b + CHANGE, bits + 16);
    }
    acb_mul(b + BY_W, b + BY_W, b + W, working);
    acb_mul(b + BY_Z, b + BY_Z, z, working);
    acb_div(b + CHANGE, b + BY_W, b + BY_Z, working);
    arb_get_mid_arb(turning, acb_realref(b + CHANGE));
    acb_poly_clear(by_z);
    acb_poly_clear(value);
    _acb_vec_clear(b, BALLS);
    return settled;
}

bool tangency_guess(arb_t degrees, const characteristic *phi, const point *start, slong bits)
{
    const slong working = bits + GUARD_BITS;
    enum { THETA, TURNING, LAST_TURNING, BALLS };
    arb_ptr b = _arb_vec_init(BALLS);
    acb_t z, step;
    acb_init(z);
    acb_init(step);
    growth_dominant(z, phi, start, working);
    acb_get_mid(z, z);
    acb_arg(b + THETA, z, working);
    point_get_ball(z, start, working);
    acb_set_d(step, 1.0 / 1024);
    bool alive = follow_boundary(b + LAST_TURNING, z, phi, b + THETA, bits), settled = false;
    for (int i = 0; alive && !settled && i < MAX_ITERATIONS; i++) {
        arb_add(b + THETA, b + THETA, acb_realref(step), working);
        arb_get_mid_arb(b + THETA, b + THETA);
        alive = follow_boundary(b + TURNING, z, phi, b + THETA, bits);
        arb_sub(b + LAST_TURNING, b + LAST_TURNING, b + TURNING, working);
        acb_mul_arb(step, step, b + TURNING, working);
        acb_div_arb(step, step, b + LAST_TURNING, working);
        arb_set(b + LAST_TURNING, b + TURNING);
        /* The angle is stationary, so half the bits of theta give all of its own. */
        settled = alive && negligible(step, bits / 2 + 8);
        alive = alive && negligible(step, -2);
    }
    if (settled) {
        point touch;
        point_init(&touch);
        arf_get_fmpq(touch.re, arb_midref(acb_realref(z)));
        arf_get_fmpq(touch.im, arb_midref(acb_imagref(z)));
        point_degrees(degrees, &touch, working);
        point_clear(&touch);
    }
    acb_clear(step);
    acb_clear(z);
    _arb_vec_clear(b, BALLS);
    return settled;
}
