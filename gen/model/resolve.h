/* Gives names their meaning: turns a statement's expression into a term of the graph. */
#ifndef MODEL_RESOLVE_H
#define MODEL_RESOLVE_H

#include "model/graph.h"
#include "model/statements.h"

typedef struct {
    const statement *source;
    term value; /* NO_TERM until it is known */
    bool in_progress;
} symbol;

typedef struct {
    graph *graph;
    symbol *symbols; /* sorted by name, whatever its case */
    size_t count;
    long work;
    int depth;
    fault *why;
} resolver;

/* Numbers the states and the parameters in the order of the file. Fails on a name defined twice.
 * The resolver needs resolver_clear either way. */
bool resolver_init(resolver *r, graph *g, const statement_list *list, fault *why);
void resolver_clear(resolver *r);

/* The statement's right side; NO_TERM on a fault. A function is only checked. */
term resolve_statement(resolver *r, const statement *s);

/* The index of the state that an initial value or an exact solution is for; -1 on a fault. */
int resolve_state(resolver *r, const statement *s);

#endif
