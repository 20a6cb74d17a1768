/* The runtime's linear solvers, and the orders that the generator chooses for them. */
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include "emit/ordering.h"
#include "smith_matrix.h"
#include "support.h"

enum { MOST = 40, DENSE = 0, BANDED, SPARSE, SOLVERS };

typedef struct {
    smith_pattern pattern;
    double values[MOST * MOST], mass[MOST * MOST];
    int starts[MOST + 1], columns[MOST * MOST], places[MOST];
} matrix;

static double random_real(void)
{
    return (double)(random_below(2001) - 1000) / 1000;
}

static int copy_values(double t, const double *y, double *values, void *data)
{
    const matrix *a = data;
    (void)t, (void)y;
    memcpy(values, a->values, (size_t)a->starts[a->pattern.size] * sizeof *values);
    return 0;
}

/* With a weak diagonal, only pivoting gives an accurate solution. */
static void random_matrix(matrix *a, bool is_weak)
{
    const int n = 1 + (int)random_below(MOST), lower = is_weak + (int)random_below(6),
              upper = is_weak + (int)random_below(6);
    *a = (matrix){.pattern = {.layout = SMITH_ROWS,
                              .size = (size_t)n,
                              .starts = a->starts,
                              .columns = a->columns,
                              .jacobian = copy_values,
                              .data = a}};
    for (int i = 0, e = 0; i < n; a->starts[++i] = e) {
        for (int j = i > lower ? i - lower : 0; j <= i + upper && j < n; j++) {
            if (abs(i - j) > 1 && random_below(3) == 0)
                continue;
            a->columns[e] = j;
            a->mass[e] = i == j ? 1 : random_real() / 16;
            a->values[e++] = i != j ? 2 + random_real() : is_weak ? 1e-9 : -40;
        }
        const int other = (int)random_below(i + 1);
        a->places[i] = a->places[other];
        a->places[other] = i;
    }
    a->pattern.mass = random_below(2) == 0 ? a->mass : NULL;
    a->pattern.places = random_below(3) == 0 ? a->places : NULL;
}

/* One byte off any alignment, and no larger than asked for. */
static void *start_solver(smith_linear *linear, const smith_pattern *pattern, int solver,
                          size_t fill)
{
    const size_t sizes[] = {smith_dense_size(pattern, 2), smith_banded_size(pattern, 2),
                            smith_sparse_size(pattern, 2, fill)};
    char *block = memory_new(sizes[solver] + 1, 1);
    memset(block, 0xff, sizes[solver] + 1);
    ck_assert_int_eq(solver == SPARSE
                         ? smith_sparse_init(linear, block + 1, sizes[solver], pattern, 2, fill)
                         : (solver == DENSE ? smith_dense_init : smith_banded_init)(
                               linear, block + 1, sizes[solver], pattern, 2),
                     SMITH_OK);
    return block;
}

static void check_residual(const matrix *a, const smith_linear *linear, smith_complex_number shift)
{
    double b[2][MOST], x[2][MOST], size = 1;
    for (size_t i = 0; i < 2 * (size_t)MOST; i++)
        x[i % 2][i / 2] = b[i % 2][i / 2] = random_real();
    ck_assert_int_eq(linear->method->linearise(linear->work, &(smith_point){0}), SMITH_OK);
    ck_assert_int_eq(linear->method->factor(linear->work, 1, shift.re, shift.im), SMITH_OK);
    linear->method->factor(linear->work, 0, 7, 7);
    ck_assert_int_eq(linear->method->solve(linear->work, 1, x[0], x[1]), SMITH_OK);
    for (size_t i = 0; i < a->pattern.size; i++)
        size = fmax(size, fabs(x[0][i]) + fabs(x[1][i]));
    for (int i = 0; i < (int)a->pattern.size; i++) {
        smith_complex_number left = {b[0][i], b[1][i]};
        for (int e = a->starts[i]; e < a->starts[i + 1]; e++) {
            const int j = a->columns[e];
            const double mass = a->pattern.mass != NULL ? a->mass[e] : i == j;
            left = smith_zless(
                left, (smith_complex_number){shift.re * mass - a->values[e], shift.im * mass},
                (smith_complex_number){x[0][j], x[1][j]});
        }
        ck_assert_double_le(smith_zsize(left), 1e-11 * size);
    }
}

static size_t fill_of(const matrix *a)
{
    size_t starts[MOST + 1], columns[MOST * MOST], places[MOST];
    const size_t n = a->pattern.size;
    for (size_t i = 0; i <= n; i++)
        starts[i] = (size_t)a->starts[i];
    for (size_t e = 0; e < starts[n]; e++)
        columns[e] = (size_t)a->columns[e];
    for (size_t i = 0; i < n; i++)
        places[i] = smith_place_of(&a->pattern, i);
    neighbours near;
    neighbours_init(&near, n, starts, columns);
    const size_t fill = order_cost(&near, places).fill;
    neighbours_clear(&near);
    return fill;
}

START_TEST(solutions_satisfy_random_systems)
{
    static matrix a;
    random_seed(_i);
    for (int round = 0; round < 300; round++) {
        const bool is_weak = _i != SPARSE && round % 2 == 0;
        smith_linear linear;
        random_matrix(&a, is_weak);
        void *workspace = start_solver(&linear, &a.pattern, _i, fill_of(&a));
        check_residual(&a, &linear,
                       is_weak ? (smith_complex_number){1e-8, 1e-8}
                               : (smith_complex_number){3, -2});
        free(workspace);
    }
}
END_TEST

