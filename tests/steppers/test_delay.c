#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "support.h"

#define SOLVE(...) STEPSMITH("solve tests/data/delay/" __VA_ARGS__)
#define ON_GRID(...) STEPSMITH("solve --scheme delay:6 tests/data/delay/" __VA_ARGS__)

START_TEST(line_gives_both_halves_of_its_table_and_has_order_1)
{
    static const double TABLE[3][4] = {{0.229870502, 0.001037098, 0.2298704, 0.0010365},
                                       {-0.494114116, 0.384464790, -0.4941153, 0.3844655},
                                       {0.327700775, -0.178245770, 0.3277011, -0.1782464}};
    static const char OPTIONS[] = "--scheme delay:1 --step 0.1 --at 1,10,100";
    const char *halves[] = {output_of(SOLVE("line.ode %s --contraction 0.02", OPTIONS)),
                            output_of(SOLVE("line.ode %s", OPTIONS))};
    for (int row = 0; row < 3; row++)
        for (int c = 0; c < 4; c++)
            ck_assert_double_eq_tol(csv_value(halves[c / 2], row, c % 2 == 0 ? "u1" : "u2"),
                                    TABLE[row][c], c < 2 ? 5e-10 : 5e-8);
    double errors[2];
    for (int k = 0; k < 2; k++) {
        const outcome result = SOLVE("line.ode --scheme delay:1 --step 1/%d --at 10", 100 << k);
        errors[k] = csv_value(output_of(result), 0, "u1") + 0.488443862;
    }
    ck_assert_double_eq_tol(errors[0] / errors[1], 2, 0.05);
}
END_TEST

static const char *const REFERENCES[][2] = {{"line.ode", "1,2,5,10,50,100"},
                                            {"unit_lag.ode", "2,3,10"}};

START_TEST(reference_rows_are_met)
{
    const char *table = contents_of("tests/data/reference/solutions.csv");
    const char *name = keep(string_printf("delay/%s", REFERENCES[_i][0]));
    const char *csv = output_of(ON_GRID("%s --at %s", REFERENCES[_i][0], REFERENCES[_i][1]));
    int at = 0;
    for (int row = 0; row < csv_rows(table); row++) {
        if (strcmp(csv_text(table, row, "model"), name) != 0)
            continue;
        at += csv_value(csv, at, "t") != csv_value(table, row, "t");
        ck_assert_double_eq_tol(csv_value(csv, at, csv_text(table, row, "state")),
                                csv_value(table, row, "value"), 1e-8);
    }
    ck_assert_int_eq(at, csv_rows(csv) - 1);
}
END_TEST

/* Unit triangular factors keep the product invertible. */
static void random_mixing(long mix[3][3])
{
    long lower[3][3], upper[3][3];
    for (int e = 0; e < 9; e++) {
        lower[e / 3][e % 3] = e / 3 > e % 3 ? random_below(2) + 1 : e / 3 == e % 3;
        upper[e / 3][e % 3] = e / 3 < e % 3 ? random_below(2) * 2 - 1 : e / 3 == e % 3;
        mix[e / 3][e % 3] = 0;
    }
    for (int e = 0; e < 27; e++)
        mix[e / 9][e % 3] += lower[e / 9][e / 3 % 3] * upper[e / 3 % 3][e % 3];
}

/* projectors.ode for v, where u = V v, with its equations mixed by E. */
static const char *mixed_model(void)
{
    static const long A[3][3] = {{1, 2, 0}, {2, 4, 0}, {0, 1, 1}};
    long e[3][3], v[3][3];
    random_mixing(e);
    random_mixing(v);
    text out = {0};
    for (int i = 0; i < 3; i++) {
        for (int k = 0; k < 27; k++)
            text_printf(&out, "%s(%ld)*v%d'", k > 0 ? " + " : "",
                        e[i][k / 9] * A[k / 9][k / 3 % 3] * v[k / 3 % 3][k % 3], k % 3 + 1);
        text_printf(&out, " = (%ld)*r1 + (%ld)*r2 + (%ld)*r3\n", e[i][0], e[i][1], e[i][2]);
        text_printf(&out, "u%d = (%ld)*v1 + (%ld)*v2 + (%ld)*v3\naux u%d = u%d\nv%d(0) = 0\n",
                    i + 1, v[i][0], v[i][1], v[i][2], i + 1, i + 1, i + 1);
    }
    text_add(&out, "r2 = -3*u2 + sin(u3)/10\nr1 = -u1 - u3 + sin(t)");
    for (int j = 0; j < 3; j++)
        text_printf(&out, " - (%ld)*delay(v%d, 1)/4", v[0][j], j + 1);
    text_add(&out, "\nr3 = -2*u1 - u3");
    for (int j = 0; j < 3; j++)
        text_printf(&out, " - (%ld)*memory(exp(s - t), v%d, 0)", v[1][j], j + 1);
    return scratch_file("mixed.ode", keep(text_release(&out)));
}

