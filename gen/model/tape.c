#include "model/tape.h"

#include <stdlib.h>

#include "base/memory.h"
#include "model/folds.h"

/* A power this high can make a pulse, as in sin(t)^200. */
enum { SHARP_POWER = 8 };

/* The equations hold their branches through a step, but an event's condition takes them afresh. */
typedef enum { HELD_BRANCHES, LIVE_BRANCHES, READINGS } reading;

typedef struct {
    tape *found;
    const graph *g;
    size_t states;            /* the past values count on from these */
    bool *has_branch;         /* a switch that depends on t or a state lies under it */
    size_t *places[READINGS]; /* of each term on the tape, from 1; 0 if it is not there */
} recorder;

static void index_list_add(index_list *list, size_t item)
{
    *APPEND(list->items, list->count) = item;
}

static size_t *place_of(const recorder *r, term a, reading how)
{
    return &r->places[r->has_branch[a] ? how : HELD_BRANCHES][a];
}

static bool is_held(const recorder *r, term a, reading how)
{
    return !r->g->nodes[a].moves && !(how == LIVE_BRANCHES && r->has_branch[a]);
}

/* A flag for each term that the roots need, as far down as those that are held. Caller frees. */
static bool *needed_by(const recorder *r, term_list roots, reading how)
{
    bool *needed = memory_new((size_t)r->g->count, sizeof *needed);
    for (size_t i = 0; i < roots.count; i++)
        needed[roots.terms[i]] = true;
    for (term a = r->g->count - 1; a >= 0; a--)
        for (int k = 0; needed[a] && !is_held(r, a, how) && k < 3; k++)
            if (r->g->nodes[a].operands[k] != NO_TERM)
                needed[r->g->nodes[a].operands[k]] = true;
    return needed;
}

static void record(const recorder *r, term_list roots, reading how, bool is_watched)
{
    tape *found = r->found;
    bool *needed = needed_by(r, roots, how);
    for (term a = 0; a < r->g->count; a++) {
        const graph_node *node = &r->g->nodes[a];
        if (!needed[a] || *place_of(r, a, how) != 0)
            continue;
        tape_entry entry = {a, is_held(r, a, how), {found->states.count, 0, 0}};
        for (int k = 0; !entry.is_held && node->operands[0] != NO_TERM && k < 3; k++)
            entry.operands[k] =
                *place_of(r, node->operands[node->operands[k] != NO_TERM ? k : 0], how) - 1;
        if ((node->op == OP_STATE || node->op == OP_LAGGED) && is_watched)
            index_list_add(&found->states,
                           (size_t)node->index + (node->op == OP_LAGGED ? r->states : 0));
        *APPEND(found->entries, found->count) = entry;
        *place_of(r, a, how) = found->count;
    }
    free(needed);
}

static void list_places(index_list *list, const recorder *r, term_list terms, reading how)
{
    for (size_t i = 0; i < terms.count; i++)
        index_list_add(list, *place_of(r, terms.terms[i], how) - 1);
}

/* `power` is that to which repeated squaring has raised something. */
static bool is_sharp(const graph *g, const graph_node *node, int power)
{
    const term b = node->operands[1];
    const fmpq *exponent = node->op == OP_POW ? graph_value(g, b) : NULL;
    switch (node->op) {
    case OP_MUL:
        return b == node->operands[0] && power >= SHARP_POWER;
    case OP_DIV:
        return g->nodes[b].moves;
    case OP_POW:
        return exponent == NULL || fmpq_sgn(exponent) < 0 ||
               fmpq_cmp_si(exponent, SHARP_POWER) >= 0;
    default:
        return node->op == OP_EXP || node->op == OP_TANH || node->op == OP_ERF ||
               node->op == OP_ATAN || node->op == OP_TAN || node->op == OP_SINC;
    }
}

/* Also flags each term that has a sharp one under it. */
static term_list find_sharp(const recorder *r, term_list roots, bool *has_sharp)
{
    bool *needed = needed_by(r, roots, HELD_BRANCHES);
    int *powers = memory_new((size_t)r->g->count, sizeof *powers);
    term_list sharp = {0};
    for (term a = 0; a < r->g->count; a++) {
        const graph_node *node = &r->g->nodes[a];
        const term *x = node->operands;
        powers[a] =
            node->op == OP_MUL && x[0] == x[1] ? FLINT_MIN(2 * powers[x[0]], SHARP_POWER) : 1;
        if (!needed[a] || !node->moves)
            continue;
        has_sharp[a] = is_sharp(r->g, node, powers[a]);
        if (has_sharp[a])
            term_list_add(&sharp, a);
        for (int k = 0; k < 3 && x[k] != NO_TERM; k++)
            has_sharp[a] |= has_sharp[x[k]];
    }
    free(powers);
    free(needed);
    return sharp;
}

