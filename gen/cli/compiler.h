/* The user's C compiler: $CC, with $STEPSMITH_CFLAGS after the usual flags. */
#ifndef CLI_COMPILER_H
#define CLI_COMPILER_H

#include "cli/cache.h"

/* Appends what decides the code that it makes: its command, its file and the processor. */
bool compiler_identity(text *identity, fault *why);

/* Compiles the C files into a program, in the cache's workshop: with OpenMP if any file has
 * "#pragma omp" and the compiler allows. The runtime's objects are cached. */
bool compiler_build(const char *program, const file_set *files, const cache *store, fault *why);

#endif
