/* `angle --vary`: the A-stable ranges of a free parameter. */
#ifndef CLI_ANGLE_VARY_H
#define CLI_ANGLE_VARY_H

#include "cli/arguments.h"
#include "report/derive_report.h"

/* `format` is that of text, JSON or LaTeX. */
bool angle_vary(const arguments *given, report_format format, slong decimals, fault *why);

#endif
