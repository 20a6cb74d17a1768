/* Method files and the published tables as steppers. */
#include <math.h>
#include <string.h>

#include "dopri5.h"
#include "rodas4.h"
#include "support.h"
#include "tables/dense_output.h"
#include "tables/published.h"

enum { PUBLISHED_COUNT = 5 };

static const char RK4[] = "0 |\n1/2 | 1/2\n1/2 | 0 1/2\n1 | 0 0 1\n| 1/6 1/3 1/3 1/6\n";
static const char TR_BDF2[] = "tests/data/methods/tr_bdf2.txt";

/* With k large, the end of a Rosenbrock step is right however long the step is. */
static const char FORCED[] = "par k=1\nu' = -k*(u - sin(t)) + cos(t)\nexact u = sin(t)\n"
                             "v' = cos(t) + (2 + sin(t))^2 - v^2\ninit v=2\nexact v = 2 + sin(t)\n"
                             "@ total=8, dt=0.01\n";

static const char *operand_for(const char *table)
{
    return strchr(table, '\n') != NULL ? scratch_file("table.txt", table) : table;
}

static outcome solve_with(const char *table, const char *model, const char *options)
{
    compile_quickly();
    return STEPSMITH("solve %s --scheme %s %s", scratch_file("m.ode", model), operand_for(table),
                     options);
}

START_TEST(each_published_table_passes_check_with_the_orders_listed)
{
    const published_table *own = PUBLISHED_TABLES + _i;
    ck_assert_ptr_null(PUBLISHED_TABLES[PUBLISHED_COUNT].name);
    const char *report = output_of(STEPSMITH("check %s --format json", own->name));
    ck_assert_double_eq(number_after(report, "\"order\":"), (double)own->order);
    ck_assert_double_eq(number_after(report, "\"embedded_order\":"), (double)own->embedded_order);
}
END_TEST

START_TEST(a_published_name_serves_in_other_commands)
{
    assert_contains(output_of(STEPSMITH("angle RODAS3")), "90 degrees (proved)");
    assert_contains(output_of(STEPSMITH("derive rodas3")), "C(4,3) = -8/3");
    assert_contains(output_of(STEPSMITH("derive dopri5 --format json")), "\"-25360/2187\"");
    assert_contains(output_of(STEPSMITH("derive rodas3 --format latex")), "\\frac{8}{3}");
    assert_contains(output_of(STEPSMITH("derive rodas3 --format c")), "rodas3_coupling");
    assert_refused(STEPSMITH("derive rodas5"), "did you mean");
}
END_TEST

/* The weights at a point must meet each condition there that the fit claims. */
START_TEST(dense_output_has_the_order_that_the_literature_gives)
{
    static const slong SMOOTH[] = {2, 3, 4, 4, 7}, STIFF[] = {2, 2, 3, 4, 7};
    scheme s;
    fault why;
    stages form;
    dense_output dense;
    ck_assert(published_scheme(&s, PUBLISHED_TABLES + _i, &why));
    stages_init(&form, &s);
    dense_output_init(&dense, &form);
    arb_ptr value = _arb_vec_init(form.room), slope = _arb_vec_init(form.room);
    const double x = 0.3;
    dense_fit_weights(value, slope, &dense.fit, &form, x);
    const condition_list *list = &dense.fit.conditions;
    for (const condition *c = list->items; c < list->items + list->count; c++) {
        const double order = (double)c->order;
        if (c->order > (c->is_algebraic ? STIFF : SMOOTH)[_i])
            continue;
        ck_assert_double_eq_tol(condition_miss(list, c, value, 0), pow(x, order), 1e-12);
        ck_assert_double_eq_tol(condition_miss(list, c, slope, 0), order * pow(x, order - 1),
                                1e-11);
    }
    _arb_vec_clear(value, form.room);
    _arb_vec_clear(slope, form.room);
    dense_output_clear(&dense);
    stages_clear(&form);
    scheme_clear(&s);
}
END_TEST

