/* `solve` on awkward problems. Each model serves several cases, since each takes a compilation. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "qualify.h"
#include "support.h"

/* A part of `make suite`. */
static const struct {
    const char *model, *scheme;
} SAMPLE[] = {{"01e", "hermite:s=3,p=1"}, {"22", NULL}, {"24", NULL}, {"29", NULL}};

START_TEST(suite_models_end_within_their_bounds)
{
    compile_unsanitized();
    qualification result;
    fault why;
    const char *path = keep(string_printf("tests/data/suite/%s.ode", SAMPLE[_i].model));
    ck_assert_msg(qualify(&result, program_path, path, SAMPLE[_i].scheme, QUALIFY_RTOL, &why), "%s",
                  why.message);
    ck_assert_double_le(result.error, result.bound);
    ck_assert(result.error > 0 && result.steps > 0 && result.evaluations > result.steps);
}
END_TEST

static void assert_fails_near(outcome result, double t, double within, const char *cause)
{
    assert_contains(result.errors, cause);
    ck_assert_int_eq(result.status, 1);
    ck_assert_double_eq_tol(number_after(result.errors, "integration failed at t = "), t, within);
    ck_assert_int_gt(csv_rows(result.output), 0);
}

START_TEST(problem_22_stops_at_its_pole)
{
    assert_fails_near(STEPSMITH("solve tests/data/suite/22.ode --rtol 1e-11 --atol 1e-13 --to 2"),
                      1, 1e-6, "");
}
END_TEST

/* The first is problem 15. Those from 7 on have no pole, though a divisor vanishes. */
static const char SINGULAR[] =
    "par k=1\ns = t - 1\npick(i, a, b) = if(k==i)then(a)else(b)\ninit y=1\n@ total=2\n"
    "y' = pick(1, -1/s, pick(2, tan(pi*t/2), pick(3, 1/s^2, pick(4, cos(t) + 1e-4/s, \\\n"
    "     pick(5, -y/s, pick(6, y^2, pick(7, (exp(s) - 1)/s, 1/(3*cbrt(s)^2))))))))";

/* Steps close in on this pole until they can only hop. */
START_TEST(no_hop_passes_a_pole)
{
    const char *model = scratch_file("m.ode", "x' = 1/(1 - t) - x\n@ total=2.3");
    for (int digits = 2; digits <= 5; digits++)
        assert_fails_near(STEPSMITH("solve %s --scheme radau:4 --rtol 1e-%d", model, digits), 1,
                          1e-9, "");
}
END_TEST

START_TEST(no_tolerance_lets_a_step_leap_a_pole)
{
    const char *model = scratch_file("m.ode", SINGULAR);
    const char *options = _i == 0 ? "--scheme radau:4" : "--scheme radau:4 --arc-length";
    for (int k = 1; k <= 6; k++)
        for (int digits = 1; digits <= 9; digits += 4)
            assert_fails_near(STEPSMITH("solve %s %s --set k=%d --rtol 1e-%d --max-steps 3000",
                                        model, options, k, digits),
                              1, 10 * pow(10, -digits), "");
    const outcome removable = STEPSMITH("solve %s %s --set k=7 --rtol 1e-8", model, options);
    ck_assert_double_eq_tol(csv_value(output_of(removable), -1, "y"), 1 + 2 * 1.0572508753757285,
                            1e-6); /* 1 + 2 Shi(1) */
    if (_i == 1)
        ck_assert_double_eq_tol(
            csv_value(output_of(STEPSMITH("solve %s %s --set k=8 --rtol 1e-11 --max-steps 9999",
                                          model, options)),
                      -1, "y"),
            3, 1e-3);
}
END_TEST

#define ROBERTSON "solve tests/data/stiff/rober.ode --scheme hermite:s=3,p=1"

START_TEST(robertson_is_right_at_any_tolerance)
{
    compile_unsanitized();
    for (int relative = 1; relative <= 7; relative += 3) {
        for (int absolute = 2; absolute <= 10; absolute += 2) {
            const outcome result =
                STEPSMITH(ROBERTSON " --rtol 1e-%d --atol 1e-%d --at 1e11 --max-steps 5000",
                          relative, absolute);
            const double y1 = csv_value(output_of(result), -1, "y1");
            ck_assert(y1 >= 0 && y1 < 3e-8 + 10 * pow(10, -absolute));
        }
    }
}
END_TEST