START_TEST(mixing_variables_and_equations_changes_nothing)
{
    random_seed(6);
    const char *path = mixed_model();
    for (int k = 0; k < 6; k++) {
        const char *options = keep(string_printf("--scheme delay:1 --step 0.1 --at 5%s",
                                                 k < 3 ? " --contraction 0.02" : ""));
        const char *name = keep(string_printf("u%d", k % 3 + 1));
        ck_assert_double_eq_tol(
            csv_value(output_of(STEPSMITH("solve %s %s", path, options)), 0, name),
            csv_value(output_of(SOLVE("projectors.ode %s", options)), 0, name), 1e-11);
    }
}
END_TEST

START_TEST(parameters_are_free_at_run_time)
{
    static const char *const SETS[] = {"c=3", "b=4", "k=5", "lag=0", "other=0", "lag=1/3"};
    for (size_t i = 0; i < COUNT_OF(SETS); i++)
        ck_assert_double_lt(reported_error(ON_GRID("manufactured.ode --set %s", SETS[i])), 1e-9);
    assert_contains(ON_GRID("manufactured.ode --set k=5").errors, "by Newton's method");
    ck_assert_double_lt(reported_error(ON_GRID("manufactured.ode --set stiff=300 --to 0.5")), 1e-9);
}
END_TEST

START_TEST(rows_off_the_grid_have_the_full_order)
{
    const double on_grid = reported_error(ON_GRID("manufactured.ode --step 1/8"));
    const double finer = reported_error(ON_GRID("manufactured.ode --step 1/16"));
    ck_assert_double_eq_tol(log2(on_grid / finer), 6, 0.3);
    ck_assert_double_lt(
        reported_error(ON_GRID("manufactured.ode --step 1/8 --at 0.01,0.49,0.51,1.3,2.22,2.99")),
        on_grid);
}
END_TEST

START_TEST(each_bad_run_has_its_message)
{
    static const char *const CASES[][2] = {
        {"--set off=0.01", "the right side of equation 2 (line 5) is -0.0105301 rather than 0"},
        {"--step 0.2", "the step 0.2 does not divide the lag 0.5 at line 3; --step 0.125 would"},
        {"--set lag=-1", "is -1, which is negative"},
        {"--set lag=0.70710678118654752", "incommensurate"},
        {"--step 0.25 --set stiff=100", "explicit Euler needs a step below 0.04 here"},
        {"--set c=0", "changes the mass matrix"},
        {"--set b=0,k=0", "the index is above 1"},
        {"--to -1", "cannot be run backwards"},
        {"--contraction 0.5", "is for delay:1"},
        {"--set lag=0.001 --max-steps 100", "more steps than the limit"}};
    for (size_t i = 0; i < COUNT_OF(CASES); i++)
        assert_refused(ON_GRID("manufactured.ode %s", CASES[i][0]), CASES[i][1]);
    const outcome result = ON_GRID("manufactured.ode --rtol 1e-17");
    ck_assert_int_eq(result.status, 1);
    assert_contains(result.errors, "finer than the arithmetic");
}
END_TEST

START_TEST(algebraic_jumps_are_kept_sharp)
{
    static const double Y[] = {1, 1.5, 1.5, 1.75}, EARLIER[] = {0, 1, 1, 1.5};
    static const double AREA[] = {0.999, 1, 1.0015, 3.375};
    const outcome result = SOLVE("jumps.ode --set x=1 --step 0.5 --at 0.999,1,1.001,2.5");
    assert_contains(result.errors, "x starts at 1, while its history ends at 0");
    for (int row = 0; row < 4; row++) {
        ck_assert_double_eq_tol(csv_value(output_of(result), row, "y"), Y[row], 1e-12);
        ck_assert_double_eq_tol(csv_value(result.output, row, "earlier"), EARLIER[row], 1e-12);
        ck_assert_double_eq_tol(csv_value(result.output, row, "area"), AREA[row], 1e-12);
    }
}
END_TEST

/* Without the watch on switches, every run would put this pulse's start at 1, and all would agree.
 */
