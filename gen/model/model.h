/* A system M y' = f(t, y), read from a model file. f may also use past values of y. */
#ifndef MODEL_MODEL_H
#define MODEL_MODEL_H

#include "base/fault.h"
#include "base/real.h"
#include "model/inputs.h"
#include "model/sparse_terms.h"
#include "model/warnings.h"

enum { MODEL_MAX_STATES = 100000, MODEL_MAX_LAGGED = 2000 };

/* Parallel arrays; the names are in the model's `names`. */
typedef struct {
    const char **names;
    term *terms;
    size_t count;
} named_terms;

/* What the leaf OP_LAGGED of this index stands for: delay(state, lag), or with a kernel in t and
 * OP_PAST_TIME, memory(kernel, state, lag). The lag of a delay may use t, the states and earlier
 * past values; that of an integral depends on the parameters alone. */
typedef struct {
    size_t state;
    term lag, kernel; /* a delay's kernel is NO_TERM */
    position at;
} lagged_value;

/* Assignments are made in order, and each sees those before it. */
typedef struct {
    int direction; /* 1, -1, or 0 for both */
    term condition;
    size_t *states;
    term *values;
    size_t count;
    position at;
} model_event;

typedef struct {
    graph graph;
    string_list names; /* owns the text of every name below, and of the graph's labels */
    /* The states' names as they are first declared, and f in the order of the equations. Unless
     * there is a mass matrix, the two orders agree. */
    named_terms rates;
    position *equations_at; /* for each equation, in the order in which they were read */
    bool has_mass;          /* M is not the identity */
    sparse_terms mass; /* if so its entries, row by row, which depend on the parameters alone */
    position mass_at;  /* the first equation that is not x' = ... */
    named_terms parameters; /* their default values, which are numbers */
    size_t missing_count;   /* the last so many have no default, and their numbers mean nothing */
    named_terms derived;    /* formulas in the parameters */
    named_terms auxiliaries;
    size_t *shown;      /* the columns that the file asks for: the states count first, */
    size_t shown_count; /* and then the auxiliaries. 0 stands for all of them */
    term *starts, *exacts, *histories; /* for each state; the last two may be NO_TERM */
    lagged_value *lagged;
    size_t lagged_count;
    model_event *events;
    size_t event_count;
    fmpq_t start_time, duration; /* the duration is negative for a run backwards */
    fmpq_t spacing;              /* of the output: positive, or 0 for every step */
    bool has_clock;              /* the last state stands for t: see arc_length.h */
    term largest;                /* the constant of largest size */
    position largest_at;
    input_list inputs; /* every position points into these */
    warning_list warnings;
    const char *ending; /* of a file in its format, such as ".ode" */
} model;

/* A model with no equations, for a reader to fill in. */
void model_init(model *m);
void model_clear(model *m);

/* Empties it of all but its inputs and warnings, for a reader that needs a second pass. */
void model_restart(model *m);

/* Once `rates` names the states, makes the arrays that go with them. Each state starts at 0. */
void model_allot_states(model *m);

/* Readers report each term that the text spells out, so that model_fits can say where. */
void model_note_term(model *m, term value, position at);

/* Whether its constants are within the range of the type. */
bool model_fits(const model *m, const real_type *real, fault *why);

bool model_has_exact(const model *m);

/* Lists, for the caller to free, the parameters with no default that `is_given` does not flag; it
 * may be NULL. Sets `first` if there is any. */
char *model_missing_names(const model *m, const bool *is_given, const char **first);

/* Counted as in `shown`. */
const char *model_column_name(const model *m, size_t column);

void named_terms_add(named_terms *list, const char *name, term value);

#endif
