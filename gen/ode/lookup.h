/* XPPAUT's tables: values at evenly spaced points, and the curve that joins them. */
#ifndef ODE_LOOKUP_H
#define ODE_LOOKUP_H

#include "model/graph.h"

/* Between the points, a file's values are found by a search that is written out in full. */
enum { LOOKUP_MAX_POINTS = 100000000, LOOKUP_MAX_SEARCHED = 20000 };

typedef enum { LOOKUP_LINEAR, LOOKUP_CONSTANT, LOOKUP_CUBIC } lookup_shape;

typedef struct {
    lookup_shape shape;
    slong count; /* 2 or more */
    fmpq_t first, spacing;
    fmpq *values; /* NULL if a formula gives them */
} lookup_table;

/* Takes last > first. */
lookup_table *lookup_table_new(slong count, const fmpq_t first, const fmpq_t last);

/* Accepts NULL. */
void lookup_table_free(lookup_table *table);

/* An argument's place: the whole number of the interval that it lies in, or of the nearest, and
 * its distance from that interval's start, in intervals. */
typedef struct {
    term interval, fraction;
} lookup_place;

lookup_place lookup_locate(graph *g, const lookup_table *table, term x);

/* The argument at a point, which is a whole number; and a file's value `shift` points further on.
 */
term lookup_argument(graph *g, const lookup_table *table, term point);
term lookup_value(graph *g, const lookup_table *table, term point, slong shift);

/* The curve at a place, from the values at its interval's ends. Beyond the table, it is the
 * straight line through the nearest two. */
term lookup_join(graph *g, const lookup_table *table, lookup_place place, const term ends[2]);

#endif
