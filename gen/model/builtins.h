/* The operators and functions of the model language, in terms of the graph's few operations.
 * Everything that switches becomes OP_STEP or OP_FLOOR, which a stepper can hold and watch. */
#ifndef MODEL_BUILTINS_H
#define MODEL_BUILTINS_H

#include "base/spelling.h"
#include "base/syntax.h"
#include "model/graph.h"

typedef struct builtin builtin;

/* In any letter case; NULL if there is none. */
const builtin *builtin_find(const char *name);
size_t builtin_arity(const builtin *function);
term builtin_apply(graph *g, const builtin *function, const term *arguments);
void builtins_suggest(spelling *search);

/* Whether XPPAUT has such a function that is not implemented. */
bool builtin_is_unsupported(const char *name);

/* Any kind from SYNTAX_IF on. */
term operator_apply(graph *g, syntax_kind kind, const term *x);

#endif
