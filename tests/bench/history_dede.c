/* The two delay models, compiled for deSolve's dede. */
#include <math.h>
#include <stddef.h>

/* From R, which loads this file. */
typedef void any_function(void);
any_function *R_GetCCallable(const char *package, const char *name);

typedef void model_rates(const int *size, const double *t, const double *y, double *f,
                         const double *outputs, const int *counts);
model_rates oregonator, mackey_glass;

static double past_value(double t, int state, double history)
{
    typedef void lag_value(double t, const int *states, int count, double *values);
    static lag_value *read;
    if (t <= 0)
        return history;
    if (read == NULL)
        read = (lag_value *)R_GetCCallable("deSolve", "lagvalue");
    double value = 0;
    read(t, &state, 1, &value);
    return value;
}

void oregonator(const int *size, const double *t, const double *y, double *f, const double *outputs,
                const int *counts)
{
    (void)size, (void)outputs, (void)counts;
    const double meeting = 1.6e9 * y[0] * past_value(*t - 0.15, 1, 1e-5);
    f[0] = 1.34 * 0.06 * y[1] - meeting + 8000 * 0.06 * y[0] - 8e7 * y[0] * y[0];
    f[1] = -1.34 * 0.06 * y[1] - meeting + 8000 * 0.06 * y[0];
}

void mackey_glass(const int *size, const double *t, const double *y, double *f,
                  const double *outputs, const int *counts)
{
    (void)size, (void)outputs, (void)counts;
    const double past = past_value(*t - 17, 0, 1.2);
    f[0] = 0.2 * past / (1 + pow(past, 10)) - 0.1 * y[0];
}
