/* The files of a stepper, with or without a model. */
#ifndef EMIT_STEPPER_H
#define EMIT_STEPPER_H

#include "base/files.h"
#include "emit/emission.h"
#include "scheme/stepper_name.h"

/* The emission needs stepper_clear whether or not it could be worked out. A caller may then add
 * values of its own, or replace them, as `emit` does T_command. */
bool stepper_init(emission *e, const stepper_job *job, fault *why);
void stepper_clear(emission *e);

/* Adds NAME.c and NAME.h, and those of a batch. `appendix` names templates to end NAME.c with. */
bool stepper_render(file_set *files, emission *e, const char *appendix, fault *why);

#endif
