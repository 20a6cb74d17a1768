/* An output never replaces a file of another kind, so a slip of the hand costs no input. */
#ifndef CLI_OUTPUT_FILE_H
#define CLI_OUTPUT_FILE_H

#include "cli/arguments.h"

typedef enum { OUTPUT_CERTIFICATE, OUTPUT_SVG } output_kind;

/* Requires that the path names no regular file, an empty one, or one of this kind that is no
 * operand. `writer` is the command or option, for the message. */
bool output_file_check(const char *path, output_kind kind, const arguments *given,
                       const char *writer, fault *why);

#endif
