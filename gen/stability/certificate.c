#include "stability/certificate.h"

#include <string.h>

#include "base/decimal.h"
#include "scheme/family.h"
#include "stability/schur.h"

/* Copies x into another field, given the images of its roots there. */
static void translate(surd *image, const surd *x, const surd *roots)
{
    surd term = {0};
    surd_clear(image);
    for (slong i = 0; i < x->size; i++) {
        surd_set_poly(&term, x->part + i);
        for (slong root = 0; i >> root > 0; root++)
            if ((i >> root) & 1)
                surd_mul(&term, &term, roots + root);
        surd_add(image, image, &term);
    }
    surd_clear(&term);
}

bool certificate_is_about(const certificate *c, const characteristic *phi, const char *name,
                          fault *why)
{
    surd *roots = surd_vec_new(FIELD_MAX_ROOTS), top = {0}, cross = {0};
    bool same = phi->degree == c->phi.degree;
    for (slong i = 0; same && phi->is_irrational && i < phi->numbers->roots; i++) {
        translate(roots + i, phi->numbers->radicand + i, roots);
        same = field_sqrt(roots + i, c->numbers, roots + i);
    }
    if (same)
        translate(&top, phi->exact + phi->degree, roots);
    for (slong k = 0; same && k < phi->degree; k++) {
        translate(&cross, phi->exact + k, roots);
        surd_mul(&cross, &cross, c->phi.exact + phi->degree);
        surd_submul(&cross, &top, c->phi.exact + k);
        same = cross.size == 0;
    }
    surd_clear(&cross);
    surd_clear(&top);
    surd_vec_free(roots, FIELD_MAX_ROOTS);
    return same || FAIL(why, "its function is not that of %.200s", name);
}

static bool names_its_scheme(const certificate *c, fault *why)
{
    scheme named;
    const bool ok =
        scheme_derive(&named, c->scheme, why) &&
        (named.no_stability == NULL || FAIL(why, "%s: %s", named.name, named.no_stability)) &&
        certificate_is_about(c, &named.stability, named.name, why);
    scheme_clear(&named);
    return ok;
}

void certificate_bounds(fmpq_t lower, fmpq_t upper, const char *alpha)
{
    decimal_form form;
    fmpq_t half;
    fmpq_init(half);
    decimal_scan(lower, &form, alpha);
    rational_power_of_ten(half, form.last_place);
    fmpq_div_2exp(half, half, 1);
    fmpq_add(upper, lower, half);
    fmpq_sub(lower, lower, half);
    fmpq_clear(half);
}

/* The sign of z's angle less a bound that ends in 5. They differ: by Niven's theorem, a rational
 * point at a rational number of degrees is at a multiple of 45. */
static int angle_against(const point *z, const fmpq_t degrees)
{
    arb_ptr b = _arb_vec_init(2);
    slong bits = 64;
    do {
        bits *= 2;
        point_degrees(b, z, bits);
        arb_set_fmpq(b + 1, degrees, bits);
    } while (arb_overlaps(b, b + 1));
    const int sign = arb_gt(b, b + 1) ? 1 : -1;
    _arb_vec_clear(b, 2);
    return sign;
}

/* The faults name the steps as docs/certificates.md numbers them. */
static bool sector_holds(const certificate *c, fault *why)
{
    ray edge;
    point witness;
    pole_set poles;
    ray_init(&edge, 0, 0);
    point_init(&witness);
    pole_set_init(&poles, &c->phi);
    fmpz_mul(edge.a, fmpq_numref(c->direction.re), fmpq_denref(c->direction.im));
    fmpz_neg(edge.a, edge.a);
    fmpz_mul(edge.b, fmpq_numref(c->direction.im), fmpq_denref(c->direction.re));
    const bool stable =
        (is_zero_stable(&c->phi) || FAIL(why, "step 1 fails: z = 0 is not stable")) &&
        (!grows_on_ray(&witness, &c->phi, &edge) ||
         FAIL(why, "step 2 fails: its ray is not stable, since a root grows on it")) &&
        (fmpz_is_zero(edge.b) || !pole_in_sector(&witness, &poles, &edge) ||
         FAIL(why, "step 3 fails: the sector up to its ray holds a pole, and is not stable"));
    pole_set_clear(&poles);
    point_clear(&witness);
    ray_clear(&edge);
    return stable;
}

static bool partial_holds(const certificate *c, fault *why)
{
    fmpq *bounds = _fmpq_vec_init(2);
    certificate_bounds(bounds, bounds + 1, c->alpha);
    const bool ok =
        (angle_against(&c->direction, bounds) > 0 ||
         FAIL(why,
              "step 4 fails: its ray lies at too small an angle to give the digits of alpha")) &&
        (fmpq_cmp_si(bounds + 1, 90) < 0 ||
         FAIL(why, "step 5 fails: an angle is below 90, or is written as exactly 90")) &&
        (c->has_point || FAIL(why, "step 5 fails: it has no point")) &&
        (angle_against(&c->unstable, bounds + 1) < 0 ||
         FAIL(why,
              "step 5 fails: its point lies at too large an angle to give the digits of alpha")) &&
        (grows_at(&c->phi, &c->unstable) || FAIL(why, "step 5 fails: its point is not unstable"));
    _fmpq_vec_clear(bounds, 2);
    return ok;
}

static bool no_sector_holds(const certificate *c, fault *why)
{
    if (c->has_ray || !c->has_point)
        return FAIL(why, "step 6 fails: a proof that no sector is stable has a point and no ray");
    if (fmpq_sgn(c->unstable.re) > 0 || !fmpq_is_zero(c->unstable.im))
        return FAIL(why, "step 6 fails: its point is not on the negative axis");
    const bool is_unstable =
        fmpq_is_zero(c->unstable.re) ? !is_zero_stable(&c->phi) : grows_at(&c->phi, &c->unstable);
    return is_unstable || FAIL(why, "step 6 fails: its point is not unstable");
}

bool certificate_verify(const certificate *c, fault *why)
{
    if (c->scheme != NULL && !names_its_scheme(c, why))
        return false;
    if (c->alpha == NULL)
        return no_sector_holds(c, why);
    const int re = fmpq_sgn(c->direction.re), im = fmpq_sgn(c->direction.im);
    if (re > 0 || im < 0 || (re == 0 && im == 0))
        return FAIL(why, "step 2 fails: it has no ray into the upper left quarter of the plane");
    if (strcmp(c->alpha, "90") != 0)
        return sector_holds(c, why) && partial_holds(c, why);
    if (re != 0 || c->has_point)
        return FAIL(
            why,
            "step 4 fails: a proof of 90 degrees has the imaginary axis as its ray, and no point");
    return sector_holds(c, why);
}
