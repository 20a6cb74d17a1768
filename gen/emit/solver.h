/* The sources of the program that `solve` runs. */
#ifndef EMIT_SOLVER_H
#define EMIT_SOLVER_H

#include "emit/stepper.h"

typedef enum { SOLVER_IN_TIME, SOLVER_IN_ARC_LENGTH, SOLVER_SWEEP } solver_kind;

/* A stepper named "model", its main program and the runtime, to be compiled together. */
bool solver_emit(file_set *files, const stepper_job *job, solver_kind kind, fault *why);

/* The same for a table of measured coefficients, whose job has no model. */
bool solver_emit_for_table(file_set *files, const stepper_job *job, fault *why);

/* Adds the names of the columns that a model's program prints, after those of a sweep. */
void solver_columns(string_list *columns, const model *m);

#endif
