/* The derivation of the schemes for eps u' + a u = f, and `solve` with them on models. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "emit/layer_formula.h"
#include "support.h"

#define MODELS "tests/data/layer/"

static const struct {
    const char *arguments, *printed;
} REPORTS[] = {
    {"derive taylor:1", "D = 1 + z1\n  N = g1\n"},
    {"derive taylor:1", "r h^2 + O(h^3):\n  r = -1/2 u''\n"},
    {"derive taylor:2", "D = 1 + 1/2 z0 + 1/2 z1 + 1/3 z0 z1 + 1/6 z1^2\n"
                        "  N = 1/2 g0 + 1/2 g1 + 1/3 z0 g1 + 1/6 z1 g1\n"},
    {"derive taylor:midpoint", "D = 1 + 1/2 z0 + 1/2 z1 + 1/4 z0 z1 + 1/4 z1^2\n"
                               "  N = 1/2 g0 + 1/2 g1 + 1/4 z0 g1 + 1/4 z1 g1\n"},
    {"derive taylor:3,degree=1",
     "D = 1 + 1/2 z0 + 1/2 z1 + 1/8 z0^2 + 1/4 z0 z1 + 1/8 z1^2 + 1/8 z0 z1^2 + 1/24 z1^3\n"
     "  N = 1/2 g0 + 1/2 g1 + 1/8 z0 g0 + 1/24 z1 g0 + 5/24 z0 g1 + 1/8 z1 g1 + 1/8 z0 z1 g1\n"
     "      + 1/24 z1^2 g1\nD's coefficients are all non-negative"},
    {"derive taylor:3,degree=1", "order 2\nThat is for any smooth a and f; it is 3 if"},
    {"derive taylor:3", "r = 1/24 a u'''/eps\n"},
    {"derive taylor:3 --format json", "\"denominator_nonnegative\": false"},
    {"derive taylor:6,degree=1 --format json", "\"denominator_nonnegative\": false"},
    {"derive taylor:3 --format json",
     "\"xi\": [\"1/2\", \"1/3\", \"1/6\"], \"eta\": [\"1/2\", \"1/6\"], "
     "\"beta\": [\"1\", \"1/2\", \"1/6\"]"},
    {"derive taylor:1 --format json",
     "\"numerator\": [{\"coefficient\": \"1\", \"z\": [0], \"g\": 0}]"},
    {"derive taylor:8 --format json", "\"order\": 8"},
    {"derive taylor:6,degree=2", "order 4"},
    {"derive exponential:0", "order 2"},
    {"derive exponential:1", "order 2"},
    {"derive taylor:2 --format latex", "+ \\frac{1}{3}\\,z_{0} g_{1}"},
    {"derive taylor:2 --format c", "taylor_2_n_sources[4] = {0, 1, 1, 1}"},
    {"angle taylor:3", "88.23015200718195713519"},
    {"plot taylor:3 -o -", "taylor:3"},
    {"plot taylor:3 --grid-functions -o -", "Grid functions of taylor:3"},
    {"plot exponential:0 --grid-functions -o -", ">exact<"},
};

START_TEST(reports_have_the_derived_values)
{
    assert_contains(output_of(run_stepsmith(REPORTS[_i].arguments)), REPORTS[_i].printed);
}
END_TEST

START_TEST(the_order_is_p_and_the_stability_is_pades)
{
    scheme taylor = derived(keep(string_printf("taylor:%d", _i)));
    scheme pade = derived(keep(string_printf("pade:0,%d", _i)));
    ck_assert_int_eq(taylor.order, _i);
    for (int k = 0; k < 2; k++)
        ck_assert(
            fmpz_poly_equal(taylor.stability.coefficient + k, pade.stability.coefficient + k));
    scheme_clear(&taylor);
    scheme_clear(&pade);
}
END_TEST

static long operations(const char *name, int kind)
{
    scheme s = derived(name);
    layer_formula formula;
    if (kind < 0)
        layer_formula_init_cheapest(&formula, s.layer);
    else
        layer_formula_init(&formula, s.layer, (formula_kind)kind);
    const long count = formula.additions + formula.multiplications;
    layer_formula_clear(&formula);
    scheme_clear(&s);
    return count;
}

START_TEST(the_cheaper_form_is_emitted)
{
    ck_assert_int_lt(operations("taylor:2", -1), operations("taylor:2", FORMULA_RECURRENCE));
    ck_assert_int_lt(5 * operations("taylor:8", -1), operations("taylor:8", FORMULA_NESTED));
}
END_TEST

/* In double precision, the smallest of them is good to 1%, or two units in the last place of u. */
START_TEST(the_papers_errors_come_out)
{
    string_list lines = {0};
    string_list_split(&lines, contents_of("tests/data/reference/taylor-errors.csv"), "\n");
    ck_assert_uint_eq(lines.count, 1 + 45 + 1);
    for (size_t i = 1; i <= 45; i++) {
        char *line = lines.items[i];
        const char *fields[4];
        for (int k = 3; k >= 0; k--) {
            char *comma = strrchr(line, ',');
            fields[k] = comma + 1;
            *comma = '\0';
        }
        line += *line == '"';
        const double error = reported_error(
            STEPSMITH("solve " MODELS "linear.ode --scheme %.*s --set eps=%s --step %s",
                      (int)strcspn(line, "\""), line, fields[0], fields[1]));
        const double expected = strtod(fields[3], NULL);
        ck_assert_double_eq_tol(error, expected, 6e-4 * expected + 2.3e-16);
    }
    string_list_clear(&lines);
}
END_TEST

