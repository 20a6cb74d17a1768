/* Chooses a mechanism's parameters after the first pass, and names them after the second. */
#ifndef KPP_PARAMETERS_H
#define KPP_PARAMETERS_H

#include "kpp/variables.h"

/* For the first pass: every variable species is a state. */
void plan_init(parameter_plan *plan, const mechanism *k);
void plan_clear(parameter_plan *plan);

/* Keeps what the equations or the start need, the fixed species and TEMP; those with no default
 * come last. A species that takes no part, and has a parameter's name, gives way to it. */
void plan_choose(parameter_plan *plan, const variable_store *store);

/* Lists the parameters in the model, and the variables that follow from them. */
void parameters_add(const variable_store *store);

#endif
