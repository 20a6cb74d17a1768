/* Questions about the names of files. */
#ifndef BASE_PATH_H
#define BASE_PATH_H

#include <stdbool.h>

/* The file's name without its folders. It points into the path. */
const char *path_last_part(const char *path);

/* For an ending such as ".csv", in any letter case. */
bool path_has_ending(const char *path, const char *ending);

/* Whether both exist and are one file, perhaps through a link. */
bool path_is_same_file(const char *a, const char *b);

#endif
