/* chebyshev and rkc through their C interface. */
#include <stdint.h>
#include <sys/wait.h>
#include <unistd.h>

#include "matrix_free.h"
#include "support.h"

static const double ONES[MODES] = {1, 1, 1, 1, 1, 1, 1, 1};

static const struct {
    double lambda, step, radius;
    int degree;
    double alpha;
} DEGREES[] = {{-1, 0.1, 1e4, 22, -1000.9492994185},
               {-1, 0.01, 1e4, 8, -128.43085392533},
               {-10, 0.01, 1e6, 70, -10133.273479},
               {-100, 0.01, 100, 1, -3.1639534137387}};

START_TEST(a_step_has_the_tabulated_degree_and_alpha)
{
    diagonal d = {.rate = {DEGREES[_i].lambda}, .bound = DEGREES[_i].radius, .size = MODES};
    for (int i = 1; i < MODES; i++)
        d.rate[i] = -d.bound * i / MODES;
    const smith_system system = diagonal_system(&d);
    smith_stepper s;
    ck_assert(start_matrix_free(&s, USE_CHEBYSHEV, &system, ONES) == SMITH_OK);
    ck_assert(set_lambda(&s, 1) == SMITH_BAD_ARGUMENT);
    ck_assert(set_lambda(&s, DEGREES[_i].lambda) == SMITH_OK);
    ck_assert(smith_step(&s, DEGREES[_i].step) == SMITH_OK);
    ck_assert_double_eq_tol(s.y[0], exp(d.rate[0] * s.t), 1e-15);
    for (int i = 1; i < MODES; i++)
        ck_assert_double_eq_tol(
            s.y[i], cos(DEGREES[_i].degree * acos(1 - 2 * d.rate[i] * s.t / DEGREES[_i].alpha)),
            1e-8);
}
END_TEST

static smith_options options_for(bool is_fixed)
{
    return (smith_options){.rtol = 1e-5, .atol = 1e-5, .step = is_fixed ? 0.01 : 0};
}

START_TEST(an_equilibrium_stays_fixed)
{
    rod r = {.k = 10201, .right = ROD_POINTS + 1};
    const smith_system system = rod_system(&r);
    const smith_options options = options_for(_i / 2);
    double u[ROD_POINTS];
    smith_stepper s;
    for (int i = 0; i < ROD_POINTS; i++)
        u[i] = i + 1;
    ck_assert(start_matrix_free(&s, _i % 2, &system, u) == SMITH_OK);
    ck_assert(smith_solve(&s, &options, 1) == SMITH_OK);
    ck_assert_mem_eq(s.y, u, sizeof u);
}
END_TEST

/* Solves from a mode on top of the equilibrium, and gives the largest error of the samples. */
static double mode_error(int method, rod *r, int mode, const smith_options *options)
{
    const smith_system system = rod_system(r);
    double u[ROD_POINTS], largest = 0;
    smith_stepper s;
    smith_driver driver;
    for (int i = 0; i < ROD_POINTS; i++)
        u[i] = r->left + rod_mode(mode, i);
    ck_assert(start_matrix_free(&s, method, &system, u) == SMITH_OK);
    ck_assert(smith_driver_init(&driver, &s, options, 0.1) == SMITH_OK);
    for (int k = 1; k <= 16; k++) {
        ck_assert_int_eq(smith_driver_sample(&driver, 0.1 * k / 16, u), SMITH_OK);
        const double size = exp(rod_rate(r, mode) * 0.1 * k / 16);
        for (int i = 0; i < ROD_POINTS; i++)
            largest = fmax(largest, fabs(u[i] - r->left - size * rod_mode(mode, i)));
    }
    return largest;
}

START_TEST(a_single_live_mode_is_exact)
{
    rod r = {.k = 10201, .left = 1, .right = 1, .bound = _i & 1 ? 4 * 10201 : 0};
    const smith_options options = options_for(_i & 2);
    ck_assert_double_le(mode_error(USE_CHEBYSHEV, &r, _i & 4 ? 3 : 1, &options), 2e-13);
}
END_TEST

START_TEST(a_bound_that_is_too_small_is_mended)
{
    static const double SHARES[] = {0.97, 0.5, 1e-2, 1e-6};
    rod r = {.k = 10201, .bound = SHARES[_i / 4] * 4 * 10201};
    const smith_options options = options_for(_i & 2);
    ck_assert_double_le(mode_error(_i & 1, &r, 1, &options), _i & 2 ? 1e-3 : 1e-4);
}
END_TEST

