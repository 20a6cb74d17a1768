/* On u' = lambda u, each unknown is w times that of the step before, so the formulas are a square
 * system whose determinant must vanish. z^j / w^k is stored as the power j + k * stride. */
#include "method/formula_polynomial.h"

#include "base/memory.h"
#include "base/surd_ball.h"
#include "method/elimination.h"

static slong cell_of(const formula_set *set, slong row, const formula_term *term)
{
    return row * set->count + set->points[term->point].unknown;
}

static slong power_of(const formula_set *set, const formula_term *term, slong stride)
{
    return term->derivative + set->points[term->point].lag * stride;
}

/* The determinant's derivative by an entry is that entry's cofactor. */
static void widen(arb_poly_t balls, const method *m, const surd *adjugate, slong stride)
{
    const formula_set *set = &m->formulas;
    arb_poly_t cofactor;
    mag_t size;
    arb_poly_init(cofactor);
    mag_init(size);
    for (slong row = 0; row < set->count; row++) {
        for (size_t i = 0; i < set->items[row].count; i++) {
            const formula_term *term = set->items[row].terms + i;
            const slong shift = power_of(set, term, stride);
            surd_get_balls(cofactor, adjugate + set->points[term->point].unknown * set->count + row,
                           MAG_BITS);
            for (slong j = 0; j < cofactor->length && j + shift < balls->length; j++) {
                arb_get_mag(size, cofactor->coeffs + j);
                mag_addmul(arb_radref(balls->coeffs + j + shift), size, &term->weight.rounding);
            }
        }
    }
    mag_clear(size);
    arb_poly_clear(cofactor);
}

static void take_powers(method *m, const surd *determinant, const arb_poly_t balls, slong stride)
{
    m->degree = FLINT_MAX(surd_degree(determinant) / stride, 1);
    m->exact = surd_vec_new(m->degree + 1);
    m->balls = memory_new((size_t)m->degree + 1, sizeof *m->balls);
    for (slong k = 0; k <= m->degree; k++) {
        surd_slice(m->exact + k, determinant, (m->degree - k) * stride, stride);
        arb_poly_init(m->balls + k);
        arb_poly_shift_right(m->balls + k, balls, (m->degree - k) * stride);
        arb_poly_truncate(m->balls + k, surd_degree(m->exact + k) + 1);
    }
}

bool formula_polynomial(method *m)
{
    const formula_set *set = &m->formulas;
    const slong n = set->count, stride = n * formula_set_most_derivative(set) + 1;
    if (stride > 4 * (slong)METHOD_MAX_Z_DEGREE)
        return false;
    surd *matrix = surd_vec_new(2 * n * n), *adjugate = matrix + n * n;
    surd determinant = {0}, monomial = {0};
    for (slong row = 0; row < n; row++) {
        for (size_t i = 0; i < set->items[row].count; i++) {
            const formula_term *term = set->items[row].terms + i;
            surd *cell = matrix + cell_of(set, row, term);
            surd_shift(&monomial, &term->weight.value, power_of(set, term, stride));
            surd_add(cell, cell, &monomial);
        }
    }
    const bool ok = surd_determinant(&determinant, m->is_rounded ? adjugate : NULL, matrix, n);
    if (ok) {
        arb_poly_t balls;
        arb_poly_init(balls);
        surd_get_balls(balls, &determinant, m->bits);
        widen(balls, m, adjugate, stride);
        take_powers(m, &determinant, balls, stride);
        arb_poly_clear(balls);
    }
    surd_clear(&monomial);
    surd_clear(&determinant);
    surd_vec_free(matrix, 2 * n * n);
    return ok;
}
