/* The declarations of a C header of correctly rounded constants. Each is called PREFIX_name, and
 * stands below a comment with its meaning, in which '\n' starts a new line. */
#ifndef REPORT_CONSTANTS_H
#define REPORT_CONSTANTS_H

#include "base/real.h"
#include "base/table.h"
#include "base/text.h"

typedef struct {
    const char *prefix;
    const real_type *real;
    text declarations;
    bool overflowed; /* some value is too large for the type */
} constant_set;

/* A comment on its own. */
void constants_add_note(constant_set *set, const char *note);

/* An enumerator, named in capitals, that can size an array. */
void constants_add_whole(constant_set *set, const char *name, const char *meaning, slong value);
void constants_add_wholes(constant_set *set, const char *name, const char *meaning,
                          const slong *values, slong count);

/* C has no empty arrays, so one with no entries is left out. */
void constants_add_scalar(constant_set *set, const char *name, const char *meaning,
                          const number *value);
void constants_add_vector(constant_set *set, const char *name, const char *meaning,
                          const number *values, slong count);
void constants_add_table(constant_set *set, const char *name, const char *meaning,
                         const table *values);

/* The coefficients, ascending. */
void constants_add_polynomial(constant_set *set, const char *name, const char *meaning,
                              const fmpq_poly_t poly);

#endif
