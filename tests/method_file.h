#ifndef TESTS_METHOD_FILE_H
#define TESTS_METHOD_FILE_H

#include <string.h>

#include "notation/reader.h"
#include "support.h"

/* The path of a sample by its name, or else of a new file with these contents. */
static inline const char *method_file(const char *source)
{
    return strstr(source, ".txt") != NULL ? keep(string_printf("tests/data/methods/%s", source))
                                          : scratch_file("method.txt", source);
}

#endif
