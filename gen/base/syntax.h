/* Expressions as typed: trees in which names have no meaning yet. */
#ifndef BASE_SYNTAX_H
#define BASE_SYNTAX_H

#include "base/decimal.h"
#include "base/subscript.h"

/* Nesting counts brackets and signs; depth also counts each term of a long sum. */
enum { SYNTAX_MAX_NESTING = 200, SYNTAX_MAX_DEPTH = 2000 };

/* The name of the index of a sum. */
#define SYNTAX_INDEX "i'"

typedef enum {
    SYNTAX_NUMBER,
    SYNTAX_NAME,
    SYNTAX_DERIVATIVE,
    SYNTAX_CALL,
    SYNTAX_SUM, /* sum(first, last)of(term), in a model */
    SYNTAX_IF,
    SYNTAX_NEGATE,
    SYNTAX_ADD,
    SYNTAX_SUBTRACT,
    SYNTAX_MULTIPLY,
    SYNTAX_DIVIDE,
    SYNTAX_POWER,
    SYNTAX_LESS,
    SYNTAX_LESS_EQUAL,
    SYNTAX_GREATER,
    SYNTAX_GREATER_EQUAL,
    SYNTAX_EQUAL,
    SYNTAX_UNEQUAL,
    SYNTAX_AND,
    SYNTAX_OR
} syntax_kind;

typedef struct syntax {
    syntax_kind kind;
    position at;
    fmpq_t value;      /* of a number */
    decimal_form form; /* of a number */
    char *name;        /* of a name, a derivative or a call */
    struct syntax *operands;
    size_t count;
    int depth;
    bool bracketed, has_derivative;
} syntax;

/* Reads as much as forms one expression, by XPPAUT's rules. The tree needs syntax_clear whether
 * or not that succeeds. */
bool syntax_parse(syntax *tree, scanner *in, fault *why);

/* The same with subscripts, and on the left side of an equation with x' and dx/dt too. */
bool syntax_parse_in_model(syntax *tree, scanner *in, const line_range *range, bool is_left_side,
                           fault *why);
void syntax_clear(syntax *tree);

/* Whether XPPAUT binds this operator at least as tightly as a product, or as a power. */
bool syntax_binds_like_product(syntax_kind kind);
bool syntax_binds_like_power(syntax_kind kind);

#endif
