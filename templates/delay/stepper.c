// A delay stepper. The step itself is in the runtime, smith_delay.c.

/* Piven's splitting scheme for A y' = F(t, y, past values), with Richardson's extrapolation. With
 * the columns of N spanning ker A, one Euler step is y += h slope(y), followed by
 * y += N correction(y) until that is zero. */
#include "templates/delay/tables.c"

#ifdef T_has_removable
#include "smith_removable.h"
#endif
#ifdef T_has_model
#include "templates/delay/model.c"

#include "templates/core/model_names.c"
#else
#include "templates/delay/callback.c"
#endif
