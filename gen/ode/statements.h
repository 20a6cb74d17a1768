/* A model file, line by line, before its names are looked up. Arrays are written out. */
#ifndef ODE_STATEMENTS_H
#define ODE_STATEMENTS_H

#include "base/syntax.h"
#include "model/warnings.h"
#include "ode/lookup.h"

enum {
    MODEL_MAX_ARGUMENTS = 20,
    MODEL_MAX_STATEMENTS = 500000,
    MODEL_MAX_EXPANDED = 32 << 20 /* bytes */
};

/* Those up to STATEMENT_NETWORK define a name that expressions may use, and those up to
 * STATEMENT_UNKNOWN a state. */
typedef enum {
    STATEMENT_RATE,    /* x' = ... */
    STATEMENT_STATE,   /* a derivative in the STATEMENT_EQUATION before it; it has no value */
    STATEMENT_UNKNOWN, /* solve y=guess */
    STATEMENT_PARAMETER,
    STATEMENT_DERIVED,
    STATEMENT_QUANTITY,
    STATEMENT_FUNCTION,
    STATEMENT_TABLE,    /* its value, if any, is a formula in the argument t */
    STATEMENT_NETWORK,  /* special k=conv(...) */
    STATEMENT_EQUATION, /* any other left side, 0 included; it has no name */
    STATEMENT_INITIAL,
    STATEMENT_HISTORY, /* x(0) = ..., which is the initial value too */
    STATEMENT_AUX,
    STATEMENT_EXACT,
    STATEMENT_EVENT, /* it has no name, and its assignments follow */
    STATEMENT_ASSIGNMENT,
    STATEMENT_ONLY,  /* a column to show; it has no value */
    STATEMENT_OPTION /* t0, total or dt */
} statement_kind;

/* What XPPAUT makes of the value of a parameter, an option or a start. */
typedef enum {
    XPPAUT_AGREES,
    XPPAUT_TAKES_LEADING, /* the number that it starts with, or else 0 */
    XPPAUT_TAKES_LAST,    /* x[1..9](0) = ..., which prevails over any init, and is no history */
    XPPAUT_SKIPS
} xppaut_reading;

typedef struct {
    statement_kind kind;
    int direction; /* of an event */
    bool is_bare;  /* a name in a list with no value, which stands for 0 */
    xppaut_reading reading;
    double leading;
    position at;
    char *name;
    string_list arguments;
    syntax value;
    syntax *left; /* of a STATEMENT_EQUATION */
    lookup_table *table;
} statement;

/* How the file as a whole looks to XPPAUT. */
typedef struct {
    warning_list differences;
    bool would_refuse;    /* it uses one of our additions, so the differences are of no concern */
    bool is_addressed;    /* it has options that only XPPAUT needs */
    double longest_delay; /* from @ delay= */
} xppaut_view;

typedef struct {
    statement *items;
    size_t count;
    xppaut_view xppaut;
} statement_list;

void statements_truncate(statement_list *list, size_t count);
void statements_clear(statement_list *list);

#endif
