/* Models that get the stepper for large systems. */
#include <stdlib.h>
#include <string.h>

#include "support.h"

static const char PLATE[] = "tests/data/large/plate.ode";

#define SUM "s1 = u1\ns[2..300] = s[j-1] + u[j]\n"

/* The states decay as exp(-t), although their sum couples them stiffly. */
static const char COUPLED[] = SUM "u[1..300]' = -u[j] + 1000*(exp(-2*t) - (s300/45150)^2)\n"
                                  "u[1..300](0) = [j]\nexact u[1..300] = [j]*exp(-t)\n@ total=1\n";
static const char CONSTRAINED[] =
    SUM "solve w=5\nu[1..300]' = -u[j] + 1000*(exp(-t) - w^3)\n0 = w^3 - s300/300\n"
        "u[1..300](0) = 1\nexact u[1..300] = exp(-t)\nexact w = exp(-t/3)\n@ total=1\n";

/* Each falls at its own rate to a kink at zero, and an event notes when the last gets there. */
static const char SWITCHING[] =
    "u[1..120]' = -if(u[j] > 0)then(1 + [j]/120)else(1)\nu[1..120](0) = 1\nc' = 0\nc(0) = 1\n"
    "global -1 u120 {c=2*c + t}\nexact u[1..120] = max(1 - (1 + [j]/120)*t, 0) + "
    "min(1/(1 + [j]/120) - t, 0)\n@ total=2, dt=0.3\n";

static const char RING[] =
    "u1' = u200 - 2*u1 + u2\nu[2..199]' = u[j-1] - 2*u[j] + u[j+1]\nu200' = u199 - 2*u200 + u1\n";

static const char *path_of(const char *model)
{
    return strchr(model, '\n') != NULL ? scratch_file("m.ode", model) : model;
}

/* The program prints what the stepper's own pattern costs the runtime. */
static const char INSPECTION[] =
    "#include <stdio.h>\n#include \"smith_matrix.h\"\n"
    "#undef smith_banded_init\n#undef smith_sparse_init\n"
    "#define smith_banded_init(l, w, b, pattern, s) show(pattern, 0)\n"
    "#define smith_sparse_init(l, w, b, pattern, s, fill) show(pattern, fill)\n"
    "static smith_status show(const smith_pattern *pattern, size_t fill) {\n"
    "    size_t lower = 0, upper = 0;\n"
    "    if (fill == 0) smith_pattern_reach(pattern, &lower, &upper);\n"
    "    printf(\"lower,upper,fill,sums\\n%zu,%zu,%zu,%zu\\n\", lower, upper, fill, "
    "pattern->links);\n"
    "    return SMITH_STOPPED;\n}\n"
    "#include \"out/m.c\"\n"
    "int main(void) {\n"
    "    static unsigned char workspace[M_WORKSPACE_BYTES];\n"
    "    smith_stepper s;\n"
    "    return m_init(&s, workspace, sizeof workspace, NULL, 0, NULL) != SMITH_STOPPED;\n}\n";

/* A band, or a sparse L of at most so many entries. */
static const struct {
    const char *model;
    int lower, upper, most_fill, sums;
} CHOICES[] = {
    {"tests/data/large/brusselator.ode", 2, 2, 0, 0},
    {RING, 2, 2, 0, 0},
    {"u1' = 1\nu[2..200]' = u[j-1] - u[j]\n", 1, 0, 0, 0},
    {"u[1..200]' = 1\n", 0, 0, 0, 0},
    {"w' = -w*u1\nu[1..200]' = w - u[j]\n", 0, 0, 200, 0},
    {PLATE, 0, 0, 40000, 0},
    {COUPLED, 0, 0, 1000, 5},
};

START_TEST(the_solver_suits_the_pattern_and_the_code_stays_short)
{
    const char *folder = scratch_path("out"), *program = scratch_path("inspect");
    output_of(STEPSMITH("emit radau:4 --large --model %s --name m -o %s",
                        path_of(CHOICES[_i].model), folder));
    const char *script =
        scratch_file("build.sh", "${CC:-cc} -Iruntime \"$1\" runtime/*.c -lm -o \"$2\"");
    output_of(run_command(keep(
        string_printf("sh %s %s %s", script, scratch_file("inspect.c", INSPECTION), program))));
    const char *csv = output_of(run_command(program));
    ck_assert_double_eq(csv_value(csv, 0, "lower"), CHOICES[_i].lower);
    ck_assert_double_eq(csv_value(csv, 0, "upper"), CHOICES[_i].upper);
    ck_assert_double_eq(csv_value(csv, 0, "sums"), CHOICES[_i].sums);
    ck_assert_double_le(csv_value(csv, 0, "fill"), CHOICES[_i].most_fill);
    ck_assert((csv_value(csv, 0, "fill") > 0) == (CHOICES[_i].most_fill > 0));
    size_t statements = 0;
    for (const char *next = contents_of(scratch_path("out/m.c")); *next != '\0'; next++)
        statements += *next == ';';
    ck_assert_uint_lt(statements, 1500);
}
END_TEST

static outcome solve(const char *model, const char *options)
{
    compile_quickly();
    return STEPSMITH("solve %s %s", path_of(model), options);
}

