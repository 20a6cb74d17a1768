/* Dense output for any table, and how its error is held to the tolerance. */
#ifndef TABLES_DENSE_OUTPUT_H
#define TABLES_DENSE_OUTPUT_H

#include "tables/dense_fit.h"

/* When a step must test the defect of its polynomial, as in Enright (1989), at the cost of one
 * more evaluation of f. */
typedef enum {
    DEFECT_NEVER,   /* the embedded estimate bounds the error within the step too */
    DEFECT_IF_READ, /* it bounds that at the end only */
    DEFECT_ALWAYS   /* there is none, or it misses the errors of some simple equations */
} defect_need;

typedef struct {
    dense_fit fit;
    slong error_power;
    defect_need need;
    /* The defect at this part of the step, times the gain, is about the largest error within it. */
    double check_point, check_gain;
} dense_output;

/* An explicit table gains stages until its polynomial is as accurate as its estimate supposes. */
void dense_output_init(dense_output *dense, stages *form);
void dense_output_clear(dense_output *dense);

#endif
