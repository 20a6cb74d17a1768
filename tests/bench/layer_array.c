/* The array steps for eps u' + a u = f, against the exponential step written plainly. */
#include <math.h>
#include <stdio.h>

#include "smith_types.h"
#include "timing.h"

typedef smith_status array_step(size_t count, const double *eps, double h, const double *const a[2],
                                const double *const f[2], double *u, size_t *failed);

/* Emitted by layer.mk. */
array_step taylor_step_array, exponential_step_array;

enum { CELLS = 512, STEPS = 400, REPEATS = 60, TARGET = 5 };

static smith_status plain_step_array(size_t count, const double *eps, double h,
                                     const double *const a[2], const double *const f[2], double *u,
                                     size_t *failed)
{
    (void)failed;
    for (size_t i = 0; i < count; i++) {
        const double length = h / eps[i], z = (a[0][i] + a[1][i]) / 2 * length;
        const double change = expm1(-z), beta = -change / z, xi = (1 - beta) / z;
        u[i] += change * u[i] + length * (xi * f[1][i] + (beta - xi) * f[0][i]);
    }
    return SMITH_OK;
}

typedef struct {
    const char *name;
    array_step *volatile step;
    double seconds, u[CELLS];
} contender;

static double eps[CELLS], a[2][CELLS], f[2][CELLS];

static bool time_once(contender *c)
{
    const double *const a_rows[] = {a[0], a[1]}, *const f_rows[] = {f[0], f[1]};
    bool ok = true;
    const double start = seconds_now();
    for (int k = 0; k < STEPS; k++)
        ok &= c->step(CELLS, eps, 1, a_rows, f_rows, c->u, NULL) == SMITH_OK;
    c->seconds = fmin(c->seconds, seconds_now() - start);
    return ok;
}

int main(void)
{
    static contender all[] = {{"plain, with expm1", plain_step_array, INFINITY, {0}},
                              {"taylor:3,degree=1", taylor_step_array, INFINITY, {0}},
                              {"exponential:1", exponential_step_array, INFINITY, {0}}};
    /* z rises from 0.01 to 100, so that the branches in expm1 are easy to predict. */
    for (int i = 0; i < CELLS; i++) {
        eps[i] = pow(10, 2 - 4.0 * i / CELLS);
        for (int j = 0; j < 2; j++) {
            a[j][i] = 1 + 0.001 * j;
            f[j][i] = 2 + sin(i + 0.001 * j);
        }
    }
    bool ok = true;
    for (int repeat = 0; repeat < 3 * REPEATS; repeat++)
        ok &= time_once(&all[repeat % 3]);
    for (int c = 0; c < 3; c++) {
        for (int i = 0; i < CELLS; i++)
            ok &= fabs(all[c].u[i] - all[0].u[i]) < 0.01;
        printf("%-20s %6.2f ns an equation, %5.1f times as fast\n", all[c].name,
               1e9 * all[c].seconds / (CELLS * STEPS), all[0].seconds / all[c].seconds);
    }
    const bool met = all[0].seconds >= TARGET * all[1].seconds;
    printf("target, %d times for %s: %s\n", TARGET, all[1].name,
           !ok   ? "the results disagree"
           : met ? "met"
                 : "MISSED");
    return !ok || !met;
}
