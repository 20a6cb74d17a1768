/* The floating types of emitted code, and correct rounding to them. */
#ifndef BASE_REAL_H
#define BASE_REAL_H

#include "base/number.h"

typedef struct {
    const char *name;   /* as --real spells it */
    const char *phrase; /* for messages: "double precision" */
    const char *macro;  /* that selects it in the runtime; NULL for double */
    slong bits, max_exponent;
    slong digits; /* that always survive a round trip */
} real_type;

/* In the order of REAL_CHOICES. */
enum { REAL_FLOAT, REAL_DOUBLE, REAL_LONG, REAL_QUAD, REAL_TYPE_COUNT };
#define REAL_CHOICES "float|double|long|quad"
extern const real_type REAL_TYPES[REAL_TYPE_COUNT];

/* The nearest value of the type, subnormals included. False on overflow. */
bool real_round(fmpq_t rounded, const fmpq_t value, const real_type *type);

/* A short decimal that a compiler rounds to the same value of the type as it would `value`. For
 * long double that holds at each width in use. Caller frees. */
char *real_string(const fmpq_t value, const real_type *type);

/* The same for a number. A very narrow ball round zero counts as zero. */
char *real_number_string(const number *value, const real_type *type);

#endif
