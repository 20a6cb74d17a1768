/* Scheme names, such as hermite:s=3,p=1, and the table of families behind them. */
#ifndef SCHEME_FAMILY_H
#define SCHEME_FAMILY_H

#include "base/fault.h"
#include "scheme/scheme.h"

enum { FAMILY_MAX_SCHEMES = 1000 };

/* Adds every name that the ranges in `pattern` stand for: radau:1..3 is three names. */
bool scheme_names_expand(string_list *names, const char *pattern, fault *why);

/* The scheme needs scheme_clear whether or not this succeeds. */
bool scheme_derive(scheme *s, const char *name, fault *why);

/* A line for each family: an example and what it means. */
void families_describe(text *out);

#endif
