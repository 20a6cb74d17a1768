/* The explicit Taylor step on a model: what collocation comes to with every condition at 0. */
#ifndef EMIT_TAYLOR_CODE_H
#define EMIT_TAYLOR_CODE_H

#include "emit/emission.h"

void taylor_code(emission *e, size_t degree);

#endif
