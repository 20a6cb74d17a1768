/* What `angle --vary` prints and draws. */
#ifndef REPORT_RANGE_REPORT_H
#define REPORT_RANGE_REPORT_H

#include "figure/chart.h"
#include "parameter/ranges.h"

typedef struct {
    const char *method; /* the name or the path */
    const free_parameter *parameter;
    const range_list *ranges;
    slong decimals;
} range_outcome;

void range_report_text(text *out, const range_outcome *outcome);
void range_report_json(text *out, const range_outcome *outcome);

/* The body of a document. */
void range_report_latex(text *out, const range_outcome *outcome);

/* Fills an empty chart with the angle against the parameter. It calls `progress` as it goes. */
void range_report_chart(chart *figure, const range_outcome *outcome,
                        void (*progress)(const char *label, size_t index, size_t count));

#endif
