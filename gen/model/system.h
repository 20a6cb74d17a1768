/* A model as every kind of step sees it: M y' = f(t, y), with all that the safeguards need. */
#ifndef MODEL_SYSTEM_H
#define MODEL_SYSTEM_H

#include "model/positivity.h"

typedef struct {
    /* A copy, which a kind of step may add to and rewrite. Its names are the original's. */
    model model;
    term_list divisors, switching; /* see switching.h */
    term_list pulse_paces;
    positivity signs;
} model_system;

/* Copies the model, which must outlive the system. The copy may then be rewritten as a whole, as by
 * mass_divide, until system_analyse finds the rest. */
void system_init(model_system *system, const model *m);
void system_analyse(model_system *system);
void system_clear(model_system *system);

#endif
