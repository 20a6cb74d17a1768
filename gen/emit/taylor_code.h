/* The explicit Taylor step on a model: what collocation comes to with every condition at 0. */
#ifndef EMIT_TAYLOR_CODE_H
#define EMIT_TAYLOR_CODE_H

#include "emit/emission.h"

/* False if the model has a function whose recurrence could fail where its series exists. */
bool taylor_suits(const model *m);

void taylor_code(emission *e, size_t degree);

#endif
