/* Awkward models on every path that takes them: the answers, warnings and exit codes must agree. */
#include <string.h>

#include "support.h"

enum { SMALL, GAUSS, LARGE, BATCH, ARC, LAYER, RKC, DELAY, RODAS, DOPRI, DIRK, PATH_COUNT };
#define ON(path) (1U << (path))

static const struct {
    const char *options, *more_equations;
} PATHS[PATH_COUNT] = {[SMALL] = {"--scheme radau:3", ""},
                       [GAUSS] = {"--scheme gauss:2", ""},
                       [LARGE] = {"--scheme radau:3", "idle[1..1600]' = 0\n"},
                       [BATCH] = {"--scheme radau:3 --sweep unused=1:1:1", ""},
                       [ARC] = {"--scheme radau:3 --arc-length", ""},
                       [LAYER] = {"--scheme taylor:3", ""},
                       [RKC] = {"--scheme rkc", ""},
                       [DELAY] = {"--scheme delay:4", ""},
                       [RODAS] = {"--scheme rodas4", ""},
                       [DOPRI] = {"--scheme dopri5", ""},
                       [DIRK] = {"--scheme tests/data/methods/tr_bdf2.txt", ""}};

/* Each runs to t = 2. A run that fails must do so for the cause that is given. */
static const struct {
    const char *equations;
    double u;
    const char *cause, *warning;
    unsigned refusing;
} MODELS[] = {
    {"u' = 1/(t - 1.1)^2 - u", 0, "integration failed at t = 1.", NULL, 0},
    {"u' = exp(-((t - 1.3)/0.01)^2) - 1e-9*u", 0.0177245385, NULL, NULL, 0},
    {"u' = heav(t - 1) - u\naux root = sqrt(-u)", 0.632120559, NULL, "root is not finite", 0},
    {"4*u' = 1 - u\nglobal 1 u - 0.25 {u=0}", 0.191292454, NULL, NULL, ON(DELAY)},
    {"x' = -x\n0 = exp(u) - x\nsolve u=200\ninit x=1", -2, NULL, NULL,
     ON(GAUSS) | ON(ARC) | ON(LAYER) | ON(RKC) | ON(DOPRI)},
};

static outcome solve_on(int path, const char *equations, const char *options)
{
    const char *model = keep(string_printf("par unused=1\n%s\n%s@ total=2, dt=0.01\n", equations,
                                           PATHS[path].more_equations));
    compile_unsanitized();
    compile_quickly();
    return STEPSMITH("solve %s %s %s", scratch_file("m.ode", model), PATHS[path].options, options);
}

START_TEST(every_path_gives_the_same_outcome)
{
    const int path = _i % PATH_COUNT, row = _i / PATH_COUNT;
    const outcome result = solve_on(path, MODELS[row].equations, "--at 2 --rtol 1e-7 --atol 1e-9");
    if (MODELS[row].refusing & ON(path)) {
        assert_refused(result, path == ARC     ? "cannot take"
                               : path == DOPRI ? "such as rodas4 can"
                                               : "; a scheme such as radau:4 can");
        return;
    }
    if (MODELS[row].cause != NULL) {
        ck_assert_int_eq(result.status, 1);
        assert_contains(result.errors, MODELS[row].cause);
        return;
    }
    ck_assert_double_eq_tol(csv_value(output_of(result), -1, "u"), MODELS[row].u, 1e-5);
    if (MODELS[row].warning != NULL)
        assert_contains(result.errors, MODELS[row].warning);
    else
        ck_assert_msg(strstr(result.errors, "warning") == NULL, "%s", result.errors);
}
END_TEST

static const int SIGN_PATHS[] = {SMALL, GAUSS, LARGE, BATCH, LAYER, RKC, RODAS, DOPRI, DIRK};

START_TEST(no_path_prints_a_negative_concentration)
{
    const char *csv =
        output_of(solve_on(SIGN_PATHS[_i], "0.5*u' = -100*u\ninit u=1", "--rtol 1e-1 --atol 1e-2"));
    for (int row = 0; row < csv_rows(csv); row++)
        ck_assert_double_ge(csv_value(csv, row, "u"), 0);
    ck_assert_double_lt(csv_value(csv, -1, "u"), 1e-2);
}
END_TEST

START_TEST(a_sweep_passes_on_a_steppers_warning)
{
    const outcome result = solve_on(LAYER, "par k=1\nu' = k*u + 1", "--sweep k=-1:1:2");
    output_of(result);
    assert_contains(result.errors, "warning: with k=1, the stability guarantee is void");
    ck_assert_ptr_null(strstr(result.errors, "k=-1"));
}
END_TEST

static const struct {
    const char *equations, *options, *advice;
} REFUSALS[] = {
    {"u' = -u^2", "--scheme chebyshev", "such as rkc can"},
    {"u' = -u", "--scheme rkc --contraction 0.5", "such as delay:4 can"},
    {"u' = -u", "--scheme delay:2 --to -1", "backwards in time; a scheme such as radau:4 can"},
    {"u' = -delay(u, 1)\nu(0) = 1", "--scheme rkc", "delays or memory; a scheme such as radau:4"},
    {"u' = -delay(u, 1)\nu(0) = 1", "--scheme delay:2 --stops 1", "such as radau:4 can"},
    {"u' = -delay(u, t/2)\nu(0) = 1", "--scheme delay:2 --contraction 0.5",
     "but not with a fixed count"},
};

START_TEST(a_refusal_names_a_scheme_that_would_serve)
{
    assert_refused(STEPSMITH("solve %s %s", scratch_file("m.ode", REFUSALS[_i].equations),
                             REFUSALS[_i].options),
                   REFUSALS[_i].advice);
}
END_TEST

void add_paths_tests(TCase *tests)
{
    tcase_add_loop_test(tests, every_path_gives_the_same_outcome, 0,
                        (int)COUNT_OF(MODELS) * PATH_COUNT);
    ADD_TABLE_TEST(tests, no_path_prints_a_negative_concentration, SIGN_PATHS);
    tcase_add_test(tests, a_sweep_passes_on_a_steppers_warning);
    ADD_TABLE_TEST(tests, a_refusal_names_a_scheme_that_would_serve, REFUSALS);
}
