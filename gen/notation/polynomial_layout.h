/* A method given as its stability function R, its polynomial char, or rho and sigma. */
#ifndef NOTATION_POLYNOMIAL_LAYOUT_H
#define NOTATION_POLYNOMIAL_LAYOUT_H

#include "method/method.h"
#include "notation/evaluate.h"

/* The statement that gives R or char, or else rho; NULL if there is none. */
statement *polynomial_layout_find(const document *o, bool accepts_rho);

bool polynomial_layout_read(method *m, evaluator *e, statement *defined);

#endif
