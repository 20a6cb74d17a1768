/* Copies of the runtime's files. */
#ifndef EMIT_RUNTIME_FILES_H
#define EMIT_RUNTIME_FILES_H

#include "base/files.h"
#include "base/real.h"

/* Adds the headers that the set includes and the sources that go with them, and so on. The
 * copies select the type themselves, so that they compile with no flags. */
bool runtime_files_add(file_set *files, const real_type *real, fault *why);

/* Adds the names of the files that one file needs at first hand. Not all need exist. */
void runtime_files_needed(string_list *needs, const named_file *file);

/* Whether it is one of those, and so the same in every program of one precision. */
bool is_runtime_file(const char *name);

#endif
