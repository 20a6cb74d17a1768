#include "figure/region.h"

#include <math.h>
#include <stdlib.h>

#include "base/memory.h"
#include "base/number.h"
#include "base/polynomial.h"
#include "stability/schur.h"

enum { ROOT_BITS = 64, PEAK_STEPS = 60 };

/* A modulus of exactly 1 is stable, whichever way it rounds. */
static const double SLACK = 1e-11;

/* Beyond this, z - root is -root for every z that is drawn. */
static const double FAR = 1e80;

static xy product(xy a, xy b)
{
    return (xy){a.x * b.x - a.y * b.y, a.x * b.y + a.y * b.x};
}

static double squared(xy a)
{
    return a.x * a.x + a.y * a.y;
}

static void factored_init(factored *f, const fmpz_poly_t poly)
{
    *f = (factored){0};
    const slong degree = fmpz_poly_degree(poly);
    if (degree < 0)
        return;
    acb_ptr roots = _acb_vec_init(degree + 1), lead = roots + degree;
    polynomial_roots(roots, poly, ROOT_BITS);
    acb_set_fmpz(lead, poly->coeffs + degree);
    for (slong i = 0; i < degree; i++) {
        xy root = {ball_estimate(acb_realref(roots + i)), ball_estimate(acb_imagref(roots + i))};
        if (hypot(root.x, root.y) > FAR) {
            acb_mul(lead, lead, roots + i, ROOT_BITS);
            acb_neg(lead, lead);
            root.x = INFINITY;
        }
        *APPEND(f->roots, f->count) = root;
    }
    f->lead.exponent = arf_abs_bound_lt_2exp_si(arb_midref(acb_realref(lead)));
    acb_mul_2exp_si(lead, lead, -f->lead.exponent);
    f->lead.value.x = ball_estimate(acb_realref(lead));
    _acb_vec_clear(roots, degree + 1);
}

/* The coefficient of z^power, a polynomial in w. */
static void slice(fmpz_poly_t in_w, const characteristic *phi, slong power)
{
    fmpz_poly_zero(in_w);
    for (slong k = 0; k <= phi->degree; k++)
        if (power < fmpz_poly_length(phi->coefficient + k))
            fmpz_poly_set_coeff_fmpz(in_w, k, phi->coefficient[k].coeffs + power);
}

/* Sets `part` to the factor of phi that is free of z, or else to what is left without it. */
static void split(characteristic *part, const characteristic *phi, bool fixed)
{
    const slong top = characteristic_z_degree(phi);
    fmpz_poly_t common, in_w;
    fmpz_poly_init(common);
    fmpz_poly_init(in_w);
    for (slong power = 0; power <= top; power++) {
        slice(in_w, phi, power);
        fmpz_poly_gcd(common, common, in_w);
    }
    const slong degree = fixed ? fmpz_poly_degree(common) : phi->degree - fmpz_poly_degree(common);
    fmpq_poly_struct *in_z = memory_new((size_t)degree + 1, sizeof *in_z);
    for (slong k = 0; k <= degree; k++)
        fmpq_poly_init(in_z + k);
    const fmpz_poly_struct *kept = fixed ? common : in_w;
    for (slong power = 0; power <= (fixed ? 0 : top); power++) {
        slice(in_w, phi, power);
        fmpz_poly_div(in_w, in_w, common);
        for (slong k = 0; k < kept->length; k++)
            fmpq_poly_set_coeff_fmpz(in_z + k, power, kept->coeffs + k);
    }
    characteristic_init(part, in_z, degree);
    for (slong k = 0; k <= degree; k++)
        fmpq_poly_clear(in_z + k);
    free(in_z);
    fmpz_poly_clear(in_w);
    fmpz_poly_clear(common);
}

/* Rounding would scatter a repeated growth factor that sits on the unit circle for every z, so
 * those that do not depend on z are tested exactly, once. */
