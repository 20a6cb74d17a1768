/* The exact side of chebyshev and rkc, and what they refuse. */
#include <string.h>

#include "base/decimal.h"
#include "drawing.h"
#include "scheme/stabilised.h"
#include "support.h"

static void add_multiple(fmpq_poly_t sum, const fmpq_poly_t poly, const fmpq_t factor, slong shift)
{
    fmpq_poly_t part;
    fmpq_poly_init(part);
    fmpq_poly_scalar_mul_fmpq(part, poly, factor);
    fmpq_poly_shift_left(part, part, shift);
    fmpq_poly_add(sum, sum, part);
    fmpq_poly_clear(part);
}

/* On u' = z u, in terms of Y_j - 1. Each stage's slope at z = 0 must be its time. */
START_TEST(the_printed_recurrence_yields_the_polynomial_and_the_times)
{
    enum { MOST = 24 };
    scheme s = derived(keep(string_printf("%s:%d", _i % 2 ? "chebyshev" : "rkc", 2 + _i * 2)));
    const slong n = s.stabilised->stages;
    fmpq_poly_struct rise[MOST + 2], *one = rise + MOST + 1;
    fmpq_t value;
    table rows;
    fmpq_init(value);
    for (int j = 0; j < MOST + 2; j++)
        fmpq_poly_init(rise + j);
    fmpq_poly_one(one);
    stabilised_recurrence(&rows, s.stabilised);
    for (slong j = 1; j <= n; j++) {
        const number *row = table_entry(&rows, j - 1, 0);
        add_multiple(rise + j, rise + j - 1, row[STAGE_MU].rational, 0);
        add_multiple(rise + j, rise + FLINT_MAX(j - 2, 0), row[STAGE_NU].rational, 0);
        add_multiple(rise + j, rise + j - 1, row[STAGE_KAPPA].rational, 1);
        add_multiple(rise + j, one, row[STAGE_KAPPA].rational, 1);
        add_multiple(rise + j, one, row[STAGE_GAMMA].rational, 1);
        fmpq_poly_get_coeff_fmpq(value, rise + j, 1);
        ck_assert(fmpq_equal(value, row[STAGE_TIME].rational));
    }
    fmpq_poly_add(rise + n, rise + n, one);
    characteristic_get_function(one, rise, &s.stability);
    ck_assert(fmpq_poly_equal(rise + n, one) && fmpq_poly_is_one(rise) && fmpq_is_one(value));
    fmpq_poly_get_coeff_fmpq(value, one, 2);
    ck_assert((strcmp(keep(rational_string(value)), "1/2") == 0) == (s.order == 2));
    for (int j = 0; j < MOST + 2; j++)
        fmpq_poly_clear(rise + j);
    table_clear(&rows);
    fmpq_clear(value);
    scheme_clear(&s);
}
END_TEST

static const struct {
    const char *command, *printed;
} REPORTS[] = {
    {"derive chebyshev:3", "P = 1 + z + 4/27 z^2 + 4/729 z^3"},
    {"derive rkc:2 --format json", "\"w0\": \"27/26\", \"w1\": \"27/26\", \"reach\": \"53/27\""},
    {"derive rkc:3 --format latex", "\\frac{119}{117}"},
    {"derive rkc:3 --format c", "rkc_3_recurrence[3][5]"},
    {"derive rkc", "stepsmith derive rkc:10"},
    {"derive chebyshev --format latex", "chebyshev:10"},
    {"derive chebyshev --format json", "\"stages\": null"},
    {"angle chebyshev:10 --format json", "\"alpha\": null"},
    {"angle chebyshev:10 --format json", "\"real_interval\": \"-200\""},
    /* 2 w0/w1, about 64.738 */
    {"angle rkc:10 --format json", "\"-42300800553705925266118/653414065076721833951\""},
};

START_TEST(reports_are_exact)
{
    assert_contains(output_of(run_stepsmith(REPORTS[_i].command)), REPORTS[_i].printed);
}
END_TEST

START_TEST(a_plot_spans_the_real_interval)
{
    const char *path = scratch_path("region.svg");
    output_of(STEPSMITH("plot chebyshev:10 rkc:10 -o %s", path));
    assert_well_formed(contents_of(path));
    assert_contains(contents_of(path), "200</text>");
}
END_TEST

static const struct {
    const char *command, *model, *cause;
} REFUSALS[] = {
    {"derive rkc:1", NULL, "at least 2"},
    {"derive chebyshev:101", NULL, "past the limit of 100"},
    {"derive rkc:3,4", NULL, "expected one argument"},
    {"derive rkc --format c", NULL, "as in rkc:10"},
    {"angle chebyshev", NULL, "as in chebyshev:10"},
    {"solve --scheme chebyshev", "x'=-x\ny'=-x*y", ":2:1: this equation is not linear"},
    {"solve --scheme chebyshev:4", "x'=-abs(x)", "such as rkc can"},
    {"solve --scheme chebyshev", "x'=heav(x)-x", "such as rkc can"},
    {"solve --scheme chebyshev", "x'=1/x", "such as rkc can"},
    {"solve --scheme chebyshev", "x'=-t*x", "depends on t"},
    {"solve --scheme chebyshev", "x'=heav(t-1)-x", "depends on t"},
    {"solve --scheme rkc", "x'=y\n0=x+y\nsolve y=0", "cannot take algebraic equations"},
};

START_TEST(bad_requests_are_refused)
{
    const char *model = REFUSALS[_i].model;
    assert_refused(model == NULL
                       ? run_stepsmith(REFUSALS[_i].command)
                       : STEPSMITH("%s %s", REFUSALS[_i].command, scratch_file("m.ode", model)),
                   REFUSALS[_i].cause);
}
END_TEST

void add_stabilised_derive_tests(TCase *tests)
{
    tcase_add_loop_test(tests, the_printed_recurrence_yields_the_polynomial_and_the_times, 0, 12);
    ADD_TABLE_TEST(tests, reports_are_exact, REPORTS);
    tcase_add_test(tests, a_plot_spans_the_real_interval);
    ADD_TABLE_TEST(tests, bad_requests_are_refused, REFUSALS);
}
