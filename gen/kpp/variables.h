/* The variables of a mechanism's code. Each holds a term of the graph: the code is followed
 * once, symbolically, and is never run.
 *
 * It takes two passes to know which variables are parameters. The first makes a parameter of every
 * number that the start assigns, and of all that is read with no value. The second keeps those
 * that the equations turned out to need. */
#ifndef KPP_VARIABLES_H
#define KPP_VARIABLES_H

#include "kpp/mechanism.h"
#include "model/model.h"

typedef struct {
    term term; /* NO_TERM for no value, or after a fault */
    bool is_integer;
    const kpp_species *species; /* if it is that one's ind_ */
} code_value;

/* KPP runs some code once, and the rest before each evaluation of the rates. */
typedef enum { PHASE_NONE, PHASE_START, PHASE_RATES } code_phase;

typedef struct {
    char *name;
    size_t number; /* in the store */
    position at;
    code_value value;
    const kpp_species *species; /* if it is that one's concentration */
    char *unreadable;           /* why it cannot be used, or NULL */
    bool is_declared, is_local, is_constant, is_integer, is_array;
    bool is_saved;       /* a local one with a first value, which it keeps from call to call */
    long first, last;    /* of an array */
    name_table elements; /* by their indices, into the store's variables */
    code_phase set_in;
    code_phase carried_into; /* the last phase that read it before setting it */
} variable;

/* A chance to make a parameter. Both passes meet the same chances, in the same order. */
typedef struct {
    size_t chance;
    const variable *source; /* in the first pass */
    term leaf, usual;       /* likewise; the second is NO_TERM if there is no default */
} candidate;

typedef struct {
    long *parameters; /* for each chance, the parameter's index, or -1 */
    long *states;     /* for each species, likewise */
} parameter_plan;

typedef struct {
    model *model;
    const mechanism *mechanism;
    const parameter_plan *plan; /* its parameters are NULL in the first pass */
    code_language language;
    code_phase phase;
    variable **variables; /* all of them; those of the species come first */
    size_t count;
    name_table globals, *locals; /* the second is NULL outside a procedure */
    candidate *candidates;
    size_t candidate_count, chances;
    fault *why;
} variable_store;

static inline code_value real_value(term value)
{
    return (code_value){value, false, NULL};
}

void store_init(variable_store *store, model *m, const mechanism *k, const parameter_plan *plan,
                fault *why);
void store_clear(variable_store *store);

/* A local one comes first. NULL if there is none. */
variable *store_find(const variable_store *store, const char *name);

/* A new variable, which `scope` lists unless it is NULL. */
variable *store_add(variable_store *store, name_table *scope, const char *name, position at);

/* What the name means here, which is a new global variable if need be; NULL on a fault. */
variable *store_name(variable_store *store, const char *name, position at);

/* NULL on a fault. */
variable *store_element(variable_store *store, variable *array, code_value index, position at);

code_value variable_read(variable_store *store, variable *v, position at);
bool variable_assign(variable_store *store, variable *v, code_value value, position at);

/* Rounds towards zero. */
term truncated(graph *g, term x);

#endif
