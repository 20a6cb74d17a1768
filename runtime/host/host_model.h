/* What the program that `solve` runs knows of its model and stepper. stepsmith emits the one
 * description, and the program is compiled with it. Nothing in this folder is for vendoring. */
#ifndef HOST_MODEL_H
#define HOST_MODEL_H

#include "smith_step.h"

typedef struct host_run host_run;

enum { HOST_DONE, HOST_FAILED, HOST_BAD_INPUT };

typedef struct {
    /* One of the ways to solve, such as host_solve_in_time. It returns the exit code. */
    int (*solve)(host_run *run);
    const void *extras; /* whatever else that way needs, as its header says */
    const char *scheme;

    size_t states, parameters, auxiliaries;
    size_t shown_states;        /* the first of the states; any other is the stepper's own */
    size_t memory_states;       /* of those others, so many stand for memory integrals */
    const char *const *columns; /* t, the states shown and the extra outputs */
    const size_t *chosen; /* those to print after t, counted from the first state; NULL for all */
    size_t chosen_count;
    const smith_real *defaults;
    void (*start)(const smith_real *parameters, smith_real t, smith_real *y);
    void (*aux)(const smith_real *parameters, smith_real t, const smith_real *y, smith_real *aux);
    void (*exact)(const smith_real *parameters, smith_real t, smith_real *y); /* or NULL */

    /* For a model whose stepper is a smith_stepper. */
    size_t workspace_bytes;
    smith_status (*init)(smith_stepper *s, void *workspace, size_t bytes,
                         const smith_real *parameters, smith_real t, const smith_real *y);
    smith_status (*use_threads)(smith_stepper *s, int threads); /* or NULL */
    /* Sets what rounding takes from those rates that are long sums. NULL if there are none. */
    void (*lost)(const smith_real *parameters, smith_real t, const smith_real *y, smith_real *lost);

    /* Sets those states that have a history to its value at t. NULL without past values. */
    void (*history)(const smith_real *parameters, smith_real t, smith_real *y);

    /* For a stepper that keeps its past steps. `aux` takes these past values after the states. */
    size_t past_values;
    smith_status (*use_history)(smith_stepper *s, void *memory, size_t bytes, smith_real span);
    void (*past)(smith_stepper *s, smith_real t, smith_real *y);
} host_model;

static inline size_t host_value_count(const host_model *model)
{
    return model->states + model->past_values;
}

extern const host_model HOST_MODEL;

#endif
