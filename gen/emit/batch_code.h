/* NAME_batch.c and NAME_batch.h, which solve many instances of a stepper's model. */
#ifndef EMIT_BATCH_CODE_H
#define EMIT_BATCH_CODE_H

#include "emit/emission.h"

/* Adds the values of templates/batch/ to those of the stepper. It is the last use of the system. */
bool batch_code(emission *e, fault *why);

#endif
