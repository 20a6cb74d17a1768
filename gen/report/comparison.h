/* What `compare` measured, and how it is printed and drawn. */
#ifndef REPORT_COMPARISON_H
#define REPORT_COMPARISON_H

#include "base/real.h"
#include "figure/chart.h"

typedef struct {
    double setting; /* the tolerance, or the fixed step */
    char *failure;  /* NULL unless the run failed; nothing below counts then */
    double error;
    bool is_resolved; /* the error stands clear of the reference's own */
    double slope;     /* with fixed steps: the order seen since the run before, or NAN */
    long steps, rejected, evaluations, factorisations;
    double seconds;
} measured_run;

typedef struct {
    const char *name, *label;
    slong order;
    measured_run *runs;
    size_t count;
    double observed_order; /* NAN if the runs show none */
    bool has_settled;      /* the last slopes agree */
} measured_scheme;

typedef struct {
    const char *path; /* of the model */
    const real_type *real;
    bool has_fixed_steps;
    bool has_errors;    /* some run succeeded */
    char *reference;    /* the finer run, in words; NULL for the exact solution */
    double uncertainty; /* of that run */
    measured_scheme *schemes;
    size_t count;
} comparison;

void comparison_clear(comparison *measured);

void comparison_text(text *out, const comparison *measured);

/* A line for each scheme. */
void comparison_json(text *out, const comparison *measured);

/* Fills an empty chart. */
void comparison_chart(chart *figure, const comparison *measured);

#endif
