/* Whether the commas of a method file separate entries or stand for decimal points. */
#ifndef NOTATION_COMMAS_H
#define NOTATION_COMMAS_H

#include "base/fault.h"

/* Turns decimal commas into points. Fails if the file could be read in both ways, or in neither. */
bool commas_resolve(char *contents, const char *path, fault *why);

#endif
