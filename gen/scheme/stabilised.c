#include "scheme/stabilised.h"

#include <stdlib.h>

#include "base/memory.h"

enum { LEVELS = 3 };

/* Entry LEVELS j + d is derivative d of T_j at x, for j = 0..n. */
static fmpq *chebyshev_values(const fmpq_t x, slong n)
{
    fmpq *values = _fmpq_vec_init(LEVELS * (n + 1));
    fmpq_one(values);
    fmpq_set(values + LEVELS, x);
    fmpq_one(values + LEVELS + 1);
    for (slong j = 2; j <= n; j++) {
        for (slong d = 0; d < LEVELS; d++) {
            fmpq *value = values + LEVELS * j + d;
            const fmpq *last = value - LEVELS;
            if (d > 0)
                fmpq_mul_si(value, last - 1, d);
            fmpq_addmul(value, x, last);
            fmpq_mul_2exp(value, value, 1);
            fmpq_sub(value, value, last - LEVELS);
        }
    }
    return values;
}

/* b_j gives each stage the scheme's order. Stages 0 and 1 cannot have order 2, and borrow b_2. */
static void set_weight(fmpq_t b, const fmpq *values, slong j, slong order)
{
    if (order == 1) {
        fmpq_inv(b, values + LEVELS * j);
        return;
    }
    const fmpq *value = values + LEVELS * FLINT_MAX(j, 2);
    fmpq_div(b, value + 2, value + 1);
    fmpq_div(b, b, value + 1);
}

static void derive_stages(stabilised_scheme *s, slong order)
{
    const slong n = s->stages;
    fmpq_t x;
    fmpq_init(x);
    fmpq_set_si(x, 1, (ulong)(n * n));
    fmpq_mul(x, x, s->damping.rational);
    fmpq_add_si(x, x, 1);
    number_set_rational(&s->w0, x);
    fmpq *values = chebyshev_values(x, n);
    fmpq_div(x, values + LEVELS * n + order - 1, values + LEVELS * n + order);
    number_set_rational(&s->w1, x);
    for (slong j = 0; j <= n; j++) {
        set_weight(s->b + j, values, j, order);
        fmpq_one(s->a + j);
        fmpq_submul(s->a + j, s->b + j, values + LEVELS * j);
        fmpq_mul(s->c + j, s->b + j, values + LEVELS * j + 1);
        fmpq_mul(s->c + j, s->c + j, s->w1.rational);
    }
    fmpq_add_si(x, s->w0.rational, 1);
    fmpq_div(x, x, s->w1.rational);
    number_set_rational(&s->reach, x);
    _fmpq_vec_clear(values, LEVELS * (n + 1));
    fmpq_clear(x);
}

stabilised_scheme *stabilised_new(slong order, slong stages, const fmpq_t damping)
{
    stabilised_scheme *s = memory_new(1, sizeof *s);
    s->stages = stages;
    number_init(&s->damping);
    number_init(&s->w0);
    number_init(&s->w1);
    number_init(&s->reach);
    number_set_rational(&s->damping, damping);
    s->a = _fmpq_vec_init(3 * (stages + 1));
    s->b = s->a + stages + 1;
    s->c = s->b + stages + 1;
    if (stages > 0)
        derive_stages(s, order);
    return s;
}

void stabilised_free(stabilised_scheme *s)
{
    _fmpq_vec_clear(s->a, 3 * (s->stages + 1));
    number_clear(&s->reach);
    number_clear(&s->w1);
    number_clear(&s->w0);
    number_clear(&s->damping);
    free(s);
}

void stabilised_polynomial(fmpq_poly_t polynomial, const stabilised_scheme *s)
{
    fmpz_poly_t chebyshev;
    fmpq_poly_t shift;
    fmpz_poly_init(chebyshev);
    fmpq_poly_init(shift);
    fmpz_poly_chebyshev_t(chebyshev, (ulong)s->stages);
    fmpq_poly_set_fmpz_poly(polynomial, chebyshev);
    fmpq_poly_set_coeff_fmpq(shift, 0, s->w0.rational);
    fmpq_poly_set_coeff_si(shift, 1, 1);
    fmpq_poly_compose(polynomial, polynomial, shift);
    fmpq_poly_rescale(polynomial, polynomial, s->w1.rational);
    fmpq_poly_scalar_mul_fmpq(polynomial, polynomial, s->b + s->stages);
    fmpq_poly_add_fmpq(polynomial, polynomial, s->a + s->stages);
    fmpq_poly_clear(shift);
    fmpz_poly_clear(chebyshev);
}

/* Sets a row from the stage's number, into zeros. */
typedef void row_rule(fmpq *row, const stabilised_scheme *s, slong j);

static void tabulate(table *rows, const stabilised_scheme *s, slong columns, row_rule *rule)
{
    table_init(rows, s->stages, columns);
    for (slong j = 1; j <= s->stages; j++) {
        fmpq *row = _fmpq_vec_init(columns);
        rule(row, s, j);
        for (slong k = 0; k < columns; k++)
            number_set_rational(table_entry(rows, j - 1, k), row + k);
        _fmpq_vec_clear(row, columns);
    }
}

static void recurrence_row(fmpq *row, const stabilised_scheme *s, slong j)
{
    fmpq_set(row + STAGE_TIME, s->c + j);
    if (j == 1) {
        fmpq_mul(row + STAGE_KAPPA, s->b + 1, s->w1.rational);
        return;
    }
    fmpq_div(row + STAGE_MU, s->b + j, s->b + j - 1);
    fmpq_mul_2exp(row + STAGE_MU, row + STAGE_MU, 1);
    fmpq_mul(row + STAGE_KAPPA, row + STAGE_MU, s->w1.rational);
    fmpq_mul(row + STAGE_MU, row + STAGE_MU, s->w0.rational);
    fmpq_div(row + STAGE_NU, s->b + j, s->b + j - 2);
    fmpq_neg(row + STAGE_NU, row + STAGE_NU);
    fmpq_submul(row + STAGE_GAMMA, s->a + j - 1, row + STAGE_KAPPA);
}

void stabilised_recurrence(table *rows, const stabilised_scheme *s)
{
    tabulate(rows, s, STAGE_COLUMNS, recurrence_row);
}

enum { TIME, PULL, GAIN, LAG, STRETCH, WEIGHT, INCREMENT_COLUMNS };

static void increment_row(fmpq *row, const stabilised_scheme *s, slong j)
{
    fmpq_set(row + WEIGHT, s->b + j);
    fmpq_set(row + GAIN, s->w1.rational);
    if (j == 1)
        return;
    fmpq_set(row + TIME, s->c + j - 1);
    fmpq_set(row + LAG, s->a + j - 1);
    fmpq_sub_si(row + PULL, s->w0.rational, 1);
    for (slong k = PULL; k <= GAIN; k++) {
        fmpq_mul_2exp(row + k, row + k, 1);
        fmpq_div(row + k, row + k, s->b + j - 1);
    }
    fmpq_div(row + STRETCH, s->b + j, s->b + j - 1);
    fmpq_sub_si(row + STRETCH, row + STRETCH, 1);
}

void stabilised_increments(table *rows, const stabilised_scheme *s)
{
    tabulate(rows, s, INCREMENT_COLUMNS, increment_row);
}
