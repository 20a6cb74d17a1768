/* What the runtime encloses over a step, as runtime/smith_tape.h describes it. */
#ifndef MODEL_TAPE_H
#define MODEL_TAPE_H

#include "model/model.h"

/* A longer tape would take longer to compile than the model does. */
enum { TAPE_MAX_ENTRIES = 200000 };

typedef struct {
    term value;
    bool is_held;
    size_t
        operands[3]; /* earlier entries; for a watched state, the first is its place among those */
} tape_entry;

/* Starts as {0}. */
typedef struct {
    size_t *items;
    size_t count;
} index_list;

typedef struct {
    size_t entry, state;
    bool is_algebraic;
} tape_effect;

typedef struct {
    tape_entry *entries; /* none if the model needs no enclosures, or is past the limit */
    size_t count, watched;
    index_list states, conditions, sharp, folds;
    tape_effect *effects;
    size_t effect_count;
} tape;

void tape_init(tape *found, model *m, term_list switching);

/* One term, which is the last entry, with its sharp terms. Its branches are taken afresh. */
void tape_init_of_term(tape *found, const model *m, term value);

void tape_clear(tape *found);

#endif
