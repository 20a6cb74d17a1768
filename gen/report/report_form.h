/* What one form of scheme supplies to `derive` and `plot --grid-functions`. derive_report.c prints
 * the name, the order, and the stability function or characteristic polynomial. */
#ifndef REPORT_REPORT_FORM_H
#define REPORT_REPORT_FORM_H

#include "figure/chart.h"
#include "model/model.h"
#include "report/constants.h"
#include "scheme/scheme.h"

typedef struct {
    const scheme *scheme;
    model *model; /* NULL unless --model was given, which only FORM_DELAY accepts */
    slong digits; /* significant digits of an irrational value */
    const real_type *real;
} report_job;

/* Only `chart` may be NULL. After a fault, whatever was added is thrown away. */
typedef struct {
    /* Whole lines, after the line with the name and order. */
    bool (*text)(text *out, const report_job *job, fault *why);
    /* Members of an object that is already open: see report/json.h. */
    bool (*json)(text *out, const report_job *job, fault *why);
    /* The body of the scheme's section, using only amsmath: see report/latex.h. */
    bool (*latex)(text *out, const report_job *job, fault *why);
    bool (*constants)(constant_set *set, const report_job *job, fault *why);
    /* Fills an empty chart with the scheme's grid functions. */
    bool (*chart)(chart *figure, const report_job *job, fault *why);
} report_form;

/* Each is in its own NAME_report.c. */
extern const report_form MULTISTEP_REPORTS, COLLOCATION_REPORTS, LAYER_REPORTS, STABILISED_REPORTS,
    DELAY_REPORTS, TABLE_REPORTS;

#endif
