/* Bisection with Descartes' rule of signs (Vincent, Collins and Akritas). FLINT 2 can only count
 * real roots, by Sturm sequences, which are far too slow at the sizes met here. */
#include "analysis/sign.h"

#include <stdlib.h>

#include "base/memory.h"
#include "base/polynomial.h"

/* The interval bound * (index, index + 1) / 2^depth, with the polynomial mapped onto (0, 1). */
typedef struct {
    fmpz_poly_t mapped;
    fmpz_t index;
    ulong depth;
} cell;

typedef enum { NEVER_NEGATIVE, NEGATIVE, ROOT_ON_GRID } outcome;

int polynomial_sign(const fmpz_poly_t poly, const fmpq_t r)
{
    fmpq_t value;
    fmpq_init(value);
    fmpz_poly_evaluate_fmpq(value, poly, r);
    const int sign = fmpq_sgn(value);
    fmpq_clear(value);
    return sign;
}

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

/* Visits the roots of `simple` from the left, and tests the sign of `poly` after each. */
static outcome search(fmpq_t before, fmpq_t where, const fmpz_poly_t poly, const fmpz_poly_t simple,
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
            if (polynomial_sign(poly, where) < 0)
                result = NEGATIVE;
        }
        cell_clear(&stack[--count]);
    }
    while (count > 0)
        cell_clear(&stack[--count]);
    free(stack);
    return result;
}

bool polynomial_turns_negative(fmpq_t before, fmpq_t where, const fmpz_poly_t poly)
{
    if (fmpz_poly_is_zero(poly) || (sign_changes(poly) == 0 && fmpz_sgn(fmpz_poly_lead(poly)) > 0))
        return false;
    fmpz_poly_t simple;
    fmpz_t bound;
    fmpz_poly_init(simple);
    fmpz_init(bound);
    slong zeros = 0;
    while (fmpz_is_zero(poly->coeffs + zeros))
        zeros++;
    fmpz_poly_shift_right(simple, poly, zeros);
    polynomial_squarefree(simple, simple);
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
