/* The operations on surds that use the tower: each splits a surd as low + high * (last root). */
#include <stdlib.h>

#include "base/memory.h"
#include "base/surd.h"
#include "base/surd_ball.h"

number_field *field_new(void)
{
    return field_share(memory_new(1, sizeof(number_field)));
}

number_field *field_share(number_field *numbers)
{
    if (numbers != NULL)
        numbers->owners++;
    return numbers;
}

void field_release(number_field *numbers)
{
    if (numbers == NULL || --numbers->owners > 0)
        return;
    for (slong i = 0; i < numbers->roots; i++)
        surd_clear(numbers->radicand + i);
    free(numbers);
}

static slong last_root(const surd *x)
{
    return (slong)FLINT_BIT_COUNT((ulong)x->size - 1) - 1;
}

/* A view, which owns nothing. */
static surd half(const surd *x, slong root, bool high)
{
    const slong width = WORD(1) << root;
    if (x->size <= width)
        return high ? (surd){0} : *x;
    surd view = {x->in, high ? x->size - width : width, x->part + (high ? width : 0)};
    while (view.size > 0 && fmpq_poly_is_zero(view.part + view.size - 1))
        view.size--;
    return view;
}

/* Consumes both halves. */
static void join(surd *x, surd *low, surd *high, slong root, const number_field *in)
{
    const slong width = WORD(1) << root;
    surd_resize(low, width + high->size, in);
    for (slong i = 0; i < high->size; i++)
        fmpq_poly_swap(low->part + width + i, high->part + i);
    surd_trim(low);
    surd_clear(high);
    surd_clear(x);
    *x = *low;
    *low = (surd){0};
}

void surd_mul(surd *product, const surd *a, const surd *b)
{
    if (a->size < b->size) {
        surd_mul(product, b, a);
        return;
    }
    surd low = {0}, high = {0};
    if (b->size <= 1) {
        surd_resize(&low, a->size * b->size, a->in);
        for (slong i = 0; i < low.size; i++)
            fmpq_poly_mul(low.part + i, a->part + i, b->part);
        surd_clear(product);
        *product = low;
        return;
    }
    const slong root = last_root(a);
    const surd a0 = half(a, root, false), a1 = half(a, root, true);
    const surd b0 = half(b, root, false), b1 = half(b, root, true);
    surd_mul(&low, &a1, &b1);
    surd_mul(&low, &low, a->in->radicand + root);
    surd_addmul(&low, &a0, &b0);
    surd_mul(&high, &a0, &b1);
    surd_addmul(&high, &a1, &b0);
    join(product, &low, &high, root, a->in);
}

void surd_addmul(surd *sum, const surd *a, const surd *b)
{
    surd product = {0};
    surd_mul(&product, a, b);
    surd_add(sum, sum, &product);
    surd_clear(&product);
}

void surd_submul(surd *difference, const surd *a, const surd *b)
{
    surd product = {0};
    surd_mul(&product, a, b);
    surd_sub(difference, difference, &product);
    surd_clear(&product);
}

/* Multiplies both by conjugates of x until x is rational. */
static void rationalise(surd *x, surd *other)
{
    surd conjugate = {0};
    while (x->size > 1) {
        surd_set(&conjugate, x);
        for (slong i = WORD(1) << last_root(x); i < x->size; i++)
            fmpq_poly_neg(conjugate.part + i, conjugate.part + i);
        surd_mul(other, other, &conjugate);
        surd_mul(x, x, &conjugate);
    }
    surd_clear(&conjugate);
}

void surd_divide(surd *quotient, const surd *a, const surd *b)
{
    surd divisor = {0};
    surd_set(&divisor, b);
    surd_set(quotient, a);
    rationalise(&divisor, quotient);
    for (slong i = 0; i < quotient->size; i++)
        fmpq_poly_div(quotient->part + i, quotient->part + i, divisor.part);
    surd_trim(quotient);
    surd_clear(&divisor);
}

void surd_norm(fmpz_poly_t norm, const surd *x)
{
    surd product = {0}, zero = {0};
    surd_set(&product, x);
    rationalise(&product, &zero);
    fmpz_poly_zero(norm);
    if (product.size > 0)
        fmpq_poly_get_numerator(norm, product.part);
    surd_clear(&zero);
    surd_clear(&product);
}

static void make_monic(surd *x)
{
    surd lead = {0};
    if (x->size > 0) {
        surd_slice(&lead, x, surd_degree(x), 1);
        surd_divide(x, x, &lead);
    }
    surd_clear(&lead);
}

