/* What `derive` prints, for a scheme of any form. */
#ifndef REPORT_DERIVE_REPORT_H
#define REPORT_DERIVE_REPORT_H

#include "report/report_form.h"

/* In the order of REPORT_FORMATS. */
typedef enum { REPORT_TEXT, REPORT_JSON, REPORT_LATEX, REPORT_C } report_format;
#define REPORT_FORMATS "text|json|latex|c"

/* Appends one scheme's part to the body of a report. */
bool derive_report_add(text *body, report_format format, const report_job *job, fault *why);

/* Appends the whole document round that body. */
bool derive_report_finish(text *out, report_format format, const text *body, const real_type *real,
                          fault *why);

/* Fills an empty chart with the scheme's grid functions, if it has any. */
bool derive_report_chart(chart *figure, const report_job *job, fault *why);

#endif
