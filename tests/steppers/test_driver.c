/* Events, stops, signs and algebraic equations, through the C interface. */
#include <math.h>

#include "radau_4.h"
#include "support.h"

static smith_stepper started(smith_system system, double t, const double *y)
{
    static unsigned char workspace[16384];
    smith_stepper s;
    ck_assert_int_eq(radau_4_init(&s, workspace, sizeof workspace, &system, t, y), SMITH_OK);
    return s;
}

/* With `data`, the last equation is the conservation of mass. */
static int robertson(double t, const double *y, double *f, void *data)
{
    (void)t;
    f[0] = -0.04 * y[0] + 1e4 * y[1] * y[2];
    f[1] = -f[0] - 3e7 * y[1] * y[1];
    f[2] = data != NULL ? y[0] + y[1] + y[2] - 1 : 3e7 * y[1] * y[1];
    return 0;
}

/* As an ODE and as a DAE; in one call, and in one for each decade. */
START_TEST(robertson_never_runs_away)
{
    static double mass[] = {1, 0, 0, 0, 1, 0, 0, 0, 0};
    double *form = _i % 2 == 1 ? mass : NULL;
    int finished = 0;
    for (int digits = 0; digits < 6 * 10; digits++) {
        const smith_options options = {.rtol = pow(10, -1 - digits % 6),
                                       .atol = pow(10, -1 - floor(digits / 6.0)),
                                       .max_steps = 2000};
        smith_stepper s =
            started((smith_system){.size = 3, .rhs = robertson, .data = form, .mass = form}, 0,
                    (double[]){1, 0, 0});
        smith_status status = SMITH_OK;
        for (int decade = _i < 2 ? 11 : 0; status == SMITH_OK && decade <= 11; decade++)
            status = smith_solve(&s, &options, pow(10, decade));
        finished += status == SMITH_OK;
        ck_assert_msg(status != SMITH_OK || fabs(s.y[0] - 2.08e-8) < 10 * options.atol,
                      "y1 = %g at rtol %g, atol %g", s.y[0], options.rtol, options.atol);
    }
    ck_assert_int_ge(finished, 40);
}
END_TEST

static int falling(double t, const double *y, double *f, void *data)
{
    (void)t, (void)data;
    f[0] = y[1];
    f[1] = -2;
    return 0;
}

static const smith_system FALLING = {.size = 2, .rhs = falling};

START_TEST(a_state_that_f_makes_negative_goes_there)
{
    smith_stepper s = started(FALLING, 0, (double[]){1, 1});
    ck_assert_int_eq(smith_solve(&s, &(smith_options){.rtol = 1e-3, .atol = 1e-3}, 3), SMITH_OK);
    ck_assert_double_eq_tol(s.y[0], -5, 1e-12);
    s = started(FALLING, 0, (double[]){1, 1});
    const smith_options kept = {
        .rtol = 1e-6, .atol = 1e-6, .nonnegative = (bool[]){true, false}, .max_steps = 1000};
    ck_assert_int_eq(smith_solve(&s, &kept, 3), SMITH_NEGATIVE);
    ck_assert_double_eq(s.y[0], 0);
    ck_assert_double_eq_tol(s.t, (1 + sqrt(5)) / 2, 1e-3);
}
END_TEST

typedef struct {
    double floor, restitution;
} ball;

static void height(double t, const double *y, double *values, void *data)
{
    (void)t;
    values[0] = y[0] - ((const ball *)data)->floor;
}

static int bounce(size_t event, double t, double *y, void *data)
{
    (void)event, (void)t;
    y[1] *= -((const ball *)data)->restitution;
    return 0;
}

static smith_status drop(smith_stepper *s, ball *thrown, double t_end)
{
    double work[SMITH_EVENT_WORK(1)];
    const smith_events events = {1, height, bounce, (signed char[]){-1}, thrown, work};
    *s = started(FALLING, 0, (double[]){thrown->floor + 1, 0});
    return smith_solve(s, &(smith_options){.rtol = 1e-8, .atol = 1e-8, .events = &events}, t_end);
}

static const ball BALLS[] = {{0, 0.99}, {0, 0.5}, {0, 0.01}, {1, 0.9}, {1, 0.1}, {-1000, 0.5}};

/* It first lands at t = 1, and its flights then take 2e, 2e^2, ... */
START_TEST(a_ball_stops_the_run_where_its_bounces_pile_up)
{
    ball thrown = BALLS[_i];
    smith_stepper s;
    ck_assert_int_eq(drop(&s, &thrown, 1000), SMITH_EVENTS_PILE_UP);
    ck_assert_double_eq_tol(s.t * (1 - thrown.restitution) / (1 + thrown.restitution), 1, 1e-4);
}
END_TEST

START_TEST(an_elastic_ball_bounces_on_in_either_direction)
{
    for (int sign = -1; sign <= 1; sign += 2) {
        smith_stepper s;
        ck_assert_int_eq(drop(&s, &(ball){1, 1}, sign * 1000), SMITH_OK);
        ck_assert_int_eq(s.statistics.events, 500);
        ck_assert_double_eq_tol(s.y[0], 2, 1e-8);
    }
}
END_TEST

typedef struct {
    double times[16];
    int count;
} event_log;

