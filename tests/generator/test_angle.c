#include <complex.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/surd_ball.h"
#include "stability/angle.h"
#include "stability/sign.h"
#include "support.h"

START_TEST(reference_angles_are_reproduced)
{
    const char *table = contents_of("tests/data/reference/angles.csv");
    int checked = 0;
    for (int row = 0; row < csv_rows(table); row++) {
        const char *name = csv_text(table, row, "scheme"), *alpha = csv_text(table, row, "alpha");
        const char *dot = strchr(alpha, '.');
        const char *json = output_of(
            STEPSMITH("angle %s --format json --digits %zu", name, dot ? strlen(dot + 1) : 20));
        assert_contains(json, keep(string_printf("\"alpha\": \"%s\", \"a_stable\": %s", alpha,
                                                 strcmp(alpha, "90") == 0 ? "true" : "false")));
        if (*csv_text(table, row, "left_poles") != '\0')
            assert_contains(json, keep(string_printf("\"at_infinity\": \"%s\", \"left_poles\": %s,",
                                                     csv_text(table, row, "at_infinity"),
                                                     csv_text(table, row, "left_poles"))));
        checked++;
    }
    ck_assert_int_eq(checked, 35);
}
END_TEST

static const struct {
    const char *arguments;
    int status;
    const char *part;
} ANSWERS[] = {
    {"hermite:s=3,p=1 --claim 85.914", 1, "79.44328330897333928595"},
    {"hermite:s=3,p=1 --claim 79.4433", 0, "holds"},
    {"hermite:s=3,p=1 --claim 79.4432", 0, "holds"},
    {"hermite:s=3,p=1 --claim 79", 0, "holds"},
    {"hermite:s=3,p=1 --claim 80", 1, "is unstable"},
    {"hermite:s=3,p=1 --claim 79.4434", 1, "is unstable"},
    {"hermite:s=3,p=1 --claim 79.4431", 1, "the true angle is larger"},
    {"hermite:s=3,p=1 --claim 79.44328330897333928596", 1, "is unstable"},
    {"pade:4,7 --claim 90", 1, "is unstable"},
    {"pade:4,7 --claim 90.00", 1, "is unstable"},
    {"pade:4,7 --claim 89.99", 0, "holds"},
    {"pade:4,7 --digits 1", 0, " 89.997 "},
    {"pade:0,3 --digits 0", 0, " 88 "},
    {"radau:5 --claim 90", 0, "L-stable           yes"},
    {"radau:5 --claim 89", 1, "the true angle is larger"},
    {"gauss:4 --format json", 0, "\"alpha\": \"90\", \"a_stable\": true, \"l_stable\": false"},
    {"pade:2,1 --format json", 0,
     "\"alpha\": null, \"a_stable\": false, \"l_stable\": false, \"at_infinity\": \"infinity\""},
    {"pade:4,0 --claim 10", 1, "is unstable"},
    {"bdf:7", 0, "zero-stable        no"},
    {"bdf:7 --claim 10", 1, "not zero-stable"},
    {"bdf:4 --claim 74", 1, "is unstable, with |w| = 1."},
    {"bdf:2..3 --digits 2", 0, "left poles\nbdf:2   2      90     yes"},
    {"pade:4,0", 0, "from -2.78529356340528162353 to 0"},
    {"hermite:s=3,p=2 --digits 100", 0, "66.4260316931723125445"},
};

START_TEST(claims_and_digits)
{
    const outcome result = STEPSMITH("angle %s", ANSWERS[_i].arguments);
    assert_contains(result.output, ANSWERS[_i].part);
    ck_assert_int_eq(result.status, ANSWERS[_i].status);
}
END_TEST

static double complex evaluate(const fmpz_poly_t poly, double complex z)
{
    double complex sum = 0;
    for (slong k = fmpz_poly_degree(poly); k >= 0; k--)
        sum = sum * z + fmpz_get_d(poly->coeffs + k);
    return sum;
}

static double growth(const scheme *s, double complex z)
{
    return cabs(evaluate(s->stability.coefficient, z) / evaluate(s->stability.coefficient + 1, z));
}

