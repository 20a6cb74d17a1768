/* Many instances of one model, as in a parameter sweep or the cells of a flow solver. Where that
 * pays they share a step, one to a lane; compiled with OpenMP, they spread over threads too. An
 * instance's result depends on nothing but its own data. */
#ifndef SMITH_BATCH_H
#define SMITH_BATCH_H

#include "smith_driver.h"
#include "smith_flat.h"

#define smith_batch_workspace_size SMITH_TYPED(smith_batch_workspace_size)
#define smith_batch_solve SMITH_TYPED(smith_batch_solve)

#ifdef __cplusplus
extern "C" {
#endif

/* Each array holds one instance after another. */
typedef struct {
    size_t count;
    smith_real t_start, t_end;
    const smith_real *parameters; /* NULL for the model's own in every instance */
    smith_real *y;                /* the start; on return the end, or the last good state */
    smith_status *statuses;
    smith_real *times;            /* optional: the time reached */
    smith_statistics *statistics; /* optional */
    int threads;                  /* at most; 0 counts as 1 */
    smith_real *steps;            /* optional: the step to try first, or 0; on return, next */
} smith_batch;

/* The rest is for emitted code, whose NAME_solve_batch calls it. */

enum { SMITH_INSTANCES = 8 };

typedef struct {
    smith_stepper stepper; /* first, so that a stepper's address is its instance's */
    smith_control control;
    size_t index;
    bool is_live;    /* it has a step on trial */
    bool is_fresh;   /* that step follows a restart */
    bool has_moved;  /* the step before it was accepted */
    bool needs_help; /* set by the lanes: it must go on alone */
    smith_real t_next;
    smith_status status;
    smith_trial trial;
} smith_instance;

typedef struct {
    size_t states, parameters, stepper_bytes, lanes_bytes;
    smith_status (*init)(smith_stepper *s, void *workspace, size_t bytes,
                         const smith_real *parameters, smith_real t, const smith_real *y);
    /* Both are NULL if instances go one by one. `work` starts zeroed. */
    void (*load)(void *work, int lane, const smith_real *parameters);
    /* Sets the status and the trial of each live one of SMITH_INSTANCES instances. */
    void (*attempt)(void *work, smith_instance *instances, const smith_tolerance *tolerance);
} smith_batch_method;

/* 0 if it would overflow. */
size_t smith_batch_workspace_size(const smith_batch_method *method, int threads);

smith_status smith_batch_solve(const smith_batch_method *method, const smith_batch *batch,
                               const smith_options *options, void *workspace, size_t bytes);

#ifdef __cplusplus
}
#endif

#endif
