/* The template values that a delay stepper and its `solve` program take from the model. */
#ifndef EMIT_DELAY_MODEL_H
#define EMIT_DELAY_MODEL_H

#include "emit/stepper_form.h"

/* The split equations and their Jacobians. It rewrites the model. */
bool delay_define_equations(template_values *values, const stepper_job *job, fault *why);

/* After that: the lags, kernels, history and switches. */
void delay_define_past(template_values *values, const stepper_job *job);

/* The part of that which solve_delay_scales needs. */
void delay_define_scales(template_values *values, const stepper_job *job);

/* Sets T_name to the body of an initialiser: its lines, which it clears, or a 0 if there are none.
 */
void delay_define_list(template_values *values, const char *name, text *lines);

/* Appends one such line. */
void delay_add_constant(text *lines, const fmpq_t value, const real_type *real);

/* Sets T_name to the statements that put the terms in out[]. */
void delay_define_function(template_values *values, const char *name, const stepper_job *job,
                           const term *terms, size_t count);

#endif
