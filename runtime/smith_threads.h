/* Shares independent tasks among threads, if it is compiled with OpenMP. For emitted code. */
#ifndef SMITH_THREADS_H
#define SMITH_THREADS_H

#include "smith_types.h"

#ifdef _OPENMP
enum { SMITH_HAS_THREADS = 1 };
#else
enum { SMITH_HAS_THREADS = 0 };
#endif

typedef void smith_task(void *context, int index);

/* Runs the task for each index below `count`. A thread gets the same indices every time, and so
 * finds their data in its cache. */
static inline void smith_share(int threads, int count, smith_task *task, void *context)
{
    if (SMITH_HAS_THREADS && threads > 1 && count > 1) {
#ifdef _OPENMP
#pragma omp parallel for num_threads(threads) schedule(static)
#endif
        for (int index = 0; index < count; index++)
            task(context, index);
        return;
    }
    for (int index = 0; index < count; index++)
        task(context, index);
}

#endif
