#include "design/design.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "design/fractions.h"
#include "scheme/collocation_families.h"

/* Short nodes may cost this much of the score. The second is for the runner-up. */
static const double CLOSE = 1.002, NEARLY = 1.1;

/* The shapes that are tried for an order have at most this many conditions at node 0 and at an
 * inner node, and this many more at node 1 than at 0. Larger ones cost more and gain nothing. */
enum { MOST_AT_START = 2, MOST_AT_INNER = 4, MOST_MORE_AT_END = 3 };

void finding_list_clear(finding_list *list)
{
    for (size_t i = 0; i < list->count; i++)
        finding_clear(list->items + i);
    free(list->items);
    *list = (finding_list){0};
}

static void remove_last(finding_list *list)
{
    finding_clear(&list->items[--list->count]);
}

/* Takes over the finding. It goes after its equals, unless it is one of them. */
static void insert(finding_list *list, finding *added)
{
    size_t place = 0;
    while (place < list->count && finding_compare(list->items + place, added) <= 0)
        place++;
    const finding *before = place > 0 ? list->items + place - 1 : NULL;
    if (before != NULL && finding_compare(before, added) == 0 &&
        before->conditions == added->conditions && before->nodes == added->nodes) {
        finding_clear(added);
        return;
    }
    list->items = memory_resize(list->items, ++list->count, sizeof *list->items);
    memmove(list->items + place + 1, list->items + place,
            (list->count - 1 - place) * sizeof *added);
    list->items[place] = *added;
}

static void drop_failures(finding_list *list)
{
    while (list->count > 1 && !list->items[list->count - 1].meets_demand)
        remove_last(list);
}

/* Takes over the name. */
static void add_named(finding_list *list, char *name, const demand *wanted)
{
    finding proved;
    if (finding_init(&proved, name, wanted))
        insert(list, &proved);
    free(name);
}

/* Whether exact arithmetic bears out what floating point saw. If so, the scheme is added. */
static bool add_if_proved(finding_list *list, const objective *goal, const fmpq *nodes,
                          const demand *wanted)
{
    char *name = shape_scheme_name(&goal->form, nodes);
    finding proved;
    const bool derived = finding_init(&proved, name, wanted);
    free(name);
    const bool holds =
        derived && (goal->aim == AIM_WIDE_SECTOR || proved.meets_demand || proved.a_stable);
    if (holds)
        insert(list, &proved);
    else if (derived)
        finding_clear(&proved);
    return holds;
}

/* Adds the best fractions that can be proved, and then the shortest that are nearly as good. */
static void add_fractions(finding_list *list, const objective *goal, const placing_list *found,
                          const demand *wanted)
{
    const bool of_error = goal->aim == AIM_SMALL_ERROR;
    rounding_list ladder;
    rounding_list_init(&ladder, goal, found, CLOSE);
    size_t best = ladder.count;
    while (best > 0 && !add_if_proved(list, goal, ladder.items[best - 1].nodes, wanted))
        best--;
    for (size_t i = 0; of_error && i + 1 < best; i++) {
        const rounding *shorter = ladder.items + i, *longer = ladder.items + best - 1;
        if (shorter->score <= NEARLY * longer->score && 2 * shorter->largest <= longer->largest &&
            add_if_proved(list, goal, shorter->nodes, wanted))
            break;
    }
    rounding_list_clear(&ladder, goal);
}

static finding_list search_once(const shape *form, design_aim aim, bool mirrored,
                                const demand *wanted, const search_settings *settings)
{
    objective goal;
    finding_list list = {0};
    objective_init(&goal, form, aim, wanted->degrees);
    goal.mirrored = mirrored;
    const placing_list found = evolve_nodes(&goal, settings);
    add_fractions(&list, &goal, &found, wanted);
    free(found.items);
    return list;
}

/* Symmetric nodes are a set without volume, which a free search would never meet. */
static void search_for(finding_list *list, const shape *form, design_aim aim, const demand *wanted,
                       const search_settings *settings)
{
    finding_list found[2] = {search_once(form, aim, false, wanted, settings)};
    if (aim == AIM_SMALL_ERROR && shape_is_symmetric(form))
        found[1] = search_once(form, aim, true, wanted, settings);
    const bool mirrored_wins =
        found[1].count > 0 &&
        (found[0].count == 0 || finding_compare(found[1].items, found[0].items) <= 0);
    for (size_t i = 0; i < found[mirrored_wins].count; i++)
        insert(list, found[mirrored_wins].items + i);
    free(found[mirrored_wins].items);
    finding_list_clear(&found[!mirrored_wins]);
}

