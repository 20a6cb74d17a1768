/* The sources of the program that `solve` runs. */
#ifndef EMIT_SOLVER_H
#define EMIT_SOLVER_H

#include "emit/stepper.h"

/* The features whose being asked for changes the program. */
enum { SOLVER_FEATURES = FEATURE(ARC_LENGTH) | FEATURE(BATCH) };

/* A stepper named "model", its description, the host and the runtime, to be compiled together.
 * Without a model, the program solves a table of measured coefficients. */
bool solver_emit(file_set *files, const stepper_job *job, fault *why);

/* Adds the names of the columns that a model's program prints, after those of a sweep. */
void solver_columns(string_list *columns, const model *m);

#endif
