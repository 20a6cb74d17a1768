/* A collocation scheme in the form that a stepper solves, with time in units of the whole step.
 * The unknowns z are the Taylor coefficients of u - u(0) at the nodes above 0, and the known data
 * k are those at 0. templates/collocation/tables.c.m4 says what each table is for. */
#ifndef SCHEME_STEP_FORM_H
#define SCHEME_STEP_FORM_H

#include "base/fault.h"
#include "base/real.h"
#include "base/table.h"
#include "scheme/interpolation.h"
#include "scheme/nodes.h"

enum { STEP_MAX_CONDITIONS = 24, STEP_READOUTS = 4 };

/* A table named _KNOWN has a row for each of k, and the one before it a row for each of z. */
typedef enum {
    TABLE_DERIVATIVE,
    TABLE_DERIVATIVE_KNOWN,
    TABLE_READOUT,
    TABLE_READOUT_KNOWN,
    TABLE_ENDING,
    TABLE_ENDING_KNOWN,
    TABLE_FROM_END,
    TABLE_MONOMIAL,
    TABLE_DENSE,
    TABLE_INFLUENCE,
    TABLE_SHIFT,
    TABLE_TO_SHIFTED,
    TABLE_FROM_SHIFTED,
    TABLE_COUNT
} table_name;

typedef struct {
    node_set *nodes; /* scaled */
    const real_type *real;
    slong known, unknowns, shifts;
    functional lanes[STEP_MAX_CONDITIONS]; /* what each unknown is */
    slong guess_terms;
    bool carries_start;
    number check_point, check_gain, start_gain;
    int newton_strictness; /* Newton's method leaves this many times less error than is usual */
    double amplification;  /* of rounding errors, as a power of two */
    table tables[TABLE_COUNT];
} step_form;

#endif
