#include "emit/kernel_plan.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"

/* Below the first two, straight code is as quick to compile, and quicker to run. One shape gets at
 * most MAX_RUNS loops with linear indices; the rest of it goes by tables. */
enum { SMALLEST_ROLLED = 512, SHORTEST_LOOP = 16, MAX_RUNS = 16, MAX_PERIOD = 6 };

/* A call of libm takes as long to compile as so many operations. */
enum { CALL_LENGTH = 6 };

typedef struct {
    kernel_plan *plan;
    const kernel_shapes *shapes;
    const real_type *real;
} planner;

static void plan_loop(const planner *p, kernel_loop *loop, const loop_member *members, size_t count)
{
    kernel_loop_init(loop, p->shapes, p->real, members, count, false);
    for (size_t i = 0; i < loop->leaf_count; i++)
        p->plan->outside[loop->leaves[i].outer] |= loop->leaves[i].code == NULL;
    p->plan->length += (size_t)loop->body.count;
}

static void roll_outputs(const planner *p, const loop_member *members, size_t count)
{
    plan_loop(p, APPEND(p->plan->loops, p->plan->loop_count), members, count);
    for (size_t j = 0; j < count; j++)
        p->plan->in_loop[members[j].place] = true;
}

/* Whether the indices in three terms of one shape are evenly spaced. */
static bool leaves_in_step(const kernel_shapes *shapes, term a, term b, term c)
{
    const graph_node *nodes = shapes->g->nodes;
    if (shapes->of[a].size == 1)
        return nodes[c].index - nodes[b].index == nodes[b].index - nodes[a].index;
    for (int k = 0; k < 3 && nodes[a].operands[k] != NO_TERM; k++)
        if (!leaves_in_step(shapes, shaped_operand(shapes, a, k), shaped_operand(shapes, b, k),
                            shaped_operand(shapes, c, k)))
            return false;
    return true;
}

static bool in_step(const kernel_shapes *shapes, const loop_member *first, size_t period)
{
    const loop_member *second = first + period, *third = second + period;
    return third->place - second->place == second->place - first->place &&
           leaves_in_step(shapes, first->value, second->value, third->value);
}

/* Members may take turns, as a row's left and right neighbours do in a Jacobian. */
static size_t best_period(const kernel_shapes *shapes, const loop_member *members, size_t count)
{
    size_t best = 1, fewest = count;
    for (size_t period = 1; period <= MAX_PERIOD; period++) {
        size_t breaks = 2 * period;
        for (size_t j = 0; j + 2 * period < count && breaks < fewest; j++)
            breaks += !in_step(shapes, members + j, period);
        if (breaks < fewest) {
            fewest = breaks;
            best = period;
        }
    }
    return best;
}

/* Gives each long run of evenly spaced members a loop. */
static void roll_runs(const planner *p, const loop_member *members, size_t count, size_t shortest)
{
    for (size_t first = 0; first + shortest <= count;) {
        size_t length = 2;
        while (first + length < count && in_step(p->shapes, members + first + length - 2, 1))
            length++;
        if (length >= shortest)
            roll_outputs(p, members + first, length);
        first += length >= shortest ? length : length - 1;
    }
}

static void roll_shape(const planner *p, const loop_member *members, size_t count)
{
    const size_t period = best_period(p->shapes, members, count);
    loop_member *chosen = memory_new(count, sizeof *chosen);
    for (size_t turn = 0; turn < period; turn++) {
        size_t taken = 0;
        for (size_t j = turn; j < count; j += period)
            chosen[taken++] = members[j];
        roll_runs(p, chosen, taken, FLINT_MAX(SHORTEST_LOOP, count / MAX_RUNS));
    }
    size_t left = 0;
    for (size_t j = 0; j < count; j++)
        if (!p->plan->in_loop[members[j].place])
            chosen[left++] = members[j];
    if (left >= SHORTEST_LOOP)
        roll_outputs(p, chosen, left);
    free(chosen);
}

static void plan_outputs(const planner *p, kernel_outputs outputs)
{
    size_t count = 0;
    loop_member *members = kernel_members_by_shape(&count, p->shapes, outputs);
    for (size_t first = 0, end = 0; first < count; first = end) {
        for (const term shape = members[first].value; end < count && members[end].value == shape;
             end++)
            members[end].value = outputs.terms[members[end].place];
        if (end - first >= SHORTEST_LOOP)
            roll_shape(p, members + first, end - first);
    }
    free(members);
}