START_TEST(a_refuted_claim_shows_an_unstable_point)
{
    const char *json = STEPSMITH("angle hermite:s=3,p=1 --claim 85.914 --format json").output;
    const double complex z =
        number_after(json, "\"re\": \"") + I * number_after(json, "\"im\": \"");
    scheme s = derived("hermite:s=3,p=1");
    ck_assert_double_gt(growth(&s, z), 1.001);
    ck_assert_double_lt(fabs(carg(-z)) * 180 / M_PI, 85.914);
    scheme_clear(&s);
}
END_TEST

/* Floating point can refute a bound, though it cannot prove one. */
START_TEST(random_sectors_agree_with_sampling)
{
    int partial = 0;
    random_seed(4);
    for (int trial = 0; trial < 60; trial++) {
        scheme s = derived(random_hermite());
        sector found;
        sector_init(&found, &s.stability);
        sector_tighten(&found, 3);
        partial += found.kind == SECTOR_PARTIAL;
        for (int sample = 0; found.kind != SECTOR_NONE && sample < 4000; sample++) {
            const double angle = fmpq_get_d(found.lower) * M_PI / 180 * (1 - (sample % 4) / 3.0);
            ck_assert_msg(growth(&s, -exp(sample / 250.0 - 6) * cexp(I * angle)) < 1 + 1e-9, "%s",
                          s.name);
        }
        if (found.kind != SECTOR_HALF_PLANE) {
            const double complex z =
                fmpq_get_d(found.unstable.re) + I * fmpq_get_d(found.unstable.im);
            ck_assert_msg(growth(&s, z) > 1 - 1e-12, "%s", s.name);
            ck_assert_double_lt(fabs(carg(-z)) * 180 / M_PI, fmpq_get_d(found.lower) + 1.001e-3);
        }
        sector_clear(&found);
        scheme_clear(&s);
    }
    ck_assert_int_gt(partial, 10);
}
END_TEST

/* Roots at dyadic points fall on the bisection's grid, and repeated ones change no sign. */
START_TEST(sign_changes_are_found_exactly)
{
    surd exact = {0};
    fmpz_poly_t poly, factor;
    fmpq_t before, where;
    fmpz_poly_init(poly);
    fmpz_poly_init(factor);
    fmpq_init(before);
    fmpq_init(where);
    random_seed(5);
    for (int trial = 0; trial < 200; trial++) {
        long first_odd = 0;
        fmpz_poly_one(poly);
        for (long eighths = 1 + random_below(8); eighths < 40; eighths += 1 + random_below(16)) {
            const long multiplicity = random_below(5);
            fmpz_poly_set_coeff_si(factor, 0, eighths);
            fmpz_poly_set_coeff_si(factor, 1, -8);
            for (long k = 0; k < multiplicity; k++)
                fmpz_poly_mul(poly, poly, factor);
            first_odd = first_odd == 0 && multiplicity % 2 == 1 ? eighths : first_odd;
        }
        surd_resize(&exact, 1, NULL);
        fmpq_poly_set_fmpz_poly(exact.part, poly);
        ck_assert(polynomial_turns_negative(before, where, &exact) == (first_odd > 0));
        ck_assert(first_odd == 0 ||
                  (8 * fmpq_get_d(before) < (double)first_odd &&
                   8 * fmpq_get_d(where) > (double)first_odd && surd_sign_at(&exact, where) < 0));
    }
    surd_clear(&exact);
    fmpq_clear(where);
    fmpq_clear(before);
    fmpz_poly_clear(factor);
    fmpz_poly_clear(poly);
}
END_TEST

void add_angle_tests(TCase *tests)
{
    tcase_add_test(tests, reference_angles_are_reproduced);
    ADD_TABLE_TEST(tests, claims_and_digits, ANSWERS);
    tcase_add_test(tests, a_refuted_claim_shows_an_unstable_point);
    tcase_add_test(tests, random_sectors_agree_with_sampling);
    tcase_add_test(tests, sign_changes_are_found_exactly);
}
