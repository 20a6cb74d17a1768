/* The series of runs that `compare` makes, and the reference that they are measured against. */
#ifndef CLI_COMPARE_STUDY_H
#define CLI_COMPARE_STUDY_H

#include "cli/compare_trial.h"

typedef struct {
    trial_problem problem;
    fmpq *settings;        /* the tolerances; or the fixed steps, of which each is half the last */
    slong count, usable;   /* only the first so many are run */
    const char *max_steps; /* as typed, or NULL; the reference keeps the default */
    trial reference;       /* empty until a run is seen to need one */
    comparison measured;
    string_list warned;
} study;

/* Beyond this many states, arithmetic wider than double is too slow to choose unasked. */
enum { STUDY_MOST_STATES_IN_WIDE_REALS = 64 };

trial_plan study_plan(const study *all, const scheme *s, slong index);

/* Runs one scheme, and adds it to what is measured. The scheme and the label must outlive that. */
bool study_scheme(study *all, const scheme *s, const char *label, fault *why);

#endif
