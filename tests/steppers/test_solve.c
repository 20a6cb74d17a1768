#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "support.h"

/* Solves a model of tests/data, and requires 7 digits of each of its reference values. */
static outcome assert_matches_reference(const char *model, const char *options)
{
    const char *table = contents_of("tests/data/reference/solutions.csv");
    const outcome result =
        STEPSMITH("solve tests/data/%s --rtol 1e-10 --atol 1e-20%s", model, options);
    const char *csv = output_of(result);
    int checked = 0;
    for (int row = 0; row < csv_rows(table); row++) {
        if (strcmp(csv_text(table, row, "model"), model) != 0)
            continue;
        ck_assert_double_eq(csv_value(csv, -1, "t"), csv_value(table, row, "t"));
        const double found = csv_value(csv, -1, csv_text(table, row, "state"));
        ck_assert_double_eq_tol(found / csv_value(table, row, "value"), 1, 1e-7);
        checked++;
    }
    ck_assert_int_gt(checked, 0);
    return result;
}

static const char *const STIFF[] = {"hires", "rober", "orego", "vdpol", "pollu"};
static const char *const SCHEMES[] = {"", " --scheme hermite:s=3,p=1", " --scheme hermite:s=3,p=2",
                                      " --scheme pade:3,4"};

START_TEST(stiff_models_reach_seven_digits)
{
    const char *model = keep(string_printf("stiff/%s.ode", STIFF[(size_t)_i / COUNT_OF(SCHEMES)]));
    if (strstr(model, "rober") == NULL)
        compile_unsanitized();
    const outcome result = assert_matches_reference(model, SCHEMES[(size_t)_i % COUNT_OF(SCHEMES)]);
#if defined(__SSE2__) || defined(__aarch64__)
    assert_contains(result.errors, "on the vector path");
#endif
}
END_TEST

static const char *const HARD[] = {"backward", "edge_of_domain", "flat_start", "half",
                                   "pulse",    "zero_base",      "three_roots"};

START_TEST(awkward_models_reach_seven_digits)
{
    compile_unsanitized();
    assert_matches_reference(keep(string_printf("hard/%s.ode", HARD[_i])), "");
}
END_TEST

static const char *const ALGEBRAIC[] = {"stiff/chemakzo.ode", "stiff/transamp.ode"};

START_TEST(algebraic_models_reach_seven_digits)
{
    assert_matches_reference(ALGEBRAIC[_i], "");
}
END_TEST

static void add_compiler_flag(const char *flag)
{
    const char *earlier = getenv("STEPSMITH_CFLAGS");
    setenv("STEPSMITH_CFLAGS", keep(string_printf("%s %s", earlier != NULL ? earlier : "", flag)),
           1);
}

/* Each flag narrows the vectors, so that a node's coefficients straddle them differently. */
static const struct {
    const char *scheme, *flag;
} WIDTHS[] = {
    {"radau:5", ""},
    {"hermite:s=3,p=2", ""},
    {"hermite:0@2,1/2,1@4", "-DSMITH_PLAIN"},
#ifdef __x86_64__
    {"hermite:0@2,1/2,1@4", "-mno-avx512f"},
    {"hermite:0@2,1/2,1@4", "-mno-avx"},
#endif
    {"gauss:3", ""},
    {"pade:6,0", ""},
    {"hermite:0@2,1/2,1", ""},
};

START_TEST(every_function_is_right_at_every_width)
{
    if (_i != 2)
        compile_unsanitized();
    add_compiler_flag(WIDTHS[_i].flag);
    const outcome result = STEPSMITH(
        "solve tests/data/functions.ode --rtol 1e-9 --atol 1e-9 --max-steps 1000 --scheme %s",
        WIDTHS[_i].scheme);
    ck_assert_double_lt(reported_error(result), 1e-8);
}
END_TEST

START_TEST(rows_follow_dt_at_and_set)
{
    const char *model = scratch_file(
        "m.ode",
        "par k=1\n!rate=2*k\nx' = -rate*x\nx(0) = 3*k\naux twice = 2*x\n@ total=0.45, dt=0.1");
    const char *csv = output_of(STEPSMITH("solve %s", model));
    ck_assert(strncmp(csv, "t,x,twice\n0,3,6\n0.1,", strlen("t,x,twice\n0,3,6\n0.1,")) == 0);
    ck_assert_int_eq(csv_rows(csv), 6);
    ck_assert_str_eq(csv_text(csv, 3, "t"), "0.3");
    ck_assert_str_eq(csv_text(csv, -1, "t"), "0.45");
    csv = output_of(STEPSMITH("solve %s --set K=0.5 --at 2,1", model));
    ck_assert_int_eq(csv_rows(csv), 2);
    ck_assert_double_eq_tol(csv_value(csv, 0, "x"), 1.5 * exp(-1), 1e-6);
    csv = output_of(STEPSMITH("solve %s --set x=1,k=2 --to -1", model));
    ck_assert_double_eq_tol(csv_value(csv, -1, "twice"), 2 * exp(4), 1e-4);
    csv = output_of(STEPSMITH("solve %s --at 0,-1", model));
    ck_assert_double_eq_tol(csv_value(csv, -1, "x"), 3 * exp(2), 1e-4);
    ck_assert_str_eq(output_of(STEPSMITH("solve %s --to 0", model)), "t,x,twice\n0,3,6\n");
}
END_TEST

