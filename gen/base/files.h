/* Reading whole files, and replacing them without ever leaving half of one. */
#ifndef BASE_FILES_H
#define BASE_FILES_H

#include <stdio.h>

#include "base/fault.h"

typedef struct {
    char *name;
    text contents;
} named_file;

/* Starts as {0}. */
typedef struct {
    named_file *files;
    size_t count;
} file_set;

/* Takes over `name`; the result is valid until the next addition. */
text *file_set_add(file_set *set, char *name);
void file_set_clear(file_set *set);

/* NULL if there is none. */
named_file *file_set_find(const file_set *set, const char *name);

/* Creates the directory if need be. No file is replaced until all are written in full. */
bool file_set_write(const file_set *set, const char *directory, fault *why);

/* Replaces one file, or the file that a link names, whole or not at all. A pipe or a device is
 * written to as it is. */
bool file_write(const char *path, const text *contents, fault *why);

/* Appends at most `limit` bytes; false on a read error. */
bool stream_read(text *contents, FILE *stream, size_t limit);
bool file_read(text *contents, const char *path, size_t limit, fault *why);

/* TMPDIR if that can be written to, and otherwise /tmp. */
const char *temporary_folder(void);

/* A file there with no name, which is never left behind. NULL, with errno set, on a failure. */
FILE *temporary_stream(void);

bool directory_create(const char *path, fault *why);

/* Removes a directory that holds only files. */
void directory_remove(const char *path);

#endif
