m4_dnl The header of a stepper specialised to one model.
m4_dnl   T_name, T_NAME                                the stepper's name, and the same in capitals
m4_dnl   T_state_list, T_parameter_list, T_aux_list    enumerators, each ending in a comma
m4_dnl   T_start_time, T_end_time
m4_dnl   T_workspace_reals   a bound on the workspace at any vector width
m4_dnl   T_takes_threads     defined for the stepper of large systems, and for any of many states
m4_dnl   T_reads_past       defined if it reads past values, and then with T_past_count and T_step_reals
#ifndef T_NAME«»_STEPPER_H
#define T_NAME«»_STEPPER_H

T_include_runtime

#include "m4_ifdef(«T_reads_past», «smith_driver.h», «smith_flat.h»)"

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

/* The model's own interval. */
#define T_NAME«»_T_START (T_start_time)
#define T_NAME«»_T_END (T_end_time)

/* Enough workspace on any target, for static storage. */
#define T_NAME«»_WORKSPACE_BYTES (T_workspace_reals * sizeof(smith_real))

/* Wherever a function takes `parameters`, NULL stands for these values from the model. */
extern const smith_real T_name«»_defaults[];

m4_ifdef(«T_reads_past», «m4_dnl
/* The states and then the past values, which is what T_name«»_aux takes for y. */
#define T_NAME«»_VALUES (T_NAME«»_STATES + T_past_count)

/* Enough memory for a history of so many steps, at any alignment. */
#define T_NAME«»_HISTORY_BYTES(steps) ((size_t)(steps) * T_step_reals * sizeof(smith_real) + 64)

/* Gives a stepper that has been started memory for its history, and copies there what it has kept.
 * It must not overlap any given before, which is then free. When it runs out, a step fails with
 * SMITH_HISTORY_FULL and changes nothing: give more, and repeat the call. The history reaches back
 * by `span`, which may be 0, and by the longest lag so far, or twice that if a lag varies. */
smith_status T_name«»_use_history(smith_stepper *s, void *memory, size_t bytes, smith_real span);

/* Sets the past values in y, from its states at a time t in the last step. */
void T_name«»_past(smith_stepper *s, smith_real t, smith_real *y);
», «m4_dnl
/* The same size, for other languages. */
size_t T_name«»_workspace_bytes(void);

/* Advances y from *t to t_end, in either direction. Returns 0, or a negative status, and then *t
 * and y are the last good ones. *h is 0 on a first call, and returns the length of the step to try
 * next. The workspace may have any alignment, needs no preparing, and serves one call at a time. */
int T_name«»_integrate(
    void *workspace, const smith_real *parameters, smith_real *t, smith_real t_end, smith_real *y,
    smith_real rtol, smith_real atol, smith_real *h);

/* What a status means. */
const char *T_name«»_message(int status);

/* Any reason to doubt the result of the last such call with this workspace, or else NULL. */
const char *T_name«»_warning(const void *workspace);
»)m4_dnl

/* Starts `s` at (t, y), or with a NULL y at the model's initial values. The workspace may have any
 * alignment. It and the parameters are in use for as long as `s` is; after changing a parameter,
 * call smith_restart. */
smith_status T_name«»_init(
    smith_stepper *s, void *workspace, size_t bytes, const smith_real *parameters, smith_real t,
    const smith_real *y);

m4_ifdef(«T_takes_threads», «m4_dnl
/* Shares each step among up to so many threads, with the same results as on one. More than 1 may
 * be refused unless T_name.c was compiled with OpenMP. */
smith_status T_name«»_use_threads(smith_stepper *s, int threads);

»)m4_dnl
/* Sets y to the model's initial values. */
void T_name«»_start(const smith_real *parameters, smith_real t, smith_real *y);

/* Sets aux to the model's extra outputs. */
void T_name«»_aux(
    const smith_real *parameters, smith_real t, const smith_real *y, smith_real *aux);

/* Sets those components of y that have an `exact` line, and leaves the others. */
void T_name«»_exact(const smith_real *parameters, smith_real t, smith_real *y);

T_declare_names

m4_ifdef(«T_reads_past», «», «m4_dnl
#ifdef SMITH_FLAT_INLINE
SMITH_FLAT_INLINE int T_name«»_integrate(
    void *workspace, const smith_real *parameters, smith_real *t, smith_real t_end, smith_real *y,
    smith_real rtol, smith_real atol, smith_real *h)
{
    return smith_integrate(T_name«»_init, workspace, T_NAME«»_WORKSPACE_BYTES,
                           parameters, t, t_end, y, rtol, atol, h);
}
#endif

»)m4_dnl
#ifdef __cplusplus
}
#endif

#endif
