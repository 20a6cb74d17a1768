/* Initial values that are computed from others: from a parameter that an event changes, or by
 * an event that acts at the start. A state whose number such a formula reads gets a parameter of
 * the same name to hold that number, so that the formula follows when it is set. */
#ifndef ODE_STARTS_H
#define ODE_STARTS_H

#include "model/model.h"
#include "ode/states_read.h"

/* Replaces the states in initial values, histories and exact solutions, all of which are
 * parameters that events change, by their values at the start. */
void starts_bind_parameters(model *m);

/* Works each event of direction 0 into the initial values, and drops it if it cannot act later. */
bool starts_apply_events(model *m, states_read *read, warning_list *differences, fault *why);

#endif
