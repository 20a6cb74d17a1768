/* Batches, through `solve --sweep`. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "support.h"

/* x' = x^2 blows up at t = 1/x(0); y is stiff for large k; and z calls exp in the lanes. */
static const char MODEL[] = "par k=1, a=0.5\nx' = x^2\ny' = -exp(k)*(y - cos(t)) - sin(t)\n"
                            "z' = -k*z*exp(-z)/exp(-z)\nx(0) = a\ninit y=1, z=1\naux twice = 2*k\n"
                            "exact y = cos(t)\n@ total=1";

static outcome sweep(const char *options)
{
    return STEPSMITH("solve %s --rtol 1e-9 %s", scratch_file("m.ode", MODEL), options);
}

static const char *const PATHS[] = {"", " --scheme radau:3", " --scheme pade:2,3", " --step 0.02",
                                    " --scheme rodas5p"};

START_TEST(every_instance_is_right)
{
    const char *csv =
        output_of(sweep(keep(string_printf("--sweep k=0:10:21,a=0.1:0.5:3%s", PATHS[_i]))));
    ck_assert(strncmp(csv, "k,a,t,x,y,z,twice\n0,0.1,1,", strlen("k,a,t,x,y,z,twice\n0,0.1,1,")) ==
              0);
    ck_assert_int_eq(csv_rows(csv), 63);
    ck_assert_str_eq(csv_text(csv, 4, "a"), "0.3");
    for (int row = 0; row < 63; row++) {
        const double k = csv_value(csv, row, "k"), a = csv_value(csv, row, "a");
        ck_assert_double_eq(csv_value(csv, row, "twice"), floor(row / 3.0));
        ck_assert_double_eq_tol(csv_value(csv, row, "x"), a / (1 - a), 1e-8);
        ck_assert_double_eq_tol(csv_value(csv, row, "y"), cos(1), 1e-8);
        ck_assert_double_eq_tol(csv_value(csv, row, "z") * exp(k), 1, 1e-7);
    }
}
END_TEST

static const char *const IN_LANES[] = {"", " --scheme rodas5p"};

START_TEST(a_failure_leaves_the_others_untouched)
{
    const outcome mixed =
        sweep(keep(string_printf("--sweep k=1:4:4:log,x=0.5:2:2%s", IN_LANES[_i])));
    const char *alone =
        output_of(sweep(keep(string_printf("--sweep k=1:4:4:log,x=0.5:0.5:1%s", IN_LANES[_i]))));
    ck_assert_int_eq(mixed.status, 1);
    assert_contains(mixed.errors, "with k=4 x(0)=2, integration failed at t = 0.");
    for (int row = 0; row < 4; row++) {
        ck_assert_str_eq(csv_text(mixed.output, 2 * row, "z"), csv_text(alone, row, "z"));
        ck_assert_str_eq(csv_text(mixed.output, 2 * row + 1, "z"), "nan");
        ck_assert_double_eq_tol(csv_value(mixed.output, 2 * row + 1, "t"), 0.5, 1e-6);
    }
}
END_TEST

START_TEST(results_do_not_depend_on_the_threads)
{
    setenv("OMP_NUM_THREADS", "1", 1);
    const char *one = output_of(sweep("--sweep k=0:12:1500"));
    setenv("OMP_NUM_THREADS", "3", 1);
    ck_assert(strcmp(one, output_of(sweep("--sweep k=0:12:1500"))) == 0);
}
END_TEST

/* At x = 0 the Jacobian is infinite, which only the stepper for one instance takes. */
START_TEST(an_instance_that_the_lanes_cannot_take_goes_on_alone)
{
    const char *model = scratch_file("m.ode", "x' = 0\ny' = sqrt(x) - y\n@ total=1");
    const char *csv = output_of(STEPSMITH("solve %s --sweep x=0:4:2%s", model, IN_LANES[_i]));
    ck_assert_double_eq(csv_value(csv, 0, "y"), 0);
    ck_assert_double_eq_tol(csv_value(csv, 1, "y"), 2 - 2 * exp(-1), 1e-6);
}
END_TEST

/* With y3 eliminated, the equations' signs no longer show that the states stay positive. */
START_TEST(signs_are_guarded_in_the_lanes)
{
    const char *model = scratch_file(
        "m.ode", "par k=0.04\ny1' = -k*y1 + 1e4*y2*(1 - y1 - y2)\n"
                 "y2' = k*y1 - 1e4*y2*(1 - y1 - y2) - 3e7*y2^2\ninit y1=1\n@ total=1e11");
    for (int digits = 3; digits <= 6; digits++) {
        const char *csv = output_of(
            STEPSMITH("solve %s --sweep k=0.02:0.2:16 --max-steps 5000 --rtol 1e-%d --atol 1e-%d",
                      model, digits, digits));
        for (int row = 0; row < 16; row++)
            ck_assert_double_eq_tol(csv_value(csv, row, "y1"), 0, 1e-7 + pow(10, -digits));
    }
}
END_TEST

static const struct {
    const char *options, *cause;
} REFUSALS[] = {
    {"--sweep k=1:2", "NAME=FROM:TO:COUNT"},
    {"--sweep q=1:2:3", "neither a parameter nor a state"},
    {"--sweep k=1:2:0", "at least 1"},
    {"--sweep k=0:2:3:log", "cannot reach or cross 0"},
    {"--sweep k=1:2:3,K=1:2:3", "'k' twice"},
    {"--sweep k=1:2:99999,a=1:2:99999", "past the limit"},
    {"--sweep k=1:2:3 --at 0.5,1", "one time only"},
    {"--sweep k=1:2:3 --arc-length", "cannot be used with --arc-length"},
    {"--plot x.png", "writes SVG"},
    {"--plot-x y", "need --plot"},
    {"--plot x.svg --plot-y twise", "did you mean 'twice'?"},
};

START_TEST(bad_options_are_refused)
{
    assert_refused(sweep(REFUSALS[_i].options), REFUSALS[_i].cause);
}
END_TEST

START_TEST(plots_show_the_columns_asked_for)
{
    const char *path = scratch_path("out.svg");
    const char *plain = output_of(sweep("--sweep k=0:1:9"));
    ck_assert_str_eq(
        output_of(sweep(keep(string_printf("--sweep k=0:1:9 --plot %s --plot-y z", path)))), plain);
    assert_contains(contents_of(path), ">k<");
    ck_assert(strstr(contents_of(path), "twice") == NULL);
    ck_assert_int_eq(sweep(keep(string_printf("--set a=2 --plot %s", path))).status, 1);
    assert_contains(contents_of(path), ">twice<");
}
END_TEST

void add_sweep_tests(TCase *tests)
{
    ADD_TABLE_TEST(tests, every_instance_is_right, PATHS);
    ADD_TABLE_TEST(tests, a_failure_leaves_the_others_untouched, IN_LANES);
    tcase_add_test(tests, results_do_not_depend_on_the_threads);
    ADD_TABLE_TEST(tests, an_instance_that_the_lanes_cannot_take_goes_on_alone, IN_LANES);
    tcase_add_test(tests, signs_are_guarded_in_the_lanes);
    ADD_TABLE_TEST(tests, bad_options_are_refused, REFUSALS);
    tcase_add_test(tests, plots_show_the_columns_asked_for);
}
