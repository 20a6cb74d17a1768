#include "host_table.h"

static const host_table EXTRAS = {model_march};
