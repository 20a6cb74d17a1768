/* Reads a method in any of the notations that papers and programs use. */
#ifndef NOTATION_READER_H
#define NOTATION_READER_H

#include "method/method.h"

/* Each returns NULL on a fault. */
method *method_read(const char *path, fault *why);

/* Evaluates the file with a quantity that it names, such as g, given another exact value. It is a
 * fault if the file does not define that name. */
method *method_read_with(const char *path, const char *name, const fmpq_t value, fault *why);

/* From text in UTF-8. */
method *method_parse(const char *contents, const char *path, fault *why);

#endif
