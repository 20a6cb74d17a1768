/* Delays and memory by collocation. */
#include <math.h>
#include <string.h>

#include "support.h"

#define SOLVE(...) solve_quietly(keep(string_printf("solve tests/data/" __VA_ARGS__)))

static outcome solve_quietly(const char *arguments)
{
    compile_quickly();
    const outcome result = run_stepsmith(arguments);
    ck_assert_msg(strstr(result.errors, "warning") == NULL, "%s", result.errors);
    return result;
}

static double last_value(outcome result, const char *column)
{
    return csv_value(output_of(result), -1, column);
}

static void assert_zeros(outcome result, const char *columns, double tolerance)
{
    string_list names = {0};
    string_list_split(&names, columns, " ");
    for (int row = 0; row < csv_rows(output_of(result)); row++)
        for (size_t i = 0; i < names.count; i++)
            ck_assert_msg(fabs(csv_value(result.output, row, names.items[i])) < tolerance,
                          "%s in %s", names.items[i], result.output);
    string_list_clear(&names);
}

START_TEST(lags_of_every_kind_meet_the_tolerance)
{
    static const char *const SETS[] = {"stiff=2", "lag=0,stiff=2", "lag=1e-3,stiff=2", "stiff=1e6"};
    for (size_t i = 0; i < COUNT_OF(SETS); i++)
        ck_assert_double_lt(
            reported_error(SOLVE("history/lags.ode --rtol 1e-8 --no-check --set %s", SETS[i])),
            1e-7);
    const outcome result = SOLVE("history/paul.ode --rtol 1e-10");
    ck_assert_double_eq_tol(last_value(result, "y"), 4 - 2 * log(2 * log(2) - 0.5), 1e-11);
    assert_contains(result.errors, "y starts at 1, while its history ends at 0.5");
    double sum = 0, term = 1;
    for (int n = 1; n < 20; n++) {
        sum += term;
        term *= 3.5 / n / pow(2, n - 1);
    }
    ck_assert_double_eq_tol(last_value(result, "z"), sum, 1e-8);
}
END_TEST

/* y' = -y(t - a) - y(t - b) from a history of 1, by its Laplace transform. */
static double by_steps(double a, double b, double t)
{
    double sum = 1;
    for (int i = 0; i * a < t; i++)
        for (int k = 0; i * a + k * b < t; k++)
            sum -= 2 * pow(-1, i + k) * pow(t - i * a - k * b, i + k + 1) /
                   (tgamma(i + 1) * tgamma(k + 1) * (i + k + 1));
    return sum;
}

START_TEST(random_lags_agree_with_the_method_of_steps)
{
    random_seed(20);
    for (int k = 0; k < 6; k++) {
        const double a = (double)(1000 + random_below(9000)) / 1e4;
        const double b = (double)(1000 + random_below(19000)) / 1e4;
        const outcome result =
            SOLVE("history/steps.ode --rtol 1e-9 --at 3 --set first=%.4f,second=%.4f", a, b);
        ck_assert_double_eq_tol(last_value(result, "y"), by_steps(a, b, 3), 1e-9);
    }
}
END_TEST

static double order_of(const char *model, const char *options, double exact, int coarse, int fine)
{
    double errors[2];
    for (int k = 0; k < 2; k++)
        errors[k] = last_value(SOLVE("history/%s --scheme radau:3 %s --step 1/%d", model, options,
                                     k == 0 ? coarse : fine),
                               "y") -
                    exact;
    return log(fabs(errors[0] / errors[1])) / log((double)fine / coarse);
}

/* Radau IIA of 3 nodes has order 5 where lags take its grid to itself. Otherwise it has at least
 * the 4 of its polynomials, which a jump in y'' inside a step would bring down to 2. */
START_TEST(the_order_holds_across_breaking_points)
{
    const double on_grid =
        order_of("steps.ode", "--set first=0.5,second=1.25 --at 6", by_steps(0.5, 1.25, 6), 8, 32);
    ck_assert_double_gt(on_grid, 4.9);
    ck_assert_double_gt(order_of("steps.ode", "--at 6", by_steps(0.7312345, 1.2190877, 6), 8, 64),
                        3.9);
    ck_assert_double_gt(order_of("paul.ode", "--at 5.5", 4 - 2 * log(2 * log(2) - 0.5), 7, 56),
                        3.9);
}
END_TEST

