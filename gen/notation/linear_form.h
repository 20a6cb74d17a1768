/* The sides of formulas: sums of values of y and of its derivatives, each times a power of h. */
#ifndef NOTATION_LINEAR_FORM_H
#define NOTATION_LINEAR_FORM_H

#include "notation/sequences.h"

/* Appends the terms of left - right. The formula needs formula_clear whether or not this succeeds.
 */
bool linear_form_read(formula *f, sequence_table *known, span left, span right);

/* The same for a stage that is the argument of f. */
bool linear_form_read_stage(formula *f, sequence_table *known, slong stage);

#endif
