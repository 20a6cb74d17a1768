/* The files of a stepper, with or without a model. */
#ifndef EMIT_STEPPER_H
#define EMIT_STEPPER_H

#include "base/files.h"
#include "emit/stepper_form.h"
#include "scheme/stepper_name.h"

/* NAME.c and NAME.h; if standalone, also example.c and what they need of the runtime. */
bool stepper_emit(file_set *files, const stepper_job *job, fault *why);

/* NAME.c and NAME.h, leaving the values and parts for a caller that renders more. */
bool stepper_render(file_set *files, template_values *values, stepper_parts *parts,
                    const stepper_job *job, fault *why);

#endif
