/* One stepper on its way to becoming C: what was asked for, and what has been worked out so far. */
#ifndef EMIT_EMISSION_H
#define EMIT_EMISSION_H

#include "base/template.h"
#include "emit/features.h"
#include "emit/kernel.h"
#include "model/system.h"
#include "scheme/scheme.h"

typedef struct {
    const scheme *scheme;
    const model *model; /* NULL for a stepper that callbacks drive */
    const real_type *real;
    const char *name;
    feature_set asked; /* by the command; those of the model and the precision go without saying */
    double accuracy, span; /* of the run, where they are known; otherwise 0 */
} stepper_job;

typedef struct {
    const stepper_job *job;
    model_system system;
    model *model; /* the system's, or NULL */
    template_values values;
    held_terms held;
    size_t workspace_reals; /* with a model: a bound, at any vector width */
    /* Templates. They arrive set for a smith_stepper that has no functions of its own. */
    const char *source, *header, *example;
    bool takes_algebraic; /* if not, a model has no mass matrix left */
    bool can_share_step;  /* the instances of a batch can, one to a lane */
    term *drift;          /* df/dt, if the step needs it and it is not zero */
    feature_set lacking;  /* set with a fault, where another kind of step might serve */
} emission;

/* Sets the values that one kind of step needs, and adds its arrays to the workspace. Each is in its
 * own NAME_code.c. The system's own values are set afterwards. */
typedef bool kind_code(emission *e, fault *why);
kind_code collocation_code, layer_code, stabilised_code, stages_code, delay_code;

/* Whether it has NAME_integrate. The state of a model with delays is more than its y. */
bool emission_has_flat_call(const emission *e);

/* Sets T_name to the statements that compute the outputs. The first reads from held[] whatever
 * stays fixed within a step. */
void emission_step_kernel(emission *e, const char *name, kernel_outputs outputs, dialect form);
void emission_kernel(emission *e, const char *name, kernel_outputs outputs);

/* The first of those for f. */
void emission_rates(emission *e, const char *name, dialect form);

/* Sets T_NAME_count, T_NAME_rows and T_NAME_columns. */
void emission_pattern(emission *e, const char *name, const sparse_terms *matrix);

/* The outputs target[i] = terms[i]. */
kernel_outputs outputs_of(const char *target, const term *terms, size_t count);
kernel_outputs named_outputs(const char *target, const term *terms, const named_terms *names);

/* Each adds to the workspace: arrays that start on a cache line and end on a whole vector, blocks
 * of so many lanes, and members that need no padding. An integer or a pointer counts as 2 reals. */
void workspace_add_arrays(emission *e, size_t count, size_t length);
void workspace_add_blocks(emission *e, size_t count, size_t lanes);
void workspace_add_reals(emission *e, size_t count);

/* Gives the system so many rooms for f on Taylor series, which the kind may then evaluate. */
void emission_use_series(emission *e, size_t rooms);

#endif
