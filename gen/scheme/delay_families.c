/* Between kinks, a level with step e h has at x h a value that is a power series in x h and e h.
 * Each table here reads off that series at e = 0. */
#include "scheme/delay_families.h"

#include <stdlib.h>

#include "base/decimal.h"
#include "base/memory.h"
#include "scheme/delay_scheme.h"
#include "scheme/interpolation.h"

/* Bulirsch's sequence. At six levels it costs a twentieth more than 1, 2, ..., 6 for the same
 * error, and magnifies rounding by 82 rather than 302. */
static slong substeps_of(const slong *earlier, slong level)
{
    return level < 3 ? level + 1 : 2 * earlier[level - 2];
}

static void derive_weights(struct delay_scheme *d)
{
    number *places = number_vec_init(d->levels + 1);
    functional given[DELAY_MAX_LEVELS];
    for (slong j = 0; j < d->levels; j++) {
        number_set_fraction(places + j, 1, (ulong)d->substeps[j]);
        given[j] = (functional){places + j, 0};
    }
    d->weights = number_vec_init(d->levels);
    interpolation_weights(d->weights, &(functional){places + d->levels, 0}, 1, given, d->levels);
    number_vec_clear(places, d->levels + 1);
}

/* Sets a column to x (1 - x) (2 x - 1)^a e^b at x = m / n and e = 1 / n, for a + b < terms. Those
 * with b = 0 come first. */
static void set_monomials(fmpq_mat_t values, slong column, slong m, slong n, slong terms)
{
    for (slong b = 0, row = 0; b < terms; b++) {
        for (slong a = 0; a + b < terms; a++, row++) {
            slong numerator = m * (n - m);
            for (slong k = 0; k < a; k++)
                numerator *= 2 * m - n;
            fmpq_set_si(fmpq_mat_entry(values, row, column), numerator,
                        n_pow((ulong)n, (ulong)(a + b + 2)));
        }
    }
}

/* Of all weights that are exact on those monomials, these have the least sum of squares. */
static void derive_dense(struct delay_scheme *d)
{
    const slong terms = d->levels - 1, monomials = terms * d->levels / 2;
    slong points = 0;
    for (slong j = 0; j < d->levels; j++)
        points += d->substeps[j] - 1;
    table_init(&d->dense, points, terms);
    if (points == 0)
        return;
    fmpq_mat_t values, transposed, gram, weights;
    fmpq_mat_init(values, monomials, points);
    fmpq_mat_init(weights, monomials, points);
    fmpq_mat_init(transposed, points, monomials);
    fmpq_mat_init(gram, monomials, monomials);
    for (slong j = 0, point = 0; j < d->levels; j++)
        for (slong m = 1; m < d->substeps[j]; m++)
            set_monomials(values, point++, m, d->substeps[j], terms);
    fmpq_mat_transpose(transposed, values);
    fmpq_mat_mul(gram, values, transposed);
    number_require_certain(fmpq_mat_solve_fraction_free(weights, gram, values) != 0);
    for (slong point = 0; point < points; point++)
        for (slong a = 0; a < terms; a++)
            number_set_rational(table_entry(&d->dense, point, a),
                                fmpq_mat_entry(weights, a, point));
    fmpq_mat_clear(values);
    fmpq_mat_clear(weights);
    fmpq_mat_clear(transposed);
    fmpq_mat_clear(gram);
}

static void free_delay(scheme *s)
{
    number_vec_clear(s->delay->weights, s->delay->levels);
    table_clear(&s->delay->dense);
    free(s->delay);
}

bool delay_derive(scheme *s, const string_list *arguments, fault *why)
{
    if (arguments->count != 1)
        return FAIL(why, "expected one argument, the order");
    if (!whole_parse(&s->order, arguments->items[0], 1, DELAY_MAX_LEVELS, "the order", why))
        return false;
    struct delay_scheme *d = memory_new(1, sizeof *d);
    d->levels = s->order;
    for (slong j = 0; j < d->levels; j++)
        d->substeps[j] = substeps_of(d->substeps, j);
    derive_weights(d);
    derive_dense(d);
    s->form = FORM_DELAY;
    s->delay = d;
    s->free_form = free_delay;
    s->no_stability = "it combines whole runs of explicit Euler, and has no stability function of "
                      "its own; for that of explicit Euler, use pade:1,0";
    return true;
}
