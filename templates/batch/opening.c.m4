m4_dnl   T_name
#include "T_name«»_batch.h"
