#include "smith_delay_system.h"
#include "support.h"

static const size_t SUBSTEPS[] = {1};
static const smith_past PASTS[] = {{0, SMITH_DELAYED}, {0, SMITH_CONVOLVED}};

/* A delay alone, or with an integral. */
static smith_status measure(size_t pasts, double lag, double end, size_t *bytes)
{
    const smith_delay_system system = {
        .levels = 1, .substeps = SUBSTEPS, .states = 1, .pasts = pasts, .past = PASTS};
    const smith_real lags[] = {lag, 0};
    return smith_delay_size(&system, lags, &(smith_delay_options){.end = end, .step = 0.01}, bytes);
}

START_TEST(only_memory_makes_the_workspace_grow_with_the_run)
{
    size_t brief = 0, lengthy = 0;
    ck_assert_int_eq(measure(1, 2, 1, &brief), SMITH_OK);
    ck_assert_int_eq(measure(1, 2, 1e9, &lengthy), SMITH_OK);
    ck_assert_uint_eq(brief, lengthy);
    ck_assert_int_eq(measure(2, 2, 1000, &lengthy), SMITH_OK);
    ck_assert_uint_gt(lengthy, 100000 * sizeof(smith_real));
    ck_assert_int_eq(measure(2, 2, 1e300, &lengthy), SMITH_TOO_MANY_STEPS);
    ck_assert_int_eq(measure(1, 1e300, 1, &lengthy), SMITH_TOO_MANY_STEPS);
    ck_assert_int_eq(measure(1, 0.015, 1, &lengthy), SMITH_BAD_LAG);
    ck_assert_int_eq(measure(1, -1, 1, &lengthy), SMITH_BAD_LAG);
}
END_TEST

START_TEST(rational_lags_have_their_exact_common_step)
{
    random_seed(_i);
    const double unit = (double)(1 + random_below(50)) / (double)(1 + random_below(50));
    const double count = (double)(1 + random_below(1000));
    const smith_real lags[] = {unit * count, 0, unit * (count + 1)};
    ck_assert_double_eq_tol(smith_delay_common_step(lags, 3) / unit, 1, 1e-15);
}
END_TEST

void add_delay_workspace_tests(TCase *tests)
{
    tcase_add_test(tests, only_memory_makes_the_workspace_grow_with_the_run);
    tcase_add_loop_test(tests, rational_lags_have_their_exact_common_step, 0, 20);
}