START_TEST(a_stiff_model_takes_long_steps)
{
    const outcome result =
        SOLVE("history/oregonator.ode --rtol 1e-9 --atol 1e-18 --at 100.5 --no-check");
    ck_assert_double_eq_tol(last_value(result, "x"), 2.74985e-10, 1e-15);
    ck_assert_double_eq_tol(last_value(result, "y"), 3.55905e-7, 1e-12);
    ck_assert_double_lt(number_after(result.errors, ": "), 2000);
}
END_TEST

START_TEST(jumps_return_in_rates_events_and_algebraic_unknowns)
{
    const char *csv = output_of(SOLVE("history/dose.ode --at 1.9344,1.9345,4"));
    ck_assert_double_eq(csv_value(csv, 0, "before"), 0);
    ck_assert_double_eq_tol(csv_value(csv, 1, "before"), 1, 1e-13);
    ck_assert_double_eq_tol(csv_value(csv, 2, "y"), 4 - 1.9345, 1e-13);
    ck_assert_double_eq_tol(csv_value(csv, 2, "seen"), 2.3345 + 0.3, 1e-13);
    static const double Y[] = {1, 1.5, 1.5, 1.9375}, AREA[] = {0.999, 1, 1.0015, 6.125};
    csv = output_of(SOLVE("delay/jumps.ode --set x=1 --at 0.999,1,1.001,4"));
    for (int row = 0; row < 4; row++) {
        ck_assert_double_eq_tol(csv_value(csv, row, "y"), Y[row], 1e-12);
        ck_assert_double_eq_tol(csv_value(csv, row, "area"), AREA[row], 1e-12);
    }
    csv = output_of(SOLVE("delay/switches.ode --set relay=1,on=1.00001234567,edge=0.3 --at 3"));
    ck_assert_double_eq_tol(csv_value(csv, 0, "x"), 0.5, 1e-12);
    ck_assert_double_eq_tol(csv_value(csv, 0, "z"), 1 - sqrt(0.5), 1e-12);
    ck_assert_double_eq_tol(csv_value(csv, 0, "w"), 4.1495, 1e-12);
}
END_TEST

START_TEST(a_brief_feature_of_the_past_is_not_leapt)
{
    const char *csv = output_of(SOLVE("history/echo.ode --at 200"));
    ck_assert_double_eq_tol(csv_value(csv, 0, "z"), 1e-4 * sqrt(M_PI), 1e-9);
    ck_assert_double_eq_tol(csv_value(csv, 0, "u"), 1e-4 * sqrt(M_PI), 1e-9);
    ck_assert_double_eq_tol(csv_value(csv, 0, "w"), sqrt(M_PI), 1e-5);
}
END_TEST

START_TEST(a_past_value_that_decays_to_zero_keeps_its_root)
{
    const char *model = scratch_file("m.ode", "x' = -1e3*x\nz' = delay(x, 1)^1.5\nx(0) = 1");
    const outcome result = solve_quietly(keep(string_printf("solve %s --at 100", model)));
    ck_assert_double_eq_tol(last_value(result, "z"), 1 + 1 / 1.5e3, 1e-8);
}
END_TEST

START_TEST(a_run_is_repeated_when_a_lag_outgrows_its_history)
{
    ck_assert_double_lt(reported_error(SOLVE("history/far.ode --at 3001 --no-check")), 1e-6);
}
END_TEST

START_TEST(kernels_give_their_closed_forms)
{
    assert_zeros(SOLVE("history/kernels.ode --rtol 1e-10 --at 1,4"),
                 "decay apart gamma wave beat phase line half", 1e-11);
    assert_zeros(SOLVE("history/quadrature.ode --rtol 1e-9 --at 1,3,200 --no-check"),
                 "rational hidden window logarithm", 1e-9);
}
END_TEST

START_TEST(singular_kernels_give_their_closed_forms)
{
    compile_unsanitized();
    static const double POWERS[] = {0.5, 0, 0.99, -0.5};
    for (size_t i = 0; i < COUNT_OF(POWERS); i++)
        assert_zeros(SOLVE("history/singular.ode --at 1e-3,2 --no-check --set a=%g", POWERS[i]),
                     "free root tempered", 1e-7);
    const outcome result = STEPSMITH("solve tests/data/history/singular.ode --at 2 --set a=1.5");
    assert_contains(result.errors, "free is not finite");
}
END_TEST

