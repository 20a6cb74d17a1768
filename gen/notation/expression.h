/* Expressions as papers write them, with implied products and indices in any kind of bracket. */
#ifndef NOTATION_EXPRESSION_H
#define NOTATION_EXPRESSION_H

#include "notation/document.h"

typedef enum {
    EXPRESSION_NUMBER,
    EXPRESSION_NAME, /* its operands are indices or arguments */
    EXPRESSION_SUM,
    EXPRESSION_PRODUCT,
    EXPRESSION_POWER
} expression_kind;

typedef struct expression {
    expression_kind kind;
    span tokens;
    char *name, *key; /* of a name: alone, and with its indices */
    long primes;
    struct expression *operands;
    size_t count;
    bool is_inverse;      /* as an operand, it is subtracted or it divides */
    bool follows_divisor; /* as the c of a/bc, which might be meant to divide too */
} expression;

/* One cell of a list, read in the place of the list, as in [1 2 1]/4. */
typedef struct {
    span list, cell;
} list_cell;

/* The definitions tell a product, as in g(1 - g), from an index. `chosen` may be NULL. The tree
 * needs expression_clear whether or not this succeeds. */
bool expression_parse(expression *tree, span tokens, const list_cell *chosen, const document *names,
                      fault *why);
void expression_clear(expression *tree);

#endif
