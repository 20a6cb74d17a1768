/* What `angle` prints. */
#ifndef REPORT_ANGLE_REPORT_H
#define REPORT_ANGLE_REPORT_H

#include "scheme/scheme.h"
#include "stability/stability.h"

/* `claim` is the claimed angle as typed, or NULL. */
void angle_report_text(text *out, const scheme *s, const stability *facts, const char *claim);
void angle_report_json(text *out, const scheme *s, const stability *facts, const char *claim);

/* A row for each of `count` schemes, and then what no column holds. */
void angle_report_table(text *out, const scheme *schemes, const stability *facts, size_t count,
                        const char *claim);

/* A line on the claim for each scheme, if there is a claim. */
void angle_report_verdicts(text *out, const scheme *schemes, const stability *facts, size_t count,
                           const char *claim);

#endif
