/* One loop over j that computes several terms of the same shape. */
#ifndef EMIT_KERNEL_LOOP_H
#define EMIT_KERNEL_LOOP_H

#include "base/text.h"
#include "emit/kernel_shapes.h"

typedef struct {
    term value;
    size_t place; /* among the outputs */
} loop_member;

/* A leaf of the body: code in j, or else a term of the kernel that is the same for every j. */
typedef struct {
    term own;
    char *code;
    term outer;
} loop_leaf;

typedef struct {
    graph body;
    term result;
    loop_leaf *leaves;
    term *shared; /* the terms of the body that the kernel also uses elsewhere */
    size_t leaf_count, shared_count;
    char *place;        /* code in j */
    size_t count;       /* of members */
    size_t first, last; /* of their places */
    text tables;        /* the declarations of what is not linear in j */
} kernel_loop;

void kernel_loop_init(kernel_loop *loop, const kernel_shapes *shapes, const real_type *real,
                      const loop_member *members, size_t count);
void kernel_loop_clear(kernel_loop *loop);

#endif
