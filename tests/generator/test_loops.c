/* Kernels that are rolled into loops compute what the model says. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "emit/kernel.h"
#include "model/evaluate.h"
#include "model/jacobian.h"
#include "read/model_file.h"
#include "support.h"

static const char *const MODELS[] = {
    /* A stencil, a product that two arrays share, and constants that are not linear in j. */
    "par k=3\nu1' = -u1\nu[2..299]' = k*(u[j-1] - 2*u[j] + u[j+1]) - u[j]*v[j]/[j]\nu300' = 0\n"
    "v[1..300]' = u[j]*v[j]/[j] + sin(t)*(400 - [j])^2 - 1/[j]\n",
    /* Branches, and held values for each j. */
    "par k=3\nu[1..600]' = if(u[j] > 0.5)then(exp(k/[j])*u[j])else(abs(u[j] - 0.2)) + "
    "flr(k*u[j])\n",
    /* A long sum with changes of sign and shape, which every equation uses. */
    "s1 = 2\ns[2..150] = s[j-1] + u[j]^2\ns151 = s150 - t\ns[152..400] = s[j-1] - u[j]/[j]\n"
    "u[1..40]' = cos(s400) - u[j]\nu[41..400]' = -u[j]\n",
    /* Running sums, and a deep chain: recurrences, which go by stages. */
    "s0 = u1\ns[1..900] = s[j-1] + t/[j]\nc0 = u1\nc[1..900] = sin(c[j-1])\n"
    "u[1..900]' = c[j]*s[j]\n",
    /* Runs too short for a loop each. */
    NULL,
};

static const char *grid_model(void)
{
    enum { SIDE = 20 };
    text out = {0};
    for (int i = 0; i < SIDE * SIDE; i++) {
        const bool inner = i > SIDE && i < SIDE * (SIDE - 1) && (i + 1) % SIDE > 1;
        if (inner)
            text_printf(&out, "u%d' = u%d + u%d*u%d - u%d\n", i, i - 1, i + 1, i - SIDE, i + SIDE);
        else
            text_printf(&out, "u%d' = -u%d\n", i, i);
    }
    return keep(text_release(&out));
}

/* Reactions of a few kinds, with random species and yields. */
static const char *network_model(void)
{
    enum { SPECIES = 300, REACTIONS = 900 };
    static const char *const FACTORS[] = {"0.3*", "k*", "2*k*t*", "exp(-k)*u0*", "-"};
    static const char *const YIELDS[] = {"+ ", "- ", "+ 0.25*", "- 2*", "+ k*", "+ k - "};
    text out = {0};
    text_add(&out, "par k=3\n");
    for (int r = 0; r < REACTIONS; r++) {
        text_printf(&out, "r%d = %s", r, FACTORS[random_below(COUNT_OF(FACTORS))]);
        for (long left = random_below(2); left >= 0; left--)
            text_printf(&out, "u%ld%s", random_below(SPECIES), left > 0 ? "*" : "\n");
    }
    for (int i = 0; i < SPECIES; i++) {
        text_printf(&out, "u%d' = %d*u%d", i, i % 3, i);
        for (long left = random_below(i % 50 == 0 ? 400 : 20); left > 0; left--) {
            text_printf(&out, " %s", YIELDS[random_below(COUNT_OF(YIELDS))]);
            text_printf(&out, "r%ld", random_below(REACTIONS));
        }
        text_add(&out, "\n");
    }
    return keep(text_release(&out));
}

static const char PROGRAM[] =
    "#include <stdio.h>\n#define SMITH_BLOCK_SIZE 4\n#include \"smith_block.h\"\n"
    "#include \"smith_series.h\"\n"
    "static double x[%zu], held[%zu], p[] = {3};\n"
    "static void hold(double t, const double *y) {\n%s}\n"
    "static void kernel(%s t, const %s *y, %s *out) {\n%s}\n"
    "int main(void) {\n"
    "    enum { N = sizeof x / sizeof *x, COUNT = %zu };\n"
    "    static %s y[N], out[COUNT];\n"
    "    for (int i = 0; i < N; i++) { x[i] = (i * 37 %% 101 + 0.5) / 101; y[i] = %s(x[i]); }\n"
    "    hold(0.25, x);\n"
    "    kernel(%s(0.25), y, out);\n"
    "    for (int i = 0; i < COUNT; i++) printf(\"%%.17g\\n\", out[i]%s);\n"
    "}\n";

