/* The grid functions of a scheme for eps u' + a u = f, drawn against the exact ones. */
#ifndef REPORT_LAYER_CHART_H
#define REPORT_LAYER_CHART_H

#include "report/report_form.h"

bool layer_chart(chart *figure, const report_job *job, fault *why);

#endif
