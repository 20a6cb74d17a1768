/* The files that a model is read from: its own, and those that it includes or names. */
#ifndef MODEL_INPUTS_H
#define MODEL_INPUTS_H

#include "base/scanner.h"

/* A file counts each time that it is named. */
enum { INPUTS_MAX_BYTES = 16 << 20, INPUTS_MAX_FILES = 1000 };

typedef struct {
    char *path;
    char *contents; /* decoded */
} input_file;

/* Starts as {0}. The first file is the model's own. */
typedef struct {
    input_file *files;
    size_t count;
    size_t bytes, openings;
    text original; /* the first file before decoding, since a pipe cannot be read again */
} input_list;

/* The files that are being read, from the innermost outwards. */
typedef struct inclusion {
    const char *path;
    const struct inclusion *outer;
} inclusion;

void inputs_add(input_list *list, const char *path, const char *contents);
void inputs_clear(input_list *list);

/* A scanner at the start of a file of the list. It is valid as long as the list is. */
scanner inputs_scanner(const input_list *list, size_t index);

/* The path of a file that is named at `at`, for the caller to free, or NULL. It may lie beside the
 * file that names it or beside the model, and there also without the folders in its name. */
char *inputs_find(const input_list *list, const char *name, position at);

/* Reads a file that is named at `at`. Fails if it is among `open`, which may be NULL. */
bool inputs_open(scanner *in, input_list *list, const char *path, const inclusion *open,
                 position at, fault *why);

/* Appends all that the files hold, so that a change to any of them changes the text. */
void inputs_describe(text *out, const input_list *list);

#endif
