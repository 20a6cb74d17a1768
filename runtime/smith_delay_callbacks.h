/* y' = f(t, y, past values), for delay steppers emitted without a model. Algebraic equations need
 * a model, whose matrices can be split exactly. */
#ifndef SMITH_DELAY_CALLBACKS_H
#define SMITH_DELAY_CALLBACKS_H

#include "smith_delay.h"

#define smith_callbacks_size SMITH_TYPED(smith_callbacks_size)
#define smith_callbacks_init SMITH_TYPED(smith_callbacks_init)

#ifdef __cplusplus
extern "C" {
#endif

/* A state at t - lag; or with a kernel, the integral of kernel(t, s) times that state at s, from
 * start - lag to t - lag. */
typedef struct {
    size_t state;
    smith_real lag;
    smith_real (*kernel)(smith_real t, smith_real s, void *data);
    bool is_convolution; /* the kernel depends on t - s alone, so it can be tabulated */
} smith_past_value;

/* f should be smooth between the points of the grid. */
typedef struct {
    size_t size, past_count;
    const smith_past_value *pasts;
    void (*rhs)(smith_real t, const smith_real *y, const smith_real *past, smith_real *f,
                void *data);
    void *data;
} smith_delay_equations;

/* The rest is for emitted code. */

typedef struct {
    size_t levels;
    const size_t *substeps;
    const smith_real *weights, *dense;
} smith_delay_scheme;

smith_status smith_callbacks_size(const smith_delay_scheme *scheme,
                                  const smith_delay_equations *equations,
                                  const smith_delay_options *options, size_t *bytes);
smith_status smith_callbacks_init(smith_delay *run, void *workspace, size_t bytes,
                                  const smith_delay_scheme *scheme,
                                  const smith_delay_equations *equations,
                                  const smith_delay_options *options);

#ifdef __cplusplus
}
#endif

#endif
