/* Decides which parts of a kernel become loops. A small kernel has none. */
#ifndef EMIT_KERNEL_PLAN_H
#define EMIT_KERNEL_PLAN_H

#include "emit/kernel_loop.h"

/* What a long sum adds or subtracts next: one term, or if that is NO_TERM those of a loop. */
typedef struct {
    operation op;
    term single;
    kernel_loop loop;
} sum_part;

typedef struct {
    term total, start;
    sum_part *parts;
    size_t count;
} long_sum;

typedef struct {
    kernel_loop *loops;
    long_sum *sums; /* in falling order of their terms */
    size_t loop_count, sum_count;
    size_t length; /* roughly, the operations that are printed */
    bool *in_loop; /* for each output */
    bool *outside; /* for each term: it is needed outside the loops, or before them */
} kernel_plan;

void kernel_plan_init(kernel_plan *plan, const kernel_shapes *shapes, const real_type *real,
                      kernel_outputs outputs);
void kernel_plan_clear(kernel_plan *plan);

#endif
