/* How terms depend on time, as far as a memory kernel or a fixed grid is concerned. */
#ifndef MODEL_TIMING_H
#define MODEL_TIMING_H

#include "model/graph.h"

/* a + b, which is TERM_ZERO if b is -a. */
term cancelling_sum(graph *g, term a, term b);

/* For each node under the root, its slope by OP_TIME or OP_PAST_TIME if that is constant, and
 * otherwise NO_TERM. Caller frees. */
term *timing_slopes(graph *g, term root, operation leaf);

/* Whether a kernel stays the same when t and s move together, as its form shows. */
bool timing_is_convolution(graph *g, term kernel);

/* Adds the switches under the roots that depend on time or on a state. */
void timing_add_switches(term_list *switches, const graph *g, const term *roots, size_t count);

/* Adds lengths, as terms in the start time t, such that a grid from t whose step divides them has a
 * point wherever one of the switches acts. Returns false if some switch has no such lengths. With
 * `guess`, it also adds lengths that are only likely to serve. */
bool timing_add_marks(term_list *marks, graph *g, const term_list *switches, bool guess);

/* Whether some switch on time alone has no such lengths, and so may act and be undone between two
 * points of a grid. */
bool timing_may_hide_switch(const graph *original, const term *roots, size_t count);

/* Makes each switch that depends on time alone read s for t, so that either of its limits can be
 * taken. */
void timing_detach_switches(graph *g, term *terms, size_t count);

#endif