START_TEST(the_line_meets_its_reference)
{
    const char *table = contents_of("tests/data/reference/solutions.csv");
    const char *csv = output_of(SOLVE("delay/line.ode --rtol 1e-8 --no-check --at 1,2,5"));
    int compared = 0;
    for (int row = 0; row < csv_rows(table); row++) {
        for (int at = 0; at < csv_rows(csv); at++) {
            if (strcmp(csv_text(table, row, "model"), "delay/line.ode") != 0 ||
                csv_value(csv, at, "t") != csv_value(table, row, "t"))
                continue;
            ck_assert_double_eq_tol(csv_value(csv, at, csv_text(table, row, "state")),
                                    csv_value(table, row, "value"), 1e-9);
            compared++;
        }
    }
    ck_assert_int_eq(compared, 6);
}
END_TEST

START_TEST(a_solution_that_cannot_go_on_fails_at_its_time)
{
    const char *model = scratch_file("m.ode", "par end=1.5\nx' = -delay(x, end - t)\nx(0) = 1");
    compile_quickly();
    outcome result = STEPSMITH("solve %s", model);
    ck_assert_int_eq(result.status, 1);
    ck_assert_double_eq_tol(number_after(result.errors, "failed at t = "), 1.5, 1e-12);
    assert_contains(result.errors, "looks into the future");
    assert_refused(STEPSMITH("solve %s --set end=-1", model), "looks into the future");
    /* Once y reaches 2, it is driven back from either side by the jump in its own past. */
    model = scratch_file("m.ode", "y' = 1 - 2*delay(y, t - y)\ny(0) = 0\ninit y=1\n@ t0=2");
    result = STEPSMITH("solve %s", model);
    ck_assert_int_eq(result.status, 1);
    ck_assert_double_eq_tol(number_after(result.errors, "failed at t = "), 3, 1e-9);
    assert_contains(result.errors, "slides along a switch");
}
END_TEST

static const char *const REFUSALS[][2] = {{"--scheme rodas4", "such as radau:4 can"},
                                          {"--scheme hermite:s=3,p=1", "matches derivatives of f"},
                                          {"--to -1", "cannot be run backwards"},
                                          {"--sweep gain=0:1:2", "cannot be used with delays"}};

START_TEST(what_a_history_cannot_serve_is_refused)
{
    assert_refused(SOLVE("history/steps.ode %s", REFUSALS[_i][0]), REFUSALS[_i][1]);
}
END_TEST

/* Up to the lag, the delayed value is constant and the equation linear. */
START_TEST(the_manuals_example_outlives_a_full_history)
{
    const char *folder = scratch_path("out");
    output_of(STEPSMITH("emit radau:4 --model tests/data/delay/mackey_glass.ode --standalone -o %s",
                        folder));
    const char *script = scratch_file(
        "build.sh",
        "cp docs/examples/with_history.c \"$1/example.c\" && cd \"$1\" && shift &&\n"
        "\"$@\" -std=c11 -Wall -Wextra -Wpedantic -Wconversion -Werror *.c -lm && ./a.out");
    const char *output =
        output_of(run_command(keep(string_printf("sh %s %s %s", script, folder, c_compiler()))));
    const double rest = 2.4 / (1 + pow(1.2, 10));
    assert_contains(output, "The history is full after 4 steps.");
    ck_assert_double_eq_tol(number_after(output, "x(13) = "), rest + (1.2 - rest) * exp(-1.3),
                            1e-7);
    assert_contains(output, "t = 10000: success");
}
END_TEST

void add_history_tests(TCase *tests)
{
    tcase_add_test(tests, lags_of_every_kind_meet_the_tolerance);
    tcase_add_test(tests, random_lags_agree_with_the_method_of_steps);
    tcase_add_test(tests, the_order_holds_across_breaking_points);
    tcase_add_test(tests, a_stiff_model_takes_long_steps);
    tcase_add_test(tests, jumps_return_in_rates_events_and_algebraic_unknowns);
    tcase_add_test(tests, a_brief_feature_of_the_past_is_not_leapt);
    tcase_add_test(tests, a_past_value_that_decays_to_zero_keeps_its_root);
    tcase_add_test(tests, a_run_is_repeated_when_a_lag_outgrows_its_history);
    tcase_add_test(tests, kernels_give_their_closed_forms);
    tcase_add_test(tests, singular_kernels_give_their_closed_forms);
    tcase_add_test(tests, the_line_meets_its_reference);
    tcase_add_test(tests, a_solution_that_cannot_go_on_fails_at_its_time);
    ADD_TABLE_TEST(tests, what_a_history_cannot_serve_is_refused, REFUSALS);
    tcase_add_test(tests, the_manuals_example_outlives_a_full_history);
}
