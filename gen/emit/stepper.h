/* NAME.c and NAME.h for a scheme, with or without a model. */
#ifndef EMIT_STEPPER_H
#define EMIT_STEPPER_H

#include "base/files.h"
#include "model/model.h"
#include "scheme/scheme.h"

/* The name that a scheme, or a model file's path, gives by default. Caller frees. */
char *stepper_name_of_scheme(const scheme *s);
char *stepper_name_of_model(const char *path);

bool stepper_name_check(const char *name, fault *why);

/* `m` may be NULL. */
bool stepper_emit(file_set *files, const scheme *s, model *m, const char *name, fault *why);

/* Adds every file of the runtime. */
void runtime_emit(file_set *files);

#endif