START_TEST(switches_do_not_deceive_the_estimate)
{
    const char *csv = output_of(ON_GRID("switches.ode --set on=1.001 --at 1.25,3"));
    ck_assert_double_eq_tol(csv_value(csv, 0, "x"), 0.249, 1e-11);
    ck_assert_double_eq_tol(csv_value(csv, 1, "w"), 4.1495, 1e-11);
    const outcome result = ON_GRID("switches.ode --set on=1.00001234567,width=9 --at 3");
    ck_assert_int_eq(result.status, 1);
    assert_contains(result.errors, "switches between points of the grid");
    csv = output_of(ON_GRID("switches.ode --set relay=1 --rtol 1e-2 --at 3"));
    ck_assert_double_eq_tol(csv_value(csv, 0, "z"), 1 - sqrt(0.5), 3e-3);
    assert_refused(ON_GRID("switches.ode --set edge=0.123456789123"), "that no grid fits");
}
END_TEST

/* It has no past values, an irrational mass, and no linear part in y. */
START_TEST(a_pulse_within_one_step_is_not_missed)
{
    const char *model = scratch_file(
        "m.ode", "x' = 1 + 1e-12*delay(x, 10)\ny' = heav(x - 33.37)*heav(33.38 - x)\nx(0) = 0");
    const outcome result = STEPSMITH("solve %s --scheme delay:6 --rtol 0.1 --at 100", model);
    ck_assert_double_eq_tol(csv_value(output_of(result), 0, "y"), 0.01, 1e-3);
}
END_TEST

/* Every substep of a step of 1/2 lies on a zero of this forcing. */
START_TEST(a_forcing_is_not_aliased)
{
    const char *model = scratch_file("m.ode", "u' = sin(48*pi*t)^2");
    const char *csv = output_of(STEPSMITH("solve %s --scheme delay:6 --at 64", model));
    ck_assert_double_eq_tol(csv_value(csv, 0, "u"), 32, 1e-4);
}
END_TEST

START_TEST(a_nonlinear_algebraic_equation_is_solved_up_to_its_fold)
{
    const char *path = scratch_file("fold.ode", "pi*x' = pi\n0 = y*(y^2 - 1) - x\nsolve y=-2\n");
    const double y =
        csv_value(output_of(STEPSMITH("solve %s --scheme delay:2 --at 0.375", path)), 0, "y");
    ck_assert_double_eq_tol(y, (1 - sqrt(13)) / 4, 1e-9);
    const outcome result = STEPSMITH("solve %s --scheme delay:2 --step 0.01", path);
    ck_assert_int_eq(result.status, 1);
    assert_contains(result.errors, "failed at t = 0.38");
}
END_TEST

/* Up to the lag, the delayed value is constant and the equation linear. */
START_TEST(the_manuals_example_runs)
{
    const char *folder = scratch_path("out"), *cc = getenv("CC") != NULL ? getenv("CC") : "cc";
    output_of(STEPSMITH("emit delay:6 --model tests/data/delay/mackey_glass.ode --standalone -o %s",
                        folder));
    const char *script = scratch_file(
        "build.sh",
        "cp docs/examples/with_delays.c \"$1/example.c\" && cd \"$1\" && shift &&\n"
        "\"$@\" -std=c11 -Wall -Wextra -Wpedantic -Wconversion -Werror *.c -lm && ./a.out");
    const double rest = 1 / (1 + pow(0.5, 10));
    assert_contains(output_of(run_command(keep(string_printf("sh %s %s %s", script, folder, cc)))),
                    keep(string_printf("t = 5: x = %.9f", rest + (0.5 - rest) * exp(-0.5))));
}
END_TEST

void add_delay_tests(TCase *tests)
{
    tcase_add_test(tests, line_gives_both_halves_of_its_table_and_has_order_1);
    ADD_TABLE_TEST(tests, reference_rows_are_met, REFERENCES);
    tcase_add_test(tests, mixing_variables_and_equations_changes_nothing);
    tcase_add_test(tests, parameters_are_free_at_run_time);
    tcase_add_test(tests, rows_off_the_grid_have_the_full_order);
    tcase_add_test(tests, each_bad_run_has_its_message);
    tcase_add_test(tests, algebraic_jumps_are_kept_sharp);
    tcase_add_test(tests, switches_do_not_deceive_the_estimate);
    tcase_add_test(tests, a_pulse_within_one_step_is_not_missed);
    tcase_add_test(tests, a_forcing_is_not_aliased);
    tcase_add_test(tests, a_nonlinear_algebraic_equation_is_solved_up_to_its_fold);
    tcase_add_test(tests, the_manuals_example_runs);
}
