/* LAPACK as a smith_linear, in double or single precision. Link smith_lapack.c and -llapack. */
#ifndef SMITH_LAPACK_H
#define SMITH_LAPACK_H

#include "smith_linear.h"

#define smith_lapack_size SMITH_TYPED(smith_lapack_size)
#define smith_lapack_init SMITH_TYPED(smith_lapack_init)

#ifdef __cplusplus
extern "C" {
#endif

/* Like smith_banded_size and smith_banded_init. The factors are banded or dense, whichever takes
 * less room. For threads, the LAPACK that is linked must be reentrant. */
size_t smith_lapack_size(const smith_pattern *pattern, size_t slots);
smith_status smith_lapack_init(smith_linear *linear, void *workspace, size_t bytes,
                               const smith_pattern *pattern, size_t slots);

#ifdef __cplusplus
}
#endif

#endif
