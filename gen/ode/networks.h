/* XPPAUT's special functions that are weighted sums over an array: conv, sparse and mmult,
 * their forms with a function of two arguments, and those with delays. */
#ifndef ODE_NETWORKS_H
#define ODE_NETWORKS_H

#include "base/syntax.h"

typedef enum {
    NETWORK_REFLECTED, /* a convolution whose array is mirrored at its ends */
    NETWORK_PERIODIC,
    NETWORK_PADDED, /* with zeros */
    NETWORK_SPARSE,
    NETWORK_DENSE
} network_layout;

/* Output i is the sum over its inputs k of weight * source, or of weight * function(source,
 * target i). The trees are names; those that the kind lacks are NULL. */
typedef struct {
    network_layout layout;
    long outputs, inputs;
    const syntax *weights, *indices, *lags; /* tables */
    const syntax *source, *target, *function;
} network;

/* Fails, naming it, unless such a network is implemented. */
bool network_check_kind(const char *name, size_t length, position at, fault *why);

bool network_init(network *net, const syntax *call, fault *why);

/* Where the tables hold what belongs to input k of output i. */
long network_entry(const network *net, long i, long k);

/* The place of that input in the source array, or -1 for none. Not for a sparse network. */
long network_source(const network *net, long i, long k);

#endif