static const struct {
    const char *scheme;
    double order, step, stiffness;
} SCHEMES[] = {
    {"rodas3", 3, 0.02, 1e6},
    {"rodas5p", 5, 0.04, 1e6},
    {"verner8", 8, 0.25, 1},
    {RK4, 4, 0.04, 1},
    {TR_BDF2, 2, 0.02, 1e6},
    /* Two diagonals, no embedded weights, and an end that is no stage. */
    {"1/4 | 1/4\n2/3 | 1/3 1/3\n| 2/5 3/5\n", 2, 0.01, 1e3},
    /* Heun's method, written for a step of 2 h. */
    {"0 |\n2 | 2\n2 | 1 1\n", 2, 0.02, 1},
};

START_TEST(a_table_has_its_order_and_meets_the_tolerance_between_steps)
{
    double errors[2];
    for (int k = 0; k < 2; k++)
        errors[k] = reported_error(
            solve_with(SCHEMES[_i].scheme, FORCED,
                       keep(string_printf("--step %g --at 2,4,6,8", SCHEMES[_i].step / (k + 1)))));
    ck_assert_double_ge(log2(errors[0] / errors[1]), SCHEMES[_i].order - 0.4);
    for (int digits = 3; digits <= 6; digits += 3) {
        const outcome run = solve_with(SCHEMES[_i].scheme, FORCED,
                                       keep(string_printf("--rtol 1e-%d --atol 1e-%d --set k=%g",
                                                          digits, digits, SCHEMES[_i].stiffness)));
        /* v reaches 3, where 4 times the tolerance is allowed in one step. */
        ck_assert_double_le(reported_error(run), 8 * pow(10, -digits));
        ck_assert_ptr_null(strstr(run.errors, "warning"));
    }
}
END_TEST

START_TEST(a_table_that_changes_is_not_taken_from_the_cache)
{
    const char *decay = "u' = -u\ninit u=1\n@ total=1\n", *options = "--step 1 --at 1";
    const outcome classical = solve_with(RK4, decay, options);
    ck_assert_double_eq_tol(csv_value(output_of(classical), -1, "u"), 0.375, 1e-15);
    assert_contains(classical.errors, "1 steps, 0 rejected, 5 evaluations");
    const outcome heun = solve_with("0 |\n1 | 1\n| 1/2 1/2\n", decay, options);
    ck_assert_double_eq(csv_value(output_of(heun), -1, "u"), 0.5);
}
END_TEST

static const struct {
    const char *table, *cause;
} REFUSALS[] = {
    {"0 |\n1/2 | 1/2\n1/2 | 0 1/2\n1 | 0 0 1\n| 1/6 1/3 1/8 1/6\n", "b(3) should be"},
    {"1/3 | 5/12 -1/12\n1 | 3/4 1/4\n| 3/4 1/4\n", "the collocation scheme radau:2"},
    {"1/2 | 3/4 -1/4\n1 | 1 0\n| 1 0\n", "the collocation scheme hermite:1/2,1"},
    {"0 | 1/2 -1/2\n1 | 1/2 1/2\n| 1/2 1/2\n", "a fully implicit tableau, for analysis only"},
    {"R = 1/(1 - z)\n", "a stability function"},
};

START_TEST(a_method_that_cannot_run_is_refused_by_name)
{
    assert_refused(STEPSMITH("emit %s -o %s", operand_for(REFUSALS[_i].table), scratch_path("out")),
                   REFUSALS[_i].cause);
}
END_TEST

START_TEST(auto_goes_by_the_tolerance)
{
    const char *request = "--model tests/data/stiff/rober.ode -o";
    assert_contains(solve_with("auto", FORCED, "--rtol 1e-3 --at 1").errors, "auto takes rodas4");
    assert_contains(STEPSMITH("emit auto:1e-8 %s %s", request, scratch_path("out")).errors,
                    "auto takes radau:8");
    assert_refused(STEPSMITH("emit auto %s %s", request, scratch_path("out")), "auto needs");
    assert_refused(STEPSMITH("emit auto:1e-3 -o %s", scratch_path("out")), "auto needs a model");
}
END_TEST

START_TEST(a_files_name_cannot_break_the_code)
{
    const char *path = scratch_file("a\"b*.txt", RK4);
    output_of(STEPSMITH("emit %s -o %s", path, scratch_path("out")));
    assert_contains(contents_of(scratch_path("out/a_b_.c")), "#define SCHEME \"a_b_.txt\"");
    output_of(STEPSMITH("check %s --order 4", scratch_path("out/a_b_.txt")));
}
END_TEST

