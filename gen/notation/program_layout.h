/* An explicit method given as the code of one step, such as k2 = f(t + h/2, y + h/2*k1). */
#ifndef NOTATION_PROGRAM_LAYOUT_H
#define NOTATION_PROGRAM_LAYOUT_H

#include "method/method.h"
#include "notation/evaluate.h"

/* Whether some statement calls f. */
bool program_layout_is_present(const document *o);

bool program_layout_read(tableau *table, method *m, evaluator *e);

#endif
