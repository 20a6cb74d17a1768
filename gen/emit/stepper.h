/* The files of a stepper, with or without a model. */
#ifndef EMIT_STEPPER_H
#define EMIT_STEPPER_H

#include "base/files.h"
#include "emit/emission.h"
#include "scheme/stepper_name.h"

/* NAME.c and NAME.h, and those of a batch; if standalone, also example.c and the runtime's. */
bool stepper_emit(file_set *files, const stepper_job *job, fault *why);

/* The same in parts, for a caller that adds values and templates of its own. The emission needs
 * stepper_clear whether or not it could be worked out. `appendix` follows the source in NAME.c. */
bool stepper_init(emission *e, const stepper_job *job, fault *why);
bool stepper_render(file_set *files, emission *e, const char *appendix, fault *why);
void stepper_clear(emission *e);

#endif
