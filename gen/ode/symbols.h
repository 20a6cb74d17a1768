/* The names that a model defines. */
#ifndef ODE_SYMBOLS_H
#define ODE_SYMBOLS_H

#include "model/model.h"
#include "ode/statements.h"

typedef struct {
    const statement *source;
    term value; /* NO_TERM until it is known */
    bool is_state, in_progress;
    size_t place; /* in the variables or the constants */
} symbol;

typedef struct {
    symbol **items;
    size_t count;
} symbol_row;

typedef struct {
    symbol *items; /* sorted by name, whatever its case */
    size_t count;
    /* In the order by which XPPAUT's shift counts: the states and then the named quantities; and
     * the parameters, with those that are derived. */
    symbol_row variables, constants;
} symbol_table;

/* Every name that expressions may use. It numbers the states and the parameters in the order of
 * the file, and lists the states in the model. Fails on a name defined twice. */
bool symbols_declare(symbol_table *table, model *m, const statement_list *list, fault *why);

void symbols_clear(symbol_table *table);

/* For a name as it is declared. A parameter that an event changes is also a state. */
bool symbols_is_parameter(const symbol_table *table, const char *name);

/* The symbol so many places after this one, or NULL. */
symbol *symbols_shift(const symbol_table *table, const symbol *first, long places);

/* The symbol of exactly that name, or else the first of those that match in other letter case.
 * `matches`, which may be NULL, is set to their number. */
symbol *symbols_find(const symbol_table *table, const char *name, size_t *matches);

#endif
