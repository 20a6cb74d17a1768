/* stepsmith emit radau:3 --model it.ode --name it -o .
 *
 * Made by stepsmith 0.1.0 with the command above: regenerate it rather than edit it.
 * radau:3 has order 5 and is A-stable (alpha = 90 degrees).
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
    IT_Y_x,
    IT_Y_z,
    IT_Y_u1,
    IT_Y_u2,
    IT_Y_u3,
    IT_Y_u4,
    IT_Y_u5,
    IT_Y_u6,
    IT_Y_u7,
    IT_Y_u8,
    IT_Y_u9,
    IT_Y_u10,
    IT_Y_u11,
    IT_Y_u12,
    IT_Y_u13,
    IT_Y_u14,
    IT_Y_u15,
    IT_Y_u16,
    IT_Y_u17,
    IT_Y_u18,
    IT_Y_u19,
    IT_Y_u20,
    IT_Y_u21,
    IT_Y_u22,
    IT_Y_u23,
    IT_Y_u24,
    IT_Y_u25,
    IT_Y_u26,
    IT_Y_u27,
    IT_Y_u28,
    IT_Y_u29,
    IT_Y_u30,
    IT_Y_u31,
    IT_Y_u32,
    IT_Y_u33,
    IT_Y_u34,
    IT_Y_u35,
    IT_Y_u36,
    IT_Y_u37,
    IT_Y_u38,
    IT_Y_u39,
    IT_Y_u40,
    IT_Y_u41,
    IT_Y_u42,
    IT_Y_u43,
    IT_Y_u44,
    IT_Y_u45,
    IT_Y_u46,
    IT_Y_u47,
    IT_Y_u48,
    IT_Y_u49,
    IT_Y_u50,
    IT_Y_u51,
    IT_Y_u52,
    IT_Y_u53,
    IT_Y_u54,
    IT_Y_u55,
    IT_Y_u56,
    IT_Y_u57,
    IT_Y_u58,
    IT_Y_u59,
    IT_Y_u60,
    IT_Y_u61,
    IT_Y_u62,
    IT_Y_u63,
    IT_Y_u64,
    IT_Y_u65,
    IT_Y_u66,
    IT_Y_u67,
    IT_Y_u68,
    IT_Y_u69,
    IT_Y_u70,
    IT_STATES
};
enum {
    IT_PARAMETERS
};
enum {
    IT_AUXILIARIES
};

/* The model's own interval. */
#define IT_T_START (0.0)
#define IT_T_END (2.0)

/* Enough workspace on any target, for static storage. */
#define IT_WORKSPACE_BYTES (34652 * sizeof(smith_real))

/* Wherever a function takes `parameters`, NULL stands for these values from the model. */
extern const smith_real it_defaults[];

/* Starts `s` at (t, y), or with a NULL y at the model's initial values. The workspace may have any
 * alignment. It and the parameters are in use for as long as `s` is; after changing a parameter,
 * call smith_restart. */
smith_status it_init(
    smith_stepper *s, void *workspace, size_t bytes, const smith_real *parameters, smith_real t,
    const smith_real *y);

/* Shares each step among so many threads, with the same results as on one. More than 1 is refused
 * unless it.c was compiled with OpenMP. */
smith_status it_use_threads(smith_stepper *s, int threads);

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