START_TEST(limits_end_a_run_honestly)
{
    const char *csv = output_of(STEPSMITH(ROBERTSON " --atol 0"));
    ck_assert_double_eq_tol(csv_value(csv, -1, "y2") / 0.8333360770334713e-13, 1, 1e-4);
    assert_fails_near(STEPSMITH(ROBERTSON " --rtol 1e-20"), 0, 1e-9, "finer than the arithmetic");
    const outcome limited =
        STEPSMITH(ROBERTSON " --max-steps 40 --at 1e-3,1,10,1e2,1e3,1e4,1e5,1e6,1e7,1e8,1e9");
    assert_fails_near(limited, 0, 1e9, "limit on steps");
    assert_contains(limited.errors, ": 40 steps");
    assert_refused(STEPSMITH(ROBERTSON " --rtol -1e-6"), "must be 0 or more");
    assert_refused(STEPSMITH(ROBERTSON " --atol y2=-1"), "must be 0 or more");
    assert_refused(STEPSMITH(ROBERTSON " --set y1=inf"), "is not a number");
    assert_refused(STEPSMITH(ROBERTSON " --set y1=-1 --nonnegative all"), "starts below zero");
}
END_TEST

/* Two events at and just before t = 1 set off a third. The one at the start never occurs. */
static const char EVENTS[] = "par a=0, b=0, c=0, d=0, root=1, start=1\n"
                             "x' = 1\nx(0) = ln(start)\n"
                             "0 = z^2 - root*(1 + a + b + abs(x - 0.5))^2\nsolve z=7\n"
                             "global 1 t-1 {a=a+1; a=2*a}\nglobal 1 x-0.999999 {b=b+1}\n"
                             "global 1 a+b-2.5 {c=c+1}\nglobal 1 t {d=d+1}\n"
                             "global -1 t+1 {d=d+10}\n@ total=1";

static void assert_last_row(outcome result, double c, double d, double z)
{
    const char *csv = output_of(result);
    ck_assert_double_eq(csv_value(csv, -1, "c"), c);
    ck_assert_double_eq(csv_value(csv, -1, "d"), d);
    ck_assert_double_eq_tol(csv_value(csv, -1, "z"), z, 1e-6);
}

START_TEST(events_and_switches_keep_algebraic_equations_satisfied)
{
    const char *model = scratch_file("m.ode", EVENTS);
    const outcome plain = STEPSMITH("solve %s", model);
    assert_contains(plain.errors, "z starts at 1.5 rather than 7");
    assert_last_row(plain, 1, 0, 4.5);
    assert_last_row(STEPSMITH("solve %s --at 1", model), 1, 0, 4.5);
    assert_last_row(STEPSMITH("solve %s --to 2 --step 0.25 --set z=-1", model), 1, 0, -5.5);
    assert_last_row(STEPSMITH("solve %s --to -2 --stops -0.5", model), 0, 10, 3.5);
    assert_last_row(STEPSMITH("solve %s --to 0", model), 0, 0, 1.5);
    assert_refused(STEPSMITH("solve %s --set root=-1", model), "no solution of the algebraic");
    assert_refused(STEPSMITH("solve %s --set z=0", model), "singular point");
    assert_refused(STEPSMITH("solve %s --set start=0", model), "value of x is not finite");
    assert_refused(STEPSMITH("solve %s --scheme gauss:2", model), "m.ode:4:1: gauss:2 cannot take");
}
END_TEST

/* Each held branch has no value past its end. The ball is in contact from t = 1 for a moment. */
START_TEST(a_guarded_root_leaves_its_branch)
{
    const char *model =
        scratch_file("m.ode", "x' = v\nv' = 1000*max(-x, 0)^1.5\na' = sqrt(abs(t - 2))\nn' = 0\n"
                              "h' = -sqrt(max(h, 0))\ninit x=1, v=-1, h=4\nglobal 1 x {n=n+1}");
    const char *csv = output_of(STEPSMITH("solve %s --rtol 1e-9 --at 2,6", model));
    ck_assert_double_eq_tol(csv_value(csv, 1, "v"), 1, 1e-8);
    ck_assert_double_eq_tol(csv_value(csv, 0, "a"), 2 * sqrt(8) / 3, 1e-8);
    ck_assert_double_eq_tol(csv_value(csv, 1, "a"), 2 * (sqrt(8) + 8) / 3, 1e-8);
    ck_assert_double_eq_tol(csv_value(csv, 1, "h"), 0, 1e-8);
    ck_assert_double_eq(csv_value(csv, 1, "n"), 1);
    for (int digits = 30; digits < 50; digits++) /* some land on the switch itself */
        output_of(STEPSMITH("solve %s --rtol %de-11 --at 6", model, digits));
}
END_TEST

START_TEST(error_control_holds_on_extreme_values)
{
    const char *model = scratch_file("m.ode", "2*u' = 2*u\ninit u=1");
    const char *csv = output_of(STEPSMITH("solve %s --at 600", model));
    ck_assert_double_eq_tol(csv_value(csv, 0, "u") / exp(600), 1, 1e-4);
    csv = output_of(STEPSMITH("solve %s --set u=1e-250 --atol 0 --at 400", model));
    ck_assert_double_eq_tol(csv_value(csv, 0, "u") / exp(400) * 1e250, 1, 1e-4);
    ck_assert_int_eq(STEPSMITH("solve %s --at 800", model).status, 1);
}
END_TEST

static const char *const PULSE_SCHEMES[] = {"radau:4", "rkc", "taylor:2"};