/* A loop computes again what its outputs share. Where that would be most of the work, and stages
 * can take the kernel instead, the loops are given up. */
static void drop_wasteful_loops(const planner *p, size_t output_count)
{
    enum { SURE_OF_STAGES = 8000 };
    kernel_plan *plan = p->plan;
    size_t executed = 0;
    for (const kernel_loop *loop = plan->loops; loop < plan->loops + plan->loop_count; loop++)
        for (term a = 0; a < loop->body.count; a++)
            executed += loop->body.nodes[a].operands[0] != NO_TERM ? loop->count : 0;
    if (executed <= p->shapes->work || p->shapes->held == NULL || p->shapes->work > SURE_OF_STAGES)
        return;
    for (; plan->loop_count > 0; plan->loop_count--)
        kernel_loop_clear(&plan->loops[plan->loop_count - 1]);
    memset(plan->in_loop, 0, output_count * sizeof *plan->in_loop);
    plan->length = 0;
}

/* The terms are added in the user's order. Here a member's place is its operation. */
static void plan_sum(const planner *p, term total)
{
    const graph_node *nodes = p->shapes->g->nodes;
    const term_shape *of = p->shapes->of;
    const size_t count = (size_t)of[total].summands - 1;
    long_sum *sum = APPEND(p->plan->sums, p->plan->sum_count);
    loop_member *members = memory_new(count, sizeof *members);
    sum->total = sum->start = total;
    for (size_t j = count; j-- > 0; sum->start = nodes[sum->start].operands[0])
        members[j] = (loop_member){nodes[sum->start].operands[1], nodes[sum->start].op};
    p->plan->outside[sum->start] = true;
    for (size_t first = 0, end = 0; first < count; first = end) {
        while (end < count && members[end].place == members[first].place &&
               of[members[end].value].shape == of[members[first].value].shape)
            end++;
        sum_part *part = APPEND(sum->parts, sum->count);
        *part = (sum_part){.op = (operation)members[first].place, .single = NO_TERM};
        if (end - first >= SHORTEST_LOOP) {
            plan_loop(p, &part->loop, members + first, end - first);
        } else {
            part->single = members[first].value;
            p->plan->outside[part->single] = true;
            p->plan->length++;
            end = first + 1;
        }
    }
    free(members);
}

void kernel_plan_init(kernel_plan *plan, const kernel_shapes *shapes, const real_type *real,
                      kernel_outputs outputs)
{
    const graph *g = shapes->g;
    *plan = (kernel_plan){.in_loop = memory_new(outputs.count, sizeof(bool)),
                          .outside = memory_new((size_t)g->count, sizeof(bool))};
    const planner p = {plan, shapes, real};
    if (shapes->work >= SMALLEST_ROLLED)
        plan_outputs(&p, outputs);
    drop_wasteful_loops(&p, outputs.count);
    for (size_t i = 0; i < outputs.count; i++)
        if (outputs.terms[i] != NO_TERM && !plan->in_loop[i])
            plan->outside[outputs.terms[i]] = true;
    for (term a = g->count - 1; a >= 0; a--) {
        if (!plan->outside[a] || term_is_held(g, shapes->held, a))
            continue;
        plan->length += g->nodes[a].op >= OP_POW ? CALL_LENGTH : g->nodes[a].operands[0] != NO_TERM;
        if (shapes->of[a].summands >= LONG_SUM)
            plan_sum(&p, a);
        else
            for (int k = 0; k < 3 && g->nodes[a].operands[k] != NO_TERM; k++)
                plan->outside[g->nodes[a].operands[k]] = true;
    }
}

void kernel_plan_clear(kernel_plan *plan)
{
    for (size_t i = 0; i < plan->loop_count; i++)
        kernel_loop_clear(&plan->loops[i]);
    for (size_t i = 0; i < plan->sum_count; i++) {
        for (size_t k = 0; k < plan->sums[i].count; k++)
            if (plan->sums[i].parts[k].single == NO_TERM)
                kernel_loop_clear(&plan->sums[i].parts[k].loop);
        free(plan->sums[i].parts);
    }
    free(plan->loops);
    free(plan->sums);
    free(plan->in_loop);
    free(plan->outside);
}