static const struct {
    const char *model, *options;
    double error;
    int most_steps;
} RUNS[] = {
    {COUPLED, "--scheme radau:3 --rtol 1e-8 --at 0.5,1", 1e-5, 100},
    {CONSTRAINED, "--scheme radau:3 --rtol 1e-8 --at 0,0.5,1", 1e-7, 100},
    {COUPLED, "--scheme rodas5p --rtol 1e-8 --at 0.5,1", 1e-5, 400},
    {CONSTRAINED, "--scheme rodas4 --rtol 1e-6 --at 0,0.5,1", 1e-5, 400},
    {CONSTRAINED, "--scheme tests/data/methods/tr_bdf2.txt --step 0.01 --at 1", 1e-4, 100},
    {PLATE, "--scheme pade:2,3 --rtol 1e-4 --atol 1e-5 --real float", 1e-4, 20},
    {PLATE, "--scheme gauss:6 --real quad --step 0.01 --to 0.03", 1e-31, 3},
};

START_TEST(exact_solutions_are_met)
{
    const outcome result = solve(RUNS[_i].model, RUNS[_i].options);
    output_of(result);
    ck_assert_double_lt(number_after(result.errors, "largest error: "), RUNS[_i].error);
    const char *report = strstr(result.errors, " steps");
    ck_assert_ptr_nonnull(report);
    while (report[-1] != ' ')
        report--;
    ck_assert_int_le(strtol(report, NULL, 10), RUNS[_i].most_steps);
}
END_TEST

START_TEST(switches_and_events_are_found)
{
    const outcome result = solve(SWITCHING, "--scheme lobatto:2");
    ck_assert_double_eq_tol(csv_value(output_of(result), -1, "c"), 2.5, 1e-12);
    ck_assert_double_lt(number_after(result.errors, "largest error: "), 1e-12);
}
END_TEST

/* The plot's samples of all 2,000 columns would take 300 MB as text. */
START_TEST(a_plot_holds_only_its_own_columns)
{
    const char *model = scratch_file("m.ode", "u[1..2000]' = [j]/7\n@ total=1, dt=0.008");
    /* The address sanitizer reserves terabytes. */
    const char *script = scratch_file(
        "limit.sh",
        "case $STEPSMITH_CFLAGS in *sanitize*) ;; *) ulimit -v 200000; esac\n\"$@\" > /dev/null");
    const char *plot = scratch_path("one.svg");
    compile_quickly();
    const outcome result =
        run_command(keep(string_printf("sh %s %s solve %s --scheme rkc --plot %s --plot-y u1400",
                                       script, program_path, model, plot)));
    output_of(result);
    assert_contains(contents_of(plot), ">u1400<");
    assert_contains(contents_of(plot), ">200<");
}
END_TEST

START_TEST(threads_change_nothing)
{
    static const char OPTIONS[] = "--scheme radau:4 --rtol 1e-5";
    setenv("OMP_WAIT_POLICY", "passive", 1);
    unsetenv("OMP_NUM_THREADS");
    const outcome serial = solve(PLATE, OPTIONS);
    ck_assert_double_lt(number_after(serial.errors, "largest error: "), 1e-5);
    for (char threads[] = "2"; *threads <= '5'; ++*threads) {
        setenv("OMP_NUM_THREADS", threads, 1);
        ck_assert(strcmp(output_of(solve(PLATE, OPTIONS)), serial.output) == 0);
    }
}
END_TEST

START_TEST(the_flag_gives_an_example_that_runs)
{
    const char *folder = scratch_path("out");
    output_of(STEPSMITH("emit %s --large --standalone --real long --name m -o %s",
                        _i == 0 ? "radau:3" : "rodas4", folder));
    assert_contains(contents_of(keep(string_printf("%s/m.h", folder))), " --large ");
    const char *script = scratch_file("build.sh", "cd \"$1\" && ${CC:-cc} *.c -lm && ./a.out");
    assert_contains(output_of(run_command(keep(string_printf("sh %s %s", script, folder)))),
                    "cools to 0.373");
    assert_refused(STEPSMITH("emit rkc --large -o %s", folder), "cannot take the layout for large");
}
END_TEST

/* Event j comes at t = j/100. Each assignment sees the one before, and some share a term. */
START_TEST(many_events_act_by_shape)
{
    enum { EVENTS = 90 };
    text model = {0};
    double total = 0, last = 0;
    text_printf(&model, "par k=2\nx' = 1\ntotal' = 0\nlast' = 0\nu[1..%d]' = 0\n@ total=1\n",
                EVENTS);
    for (int j = 1; j <= EVENTS; j++) {
        text_printf(&model, "global 1 x - %d/100 {u%d = %d*exp(k*x); total = total + u%d%s}\n", j,
                    j, j * j % 7, j, j == EVENTS / 2 ? "; last = sqrt(total)*sqrt(total)" : "");
        total += j * j % 7 * exp(j / 50.0);
        last = j == EVENTS / 2 ? total : last;
    }
    compile_quickly();
    const char *path = scratch_file("events.ode", keep(text_release(&model)));
    const char *csv = output_of(STEPSMITH("solve %s --at 1", path));
    ck_assert_double_eq_tol(csv_value(csv, -1, "total"), total, 1e-8);
    ck_assert_double_eq_tol(csv_value(csv, -1, "last"), last, 1e-8);
    ck_assert_double_eq_tol(csv_value(csv, -1, "u3"), 2 * exp(0.06), 1e-10);
}
END_TEST

void add_large_models_tests(TCase *tests)
{
    ADD_TABLE_TEST(tests, the_solver_suits_the_pattern_and_the_code_stays_short, CHOICES);
    ADD_TABLE_TEST(tests, exact_solutions_are_met, RUNS);
    tcase_add_test(tests, switches_and_events_are_found);
    tcase_add_test(tests, a_plot_holds_only_its_own_columns);
    tcase_add_test(tests, threads_change_nothing);
    tcase_add_loop_test(tests, the_flag_gives_an_example_that_runs, 0, 2);
    tcase_add_test(tests, many_events_act_by_shape);
}
