/* The values of templates/history/. */
#ifndef EMIT_HISTORY_CODE_H
#define EMIT_HISTORY_CODE_H

#include "emit/emission.h"

/* For a kind whose dense output has this degree. It adds to what is held, and to the workspace. */
void history_code_define(emission *e, size_t degree);

#endif
