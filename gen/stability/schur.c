#include "stability/schur.h"

#include "base/memory.h"
#include "base/surd_ball.h"
#include "stability/sign.h"

/* A polynomial in w. Entries 2k and 2k + 1 are the real and imaginary parts of the coefficient of
 * w^k, each a polynomial in r. */
typedef struct {
    surd *parts;
    slong degree;
} complex_poly;

static complex_poly complex_poly_new(slong degree)
{
    return (complex_poly){surd_vec_new(2 * (degree + 1)), degree};
}

static void complex_poly_free(complex_poly p)
{
    surd_vec_free(p.parts, 2 * (p.degree + 1));
}

static void part_along(fmpq_poly_t re, fmpq_poly_t im, const fmpq_poly_t poly,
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
    fmpz_mul(n + SCALE, n + SCALE, poly->den);
    fmpq_poly_scalar_div_fmpz(re, re, n + SCALE);
    fmpq_poly_scalar_div_fmpz(im, im, n + SCALE);
    _fmpz_vec_clear(n, WHOLES);
}

void polynomial_along(surd *re, surd *im, const surd *poly, const point *direction)
{
    surd_resize(re, poly->size, poly->in);
    surd_resize(im, poly->size, poly->in);
    for (slong i = 0; i < poly->size; i++)
        part_along(re->part + i, im->part + i, poly->part + i, direction);
    surd_trim(re);
    surd_trim(im);
}

static complex_poly along(const characteristic *phi, const point *direction)
{
    const complex_poly p = complex_poly_new(phi->degree);
    for (slong k = 0; k <= phi->degree; k++)
        polynomial_along(p.parts + 2 * k, p.parts + 2 * k + 1, phi->exact + k, direction);
    return p;
}

/* With p* the reversed conjugate of p: (p*(0) p - p(0) p*) / w. Its top coefficient is real. */
static complex_poly schur_transform(complex_poly p)
{
    const complex_poly next = complex_poly_new(p.degree - 1);
    const surd *top = p.parts + 2 * p.degree, *bottom = p.parts;
    for (slong k = 1; k <= p.degree; k++) {
        const surd *own = p.parts + 2 * k, *mirror = p.parts + 2 * (p.degree - k);
        surd *re = next.parts + 2 * (k - 1), *im = re + 1;
        surd_addmul(re, top, own);
        surd_addmul(re, top + 1, own + 1);
        surd_submul(re, bottom, mirror);
        surd_submul(re, bottom + 1, mirror + 1);
        if (k == p.degree)
            break;
        surd_addmul(im, top, own + 1);
        surd_submul(im, top + 1, own);
        surd_submul(im, bottom + 1, mirror);
        surd_addmul(im, bottom, mirror + 1);
    }
    return next;
}

static bool is_zero(complex_poly p)
{
    for (slong i = 0; i < 2 * (p.degree + 1); i++)
        if (p.parts[i].size > 0)
            return false;
    return true;
}

/* Keeps sizes from doubling at each step. The roots in w do not change. */
static void remove_common_factor(complex_poly p)
{
    surd common = {0};
    fmpq_t content;
    fmpq_init(content);
    const slong count = 2 * (p.degree + 1);
    for (slong i = count - 1; i >= 0 && surd_degree(&common) != 0; i--)
        surd_gcd(&common, &common, p.parts + i);
    const surd *top = p.parts + count - 2;
    fmpq_poly_content(content, top->part + top->size - 1);
    surd_scale(&common, &common, content);
    for (slong i = 0; i < count; i++)
        surd_divide(p.parts + i, p.parts + i, &common);
    fmpq_clear(content);
    surd_clear(&common);
}

/* Consumes p. */
static void recurse(schur_conditions *conditions, complex_poly p)
{
    *conditions = (schur_conditions){0};
    while (p.degree > 0) {
        const complex_poly next = schur_transform(p);
        const surd *top = next.parts + 2 * next.degree;
        if (is_zero(next)) { /* the roots mirror in the circle: the derivative decides */
            conditions->on_circle++;
            for (slong i = 0; i < 2 * p.degree; i++)
                surd_scale_si(next.parts + i, p.parts + i + 2, i / 2 + 1, 1);
        } else {
            surd *condition = APPEND(conditions->polys, conditions->count);
            surd_set(condition, top);
            conditions->first_strict += conditions->on_circle == 0;
            if (top->size == 0) {
                surd_set_si(condition, -1);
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
    surd_vec_free(conditions->polys, conditions->count);
}

/* Consumes p, whose coefficients are numbers. */
static root_places places_of(complex_poly p)
{
    bool bounded = !is_zero((complex_poly){p.parts + 2 * p.degree, 0});
    schur_conditions conditions;
    recurse(&conditions, p);
    for (slong i = 0; i < conditions.count; i++)
        bounded = bounded && surd_sign(conditions.polys + i) > 0;
    schur_conditions_clear(&conditions);
    if (!bounded)
        return ROOTS_OUTSIDE;
    if (conditions.on_circle == 0)
        return ROOTS_INSIDE;
    return conditions.on_circle == 1 ? ROOTS_SIMPLE_ON_CIRCLE : ROOTS_REPEATED_ON_CIRCLE;
}

root_places roots_against_circle(const surd *poly, const fmpq_t radius)
{
    const complex_poly p = complex_poly_new(surd_degree(poly));
    fmpq_t power;
    fmpq_init(power);
    for (slong k = 0; k <= p.degree; k++) {
        fmpq_pow_si(power, radius, k);
        surd_slice(p.parts + 2 * k, poly, k, 1);
        surd_scale(p.parts + 2 * k, p.parts + 2 * k, power);
    }
    fmpq_clear(power);
    return places_of(p);
}

static root_places places_at(const characteristic *phi, const point *z)
{
    const complex_poly p = along(phi, z);
    for (slong i = 0; i < 2 * (p.degree + 1); i++)
        surd_evaluate(p.parts + i, p.parts + i, &(fmpq){1, 1});
    return places_of(p);
}

bool grows_at(const characteristic *phi, const point *z)
{
    return places_at(phi, z) == ROOTS_OUTSIDE;
}

bool root_condition_at(const characteristic *phi, const point *z)
{
    return places_at(phi, z) <= ROOTS_SIMPLE_ON_CIRCLE;
}

bool is_zero_stable(const characteristic *phi)
{
    return root_condition_at(phi, &(point){{{0, 1}}, {{0, 1}}});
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
        grows = polynomial_is_ever_negative(r, conditions.polys + i);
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