/* Central differences carry a bump along the rod, and their spectrum is imaginary. */
START_TEST(advection_at_a_long_step_is_named)
{
    rod r = {.drift = 50};
    const smith_system system = rod_system(&r);
    double u[ROD_POINTS];
    smith_stepper s;
    for (int i = 0; i < ROD_POINTS; i++)
        u[i] = exp(-pow((i - 30) / 8.0, 2));
    ck_assert(start_matrix_free(&s, _i, &system, u) == SMITH_OK);
    ck_assert(smith_solve(&s, &(smith_options){.step = 0.05}, 2) == SMITH_BAD_SPECTRUM);
    for (int i = 0; i < ROD_POINTS; i++)
        ck_assert_double_eq_tol(s.y[i], exp(-pow((i - 30 - 100 * s.t) / 8, 2)), 0.1);
}
END_TEST

START_TEST(bad_systems_are_refused)
{
    diagonal d = {.rate = {-1}, .bound = (double)INFINITY, .size = 1};
    smith_system system = diagonal_system(&d);
    smith_stepper s;
    ck_assert(start_matrix_free(&s, _i, &system, &d.bound) == SMITH_BAD_ARGUMENT);
    ck_assert(start_matrix_free(&s, _i, &system, ONES) == SMITH_OK);
    ck_assert(smith_solve(&s, &(smith_options){.rtol = 1e-3}, 1) == SMITH_BAD_SPECTRUM);
    system.mass = ONES;
    ck_assert(start_matrix_free(&s, _i, &system, ONES) == SMITH_BAD_ARGUMENT);
    system = (smith_system){.rhs = diagonal_rates};
    ck_assert(start_matrix_free(&s, _i, &system, ONES) == SMITH_BAD_ARGUMENT);
    ck_assert(matrix_free_bytes(_i, SIZE_MAX / 8) == 0);
    ck_assert(matrix_free_bytes(_i, 1000000) <= sizeof(double) * 6 * 1000000 + 1024);
}
END_TEST

/* With many stages, it would have order 1 if they all stood at the start. */
START_TEST(rkc_has_order_2_in_time_and_between_steps)
{
    diagonal d = {.force = 1, .bound = 1e4, .size = 1};
    const smith_system system = diagonal_system(&d);
    double errors[2], y = 0;
    for (int k = 0; k < 2; k++) {
        smith_stepper s;
        smith_driver driver;
        ck_assert(start_matrix_free(&s, USE_RKC, &system, ONES) == SMITH_OK);
        ck_assert(smith_driver_init(&driver, &s, &(smith_options){.step = 0.02 / (1 + k)}, 2) == 0);
        ck_assert(smith_driver_sample(&driver, 1.005, &y) == SMITH_OK);
        errors[k] = y - 1 - sin(1.005);
    }
    ck_assert_double_eq_tol(log2(errors[0] / errors[1]), 2, 0.05);
}
END_TEST

START_TEST(random_mixtures_of_modes_meet_the_tolerance)
{
    random_seed(_i);
    for (int round = 0; round < 100; round++) {
        diagonal d = {.size = 1 + (size_t)random_below(MODES)};
        const double tolerance = pow(10, -2 - (double)random_below(20) / 10);
        const double end = pow(10, -(double)random_below(30) / 10);
        double start[MODES];
        for (size_t i = 0; i < d.size; i++) {
            d.rate[i] = -pow(10, (double)random_below(60) / 10 - 1);
            start[i] = pow(10, -(double)random_below(40) / 10);
        }
        const smith_system system = diagonal_system(&d);
        const smith_options options = {.rtol = tolerance, .atol = tolerance};
        smith_stepper s;
        ck_assert(start_matrix_free(&s, _i, &system, start) == SMITH_OK);
        ck_assert_int_eq(smith_solve(&s, &options, end), SMITH_OK);
        for (size_t i = 0; i < d.size; i++)
            ck_assert_double_eq_tol(s.y[i], start[i] * exp(d.rate[i] * end), 10 * tolerance);
    }
}
END_TEST

START_TEST(each_component_has_its_own_tolerance)
{
    diagonal d = {.rate = {-1, -3}, .size = 2};
    const smith_system system = diagonal_system(&d);
    const double start[] = {1e6, 1}, atols[] = {1e4, 1e-5};
    smith_stepper s;
    ck_assert(start_matrix_free(&s, _i, &system, start) == SMITH_OK);
    ck_assert(smith_solve(&s, &(smith_options){.atols = atols}, 0.5) == SMITH_OK);
    ck_assert_double_eq_tol(s.y[1], exp(-1.5), 1e-4);
}
END_TEST

