/* The one place where users' files are decoded. */
#ifndef BASE_SOURCE_H
#define BASE_SOURCE_H

#include <stdint.h>

#include "base/fault.h"

/* The limit for a model or a method. */
enum { SOURCE_MAX_BYTES = 1 << 20 };

/* Stands for a character that has no meaning outside comments. */
#define SOURCE_FOREIGN '\x7f'

/* Reads UTF-8, UTF-16 or Windows-1252 as ASCII, one byte to a character so that columns hold.
 * Line ends become '\n'; typographic minus signs, spaces, primes and multiplication signs become
 * their plain forms. */
bool source_read(text *ascii, const char *path, size_t limit, fault *why);

/* The same, but a character that has no plain form, such as a Greek letter, stays as UTF-8. */
bool source_read_unicode(text *utf8, const char *path, size_t limit, fault *why);

/* As source_read, for bytes that have been read already. */
bool source_decode(text *ascii, const text *raw, const char *path, fault *why);

/* Decodes the first character of a string, and returns the bytes it takes. A byte that is not
 * UTF-8 stands for itself in Windows-1252. */
size_t source_next_character(uint32_t *code, const char *string);

#endif
