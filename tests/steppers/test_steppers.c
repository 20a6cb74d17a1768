/* The committed steppers, through the C interface. */
#include <stdint.h>
#include <stdlib.h>

#include "committed_steppers.h"
#include "support.h"

#define LIST_STEPPER(name) {name##_workspace_size, name##_init},
static const struct {
    size_t (*workspace_size)(size_t);
    smith_status (*init)(smith_stepper *, void *, size_t, const smith_system *, smith_real,
                         const smith_real *);
} STEPPERS[] = {COMMITTED_STEPPERS(LIST_STEPPER)};

/* The workspace is exactly as large as asked, and misaligned, for the sanitizers to judge. */
static smith_stepper started(int which, smith_system system, double t, const double *y)
{
    const size_t bytes = STEPPERS[which].workspace_size(system.size);
    char *workspace = memory_new(bytes + 1, 1);
    smith_stepper s;
    ck_assert_int_eq(STEPPERS[which].init(&s, workspace + 1, bytes, &system, t, y), SMITH_OK);
    keep(workspace);
    return s;
}

/* A rotation whose rate depends on t and on the radius. From (1, 0), the angle is t + t^2/200. */
static int rotation(smith_series t, const smith_series *y, smith_series *f, void *data)
{
    (void)data;
    const smith_series radius = smith_add(smith_mul(y[0], y[0]), smith_mul(y[1], y[1]));
    const smith_series rate = smith_offset(1, smith_scale(0.01, smith_mul(t, radius)));
    f[0] = smith_neg(smith_mul(rate, y[1]));
    f[1] = smith_mul(rate, y[0]);
    return 0;
}

static const smith_system ROTATION = {.size = 2, .series = rotation};
static const double EAST[] = {1, 0};

static double rotation_error(double t, const double *y)
{
    return hypot(y[0] - cos(t + t * t / 200), y[1] - sin(t + t * t / 200));
}

/* The order is taken from the finest pair of steps whose errors stand clear of rounding. */
START_TEST(halving_the_step_shows_the_order)
{
    double error = INFINITY, observed = 0;
    smith_stepper s;
    for (int steps = 4; steps < 100000; steps *= 2) {
        s = started(_i, ROTATION, 0, EAST);
        ck_assert_int_eq(smith_solve(&s, &(smith_options){.step = 6.0 / steps}, 6), SMITH_OK);
        ck_assert_int_eq(s.statistics.steps, steps);
        const double finer = rotation_error(6, s.y);
        if (finer < 64 * s.method->rounding)
            break;
        observed = log2(error / finer);
        error = finer;
    }
    ck_assert_msg(fabs(observed - s.method->order) < 0.3, "%s shows order %.2f", s.method->scheme,
                  observed);
}
END_TEST

START_TEST(dense_output_meets_the_tolerance_in_both_directions)
{
    smith_stepper s = started(_i, ROTATION, 0, EAST);
    for (int leg = 0; leg < 2; leg++) {
        smith_driver driver;
        ck_assert_int_eq(smith_driver_init(&driver, &s,
                                           &(smith_options){.rtol = 1e-8, .atol = 1e-8},
                                           leg == 0 ? 6 : 0),
                         SMITH_OK);
        for (int i = 0; i <= 600; i++) {
            const double t = (leg == 0 ? i : 600 - i) / 100.0;
            double y[2];
            ck_assert_int_eq(smith_driver_sample(&driver, t, y), SMITH_OK);
            ck_assert_double_lt(rotation_error(t, y), 1e-7);
        }
    }
    ck_assert_int_lt(s.statistics.steps, 1000);
}
END_TEST

/* y' = -1e6 (y - sin t) + cos t: any long step ends on sin t, but strays from it on the way. */
static int pinned(smith_series t, const smith_series *y, smith_series *f, void *data)
{
    (void)data;
    f[0] = smith_add(smith_scale(-1e6, smith_sub(y[0], smith_sin(t))), smith_cos(t));
    return 0;
}

START_TEST(dense_output_of_a_stiff_component_is_controlled)
{
    smith_stepper s = started(_i, (smith_system){.size = 1, .series = pinned}, 0, EAST + 1);
    smith_driver driver;
    ck_assert_int_eq(
        smith_driver_init(&driver, &s, &(smith_options){.rtol = 1e-7, .atol = 1e-7}, 10), SMITH_OK);
    for (int i = 0; i <= 1000; i++) {
        double y = 0;
        ck_assert_int_eq(smith_driver_sample(&driver, i / 100.0, &y), SMITH_OK);
        ck_assert_double_eq_tol(y, sin(i / 100.0), 1e-6);
    }
}
END_TEST

/* A fast rotation with a zero diagonal, which needs row exchanges. */
static int spin(smith_series t, const smith_series *y, smith_series *f, void *data)
{
    (void)t;
    f[0] = smith_scale(-*(const double *)data, y[1]);
    f[1] = smith_scale(*(const double *)data, y[0]);
    return 0;
}

START_TEST(one_step_multiplies_by_the_stability_function)
{
    for (int power = -1; power < 10; power += 4) {
        double rate = ldexp(1, power);
        smith_stepper s =
            started(_i, (smith_system){.size = 2, .series = spin, .data = &rate}, 0, EAST);
        scheme exact = derived(s.method->scheme);
        acb_ptr values = _acb_vec_init(3);
        acb_set_d_d(values + 2, 0, rate);
        for (int k = 0; k < 2; k++)
            arb_fmpz_poly_evaluate_acb(values + k, exact.stability.coefficient + k, values + 2,
                                       200);
        acb_div(values, values, values + 1, 200);
        ck_assert_int_eq(smith_step(&s, fmpq_get_d(exact.nodes->end)), SMITH_OK);
        ck_assert_double_eq_tol(s.y[0], -ball_estimate(acb_realref(values)), 1e-9);
        ck_assert_double_eq_tol(s.y[1], -ball_estimate(acb_imagref(values)), 1e-9);
        _acb_vec_clear(values, 3);
        scheme_clear(&exact);
    }
}
END_TEST

