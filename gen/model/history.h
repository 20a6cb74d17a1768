/* What a stepper that keeps a history needs to know of a model's past values. */
#ifndef MODEL_HISTORY_H
#define MODEL_HISTORY_H

#include "model/model.h"

/* The leaves OP_LAGGED go on beyond the model's n past values. Leaf n is the start of the run. For
 * the Jacobian, n more give the change in each value with its present state, and n with its lag. */
enum { HISTORY_WEIGHTS = 1, HISTORY_LAG_SLOPES = 2 };

/* How far a jump in a past value reaches. */
typedef enum { PAST_ONLY_SHOWN, PAST_IN_RATES, PAST_IN_CONSTRAINTS } past_use;

typedef struct {
    past_use *uses;   /* for each past value */
    bool *may_jump;   /* for each state: no equation gives its rate alone */
    int nesting;      /* the depth to which lags read other past values */
    size_t lag_count; /* of different lags that are more than shown */
} history_facts;

/* Writes into the equations each history that has switches or sharp terms, so that the safeguards
 * see those. */
void history_expose(model *m);

void history_facts_init(history_facts *facts, model *m);
void history_facts_clear(history_facts *facts);

/* As jacobian_init for the rates, with the part that comes through past values. */
bool history_jacobian(sparse_terms *matrix, model *m, fault *why);

/* A state's history with `time` put for t. */
term history_at(model *m, size_t state, term time);

#endif
