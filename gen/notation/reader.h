/* Reads a method in any of the notations that papers and programs use. */
#ifndef NOTATION_READER_H
#define NOTATION_READER_H

#include "method/method.h"

/* Each returns NULL on a fault. */
method *method_read(const char *path, fault *why);

/* Evaluates the file with a quantity that it names, such as g, given another exact value. It is a
 * fault if the file does not define that name. */
method *method_read_with(const char *path, const char *name, const fmpq_t value, fault *why);

/* From text as source_read_unicode gives it. */
method *method_parse(const char *contents, const char *path, fault *why);

/* From text that we wrote, whose fractions are exact and whose decimals stand for irrationals. */
method *method_parse_exact(const char *contents, const char *name, fault *why);

#endif
