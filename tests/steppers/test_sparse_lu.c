/* The symbolic factorisation, and the code that runs it. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "emit/sparse_lu.h"
#include "support.h"

static sparse_terms random_pattern(size_t size, long one_in)
{
    sparse_terms matrix = {0};
    for (size_t e = 0; e < size * size; e++)
        if (e == 0 || random_below(one_in) == 0)
            sparse_terms_add(&matrix, e / size, e % size, TERM_ONE);
    return matrix;
}

START_TEST(the_factors_have_the_fill_of_dense_elimination)
{
    enum { MOST = 30 };
    random_seed(_i);
    const size_t n = 1 + (size_t)random_below(MOST);
    sparse_terms matrix = random_pattern(n, 2 + random_below(12));
    elimination lu;
    ck_assert(elimination_init(&lu, &matrix, NULL, n, SIZE_MAX));
    bool present[MOST][MOST] = {{false}};
    for (size_t e = 0; e < matrix.count; e++)
        present[lu.stage[matrix.rows[e]]][lu.stage[matrix.columns[e]]] = true;
    size_t updates = 0, wrong = 0;
    for (size_t e = 0; e < n * n; e++) {
        const size_t i = e / n, j = e % n;
        for (size_t k = 0; k < i && k < j; k++) {
            present[i][j] |= present[i][k] && present[k][j];
            updates += present[i][k] && present[k][j];
        }
        wrong += (elimination_find(&lu, i, j) != NOWHERE) != (i == j || present[i][j]);
    }
    ck_assert_uint_eq(wrong, 0);
    ck_assert_uint_eq(lu.updates, updates);
    const size_t count = lu.count;
    elimination_clear(&lu);
    ck_assert(!elimination_init(&lu, &matrix, NULL, n, count - 1));
    sparse_terms_clear(&matrix);
}
END_TEST

START_TEST(an_arrow_has_no_fill)
{
    enum { SIZE = 20000 };
    sparse_terms matrix = {0};
    for (size_t i = 1; i < SIZE; i++) {
        sparse_terms_add(&matrix, 0, i, TERM_ONE);
        sparse_terms_add(&matrix, i, 0, TERM_ONE);
    }
    elimination lu;
    ck_assert(elimination_init(&lu, &matrix, NULL, SIZE, 3 * SIZE - 2));
    elimination_clear(&lu);
    sparse_terms_clear(&matrix);
}
END_TEST

static void add_matrix(text *out, const char *name, const sparse_terms *matrix, size_t size)
{
    text_printf(out, "static const double %s[] = {", name);
    for (size_t e = 0; e < matrix->count; e++)
        text_printf(out, "%ld,", matrix->rows[e] == matrix->columns[e] ? 2 : random_below(3) - 1);
    text_printf(out, "};\nstatic const int %s_at[] = {", name);
    for (size_t e = 0; e < matrix->count; e++)
        text_printf(out, "%zu,", matrix->rows[e] * size + matrix->columns[e]);
    text_printf(out, "};\nenum { %s_count = %zu };\n", name, matrix->count);
}

/* M is twice the identity or is not given, and x should come back as 1, 2, 3, ... */
static const char REAL_SOLVE[] =
    "int main(void) {\n"
    "    static double lu[FACTORS], x[STATES];\n"
    "    for (int i = 0; i < STATES; i++) x[i] = DIAGONAL * (i + 1);\n"
    "    for (int e = 0; e < a_count; e++) x[a_at[e] / STATES] += a[e] * (a_at[e] % STATES + 1);\n"
    "    for (int twice = 0; twice < 2; twice++) sparse_factor(STATES, m, a, lu);\n"
    "    sparse_solve(a, lu, x);\n"
    "    for (int i = 0; i < STATES; i++) if (!(fabs(x[i] - i - 1) < 1e-11)) return 1;\n"
    "    return 0;\n}\n";

START_TEST(one_real_shift_is_solved)
{
    static const struct {
        size_t size;
        lu_arithmetic limits; /* those of complex entries leave a wide range for listed places */
        const char *sign;
    } WAYS[] = {
        {9, LU_REAL, "/* Row 0 */"}, {24, LU_COMPLEX, "LU_PLACES"}, {60, LU_REAL, "LU_STAGE"}};
    const bool has_mass = _i % 2 == 1;
    const size_t n = WAYS[_i / 2].size;
    random_seed(_i);
    sparse_terms matrix = random_pattern(n, 4), mass = {0};
    for (size_t i = 0; i < n; i++)
        sparse_terms_add(&mass, i, i, TERM_ONE);
    elimination lu;
    template_values values = {0};
    text program = {0};
    fault why;
    ck_assert(elimination_init(&lu, &matrix, has_mass ? &mass : NULL, n, SIZE_MAX));
    sparse_lu_define(&values, &lu, WAYS[_i / 2].limits);
    text_printf(&program,
                "#include \"smith_math.h\"\n#include <stddef.h>\ntypedef double stage_real;\n");
    text_printf(&program, "enum { STATES = %zu, DIAGONAL = %zu };\n", n, has_mass ? 2 * n : n);
    add_matrix(&program, "a", &matrix, n);
    add_matrix(&program, "m", &mass, n);
    ck_assert(template_render(&program, &values, "lu/real.h lu/factors.h", &why));
    assert_contains(text_string(&program), WAYS[_i / 2].sign);
    text_add(&program, REAL_SOLVE);
    output_of(run_command(
        keep(string_printf("%s -Iruntime %s -lm -o %s", c_compiler(),
                           scratch_file("lu.c", text_string(&program)), scratch_path("lu")))));
    output_of(run_command(scratch_path("lu")));
    text_clear(&program);
    template_values_clear(&values);
    elimination_clear(&lu);
    sparse_terms_clear(&matrix);
    sparse_terms_clear(&mass);
}
END_TEST