START_TEST(an_explicit_table_notices_stiffness)
{
    assert_contains(solve_with("dopri5", FORCED, "--set k=1e4 --at 1").errors,
                    "warning: the model is stiff, so rodas4");
    assert_contains(solve_with("dopri5", FORCED, "--set k=100 --step 0.04 --at 1").errors,
                    "warning: the model is too stiff for this explicit step");
    ck_assert_ptr_null(
        strstr(solve_with("dopri5", FORCED, "--set k=100 --step 0.03 --at 1").errors, "warning"));
}
END_TEST

/* Too large for dense factors, and with a Jacobian that is infinite at the start. */
START_TEST(a_large_model_leaves_a_point_without_a_jacobian)
{
    compile_unsanitized();
    const outcome run = solve_with("rodas4",
                                   "u0' = 1 + 0*u1\nu[1..70]' = sqrt(u[j-1]) - 1e3*u[j]\n"
                                   "w' = sqrt(u0)\nexact w = 2*t^1.5/3\n@ total=1\n",
                                   "--rtol 1e-7 --atol 1e-9");
    ck_assert_double_le(reported_error(run), 1e-6);
}
END_TEST

/* x' = z, with 0 = cos(t) - z if there is a mass matrix, and otherwise z' = -x. */
static int circle(double t, const double *y, double *f, void *is_algebraic)
{
    f[0] = y[1];
    f[1] = *(bool *)is_algebraic ? cos(t) - y[1] : -y[0];
    return 0;
}

START_TEST(callbacks_drive_a_table_and_the_last_step_can_be_read)
{
    static unsigned char workspace[8192];
    bool is_algebraic = _i == 2;
    const double mass[] = {1, 0, 0, 0}, start[] = {0, is_algebraic ? 5 : 1}, end = _i == 1 ? -5 : 5;
    const smith_system system = {
        .size = 2, .rhs = circle, .data = &is_algebraic, .mass = is_algebraic ? mass : NULL};
    const smith_options options = {.rtol = 1e-8, .atol = 1e-8};
    smith_stepper s;
    ck_assert_int_eq(
        (_i == 0 ? dopri5_init : rodas4_init)(&s, workspace, sizeof workspace, &system, 0, start),
        SMITH_OK);
    ck_assert_int_eq(smith_solve(&s, &options, end), SMITH_OK);
    double y[2];
    const double t = (s.t_before + s.t) / 2;
    ck_assert_int_eq(smith_interpolate(&s, t, y), SMITH_OK);
    ck_assert_double_eq_tol(y[0], sin(t), 1e-7);
    ck_assert_double_eq_tol(y[1], cos(t), 1e-7);
    if (_i == 0) /* the last stage of each step is the next one's first */
        ck_assert_int_le(s.statistics.evaluations,
                         6 * (s.statistics.steps + s.statistics.rejected) + 3);
}
END_TEST

void add_tables_tests(TCase *tests)
{
    tcase_add_loop_test(tests, each_published_table_passes_check_with_the_orders_listed, 0,
                        PUBLISHED_COUNT);
    tcase_add_test(tests, a_published_name_serves_in_other_commands);
    tcase_add_loop_test(tests, dense_output_has_the_order_that_the_literature_gives, 0,
                        PUBLISHED_COUNT);
    ADD_TABLE_TEST(tests, a_table_has_its_order_and_meets_the_tolerance_between_steps, SCHEMES);
    tcase_add_test(tests, a_table_that_changes_is_not_taken_from_the_cache);
    ADD_TABLE_TEST(tests, a_method_that_cannot_run_is_refused_by_name, REFUSALS);
    tcase_add_test(tests, auto_goes_by_the_tolerance);
    tcase_add_test(tests, a_files_name_cannot_break_the_code);
    tcase_add_test(tests, an_explicit_table_notices_stiffness);
    tcase_add_test(tests, a_large_model_leaves_a_point_without_a_jacobian);
    tcase_add_loop_test(tests, callbacks_drive_a_table_and_the_last_step_can_be_read, 0, 3);
}
