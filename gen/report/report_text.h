/* What the plain-text reports share. */
#ifndef REPORT_REPORT_TEXT_H
#define REPORT_REPORT_TEXT_H

#include "base/number.h"
#include "base/text.h"

/* Appends "+ value" or "- value". */
void text_add_signed(text *out, const number *value, slong digits);

#endif
