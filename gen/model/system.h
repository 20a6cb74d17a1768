/* A model as every kind of step sees it: M y' = f(t, y), with all that the safeguards need. */
#ifndef MODEL_SYSTEM_H
#define MODEL_SYSTEM_H

#include "model/modes.h"
#include "model/positivity.h"
#include "model/tape.h"

typedef struct {
    /* A copy, which a kind of step may add to and rewrite. Its names are the original's. */
    model model;
    term_list divisors, switching; /* see switching.h */
    tape enclosed;
    bool is_autonomous; /* f depends on t only where it switches */
    bool has_removable; /* OP_EXPREL or OP_SINC */
    bool has_history;   /* past values are left, for the stepper to read from its own steps */
    string_list added_names;
    positivity signs;
} model_system;

/* Copies the model, which must outlive the system, without its removable singularities. The copy
 * may then be rewritten as a whole, as by mass_divide, until system_analyse finds the rest. */
void system_init(model_system *system, const model *m);
void system_analyse(model_system *system);
void system_clear(model_system *system);

/* One such rewriting, for a kind that has no grid of its own for past values: memory becomes states
 * where it can, and a history serves the rest. */
bool system_keep_history(model_system *system, mode_range range, fault *why);

#endif
