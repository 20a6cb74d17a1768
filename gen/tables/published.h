/* The published tables that have names. Each is the method file NAME.txt in this folder. */
#ifndef TABLES_PUBLISHED_H
#define TABLES_PUBLISHED_H

#include "tables/table_scheme.h"

typedef struct {
    const char *name, *meaning;
    /* As `check` finds them. The tests confirm that, so that no command need wait for it. */
    slong order, embedded_order;
} published_table;

/* The last has a NULL name. */
extern const published_table PUBLISHED_TABLES[];

/* In any case of letters; NULL if there is none. */
const published_table *published_find(const char *name);

/* NULL on a fault. */
method *published_method(const published_table *published, fault *why);

/* The scheme needs scheme_clear whether or not this succeeds. */
bool published_scheme(scheme *s, const published_table *published, fault *why);

/* Adds to the fault of a name that no family has, if it is near one of these. */
void published_suggest(fault *why, const char *name);

/* A line for each, as families_describe gives. */
void published_describe(text *out);

#endif
