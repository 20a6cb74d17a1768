/* LAPACK and KLU give the answer of the core's solvers, however the problem is posed. */
#include <stdio.h>
#include <stdlib.h>

#include "../large/problem.h"
#include "smith_klu.h"
#include "smith_lapack.h"

static const char *const NAMES[] = {"LAPACK", "KLU"};

static smith_status factor_at_zero(const smith_linear *linear, const problem *p)
{
    const smith_point at = {.y = p->start};
    linear->method->linearise(linear->work, &at);
    return linear->method->factor(linear->work, 0, 0, 0);
}

static int no_slopes(double t, const double *y, double *values, void *data)
{
    (void)t, (void)y, (void)values, (void)data;
    return 0;
}

/* With a NULL y, it only factors. */
static smith_status run(double *y, const problem *p, bool by_klu)
{
    const size_t bytes = smith_lapack_size(&p->pattern, PROBLEM_SLOTS);
    void *workspace = malloc(bytes);
    smith_linear linear;
    smith_status status =
        by_klu ? smith_klu_init(&linear, &p->pattern, PROBLEM_SLOTS)
               : smith_lapack_init(&linear, workspace, bytes, &p->pattern, PROBLEM_SLOTS);
    if (status == SMITH_OK) {
        status = y != NULL ? problem_solve(y, p, &linear) : factor_at_zero(&linear, p);
        if (by_klu)
            smith_klu_free(&linear);
    }
    free(workspace);
    return status;
}

static bool agrees(bool by_klu, double expected[2][PROBLEM_SIZE])
{
    static problem p;
    double y[PROBLEM_SIZE], worst = 0;
    bool finds_singular = true;
    for (smith_layout layout = SMITH_DENSE; layout <= SMITH_ROWS; layout++) {
        for (int way = 0; way < PROBLEM_WAYS; way++) {
            problem_init(&p, layout, way);
            const smith_status status = run(y, &p, by_klu);
            worst = fmax(worst, status == SMITH_OK
                                    ? problem_distance(y, expected[(way & WITH_MASS) != 0])
                                    : INFINITY);
        }
        p.pattern.jacobian = no_slopes;
        finds_singular = finds_singular && run(NULL, &p, by_klu) == SMITH_SINGULAR;
    }
    printf("%s: within %.1e of the reference%s\n", NAMES[by_klu], worst,
           finds_singular ? "" : ", but misses a singular matrix");
    return worst < 1e-10 && finds_singular;
}

static int diagonal(double t, const double *y, double *values, void *data)
{
    (void)t, (void)data;
    values[0] = y[0], values[1] = y[1];
    return 0;
}

/* KLU splits a diagonal matrix into blocks of one entry, and factors it a second time by the first
 * time's pivots. */
static bool klu_finds_a_singular_block(void)
{
    static const int STARTS[] = {0, 1, 2}, COLUMNS[] = {0, 1};
    static const double SLOPES[] = {1, 2};
    const smith_pattern pattern = {.layout = SMITH_ROWS,
                                   .size = 2,
                                   .starts = STARTS,
                                   .columns = COLUMNS,
                                   .jacobian = diagonal};
    smith_linear linear;
    if (smith_klu_init(&linear, &pattern, 1) != SMITH_OK)
        return false;
    linear.method->linearise(linear.work, &(smith_point){.y = SLOPES});
    const bool finds = linear.method->factor(linear.work, 0, 3, 0) == SMITH_OK &&
                       linear.method->factor(linear.work, 0, 2, 0) == SMITH_SINGULAR &&
                       linear.method->factor(linear.work, 0, 3, 0) == SMITH_OK;
    smith_klu_free(&linear);
    printf("KLU %s a singular block of one entry\n", finds ? "finds" : "misses");
    return finds;
}

int main(void)
{
    double expected[2][PROBLEM_SIZE];
    if (problem_reference(expected[0], false) != SMITH_OK ||
        problem_reference(expected[1], true) != SMITH_OK)
        return 1;
    const bool lapack_agrees = agrees(false, expected);
    const bool klu_agrees = agrees(true, expected);
    return klu_finds_a_singular_block() && klu_agrees && lapack_agrees ? 0 : 1;
}
