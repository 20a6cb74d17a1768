/* A method file as a scheme that can be emitted: a user's, or one that is built in. */
#ifndef TABLES_TABLE_SCHEME_H
#define TABLES_TABLE_SCHEME_H

#include "method/method.h"
#include "scheme/scheme.h"

typedef enum { STAGES_EXPLICIT, STAGES_ROSENBROCK, STAGES_DIAGONAL } table_kind;

typedef struct table_scheme {
    method *source;
    table_kind kind;
    slong embedded_order; /* 0 if it has no embedded weights that could estimate an error */
} table_scheme;

/* Takes over the method, which is explicit, diagonally implicit or Rosenbrock's, and has these
 * orders. The scheme needs scheme_clear whether or not this succeeds. */
bool table_scheme_init(scheme *s, method *m, const char *name, slong order, slong embedded_order,
                       fault *why);

/* Refuses any other kind of method, and a table that `check` does not pass. */
bool table_scheme_read(scheme *s, const char *path, fault *why);

#endif