void region_init(region *r, const characteristic *phi)
{
    characteristic fixed, moving;
    point origin;
    split(&fixed, phi, true);
    split(&moving, phi, false);
    point_init(&origin);
    *r = (region){.degree = moving.degree,
                  .is_empty = fixed.degree > 0 && !root_condition_at(&fixed, &origin)};
    r->coefficients = memory_new((size_t)r->degree + 1, sizeof *r->coefficients);
    r->scratch = memory_new((size_t)r->degree + 1, sizeof *r->scratch);
    for (slong k = 0; k <= r->degree; k++)
        factored_init(&r->coefficients[k], moving.coefficient + k);
    r->poles = r->coefficients[r->degree];
    if (r->degree == 1)
        r->zeros = r->coefficients[0];
    point_clear(&origin);
    characteristic_clear(&moving);
    characteristic_clear(&fixed);
}

void region_clear(region *r)
{
    for (slong k = 0; r->coefficients != NULL && k <= r->degree; k++)
        free(r->coefficients[k].roots);
    free(r->coefficients);
    free(r->scratch);
    *r = (region){0};
}

static wide_complex with_exponent(wide_complex a, slong exponent)
{
    const int shift = (int)FLINT_MAX(FLINT_MIN(a.exponent - exponent, 4000), -4000);
    return (wide_complex){{ldexp(a.value.x, shift), ldexp(a.value.y, shift)}, exponent};
}

static wide_complex normalised(wide_complex a)
{
    const double size = fabs(a.value.x) + fabs(a.value.y);
    return size > 0 ? with_exponent(a, a.exponent + ilogb(size))
                    : (wide_complex){{0, 0}, WORD_MIN / 4};
}

static wide_complex evaluate(const factored *f, xy z)
{
    wide_complex result = f->lead;
    for (size_t i = 0; i < f->count; i++) {
        const xy *root = &f->roots[i];
        if (isinf(root->x))
            continue;
        result.value = product(result.value, (xy){z.x - root->x, z.y - root->y});
        const double size = fabs(result.value.x) + fabs(result.value.y);
        if (size > 1e100 || (size < 1e-100 && size > 0))
            result = normalised(result);
    }
    return normalised(result);
}

/* The Schur-Cohn recursion, in place: whether every root is inside the unit circle. */
static bool roots_are_inside(wide_complex *a, slong degree)
{
    for (; degree > 0; degree--, a++) {
        const double top = squared(a[degree].value);
        if (!(top > squared(a[0].value)))
            return false;
        const xy both = product(a[0].value, a[degree].value), ratio = {both.x / top, both.y / top};
        for (slong low = 0, high = degree; low <= high; low++, high--) {
            const xy p = a[low].value, q = a[high].value;
            const xy from_p = product(ratio, (xy){q.x, -q.y}),
                     from_q = product(ratio, (xy){p.x, -p.y});
            a[low].value = (xy){p.x - from_p.x, p.y - from_p.y};
            a[high].value = (xy){q.x - from_q.x, q.y - from_q.y};
        }
    }
    return true;
}

bool region_contains(const region *r, xy z)
{
    wide_complex *a = r->scratch;
    slong largest = WORD_MIN;
    for (slong k = 0; k <= r->degree; k++) {
        a[k] = evaluate(&r->coefficients[k], z);
        largest = FLINT_MAX(largest, a[k].exponent);
    }
    for (slong k = 0; k <= r->degree; k++) {
        a[k] = with_exponent(a[k], largest);
        a[k].value = product(a[k].value, (xy){1 + (double)k * SLACK, 0});
    }
    return !r->is_empty && roots_are_inside(a, r->degree);
}

static double log_growth(const region *r, double x)
{
    const wide_complex above = evaluate(&r->zeros, (xy){x, 0}),
                       below = evaluate(&r->poles, (xy){x, 0});
    return (double)(above.exponent - below.exponent) +
           log2(squared(above.value) / squared(below.value)) / 2;
}

double region_peak(const region *r, double low, double high)
{
    for (int step = 0; step < PEAK_STEPS; step++) {
        const double third = (high - low) / 3;
        if (log_growth(r, low + third) < log_growth(r, high - third))
            low += third;
        else
            high -= third;
    }
    return (low + high) / 2;
}
