/* A method is A-stable if z = 0 is stable, no pole is on the left, and no growth factor is outside
 * the unit circle for z = iy. Factors cross that circle only on some curves in the plane of y and
 * g, and the curves change their arrangement only over the roots of a few polynomials in g: those
 * of Collins's projection. For R = P/Q the one curve is |Q|^2 - |P|^2 = 0. */
#include "parameter/critical.h"

#include <stdlib.h>

#include "base/memory.h"

/* The same two variables serve for w = (1 + is)/(1 - is) and z = iy. */
enum { VARIABLE_S = VARIABLE_W, VARIABLE_Y = VARIABLE_Z };

/* Polynomials that live until the work is done. */
typedef struct {
    const fmpz_mpoly_ctx_struct *ring;
    fmpz_mpoly_struct **items;
    size_t count;
} pool;

typedef struct {
    fmpz_mpoly_struct *re, *im;
} complex_poly;

static fmpz_mpoly_struct *fresh(pool *polys)
{
    fmpz_mpoly_struct *added = memory_new(1, sizeof *added);
    fmpz_mpoly_init(added, polys->ring);
    /* NOLINTNEXTLINE(bugprone-sizeof-expression): the items are pointers */
    return *APPEND(polys->items, polys->count) = added;
}

/* FLINT gives up only on exponents too large for a word. */
static void require(int done)
{
    if (!done)
        abort();
}

static slong degree_in(const pool *polys, const fmpz_mpoly_t poly, slong variable)
{
    return fmpz_mpoly_degree_si(poly, variable, polys->ring);
}

static fmpz_mpoly_struct *coefficient(pool *polys, const fmpz_mpoly_t poly, slong variable,
                                      slong power)
{
    fmpz_mpoly_struct *result = fresh(polys);
    const ulong exponent = (ulong)FLINT_MAX(power, 0);
    fmpz_mpoly_get_coeff_vars_ui(result, poly, &variable, &exponent, 1, polys->ring);
    return result;
}

static fmpz_mpoly_struct *leading(pool *polys, const fmpz_mpoly_t poly, slong variable)
{
    return coefficient(polys, poly, variable, degree_in(polys, poly, variable));
}

/* Divides both by their greatest common divisor, and returns it. Not both are 0. */
static fmpz_mpoly_struct *remove_common(pool *polys, fmpz_mpoly_t a, fmpz_mpoly_t b)
{
    fmpz_mpoly_struct *common = fresh(polys);
    require(fmpz_mpoly_gcd(common, a, b, polys->ring));
    require(fmpz_mpoly_divides(a, a, common, polys->ring));
    require(fmpz_mpoly_divides(b, b, common, polys->ring));
    return common;
}

/* 1 if either is free of the variable. */
static fmpz_mpoly_struct *resultant(pool *polys, const fmpz_mpoly_t a, const fmpz_mpoly_t b,
                                    slong variable)
{
    fmpz_mpoly_struct *result = fresh(polys);
    fmpz_mpoly_one(result, polys->ring);
    if (degree_in(polys, a, variable) > 0 && degree_in(polys, b, variable) > 0)
        require(fmpz_mpoly_resultant(result, a, b, variable, polys->ring));
    return result;
}

/* Not 0, but 0 wherever roots of a polynomial that is not 0 meet or go to infinity. */
static fmpz_mpoly_struct *root_changes(pool *polys, const fmpz_mpoly_t poly, slong variable)
{
    fmpz_mpoly_struct *simple = fresh(polys), *result = fresh(polys);
    fmpz_mpoly_set(simple, poly, polys->ring);
    fmpz_mpoly_derivative(result, poly, variable, polys->ring);
    remove_common(polys, simple, result);
    fmpz_mpoly_one(result, polys->ring);
    if (degree_in(polys, simple, variable) > 1)
        require(fmpz_mpoly_discriminant(result, simple, variable, polys->ring));
    fmpz_mpoly_mul(result, result, leading(polys, poly, variable), polys->ring);
    return result;
}

