#include "method/linear.h"

#include <stdlib.h>

#include "base/memory.h"
#include "base/surd_ball.h"
#include "method/formula_polynomial.h"
#include "method/rosenbrock.h"

/* On the product of the degrees in w and z, and on the bits of all the coefficients together. */
enum { MAX_DEGREE = METHOD_MAX_Z_DEGREE, MAX_BITS = 1 << 19, MAX_DEGREE_TIMES_STEPS = 1200 };

/* With A(z) = sum_k z^(k+1) A_k, and b(z) likewise: I - A bordered by ones and by -b. */
static surd *bordered_matrix(const tableau *t)
{
    const slong n = t->stages + 1;
    surd *matrix = surd_vec_new(n * n), term = {0};
    for (slong i = 0; i < n; i++) {
        surd_set_si(matrix + i * n + i, 1);
        surd_set_si(matrix + i * n + n - 1, 1);
        for (slong column = 0; column < tableau_width(t); column++) {
            surd *cell = matrix + i * n + column % t->stages;
            surd_shift(&term,
                       &tableau_entry(t, i < t->stages ? i : tableau_result(t), column)->value,
                       column / t->stages + 1);
            surd_sub(cell, cell, &term);
        }
    }
    surd_clear(&term);
    return matrix;
}

static double size_of(const surd *x)
{
    return (double)((surd_degree(x) + 1) * x->size * x->size) * (double)(surd_bits(x) + 1);
}

/* Bareiss's elimination. Its pivots are the leading minors, which are 1 at z = 0; the last two
 * are Q and P. False if it grows too large. */
static bool eliminate(surd *matrix, slong n)
{
    double work = 0;
    for (slong k = 0; k + 1 < n; k++) {
        const surd *pivot = matrix + k * n + k;
        for (slong i = k + 1; i < n; i++) {
            for (slong j = k + 1; j < n; j++) {
                surd *cell = matrix + i * n + j;
                surd_mul(cell, cell, pivot);
                surd_submul(cell, matrix + i * n + k, matrix + k * n + j);
                if (k > 0)
                    surd_divide(cell, cell, pivot - n - 1);
                work += size_of(cell);
                if (work > 512.0 * MAX_BITS || surd_degree(cell) > MAX_DEGREE)
                    return false;
            }
        }
    }
    return true;
}

/* The Runge-Kutta table that acts on u' = lambda u. `converted` needs tableau_clear. */
static const tableau *linear_table(tableau *converted, const method *m)
{
    if (m->kind != METHOD_ROSENBROCK)
        return &m->table;
    rosenbrock_linear_form(converted, &m->table, m->bits);
    return converted;
}

static bool tableau_function(method *m)
{
    const slong n = m->table.stages + 1;
    tableau converted = {0};
    surd *matrix = bordered_matrix(linear_table(&converted, m));
    tableau_clear(&converted);
    const bool ok = eliminate(matrix, n);
    m->degree = 1;
    m->exact = surd_vec_new(2);
    surd_scale_si(m->exact, matrix + n * n - 1, -1, 1);
    surd_set(m->exact + 1, matrix + (n - 2) * (n + 1));
    surd_vec_free(matrix, n * n);
    return ok;
}

static bool is_tractable(const surd *coefficients, slong degree)
{
    slong z_degree = 1, parts = 1, bits = 1;
    for (slong k = 0; k <= degree; k++) {
        z_degree = FLINT_MAX(z_degree, surd_degree(coefficients + k));
        parts = FLINT_MAX(parts, coefficients[k].size);
        bits = FLINT_MAX(bits, surd_bits(coefficients + k));
    }
    const slong total = degree * z_degree * parts;
    return total <= MAX_DEGREE && total * degree <= MAX_DEGREE_TIMES_STEPS &&
           total * degree * parts * bits <= MAX_BITS;
}

/* A stage that the result does not use may still have a pole, at which the step cannot be taken. */
static void note_cancelled_poles(method *m, const characteristic *phi)
{
    enum { DIGITS = 6, ROOT_BITS = 64 };
    surd lost = {0}, kept = {0};
    surd_squarefree(&lost, m->exact + m->degree);
    surd_gcd(&kept, &lost, phi->exact + phi->degree);
    surd_divide(&lost, &lost, &kept);
    const slong count = surd_degree(&lost);
    acb_ptr roots = _acb_vec_init(count + 1);
    if (count > 0)
        surd_roots(roots, &lost, ROOT_BITS);
    for (acb_srcptr z = roots; z < roots + count; z++) {
        const double re = ball_estimate(acb_realref(z)), im = ball_estimate(acb_imagref(z));
        char *imaginary = im > 0 ? string_printf(" +- %.*gi", DIGITS, im) : string_copy("");
        if (im >= 0)
            method_note(m, m->at,
                        "the pole at z = %.*g%s cancels, and is not counted; the equations "
                        "of a step are still singular there",
                        DIGITS, re, imaginary);
        free(imaginary);
    }
    _acb_vec_clear(roots, count + 1);
    surd_clear(&kept);
    surd_clear(&lost);
}

