/* A characteristic polynomial has order p if, at w = exp(z), it is C z^(p+1) + ... For Q w - P
 * with Q(0) = 1, that makes C the leading coefficient of exp(z) - R(z). */
#include <stdlib.h>

#include "audit/amendment.h"
#include "audit/audit_kinds.h"
#include "base/memory.h"
#include "base/surd_ball.h"

/* The search for a misprint is quadratic in the number of terms. */
enum { MAX_SEARCHED_TERMS = 300 };

typedef struct {
    const method *m;
    slong lowest;  /* the power of z common to every term */
    slong ceiling; /* its series has a term of this power at the latest */
} expansion;

static bool has_term(const method *m, slong k, slong j)
{
    for (slong i = 0; i < m->exact[k].size; i++)
        if (j < m->exact[k].part[i].length && !fmpz_is_zero(m->exact[k].part[i].coeffs + j))
            return true;
    return false;
}

static expansion expansion_of(const method *m)
{
    expansion f = {.m = m, .lowest = METHOD_MAX_Z_DEGREE, .ceiling = -1};
    for (slong k = 0; k <= m->degree; k++)
        for (slong j = 0; j < f.lowest; j++)
            f.lowest = has_term(m, k, j) ? j : f.lowest;
    for (slong k = 0; k <= m->degree; k++)
        f.ceiling += FLINT_MAX(surd_degree(m->exact + k) + 1 - f.lowest, 0);
    f.ceiling += f.lowest;
    return f;
}

/* The coefficient of z^n in z^j exp(k z). */
static void term_share(fmpq_t share, slong k, slong j, slong n)
{
    fmpq_zero(share);
    if (n < j)
        return;
    fmpz_set_si(fmpq_numref(share), k);
    fmpz_pow_ui(fmpq_numref(share), fmpq_numref(share), (ulong)(n - j));
    fmpz_fac_ui(fmpq_denref(share), (ulong)(n - j));
    fmpq_canonicalise(share);
}

static void series_exactly(surd *sum, const method *m, slong n)
{
    surd term = {0};
    fmpq_t share;
    fmpq_init(share);
    surd_clear(sum);
    for (slong k = 0; k <= m->degree; k++) {
        for (slong j = 0; j <= FLINT_MIN(n, surd_degree(m->exact + k)); j++) {
            term_share(share, k, j, n);
            surd_slice(&term, m->exact + k, j, 1);
            surd_scale(&term, &term, share);
            surd_add(sum, sum, &term);
        }
    }
    fmpq_clear(share);
    surd_clear(&term);
}

/* Adds poly(z) exp(k z). */
static void add_series(arb_poly_t series, const arb_poly_t poly, slong k, const expansion *f)
{
    const slong bits = f->m->bits + 4 * FLINT_MIN(f->ceiling, MAX_SEARCHED_TERMS);
    arb_poly_t term;
    arb_poly_init(term);
    arb_poly_set_coeff_si(term, 1, k);
    arb_poly_exp_series(term, term, f->ceiling + 1, bits);
    arb_poly_mullow_classical(term, term, poly, f->ceiling + 1, bits);
    arb_poly_add(series, series, term, bits);
    arb_poly_clear(term);
}

static slong first_power(const arb_poly_t series, const expansion *f)
{
    slong n = f->lowest;
    while (n < f->ceiling && (n >= series->length || arb_contains_zero(series->coeffs + n)))
        n++;
    return n;
}

/* The first power left when the term z^n w^k alone changes to cancel z^n; `value` is then its
 * coefficient. */
static slong try_term(arb_t value, const arb_poly_t series, const expansion *f, slong k, slong n)
{
    const slong bits = f->m->bits;
    arb_poly_t mended, excess;
    arb_poly_init(mended);
    arb_poly_init(excess);
    arb_poly_get_coeff_arb(value, series, n);
    arb_neg(value, value);
    arb_poly_set_coeff_arb(excess, n, value);
    arb_poly_set(mended, series);
    add_series(mended, excess, k, f);
    arb_add(value, value, f->m->balls[k].coeffs + n, bits);
    const slong power = first_power(mended, f);
    arb_poly_clear(excess);
    arb_poly_clear(mended);
    return power;
}

