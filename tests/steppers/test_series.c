#include <math.h>

#include "smith_series.h"
#include "support.h"

static smith_series random_series(void)
{
    smith_series a = {12, {0.3 + (double)random_below(400) / 1000}};
    for (int k = 1; k < a.terms; k++)
        a.c[k] = (double)random_below(2000) / 1000 - 1;
    return a;
}

static double sum_at(smith_series a, double x)
{
    double sum = 0;
    for (int k = a.terms - 1; k >= 0; k--)
        sum = sum * x + a.c[k];
    return sum;
}

static const double NEAR = 0.01;

static const struct {
    smith_series (*series)(smith_series);
    double (*plain)(double);
} FUNCTIONS[] = {{smith_sqrt, sqrt},   {smith_cbrt, cbrt}, {smith_exp, exp},   {smith_log, log},
                 {smith_log10, log10}, {smith_sin, sin},   {smith_cos, cos},   {smith_tan, tan},
                 {smith_asin, asin},   {smith_acos, acos}, {smith_atan, atan}, {smith_sinh, sinh},
                 {smith_cosh, cosh},   {smith_tanh, tanh}, {smith_erf, erf}};

START_TEST(series_sum_to_their_functions)
{
    random_seed(_i);
    for (int trial = 0; trial < 20; trial++) {
        const smith_series a = random_series();
        ck_assert_double_eq_tol(sum_at(FUNCTIONS[_i].series(a), NEAR),
                                FUNCTIONS[_i].plain(sum_at(a, NEAR)), 1e-14);
    }
}
END_TEST

START_TEST(binary_operations_sum_to_theirs)
{
    random_seed(7);
    for (int trial = 0; trial < 20; trial++) {
        const smith_series a = random_series(), b = random_series();
        const double x = sum_at(a, NEAR), y = sum_at(b, NEAR);
        ck_assert_double_eq_tol(sum_at(smith_mul(a, smith_sub(a, b)), NEAR), x * (x - y), 1e-14);
        ck_assert_double_eq_tol(sum_at(smith_div(a, b), NEAR), x / y, 1e-14);
        ck_assert_double_eq_tol(sum_at(smith_pow(a, b), NEAR), pow(x, y), 1e-14);
        ck_assert_double_eq_tol(sum_at(smith_pow(a, smith_constant(-1.5, a)), NEAR), pow(x, -1.5),
                                1e-13);
        ck_assert_double_eq_tol(sum_at(smith_atan2(a, smith_neg(b)), NEAR), atan2(x, -y), 1e-14);
    }
}
END_TEST

START_TEST(whole_powers_work_at_a_zero_base)
{
    const smith_series x = {5, {0, 2}}, cube = smith_pow(x, smith_constant(3, x));
    for (int k = 0; k < cube.terms; k++)
        ck_assert_double_eq(cube.c[k], k == 3 ? 8 : 0);
}
END_TEST

void add_series_tests(TCase *tests)
{
    ADD_TABLE_TEST(tests, series_sum_to_their_functions, FUNCTIONS);
    tcase_add_test(tests, binary_operations_sum_to_theirs);
    tcase_add_test(tests, whole_powers_work_at_a_zero_base);
}
