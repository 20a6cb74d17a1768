/* Gershgorin's discs of a matrix of terms, with entries and rows that repeat listed once. */
#ifndef MODEL_DISCS_H
#define MODEL_DISCS_H

#include "model/sparse_terms.h"

typedef struct {
    term *entries;
    size_t entry_count;
    /* Disc after disc: the number of its other entries, the index of its centre, and theirs. */
    size_t *list;
    size_t length;
} discs;

/* The matrix is in the order of its rows. */
void discs_init(discs *found, const graph *g, const sparse_terms *matrix);
void discs_clear(discs *found);

#endif
