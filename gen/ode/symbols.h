/* The names that a model defines. */
#ifndef ODE_SYMBOLS_H
#define ODE_SYMBOLS_H

#include "model/model.h"
#include "ode/statements.h"

typedef struct {
    const statement *source;
    term value; /* NO_TERM until it is known */
    bool is_state, in_progress;
} symbol;

typedef struct {
    symbol *items; /* sorted by name, whatever its case; the owner frees them */
    size_t count;
} symbol_table;

/* A symbol for each statement of a kind from `first` to `last`, repeats included. */
void symbols_sort(symbol_table *table, const statement_list *list, statement_kind first,
                  statement_kind last);

/* Every name that expressions may use. It numbers the states and the parameters in the order of
 * the file, and lists the states in the model. Fails on a name defined twice. */
bool symbols_declare(symbol_table *table, model *m, const statement_list *list, fault *why);

/* The symbol of exactly that name, or else the first of those that match in other letter case.
 * `matches`, which may be NULL, is set to their number. */
symbol *symbols_find(const symbol_table *table, const char *name, size_t *matches);

#endif
