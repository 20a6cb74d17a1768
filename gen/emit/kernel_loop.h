/* One loop over j that computes several terms of the same shape. */
#ifndef EMIT_KERNEL_LOOP_H
#define EMIT_KERNEL_LOOP_H

#include "base/text.h"
#include "emit/kernel_shapes.h"

typedef struct {
    term value;
    size_t place; /* among the outputs */
} loop_member;

/* The outputs in the order of their shapes, which stand in the place of their values. Caller frees.
 */
loop_member *kernel_members_by_shape(size_t *count, const kernel_shapes *shapes,
                                     kernel_outputs outputs);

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

/* Members that are stored terms are computed if `defines`, and otherwise read. */
void kernel_loop_init(kernel_loop *loop, const kernel_shapes *shapes, const real_type *real,
                      const loop_member *members, size_t count, bool defines);
void kernel_loop_clear(kernel_loop *loop);

/* A loop with its places, and a body that the caller builds. */
void kernel_loop_init_empty(kernel_loop *loop, const loop_member *members, size_t count);

/* Adds an item, which it frees, to those of a table; and declares the table, and clears them. */
void kernel_table_add(text *items, char *item);
void kernel_loop_declare(kernel_loop *loop, const char *type, const char *name, text *items);

#endif
