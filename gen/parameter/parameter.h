/* A method with one free parameter: a named quantity of a method file, or a node of a scheme. */
#ifndef PARAMETER_PARAMETER_H
#define PARAMETER_PARAMETER_H

#include "base/fault.h"
#include "scheme/scheme.h"

typedef struct free_parameter {
    char *name;
    fmpq_t from, to;
    bool is_narrowed; /* the range was cut down to where the node stays between its neighbours */
    /* With denominators cleared, no coefficient of the characteristic polynomial has a higher
     * degree in the parameter. */
    slong degree_bound;
    /* Initialises `phi`, or returns false if there is no method at this value. */
    bool (*method_at)(characteristic *phi, const struct free_parameter *p, const fmpq_t value);
    const char *path;      /* of a file, */
    struct method *source; /* and its method at some value */
    scheme sample;         /* a scheme at some value of its node, */
    slong node;            /* and which node that is */
} free_parameter;

/* Reads NAME=FROM:TO. The parameter needs free_parameter_clear whether or not this succeeds. */
bool free_parameter_init(free_parameter *p, const char *typed, fault *why);
void free_parameter_clear(free_parameter *p);

/* One of these then says what the parameter belongs to. `path` must outlive it. */
bool free_parameter_of_scheme(free_parameter *p, const char *name, fault *why);
bool free_parameter_of_file(free_parameter *p, const char *path, fault *why);

/* The range is cut into this many equal parts for sampling. The number is prime. */
enum { PARAMETER_PARTS = 20219 };

/* The place among those of each sample in turn. The first PARAMETER_PARTS - 1 are distinct. */
slong free_parameter_place(slong index);
void free_parameter_sample(fmpq_t value, const free_parameter *p, slong place);

#endif
