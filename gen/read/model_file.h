/* Reads a model in any of the formats that stepsmith knows. */
#ifndef READ_MODEL_FILE_H
#define READ_MODEL_FILE_H

#include "model/model.h"

/* The model needs model_clear whether or not these succeed. Other files that it names are
 * looked for beside `file`. */
bool model_parse(model *m, const char *contents, const char *file, fault *why);
bool model_read(model *m, const char *path, fault *why);

/* The same from the file's bytes, which the model takes over. */
bool model_decode(model *m, text *bytes, const char *path, fault *why);

/* Whether the name alone shows that the file is a model. */
bool model_has_known_ending(const char *path);

#endif
