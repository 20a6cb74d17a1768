/* Delay models with a time scale that two coarse runs would both miss. */
#include <math.h>
#include <string.h>

#include "support.h"

/* Each part of the model is switched on by its own parameter. */
static const char FEATURES[] = "par wave=0, pulse=0, square=0\n"
                               "x' = delay(h, 48)*wave + pulse*exp(-((t - 70.3)/0.05)^2) \\\n"
                               "     + square*heav(sin(pi*t/24))\n"
                               "h' = 0\nh(0) = cos(2*pi*t)*wave\n";
static const char CLOCK[] = "x' = cos(2*pi*p) + delay(h, 48)\np' = 1\nh' = 0\nh(0) = 0\n";

START_TEST(given_functions_are_resolved)
{
    const char *model = scratch_file("m.ode", FEATURES);
    const char *options = "--scheme delay:4 --rtol 1e-3 --atol 1e-3";
    const char *csv = output_of(STEPSMITH("solve %s %s --at 48,3072 --set wave=1", model, options));
    ck_assert_double_eq_tol(csv_value(csv, 0, "x"), 0, 1e-3);
    csv = output_of(STEPSMITH("solve %s %s --at 3072 --set pulse=1", model, options));
    ck_assert_double_eq_tol(csv_value(csv, 0, "x"), 0.05 * sqrt(M_PI), 1e-3);
    csv = output_of(STEPSMITH("solve %s %s --at 96 --set square=1", model, options));
    ck_assert_double_eq_tol(csv_value(csv, 0, "x"), 48, 0.05);
    ck_assert_ptr_null(
        strstr(STEPSMITH("solve %s %s --at 96 --set square=1", model, options).errors, "warning"));
}
END_TEST

START_TEST(a_switch_that_the_grid_may_miss_gets_a_warning)
{
    const char *model =
        scratch_file("m.ode", "y' = -delay(y, 1) + ((t - 1.27)^2 < 1e-8)\ny(0) = 1");
    assert_contains(STEPSMITH("solve %s --scheme delay:2 --at 2", model).errors,
                    "warning: delay:2 cannot tell when a switch on time acts");
}
END_TEST

START_TEST(a_period_in_the_states_is_not_aliased)
{
    const char *csv = output_of(
        STEPSMITH("solve %s --scheme delay:6 --atol 1e-4 --at 3072", scratch_file("m.ode", CLOCK)));
    ck_assert_double_eq_tol(csv_value(csv, 0, "x"), 0, 1e-4);
}
END_TEST

/* Beside a kernel that lasts, one whose integral is pi/4 within a time of about 1/k. */
START_TEST(a_kernel_that_dies_within_a_step_is_seen)
{
    const char *model = scratch_file(
        "m.ode", "par k=1000\nx' = memory(1 + k/(1 + (k*(t - s))^2)^2, y, 0)\ny' = 0\ny(0) = 1");
    const char *options = "--scheme delay:4 --rtol 1e-3 --at 4";
    ck_assert_double_eq_tol(csv_value(output_of(STEPSMITH("solve %s %s", model, options)), 0, "x"),
                            8 + M_PI, 0.02);
    assert_refused(STEPSMITH("solve %s %s --set k=1e8", model, options), "kernel changes within");
}
END_TEST

void add_delay_scales_tests(TCase *tests)
{
    tcase_add_test(tests, given_functions_are_resolved);
    tcase_add_test(tests, a_switch_that_the_grid_may_miss_gets_a_warning);
    tcase_add_test(tests, a_period_in_the_states_is_not_aliased);
    tcase_add_test(tests, a_kernel_that_dies_within_a_step_is_seen);
}
