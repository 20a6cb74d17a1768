m4_dnl The header of a delay stepper.
m4_dnl   T_name, T_NAME                                the stepper's name, and the same in capitals
m4_dnl   T_state_list, T_parameter_list, T_aux_list    enumerators, each ending in a comma
m4_dnl   T_start_time, T_end_time
m4_dnl   T_past_count, T_past_notes   how many past values there are, and lines that name them
#ifndef T_NAME«»_STEPPER_H
#define T_NAME«»_STEPPER_H

T_include_runtime

#include "smith_delay.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Places in the arrays of states, parameters and extra outputs. The last of each is its length. */
enum {
T_state_list«»    T_NAME«»_STATES
};
enum {
T_parameter_list«»    T_NAME«»_PARAMETERS
};
enum {
T_aux_list«»    T_NAME«»_AUXILIARIES
};

/* A run gives T_NAME«»_VALUES values at each time: the states, and then these past values.
T_past_notes */
enum { T_NAME«»_PASTS = T_past_count, T_NAME«»_VALUES = T_NAME«»_STATES + T_past_count };

/* The model's own interval. */
#define T_NAME«»_T_START (T_start_time)
#define T_NAME«»_T_END (T_end_time)

/* Wherever a function takes `parameters`, NULL stands for these values from the model. */
extern const smith_real T_name«»_defaults[];

/* Sets the lag of each past value. */
void T_name«»_lags(const smith_real *parameters, smith_real *lags);

/* The longest step up to `bound` that divides every lag; 0 if there is none. */
smith_real T_name«»_fit_step(const smith_real *parameters, smith_real bound);

/* Whether the parameters suit the mass matrix that was split. A run with others is refused. */
bool T_name«»_accepts(const smith_real *parameters);

/* Sets the bytes of workspace that a run needs. Without memory integrals, they grow with the lags
 * in steps, and not with the length of the run. SMITH_TOO_MANY_STEPS if they cannot be counted. */
smith_status T_name«»_workspace(const smith_delay_options *options, size_t *bytes);

/* Starts a run, for smith_delay_step and smith_delay_sample. The workspace may have any alignment,
 * and is in use for as long as the run is. */
smith_status T_name«»_init(
    smith_delay *run, void *workspace, size_t bytes, const smith_delay_options *options);

/* Sets y to the model's initial values. */
void T_name«»_start(const smith_real *parameters, smith_real t, smith_real *y);

/* Sets those components of y that have a history in the model, and leaves the others. */
void T_name«»_history(const smith_real *parameters, smith_real t, smith_real *y);

/* Sets aux to the model's extra outputs, from all the values that a run gives at t. */
void T_name«»_aux(
    const smith_real *parameters, smith_real t, const smith_real *y, smith_real *aux);

/* Sets those components of y that have an `exact` line, and leaves the others. */
void T_name«»_exact(const smith_real *parameters, smith_real t, smith_real *y);

T_declare_names

#ifdef __cplusplus
}
#endif

#endif
