/* delay(x, lag) and memory(kernel, x, lag). */
#ifndef MODEL_LAGGED_H
#define MODEL_LAGGED_H

#include "model/model.h"

/* Checks the arguments and gives the leaf for them, or NO_TERM on a fault. A delay's kernel is
 * NO_TERM. */
term lagged_term(model *m, term kernel, term state, term lag, position at, fault *why);

/* Whether a lag depends on time or on a state; and the first that does, or NULL. */
bool lagged_varies(const model *m, size_t index);
const lagged_value *lagged_first_varying(const model *m);

/* A flag for each past value that the roots read, or the lags of those do; and the same for all of
 * the equations, events and outputs. Caller frees. */
bool *lagged_read_by(const model *m, const term *roots, size_t count);
bool *lagged_in_use(model *m);

/* Puts by[i], unless it is NO_TERM, for each past value i below `known`: in these terms, or in all
 * of the equations, events and outputs. */
void lagged_replace(graph *g, term *terms, size_t count, const term *by, size_t known);
void lagged_replace_all(model *m, const term *by, size_t known);

/* Rewrites the equations and extra outputs so that a delay whose lag the parameters make zero reads
 * the present value. */
void lagged_allow_zero(model *m);

#endif
