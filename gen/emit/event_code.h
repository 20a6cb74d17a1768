/* The template values for a model's events. */
#ifndef EMIT_EVENT_CODE_H
#define EMIT_EVENT_CODE_H

#include "emit/emission.h"

void event_code_define(emission *e);

#endif
