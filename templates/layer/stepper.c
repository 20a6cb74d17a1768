// A scheme for eps u' + a u = f: a smith_stepper for a model, or else the functions of header.h.

/* Steps of eps u' + a(t) u = f(t), after Zverev, which are stable however small eps is. With
 * z = a h/eps and g = f h/eps at the step's points, each is one expression in z, g and u. */
#ifdef T_has_model
#include "templates/core/opening.c"
#else
#include "templates/layer/opening.c"
#endif

#include "templates/layer/constants.c"

#include "templates/layer/next_value.h"

#ifdef T_formula
#include "templates/layer/taylor.h"
#else
#include "templates/layer/exponential.h"
#endif

#ifdef T_has_model
#include "templates/core/system.h"

#include "templates/layer/model_kernels.c"

#include "templates/layer/errors.h"

#include "templates/layer/step.h"

#include "templates/core/method.h"

#include "templates/layer/model_functions.c"
#else
#include "templates/layer/lanes.h"

#ifdef T_formula
#include "templates/layer/taylor_lanes.h"
#else
#include "templates/layer/exponential_lanes.h"
#endif

#include "templates/layer/arrays.h"

#include "templates/layer/functions.c"
#endif
