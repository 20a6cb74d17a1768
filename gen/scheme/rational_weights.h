/* Irrational nodes still give some rational weights, such as 5/18 for three Gauss nodes. */
#ifndef SCHEME_RATIONAL_WEIGHTS_H
#define SCHEME_RATIONAL_WEIGHTS_H

#include "scheme/nodes.h"

/* Replaces a ball by a fraction wherever exact arithmetic in the nodes' field shows them equal.
 * An irrational node has one condition. */
void recognise_rational_weights(number *weights, const node_set *set, const node *row);

#endif
