/* The stepper for large systems, through callbacks. */
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include "large/problem.h"
#include "large_hermite.h"
#include "large_radau.h"
#include "support.h"

enum { DENSE, BANDED, SPARSE, SOLVERS, WORKSPACE = 1 << 20 };

static char linear_space[WORKSPACE], workspace[WORKSPACE];

static smith_linear solver_for(const smith_pattern *pattern, int solver)
{
    smith_linear linear;
    ck_assert_int_eq(solver == SPARSE
                         ? smith_sparse_init(&linear, linear_space, WORKSPACE, pattern, 2, 3000)
                         : (solver == DENSE ? smith_dense_init : smith_banded_init)(
                               &linear, linear_space, WORKSPACE, pattern, 2),
                     SMITH_OK);
    return linear;
}

static void start(smith_stepper *s, const smith_system *system, const smith_linear *linear,
                  const double *y)
{
    memset(workspace, 0xff, WORKSPACE);
    ck_assert_int_eq(large_radau_init(s, workspace + 1, WORKSPACE - 1, system, linear, 0, y),
                     SMITH_OK);
}

START_TEST(every_solver_gives_the_same_answer)
{
    static problem p;
    double expected[2][PROBLEM_SIZE], y[PROBLEM_SIZE];
    ck_assert_int_eq(problem_reference(expected[0], false), SMITH_OK);
    ck_assert_int_eq(problem_reference(expected[1], true), SMITH_OK);
    for (smith_layout layout = SMITH_DENSE; layout <= SMITH_ROWS; layout++) {
        for (int way = 0; way < PROBLEM_WAYS; way++) {
            problem_init(&p, layout, way);
            const smith_linear linear = solver_for(&p.pattern, _i);
            ck_assert_int_eq(problem_solve(y, &p, &linear), SMITH_OK);
            ck_assert_double_lt(problem_distance(y, expected[(way & WITH_MASS) != 0]), 1e-10);
        }
    }
}
END_TEST

static double hermite_error(const smith_options *options, double t_end)
{
    static problem p;
    double expected[PROBLEM_SIZE], y[PROBLEM_SIZE];
    smith_stepper s;
    smith_driver driver;
    ck_assert_int_eq(problem_reference(expected, false), SMITH_OK);
    problem_init(&p, SMITH_BAND, BY_DIFFERENCES);
    p.system.rhs = NULL;
    const smith_linear linear = solver_for(&p.pattern, BANDED);
    ck_assert_int_eq(large_hermite_init(&s, workspace, WORKSPACE, &p.system, &linear, 0, p.start),
                     SMITH_OK);
    ck_assert_int_eq(smith_driver_init(&driver, &s, options, t_end), SMITH_OK);
    ck_assert_int_eq(smith_driver_sample(&driver, PROBLEM_END, y), SMITH_OK);
    return problem_distance(y, expected);
}

START_TEST(a_hermite_scheme_meets_tolerances_and_has_its_order)
{
    double atols[PROBLEM_SIZE];
    for (int i = 0; i < PROBLEM_SIZE; i++)
        atols[i] = 1e-8;
    ck_assert_double_lt(hermite_error(&(smith_options){.atol = 1, .atols = atols}, 3), 1e-7);
    const double coarse = hermite_error(&(smith_options){.step = 0.02}, PROBLEM_END);
    const double fine = hermite_error(&(smith_options){.step = 0.01}, PROBLEM_END);
    ck_assert_double_eq_tol(log2(coarse / fine), 4, 0.2);
}
END_TEST

START_TEST(dear_factors_are_kept)
{
    static problem p;
    smith_stepper s;
    problem_init(&p, SMITH_DENSE, BY_DIFFERENCES);
    const smith_linear linear = solver_for(&p.pattern, DENSE);
    start(&s, &p.system, &linear, p.start);
    ck_assert_int_eq(smith_solve(&s, &(smith_options){.rtol = 1e-9, .atol = 1e-9}, 10), SMITH_OK);
    ck_assert_int_lt(2 * s.statistics.factorisations, s.statistics.steps);
    ck_assert_int_lt(3 * s.statistics.jacobians, s.statistics.steps);
}
END_TEST

/* At rest and very stiff until t = 1, and then y' = 1 - y. */
static int loosens(double t, const double *y, double *f, void *data)
{
    (void)data;
    f[0] = t <= 1 ? -1e30 * y[0] : 1 - y[0];
    return 0;
}

START_TEST(an_old_jacobian_hides_no_change)
{
    const smith_pattern pattern = {SMITH_DENSE, .size = 1};
    smith_linear linear = solver_for(&pattern, DENSE);
    linear.jacobian_cost = linear.factor_cost = 1000;
    smith_stepper s;
    start(&s, &(smith_system){.size = 1, .rhs = loosens}, &linear, &(double){0});
    for (int step = 1; step <= 16; step++)
        ck_assert_int_eq(smith_step_to(&s, step / 8.0), SMITH_OK);
    ck_assert_double_eq_tol(s.y[0], 1 - exp(-1), 1e-9);
}
END_TEST

static const smith_linear_method *real_method;
static double least_shift;

static smith_status fussy_factor(void *work, size_t slot, double re, double im)
{
    return re < least_shift ? SMITH_SINGULAR : real_method->factor(work, slot, re, im);
}

