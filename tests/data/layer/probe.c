/* Drives a stepper emitted with --name it. The input is h, and then for each equation eps, u, and
 * a and f at each point. For each it prints the single step's status and result, and u after the
 * array step; last, the array step's status and index, and how far a march is from single steps. */
#include <stdio.h>

#include "it.h"

enum { MOST = 4096, STRIDE = IT_POINTS > 1 ? IT_POINTS - 1 : 1, SKIPPED = STRIDE + 1 - IT_POINTS };

static bool read_real(smith_real *value)
{
    double read = 0;
    const bool ok = scanf("%lf", &read) == 1;
    *value = (smith_real)read;
    return ok;
}

/* Three doubles hold any of the types. */
static void print_real(smith_real value)
{
    for (int part = 0; part < 3; part++) {
        printf(" %a", (double)value);
        value -= (smith_real)(double)value;
    }
}

static smith_real march_against_steps(void)
{
    enum { ROWS = 4, VALUES = STRIDE * (ROWS - 1) + 1 };
    const smith_real x[ROWS] = {0, 1, 3, 7};
    smith_real a[VALUES], f[VALUES], u[ROWS] = {1}, single = 1;
    for (int i = 0; i < VALUES; i++) {
        a[i] = (smith_real)(VALUES + i) / VALUES;
        f[i] = (smith_real)(i * i) / VALUES;
    }
    for (int i = 0; i + 1 < ROWS; i++)
        it_step(4, x[i + 1] - x[i], a + i * STRIDE + SKIPPED, f + i * STRIDE + SKIPPED, &single);
    size_t failed = 0;
    const bool refuses =
        it_march(4, 3, (const smith_real[]){0, 1, 1}, a, f, u, &failed) == SMITH_BAD_ARGUMENT;
    if (!refuses || failed != 2 || it_march(4, ROWS, x, a, f, u, NULL) != SMITH_OK)
        return 1;
    return u[ROWS - 1] / single - 1;
}

int main(void)
{
    /* Rows of odd length, so that few are aligned. */
    static smith_real eps[MOST], u[MOST + 1], a[IT_POINTS][MOST + 1], f[IT_POINTS][MOST + 1];
    static smith_real single[MOST];
    static smith_status status[MOST];
    const smith_real *a_rows[IT_POINTS], *f_rows[IT_POINTS];
    smith_real h, own_a[IT_POINTS], own_f[IT_POINTS];
    size_t count = 0, failed = 0;
    for (read_real(&h); count < MOST && read_real(&eps[count]); count++) {
        read_real(&single[count]);
        u[count + 1] = single[count];
        for (int j = 0; j < IT_POINTS && read_real(&own_a[j]) && read_real(&own_f[j]); j++) {
            a[j][count] = own_a[j];
            f[j][count] = own_f[j];
        }
        status[count] = it_step(eps[count], h, own_a, own_f, &single[count]);
    }
    for (int j = 0; j < IT_POINTS; j++) {
        a_rows[j] = a[j];
        f_rows[j] = f[j];
    }
    const smith_status all = it_step_array(count, eps, h, a_rows, f_rows, u + 1, &failed);
    for (size_t i = 0; i < count; i++) {
        printf("%d", status[i]);
        print_real(single[i]);
        print_real(u[i + 1]);
        putchar('\n');
    }
    printf("%d %zu %a\n", all, failed, (double)march_against_steps());
    return 0;
}
