/* Bisection with Descartes' rule of signs (Vincent, Collins and Akritas). FLINT 2 can only count
 * real roots, by Sturm sequences, which are far too slow at the sizes met here. */
#include "stability/sign.h"

#include <stdlib.h>

#include "base/memory.h"
#include "base/polynomial.h"
#include "base/surd_ball.h"

/* The interval bound * (index, index + 1) / 2^depth, with the polynomial mapped onto (0, 1). */
typedef struct {
    fmpz_poly_t mapped;
    fmpz_t index;
    ulong depth;
} cell;

typedef enum { NEVER_NEGATIVE, NEGATIVE, ROOT_ON_GRID } outcome;

static slong sign_changes(const fmpz_poly_t poly)
{
    slong changes = 0;
    int last = 0;
    for (slong i = 0; i < poly->length; i++) {
        const int sign = fmpz_sgn(poly->coeffs + i);
        changes += sign * last < 0;
        last = sign != 0 ? sign : last;
    }
    return changes;
}

static void shift_by_one(fmpz_poly_t result, const fmpz_poly_t poly)
{
    const fmpz one = 1;
    fmpz_poly_taylor_shift(result, poly, &one);
}

/* At least the number of roots in (0, 1), and equal to it if 0 or 1. */
static slong unit_root_bound(const fmpz_poly_t poly)
{
    if (sign_changes(poly) == 0)
        return 0;
    fmpz_poly_t mapped;
    fmpz_poly_init(mapped);
    fmpz_poly_reverse(mapped, poly, poly->length);
    shift_by_one(mapped, mapped);
    const slong changes = sign_changes(mapped);
    fmpz_poly_clear(mapped);
    return changes;
}

static void cell_clear(cell *c)
{
    fmpz_poly_clear(c->mapped);
    fmpz_clear(c->index);
}

static void cell_edge(fmpq_t edge, const cell *c, ulong side, const fmpz_t bound)
{
    fmpq_one(edge);
    fmpz_add_ui(fmpq_numref(edge), c->index, side);
    fmpq_mul_fmpz(edge, edge, bound);
    fmpq_div_2exp(edge, edge, c->depth);
}

/* Turns `whole` into its right half, and fills in the left. */
static void split(cell *left, cell *whole)
{
    fmpz_poly_init(left->mapped);
    fmpz_poly_set(left->mapped, whole->mapped);
    _fmpz_poly_scale_2exp(left->mapped->coeffs, left->mapped->length, -1);
    fmpz_init(left->index);
    fmpz_mul_2exp(left->index, whole->index, 1);
    left->depth = ++whole->depth;
    fmpz_add_ui(whole->index, left->index, 1);
    shift_by_one(whole->mapped, left->mapped);
}

/* The term that outweighs all others together on the circle of radius 2^-level, or -1. */
static slong ruling_term(const fmpz_poly_t poly, slong level)
{
    slong ruler = -1, most = WORD_MIN, next = WORD_MIN;
    for (slong i = 0; i < poly->length; i++) {
        if (fmpz_is_zero(poly->coeffs + i))
            continue;
        const slong size = (slong)fmpz_bits(poly->coeffs + i) - i * level;
        next = FLINT_MAX(next, FLINT_MIN(size, most));
        ruler = size > most ? i : ruler;
        most = FLINT_MAX(most, size);
    }
    return next + (slong)FLINT_BIT_COUNT((ulong)poly->length) < most ? ruler : -1;
}

/* Shrinks the cell that starts at 0 past sizes at which no root lies, as bisection would in a
 * thousand steps for a root of 1e-300. By Pellet's theorem there is none between two circles on
 * which the same term rules. */
static bool skip_empty_sizes(cell *first)
{
    enum { LEAST_SKIP = 32 };
    const slong ruler = ruling_term(first->mapped, 0);
    slong skip = 0;
    for (slong next = LEAST_SKIP; ruler > 0 && ruling_term(first->mapped, next) == ruler; next *= 2)
        skip = next;
    if (skip > 0)
        _fmpz_poly_scale_2exp(first->mapped->coeffs, first->mapped->length, -skip);
    first->depth += (ulong)skip;
    return skip > 0;
}

