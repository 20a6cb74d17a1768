/* chebyshev and rkc through `solve` and `emit`. */
#include <math.h>

#include "base/decimal.h"
#include "scheme/stabilised.h"
#include "support.h"

enum { ROD_POINTS = 100 };
static const char ROD[] = "tests/data/heat/rod.ode", SPIRAL[] = "tests/data/heat/spiral.ode";
static const char *const BOTH[] = {"rkc", "chebyshev"};

static double rod_value(const char *csv, int row, int point)
{
    return csv_value(csv, row, keep(string_printf("u%d", point)));
}

/* Against the sum of its sine modes. */
static double rod_error(const char *csv, int row)
{
    const double angle = acos(-1) / (ROD_POINTS + 1), t = csv_value(csv, row, "t");
    double exact[ROD_POINTS + 1] = {0}, largest = 0;
    for (int k = 1; k <= ROD_POINTS; k++) {
        double weight = 0;
        for (int j = 1; j <= ROD_POINTS / 2; j++)
            weight += 2 * sin(angle * k * j) / (ROD_POINTS + 1);
        for (int j = 1; j <= ROD_POINTS; j++)
            exact[j] +=
                weight * exp(-4 * 10201 * pow(sin(angle * k / 2), 2) * t) * sin(angle * k * j);
    }
    for (int j = 1; j <= ROD_POINTS; j++)
        largest = fmax(largest, fabs(rod_value(csv, row, j) - exact[j]));
    return largest;
}

START_TEST(a_rough_start_meets_the_tolerance)
{
    const double tolerance = _i / 2 == 0 ? 1e-3 : 1e-5;
    const char *csv = output_of(STEPSMITH("solve %s --scheme %s --rtol %g --atol %g --at 0.01,0.1",
                                          ROD, BOTH[_i % 2], tolerance, tolerance));
    ck_assert_double_le(rod_error(csv, 0), 10 * tolerance);
    ck_assert_double_le(rod_error(csv, 1), 10 * tolerance);
}
END_TEST

/* Undamped, with Lambda from the Rayleigh quotient, the error stays near 0.2. */
START_TEST(fixed_steps_converge_from_a_rough_start)
{
    for (int steps = 10; steps <= 1000; steps *= 10) {
        const outcome run =
            STEPSMITH("solve %s --scheme chebyshev --step %g --at 0.1", ROD, 0.1 / steps);
        ck_assert_double_le(rod_error(output_of(run), 0), 0.2 / steps);
        assert_contains(run.errors, keep(string_printf(": %d steps, 0 rejected", steps)));
    }
}
END_TEST

/* One step of over 500 stages. The three-term recurrence may lose n^2 = 3e5 roundings. */
START_TEST(rounding_stays_small_at_hundreds_of_stages)
{
    const char *request = keep(string_printf(
        "solve %s --scheme %s --set k=1e6 --step 0.05 --to 0.05 --at 0.05", ROD, BOTH[_i]));
    const char *narrow = output_of(run_stepsmith(request));
    const char *wide = output_of(STEPSMITH("%s --real quad", request));
    for (int j = 1; j <= ROD_POINTS; j++)
        ck_assert_double_eq_tol(rod_value(narrow, 0, j), rod_value(wide, 0, j), 1e-12);
}
END_TEST

START_TEST(one_step_is_the_derived_polynomial)
{
    scheme s = derived(_i == 0 ? "rkc:10" : "chebyshev:10");
    fmpq_poly_t polynomial;
    fmpq_t z, value;
    fmpq_poly_init(polynomial);
    fmpq_init(z);
    fmpq_init(value);
    stabilised_polynomial(polynomial, s.stabilised);
    fmpq_set_si(z, -50, 1);
    fmpq_poly_evaluate_fmpq(value, polynomial, z);
    const char *request =
        keep(string_printf("solve %s --scheme %s --step 1 --to 1 --set w=0,d=", SPIRAL, s.name));
    ck_assert_double_eq_tol(csv_value(output_of(STEPSMITH("%s50", request)), -1, "x"),
                            rational_to_double(value), 1e-14);
    output_of(STEPSMITH("%s%s", request, _i == 0 ? "64.6" : "200"));
    const outcome beyond = STEPSMITH("%s%d", request, _i == 0 ? 65 : 201);
    ck_assert_int_eq(beyond.status, 1);
    assert_contains(beyond.errors, "unstable, or nearly so, at this length");
    const outcome bounded =
        STEPSMITH("solve %s --scheme %s --set w=0,d=1e5 --atol 1e-3 --rtol 1e-3 "
                  "--to 1 --at 1",
                  SPIRAL, s.name);
    ck_assert_double_eq_tol(csv_value(output_of(bounded), 0, "x"), 0, 1e-3);
    fmpq_clear(value);
    fmpq_clear(z);
    fmpq_poly_clear(polynomial);
    scheme_clear(&s);
}
END_TEST

