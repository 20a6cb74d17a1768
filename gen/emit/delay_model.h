/* The template values that a delay stepper and its host take from the model. */
#ifndef EMIT_DELAY_MODEL_H
#define EMIT_DELAY_MODEL_H

#include "emit/emission.h"

/* The split equations and their Jacobians. It rewrites the system. */
bool delay_define_equations(emission *e, fault *why);

/* After that: the lags, kernels, history and switches. */
void delay_define_past(emission *e);

/* After that, for the host alone: the time scales of the given functions. */
void delay_define_scales(emission *e);

#endif
