/* stepsmith emit hermite:s=3,p=1 --model it.ode --name it -o .
 *
 * Made by stepsmith 0.1.0 with the command above: regenerate it rather than edit it.
 * hermite:s=3,p=1 has order 6 and is A(alpha)-stable with alpha = 79.443283 degrees.
 */
#ifndef IT_STEPPER_H
#define IT_STEPPER_H

#include "smith.h"

#if !defined(SMITH_RUNTIME_VERSION) || SMITH_RUNTIME_VERSION < 1
#error "it needs a newer stepsmith runtime: version 1 or later"
#elif SMITH_REAL_BITS != 53
#error "it is in double precision, but smith.h was included for another"
#endif

#ifdef __cplusplus
extern "C" {
#endif

/* Places in the arrays of states, parameters and extra outputs. The last of each is its length. */
enum {
    IT_Y_h,
    IT_Y_v,
    IT_Y_q,
    IT_STATES
};
enum {
    IT_P_g,
    IT_PARAMETERS
};
enum {
    IT_AUXILIARIES
};

/* The model's own interval. */
#define IT_T_START (0.0)
#define IT_T_END (2.0)

/* Enough workspace on any target, for static storage. */
#define IT_WORKSPACE_BYTES (535 * sizeof(smith_real))

/* Wherever a function takes `parameters`, NULL stands for these values from the model. */
extern const smith_real it_defaults[];

/* Starts `s` at (t, y), or with a NULL y at the model's initial values. The workspace may have any
 * alignment. It and the parameters are in use for as long as `s` is; after changing a parameter,
 * call smith_restart. */
smith_status it_init(
    smith_stepper *s, void *workspace, size_t bytes, const smith_real *parameters, smith_real t,
    const smith_real *y);

/* Sets y to the model's initial values. */
void it_start(const smith_real *parameters, smith_real t, smith_real *y);

/* Sets aux to the model's extra outputs. */
void it_aux(
    const smith_real *parameters, smith_real t, const smith_real *y, smith_real *aux);

/* Sets those components of y that have an `exact` line, and leaves the others. */
void it_exact(const smith_real *parameters, smith_real t, smith_real *y);

#ifdef __cplusplus
}
#endif

#endif
