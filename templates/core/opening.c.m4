m4_dnl What a smith_stepper's source has before its constants.
m4_dnl   T_name, T_scheme
#define SMITH_IN_STEPPER
#include "T_name.h"

#include <string.h>

#include "smith_arena.h"
#include "smith_math.h"

#define SCHEME "T_scheme"
