/* Presents the caller's equations to the runtime as a model with no algebraic part. */
#include "smith_delay_callbacks.h"

#include <stdint.h>

#include "smith_delay_system.h"
#include "smith_newton.h"

enum { MAX_STATES = 4096, MAX_PASTS = 64, ALIGNMENT = 64 };

/* It lies at the front of the workspace, and its address goes round as that of the parameters. */
typedef struct {
    smith_real anchor;
    smith_delay_equations equations;
    smith_delay_system system;
    smith_past_value values[MAX_PASTS];
    smith_past past[MAX_PASTS];
    smith_real lags[MAX_PASTS];
    smith_real *perturbed_y, *f, *perturbed_f;
} adapter;

static const adapter *adapter_of(const smith_real *p)
{
    return (const adapter *)(const void *)p;
}

static void start(const smith_real *p, smith_real t, smith_real *y)
{
    (void)t;
    for (size_t i = 0; i < adapter_of(p)->equations.size; i++)
        y[i] = 0;
}

static void slope(const smith_real *p, smith_real t, smith_real s, const smith_real *y,
                  const smith_real *past, smith_real *out)
{
    const smith_delay_equations *own = &adapter_of(p)->equations;
    (void)t;
    own->rhs(s, y, past, out, own->data);
}

/* By differences; it serves only the watch on stability. */
static void slope_jacobian(const smith_real *p, smith_real t, smith_real s, const smith_real *y,
                           const smith_real *past, smith_real *out)
{
    const adapter *a = adapter_of(p);
    const size_t n = a->equations.size;
    slope(p, t, s, y, past, a->f);
    for (size_t j = 0; j < n; j++)
        a->perturbed_y[j] = y[j];
    for (size_t j = 0; j < n; j++) {
        a->perturbed_y[j] += smith_increment(y[j], 0, 0);
        slope(p, t, s, a->perturbed_y, past, a->perturbed_f);
        for (size_t i = 0; i < n; i++)
            out[i * n + j] = (a->perturbed_f[i] - a->f[i]) / (a->perturbed_y[j] - y[j]);
        a->perturbed_y[j] = y[j];
    }
}

static void no_branches(const smith_real *p, smith_real t, smith_real s, const smith_real *y,
                        const smith_real *past, smith_real *out)
{
    (void)p, (void)t, (void)s, (void)y, (void)past, (void)out;
}

static void kernel(const smith_real *p, size_t past, smith_real t, size_t count, smith_real *k)
{
    const adapter *a = adapter_of(p);
    for (size_t j = 0; j < count; j++)
        k[j] = a->values[past].kernel(t, k[j], a->equations.data);
}

static bool describe(adapter *a, const smith_delay_scheme *scheme,
                     const smith_delay_equations *given, const smith_delay_options *options)
{
    if (given == NULL || options == NULL || options->history == NULL ||
        options->parameters != NULL || given->rhs == NULL || given->size == 0 ||
        given->size > MAX_STATES || given->past_count > MAX_PASTS ||
        (given->past_count > 0 && given->pasts == NULL))
        return false;
    a->equations = *given;
    for (size_t i = 0; i < given->past_count; i++) {
        const smith_past_value *value = &given->pasts[i];
        if (value->state >= given->size)
            return false;
        const smith_past_kind integral = value->is_convolution ? SMITH_CONVOLVED : SMITH_INTEGRATED;
        a->values[i] = *value;
        a->past[i] = (smith_past){value->state, value->kernel != NULL ? integral : SMITH_DELAYED};
        a->lags[i] = value->lag;
    }
    a->system = (smith_delay_system){.levels = scheme->levels,
                                     .substeps = scheme->substeps,
                                     .weights = scheme->weights,
                                     .dense = scheme->dense,
                                     .states = given->size,
                                     .pasts = given->past_count,
                                     .past = a->past,
                                     .defaults = &a->anchor,
                                     .start = start,
                                     .slope = slope,
                                     .branch = no_branches,
                                     .slope_jacobian = slope_jacobian,
                                     .slope_pattern = {.count = given->size * given->size},
                                     .kernel = kernel};
    return true;
}

static size_t own_bytes(size_t n)
{
    return ALIGNMENT + sizeof(adapter) + 3 * n * sizeof(smith_real) + 2 * n * n * sizeof(size_t) +
           n * sizeof(bool);
}

smith_status smith_callbacks_size(const smith_delay_scheme *scheme,
                                  const smith_delay_equations *equations,
                                  const smith_delay_options *options, size_t *bytes)
{
    adapter a;
    if (bytes == NULL || !describe(&a, scheme, equations, options))
        return SMITH_BAD_ARGUMENT;
    const smith_status status = smith_delay_size(&a.system, a.lags, options, bytes);
    if (status != SMITH_OK)
        return status;
    if (*bytes > SIZE_MAX - own_bytes(equations->size))
        return SMITH_TOO_MANY_STEPS;
    *bytes += own_bytes(equations->size);
    return SMITH_OK;
}

/* The two arrays of places together keep the reals after them aligned. */
static void lay_out(adapter *a, size_t n)
{
    size_t *rows = (size_t *)(void *)(a + 1), *columns = rows + n * n;
    a->perturbed_y = (smith_real *)(void *)(columns + n * n);
    a->f = a->perturbed_y + n;
    a->perturbed_f = a->f + n;
    bool *has_history = (bool *)(a->perturbed_f + n);
    for (size_t i = 0; i < n; i++) {
        has_history[i] = true;
        for (size_t j = 0; j < n; j++) {
            rows[i * n + j] = i;
            columns[i * n + j] = j;
        }
    }
    a->system.has_history = has_history;
    a->system.slope_pattern = (smith_delay_pattern){n * n, rows, columns};
}

smith_status smith_callbacks_init(smith_delay *run, void *workspace, size_t bytes,
                                  const smith_delay_scheme *scheme,
                                  const smith_delay_equations *equations,
                                  const smith_delay_options *options)
{
    size_t needed = 0;
    const smith_status status = smith_callbacks_size(scheme, equations, options, &needed);
    if (status != SMITH_OK || workspace == NULL)
        return status != SMITH_OK ? status : SMITH_BAD_ARGUMENT;
    if (bytes < needed)
        return SMITH_SMALL_WORKSPACE;
    unsigned char *first = workspace;
    adapter *a =
        (adapter *)(void *)(first + (ALIGNMENT - (uintptr_t)first % ALIGNMENT) % ALIGNMENT);
    describe(a, scheme, equations, options);
    lay_out(a, equations->size);
    const size_t used = own_bytes(equations->size);
    return smith_delay_init(run, first + used, bytes - used, &a->system, a->lags, options);
}
