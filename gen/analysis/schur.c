#include "analysis/schur.h"

#include <stdlib.h>

#include "analysis/sign.h"
#include "base/memory.h"

/* A polynomial in w. Entries 2k and 2k + 1 are the real and imaginary parts of the coefficient of
 * w^k, each a polynomial in r. */
typedef struct {
    fmpq_poly_struct *parts;
    slong degree;
} complex_poly;

static complex_poly complex_poly_new(slong degree)
{
    complex_poly p = {memory_new(2 * ((size_t)degree + 1), sizeof *p.parts), degree};
    for (slong i = 0; i < 2 * (degree + 1); i++)
        fmpq_poly_init(p.parts + i);
    return p;
}

static void complex_poly_free(complex_poly p)
{
    for (slong i = 0; i < 2 * (p.degree + 1); i++)
        fmpq_poly_clear(p.parts + i);
    free(p.parts);
}

void polynomial_along(fmpq_poly_t re, fmpq_poly_t im, const fmpz_poly_t poly,
                      const point *direction)
{
    /* Over one denominator the powers of the direction are Gaussian integers. */
    enum { X, Y, UNIT, POWER_RE, POWER_IM, SCALE, TERM, WHOLES };
    fmpz *n = _fmpz_vec_init(WHOLES);
    fmpz_mul(n + X, fmpq_numref(direction->re), fmpq_denref(direction->im));
    fmpz_mul(n + Y, fmpq_numref(direction->im), fmpq_denref(direction->re));
    fmpz_lcm(n + UNIT, fmpq_denref(direction->re), fmpq_denref(direction->im));
    fmpz_gcd(n + TERM, fmpq_denref(direction->re), fmpq_denref(direction->im));
    _fmpz_vec_scalar_divexact_fmpz(n + X, n + X, 2, n + TERM);
    fmpz_one(n + POWER_RE);
    fmpq_poly_zero(re);
    fmpq_poly_zero(im);
    for (slong j = 0; j < poly->length; j++) {
        fmpz_pow_ui(n + SCALE, n + UNIT, (ulong)(poly->length - 1 - j));
        fmpz_mul(n + SCALE, n + SCALE, poly->coeffs + j);
        fmpz_mul(n + TERM, n + SCALE, n + POWER_RE);
        fmpq_poly_set_coeff_fmpz(re, j, n + TERM);
        fmpz_mul(n + TERM, n + SCALE, n + POWER_IM);
        fmpq_poly_set_coeff_fmpz(im, j, n + TERM);
        fmpz_fmms(n + TERM, n + POWER_RE, n + X, n + POWER_IM, n + Y);
        fmpz_fmma(n + SCALE, n + POWER_RE, n + Y, n + POWER_IM, n + X);
        fmpz_swap(n + POWER_RE, n + TERM);
        fmpz_swap(n + POWER_IM, n + SCALE);
    }
    fmpz_pow_ui(n + SCALE, n + UNIT, (ulong)FLINT_MAX(poly->length - 1, 0));
    fmpq_poly_scalar_div_fmpz(re, re, n + SCALE);
    fmpq_poly_scalar_div_fmpz(im, im, n + SCALE);
    _fmpz_vec_clear(n, WHOLES);
}

static complex_poly along(const characteristic *phi, const point *direction)
{
    const complex_poly p = complex_poly_new(phi->degree);
    for (slong k = 0; k <= phi->degree; k++)
        polynomial_along(p.parts + 2 * k, p.parts + 2 * k + 1, phi->coefficient + k, direction);
    return p;
}

/* With p* the reversed conjugate of p: (p*(0) p - p(0) p*) / w. Its top coefficient is real. */
static complex_poly schur_transform(complex_poly p)
{
    const complex_poly next = complex_poly_new(p.degree - 1);
    const fmpq_poly_struct *top = p.parts + 2 * p.degree, *bottom = p.parts;
    for (slong k = 1; k <= p.degree; k++) {
        const fmpq_poly_struct *own = p.parts + 2 * k, *mirror = p.parts + 2 * (p.degree - k);
        fmpq_poly_struct *re = next.parts + 2 * (k - 1), *im = re + 1;
        fmpq_poly_addmul(re, top, own);
        fmpq_poly_addmul(re, top + 1, own + 1);
        fmpq_poly_submul(re, bottom, mirror);
        fmpq_poly_submul(re, bottom + 1, mirror + 1);
        if (k == p.degree)
            break;
        fmpq_poly_addmul(im, top, own + 1);
        fmpq_poly_submul(im, top + 1, own);
        fmpq_poly_submul(im, bottom + 1, mirror);
        fmpq_poly_addmul(im, bottom, mirror + 1);
    }
    return next;
}