/* With more conditions at 0 than at 1, R is unbounded wherever the nodes are. */
static bool is_worth_searching(const shape *form)
{
    return form->inner > 0 && form->at_end > 0 && form->at_end >= form->at_start;
}

bool design_accepts(const scheme *s, fault *why)
{
    if (s->form != FORM_COLLOCATION)
        return FAIL(why, "%s has no nodes to move; design takes a scheme such as hermite:s=3,p=1",
                    s->name);
    return s->nodes->conditions <= SHAPE_MAX_CONDITIONS ||
           FAIL(why, "%s: %ld conditions are past the limit of %d for a design", s->name,
                s->nodes->conditions, SHAPE_MAX_CONDITIONS);
}

void design_shape(finding_list *found, const scheme *s, const demand *wanted,
                  search_settings settings)
{
    const shape form = shape_of(s->nodes);
    settings.label = s->name;
    if (shape_is_jacobi(&form))
        add_named(found, jacobi_name(form.at_start, form.inner, form.at_end), wanted);
    if (is_worth_searching(&form)) {
        search_for(found, &form, AIM_SMALL_ERROR, wanted, &settings);
        if (found->count == 0 || !(found->items->meets_demand || found->items->a_stable))
            search_for(found, &form, AIM_WIDE_SECTOR, wanted, &settings);
    }
    finding given;
    if (finding_init(&given, s->name, wanted)) {
        if (found->count == 0 || finding_compare(&given, found->items) < 0)
            insert(found, &given);
        else
            finding_clear(&given);
    }
    drop_failures(found);
}

/* Adds the best of a shape, unless its error constant vanishes: it then belongs to a higher order.
 */
static void try_shape(finding_list *found, shape form, const demand *wanted,
                      search_settings settings)
{
    char *label = string_printf("conditions %ld, %ld x %ld, %ld", form.at_start, form.inner,
                                form.conditions[0], form.at_end);
    finding_list of_shape = {0};
    settings.label = label;
    search_for(&of_shape, &form, AIM_SMALL_ERROR, wanted, &settings);
    const finding *best = of_shape.items;
    if (best != NULL && best->order == best->conditions && fmpq_is_zero(best->later_constant))
        add_named(found, string_copy(best->name), wanted);
    finding_list_clear(&of_shape);
    free(label);
}

static void try_ends(finding_list *found, slong order, slong at_start, slong at_end,
                     const demand *wanted, search_settings settings)
{
    const slong rest = order - at_start - at_end;
    if (rest < 0 || (rest > 0 && at_start > MOST_AT_START))
        return;
    if (rest % 2 == 0)
        add_named(found, jacobi_name(at_start, rest / 2, at_end), wanted);
    for (slong each = 2; each <= MOST_AT_INNER && rest > 0 && at_end > 0; each++)
        if (rest % each == 0)
            try_shape(found, shape_uniform(at_start, rest / each, each, at_end), wanted, settings);
}

/* Whether `a` costs no more than `b`, and is as good in all but the error constant. */
static bool can_replace(const finding *a, const finding *b)
{
    return a->nodes <= b->nodes && a->derivatives <= b->derivatives &&
           a->shifted_systems <= b->shifted_systems && a->conditions >= b->conditions &&
           a->block_bounded >= b->block_bounded && (a->no_stepper == NULL || b->no_stepper != NULL);
}

static void drop_replaceable(finding_list *list)
{
    size_t kept = 0;
    for (size_t i = 0; i < list->count; i++) {
        bool replaced = false;
        for (size_t better = 0; better < kept; better++)
            replaced |= can_replace(list->items + better, list->items + i);
        if (replaced)
            finding_clear(list->items + i);
        else
            list->items[kept++] = list->items[i];
    }
    list->count = kept;
}

void design_order(finding_list *found, slong order, const demand *wanted, search_settings settings)
{
    for (slong at_start = 0; 2 * at_start <= order; at_start++)
        for (slong more = wanted->l_stable; more <= MOST_MORE_AT_END; more++)
            try_ends(found, order, at_start, at_start + more, wanted, settings);
    drop_failures(found);
    drop_replaceable(found);
}
