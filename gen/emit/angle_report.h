/* What `angle` prints. */
#ifndef EMIT_ANGLE_REPORT_H
#define EMIT_ANGLE_REPORT_H

#include "analysis/stability.h"

/* `claim` is the claimed angle as typed, or NULL. */
void angle_report_text(text *out, const char *name, const stability *facts, const char *claim);
void angle_report_json(text *out, const char *name, const stability *facts, const char *claim);

#endif
