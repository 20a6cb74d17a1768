/* The split system, written out: x' = G^-1 Q1 (f - B0 x - H) and y = G^-1 Q2 (f - H). */
#ifndef REPORT_SPLIT_SYSTEM_H
#define REPORT_SPLIT_SYSTEM_H

#include "model/split.h"

typedef enum { SIDE_X, SIDE_Y, SIDE_H, SIDE_F, SIDE_COUNT } side_kind;

typedef struct {
    model own; /* shares the model's graph, but has equations of its own for the split to rewrite */
    model *source;
    model_split split;
    fmpq_mat_t on_x; /* -G^-1 Q1 B0 */
    term *rates;     /* at the model's own parameters */
} split_system;

/* Needs split_system_clear whether or not it succeeds. */
bool split_system_init(split_system *system, model *m, fault *why);
void split_system_clear(split_system *system);

/* The right side for one component, as plain text. Caller frees. */
char *split_system_side(const split_system *system, side_kind kind, slong row);

/* The displays for x' and y. */
void split_system_latex(text *out, const split_system *system);

#endif
