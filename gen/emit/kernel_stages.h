/* Plans a kernel that is too long to write out, and too irregular for one loop to compute an output
 * whole: the rates of a reaction network, say. Its shared terms are stored in an array v[], stage
 * by stage, and each stage is a loop over terms of one shape. Sums of any length are one shape. */
#ifndef EMIT_KERNEL_STAGES_H
#define EMIT_KERNEL_STAGES_H

#include "emit/kernel_loop.h"

/* Its members may read those before them. */
typedef struct {
    size_t first, count; /* among the members */
    bool is_output;      /* so the places are in the target, and not in v[] */
    bool is_sums;
} kernel_stage;

typedef struct {
    loop_member *members;
    kernel_stage *stages;
    size_t member_count, count;
    size_t stored; /* the length of v[] */
} kernel_stages;

/* Sorts the shapes anew, with the stored terms as leaves. A kernel of vectors must have held terms.
 * False, with the shapes as they were and nothing to clear, if v[] would be longer than `most`. */
bool kernel_stages_init(kernel_stages *plan, kernel_shapes *shapes, kernel_outputs outputs,
                        size_t most);
void kernel_stages_clear(kernel_stages *plan);

/* The loop of a stage of sums. Its result is summand e, for e from START[j] up to START[j + 1]. */
void kernel_stages_sum_loop(kernel_loop *loop, const kernel_shapes *shapes, const real_type *real,
                            const loop_member *members, size_t count);

#endif
