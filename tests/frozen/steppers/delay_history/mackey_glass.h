/* stepsmith emit delay:6 --model mackey_glass.ode --name mackey_glass -o .
 *
 * Made by stepsmith 0.1.0 with the command above: regenerate it rather than edit it.
 * delay:6 has order 6 and no A(alpha) angle.
 */
#ifndef MACKEY_GLASS_STEPPER_H
#define MACKEY_GLASS_STEPPER_H

#include "smith.h"

#if !defined(SMITH_RUNTIME_VERSION) || SMITH_RUNTIME_VERSION < 1
#error "mackey_glass needs a newer stepsmith runtime: version 1 or later"
#elif SMITH_REAL_BITS != 53
#error "mackey_glass is in double precision, but smith.h was included for another"
#endif

#include "smith_delay.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Places in the arrays of states, parameters and extra outputs. The last of each is its length. */
enum {
    MACKEY_GLASS_Y_x,
    MACKEY_GLASS_STATES
};
enum {
    MACKEY_GLASS_P_beta,
    MACKEY_GLASS_P_gamma,
    MACKEY_GLASS_P_n,
    MACKEY_GLASS_P_tau,
    MACKEY_GLASS_PARAMETERS
};
enum {
    MACKEY_GLASS_AUXILIARIES
};

/* A run gives MACKEY_GLASS_VALUES values at each time: the states, and then these past values.
 *     0: the delay of x at line 3, column 11
 */
enum { MACKEY_GLASS_PASTS = 1, MACKEY_GLASS_VALUES = MACKEY_GLASS_STATES + 1 };

/* The model's own interval. */
#define MACKEY_GLASS_T_START (0.0)
#define MACKEY_GLASS_T_END (500.0)

/* Wherever a function takes `parameters`, NULL stands for these values from the model. */
extern const smith_real mackey_glass_defaults[];

/* Sets the lag of each past value. */
void mackey_glass_lags(const smith_real *parameters, smith_real *lags);

/* The longest step up to `bound` that divides every lag; 0 if there is none. */
smith_real mackey_glass_fit_step(const smith_real *parameters, smith_real bound);

/* Whether the parameters suit the mass matrix that was split. A run with others is refused. */
bool mackey_glass_accepts(const smith_real *parameters);

/* Sets the bytes of workspace that a run needs. Without memory integrals, they grow with the lags
 * in steps, and not with the length of the run. SMITH_TOO_MANY_STEPS if they cannot be counted. */
smith_status mackey_glass_workspace(const smith_delay_options *options, size_t *bytes);

/* Starts a run, for smith_delay_step and smith_delay_sample. The workspace may have any alignment,
 * and is in use for as long as the run is. */
smith_status mackey_glass_init(
    smith_delay *run, void *workspace, size_t bytes, const smith_delay_options *options);

/* Sets y to the model's initial values. */
void mackey_glass_start(const smith_real *parameters, smith_real t, smith_real *y);

/* Sets those components of y that have a history in the model, and leaves the others. */
void mackey_glass_history(const smith_real *parameters, smith_real t, smith_real *y);

/* Sets aux to the model's extra outputs, from all the values that a run gives at t. */
void mackey_glass_aux(
    const smith_real *parameters, smith_real t, const smith_real *y, smith_real *aux);

/* Sets those components of y that have an `exact` line, and leaves the others. */
void mackey_glass_exact(const smith_real *parameters, smith_real t, smith_real *y);

#ifdef __cplusplus
}
#endif

#endif
