/* The table that `angle --format latex` prints. */
#ifndef REPORT_ANGLE_LATEX_H
#define REPORT_ANGLE_LATEX_H

#include "scheme/scheme.h"
#include "stability/stability.h"

/* The body of a document, with a row for each of `count` methods. */
void angle_latex(text *out, const scheme *schemes, const stability *facts, size_t count);

#endif
