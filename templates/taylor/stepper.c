// The explicit Taylor step on a model. gen/emit/taylor_code.c derives its recurrences.

/* Taylor's method. One step sums the series of u(x) = y(t + x h) as far as x^ORDER. Coefficient k
 * of f gives coefficient k + 1 of u, and comes from the lower ones by the recurrences of Moore
 * (1966).
 */
#include "templates/core/opening.c"

#include "templates/taylor/sizes.c"

#include "templates/core/system.h"

#include "templates/taylor/kernels.c"

#include "templates/taylor/step.h"

#include "templates/core/method.h"
#ifdef T_takes_threads

#include "templates/collocation/small_threads.c"
#endif
