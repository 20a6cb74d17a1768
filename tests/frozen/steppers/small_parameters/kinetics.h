/* stepsmith emit radau:4 --model kinetics.ode --name kinetics -o .
 *
 * Made by stepsmith 0.1.0 with the command above: regenerate it rather than edit it.
 * radau:4 has order 7 and is A-stable (alpha = 90 degrees).
 */
#ifndef KINETICS_STEPPER_H
#define KINETICS_STEPPER_H

#include "smith.h"

#if !defined(SMITH_RUNTIME_VERSION) || SMITH_RUNTIME_VERSION < 1
#error "kinetics needs a newer stepsmith runtime: version 1 or later"
#elif SMITH_REAL_BITS != 53
#error "kinetics is in double precision, but smith.h was included for another"
#endif

#ifdef __cplusplus
extern "C" {
#endif

/* Places in the arrays of states, parameters and extra outputs. The last of each is its length. */
enum {
    KINETICS_Y_y1,
    KINETICS_Y_y2,
    KINETICS_Y_y3,
    KINETICS_STATES
};
enum {
    KINETICS_P_k1,
    KINETICS_P_k2,
    KINETICS_P_k3,
    KINETICS_PARAMETERS
};
enum {
    KINETICS_AUXILIARIES
};

/* The model's own interval. */
#define KINETICS_T_START (0.0)
#define KINETICS_T_END (100000000000.0)

/* Enough workspace on any target, for static storage. */
#define KINETICS_WORKSPACE_BYTES (556 * sizeof(smith_real))

/* Wherever a function takes `parameters`, NULL stands for these values from the model. */
extern const smith_real kinetics_defaults[];

/* Starts `s` at (t, y), or with a NULL y at the model's initial values. The workspace may have any
 * alignment. It and the parameters are in use for as long as `s` is; after changing a parameter,
 * call smith_restart. */
smith_status kinetics_init(
    smith_stepper *s, void *workspace, size_t bytes, const smith_real *parameters, smith_real t,
    const smith_real *y);

/* Sets y to the model's initial values. */
void kinetics_start(const smith_real *parameters, smith_real t, smith_real *y);

/* Sets aux to the model's extra outputs. */
void kinetics_aux(
    const smith_real *parameters, smith_real t, const smith_real *y, smith_real *aux);

/* Sets those components of y that have an `exact` line, and leaves the others. */
void kinetics_exact(const smith_real *parameters, smith_real t, smith_real *y);

#ifdef __cplusplus
}
#endif

#endif
