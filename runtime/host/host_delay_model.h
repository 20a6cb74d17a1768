/* The extras of a model whose stepper is a delay scheme. */
#ifndef HOST_DELAY_MODEL_H
#define HOST_DELAY_MODEL_H

#include "smith_delay_system.h"

typedef struct {
    int line, column;
} host_place;

/* `find` gives the arguments of the periodic functions of t, and then the paces of the pulses. */
typedef struct {
    smith_delay_function *find;
    size_t phases, pulses;
} host_features;

typedef struct {
    const smith_delay_system *system;
    void (*lags)(const smith_real *parameters, smith_real *lags);
    bool (*accepts)(const smith_real *parameters);
    void (*history)(const smith_real *parameters, smith_real t, smith_real *y);
    smith_status (*workspace)(const smith_delay_options *options, size_t *bytes);
    smith_status (*init)(smith_delay *run, void *workspace, size_t bytes,
                         const smith_delay_options *options);

    const host_place *past_places;
    const bool *past_is_shown; /* an extra output reads it */
    const char *const *constraint_names;

    /* Lengths that put the model's switches on the grid. The first so many are needed, since they
     * are for the history and the kernels. Those may have a switch with no known length. */
    smith_delay_function *marks;
    size_t mark_count, needed_marks;
    bool marks_are_known;

    host_features run_features, history_features;
    smith_delay_function *memories; /* each kernel at the time s, for the point t - lag */
    size_t memory_count;
} host_delay_model;

#endif