/* R(-1) = 1/2 for implicit Euler. A last step is cut to fit. */
START_TEST(fixed_steps_are_the_scheme_itself)
{
    const char *model = scratch_file("m.ode", "x' = -x\ninit x=1\n@ total=2.5");
    const char *csv = output_of(STEPSMITH("solve %s --scheme radau:1 --step 1", model));
    ck_assert_int_eq(csv_rows(csv), 4);
    ck_assert_double_eq_tol(csv_value(csv, 2, "x"), 0.25, 1e-15);
    ck_assert_double_eq_tol(csv_value(csv, 3, "x"), 0.25 / 1.5, 1e-15);
}
END_TEST

/* With h = 1 the first diagonal pivot is exactly zero, though the matrix is regular. */
START_TEST(a_bad_pivot_falls_back_to_pivoting)
{
    const char *model = scratch_file("m.ode", "x' = x + y\ny' = x + y\ninit x=1, y=2\n@ total=1");
    const outcome result = STEPSMITH("solve %s --scheme radau:1 --step 1", model);
    ck_assert_double_eq_tol(csv_value(output_of(result), -1, "x"), -2, 1e-14);
    assert_contains(result.errors, "with pivoting");
}
END_TEST

/* All states are coupled, so the factorisation is too large to write out. */
START_TEST(a_dense_model_is_solved)
{
    compile_unsanitized();
    text model = {0};
    text_add(&model, "total = 0");
    for (int i = 0; i < 24; i++)
        text_printf(&model, " + x%d", i);
    for (int i = 0; i < 24; i++)
        text_printf(&model, "\nx%d' = 1 - 1000*total\nexact x%d = (1 - exp(-24000*t))/24000", i, i);
    ck_assert_double_lt(reported_error(STEPSMITH(
                            "solve %s --to 1", scratch_file("m.ode", keep(text_release(&model))))),
                        1e-10);
}
END_TEST

START_TEST(switches_are_stepped_to)
{
    const char *model = scratch_file(
        "m.ode",
        "a' = abs(t - 1)\nb' = if(mod(t, 1) < 0.25)then(1)else(0)\nc' = heav(sin(20*t) - 0.999)\n"
        "d' = min(1, 3 - d)\ne' = flr(t) + sign(t - 2)\n@ total=10");
    const char *csv = output_of(STEPSMITH("solve %s --rtol 1e-10%s", model,
                                          _i == 0 ? "" : " --scheme pade:3,4 --step 0.3"));
    ck_assert_double_eq_tol(csv_value(csv, -1, "a"), 41, 1e-9);
    ck_assert_double_eq_tol(csv_value(csv, -1, "b"), 2.5, 1e-9);
    ck_assert_double_eq_tol(csv_value(csv, -1, "c"), 32 * acos(0.999) / 10, 1e-9);
    ck_assert_double_eq_tol(csv_value(csv, -1, "d"), 3 - exp(-8), 1e-9);
    ck_assert_double_eq_tol(csv_value(csv, -1, "e"), 51, 1e-9);
}
END_TEST

static const struct {
    const char *model, *cause;
} FAILURES[] = {
    {"x' = x^2\ninit x=1", "step became too small"},
    {"x' = sqrt(1 - t)", "not finite"},
    {"x' = -sign(x)\ninit x=1", "slides along a switch"},
};

START_TEST(a_failure_gives_the_time_the_cause_and_the_rows_so_far)
{
    const outcome result = STEPSMITH("solve %s", scratch_file("m.ode", FAILURES[_i].model));
    ck_assert_int_eq(result.status, 1);
    assert_contains(result.errors, "integration failed at t = ");
    assert_contains(result.errors, FAILURES[_i].cause);
    ck_assert_double_eq_tol(csv_value(result.output, -1, "t"), 1, 1e-6);
}
END_TEST

START_TEST(the_cache_follows_the_content)
{
    const char *model = scratch_file("m.ode", "x' = 1\n@ total=1");
    ck_assert_double_eq_tol(csv_value(output_of(STEPSMITH("solve %s", model)), -1, "x"), 1, 1e-12);
    setenv("M4", "false", 1);
    output_of(STEPSMITH("solve %s --rtol 1e-7", model));
    scratch_file("m.ode", "x' = 2\n@ total=1");
    assert_refused(STEPSMITH("solve %s", model), "false failed");
    unsetenv("M4");
    setenv("CC", "no-such-cc", 1);
    assert_refused(STEPSMITH("solve %s", model), "cannot find the C compiler 'no-such-cc'");
    setenv("CC", "false", 1);
    assert_refused(STEPSMITH("solve %s", model), "the C compiler 'false' failed");
}
END_TEST

void add_solve_tests(TCase *tests)
{
    tcase_add_loop_test(tests, stiff_models_reach_seven_digits, 0,
                        (int)(COUNT_OF(STIFF) * COUNT_OF(SCHEMES)));
    ADD_TABLE_TEST(tests, awkward_models_reach_seven_digits, HARD);
    ADD_TABLE_TEST(tests, algebraic_models_reach_seven_digits, ALGEBRAIC);
    ADD_TABLE_TEST(tests, every_function_is_right_at_every_width, WIDTHS);
    tcase_add_test(tests, rows_follow_dt_at_and_set);
    tcase_add_test(tests, fixed_steps_are_the_scheme_itself);
    tcase_add_test(tests, a_bad_pivot_falls_back_to_pivoting);
    tcase_add_test(tests, a_dense_model_is_solved);
    tcase_add_loop_test(tests, switches_are_stepped_to, 0, 2);
    ADD_TABLE_TEST(tests, a_failure_gives_the_time_the_cause_and_the_rows_so_far, FAILURES);
    tcase_add_test(tests, the_cache_follows_the_content);
}
