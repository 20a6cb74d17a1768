/* The split of a model, as `derive` prints it. */
#ifndef REPORT_SPLIT_REPORT_H
#define REPORT_SPLIT_REPORT_H

#include "report/derive_report.h"

/* Adds to `set` for REPORT_C and otherwise to `out`. For a job without a model it adds nothing. */
bool split_report(text *out, constant_set *set, report_format format, const report_job *job,
                  fault *why);

#endif