static bool is_zero(complex_poly p)
{
    for (slong i = 0; i < 2 * (p.degree + 1); i++)
        if (!fmpq_poly_is_zero(p.parts + i))
            return false;
    return true;
}

/* Keeps sizes from doubling at each step. The roots in w do not change. */
static void remove_common_factor(complex_poly p)
{
    fmpq_poly_t common;
    fmpq_t content;
    fmpq_poly_init(common);
    fmpq_init(content);
    const slong count = 2 * (p.degree + 1);
    for (slong i = count - 1; i >= 0; i--)
        fmpq_poly_gcd(common, common, p.parts + i);
    fmpq_poly_content(content, p.parts + count - 2);
    fmpq_poly_scalar_mul_fmpq(common, common, content);
    for (slong i = 0; i < count; i++)
        fmpq_poly_div(p.parts + i, p.parts + i, common);
    fmpq_clear(content);
    fmpq_poly_clear(common);
}

/* Consumes p. */
static void recurse(schur_conditions *conditions, complex_poly p)
{
    *conditions = (schur_conditions){.simple_on_circle = true};
    for (int derivatives = 0; p.degree > 0;) {
        const complex_poly next = schur_transform(p);
        const fmpq_poly_struct *top = next.parts + 2 * next.degree;
        if (is_zero(next)) { /* the roots mirror in the circle: the derivative decides */
            conditions->simple_on_circle = ++derivatives == 1;
            for (slong i = 0; i < 2 * p.degree; i++)
                fmpq_poly_scalar_mul_si(next.parts + i, p.parts + i + 2, i / 2 + 1);
        } else {
            fmpz_poly_struct *condition = APPEND(conditions->polys, conditions->count);
            fmpz_poly_init(condition);
            fmpq_poly_get_numerator(condition, top);
            if (fmpq_poly_is_zero(top)) {
                fmpz_poly_set_si(condition, -1);
                complex_poly_free(next);
                break;
            }
            if (next.degree > 0)
                remove_common_factor(next);
        }
        complex_poly_free(p);
        p = next;
    }
    complex_poly_free(p);
}

void schur_conditions_init(schur_conditions *conditions, const characteristic *phi,
                           const point *direction)
{
    recurse(conditions, along(phi, direction));
}

void schur_conditions_clear(schur_conditions *conditions)
{
    for (slong i = 0; i < conditions->count; i++)
        fmpz_poly_clear(conditions->polys + i);
    free(conditions->polys);
}

static bool bounded_at(bool *simple_on_circle, const characteristic *phi, const point *z)
{
    const complex_poly p = along(phi, z);
    const fmpz one = 1;
    fmpq_t value;
    fmpq_init(value);
    for (slong i = 0; i < 2 * (p.degree + 1); i++) {
        fmpq_poly_evaluate_fmpz(value, p.parts + i, &one);
        fmpq_poly_set_fmpq(p.parts + i, value);
    }
    fmpq_clear(value);
    bool bounded = !is_zero((complex_poly){p.parts + 2 * p.degree, 0});
    schur_conditions conditions;
    recurse(&conditions, p);
    for (slong i = 0; i < conditions.count; i++)
        bounded = bounded && fmpz_sgn(conditions.polys[i].coeffs) > 0;
    *simple_on_circle = conditions.simple_on_circle;
    schur_conditions_clear(&conditions);
    return bounded;
}

bool grows_at(const characteristic *phi, const point *z)
{
    bool simple = false;
    return !bounded_at(&simple, phi, z);
}

bool root_condition_at(const characteristic *phi, const point *z)
{
    bool simple = false;
    return bounded_at(&simple, phi, z) && simple;
}

bool grows_on_ray(point *witness, const characteristic *phi, const ray *edge)
{
    point direction;
    schur_conditions conditions;
    fmpq_t before, r;
    point_init(&direction);
    fmpq_init(before);
    fmpq_init(r);
    ray_direction(&direction, edge);
    schur_conditions_init(&conditions, phi, &direction);
    bool grows = false;
    for (slong i = 0; !grows && i < conditions.count; i++)
        grows = polynomial_turns_negative(before, r, conditions.polys + i);
    /* The conditions say nothing at finitely many points; from one of those, step aside. */
    fmpq_set(before, r);
    for (ulong halvings = 1; grows; halvings++) {
        fmpq_mul(witness->re, direction.re, r);
        fmpq_mul(witness->im, direction.im, r);
        if (grows_at(phi, witness))
            break;
        fmpq_div_2exp(r, before, halvings);
        fmpq_add(r, r, before);
    }
    schur_conditions_clear(&conditions);
    fmpq_clear(r);
    fmpq_clear(before);
    point_clear(&direction);
    return grows;
}
