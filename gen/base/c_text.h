/* Constants and long lines, as emitted C spells them. Returned strings are the caller's to free. */
#ifndef BASE_C_TEXT_H
#define BASE_C_TEXT_H

#include "base/real.h"
#include "base/text.h"

enum { C_LINE_WIDTH = 100 };

/* A floating literal for the nearest value, with the exact value in a comment if that differs. */
char *c_constant(const fmpq_t value, const real_type *real);
char *c_number(const number *value, const real_type *real);

/* Appends one line, broken at spaces to fit; `continuation` opens each line after the first. */
void c_wrap(text *out, const char *line, const char *continuation);

/* Appends the initialiser {{...}} of one row, below a comment with its exact values if the
 * literals do not show them. */
void c_row(text *out, const number *values, slong count, const real_type *real);

/* Appends a line of an initialiser. */
void c_add_constant(text *lines, const fmpq_t value, const real_type *real);

/* The body of an array's initialiser. The first takes over its lines, and is a 0 if there are none.
 */
char *c_list(text *lines);
char *c_index_list(const size_t *values, size_t count);
char *c_string_list(const char *const *names, size_t count);

/* Appends the lines so many columns further in, or out if that is negative. */
void c_add_indented(text *out, const char *lines, int more);

#endif
