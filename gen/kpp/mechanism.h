/* A mechanism as its files give it. Its rates, values and code are still text. */
#ifndef KPP_MECHANISM_H
#define KPP_MECHANISM_H

#include "base/exact.h"
#include "base/names.h"
#include "kpp/code.h"

typedef struct {
    char *name;
    position at;
    bool is_fixed;
    bool is_used;    /* an equation or #INITVALUES names it */
    code_line start; /* its text is NULL if #INITVALUES gives none */
} kpp_species;

/* A species on one side of an equation. */
typedef struct {
    size_t species;
    fmpq_t amount;
} kpp_participant;

/* The reactants come first, and their amounts are whole and positive. */
typedef struct {
    kpp_participant *participants;
    size_t reactant_count, count;
    code_line rate;
} kpp_reaction;

/* Those up to INLINE_INIT are run at the start, in this order. */
typedef enum {
    INLINE_GLOBAL,
    INLINE_DATA,
    INLINE_RCONST_USE,
    INLINE_INIT,
    INLINE_RCONST,
    INLINE_RATES,
    INLINE_UTIL,
    INLINE_KINDS
} inline_kind;

typedef struct {
    kpp_species *species;
    size_t species_count;
    name_table species_numbers;
    kpp_reaction *reactions;
    size_t reaction_count;
    code_line factor, variable_start, fixed_start; /* CFACTOR, and the defaults for each kind */
    code_lines code[LANGUAGES][INLINE_KINDS];
    code_language language; /* from #LANGUAGE, or LANGUAGES */
} mechanism;

void mechanism_init(mechanism *k);
void mechanism_clear(mechanism *k);

/* In any letter case; NULL if there is none. */
kpp_species *mechanism_find(const mechanism *k, const char *name);

/* The language whose code counts: the one that is asked for, if it has any, or the first that has.
 */
code_language mechanism_language(const mechanism *k);

#endif
