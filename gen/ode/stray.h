/* Lines of prose or punctuation that lack a comment sign. */
#ifndef ODE_STRAY_H
#define ODE_STRAY_H

#include "ode/reader.h"

/* Skips the line, with a warning, unless it may be a mistyped equation or a piece of one. */
bool stray_skip(line_reader *r);

/* The number of words on the line; 0 if it holds anything but words, full stops and colons. */
size_t stray_count_words(line_reader r);

#endif
