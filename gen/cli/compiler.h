/* The user's C compiler: $CC, with $STEPSMITH_CFLAGS after the usual flags. */
#ifndef CLI_COMPILER_H
#define CLI_COMPILER_H

#include "base/files.h"

/* Appends what decides the code that it makes: its command, its file and the processor. */
bool compiler_identity(text *identity, fault *why);

typedef struct {
    const char *program;
    const file_set *files;
    const char *directory; /* where the files have been written */
    /* The runtime's objects are kept, and found again, under paths that start with this. */
    const char *object_prefix;
} compilation;

/* Compiles the C files: with OpenMP if any file has "#pragma omp" and the compiler allows. */
bool compiler_build(const compilation *job, fault *why);

/* Appends a file's size, place and time of change, as a cheap stand-in for its contents. */
void file_identity(text *identity, const char *path);

#endif
