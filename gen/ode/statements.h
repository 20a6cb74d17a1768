/* A model file, line by line, before its names are looked up. Arrays are written out. */
#ifndef ODE_STATEMENTS_H
#define ODE_STATEMENTS_H

#include "base/syntax.h"

enum {
    MODEL_MAX_ARGUMENTS = 20,
    MODEL_MAX_STATEMENTS = 500000,
    MODEL_MAX_EXPANDED = 32 << 20 /* bytes */
};

/* Those up to STATEMENT_FUNCTION define a name that expressions may use, and those up to
 * STATEMENT_UNKNOWN a state. */
typedef enum {
    STATEMENT_RATE,    /* x' = ... */
    STATEMENT_STATE,   /* a derivative in the STATEMENT_EQUATION before it; it has no value */
    STATEMENT_UNKNOWN, /* solve y=guess */
    STATEMENT_PARAMETER,
    STATEMENT_DERIVED,
    STATEMENT_QUANTITY,
    STATEMENT_FUNCTION,
    STATEMENT_EQUATION, /* any other left side, 0 included; it has no name */
    STATEMENT_INITIAL,
    STATEMENT_HISTORY, /* x(0) = ..., which is the initial value too */
    STATEMENT_AUX,
    STATEMENT_EXACT,
    STATEMENT_EVENT, /* it has no name, and its assignments follow */
    STATEMENT_ASSIGNMENT,
    STATEMENT_OPTION /* t0, total or dt */
} statement_kind;

typedef struct {
    statement_kind kind;
    int direction; /* of an event */
    position at;
    char *name;
    string_list arguments;
    syntax value;
    syntax *left; /* of a STATEMENT_EQUATION */
} statement;

typedef struct {
    statement *items;
    size_t count;
} statement_list;

void statements_clear(statement_list *list);

#endif
