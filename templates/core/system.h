// What every kind of step has of its system, whether that is a model or callbacks. It goes after
// the kind's constants and before its step; method.h follows the step.
//
// A kind's step_work must begin with `system_work system`. It may use SIZE(w), SWITCHES, evaluate,
// system_rates and, if it has asked for series rooms, system_series.

#ifdef T_series_rooms
/* The arguments and the results of f on Taylor series. Each thread needs a room of its own. */
typedef struct {
    smith_series *y, *f;
} series_room;

#include "templates/core/rooms.c"
#endif

#ifdef T_has_model
#ifdef T_has_removable
#include "smith_removable.h"
#endif
#ifdef T_tape
#include "smith_tape.h"
#endif

#include "templates/core/model_kernels.c"

#ifdef T_tape
#include "templates/core/tape.c"
#endif

#ifdef T_reads_past
#include "templates/history/history.h"

#endif
#include "templates/core/model_system.h"
#else
#include "templates/core/callback_system.h"
#endif

/* The reals of a stepper's scratch space. */
#define SCRATCH(size) ((size) + 3 * (size_t)SWITCHES)

/* A step to try. A fixed one has no error to estimate, and its tolerance is that of rounding. */
typedef struct {
    smith_real h, t_next;
    const smith_tolerance *tolerance;
    bool is_fixed;
    bool is_read; /* something may interpolate in it */
} step_request;

/* f(t, y), on the branches that were chosen at the last restart. */
static inline smith_status evaluate(smith_stepper *s, smith_real t, const smith_real *y,
                                    smith_real *f)
{
    s->statistics.evaluations++;
    return system_rates(s->work, 0, t, y, f);
}

/* As in Kahan's summation, what rounding leaves out of a state goes into its next change. This
 * drops it if it is more than the rounding of the state, which has then been set to something else.
 */
static inline smith_real rounding_left(smith_real left, smith_real end)
{
    return end + left == end ? left : 0;
}
