/* What NAME_integrate and the batches share: a whole interval that starts from the caller's step,
 * and gives back the next. For the runtime and emitted code. */
#ifndef SMITH_FLAT_H
#define SMITH_FLAT_H

#include "smith_driver.h"

#define smith_integrate SMITH_TYPED(smith_integrate)

/* A program that only takes fixed steps links NAME.c without the driver, so NAME.c refers to it
 * weakly. A weak reference takes nothing from an archive; a caller in C or C++ therefore calls the
 * driver itself, through an inline twin of NAME_integrate. Other languages, if they link the
 * runtime as an archive, compile NAME.c with SMITH_LINK_DRIVER. */
#if defined(__GNUC__) && defined(__ELF__) && !defined(__TINYC__) && !defined(SMITH_LINK_DRIVER)
#ifdef SMITH_IN_STEPPER
#define SMITH_FLAT_WEAK __attribute__((weak))
#else
#define SMITH_FLAT_INLINE extern __inline__ __attribute__((gnu_inline, always_inline))
#endif
#endif

#ifdef __cplusplus
extern "C" {
#endif

typedef smith_status smith_model_init(smith_stepper *s, void *workspace, size_t bytes,
                                      const smith_real *parameters, smith_real t,
                                      const smith_real *y);

/* It leaves its smith_warning in the first bytes of the workspace. */
int smith_integrate(smith_model_init *init, void *workspace, size_t bytes,
                    const smith_real *parameters, smith_real *t, smith_real t_end, smith_real *y,
                    smith_real rtol, smith_real atol, smith_real *h);

/* A step handed on from another time may be too short to be taken at this one. */
static inline smith_real smith_step_from_caller(smith_real h, smith_real t)
{
    enum { FEWEST_ROUNDINGS = 128 };
    const smith_real length = smith_larger(h, -h);
    return length < FEWEST_ROUNDINGS * SMITH_EPSILON * smith_larger(t, -t) ? 0 : length;
}

/* As smith_solve, and sets the length of the step to try next. */
static inline smith_status smith_solve_for_step(smith_stepper *s, const smith_options *options,
                                                smith_real t_end, smith_real *next_step)
{
    smith_driver driver;
    smith_status status = smith_driver_init(&driver, s, options, t_end);
    if (status == SMITH_OK)
        status = smith_driver_finish(&driver);
    *next_step = status == SMITH_OK ? driver.control.step : 0;
    return status;
}

#ifdef __cplusplus
}
#endif

#endif