/* Each state is stiffly tied to a few others, and u_i = i exp(-t). A wrong factorisation would show
 * in the count of Newton's iterations, since the model is linear. */
static const char *tangle(int size, int ties, bool has_mass)
{
    text model = {0};
    random_seed(size);
    text_add(&model, "par k=1000\n");
    for (int i = 1; i <= size; i++) {
        if (has_mass && i > 1)
            text_printf(&model, "2*u%d' + u%d' = -2*u%d - u%d", i, i - 1, i, i - 1);
        else
            text_printf(&model, "u%d' = -u%d", i, i);
        for (int tie = 0; tie < ties; tie++) {
            const long j = 1 + random_below(size);
            text_printf(&model, " + k*(%d*u%ld/%ld - u%d)", i, j, j, i);
        }
        text_printf(&model, "\nu%d(0) = %d\nexact u%d = %d*exp(-t)\n", i, i, i, i);
    }
    text_add(&model, "@ total=1\n");
    return scratch_file("tangle.ode", keep(text_release(&model)));
}

static const struct {
    int size, ties;
    bool has_mass;
    const char *options;
    double error;
} TANGLES[] = {{30, 3, true, "--scheme radau:4 --rtol 1e-8", 1e-7},
               {70, 2, true, "--scheme radau:8 --rtol 1e-8", 1e-7},
               {70, 2, false, "--scheme radau:5 --rtol 1e-8", 1e-7},
               {70, 2, false, "--scheme pade:2,3 --rtol 1e-3 --real float", 1e-2}};

START_TEST(tables_factor_every_shift)
{
    compile_quickly();
    const outcome result =
        STEPSMITH("solve %s %s", tangle(TANGLES[_i].size, TANGLES[_i].ties, TANGLES[_i].has_mass),
                  TANGLES[_i].options);
    ck_assert_double_lt(reported_error(result), TANGLES[_i].error);
    assert_contains(result.errors, " 0 rejected");
}
END_TEST

START_TEST(tables_serve_a_batch)
{
    compile_quickly();
    const char *csv = output_of(
        STEPSMITH("solve %s --scheme radau:3 --rtol 1e-8 --sweep k=1:1e5:9", tangle(20, 8, false)));
    for (int row = 0; row < 9; row++)
        ck_assert_double_eq_tol(csv_value(csv, row, "u20"), 20 * exp(-1), 1e-6);
}
END_TEST

/* With h = 1, implicit Euler meets a pivot of zero in each pair, though no matrix is singular. */
START_TEST(a_zero_pivot_is_mended_without_dense_factors)
{
    compile_unsanitized();
    compile_quickly();
    const char *model =
        scratch_file("pairs.ode", "u[1..40]' = u[j] - v[j]\nv[1..40]' = u[j] + v[j]\n"
                                  "u[1..40](0) = 1\n@ total=1\n");
    const char *csv = output_of(STEPSMITH("solve %s --scheme radau:1 --step 1 --at 1", model));
    ck_assert_double_eq_tol(csv_value(csv, -1, "u40"), 0, 1e-13);
    ck_assert_double_eq_tol(csv_value(csv, -1, "v40"), 1, 1e-13);
}
END_TEST

/* u = exp(-t), and each guess of v is wrong. In the second the order of the pivots meets a zero. */
static const char *const ALGEBRAIC[] = {
    "u[1..120]' = -v[j]^(1/3)\n0 = v[1..120] - u[j]^3\nu[1..120](0) = 1\nsolve v[1..120] = 2\n",
    "par k=0\nu[1..30]' = -w[j]\n0 = k*v[1..30] + w[j] - u[j]\n0 = v[1..30] + k*w[j] - u[j]^3\n"
    "u[1..30](0) = 1\nsolve v[1..30] = 2\nsolve w[1..30] = 0\n"};

START_TEST(many_algebraic_equations_are_solved_in_lanes)
{
    compile_quickly();
    const char *model = scratch_file("algebraic.ode", ALGEBRAIC[_i]);
    output_of(STEPSMITH("emit radau:4 --model %s -o %s", model, scratch_path("lanes")));
    assert_contains(contents_of(scratch_path("lanes/algebraic.c")), "sparse_factor(");
    const char *csv = output_of(STEPSMITH("solve %s --rtol 1e-8 --to 1 --at 0,1", model));
    ck_assert_double_eq_tol(csv_value(csv, 0, "v30"), 1, 1e-12);
    ck_assert_double_eq_tol(csv_value(csv, 1, "v30"), exp(-3), 1e-8);
}
END_TEST

void add_sparse_lu_tests(TCase *tests)
{
    tcase_add_loop_test(tests, the_factors_have_the_fill_of_dense_elimination, 0, 20);
    tcase_add_test(tests, an_arrow_has_no_fill);
    tcase_add_loop_test(tests, one_real_shift_is_solved, 0, 6);
    ADD_TABLE_TEST(tests, tables_factor_every_shift, TANGLES);
    ADD_TABLE_TEST(tests, many_algebraic_equations_are_solved_in_lanes, ALGEBRAIC);
    tcase_add_test(tests, tables_serve_a_batch);
    tcase_add_test(tests, a_zero_pivot_is_mended_without_dense_factors);
}