static void waves(double t, const double *y, double *values, void *data)
{
    (void)y, (void)data;
    values[0] = sin(10 * M_PI * t);
    values[1] = t - 0.55;
}

static int note(size_t event, double t, double *y, void *data)
{
    event_log *seen = data;
    seen->times[seen->count++] = t;
    y[1] = -2 * t;
    return event == 1;
}

START_TEST(events_within_one_step_come_in_order_and_may_stop_the_run)
{
    double work[SMITH_EVENT_WORK(2)];
    event_log seen = {0};
    const smith_events events = {2, waves, note, NULL, &seen, work};
    smith_stepper s = started(FALLING, 0, (double[]){1, 0});
    ck_assert_int_eq(smith_solve(&s, &(smith_options){.step = 1, .events = &events}, 1),
                     SMITH_STOPPED);
    ck_assert_int_eq(seen.count, 6);
    for (int i = 0; i < 5; i++)
        ck_assert_double_eq_tol(seen.times[i], (i + 1) / 10.0, 1e-14);
    ck_assert_double_eq(s.t, 0.55);
}
END_TEST

START_TEST(steps_end_on_each_stop)
{
    const double stops[] = {-0.3, -0.3, -0.7, -5};
    smith_stepper s = started(FALLING, 0, (double[]){1, 0});
    smith_options options = {.rtol = 1e-6, .atol = 1e-6, .stops = stops, .stop_count = 4};
    smith_driver driver;
    ck_assert_int_eq(smith_driver_init(&driver, &s, &options, 1), SMITH_BAD_ARGUMENT);
    ck_assert_int_eq(smith_driver_init(&driver, &s, &options, -1), SMITH_OK);
    int met = 0;
    while (s.t != -1) {
        ck_assert_int_eq(smith_driver_step(&driver), SMITH_OK);
        met += s.t == -0.3 || s.t == -0.7;
    }
    ck_assert_int_eq(met, 2);
}
END_TEST

static int faint_wave(double t, const double *y, double *f, void *data)
{
    (void)data;
    f[0] = -y[0];
    f[1] = 1e-12 * cos(40 * t);
    return 0;
}

START_TEST(a_component_has_its_own_tolerance)
{
    double errors[2];
    for (int own = 0; own < 2; own++) {
        smith_stepper s =
            started((smith_system){.size = 2, .rhs = faint_wave}, 0, (double[]){1, 0});
        const double atols[] = {1e-6, 1e-22};
        const smith_options options = {.rtol = 1e-6, .atol = 1e-6, .atols = own ? atols : NULL};
        ck_assert_int_eq(smith_solve(&s, &options, 5), SMITH_OK);
        errors[own] = fabs(s.y[1] / (1e-12 * sin(200) / 40) - 1);
    }
    ck_assert_double_gt(errors[0], 0.1);
    ck_assert_double_lt(errors[1], 1e-6);
}
END_TEST

/* x' = z and 0 = c0 x + c2 exp(z) - c1, with c in `data`. */
static int constrained(double t, const double *y, double *f, void *data)
{
    const double *c = data;
    (void)t;
    f[0] = y[1];
    f[1] = c[0] * y[0] + c[2] * exp(y[1]) - c[1];
    return 0;
}

static const struct {
    double c[3], guess;
    smith_status status;
} STARTS[] = {
    {{0, 2, 1}, 0, SMITH_OK},         {{0, 2, 1}, 200, SMITH_OK},
    {{0, 2, 1}, -10, SMITH_OK},       {{0, -2, 1}, 0, SMITH_INCONSISTENT},
    {{1, 0, 0}, 0, SMITH_HIGH_INDEX},
};

START_TEST(a_guess_is_corrected_or_refused)
{
    double c[] = {STARTS[_i].c[0], STARTS[_i].c[1], STARTS[_i].c[2]};
    const double mass[] = {1, 0, 0, 0};
    smith_stepper s =
        started((smith_system){.size = 2, .rhs = constrained, .data = c, .mass = mass}, 0,
                (double[]){0, STARTS[_i].guess});
    const smith_status status = smith_solve(&s, &(smith_options){.rtol = 1e-8, .atol = 1e-8}, 1);
    ck_assert_int_eq(status, STARTS[_i].status);
    ck_assert_double_eq_tol(s.y[0], status == SMITH_OK ? log(2) : 0, 1e-9);
    ck_assert_double_eq_tol(s.y[1], status == SMITH_OK ? log(2) : STARTS[_i].guess, 1e-9);
}
END_TEST

void add_driver_tests(TCase *tests)
{
    tcase_add_loop_test(tests, robertson_never_runs_away, 0, 4);
    tcase_add_test(tests, a_state_that_f_makes_negative_goes_there);
    ADD_TABLE_TEST(tests, a_ball_stops_the_run_where_its_bounces_pile_up, BALLS);
    tcase_add_test(tests, an_elastic_ball_bounces_on_in_either_direction);
    tcase_add_test(tests, events_within_one_step_come_in_order_and_may_stop_the_run);
    tcase_add_test(tests, steps_end_on_each_stop);
    tcase_add_test(tests, a_component_has_its_own_tolerance);
    ADD_TABLE_TEST(tests, a_guess_is_corrected_or_refused, STARTS);
}