static const char *run_kernel(const model *m, kernel_outputs outputs, dialect form,
                              size_t most_statements)
{
    const real_type *real = &REAL_TYPES[REAL_DOUBLE];
    const bool series = form == DIALECT_SERIES;
    const char *type = series ? "smith_series" : "double";
    const char *lift = series ? "LIFT" : "";
    held_terms held = {0};
    const char *kernel = keep(kernel_print(&m->graph, real, outputs, form, &held));
    const char *hold = keep(
        kernel_print(&m->graph, real,
                     (kernel_outputs){"held", held.terms, held.count, NULL, NULL, false}, 0, NULL));
    assert_contains(kernel, "for (ptrdiff_t j = 0;");
    size_t statements = 0;
    for (const char *next = kernel; *next != '\0'; next++)
        statements += *next == ';';
    ck_assert_uint_lt(statements, most_statements);
    const char *source =
        scratch_file("kernel.c", keep(string_printf(PROGRAM, m->rates.count, held.count + 1, hold,
                                                    type, type, type, kernel, outputs.count, type,
                                                    lift, lift, series ? ".c[0]" : "")));
    held_terms_clear(&held);
    output_of(run_command(keep(
        string_printf("%s -Iruntime -DLIFT(x)=(smith_series){1,{x}} -o %s %s %s -lm", c_compiler(),
                      scratch_path("kernel"), source, series ? "runtime/smith_series.c" : "-w"))));
    return output_of(run_command(scratch_path("kernel")));
}

static void check_kernel(const model *m, const term *terms, size_t count, dialect form,
                         size_t most_statements)
{
    double *y = memory_new(m->rates.count, sizeof *y);
    for (size_t i = 0; i < m->rates.count; i++)
        y[i] = ((double)(i * 37 % 101) + 0.5) / 101;
    double *expected = model_estimate(m, NULL, 0.25, y);
    const char *printed = run_kernel(m, (kernel_outputs){"out", terms, count, NULL, NULL, false},
                                     form, most_statements);
    for (size_t i = 0; i < count; i++) {
        char *end = NULL;
        const double wanted = expected[terms[i]], found = strtod(printed, &end);
        ck_assert_msg(end != printed && fabs(found - wanted) <= 1e-12 * (1 + fabs(wanted)),
                      "output %zu is %g, not %g", i, found, wanted);
        printed = end;
    }
    free(expected);
    free(y);
}

static void check_model(const char *source, size_t most_statements)
{
    model m;
    sparse_terms jacobian;
    fault why;
    ck_assert_msg(model_parse(&m, source, "m.ode", &why), "%s", why.message);
    check_kernel(&m, m.rates.terms, m.rates.count, DIALECT_SCALAR, most_statements);
    check_kernel(&m, m.rates.terms, m.rates.count, DIALECT_SERIES, most_statements);
    ck_assert(jacobian_init(&jacobian, &m.graph, m.rates.terms, m.rates.count, &why));
    check_kernel(&m, jacobian.terms, jacobian.count, DIALECT_SCALAR, most_statements);
    sparse_terms_clear(&jacobian);
    model_clear(&m);
}

START_TEST(loops_compute_the_rates_and_the_jacobian)
{
    check_model(MODELS[_i] != NULL ? MODELS[_i] : grid_model(), 200);
}
END_TEST

START_TEST(stages_compute_a_network)
{
    random_seed(1);
    check_model(network_model(), 400); /* of some 10,000 operations */
}
END_TEST

void add_loops_tests(TCase *tests)
{
    ADD_TABLE_TEST(tests, loops_compute_the_rates_and_the_jacobian, MODELS);
    tcase_add_test(tests, stages_compute_a_network);
}
