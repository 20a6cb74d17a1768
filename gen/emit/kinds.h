/* The kinds of step, and what each can do. */
#ifndef EMIT_KINDS_H
#define EMIT_KINDS_H

#include "emit/emission.h"

typedef struct {
    const char *title;   /* in the manual */
    const char *example; /* a scheme of this kind, to recommend */
    bool (*includes)(const scheme *s);
    feature_set features;
    kind_code *code;
    const char *source; /* the template of NAME.c */
} step_kind;

/* The kind of the job's scheme. NULL, with a fault that names a scheme that would serve, if there
 * is none or it lacks a feature that the job is seen to need. */
const step_kind *kind_for(const stepper_job *job, fault *why);

/* Adds the same advice to the fault of a kind that turned out to lack these features. */
void kinds_advise(fault *why, const stepper_job *job, feature_set lacking);

/* Appends the manual's table of features, in Markdown. */
void kinds_table(text *out);

#endif