static const struct {
    const char *arguments;
    double value;
} VALUES[] = {
    {"ramp.ode --scheme taylor:1 --step 0.25 --at 0.25", 13.0 / 28},
    {"ramp.ode --scheme taylor:2 --step 0.25 --at 0.25", 67.0 / 212},
    {"ramp.ode --scheme taylor:3,degree=1 --step 0.25 --at 0.25", 477.0 / 1772},
    {"curved.ode --scheme taylor:3 --step 0.1 --at 2", -0.41171602838679927},
    {"curved.ode --scheme taylor:3,degree=1 --step 0.1 --at 2", -0.4112587062038918},
    {"curved.ode --scheme taylor:3 --step 0.1 --at 2 --set eps=0", -0.41614683654714239},
    {"curved.ode --scheme taylor:6 --at 0.33 --set eps=0", 0.94604234352838697},
    {"curved.ode --scheme taylor:6 --step 0.1 --at 2 --set eps=1e-300", -0.41614683654714239},
    {"ramp.ode --scheme exponential:1 --step 0.25 --at 0.25", 0.24029349848628867},
};

START_TEST(known_values_come_out)
{
    const char *rows = output_of(STEPSMITH("solve " MODELS "%s", VALUES[_i].arguments));
    ck_assert_double_eq_tol(csv_value(rows, -1, "u"), VALUES[_i].value, 4e-16);
}
END_TEST

START_TEST(errors_fall_with_the_order)
{
    double errors[2];
    for (int i = 0; i < 2; i++)
        errors[i] = reported_error(
            STEPSMITH("solve " MODELS "curved.ode --scheme taylor:%d --step 1/%d", _i, 40 << i));
    ck_assert_double_eq_tol(log2(errors[0] / errors[1]), _i, 0.1);
}
END_TEST

static const char *const ADAPTIVE[] = {"ramp.ode --scheme taylor:1", "ramp.ode --scheme taylor:2",
                                       "linear.ode --scheme taylor:3,degree=1",
                                       "ramp.ode --scheme exponential:1"};

START_TEST(the_error_follows_the_tolerance_within_layers)
{
    static const int THINNESS[] = {0, 2, 5, 12, 300};
    for (size_t i = 0; i < COUNT_OF(THINNESS); i++) {
        const int k = THINNESS[i];
        for (int digits = 4; digits <= 8; digits += 4) {
            const double error = reported_error(
                STEPSMITH("solve " MODELS "%s --set eps=1e-%d --rtol 0 --atol 1e-%d --to 9 "
                          "--at 0.1e-%d,1e-%d,3e-%d,8e-%d,8.5,9",
                          ADAPTIVE[_i], k, digits, k, k, k, k));
            ck_assert_double_le(error, 2 * pow(10, -digits));
        }
    }
}
END_TEST

START_TEST(rows_within_a_leapt_layer_are_as_good_as_the_steps)
{
    static const char RUN[] =
        "solve " MODELS "ramp.ode --scheme taylor:2 --set eps=1e-4 --step 0.25";
    ck_assert_double_le(reported_error(STEPSMITH("%s --at 1e-4,2e-4,1e-3,0.1,0.6", RUN)),
                        4 * reported_error(run_stepsmith(RUN)));
}
END_TEST

/* The source jumps at t = 1, and the first branch of a would turn negative soon after t = 2. */
static const char SWITCHED[] = "par eps=0.01\n"
                               "eps*u' = (heav(t - 1) - u)*max(1, 1 + 50*heav(t - 1.5)*(2 - t))\n"
                               "exact u = if(t < 1)then(0)else(1 - exp((1 - t)/eps))\n"
                               "@ total=3\n";

START_TEST(switches_start_new_layers)
{
    const char *run = keep(string_printf("solve %s --scheme taylor:3,degree=1",
                                         scratch_file("switched.ode", SWITCHED)));
    ck_assert_double_le(reported_error(STEPSMITH("%s --atol 1e-6 --at 0.9,1.01,1.02,3", run)),
                        2e-6);
    ck_assert_double_le(
        reported_error(STEPSMITH("%s --atol 1e-6 --set eps=1e-14 --at 1.001,2.1,3", run)), 2e-6);
    const outcome fixed = STEPSMITH("%s --step 0.3 --set eps=1e-6", run);
    ck_assert_double_eq_tol(csv_value(output_of(fixed), -1, "u"), 1, 1e-12);
    ck_assert_ptr_null(strstr(fixed.errors, "warning"));
}
END_TEST

