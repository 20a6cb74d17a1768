/* The stable placings form a thin set in several pieces, with the best on its edge. A population
 * stretches along such a set by itself, and many small ones in turn find more pieces than one large
 * one does. */
#include "design/evolve.h"

#include <math.h>
#include <stdlib.h>

#include "base/memory.h"

enum {
    FEWEST_MEMBERS = 8,
    MEMBERS_PER_NODE = 5,
    MOST_MEMBERS = FEWEST_MEMBERS + MEMBERS_PER_NODE * SHAPE_MAX_CONDITIONS,
    MOST_GENERATIONS = 1500,
    /* The work is counted and not timed, so that the answer does not depend on the machine. */
    TRIALS_PER_SQUARED_NODE = 30000,
    MOST_TRIALS = 2000000,
    PROGRESS_STEPS = 100,
    KEPT_PLACINGS = 20000
};

/* A population has settled once its scores agree to this share. */
static const double SETTLED = 1e-5;

/* The chance that a node takes part in a move. The nodes have to move together. */
static const double CROSSOVER = 0.95;

typedef struct {
    const objective *goal;
    uint64_t random;
    int members;
    long trials;
    placing population[MOST_MEMBERS];
    placing_list kept;
} evolution;

/* SplitMix64, in [0, 1). FLINT's generator differs between its versions. */
static double uniform(evolution *e)
{
    uint64_t bits = e->random += 0x9e3779b97f4a7c15U;
    bits = (bits ^ bits >> 30) * 0xbf58476d1ce4e5b9U;
    bits = (bits ^ bits >> 27) * 0x94d049bb133111ebU;
    return (double)((bits ^ bits >> 31) >> 11) * 0x1p-53;
}

static const placing *any_member(evolution *e)
{
    return &e->population[(int)(uniform(e) * e->members)];
}

static int ascending(const void *a, const void *b)
{
    const double first = *(const double *)a, second = *(const double *)b;
    return (first > second) - (first < second);
}

/* The nodes break ties, since qsort may leave those in any order. */
static int by_score(const void *a, const void *b)
{
    const placing *first = a, *second = b;
    int order = ascending(&first->score, &second->score);
    for (int i = 0; order == 0 && i < SHAPE_MAX_CONDITIONS; i++)
        order = ascending(first->nodes + i, second->nodes + i);
    return order;
}

/* A full list keeps its best quarter and a third of the rest, so that it still spans all scores. */
static void sort_kept(placing_list *kept)
{
    if (kept->count > 1)
        qsort(kept->items, kept->count, sizeof *kept->items, by_score);
    if (kept->count < KEPT_PLACINGS)
        return;
    kept->count /= 2;
    for (size_t i = 1; i < kept->count; i++)
        kept->items[i] = kept->items[i < KEPT_PLACINGS / 4 ? i : 3 * i - KEPT_PLACINGS / 2];
}

/* The trial replaces the member if it is better. */
static void challenge(evolution *e, placing *member, placing *trial)
{
    const slong inner = e->goal->form.inner;
    for (slong i = 0; e->goal->mirrored && 2 * i < inner; i++)
        trial->nodes[inner - 1 - i] = 2 * i + 1 == inner ? 0.5 : 1 - trial->nodes[i];
    e->trials++;
    trial->score = objective_score(e->goal, trial->nodes, member->score);
    if (!(trial->score < member->score))
        return;
    *member = *trial;
    if (trial->score >= SCORE_UNSTABLE)
        return;
    e->kept.items[e->kept.count++] = *trial;
    if (e->kept.count == KEPT_PLACINGS)
        sort_kept(&e->kept);
}

/* Random nodes, drawn towards the ends by a random amount, as good nodes are. */
static void scatter(evolution *e, placing *member)
{
    const slong inner = e->goal->form.inner;
    placing trial = {0};
    const double crowding = uniform(e), evenness = uniform(e);
    for (slong i = 0; i < inner; i++)
        trial.nodes[i] = uniform(e);
    qsort(trial.nodes, (size_t)inner, sizeof *trial.nodes, ascending);
    for (slong i = 0; i < inner; i++) {
        const double even = ((double)i + uniform(e)) / ((double)inner + 0.5);
        const double x = trial.nodes[i] + evenness * (even - trial.nodes[i]);
        trial.nodes[i] = x + crowding * (x * x * (3 - 2 * x) - x);
    }
    challenge(e, member, &trial);
}

static void mutate(evolution *e, placing *member)
{
    const placing *base = any_member(e), *rival = any_member(e);
    const placing *to = any_member(e), *from = any_member(e);
    base = rival->score < base->score ? rival : base;
    const double stride = 0.4 + 0.5 * uniform(e);
    placing trial = *member;
    if (to == from)
        return;
    for (slong i = 0; i < e->goal->form.inner; i++)
        if (uniform(e) < CROSSOVER)
            trial.nodes[i] = base->nodes[i] + stride * (to->nodes[i] - from->nodes[i]);
    challenge(e, member, &trial);
}

static bool has_settled(const evolution *e)
{
    double least = INFINITY, most = 0;
    for (int i = 0; i < e->members; i++) {
        least = fmin(least, e->population[i].score);
        most = fmax(most, e->population[i].score);
    }
    return most - least <= SETTLED * (least < SCORE_UNSTABLE ? least : least - SCORE_UNSTABLE);
}

static void run_population(evolution *e)
{
    for (int i = 0; i < e->members; i++)
        for (e->population[i].score = INFINITY; isinf(e->population[i].score);)
            scatter(e, &e->population[i]);
    for (int generation = 0; generation < MOST_GENERATIONS && !has_settled(e); generation++)
        for (int i = 0; i < e->members; i++)
            mutate(e, &e->population[i]);
}

placing_list evolve_nodes(const objective *goal, const search_settings *settings)
{
    const long moving = FLINT_MAX(goal->mirrored ? goal->form.inner / 2 : goal->form.inner, 1);
    const long budget = FLINT_MIN(TRIALS_PER_SQUARED_NODE * moving * moving, MOST_TRIALS);
    evolution e = {.goal = goal,
                   .random = settings->seed,
                   .members = FEWEST_MEMBERS + MEMBERS_PER_NODE * (int)moving,
                   .kept = {memory_new(KEPT_PLACINGS, sizeof(placing)), 0}};
    for (long shown = -1; e.trials < budget; run_population(&e))
        if (shown < e.trials * PROGRESS_STEPS / budget) {
            shown = e.trials * PROGRESS_STEPS / budget;
            settings->progress(settings->label, (size_t)shown, PROGRESS_STEPS);
        }
    sort_kept(&e.kept);
    return e.kept;
}