/* Not 0, but 0 wherever a root of a complex polynomial crosses the real line or leaves it. */
static fmpz_mpoly_struct *real_line_crossings(pool *polys, complex_poly poly, slong variable)
{
    const fmpz_mpoly_struct *common = remove_common(polys, poly.re, poly.im);
    fmpz_mpoly_struct *result = resultant(polys, poly.re, poly.im, variable);
    const slong re = degree_in(polys, poly.re, variable), im = degree_in(polys, poly.im, variable);
    const fmpz_mpoly_struct *higher = re > im ? poly.re : poly.im,
                            *lower = re > im ? poly.im : poly.re;
    if (re != im)
        fmpz_mpoly_mul(result, result, leading(polys, higher, variable), polys->ring);
    if (re != im && degree_in(polys, lower, variable) == 0)
        fmpz_mpoly_mul(result, result, lower, polys->ring);
    fmpz_mpoly_mul(result, result, root_changes(polys, common, variable), polys->ring);
    return result;
}

/* The polynomial with iy for z, and is for w. */
static complex_poly on_imaginary_axes(pool *polys, const fmpz_mpoly_t poly)
{
    const complex_poly parts = {fresh(polys), fresh(polys)};
    for (slong i = 0; i < poly->length; i++) {
        ulong power[VARIABLES] = {0};
        fmpz_mpoly_get_term_exp_ui(power, poly, i, polys->ring);
        const ulong turns = power[VARIABLE_W] + power[VARIABLE_Z];
        fmpz_mpoly_struct *part = turns % 2 == 0 ? parts.re : parts.im;
        fmpz_mpoly_push_term_fmpz_ui(part, poly->coeffs + i, power, polys->ring);
        if (turns % 4 >= 2)
            fmpz_neg(part->coeffs + part->length - 1, poly->coeffs + i);
    }
    return parts;
}

/* (1 - w)^k times the polynomial at (1 + w)/(1 - w). The unit circle becomes the imaginary axis. */
static fmpz_mpoly_struct *cayley_transform(pool *polys, const fmpz_mpoly_t poly)
{
    const fmpz_mpoly_ctx_struct *ring = polys->ring;
    fmpz_mpoly_struct *result = fresh(polys), *plus = fresh(polys), *minus = fresh(polys),
                      *power = fresh(polys);
    fmpz_mpoly_gen(plus, VARIABLE_W, ring);
    fmpz_mpoly_neg(minus, plus, ring);
    fmpz_mpoly_add_ui(plus, plus, 1, ring);
    fmpz_mpoly_add_ui(minus, minus, 1, ring);
    fmpz_mpoly_one(power, ring);
    for (slong k = degree_in(polys, poly, VARIABLE_W); k >= 0; k--) {
        fmpz_mpoly_struct *term = coefficient(polys, poly, VARIABLE_W, k);
        fmpz_mpoly_mul(term, term, power, ring);
        fmpz_mpoly_mul(result, result, plus, ring);
        fmpz_mpoly_add(result, result, term, ring);
        fmpz_mpoly_mul(power, power, minus, ring);
    }
    return result;
}

static fmpz_mpoly_struct *unit_circle_crossings(pool *polys, const fmpz_mpoly_t poly)
{
    return real_line_crossings(polys, on_imaginary_axes(polys, cayley_transform(polys, poly)),
                               VARIABLE_S);
}

/* Adds the factors of a polynomial in g alone. One that is 0 adds none. */
static void add_factors(fmpz_poly_factor_t known, const pool *polys, const fmpz_mpoly_t poly)
{
    fmpz_poly_t in_g;
    fmpz_poly_factor_t factors;
    fmpz_poly_init(in_g);
    fmpz_poly_factor_init(factors);
    require(fmpz_mpoly_get_fmpz_poly(in_g, poly, VARIABLE_G, polys->ring));
    if (fmpz_poly_degree(in_g) > 0)
        fmpz_poly_factor(factors, in_g);
    for (slong i = 0; i < factors->num; i++) {
        fmpz_poly_primitive_part(in_g, factors->p + i);
        fmpz_poly_factor_insert(known, in_g, 1);
    }
    fmpz_poly_factor_clear(factors);
    fmpz_poly_clear(in_g);
}

/* Takes out every factor y, and then puts y for y^2 if the polynomial is even, as by symmetry those
 * here are. */
