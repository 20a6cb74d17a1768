/* Adaptive steps of the schemes for eps u' + a u = f, where long steps agree on a wrong answer. */
#include <math.h>

#include "support.h"

static const char MODEL[] =
    "par eps=1e-4, dip=0, wave=0, pole=0\ninit u=1\n"
    "eps*u' = (1 + dip*cos(t))*(1 - u) + dip*eps + wave*(cos(t) - 1) + pole/(200 - t)\n";

static outcome solved(const char *options)
{
    return STEPSMITH("solve %s --scheme taylor:3,degree=1 %s", scratch_file("m.ode", MODEL),
                     options);
}

static double u_of(const char *options)
{
    return csv_value(output_of(solved(options)), 0, "u");
}

START_TEST(steps_leap_only_what_is_forgotten)
{
    /* The first two values are from quadrature of the integrating factor. */
    ck_assert_double_eq_tol(u_of("--set dip=1 --rtol 1e-4 --at 15.75 --to 100"), 1.104889, 2e-4);
    ck_assert_double_eq_tol(u_of("--set dip=1 --at 85 --to 100"), 1.007003, 3e-6);
    assert_contains(solved("--set dip=1.01 --rtol 1e-3 --at 20").errors, "a <= 0");
    ck_assert_double_eq_tol(u_of("--set eps=1e-9,u=1e12 --at 1e-8 --to 1") / (1 + 1e12 * exp(-10)),
                            1, 1e-4);
    ck_assert_double_eq_tol(u_of("--set eps=1e-9,u=1e12 --at 1e-6 --to 1"), 1, 1e-5);
    ck_assert_double_eq_tol(u_of("--set eps=1e-9,wave=1 --atol 1e-6 --at 3 --max-steps 1000"),
                            cos(3), 1e-5);
    for (int digits = 0; digits <= 300; digits = 10 * digits + 3) {
        const outcome result =
            solved(keep(string_printf("--set pole=1,eps=1e-%d --at 230", digits)));
        ck_assert_int_eq(result.status, 1);
        ck_assert_double_eq_tol(number_after(result.errors, "failed at t = "), 200, 1e-6);
    }
}
END_TEST

void add_layer_control_tests(TCase *tests)
{
    tcase_add_test(tests, steps_leap_only_what_is_forgotten);
}
