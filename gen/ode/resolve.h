/* Gives names their meaning: turns a statement's expression into a term of the graph. */
#ifndef ODE_RESOLVE_H
#define ODE_RESOLVE_H

#include "ode/symbols.h"

typedef struct {
    model *model;
    graph *graph;
    const statement_list *statements;
    symbol_table symbols;
    size_t equations; /* added so far */
    long work;
    int depth;
    bool is_too_deep;    /* the last fault was that of the limit on depth */
    symbol **unfinished; /* quantities begun, each waiting for the next */
    size_t unfinished_count;
    bool is_checking; /* a function is being written out at arguments that mean nothing */
    fault *why;
} resolver;

/* The resolver needs resolver_clear whether or not this succeeds. */
bool resolver_init(resolver *r, model *m, const statement_list *list, fault *why);
void resolver_clear(resolver *r);

/* Each gives NO_TERM on a fault. A statement gives its right side; a function is only checked. */
term resolve_statement(resolver *r, const statement *s);
term resolve_expression(resolver *r, const syntax *tree);

/* The index of a state; -1 on a fault. */
int resolve_state(resolver *r, const char *name, position at);

#endif
