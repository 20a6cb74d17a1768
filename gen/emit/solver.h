/* The sources of the program that `solve` runs. */
#ifndef EMIT_SOLVER_H
#define EMIT_SOLVER_H

#include "emit/stepper.h"

/* A stepper, its main program and the runtime, to be compiled together. */
bool solver_emit(file_set *files, const scheme *s, model *m, fault *why);

#endif
