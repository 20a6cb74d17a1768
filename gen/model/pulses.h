/* Smooth pulses in time, which the first grid of a delay scheme must resolve. */
#ifndef MODEL_PULSES_H
#define MODEL_PULSES_H

#include "model/graph.h"

/* More than this are the cells of one field, which is seldom all at rest. */
enum { MAX_PULSES = 1000 };

/* A term for each exp, tanh, cosh and erf of time alone under the roots: about the
 * reciprocal of the time until its argument reaches zero. Past MAX_PULSES, none. */
term_list pulse_paces(graph *g, term_list roots);

#endif
