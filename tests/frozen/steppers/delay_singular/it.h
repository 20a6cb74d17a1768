/* stepsmith emit delay:2 --model it.ode --name it -o .
 *
 * Made by stepsmith 0.1.0 with the command above: regenerate it rather than edit it.
 * delay:2 has order 2 and no A(alpha) angle.
 */
#ifndef IT_STEPPER_H
#define IT_STEPPER_H

#include "smith.h"

#if !defined(SMITH_RUNTIME_VERSION) || SMITH_RUNTIME_VERSION < 1
#error "it needs a newer stepsmith runtime: version 1 or later"
#elif SMITH_REAL_BITS != 53
#error "it is in double precision, but smith.h was included for another"
#endif

#include "smith_delay.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Places in the arrays of states, parameters and extra outputs. The last of each is its length. */
enum {
    IT_Y_u1,
    IT_Y_u2,
    IT_STATES
};
enum {
    IT_PARAMETERS
};
enum {
    IT_AUXILIARIES
};

/* A run gives IT_VALUES values at each time: the states, and then these past values.
 *     0: the delay of u2 at line 3, column 19
 *     1: the delay of u1 at line 3, column 38
 *     2: the delay of u2 at line 3, column 57
 *     3: the memory of u1 at line 4, column 7
 *     4: the memory of u2 at line 4, column 39
 *     5: the memory of u1 at line 5, column 7
 *     6: the memory of u2 at line 5, column 41
 *     7: the memory of u1 at line 6, column 7
 *     8: the memory of u2 at line 6, column 39
 *     9: the delay of u1 at line 8, column 15
 *     10: the memory of u1 at line 9, column 7
 *     11: the memory of u2 at line 9, column 41
 *     12: the memory of u1 at line 10, column 7
 *     13: the memory of u1 at line 11, column 7
 */
enum { IT_PASTS = 14, IT_VALUES = IT_STATES + 14 };

/* The model's own interval. */
#define IT_T_START (0.0)
#define IT_T_END (100.0)

/* Wherever a function takes `parameters`, NULL stands for these values from the model. */
extern const smith_real it_defaults[];

/* Sets the lag of each past value. */
void it_lags(const smith_real *parameters, smith_real *lags);

/* The longest step up to `bound` that divides every lag; 0 if there is none. */
smith_real it_fit_step(const smith_real *parameters, smith_real bound);

/* Whether the parameters suit the mass matrix that was split. A run with others is refused. */
bool it_accepts(const smith_real *parameters);

/* Sets the bytes of workspace that a run needs. Without memory integrals, they grow with the lags
 * in steps, and not with the length of the run. SMITH_TOO_MANY_STEPS if they cannot be counted. */
smith_status it_workspace(const smith_delay_options *options, size_t *bytes);

/* Starts a run, for smith_delay_step and smith_delay_sample. The workspace may have any alignment,
 * and is in use for as long as the run is. */
smith_status it_init(
    smith_delay *run, void *workspace, size_t bytes, const smith_delay_options *options);

/* Sets y to the model's initial values. */
void it_start(const smith_real *parameters, smith_real t, smith_real *y);

/* Sets those components of y that have a history in the model, and leaves the others. */
void it_history(const smith_real *parameters, smith_real t, smith_real *y);

/* Sets aux to the model's extra outputs, from all the values that a run gives at t. */
void it_aux(
    const smith_real *parameters, smith_real t, const smith_real *y, smith_real *aux);

/* Sets those components of y that have an `exact` line, and leaves the others. */
void it_exact(const smith_real *parameters, smith_real t, smith_real *y);

#ifdef __cplusplus
}
#endif

#endif