static void name_repair(problem *p, const method *m, slong k, slong j, arb_t value)
{
    surd typed = {0};
    surd_slice(&typed, m->exact + k, j, 1);
    if (m->kind == METHOD_FUNCTION && k == 0) {
        surd_scale_si(&typed, &typed, -1, 1);
        arb_neg(value, value);
    }
    const entry was = {.typed = audit_number(&typed, m), .at = m->at};
    remedy_add(APPEND(p->remedies, p->count),
               m->kind == METHOD_FUNCTION ? string_printf("the coefficient of z^%ld in the %s", j,
                                                          k == 0 ? "numerator" : "denominator")
                                          : string_printf("the coefficient of z^%ld w^%ld", j, k),
               &was, value, m);
    free(was.typed);
    surd_clear(&typed);
}

/* A wrong coefficient of z^n is the first to show at z^n, so only those are tried. Cancelling that
 * power proves nothing, and the change must cancel the next as well. */
static void find_problems(audit *a, const expansion *f, const arb_poly_t series, slong n)
{
    const method *m = f->m;
    slong best = n + 1, best_k = -1;
    arb_ptr value = _arb_vec_init(2);
    for (slong k = 0; f->ceiling <= MAX_SEARCHED_TERMS && k <= m->degree; k++) {
        const slong power = has_term(m, k, n) ? try_term(value + 1, series, f, k, n) : 0;
        if (power >= best)
            best_k = power > best ? k : -1;
        if (power > best)
            arb_swap(value, value + 1);
        best = FLINT_MAX(best, power);
    }
    const slong order = n - f->lowest - 1, gain = best - n;
    problem *p = NULL;
    if (order < 1)
        p = audit_add_problem(a, "consistency", m->at,
                              string_printf("the method is not consistent: it is wrong for %s",
                                            order < 0 ? "y' = 0" : "y' = 1"));
    else if (best_k >= 0 && (gain >= 2 || order + gain == a->request.claimed_order))
        p = audit_add_problem(a, "order", m->at, string_copy("one coefficient lowers the order"));
    if (p != NULL && best_k >= 0) {
        name_repair(p, m, best_k, n, value);
        a->repaired_order = best - f->lowest - 1;
    }
    _arb_vec_clear(value, 2);
}

/* Divides by the coefficient of the newest value and, for the scaled one, by rho'(1). */
static void find_constants(audit *a, const expansion *f, slong n)
{
    const method *m = f->m;
    surd constant = {0}, term = {0}, slope = {0};
    series_exactly(&constant, m, n);
    for (slong k = 0; k <= m->degree; k++) {
        surd_slice(&term, m->exact + k, f->lowest, 1);
        surd_scale_si(&term, &term, k, 1);
        surd_add(&slope, &slope, &term);
    }
    surd_scale_si(&term, &term, 1, (ulong)m->degree);
    if (term.size > 0) {
        surd_divide(&term, &constant, &term);
        a->error_constant = audit_number(&term, m);
    }
    if (m->kind == METHOD_MULTISTEP && slope.size > 0) {
        surd_divide(&slope, &constant, &slope);
        a->scaled_error_constant = audit_number(&slope, m);
    } else if (m->kind == METHOD_MULTISTEP && n > f->lowest + 1) {
        audit_add_problem(a, "consistency", m->at,
                          string_copy("w = 1 is a repeated root at z = 0, so the order of the "
                                      "formula is not that of any solution of y' = f"));
    }
    surd_clear(&slope);
    surd_clear(&term);
    surd_clear(&constant);
}

void audit_polynomial(audit *a, const method *m)
{
    const expansion f = expansion_of(m);
    surd coefficient = {0};
    slong exact = f.lowest - 1;
    while (coefficient.size == 0)
        series_exactly(&coefficient, m, ++exact);
    surd_clear(&coefficient);
    arb_poly_t series;
    arb_poly_init(series);
    for (slong k = 0; k <= m->degree; k++)
        add_series(series, m->balls + k, k, &f);
    const slong n = m->is_rounded ? FLINT_MAX(first_power(series, &f), exact) : exact;
    a->is_proved = true;
    mag_t doubt;
    mag_init(doubt);
    for (slong j = 0; j < FLINT_MIN(n, series->length); j++)
        mag_max(doubt, doubt, arb_radref(series->coeffs + j));
    a->rounded_digits = audit_certain_digits(mag_get_d_log2_approx(doubt) + 1);
    mag_clear(doubt);
    a->order.order = FLINT_MAX(n - f.lowest - 1, 0);
    a->order_as_typed = FLINT_MAX(exact - f.lowest - 1, 0);
    if (n > f.lowest)
        find_constants(a, &f, n);
    find_problems(a, &f, series, n);
    arb_poly_clear(series);
}
