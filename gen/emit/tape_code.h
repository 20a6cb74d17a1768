/* The values of templates/core/tape.c.m4. */
#ifndef EMIT_TAPE_CODE_H
#define EMIT_TAPE_CODE_H

#include "emit/emission.h"

/* It adds to what is held, and to the workspace. */
void tape_code_define(emission *e);

/* Whether the test of templates/core/gentle.h can spare the model its enclosures in most steps. */
bool tape_suits_balls(const emission *e);

/* The rows of an array of smith_operation. Caller frees. */
char *tape_operations(const model *m, const tape *own, held_terms *held);

#endif
