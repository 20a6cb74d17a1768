/* A derived scheme, as plain data. Later stages read the parts that are present. */
#ifndef SCHEME_SCHEME_H
#define SCHEME_SCHEME_H

#include "scheme/characteristic.h"
#include "scheme/nodes.h"

typedef struct {
    char *name;
    slong order;
    characteristic stability;
    node_set *nodes; /* of a collocation scheme */
} scheme;

/* Accepts a scheme that is all zero bytes, or whose derivation failed. */
void scheme_clear(scheme *s);

#endif