/* Visits the roots of `simple` from the left, and tests the sign of `poly` after each. */
static outcome search(fmpq_t before, fmpq_t where, const surd *poly, const fmpz_poly_t simple,
                      const fmpz_t bound)
{
    size_t count = 1;
    cell *stack = memory_new(1, sizeof *stack);
    fmpz_poly_init(stack->mapped);
    fmpz_init(stack->index);
    fmpz_poly_set_coeff_fmpz(stack->mapped, 1, bound);
    fmpz_poly_compose(stack->mapped, simple, stack->mapped);
    outcome result = NEVER_NEGATIVE;
    while (count > 0 && result == NEVER_NEGATIVE) {
        cell *top = &stack[count - 1];
        if (fmpz_is_zero(top->index) && skip_empty_sizes(top))
            continue;
        const slong roots = unit_root_bound(top->mapped);
        if (roots > 1 || (roots == 1 && fmpz_is_zero(top->index))) {
            stack = memory_resize(stack, ++count, sizeof *stack);
            split(&stack[count - 1], &stack[count - 2]);
            if (fmpz_is_zero(stack[count - 2].mapped->coeffs))
                result = ROOT_ON_GRID;
            continue;
        }
        if (roots == 1 || fmpz_is_zero(top->index)) {
            cell_edge(before, top, 0, bound);
            cell_edge(where, top, 1, bound);
            if (surd_sign_at(poly, where) < 0)
                result = NEGATIVE;
        }
        cell_clear(&stack[--count]);
    }
    while (count > 0)
        cell_clear(&stack[--count]);
    free(stack);
    return result;
}

void polynomial_simple_roots(fmpz_poly_t simple, const surd *poly)
{
    surd_norm(simple, poly);
    slong zeros = 0;
    while (fmpz_is_zero(simple->coeffs + zeros))
        zeros++;
    fmpz_poly_shift_right(simple, simple, zeros);
    polynomial_squarefree(simple, simple);
}

/* Adds the cells that hold one root each, and uses the cell up. */
static void isolate(root_intervals *roots, cell *whole)
{
    const fmpz one = 1;
    slong bound = unit_root_bound(whole->mapped);
    for (; bound > 1; bound = unit_root_bound(whole->mapped)) {
        cell left;
        split(&left, whole);
        isolate(roots, &left);
    }
    if (bound == 1) {
        roots->ends = memory_resize(roots->ends, 2 * (size_t)++roots->count, sizeof *roots->ends);
        for (ulong side = 0; side < 2; side++) {
            fmpq *end = roots->ends + 2 * (roots->count - 1) + side;
            fmpq_init(end);
            cell_edge(end, whole, side, &one);
        }
    }
    cell_clear(whole);
}

static void bisect(fmpq *ends, const fmpz_poly_t poly, slong bits)
{
    fmpq *v = _fmpq_vec_init(2), *middle = v, *value = v + 1;
    fmpz_poly_evaluate_fmpq(value, poly, ends);
    const int sign_below = fmpq_sgn(value);
    for (;;) {
        fmpq_sub(value, ends + 1, ends);
        fmpq_mul_2exp(value, value, (ulong)bits);
        if (fmpq_cmp_si(value, 1) <= 0)
            break;
        fmpq_add(middle, ends, ends + 1);
        fmpq_div_2exp(middle, middle, 1);
        fmpz_poly_evaluate_fmpq(value, poly, middle);
        fmpq_set(ends + (fmpq_sgn(value) != sign_below), middle);
    }
    _fmpq_vec_clear(v, 2);
}

