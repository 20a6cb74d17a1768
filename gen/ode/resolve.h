/* Gives names their meaning: turns a statement's expression into a term of the graph. */
#ifndef ODE_RESOLVE_H
#define ODE_RESOLVE_H

#include "ode/symbols.h"

typedef struct {
    term value;
    position at;
} located_term;

typedef struct {
    located_term *items;
    size_t count;
} located_terms;

/* What holds within a part of an expression. A named quantity starts afresh. */
typedef struct {
    bool is_checking; /* a function is being written out at arguments that mean nothing */
    bool is_untaken;  /* this branch is known not to be taken */
    term index;       /* of the innermost sum, or NO_TERM */
    bool follows_sum; /* a sum within that one has ended */
} resolver_mode;

typedef struct {
    model *model;
    graph *graph;
    statement_list *statements;
    warning_list *differences;
    symbol_table symbols;
    size_t equations; /* added so far */
    long work;
    int depth;
    bool is_too_deep;    /* the last fault was that of the limit on depth */
    symbol **unfinished; /* quantities begun, each waiting for the next */
    size_t unfinished_count;
    resolver_mode mode;
    located_terms quantities; /* those that the last statement named, itself or in a function */
    located_terms divisors, moduli; /* the second operands of / and of mod */
    /* Bounds of sums and shifts that depend on parameters. While there are any, the terms mean
     * nothing: those parameters must be fixed, and the statements resolved again. */
    located_terms open_counts;
    fault *why;
} resolver;

/* The resolver needs resolver_clear whether or not this succeeds. */
bool resolver_init(resolver *r, model *m, statement_list *list, fault *why);
void resolver_clear(resolver *r);

/* Each gives NO_TERM on a fault. A statement gives its right side; a function, a table or a network
 * is only checked. */
term resolve_statement(resolver *r, const statement *s);
term resolve_expression(resolver *r, const syntax *tree);

/* The index of a state; -1 on a fault. */
int resolve_state(resolver *r, const char *name, position at);

#endif
