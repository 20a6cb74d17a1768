/* The model that a command is given. */
#ifndef CLI_MODEL_OPERAND_H
#define CLI_MODEL_OPERAND_H

#include "model/model.h"

/* Reads it, and prints the reader's warnings. It needs model_clear whether or not this succeeds. */
bool model_load(model *m, const char *path, fault *why);

/* The same from the file's bytes, which the model takes over. */
bool model_load_bytes(model *m, text *bytes, const char *path, fault *why);

#endif