START_TEST(growth_is_warned_of_and_followed)
{
    const char *run = keep(string_printf(
        "solve %s --scheme taylor:3",
        scratch_file("grows.ode", "par eps=0.01\neps*u' = (t - 1)*u\ninit u=1\n@ total=2\n")));
    const outcome fixed = STEPSMITH("%s --step 0.25", run);
    ck_assert_int_eq(fixed.status, 1);
    assert_contains(fixed.errors, "void, since a <= 0 at t = 1\n");
    assert_contains(fixed.errors, "failed at t = 1: the step's denominator is not positive");
    const outcome adaptive = STEPSMITH("%s --rtol 1e-9 --atol 0", run);
    ck_assert_double_eq_tol(csv_value(output_of(adaptive), -1, "u"), 1, 1e-7);
    assert_contains(adaptive.errors, "the stability guarantee is void");
}
END_TEST

static const struct {
    const char *model, *arguments, *cause;
} REFUSALS[] = {
    {"u' = 1 - u*u", "taylor:2", ":1:1: taylor:2 needs an equation that is linear in u"},
    {"u' = sin(u)", "taylor:2", "it is inside sin()"},
    {"u' = 1/u", "exponential:0", "it is in a divisor"},
    {"u' = abs(u)", "taylor:2", "it is in a switching function"},
    {"u' = v\nv' = u", "taylor:2", ":2:1: taylor:2 is for one equation"},
    {"u' = -u", "taylor:2 --arc-length", "cannot take arc length"},
    {"u' = -u", "taylor:11", "10"},
    {"u' = -u", "taylor:3,1", "expected taylor:P, taylor:P,degree=D"},
    {"u' = -u", "taylor:3,degree=10", "the degree"},
    {"u' = -u", "exponential:2", "the degree"},
};

START_TEST(other_models_and_names_are_refused)
{
    assert_refused(STEPSMITH("solve %s --scheme %s", scratch_file("m.ode", REFUSALS[_i].model),
                             REFUSALS[_i].arguments),
                   REFUSALS[_i].cause);
}
END_TEST

static const char *const STANDALONE[] = {"taylor:3,degree=1", "taylor:3,degree=0 --real float "
                                                              "--model " MODELS "curved.ode"};

START_TEST(standalone_examples_run)
{
    const char *folder = scratch_path("out");
    output_of(STEPSMITH("emit %s --standalone --name it -o %s", STANDALONE[_i], folder));
    const char *script = scratch_file(
        "build.sh", keep(string_printf("cd %s && %s -std=c11 -Wall -Wextra -Wpedantic -Wconversion "
                                       "-Werror *.c -lm && ./a.out",
                                       folder, c_compiler())));
    assert_contains(output_of(run_command(keep(string_printf("sh %s", script)))),
                    _i == 0 ? "\n1,0.95,0.95\n" : "\n2,-0.411");
}
END_TEST

/* The exact speeds are 2 - 1e-6 and 1. */
START_TEST(the_manuals_example_runs)
{
    const char *folder = scratch_path("out");
    output_of(STEPSMITH("emit taylor:3,degree=1 -o %s", folder));
    output_of(run_command(keep(string_printf(
        "%s -Iruntime -I%s -o %s/example docs/examples/layer_particles.c %s/taylor_3_degree1.c -lm",
        c_compiler(), folder, folder, folder))));
    assert_contains(output_of(run_command(keep(string_printf("%s/example", folder)))),
                    "lightest 1.999999, heaviest 1.000000");
}
END_TEST

/* These tests compile many small programs, and run each for a moment. */
void add_layer_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, compile_quickly, NULL);
    ADD_TABLE_TEST(tests, reports_have_the_derived_values, REPORTS);
    tcase_add_loop_test(tests, the_order_is_p_and_the_stability_is_pades, 1, LAYER_MAX_TERMS + 1);
    tcase_add_test(tests, the_cheaper_form_is_emitted);
    tcase_add_test(tests, the_papers_errors_come_out);
    ADD_TABLE_TEST(tests, known_values_come_out, VALUES);
    tcase_add_loop_test(tests, errors_fall_with_the_order, 1, 7);
    ADD_TABLE_TEST(tests, the_error_follows_the_tolerance_within_layers, ADAPTIVE);
    tcase_add_test(tests, rows_within_a_leapt_layer_are_as_good_as_the_steps);
    tcase_add_test(tests, switches_start_new_layers);
    tcase_add_test(tests, growth_is_warned_of_and_followed);
    ADD_TABLE_TEST(tests, other_models_and_names_are_refused, REFUSALS);
    tcase_add_test(tests, the_manuals_example_runs);
    ADD_TABLE_TEST(tests, standalone_examples_run, STANDALONE);
}
