/* Terms as text in the model's own notation. */
#ifndef REPORT_FORMULA_H
#define REPORT_FORMULA_H

#include "model/model.h"

/* Appends a term, in brackets if a product could not take it as a factor. One that is very long
 * when written out is cut short with "...". */
void formula_add_factor(text *out, const model *m, term a);

#endif