START_TEST(a_singular_matrix_shortens_the_step_and_then_ends_the_run)
{
    static problem p;
    const smith_options options = {.rtol = 1e-3, .atol = 1e-3};
    smith_stepper s;
    problem_init(&p, SMITH_BAND, 0);
    smith_linear linear = solver_for(&p.pattern, BANDED);
    smith_linear_method own = *(real_method = linear.method);
    own.factor = fussy_factor;
    own.times_magnitudes = NULL;
    linear.method = &own;
    least_shift = 100;
    start(&s, &p.system, &linear, p.start);
    ck_assert_int_eq(smith_solve(&s, &options, 2), SMITH_OK);
    ck_assert_int_gt(s.statistics.steps, 60);
    ck_assert_int_eq(smith_step(&s, 0.01), SMITH_OK);
    ck_assert_int_eq(smith_step(&s, 1), SMITH_SINGULAR);
    least_shift = INFINITY;
    const smith_status status = smith_solve(&s, &options, 3);
    ck_assert(status == SMITH_SINGULAR || status == SMITH_STEP_TOO_SMALL);
    ck_assert_double_eq(s.t, 2.01);
}
END_TEST

static int algebraic(double t, const double *y, double *f, void *data)
{
    const int kind = *(const int *)data;
    (void)t;
    const double constraints[] = {y[1] * y[1] * y[1] - 8 * y[0], y[1] * y[1] + 1, y[0] - 1,
                                  y[1] - y[0] - 1, y[1] - 2};
    f[0] = kind == 2 ? y[1] : -y[0];
    f[1] = constraints[kind] + (kind == 3 ? f[0] : 0);
    return 0;
}

static const struct {
    double mass[4];
    smith_status status;
    double y[2];
} STARTS[] = {
    {{1, 0, 0, 0}, SMITH_OK, {1, 2}},          {{1, 0, 0, 0}, SMITH_INCONSISTENT, {1, 30}},
    {{1, 0, 0, 0}, SMITH_HIGH_INDEX, {1, 30}}, {{1, 1, 1, 1}, SMITH_OK, {15, 16}},
    {{1, 0, 0, -1e-14}, SMITH_OK, {1, 30}}, /* very stiff, but not algebraic */
};

START_TEST(starts_are_made_consistent)
{
    int kind = _i;
    const smith_pattern pattern = {SMITH_DENSE, .size = 2, .mass = STARTS[_i].mass};
    const smith_linear linear = solver_for(&pattern, DENSE);
    smith_stepper s;
    start(&s, &(smith_system){.size = 2, .rhs = algebraic, .data = &kind}, &linear,
          (double[]){1, 30});
    ck_assert_int_eq(smith_prepare(&s), STARTS[_i].status);
    ck_assert_double_eq_tol(s.y[0], STARTS[_i].y[0], 1e-12);
    ck_assert_double_eq_tol(s.y[1], STARTS[_i].y[1], 1e-12);
}
END_TEST

START_TEST(what_would_be_ignored_is_refused)
{
    static problem p;
    smith_stepper s;
    problem_init(&p, SMITH_BAND, 0);
    const smith_linear good = solver_for(&p.pattern, BANDED);
    for (int flaw = 0; flaw < 5; flaw++) {
        smith_system system = p.system;
        smith_linear linear = good;
        system.mass = flaw == 0 ? p.mass : NULL;
        system.jacobian = flaw == 1 ? p.pattern.jacobian : NULL;
        system.rhs = flaw == 2 ? NULL : system.rhs;
        linear.size -= flaw == 3;
        linear.slots -= flaw == 4;
        ck_assert_int_eq(large_radau_init(&s, workspace, WORKSPACE, &system, &linear, 0, p.start),
                         SMITH_BAD_ARGUMENT);
    }
    ck_assert_int_eq(large_radau_init(&s, workspace, large_radau_workspace_size(PROBLEM_SIZE) - 1,
                                      &p.system, &good, 0, p.start),
                     SMITH_SMALL_WORKSPACE);
    for (size_t size = SIZE_MAX; size > SIZE_MAX / 300; size /= 2)
        ck_assert_uint_eq(large_radau_workspace_size(size) + large_hermite_workspace_size(size), 0);
    start(&s, &p.system, &good, p.start);
    ck_assert_int_eq(large_radau_use_threads(&s, 0), SMITH_BAD_ARGUMENT);
    ck_assert_int_eq(large_hermite_use_threads(&s, 1), SMITH_BAD_ARGUMENT);
}
END_TEST

void add_large_tests(TCase *tests)
{
    tcase_add_loop_test(tests, every_solver_gives_the_same_answer, 0, SOLVERS);
    tcase_add_test(tests, a_hermite_scheme_meets_tolerances_and_has_its_order);
    tcase_add_test(tests, dear_factors_are_kept);
    tcase_add_test(tests, an_old_jacobian_hides_no_change);
    tcase_add_test(tests, a_singular_matrix_shortens_the_step_and_then_ends_the_run);
    ADD_TABLE_TEST(tests, starts_are_made_consistent, STARTS);
    tcase_add_test(tests, what_would_be_ignored_is_refused);
}
