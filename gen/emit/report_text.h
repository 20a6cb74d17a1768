/* What the plain-text reports share. */
#ifndef EMIT_REPORT_TEXT_H
#define EMIT_REPORT_TEXT_H

#include "base/number.h"
#include "base/text.h"

/* Appends "+ value" or "- value". */
void text_add_signed(text *out, const number *value, slong digits);

#endif
