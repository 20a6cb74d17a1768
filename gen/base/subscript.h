/* XPPAUT's arrays. A line with a range such as [1..9] is read once for each j in it; then x[j-1]
 * is the name x0, x1, ... and [j] alone is a number. */
#ifndef BASE_SUBSCRIPT_H
#define BASE_SUBSCRIPT_H

#include "base/scanner.h"

typedef struct {
    bool is_array;
    long first, last, j; /* a range may run downwards */
} line_range;

/* Finds the range of the line that starts here, if it has one, and sets j to its first. */
bool line_range_find(line_range *range, scanner in, fault *why);

/* Moves j on; false if it was the last. */
bool line_range_next(line_range *range);

/* Reads a subscript from its '['. */
bool subscript_parse(long *value, scanner *in, const line_range *range, fault *why);

/* The length of the name that comes next, or 0. In a model it may start with digits, as 5HT does.
 */
size_t model_name_length(scanner *in);

/* Reads a name with its subscripts written out, for the caller to free; NULL on a fault. */
char *subscripted_name(scanner *in, const line_range *range, fault *why);

#endif