static void halve_degree(const pool *polys, fmpz_mpoly_t poly)
{
    fmpz *shift = _fmpz_vec_init(2 * (slong)VARIABLES), *stride = shift + VARIABLES;
    fmpz_mpoly_deflation(shift, stride, poly, polys->ring);
    fmpz_set_ui(stride + VARIABLE_Y, fmpz_is_even(stride + VARIABLE_Y) ? 2 : 1);
    fmpz_one(stride + VARIABLE_S);
    fmpz_one(stride + VARIABLE_G);
    fmpz_zero(shift + VARIABLE_G);
    fmpz_mpoly_deflate(poly, poly, shift, stride, polys->ring);
    _fmpz_vec_clear(shift, 2 * (slong)VARIABLES);
}

static void add_axis_changes(critical_values *critical, pool *polys, const fmpz_mpoly_t phi)
{
    fmpz_mpoly_struct *curves = unit_circle_crossings(polys, phi);
    halve_degree(polys, curves);
    add_factors(critical->all, polys, coefficient(polys, curves, VARIABLE_Y, 0));
    add_factors(critical->all, polys, root_changes(polys, curves, VARIABLE_Y));
}

/* Poles pass through infinity, or cross the axis. Through z = 0 they make a singular value. */
static void add_pole_changes(critical_values *critical, pool *polys, const fmpz_mpoly_t phi)
{
    const complex_poly top = on_imaginary_axes(polys, leading(polys, phi, VARIABLE_W));
    add_factors(critical->all, polys, leading(polys, leading(polys, phi, VARIABLE_W), VARIABLE_Z));
    halve_degree(polys, top.re);
    halve_degree(polys, top.im);
    add_factors(critical->all, polys, real_line_crossings(polys, top, VARIABLE_Y));
}

/* A repeated factor on the unit circle is a root of the derivative there too. */
static void add_changes_at_origin(critical_values *critical, pool *polys, const fmpz_mpoly_t phi)
{
    const fmpz_mpoly_struct *rho = coefficient(polys, phi, VARIABLE_Z, 0);
    fmpz_mpoly_struct *derivative = fresh(polys), *repeats = fresh(polys);
    add_factors(critical->singular, polys,
                coefficient(polys, rho, VARIABLE_W, degree_in(polys, phi, VARIABLE_W)));
    if (degree_in(polys, rho, VARIABLE_W) > 1) {
        fmpz_mpoly_derivative(derivative, rho, VARIABLE_W, polys->ring);
        require(fmpz_mpoly_gcd(repeats, root_changes(polys, rho, VARIABLE_W),
                               unit_circle_crossings(polys, derivative), polys->ring));
        add_factors(critical->singular, polys, repeats);
    }
    if (rho->length > 0)
        add_factors(critical->all, polys, unit_circle_crossings(polys, rho));
    fmpz_poly_factor_concat(critical->all, critical->singular);
}

static void pool_clear(pool *polys)
{
    for (size_t i = 0; i < polys->count; i++) {
        fmpz_mpoly_clear(polys->items[i], polys->ring);
        free(polys->items[i]);
    }
    free(polys->items);
}

void critical_values_init(critical_values *critical, const fmpz_mpoly_t phi,
                          const fmpz_mpoly_ctx_t ring)
{
    pool polys = {.ring = ring};
    fmpz_poly_factor_init(critical->all);
    fmpz_poly_factor_init(critical->singular);
    add_axis_changes(critical, &polys, phi);
    add_pole_changes(critical, &polys, phi);
    add_changes_at_origin(critical, &polys, phi);
    pool_clear(&polys);
}

void critical_values_add_cancellations(critical_values *critical, const fmpz_mpoly_t phi,
                                       const fmpz_mpoly_ctx_t ring)
{
    pool polys = {.ring = ring};
    const fmpz_mpoly_struct *top = leading(&polys, phi, VARIABLE_W);
    for (slong k = 0; k < degree_in(&polys, phi, VARIABLE_W); k++) {
        const fmpz_mpoly_struct *other = coefficient(&polys, phi, VARIABLE_W, k);
        const fmpz_mpoly_struct *cancels = resultant(&polys, top, other, VARIABLE_Z);
        add_factors(critical->all, &polys, cancels);
        if (other->length > 0 && cancels->length > 0)
            break;
    }
    pool_clear(&polys);
}

void critical_values_clear(critical_values *critical)
{
    fmpz_poly_factor_clear(critical->all);
    fmpz_poly_factor_clear(critical->singular);
}
