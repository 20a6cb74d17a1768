/* A derived scheme, as plain data. Later stages go by its form, and never by its family. */
#ifndef SCHEME_SCHEME_H
#define SCHEME_SCHEME_H

#include "scheme/characteristic.h"
#include "scheme/nodes.h"

typedef enum {
    FORM_CHARACTERISTIC, /* nothing but `stability`: a multistep method, or a method file */
    FORM_COLLOCATION,
    FORM_LAYER,      /* one expression for a step of eps u' + a u = f */
    FORM_STABILISED, /* an explicit three-term recurrence */
    FORM_DELAY,
    FORM_TABLE, /* the stages of a published method */
    FORM_COUNT
} scheme_form;

typedef struct scheme {
    char *name;
    slong order;
    characteristic stability;
    const char *no_stability; /* if it has no characteristic polynomial, the reason */
    scheme_form form;
    union {
        node_set *nodes;
        struct layer_scheme *layer;
        struct stabilised_scheme *stabilised;
        struct delay_scheme *delay;
        struct table_scheme *table;
    };
    void (*free_form)(struct scheme *s); /* NULL if there is nothing in the union */
} scheme;

/* Accepts a scheme that is all zero bytes, or whose derivation failed. */
void scheme_clear(scheme *s);

#endif
