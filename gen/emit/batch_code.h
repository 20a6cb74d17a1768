/* NAME_batch.c and NAME_batch.h, which solve many instances of a stepper's model. */
#ifndef EMIT_BATCH_CODE_H
#define EMIT_BATCH_CODE_H

#include "base/files.h"
#include "emit/stepper_form.h"

/* `values` are those that the stepper itself was rendered with. It is the last use of the model. */
bool batch_render(file_set *files, template_values *values, const stepper_job *job, fault *why);

#endif