/* Euclid's algorithm swells, so the usual case is settled among the rationals. */
static bool norms_are_coprime(const surd *a, const surd *b)
{
    fmpz_poly_t first, second;
    fmpz_poly_init(first);
    fmpz_poly_init(second);
    surd_norm(first, a);
    surd_norm(second, b);
    fmpz_poly_gcd(first, first, second);
    const bool coprime = fmpz_poly_degree(first) == 0;
    fmpz_poly_clear(second);
    fmpz_poly_clear(first);
    return coprime;
}

void surd_gcd(surd *common, const surd *a, const surd *b)
{
    surd x = {0}, y = {0}, term = {0};
    surd_set(&x, a);
    surd_set(&y, b);
    if (x.size == 1 && y.size == 1) {
        fmpq_poly_gcd(x.part, x.part, y.part);
        surd_clear(&y);
    } else if (x.size > 0 && y.size > 0 && norms_are_coprime(&x, &y)) {
        surd_set_si(&x, 1);
        surd_clear(&y);
    }
    while (y.size > 0) {
        make_monic(&y);
        while (surd_degree(&x) >= surd_degree(&y)) {
            surd_slice(&term, &x, surd_degree(&x), 1);
            surd_shift(&term, &term, surd_degree(&x) - surd_degree(&y));
            surd_submul(&x, &term, &y);
        }
        const surd remainder = x;
        x = y;
        y = remainder;
    }
    make_monic(&x);
    surd_set(common, &x);
    surd_clear(&term);
    surd_clear(&y);
    surd_clear(&x);
}

void surd_squarefree(surd *result, const surd *x)
{
    surd repeated = {0};
    surd_derivative(&repeated, x);
    surd_gcd(&repeated, &repeated, x);
    surd_divide(result, x, &repeated);
    surd_clear(&repeated);
}

static bool rational_sqrt(surd *root, const surd *x)
{
    fmpq_t value;
    fmpq_init(value);
    surd_get_fmpq(value, x);
    const bool square = fmpz_is_square(fmpq_numref(value)) && fmpz_is_square(fmpq_denref(value));
    if (square) {
        fmpz_sqrt(fmpq_numref(value), fmpq_numref(value));
        fmpz_sqrt(fmpq_denref(value), fmpq_denref(value));
        surd_set_fmpq(root, value);
    }
    fmpq_clear(value);
    return square;
}

/* A root of either sign, among the first `roots` roots. If a + b s = (u + v s)^2, then
 * a^2 - b^2 s^2 is a square n^2, and u^2 is (a + n)/2 for one sign of n. */
static bool known_sqrt(surd *result, const number_field *numbers, slong roots, const surd *x)
{
    if (roots == 0)
        return rational_sqrt(result, x);
    const slong root = roots - 1;
    const surd a = half(x, root, false), b = half(x, root, true);
    surd u = {0}, v = {0}, n = {0}, square = {0};
    bool found = false;
    if (b.size == 0) {
        surd_divide(&square, &a, numbers->radicand + root);
        found = known_sqrt(&u, numbers, root, &a) || known_sqrt(&v, numbers, root, &square);
    } else {
        surd_mul(&v, &b, &b);
        surd_mul(&square, &a, &a);
        surd_submul(&square, &v, numbers->radicand + root);
        for (int signs = known_sqrt(&n, numbers, root, &square) ? 2 : 0; !found && signs-- > 0;) {
            surd_scale_si(&n, &n, -1, 1);
            surd_add(&square, &a, &n);
            surd_scale_si(&square, &square, 1, 2);
            found = known_sqrt(&u, numbers, root, &square);
        }
        surd_scale_si(&v, &b, 1, 2);
        if (found)
            surd_divide(&v, &v, &u);
    }
    if (found)
        join(result, &u, &v, root, numbers);
    surd_clear(&square);
    surd_clear(&n);
    surd_clear(&v);
    surd_clear(&u);
    return found;
}

bool field_sqrt(surd *root, number_field *numbers, const surd *x)
{
    if (known_sqrt(root, numbers, numbers->roots, x)) {
        surd_scale_si(root, root, surd_sign(root), 1);
        return true;
    }
    if (numbers->roots == FIELD_MAX_ROOTS)
        return false;
    fmpq_t scale;
    fmpq_init(scale);
    fmpq_one(scale);
    for (slong i = 0; i < x->size; i++)
        fmpz_lcm(fmpq_numref(scale), fmpq_numref(scale), x->part[i].den);
    surd *radicand = numbers->radicand + numbers->roots, low = {0}, high = {0};
    surd_scale(radicand, x, scale);
    surd_scale(radicand, radicand, scale);
    fmpq_inv(scale, scale);
    surd_set_fmpq(&high, scale);
    join(root, &low, &high, numbers->roots++, numbers);
    fmpq_clear(scale);
    return true;
}
