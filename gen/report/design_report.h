/* What `design` prints. */
#ifndef REPORT_DESIGN_REPORT_H
#define REPORT_DESIGN_REPORT_H

#include "design/design.h"

typedef struct {
    const scheme *given; /* whose shape was kept; NULL if the shapes of an order were tried */
    slong order;
    const demand *wanted;
    const finding_list *found;
} design_outcome;

void design_report_text(text *out, const design_outcome *outcome);

/* A line for each scheme. */
void design_report_json(text *out, const design_outcome *outcome);

/* The sentence that says that nothing met the demand, and why if that is known. */
void design_report_failure(text *out, const design_outcome *outcome);

#endif
