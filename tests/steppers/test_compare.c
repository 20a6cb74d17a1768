#include <math.h>
#include <string.h>

#include "drawing.h"
#include "support.h"

/* u = 2 + sin t. The model may say so, or leave it to a finer run. */
static const char *riccati(bool has_exact)
{
    return scratch_file(
        "riccati.ode",
        keep(string_printf("u' = (2 + sin(t))^2 - u^2 + cos(t)\ninit u=2\n%s@ total=2\n",
                           has_exact ? "exact u = 2 + sin(t)\n" : "")));
}

START_TEST(runs_are_those_of_solve_and_both_references_agree)
{
    static const char OPTIONS[] = "--rtol 1e-4 --at 1.5";
    compile_unsanitized();
    compile_quickly();
    const char *path = riccati(true), *plot = scratch_path("work.svg");
    const outcome solved = STEPSMITH("solve %s --scheme radau:2 %s", path, OPTIONS);
    const char *exact =
        output_of(STEPSMITH("compare %s radau:2 %s --format json --plot %s", path, OPTIONS, plot));
    const double error = fabs(csv_value(solved.output, -1, "u") / (2 + sin(1.5)) - 1);
    assert_contains(exact,
                    "\"reference\": \"exact\", \"runs\": [{\"rtol\": 0.0001, \"failure\": null");
    ck_assert_double_eq_tol(number_after(exact, "\"error\": "), error, 1e-3 * error);
    assert_contains(solved.errors,
                    keep(string_printf(": %.0f steps", number_after(exact, "\"steps\": "))));
    ck_assert_double_gt(number_after(exact, "\"seconds\": "), 0);
    assert_well_formed(contents_of(plot));
    assert_contains(contents_of(plot), ">radau:2<");

    const outcome limited =
        STEPSMITH("compare %s radau:2 --rtol 1e-2,1e-9 --max-steps 50 --label mine", path);
    assert_contains(output_of(limited), "\nmine    1e-09  failed");
    assert_contains(limited.output, "mine at rtol 1e-09: integration failed");
    const outcome failed = STEPSMITH("compare %s radau:2 --rtol 1e-9 --max-steps 2", path);
    ck_assert(failed.status == 1 && strstr(failed.output, "exact solution") == NULL);

    const char *finer =
        output_of(STEPSMITH("compare %s radau:2 %s --format json", riccati(false), OPTIONS));
    assert_contains(finer, "\"reference\": \"finer_run\"");
    ck_assert_double_eq_tol(number_after(finer, "\"error\": "), error, 1e-3 * error);
}
END_TEST

/* The second runs into rounding after a few halvings, which must not pass for its order. */
static const struct {
    const char *arguments;
    double order;
} ORDERS[] = {{"hermite:1/30@1,13/55@1,25/46@1,49/61@1,1@1", 10}, {"radau:4 --real double", 7}};

START_TEST(the_observed_order_is_the_true_one)
{
    compile_unsanitized();
    compile_quickly();
    const char *json = output_of(STEPSMITH("compare %s %s --convergence --format json",
                                           riccati(true), ORDERS[_i].arguments));
    ck_assert_double_eq_tol(number_after(json, "\"observed_order\": "), ORDERS[_i].order, 0.1);
}
END_TEST

START_TEST(a_designed_scheme_takes_no_more_steps_than_equal_spacing)
{
    static const char *const SCHEMES[] = {"hermite:s=5,p=1",
                                          "hermite:1/30@1,13/55@1,25/46@1,49/61@1,1@1"};
    /* At the end of HIRES, from the Test Set for IVP Solvers. */
    static const double Y6 = 0.6238968252742796e-2;
    compile_unsanitized();
    compile_quickly();
    for (int digits = 4; digits <= 10; digits += 3) {
        double steps[2] = {0};
        for (size_t i = 0; i < COUNT_OF(SCHEMES); i++) {
            const outcome run =
                STEPSMITH("solve tests/data/stiff/hires.ode --scheme %s --rtol 1e-%d --at 321.8122",
                          SCHEMES[i], digits);
            const char *work = strstr(run.errors, " path");
            steps[i] = number_after(work != NULL ? work : run.errors, ": ");
            ck_assert_double_eq_tol(csv_value(output_of(run), -1, "y6"), Y6, Y6 * pow(10, -digits));
        }
        ck_assert_double_le(steps[1], 1.5 * steps[0]);
    }
}
END_TEST

static const struct {
    const char *arguments, *cause;
} REFUSED[] = {
    {"", "needs a model and then schemes"},
    {"radau:2 bdf:2", "bdf:2"},
    {"radau:2 --rtol 1e-3,0", "--rtol must be positive"},
    {"radau:2 --rtol 1e-3,2", "--rtol must be below 1"},
    {"radau:2 --set k=1", "--set"},
    {"radau:2 --to 0", "the run ends where it starts"},
    {"radau:2 --step 0.1", "--step goes with --convergence"},
    {"radau:2 --convergence --step 3", "longer than the whole run"},
    {"radau:2 --convergence --rtol 1e-3", "has no --rtol"},
    {"radau:2 --convergence --at 1", "drop --at"},
    {"radau:2..3 --label one", "give it once for each"},
    {"radau:2 --plot work.png", "writes SVG"},
};

START_TEST(bad_requests_are_refused)
{
    const char *arguments = REFUSED[_i].arguments;
    assert_refused(
        STEPSMITH("compare %s%s%s", riccati(true), *arguments != '\0' ? " " : "", arguments),
        REFUSED[_i].cause);
}
END_TEST

void add_compare_tests(TCase *tests)
{
    tcase_add_test(tests, runs_are_those_of_solve_and_both_references_agree);
    ADD_TABLE_TEST(tests, the_observed_order_is_the_true_one, ORDERS);
    tcase_add_test(tests, a_designed_scheme_takes_no_more_steps_than_equal_spacing);
    ADD_TABLE_TEST(tests, bad_requests_are_refused, REFUSED);
}
