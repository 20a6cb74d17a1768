/* Prints terms of a model's graph as the statements of one C function. */
#ifndef EMIT_KERNEL_H
#define EMIT_KERNEL_H

#include "base/real.h"
#include "base/text.h"
#include "emit/held.h"

/* What t and the states are in the function. */
typedef enum {
    DIALECT_SCALAR,
    DIALECT_LANES, /* blocks with one value to a node */
    DIALECT_JETS,  /* blocks with Taylor coefficients */
    DIALECT_SERIES
} dialect;

/* What a kernel calls the leaves of its graph, and the type of its temporaries. */
typedef struct {
    const char *time, *states, *parameters, *type;
} kernel_names;

/* Assigns terms[i] to target[i], and passes over any that is NO_TERM. */
typedef struct {
    const char *target;
    const term *terms;
    size_t count;
    const char *const *notes;  /* optional: a comment for each */
    const kernel_names *names; /* NULL for t, y, p and the dialect's own type */
    bool is_one_vector;        /* its blocks are, and so compile almost as fast as scalars */
} kernel_outputs;

/* With `held`, what does not move within a step is read from there, and added if it is new.
 * Without, it is computed in place. The function has p[], y[], t, and where a model has them past[]
 * and s. A large kernel has loops over j, so the target must not be an array that it reads. Caller
 * frees. */
char *kernel_print(const graph *g, const real_type *real, kernel_outputs outputs, dialect form,
                   held_terms *held);

/* Assignments that are run one at a time, in any order. Assignment i is made by the statements
 * code[shape[i]], with j set to member[i]. */
typedef struct {
    string_list code;
    size_t *shape, *member;
} kernel_cases;

/* Assignment i gives terms[i] to target[places[i]], and may read the target. */
void kernel_cases_init(kernel_cases *cases, const graph *g, const real_type *real,
                       kernel_outputs outputs, const size_t *places);
void kernel_cases_clear(kernel_cases *cases);

#endif
