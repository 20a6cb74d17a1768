#include "ode/events.h"

#include <stdlib.h>
#include <strings.h>

#include "base/memory.h"

/* XPPAUT's own targets, which steer its run. */
static const struct {
    const char *name, *effect;
} STEERING[] = {
    {"arret", "ends XPPAUT's run; here the run goes on"},
    {"out_put", "picks the rows that XPPAUT prints; here every row is printed"},
    {"no_interp", "puts XPPAUT's event off to the end of its step; here it acts at the crossing"},
};

static const char *steering_effect(const char *name)
{
    for (size_t i = 0; i < COUNT_OF(STEERING); i++)
        if (strcasecmp(name, STEERING[i].name) == 0)
            return STEERING[i].effect;
    return NULL;
}

void event_builder_init(event_builder *b, resolver *r, states_read *read)
{
    const size_t states = r->model->rates.count;
    *b = (event_builder){r, read, memory_new(states, sizeof(size_t)),
                         memory_new(states, sizeof(size_t))};
}

void event_builder_clear(event_builder *b)
{
    free(b->changed_by);
    free(b->read_by);
}

void event_open(event_builder *b, const statement *s, term condition)
{
    model *m = b->resolver->model;
    *APPEND(m->events, m->event_count) =
        (model_event){.direction = s->direction, .condition = condition, .at = s->at};
    if (s->direction < 0 && s->value.kind >= SYNTAX_LESS)
        warn_at(b->resolver->differences, s->at,
                "XPPAUT misses a condition that falls from 1 to 0 but not below; write a "
                "difference, as in global 1 x-2");
}

/* The first state that the term reads and this event has changed, or NULL. */
static const char *first_changed(event_builder *b, term value, bool parameters_only)
{
    const model *m = b->resolver->model;
    states_read_find(b->read, &m->graph, value);
    for (size_t i = 0; i < b->read->count; i++) {
        const char *name = m->rates.names[b->read->states[i]];
        if (b->changed_by[b->read->states[i]] == m->event_count &&
            (!parameters_only || symbols_is_parameter(&b->resolver->symbols, name)))
            return name;
    }
    return NULL;
}

/* XPPAUT stores parameters only after the last assignment, and never renews a named quantity. */
static void check_stale_values(event_builder *b, const statement *s, term value)
{
    resolver *r = b->resolver;
    const char *changed = first_changed(b, value, true);
    if (changed != NULL) {
        warn_at(r->differences, s->at,
                "this uses the new value of '%s', but XPPAUT uses the old until the event ends; "
                "write the new value's formula here, or put this assignment first",
                changed);
        return;
    }
    for (size_t i = 0; i < r->quantities.count; i++)
        if ((changed = first_changed(b, r->quantities.items[i].value, false)) != NULL)
            warn_at(r->differences, r->quantities.items[i].at,
                    "this quantity follows the new value of '%s', but in XPPAUT it keeps its value "
                    "from before the event; write its formula here, or put this assignment first",
                    changed);
}

/* At the start, XPPAUT acts twice, and before it has evaluated any named quantity. */
static void check_start(event_builder *b, const statement *s, term value, size_t state)
{
    resolver *r = b->resolver;
    const size_t event = r->model->event_count;
    states_read_find(b->read, r->graph, value);
    for (size_t i = 0; i < b->read->count; i++)
        if (b->changed_by[b->read->states[i]] != event)
            b->read_by[b->read->states[i]] = event;
    if (b->read_by[state] == event)
        warn_at(r->differences, s->at,
                "this acts once at the start, but XPPAUT may act twice; set '%s' from values that "
                "the event leaves alone",
                s->name);
    if (r->quantities.count > 0)
        warn_at(r->differences, r->quantities.items->at,
                "at the start XPPAUT takes this quantity to be 0; write its formula here");
}

bool event_assign(event_builder *b, const statement *s, term value)
{
    resolver *r = b->resolver;
    model *m = r->model;
    const char *effect = steering_effect(s->name);
    if (effect != NULL && symbols_find(&r->symbols, s->name, NULL) == NULL) {
        warn_of_kind(&m->warnings, s->at, effect, "skipped %s, which %s", s->name, effect);
        return true;
    }
    const int state = resolve_state(r, s->name, s->at);
    if (state < 0)
        return false;
    model_event *event = &m->events[m->event_count - 1];
    if (event->count > 0)
        check_stale_values(b, s, value);
    if (event->direction == 0)
        check_start(b, s, value, (size_t)state);
    b->changed_by[state] = m->event_count;
    size_t count = event->count;
    *APPEND(event->states, count) = (size_t)state;
    *APPEND(event->values, event->count) = value;
    return true;
}
