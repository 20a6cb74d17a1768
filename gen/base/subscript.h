/* XPPAUT's arrays. A line with a range such as [1..9] is read once for each j in it; then x[j-1]
 * is the name x0, x1, ... and [j] alone is a number. */
#ifndef BASE_SUBSCRIPT_H
#define BASE_SUBSCRIPT_H

#include "base/scanner.h"

typedef struct {
    bool is_array;
    long first, last, j;
} line_range;

/* Finds the range of the line that starts here, if it has one, and sets j to its first. */
bool line_range_find(line_range *range, scanner in, fault *why);

/* Reads a subscript from its '['. */
bool subscript_parse(long *value, scanner *in, const line_range *range, fault *why);

/* Reads a name with its subscripts written out, for the caller to free; NULL on a fault. */
char *subscripted_name(scanner *in, const line_range *range, fault *why);

#endif
