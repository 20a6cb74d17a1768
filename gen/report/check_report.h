/* What `check` prints. */
#ifndef REPORT_CHECK_REPORT_H
#define REPORT_CHECK_REPORT_H

#include "audit/audit.h"

void check_report_text(text *out, const method *m, const audit *a);
void check_report_json(text *out, const method *m, const audit *a);

/* Whether the digits are too few to decide the order. */
bool check_report_lacks_digits(const method *m, const audit *a);

#endif
