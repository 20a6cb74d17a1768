#include "stability/infinity.h"

#include "base/memory.h"
#include "base/surd_ball.h"
#include "stability/schur.h"

bool vanishes_at_infinity(const characteristic *phi)
{
    for (slong k = 0; k < phi->degree; k++)
        if (surd_degree(phi->exact + k) >= surd_degree(phi->exact + phi->degree))
            return false;
    return true;
}

/* The polynomial in w that multiplies the highest power of z. */
static void limit_polynomial(surd *limit, const characteristic *phi)
{
    surd term = {0};
    for (slong k = 0; k <= phi->degree; k++) {
        surd_slice(&term, phi->exact + k, characteristic_z_degree(phi), 1);
        surd_shift(&term, &term, k);
        surd_add(limit, limit, &term);
    }
    surd_clear(&term);
}

static void only_root(number *root, const surd *linear, slong bits)
{
    surd top = {0}, bottom = {0};
    surd_slice(&top, linear, 0, 1);
    surd_slice(&bottom, linear, 1, 1);
    surd_divide(&top, &top, &bottom);
    surd_scale_si(&top, &top, -1, 1);
    root->is_rational = surd_get_fmpq(root->rational, &top);
    surd_get_ball(root->ball, &top, bits);
    surd_clear(&bottom);
    surd_clear(&top);
}

static void largest_modulus(number *largest, const surd *poly, slong bits)
{
    const slong degree = surd_degree(poly);
    acb_ptr roots = _acb_vec_init(degree);
    fmpq *ends = _fmpq_vec_init(2);
    surd_roots(roots, poly, bits);
    for (slong k = 0; k < degree; k++) {
        arb_ptr size = acb_realref(roots + k);
        arb_hypot(size, size, acb_imagref(roots + k), bits);
        arb_max(largest->ball, largest->ball, size, bits);
    }
    /* The ball can only suggest a fraction; the Schur-Cohn test decides. */
    ball_ends(ends, ends + 1, largest->ball);
    fmpq_simplest_between(largest->rational, ends, ends + 1);
    largest->is_rational = false;
    if (3 * (slong)fmpz_bits(fmpq_denref(largest->rational)) < bits) {
        const root_places found = roots_against_circle(poly, largest->rational);
        largest->is_rational = found != ROOTS_INSIDE && found != ROOTS_OUTSIDE;
    }
    _fmpq_vec_clear(ends, 2);
    _acb_vec_clear(roots, degree);
}

char *value_at_infinity(const characteristic *phi, slong decimals)
{
    if (surd_degree(phi->exact + phi->degree) < characteristic_z_degree(phi))
        return string_copy("infinity");
    if (vanishes_at_infinity(phi))
        return string_copy("0");
    surd limit = {0};
    number value;
    number_init(&value);
    limit_polynomial(&limit, phi);
    const slong bits = 4 * (decimals + surd_bits(&limit)) + 256;
    (phi->degree == 1 ? only_root : largest_modulus)(&value, &limit, bits);
    char *string = number_decimals(&value, decimals);
    number_clear(&value);
    surd_clear(&limit);
    return string;
}
