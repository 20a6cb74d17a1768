/* A model as A u' + B0 u = the rest, with rational A and B0, split into its differential and
 * algebraic parts. Both matrices are taken at the model's own parameters; for other values, the
 * rest makes up the difference in B0. */
#ifndef MODEL_SPLIT_H
#define MODEL_SPLIT_H

#include "model/model.h"
#include "model/pencil.h"

enum { SPLIT_MAX_STATES = 300 };

typedef struct {
    pencil pencil;
    bool has_pencil;
    bool is_rescaled;  /* some equations were divided by irrational coefficients of A */
    bool is_completed; /* the linear part does not fix the algebraic unknowns, so B0 has more */
    /* The split holds for as long as these keep their values at the model's own parameters. */
    term *premises;
    size_t premise_count;
} model_split;

/* Rewrites the model's equations to go with A. Needs split_clear whether or not it succeeds. */
bool split_init(model_split *split, model *m, fault *why);
void split_clear(model_split *split);

/* A copy of the right sides, at the model's own parameters. Caller frees. */
term *split_own_rates(model *m);

#endif
