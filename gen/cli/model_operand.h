/* The model that a command is given. */
#ifndef CLI_MODEL_OPERAND_H
#define CLI_MODEL_OPERAND_H

#include "base/files.h"
#include "model/model.h"

/* Reads it, and prints the reader's warnings. It needs model_clear whether or not this succeeds. */
bool model_load(model *m, const char *path, fault *why);

/* Adds copies of its files that can be read as they lie: its own as `name` with the ending of its
 * format, and the others under their own names. */
bool model_copy_files(file_set *files, const model *m, const char *name, fault *why);

#endif
