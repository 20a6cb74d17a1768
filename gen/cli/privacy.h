/* Whether another user could change a file, and so choose what we run. */
#ifndef CLI_PRIVACY_H
#define CLI_PRIVACY_H

#include "base/fault.h"

/* A regular file of ours that no one else may write to. */
bool file_is_private(const char *path);

/* The folder's path with no links in it, if it is ours alone to write to and no folder above it
 * lets others move it away. Otherwise NULL. Caller frees. */
char *private_folder_path(const char *folder, fault *why);

#endif
