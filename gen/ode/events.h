/* Adds events and their assignments to the model, and warns where XPPAUT acts otherwise. */
#ifndef ODE_EVENTS_H
#define ODE_EVENTS_H

#include "ode/resolve.h"
#include "ode/states_read.h"

typedef struct {
    resolver *resolver;
    states_read *read;
    size_t *changed_by, *read_by; /* for each state, the count of events when one last did so */
} event_builder;

void event_builder_init(event_builder *b, resolver *r, states_read *read);
void event_builder_clear(event_builder *b);

/* Each takes the statement that the resolver has just given this value. */
void event_open(event_builder *b, const statement *s, term condition);
bool event_assign(event_builder *b, const statement *s, term value);

#endif
