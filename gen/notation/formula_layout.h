/* Which statements of a file are formulas, and which of their values a step computes. */
#ifndef NOTATION_FORMULA_LAYOUT_H
#define NOTATION_FORMULA_LAYOUT_H

#include "method/method.h"
#include "notation/evaluate.h"

/* The letter of the solution, if the file holds formulas; otherwise NULL. */
const char *formula_layout_letter(const document *o);

bool formula_layout_read(method *m, evaluator *e, const char *solution);

#endif
