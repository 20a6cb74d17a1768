/* Memory that lasts as long as the program does. */
#ifndef HOST_MEMORY_H
#define HOST_MEMORY_H

#include "smith_types.h"

/* Zeroed, and never NULL: the program ends if there is no more. */
void *host_new(size_t count, size_t size);
smith_real *host_new_reals(size_t count);

#endif