static int robertson(smith_real t, const smith_real *y, smith_real *f, void *data)
{
    (void)t, (void)data;
    f[0] = -0.04 * y[0] + 1e4 * y[1] * y[2];
    f[2] = 3e7 * y[1] * y[1];
    f[1] = -f[0] - f[2];
    return 0;
}

static int robertson_jacobian(smith_real t, const smith_real *y, smith_real *matrix, void *data)
{
    (void)t;
    ++*(long *)data;
    matrix[0] = -0.04;
    matrix[1] = 1e4 * y[2];
    matrix[2] = 1e4 * y[1];
    matrix[7] = 6e7 * y[1];
    for (int j = 0; j < 3; j++)
        matrix[3 + j] = -matrix[j] - matrix[6 + j];
    return 0;
}

START_TEST(plain_callbacks_work_with_and_without_a_jacobian)
{
    long calls = 0;
    const smith_system system = {.size = 3,
                                 .rhs = robertson,
                                 .jacobian = _i == 0 ? NULL : robertson_jacobian,
                                 .data = &calls};
    static unsigned char workspace[8192];
    smith_stepper s;
    ck_assert_int_eq(radau_4_init(&s, workspace, sizeof workspace, &system, 0, (double[]){1, 0, 0}),
                     SMITH_OK);
    ck_assert_int_eq(smith_solve(&s, &(smith_options){.rtol = 1e-8, .atol = 1e-20}, 1e11),
                     SMITH_OK);
    ck_assert_double_eq_tol(s.y[0] / 0.2083340149701255e-7, 1, 1e-7);
    ck_assert_int_lt(s.statistics.steps, 1000);
    ck_assert_int_eq(calls, _i == 0 ? 0 : s.statistics.jacobians);
}
END_TEST

/* y' = 1 up to t = 1, and then the code in `data`. */
static int wall(smith_series t, const smith_series *y, smith_series *f, void *data)
{
    f[0] = smith_constant(1, y[0]);
    return t.c[0] > 1 ? *(const int *)data : 0;
}

START_TEST(callbacks_can_refuse_or_stop)
{
    const smith_options options = {.rtol = 1e-6, .atol = 1e-6};
    for (int code = -1; code <= 1; code += 2) {
        smith_stepper s =
            started(_i, (smith_system){.size = 1, .series = wall, .data = &code}, 0.1, EAST);
        ck_assert_int_eq(smith_solve(&s, &options, 1), SMITH_OK);
        ck_assert_int_eq(smith_solve(&s, &options, 2), code < 0 ? SMITH_STOPPED : SMITH_NOT_FINITE);
        ck_assert_double_eq_tol(s.y[0], 1.9, 1e-9);
    }
}
END_TEST

START_TEST(misuse_is_a_status)
{
    static unsigned char workspace[8192];
    const smith_system no_series = {.size = 3, .rhs = robertson};
    smith_stepper s;
    double y[2];
    ck_assert_uint_eq(radau_4_workspace_size(SIZE_MAX / 1000), 0);
    ck_assert_int_eq(radau_4_init(&s, workspace, 100, &ROTATION, 0, EAST), SMITH_SMALL_WORKSPACE);
    ck_assert_int_eq(pade_3_4_init(&s, workspace, sizeof workspace, &no_series, 0, EAST),
                     SMITH_BAD_ARGUMENT);
    ck_assert_int_eq(
        radau_4_init(&s, workspace, sizeof workspace, &ROTATION, 0, (double[]){NAN, 0}),
        SMITH_BAD_ARGUMENT);
    s = started(0, ROTATION, 0, EAST);
    ck_assert_int_eq(smith_solve(&s, &(smith_options){.rtol = -1}, 1), SMITH_BAD_ARGUMENT);
    ck_assert_int_eq(smith_solve(&s, &(smith_options){.rtol = 1e-18}, 1),
                     SMITH_TOLERANCE_TOO_SMALL);
    ck_assert_int_eq(smith_solve(&s, &(smith_options){.step = 0.01, .max_steps = 5}, 1),
                     SMITH_TOO_MANY_STEPS);
    ck_assert_int_eq(smith_interpolate(&s, 0.5, y), SMITH_BAD_ARGUMENT);
    ck_assert_int_eq(smith_step(&s, 0), SMITH_BAD_ARGUMENT);
}
END_TEST

void add_steppers_tests(TCase *tests)
{
    ADD_TABLE_TEST(tests, halving_the_step_shows_the_order, STEPPERS);
    ADD_TABLE_TEST(tests, dense_output_meets_the_tolerance_in_both_directions, STEPPERS);
    ADD_TABLE_TEST(tests, dense_output_of_a_stiff_component_is_controlled, STEPPERS);
    ADD_TABLE_TEST(tests, one_step_multiplies_by_the_stability_function, STEPPERS);
    tcase_add_loop_test(tests, plain_callbacks_work_with_and_without_a_jacobian, 0, 2);
    ADD_TABLE_TEST(tests, callbacks_can_refuse_or_stop, STEPPERS);
    tcase_add_test(tests, misuse_is_a_status);
}