/* The control raises the undershoots of stiff modes, and the next step must start from there. */
START_TEST(states_stay_nonnegative_on_request)
{
    diagonal d = {.rate = {-1, -3e3, -1e4}, .size = 3};
    const smith_system system = diagonal_system(&d);
    const smith_options options = {
        .rtol = 1e-3, .atol = 1e-3, .nonnegative = (const bool[]){true, true, true}};
    smith_stepper s;
    smith_driver driver;
    ck_assert(start_matrix_free(&s, _i, &system, ONES) == SMITH_OK);
    ck_assert(smith_driver_init(&driver, &s, &options, 2) == SMITH_OK);
    while (s.t < 2)
        ck_assert(smith_driver_step(&driver) == SMITH_OK && s.y[1] >= 0 && s.y[2] >= 0);
    ck_assert_double_eq_tol(s.y[0], exp(-2), 1e-2);
}
END_TEST

static int rates_until_one(double t, const double *y, double *f, void *data)
{
    return t > 1 ? -1 : diagonal_rates(t, y, f, data);
}

START_TEST(a_callback_stops_the_run_at_the_last_good_state)
{
    diagonal d = {.rate = {-1}, .bound = 1e3, .size = 1};
    smith_system system = diagonal_system(&d);
    smith_stepper s;
    double y = 0;
    system.rhs = rates_until_one;
    ck_assert(start_matrix_free(&s, _i, &system, ONES) == SMITH_OK);
    ck_assert(smith_solve(&s, &(smith_options){.step = 0.25}, 1) == SMITH_OK);
    ck_assert(smith_step(&s, 0.25) == SMITH_STOPPED && s.t == 1);
    ck_assert_double_eq_tol(s.y[0], exp(-1), 3e-3);
    ck_assert(smith_interpolate(&s, 0.9, &y) == SMITH_BAD_ARGUMENT);
}
END_TEST

/* The message also says which reduction it is, so that processes out of step are found out. */
static double reduce_pair(double x, bool largest, void *data)
{
    const diagonal *d = data;
    double ours[2] = {x, largest}, theirs[2] = {0};
    if (write(d->pipes[1], ours, sizeof ours) != sizeof ours ||
        read(d->pipes[0], theirs, sizeof theirs) != sizeof theirs || theirs[1] != ours[1])
        _exit(3);
    return largest ? fmax(x, theirs[0]) : x + theirs[0];
}

/* Both must take the same steps, though only one has the stiff modes and may hold them all. */
START_TEST(a_system_may_be_spread_over_processes)
{
    const smith_options options = options_for(_i & 2);
    int down[2], up[2], status = 1;
    ck_assert(matrix_free_bytes(_i & 1, 1) > 0 && pipe(down) == 0 && pipe(up) == 0);
    const pid_t child = fork();
    diagonal d = child == 0 ? (diagonal){{-1, -2}, .size = _i & 4 ? 0 : 2, .pipes = {*down, up[1]}}
                            : (diagonal){{-1, -3e3, -1e4}, .size = 3, .pipes = {*up, down[1]}};
    close(child == 0 ? down[1] : up[1]);
    smith_system system = diagonal_system(&d);
    system.reduce = reduce_pair;
    smith_stepper s;
    bool ok = start_matrix_free(&s, _i & 1, &system, ONES) == SMITH_OK &&
              smith_solve(&s, &options, 4) == SMITH_OK;
    for (size_t i = 0; ok && i < d.size; i++)
        ok = fabs(s.y[i] - exp(4 * d.rate[i])) < (_i & 2 ? 1e-3 : 1e-4);
    const double work = (double)s.statistics.evaluations;
    ok = reduce_pair(work, false, &d) == 2 * work && ok;
    if (child == 0)
        _exit(!ok);
    ck_assert(ok && waitpid(child, &status, 0) == child && status == 0);
}
END_TEST

void add_matrix_free_tests(TCase *tests)
{
    ADD_TABLE_TEST(tests, a_step_has_the_tabulated_degree_and_alpha, DEGREES);
    tcase_add_loop_test(tests, an_equilibrium_stays_fixed, 0, 4);
    tcase_add_loop_test(tests, a_single_live_mode_is_exact, 0, 8);
    tcase_add_loop_test(tests, a_bound_that_is_too_small_is_mended, 0, 16);
    tcase_add_loop_test(tests, advection_at_a_long_step_is_named, 0, 2);
    tcase_add_loop_test(tests, bad_systems_are_refused, 0, 2);
    tcase_add_test(tests, rkc_has_order_2_in_time_and_between_steps);
    tcase_add_loop_test(tests, random_mixtures_of_modes_meet_the_tolerance, 0, 2);
    tcase_add_loop_test(tests, each_component_has_its_own_tolerance, 0, 2);
    tcase_add_loop_test(tests, states_stay_nonnegative_on_request, 0, 2);
    tcase_add_loop_test(tests, a_callback_stops_the_run_at_the_last_good_state, 0, 2);
    tcase_add_loop_test(tests, a_system_may_be_spread_over_processes, 0, 8);
}
