/* Runs the code of a step on symbols: each variable becomes a sum over t, y and the values of f. */
#ifndef NOTATION_PROGRAM_RUN_H
#define NOTATION_PROGRAM_RUN_H

#include "notation/evaluate.h"

enum { TERM_ONE, TERM_TIME, TERM_STATE, TERM_STAGE, TERMS = TERM_STAGE + METHOD_MAX_STAGES };

/* In the weights z stands for h, and NULL for 0. */
typedef struct {
    quantity *weight[TERMS];
    const statement *from;
} combination;

typedef struct {
    char *name;
    combination value;
    bool is_read;   /* by a later stage, or by a later sum that holds y */
    bool is_output; /* an estimate of the error uses it, or it is returned */
} program_variable;

typedef struct {
    combination time, state; /* `time.from` is NULL if f takes no time */
} program_stage;

typedef struct {
    evaluator *e;
    program_variable *variables; /* one for each assignment, in order */
    size_t variable_count;
    program_stage stages[METHOD_MAX_STAGES];
    slong stage_count;
    size_t time_argument, state_argument;
    statement *running;
} program_run;

/* The first statement that calls f; NULL if there is none. */
statement *program_first_call(const document *o);

/* It needs program_run_clear whether or not this succeeds. */
bool program_run_init(program_run *run, evaluator *e);
void program_run_clear(program_run *run);

#endif