START_TEST(stages_stand_at_their_own_times)
{
    const char *model = scratch_file("m.ode", "u' = cos(t)\n@ total=2");
    double errors[2];
    for (int k = 0; k < 2; k++) {
        const outcome run = STEPSMITH("solve %s --scheme rkc:10 --step %g", model, 0.1 / (1 + k));
        errors[k] = csv_value(output_of(run), -1, "u") - sin(2);
    }
    ck_assert_double_eq_tol(log2(errors[0] / errors[1]), 2, 0.05);
}
END_TEST

static const struct {
    double decay, turn;
    const char *options;
    double allowed; /* relative to the amplitude */
} SPIRALS[] = {
    {0, 1, "--rtol 1e-3", 2e-2}, {0, 1, "--step 0.001", 4e-2},  {0, 1, "--step 0.1", 4e-2},
    {0, 1, "--step 3", 4e-2},    {-1, 0, "--rtol 1e-4", 4e-3},  {-1, 0, "--step 0.1", 4e-2},
    {-1, 0, "--step 5", 4e-2},   {30, 300, "--step 0.1", 4e-2}, {0, 1, "--rtol 1e-6", 2e-5}};

START_TEST(a_spectrum_off_the_axis_ends_right_or_is_named)
{
    const double decay = SPIRALS[_i / 2].decay, turn = SPIRALS[_i / 2].turn, end = 15;
    const outcome run = STEPSMITH("solve %s --scheme %s --set d=%g,w=%g %s --to %g --at %g", SPIRAL,
                                  BOTH[_i % 2], decay, turn, SPIRALS[_i / 2].options, end, end);
    if (run.status != 0) {
        ck_assert_int_eq(run.status, 1);
        assert_contains(run.errors, "the spectrum lies off the negative axis");
        return;
    }
    const double size = exp(-decay * end);
    ck_assert_double_le(hypot(csv_value(run.output, 0, "x") - size * cos(turn * end),
                              csv_value(run.output, 0, "y") - size * sin(turn * end)),
                        SPIRALS[_i / 2].allowed * fmax(size, 1));
}
END_TEST

/* Its radius starts near 0, and is 2000 within the first fixed step. */
START_TEST(rkc_follows_a_radius_that_changes)
{
    const char *csv = output_of(STEPSMITH("solve tests/data/stiff/rober.ode --scheme rkc --to 40 "
                                          "--at 40 %s",
                                          _i == 0 ? "--rtol 1e-6" : "--step 0.01"));
    ck_assert_double_eq_tol(csv_value(csv, 0, "y1"), 0.7158270687, 1e-6);
}
END_TEST

START_TEST(events_switches_and_mass_matrices_work)
{
    const char *reset = "2*x' = -2*exp(a)*x\npar a=0\ninit x=1\nglobal -1 x-0.5 {x=1}";
    const char *csv =
        output_of(STEPSMITH("solve %s --scheme chebyshev --at 3", scratch_file("a.ode", reset)));
    ck_assert_double_eq_tol(csv_value(csv, 0, "x"), exp(-fmod(3, log(2))), 1e-13);
    csv = output_of(STEPSMITH("solve %s --scheme rkc --real float --to 1.02 --at 1.02",
                              scratch_file("b.ode", "x' = 100*(heav(t-1) - x)")));
    ck_assert_double_eq_tol(csv_value(csv, 0, "x"), 1 - exp(-2), 1e-3);
}
END_TEST

static const char *const SHAPES[] = {"rkc --real float", "chebyshev --real long",
                                     "chebyshev:7 --real float --model tests/data/heat/spiral.ode"};

START_TEST(standalone_steppers_compile_cleanly_and_run)
{
    const char *folder = scratch_path("out");
    output_of(STEPSMITH("emit %s --name it --standalone -o %s", SHAPES[_i], folder));
    const char *script = scratch_file(
        "build.sh", "cd \"$1\" && set -e\n"
                    "${CC:-cc} -std=c11 -Wall -Wextra -Wpedantic -Wconversion -Wshadow -Werror "
                    "-Wdouble-promotion -c it.c\n"
                    "${CC:-cc} it.o example.c smith_*.c -lm && ./a.out\n");
    assert_contains(output_of(run_command(keep(string_printf("sh %s %s", script, folder)))),
                    _i < 2 ? "u(1/2, 0.1) = 0.37" : "1,0.19");
}
END_TEST

void add_stabilised_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_rough_start_meets_the_tolerance, 0, 4);
    tcase_add_test(tests, fixed_steps_converge_from_a_rough_start);
    ADD_TABLE_TEST(tests, rounding_stays_small_at_hundreds_of_stages, BOTH);
    ADD_TABLE_TEST(tests, one_step_is_the_derived_polynomial, BOTH);
    tcase_add_test(tests, stages_stand_at_their_own_times);
    tcase_add_loop_test(tests, a_spectrum_off_the_axis_ends_right_or_is_named, 0,
                        2 * (int)COUNT_OF(SPIRALS));
    tcase_add_loop_test(tests, rkc_follows_a_radius_that_changes, 0, 2);
    tcase_add_test(tests, events_switches_and_mass_matrices_work);
    ADD_TABLE_TEST(tests, standalone_steppers_compile_cleanly_and_run, SHAPES);
}
