/* A system y' = f(t, y), read from a model file. */
#ifndef MODEL_MODEL_H
#define MODEL_MODEL_H

#include "model/graph.h"
#include "model/statements.h"

enum { MODEL_MAX_STATES = 500 };

/* Parallel arrays; the names belong to the model's statements. */
typedef struct {
    const char **names;
    term *terms;
    size_t count;
} named_terms;

typedef struct {
    graph graph;
    statement_list statements;
    named_terms rates;      /* one for each state */
    named_terms parameters; /* their default values, which are numbers */
    named_terms auxiliaries;
    term *starts, *exacts;       /* for each state; an exact solution may be NO_TERM */
    fmpq_t start_time, duration; /* the duration is negative for a run backwards */
    fmpq_t spacing;              /* of the output: positive, or 0 for every step */
} model;

/* The model needs model_clear whether or not this succeeds. `file` must outlive it. */
bool model_parse(model *m, const char *contents, const char *file, fault *why);
bool model_read(model *m, const char *path, fault *why);
void model_clear(model *m);

bool model_has_exact(const model *m);

#endif