START_TEST(a_singular_matrix_is_reported)
{
    static matrix a = {.values = {1, 1, 1, 1, 5, 5, 5},
                       .starts = {0, 2, 4, 5, 6, 7},
                       .columns = {0, 1, 0, 1, 2, 3, 4}};
    a.pattern = (smith_pattern){
        SMITH_ROWS, 5, .starts = a.starts, .columns = a.columns, .jacobian = copy_values,
        .data = &a};
    smith_linear linear;
    void *workspace = start_solver(&linear, &a.pattern, _i, 1);
    linear.method->linearise(linear.work, &(smith_point){0});
    ck_assert_int_eq(linear.method->factor(linear.work, 0, 2, 0), SMITH_SINGULAR);
    ck_assert_int_eq(linear.method->factor(linear.work, 0, 2, 1), SMITH_OK);
    free(workspace);
}
END_TEST

START_TEST(bad_patterns_and_sizes_are_refused)
{
    static const int STARTS[] = {0, 2, 3}, FALLING[] = {1, 0, 1}, BEYOND[] = {0, 1, 2},
                     TWICE[] = {1, 1};
    const smith_pattern bad[] = {
        {SMITH_DENSE, .size = 0},
        {SMITH_DENSE, .size = 2000000000},
        {SMITH_BAND, .size = SIZE_MAX},
        {SMITH_BAND, .size = 9, .lower = SIZE_MAX},
        {SMITH_BAND, .size = 2000000000, .lower = 900000000, .upper = 900000000},
        {SMITH_ROWS, .size = 2},
        {SMITH_ROWS, .size = 2, .starts = STARTS, .columns = FALLING},
        {SMITH_ROWS, .size = 2, .starts = STARTS, .columns = BEYOND},
        {SMITH_DENSE, .size = 2, .places = BEYOND + 1},
        {SMITH_DENSE, .size = 2, .links = 1},
    };
    static char workspace[10000];
    smith_linear linear;
    for (size_t i = 0; i < COUNT_OF(bad); i++) {
        ck_assert_uint_eq(smith_dense_size(&bad[i], 2) + smith_banded_size(&bad[i], 2) +
                              smith_sparse_size(&bad[i], 2, 9),
                          0);
        ck_assert_int_eq(smith_banded_init(&linear, workspace, SIZE_MAX, &bad[i], 2),
                         SMITH_BAD_ARGUMENT);
    }
    smith_pattern good = {SMITH_DENSE, .size = 2};
    ck_assert_int_eq(smith_dense_init(&linear, workspace, smith_dense_size(&good, 2) - 1, &good, 2),
                     SMITH_SMALL_WORKSPACE);
    ck_assert_int_eq(smith_sparse_init(&linear, workspace, sizeof workspace, &good, 2, 0),
                     SMITH_SMALL_WORKSPACE);
    good.places = TWICE;
    ck_assert_int_eq(smith_dense_init(&linear, workspace, sizeof workspace, &good, 2),
                     SMITH_BAD_ARGUMENT);
}
END_TEST

enum { SIDE = 30, CELLS = SIDE * SIDE };

typedef struct {
    int starts[CELLS + 1], columns[5 * CELLS], calls;
} grid;

/* Linear, with a different factor at each entry. */
static smith_status grid_rates(void *context, double t, const double *y, double *f)
{
    grid *g = context;
    g->calls++;
    for (int i = 0; i < CELLS; i++) {
        f[i] = t;
        for (int e = g->starts[i]; e < g->starts[i + 1]; e++)
            f[i] += e * y[g->columns[e]];
    }
    return SMITH_OK;
}

static double unit_increment(void *context, size_t j, double y_j)
{
    (void)context, (void)y_j;
    return j % 2 == 0 ? 1 : -2;
}

START_TEST(differences_on_a_grid_take_a_few_groups)
{
    static grid g;
    static const double Y[CELLS];
    for (int i = 0, e = 0; i < CELLS; g.starts[++i] = e)
        for (int j = 0; j < CELLS; j++)
            if (abs(i / SIDE - j / SIDE) + abs(i % SIDE - j % SIDE) <= 1)
                g.columns[e++] = j;
    const smith_pattern pattern = {SMITH_ROWS, CELLS, .starts = g.starts, .columns = g.columns};
    smith_linear linear;
    void *workspace = start_solver(&linear, &pattern, BANDED, 0);
    ck_assert_int_eq(
        linear.method->linearise(linear.work, &(smith_point){1, Y, grid_rates, unit_increment, &g}),
        SMITH_OK);
    for (int e = 0; e < g.starts[CELLS]; e++)
        ck_assert_double_eq(((const smith_matrix *)linear.work)->values[e], e);
    ck_assert_int_le(g.calls, 1 + 2 * 5); /* no grouping can do with fewer than five */
    free(workspace);
}
END_TEST

void add_linear_tests(TCase *tests)
{
    tcase_add_loop_test(tests, solutions_satisfy_random_systems, 0, SOLVERS);
    tcase_add_loop_test(tests, a_singular_matrix_is_reported, 0, SOLVERS);
    tcase_add_test(tests, bad_patterns_and_sizes_are_refused);
    tcase_add_test(tests, differences_on_a_grid_take_a_few_groups);
}
