// Gives a model's kernels their past values. The kind of step must define fit_trial, and call
// history_try before it evaluates f within a step.

/* Delays by collocation, after Guglielmi and Hairer (2001). The history is the polynomials of the
 * steps taken, and a past value is one of them evaluated. */
#include "smith_path.h"
#ifdef T_integral_count
#include "smith_tape.h"
#endif

#include "templates/history/tables.c"

#include "templates/history/steps.h"
#ifdef T_integral_count

#include "templates/history/integrals.h"
#endif

#include "templates/history/values.h"

#include "templates/history/breaks.h"

#include "templates/history/features.h"

#include "templates/history/stepping.h"