/* Each has an area of 1, far from the start of a long run that is otherwise at rest. */
static const char PULSES[] =
    "par k=1, w=0.01\nx = (t - 7.3)/w\npick(i, a, b) = if(k==i)then(a)else(b)\n@ total=1000\n"
    "step(u) = 1/(1 + exp(-max(u, -600)))\n"
    "y' = pick(1, exp(-x^2)/sqrt(pi), pick(2, tanh(x)/2 - tanh(x - 1)/2, \\\n"
    "     pick(3, step(x) - step(x - 1), pick(4, heav(exp(-x^2) - exp(-1/4)), \\\n"
    "     exp(-((mod(t, 250) - 100)/w)^2)/sqrt(16*pi)))))/w";

START_TEST(no_step_leaps_a_smooth_pulse)
{
    const char *model = scratch_file("m.ode", PULSES);
    for (int k = 1; k <= 5; k++) {
        const outcome run =
            STEPSMITH("solve %s --scheme %s --set k=%d --at 1000", model, PULSE_SCHEMES[_i], k);
        ck_assert_double_eq_tol(csv_value(output_of(run), 0, "y"), 1, 1e-3);
    }
    const outcome back =
        STEPSMITH("solve %s --scheme %s --set k=5 --at -1000", model, PULSE_SCHEMES[_i]);
    ck_assert_double_eq_tol(csv_value(output_of(back), 0, "y"), -1, 1e-3);
}
END_TEST

START_TEST(columns_that_mean_nothing_get_a_warning)
{
    const char *model = scratch_file("m.ode", "y' = -y\ninit y=1\naux root = sqrt(y - 1/2)");
    outcome run = STEPSMITH("solve %s --at 0.5", model);
    ck_assert_ptr_null(strstr(run.errors, "warning"));
    run = STEPSMITH("solve %s --at 0.5,2,40", model);
    ck_assert_str_eq(csv_text(output_of(run), 1, "root"), "nan");
    assert_contains(run.errors, "root is not finite at t = 2");
    ck_assert_ptr_null(strstr(run.errors, "atol"));
    assert_contains(STEPSMITH("solve %s --set y=1e-20", model).errors, "y is below atol = 1e-12");
}
END_TEST

START_TEST(quad_precision_outruns_errors_that_grow)
{
    const char *csv =
        output_of(STEPSMITH("solve tests/data/suite/03.ode --real quad --rtol 1e-28 --at 5"));
    ck_assert_double_eq_tol(csv_value(csv, 0, "y1"), -cos(5), 1e-8);
    ck_assert_double_eq_tol(csv_value(csv, 0, "y2"), -sin(5), 1e-8);
}
END_TEST

static const struct {
    const char *real, *rtol, *third;
    long double within;
} REALS[] = {{"float", "1e-5", "0.33333334", 1e-4L},
#ifdef __x86_64__
             {"long", "1e-17", "0.33333333333333333334", 4e-17L}
#endif
};

/* x rises as 1 - exp(-t/10), and is halved at 1/2. Rounding blurs z where it touches zero. */
START_TEST(literals_and_events_have_the_precision_asked_for)
{
    const char *model =
        scratch_file("m.ode", "x' = 0.1*(1 - x)\nglobal 1 x-0.5 {x=x/2}\naux third = 1/3\n"
                              "0 = z - abs(x - 0.125)\nsolve z=0.125\n@ total=10");
    const char *csv = output_of(STEPSMITH("solve %s --scheme radau:4 --real %s --rtol %s", model,
                                          REALS[_i].real, REALS[_i].rtol));
    ck_assert_str_eq(csv_text(csv, -1, "third"), REALS[_i].third);
    ck_assert_ldouble_eq_tol(strtold(csv_text(csv, -1, "x"), NULL), 1 - 1.5L * expl(-1),
                             REALS[_i].within);
}
END_TEST

void add_awkward_tests(TCase *tests)
{
    ADD_TABLE_TEST(tests, suite_models_end_within_their_bounds, SAMPLE);
    tcase_add_test(tests, problem_22_stops_at_its_pole);
    tcase_add_loop_test(tests, no_tolerance_lets_a_step_leap_a_pole, 0, 2);
    tcase_add_test(tests, no_hop_passes_a_pole);
    tcase_add_test(tests, robertson_is_right_at_any_tolerance);
    tcase_add_test(tests, limits_end_a_run_honestly);
    tcase_add_test(tests, events_and_switches_keep_algebraic_equations_satisfied);
    tcase_add_test(tests, a_guarded_root_leaves_its_branch);
    tcase_add_test(tests, error_control_holds_on_extreme_values);
    ADD_TABLE_TEST(tests, no_step_leaps_a_smooth_pulse, PULSE_SCHEMES);
    tcase_add_test(tests, columns_that_mean_nothing_get_a_warning);
    tcase_add_test(tests, quad_precision_outruns_errors_that_grow);
    ADD_TABLE_TEST(tests, literals_and_events_have_the_precision_asked_for, REALS);
}
