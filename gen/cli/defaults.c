#include "cli/defaults.h"

#include "smith_driver.h"

#define SPELLING(number) #number
#define SPELLING_OF(macro) SPELLING(macro)

const char DEFAULT_RTOL[] = SPELLING_OF(SMITH_DEFAULT_RTOL);
const char DEFAULT_FLOAT_RTOL[] = SPELLING_OF(SMITH_DEFAULT_FLOAT_RTOL);
const char DEFAULT_ATOL_RATIO[] = SPELLING_OF(SMITH_DEFAULT_ATOL_RATIO);
const long DEFAULT_MAX_STEPS = SMITH_DEFAULT_MAX_STEPS;
