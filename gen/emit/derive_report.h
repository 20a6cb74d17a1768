/* What `derive` prints. `digits` is the number of significant digits of an irrational value. */
#ifndef EMIT_DERIVE_REPORT_H
#define EMIT_DERIVE_REPORT_H

#include "base/text.h"
#include "scheme/scheme.h"

void derive_report_text(text *out, const scheme *s, slong digits);
void derive_report_json(text *out, const scheme *s, slong digits);

#endif
