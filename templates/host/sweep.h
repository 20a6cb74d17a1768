#include "host_sweep.h"
#include "model_batch.h"

static const host_batch EXTRAS = {model_batch_workspace_size, model_solve_batch};
