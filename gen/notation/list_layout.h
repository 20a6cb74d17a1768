/* A linear multistep method given by its coefficients alpha and beta, or those of rho and sigma. */
#ifndef NOTATION_LIST_LAYOUT_H
#define NOTATION_LIST_LAYOUT_H

#include "method/method.h"
#include "notation/evaluate.h"

bool list_layout_is_present(const document *o);
bool list_layout_read(method *m, evaluator *e);

#endif