void root_intervals_init(root_intervals *roots, const fmpz_poly_t poly, const fmpq_t from,
                         const fmpq_t to, slong bits)
{
    fmpq_poly_t line, mapped;
    fmpq_t width;
    cell whole = {0};
    fmpq_poly_init(line);
    fmpq_poly_init(mapped);
    fmpq_init(width);
    fmpz_poly_init(whole.mapped);
    fmpq_sub(width, to, from);
    fmpq_poly_set_fmpq(line, from);
    fmpq_poly_set_coeff_fmpq(line, 1, width);
    fmpq_poly_set_fmpz_poly(mapped, poly);
    fmpq_poly_compose(mapped, mapped, line);
    fmpq_poly_get_numerator(whole.mapped, mapped);
    *roots = (root_intervals){0};
    isolate(roots, &whole);
    for (slong i = 0; i < 2 * roots->count; i++)
        fmpq_poly_evaluate_fmpq(roots->ends + i, line, roots->ends + i);
    for (slong i = 0; i < roots->count; i++)
        bisect(roots->ends + 2 * i, poly, bits);
    fmpq_clear(width);
    fmpq_poly_clear(mapped);
    fmpq_poly_clear(line);
}

void root_intervals_clear(root_intervals *roots)
{
    for (slong i = 0; i < 2 * roots->count; i++)
        fmpq_clear(roots->ends + i);
    free(roots->ends);
}

static bool has_no_negative_term(const surd *poly)
{
    arb_poly_t balls;
    arb_poly_init(balls);
    surd_get_balls(balls, poly, 8);
    bool none = true;
    for (slong i = 0; i < balls->length; i++)
        none = none && arb_is_nonnegative(balls->coeffs + i);
    arb_poly_clear(balls);
    return none;
}

bool polynomial_turns_negative(fmpq_t before, fmpq_t where, const surd *poly)
{
    if (has_no_negative_term(poly))
        return false;
    fmpz_poly_t simple;
    fmpz_t bound;
    fmpz_poly_init(simple);
    fmpz_init(bound);
    polynomial_simple_roots(simple, poly);
    fmpz_poly_bound_roots(bound, simple);
    const ulong bound_bits = fmpz_bits(bound);
    /* If a root falls on the grid, move the grid: only finitely many can hold a root. */
    outcome result = ROOT_ON_GRID;
    for (ulong odd = 1; result == ROOT_ON_GRID; odd += 2) {
        fmpz_set_ui(bound, odd);
        fmpz_mul_2exp(bound, bound, bound_bits);
        result = search(before, where, poly, simple, bound);
    }
    fmpz_clear(bound);
    fmpz_poly_clear(simple);
    return result == NEGATIVE;
}

bool polynomial_shorten(surd *below, const surd *poly)
{
    const slong bits = 256 + 6 * surd_degree(poly);
    if (poly->size <= 2 && surd_bits(poly) * poly->size < 3 * bits)
        return false;
    arb_poly_t balls;
    arf_t end;
    fmpq_t coefficient;
    arb_poly_init(balls);
    arf_init(end);
    fmpq_init(coefficient);
    surd_get_balls(balls, poly, bits);
    surd_resize(below, 0, NULL);
    surd_resize(below, 1, NULL);
    for (slong i = balls->length - 1; i >= 0; i--) {
        arb_get_lbound_arf(end, balls->coeffs + i, bits);
        arf_get_fmpq(coefficient, end);
        fmpq_poly_set_coeff_fmpq(below->part, i, coefficient);
    }
    fmpq_poly_primitive_part(below->part, below->part);
    surd_scale_si(below, below, arf_sgn(arb_midref(balls->coeffs + balls->length - 1)), 1);
    fmpq_clear(coefficient);
    arf_clear(end);
    arb_poly_clear(balls);
    return true;
}

bool polynomial_is_ever_negative(fmpq_t where, const surd *poly)
{
    surd below = {0};
    fmpq_t before;
    fmpq_init(before);
    const bool shortened = polynomial_shorten(&below, poly);
    const bool negative = (!shortened || polynomial_turns_negative(before, where, &below)) &&
                          ((shortened && surd_sign_at(poly, where) < 0) ||
                           polynomial_turns_negative(before, where, poly));
    fmpq_clear(before);
    surd_clear(&below);
    return negative;
}