/* An equation with M is the rate of its first state, over that state's coefficient. */
static term_list find_effects(tape *found, model *m, const bool *has_sharp)
{
    term_list values = {0};
    for (size_t i = 0, e = 0; i < m->rates.count; i++) {
        while (e < m->mass.count && m->mass.rows[e] < i)
            e++;
        const bool has_row = e < m->mass.count && m->mass.rows[e] == i;
        const term rate = m->rates.terms[i];
        if (!has_sharp[rate])
            continue;
        term_list_add(&values, has_row ? graph_div(&m->graph, rate, m->mass.terms[e]) : rate);
        *APPEND(found->effects, found->effect_count) =
            (tape_effect){0, has_row ? m->mass.columns[e] : i, m->has_mass && !has_row};
    }
    return values;
}

static void recorder_init(recorder *r, tape *found, const model *m)
{
    const graph *g = &m->graph;
    const size_t nodes = (size_t)g->count;
    *r = (recorder){found,
                    g,
                    m->rates.count,
                    memory_new(nodes, sizeof(bool)),
                    {memory_new(nodes, sizeof(size_t)), memory_new(nodes, sizeof(size_t))}};
    for (term a = 0; a < g->count; a++) {
        const graph_node *node = &g->nodes[a];
        r->has_branch[a] = !node->moves && (node->uses_state || node->uses_time);
        for (int k = 0; k < 3 && node->operands[k] != NO_TERM; k++)
            r->has_branch[a] |= r->has_branch[node->operands[k]];
    }
}

static void recorder_clear(recorder *r)
{
    free(r->has_branch);
    free(r->places[HELD_BRANCHES]);
    free(r->places[LIVE_BRANCHES]);
}

void tape_init(tape *found, model *m, term_list switching)
{
    *found = (tape){0};
    term_list folds = algebraic_determinants(m), events = {0};
    bool *has_sharp = memory_new((size_t)m->graph.count, sizeof *has_sharp);
    recorder r;
    recorder_init(&r, found, m);
    const term_list sharp = find_sharp(&r, (term_list){m->rates.terms, m->rates.count}, has_sharp);
    const term_list effects = find_effects(found, m, has_sharp);
    recorder_clear(&r);
    recorder_init(&r, found, m); /* the effects may have added to the graph */
    for (size_t e = 0; e < m->event_count; e++)
        term_list_add(&events, m->events[e].condition);
    const struct {
        term_list terms;
        reading how;
        index_list *places;
    } watched[] = {{sharp, HELD_BRANCHES, &found->sharp},
                   {switching, HELD_BRANCHES, &found->conditions},
                   {events, LIVE_BRANCHES, &found->conditions},
                   {folds, HELD_BRANCHES, &found->folds}};
    for (size_t k = 0; k < COUNT_OF(watched); k++) {
        record(&r, watched[k].terms, watched[k].how, true);
        list_places(watched[k].places, &r, watched[k].terms, watched[k].how);
    }
    found->watched = found->count;
    record(&r, effects, HELD_BRANCHES, false);
    for (size_t k = 0; k < effects.count; k++)
        found->effects[k].entry = *place_of(&r, effects.terms[k], HELD_BRANCHES) - 1;
    if (found->count > TAPE_MAX_ENTRIES)
        tape_clear(found);
    recorder_clear(&r);
    void *const arrays[] = {folds.terms, events.terms, sharp.terms, effects.terms, has_sharp};
    for (size_t i = 0; i < COUNT_OF(arrays); i++)
        free(arrays[i]);
}

void tape_init_of_term(tape *found, const model *m, term value)
{
    *found = (tape){0};
    const term_list root = {&value, 1};
    bool *has_sharp = memory_new((size_t)m->graph.count, sizeof *has_sharp);
    recorder r;
    recorder_init(&r, found, m);
    const term_list sharp = find_sharp(&r, root, has_sharp);
    record(&r, root, LIVE_BRANCHES, true);
    list_places(&found->sharp, &r, sharp, LIVE_BRANCHES);
    found->watched = found->count;
    recorder_clear(&r);
    free(sharp.terms);
    free(has_sharp);
}

void tape_clear(tape *found)
{
    free(found->entries);
    free(found->states.items);
    free(found->conditions.items);
    free(found->sharp.items);
    free(found->folds.items);
    free(found->effects);
    *found = (tape){0};
}
