/* Ordinary slips with the C interface are right or refused, and rounding loses nothing. */
#include <math.h>

#include "radau_4.h"
#include "support.h"

static int decay(double t, const double *y, double *f, void *data)
{
    (void)t, (void)data;
    f[0] = -y[0];
    return 0;
}

static const smith_system DECAY = {.size = 1, .rhs = decay};
static unsigned char workspace[16384];

static smith_stepper started(const double *y)
{
    smith_stepper s;
    ck_assert_int_eq(radau_4_init(&s, workspace, sizeof workspace, &DECAY, 0, y), SMITH_OK);
    return s;
}

START_TEST(missing_tolerances_take_the_defaults)
{
    smith_stepper s = started((double[]){1});
    ck_assert_int_eq(smith_solve(&s, NULL, 1), SMITH_OK);
    ck_assert_double_eq_tol(s.y[0], exp(-1), 1e-6);
    s = started(s.y);
    ck_assert_int_eq(smith_solve(&s, &(smith_options){0}, 1), SMITH_OK);
    ck_assert_double_eq_tol(s.y[0], exp(-2), 1e-6);
    ck_assert_int_eq(smith_solve(&s, &(smith_options){.rtol = 1e-8}, 99), SMITH_OK);
    ck_assert_double_eq_tol(s.y[0] / exp(-100), 1, 1e-6);
}
END_TEST

START_TEST(sampling_into_the_state_is_refused)
{
    smith_stepper s = started((double[]){1});
    smith_driver driver;
    double y = 0;
    ck_assert_int_eq(smith_driver_init(&driver, &s, NULL, 2), SMITH_OK);
    ck_assert_int_eq(smith_driver_sample(&driver, 1, s.y), SMITH_BAD_ARGUMENT);
    ck_assert_int_eq(smith_driver_sample(&driver, 2, &y), SMITH_OK);
    ck_assert_double_eq_tol(y, exp(-2), 1e-6);
}
END_TEST

START_TEST(a_stepper_that_failed_to_start_refuses_to_solve)
{
    smith_stepper s = started((double[]){1});
    ck_assert_int_eq(radau_4_init(&s, workspace, 8, &DECAY, 0, (double[]){1}),
                     SMITH_SMALL_WORKSPACE);
    ck_assert_int_eq(smith_solve(&s, NULL, 1), SMITH_BAD_ARGUMENT);
    ck_assert_int_eq(smith_step(&s, 1), SMITH_BAD_ARGUMENT);
}
END_TEST

/* Half of the calls follow a restart, and half way the stepper starts again from its own state. */
static const char DRAIN[] =
    "#include <stdio.h>\n#include \"out/m.h\"\n"
    "static unsigned char room[M_WORKSPACE_BYTES];\n"
    "int main(void) {\n"
    "    smith_stepper s;\n"
    "    int status = m_init(&s, room, sizeof room, NULL, 0, NULL);\n"
    "    for (long i = 0; status == 0 && i < CALLS; i++) {\n"
    "        if (i == CALLS / 2) status = m_init(&s, room, sizeof room, NULL, s.t, s.y);\n"
    "        if (i % 2 == 0) smith_restart(&s);\n"
    "        status = status == 0 ? smith_step(&s, 1e-4f) : status;\n"
    "    }\n"
    "    printf(\"t,q\\n%.9g,%.9g\\n\", s.t, s.y[0]);\n"
    "    return status != 0;\n"
    "}\n";

static const struct {
    const char *scheme;
    long calls;
} DRAINS[] = {
    {"radau:2", 6000000}, {"radau:2 --large", 200000}, {"taylor:3", 200000}, {"rodas3", 200000}};

/* It links without the control and the driver, although the model has a switch and a sharp term. */
static outcome compile_drain(const char *choice, const char *flags)
{
    output_of(STEPSMITH("emit %s --model %s --name m --real float -o %s", choice,
                        scratch_file("m.ode", "q'=-0.002*heav(t+1)*tanh(t+50)\ninit q=80"),
                        scratch_path("out")));
    return run_command(keep(string_printf(
        "%s %s -DSMITH_FLOAT -Iruntime %s %s runtime/smith_matrix.c runtime/smith_banded.c "
        "runtime/smith_sparse.c runtime/smith_consistent.c -lm -o %s",
        c_compiler(), flags, scratch_file("drain.c", DRAIN), scratch_path("out/m.c"),
        scratch_path("drain"))));
}

START_TEST(millions_of_short_steps_in_float_add_up)
{
    const double span = 1e-4 * (double)DRAINS[_i].calls;
    output_of(
        compile_drain(DRAINS[_i].scheme, keep(string_printf("-O1 -DCALLS=%ld", DRAINS[_i].calls))));
    const char *csv = output_of(run_command(scratch_path("drain")));
    ck_assert_double_eq_tol(csv_value(csv, 0, "t"), span, 1e-4);
    ck_assert_double_eq_tol(csv_value(csv, 0, "q"), 80 - 0.002 * span, 1e-4);
}
END_TEST

START_TEST(fast_math_is_refused_unless_it_is_allowed)
{
    assert_contains(compile_drain("radau:2", "-DCALLS=1 -ffast-math").errors,
                    "SMITH_ALLOW_FAST_MATH");
    output_of(compile_drain("radau:2", "-DCALLS=1 -ffast-math -DSMITH_ALLOW_FAST_MATH"));
}
END_TEST

void add_slips_tests(TCase *tests)
{
    tcase_add_test(tests, missing_tolerances_take_the_defaults);
    tcase_add_test(tests, sampling_into_the_state_is_refused);
    tcase_add_test(tests, a_stepper_that_failed_to_start_refuses_to_solve);
    ADD_TABLE_TEST(tests, millions_of_short_steps_in_float_add_up, DRAINS);
    tcase_add_test(tests, fast_math_is_refused_unless_it_is_allowed);
}