bool method_characteristic(characteristic *phi, method *m, fault *why)
{
    *phi = (characteristic){0};
    if (m->exact != NULL ||
        (m->kind == METHOD_FORMULAS ? formula_polynomial : tableau_function)(m)) {
        if (m->exact[m->degree].size == 0)
            return FAIL_AT(why, m->at, "these formulas do not determine their unknowns");
        characteristic_init_surds(phi, m->exact, m->degree, m->numbers);
        if (is_tractable(phi->exact, phi->degree)) {
            if (surd_degree(phi->exact + phi->degree) < surd_degree(m->exact + m->degree))
                note_cancelled_poles(m, phi);
            if (m->kind == METHOD_IMEX)
                method_note(m, m->at, "the stability is that of the implicit table");
            return true;
        }
    }
    return FAIL_AT(why, m->at,
                   "this method is past the limit for a proof (total degree %d, or %d over the "
                   "degree in w; %d bits); type fewer digits or square roots",
                   MAX_DEGREE, MAX_DEGREE_TIMES_STEPS, MAX_BITS);
}

/* Block k of A, less the weights in every row if `less_weights`, with its rounding as radii. */
static void block_balls(arb_mat_t block, const tableau *t, slong k, bool less_weights, slong bits)
{
    surd value = {0};
    for (slong i = 0; i < t->stages; i++) {
        for (slong j = 0; j < t->stages; j++) {
            const entry *own = tableau_entry(t, i, k * t->stages + j), none = {0};
            const entry *weight =
                less_weights ? tableau_entry(t, tableau_result(t), k * t->stages + j) : &none;
            arb_ptr ball = arb_mat_entry(block, i, j);
            surd_sub(&value, &own->value, &weight->value);
            surd_get_ball(ball, &value, bits);
            mag_add(arb_radref(ball), &own->rounding, &weight->rounding);
            if (own == weight)
                arb_zero(ball);
        }
    }
    surd_clear(&value);
}

/* Adds to `moved` what the radii of a block do to the trace of its product with `adjugate`. */
static void add_sensitivity(mag_t moved, const arb_mat_t block, const arb_mat_t adjugate)
{
    mag_t size;
    mag_init(size);
    for (slong i = 0; i < arb_mat_nrows(block); i++) {
        for (slong j = 0; j < arb_mat_nrows(block); j++) {
            arf_get_mag(size, arb_midref(arb_mat_entry(adjugate, j, i)));
            mag_addmul(moved, size, arb_radref(arb_mat_entry(block, i, j)));
        }
    }
    mag_clear(size);
}

/* Widens q = det(I - A(z)) by its gradient, the adjugate B, whose coefficients follow from
 * (I - A) B = q I as in the method of Faddeev and LeVerrier. */
static void widen_determinant(arb_poly_t q, const tableau *t, bool less_weights, slong bits)
{
    const slong blocks = t->blocks, count = 2 * blocks + 2;
    arb_mat_struct *block = memory_new((size_t)count, sizeof *block);
    arb_mat_struct *recent = block + blocks, *next = recent + blocks, *product = next + 1;
    for (slong i = 0; i < count; i++)
        arb_mat_init(block + i, t->stages, t->stages);
    for (slong k = 0; k < blocks; k++)
        block_balls(block + k, t, k, less_weights, bits);
    arb_mat_one(recent);
    for (slong power = 1; power < q->length; power++) {
        arb_mat_zero(next);
        for (slong i = 0; i < t->stages; i++)
            arb_set(arb_mat_entry(next, i, i), q->coeffs + power);
        for (slong k = 0; k < blocks && k < power; k++) {
            const arb_mat_struct *adjugate = recent + (power - 1 - k) % blocks;
            add_sensitivity(arb_radref(q->coeffs + power), block + k, adjugate);
            arb_mat_approx_mul(product, block + k, adjugate, bits);
            arb_mat_add(next, next, product, bits);
        }
        arb_mat_get_mid(recent + power % blocks, next);
    }
    for (slong i = 0; i < count; i++)
        arb_mat_clear(block + i);
    free(block);
}

void method_characteristic_balls(arb_poly_struct *balls, const method *m)
{
    const slong bits = m->bits + 8 * tableau_width(&m->table);
    tableau converted = {0};
    const tableau *table = linear_table(&converted, m);
    for (slong k = 0; k <= m->degree; k++) {
        if (m->balls != NULL) {
            arb_poly_set(balls + k, m->balls + k);
            continue;
        }
        surd_get_balls(balls + k, m->exact + k, bits);
        if (k == 0)
            arb_poly_neg(balls, balls);
        widen_determinant(balls + k, table, k == 0, bits);
        if (k == 0)
            arb_poly_neg(balls, balls);
    }
    tableau_clear(&converted);
}
