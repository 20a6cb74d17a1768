#include "emit/kernel_stages.h"

#include <stdlib.h>

#include "base/c_text.h"
#include "base/memory.h"

/* A larger tree is cut, so that few shapes arise. */
enum { LARGEST_TREE = 12 };

/* The shape of every sum that is run from tables. */
enum { SUM_SHAPE = NO_TERM };

/* value, times a number unless that is NO_TERM, and perhaps negated. */
typedef struct {
    term value, number;
    bool is_negated;
} summand;

typedef struct {
    term value, shape;
    int level; /* above that of each stored term that it reads */
    size_t place;
} task;

typedef struct {
    kernel_shapes *shapes;
    bool *is_stored, *is_sum;
    int *levels;
} stager;

/* Signs come off exactly, and a product that nothing shares may as well be formed in the sum. */
static summand summand_of(const kernel_shapes *shapes, term a, bool is_negated)
{
    const graph_node *nodes = shapes->g->nodes;
    for (; nodes[a].op == OP_NEG && nodes[a].moves; a = nodes[a].operands[0])
        is_negated = !is_negated;
    for (int k = 0; k < 2 && nodes[a].op == OP_MUL && nodes[a].moves; k++) {
        const term factor = nodes[a].operands[k], other = nodes[a].operands[1 - k];
        if (shapes->of[a].uses == 1 && nodes[factor].op == OP_NUMBER &&
            !term_is_leaf(shapes, other))
            return (summand){other, factor, is_negated};
    }
    return (summand){a, NO_TERM, is_negated};
}

/* In the user's order. Caller frees. */
static summand *summands_of(const kernel_shapes *shapes, term sum)
{
    const graph_node *nodes = shapes->g->nodes;
    summand *list = memory_new((size_t)shapes->of[sum].summands, sizeof *list);
    for (int k = shapes->of[sum].summands - 1; k > 0; k--, sum = nodes[sum].operands[0])
        list[k] = summand_of(shapes, nodes[sum].operands[1], nodes[sum].op == OP_SUB);
    list[0] = summand_of(shapes, sum, false);
    return list;
}

/* Marks the sums, and stores what is shared or is a summand. Returns the terms that are computed by
 * themselves or within a shape, which the partial sums are not. Caller frees. */
static bool *store_shared(const stager *s, kernel_outputs outputs)
{
    const graph *g = s->shapes->g;
    const term_shape *of = s->shapes->of;
    bool *is_needed = memory_new((size_t)g->count, sizeof(bool));
    bool *is_output = memory_new((size_t)g->count, sizeof(bool));
    for (size_t i = 0; i < outputs.count; i++)
        if (outputs.terms[i] != NO_TERM)
            is_needed[outputs.terms[i]] = is_output[outputs.terms[i]] = true;
    for (term a = g->count - 1; a >= 0; a--) {
        if (!is_needed[a] || term_is_leaf(s->shapes, a))
            continue;
        const bool only_output = is_output[a] && of[a].uses == 1;
        s->is_sum[a] = of[a].summands > (only_output ? 1 : 2);
        s->is_stored[a] |= of[a].uses > 1 || (s->is_sum[a] && !only_output);
        summand *list = s->is_sum[a] ? summands_of(s->shapes, a) : NULL;
        for (int k = 0; list != NULL && k < of[a].summands; k++)
            is_needed[list[k].value] = s->is_stored[list[k].value] = true;
        for (int k = 0; list == NULL && k < 3 && g->nodes[a].operands[k] != NO_TERM; k++)
            is_needed[g->nodes[a].operands[k]] = true;
        free(list);
    }
    free(is_output);
    return is_needed;
}

/* Also finds the levels. Returns how many terms are stored in all. */
static size_t store_large_trees(const stager *s, const bool *is_needed)
{
    const graph *g = s->shapes->g;
    int *sizes = memory_new((size_t)g->count, sizeof *sizes);
    size_t stored = 0;
    for (term a = 0; a < g->count; a++) {
        const term *operands = g->nodes[a].operands;
        const bool is_inner = s->shapes->of[a].uses > 0 && !term_is_leaf(s->shapes, a);
        sizes[a] = 1;
        for (int k = 0; is_inner && k < 3 && operands[k] != NO_TERM; k++) {
            const bool is_read = s->is_stored[operands[k]] && !term_is_leaf(s->shapes, operands[k]);
            sizes[a] += is_read || !is_needed[a] ? 1 : sizes[operands[k]];
            s->levels[a] = FLINT_MAX(s->levels[a], s->levels[operands[k]] + is_read);
        }
        s->levels[a] += s->is_sum[a];
        s->is_stored[a] |= is_needed[a] && !s->is_sum[a] && sizes[a] > LARGEST_TREE;
        stored += s->is_stored[a];
    }
    free(sizes);
    return stored;
}

static bool operands_are_ready(const kernel_shapes *shapes, term a)
{
    const term *operands = shapes->g->nodes[a].operands;
    for (int k = 0; !term_is_leaf(shapes, a) && k < 3 && operands[k] != NO_TERM; k++)
        if (shapes->of[operands[k]].is_stored ? shapes->of[operands[k]].slot == 0
                                              : !operands_are_ready(shapes, operands[k]))
            return false;
    return true;
}

static bool is_ready(const kernel_shapes *shapes, task own)
{
    if (own.shape != SUM_SHAPE)
        return operands_are_ready(shapes, own.value);
    summand *list = summands_of(shapes, own.value);
    bool ready = true;
    for (int k = 0; k < shapes->of[own.value].summands; k++)
        ready &= shapes->of[list[k].value].slot > 0;
    free(list);
    return ready;
}

static int by_level(const void *a, const void *b)
{
    const task *x = a, *y = b;
    if (x->level != y->level)
        return x->level < y->level ? -1 : 1;
    return (x->place > y->place) - (x->place < y->place);
}

static int by_shape(const void *a, const void *b)
{
    const task *x = a, *y = b;
    return x->shape != y->shape ? (x->shape > y->shape) - (x->shape < y->shape) : by_level(a, b);
}

static void open_stage(kernel_stages *plan, term shape, bool is_output)
{
    *APPEND(plan->stages, plan->count) =
        (kernel_stage){plan->member_count, 0, is_output, shape == SUM_SHAPE};
}

static void add_member(kernel_stages *plan, term value, size_t place)
{
    *APPEND(plan->members, plan->member_count) = (loop_member){value, place};
    plan->stages[plan->count - 1].count++;
}

/* The lowest term that is left opens a stage, which then takes the terms of that shape for as long
 * as they are ready. So a recurrence is one stage, however deep it is. */
static void plan_stored(kernel_stages *plan, const stager *s, size_t count)
{
    term_shape *of = s->shapes->of;
    task *tasks = memory_new(count, sizeof *tasks);
    count = 0;
    for (term a = 0; a < s->shapes->g->count; a++)
        if (s->is_stored[a])
            tasks[count++] =
                (task){a, s->is_sum[a] ? SUM_SHAPE : of[a].definition, s->levels[a], (size_t)a};
    qsort(tasks, count, sizeof *tasks, by_shape);
    for (size_t i = 0; i < count; i++)
        tasks[i].place = i;
    task *lowest = memory_copy(tasks, count, sizeof *tasks);
    qsort(lowest, count, sizeof *lowest, by_level);
    for (const task *first = lowest; first < lowest + count; first++) {
        if (of[first->value].slot > 0)
            continue;
        open_stage(plan, first->shape, false);
        for (size_t i = first->place;
             i < count && tasks[i].shape == first->shape && is_ready(s->shapes, tasks[i]); i++) {
            add_member(plan, tasks[i].value, plan->stored);
            of[tasks[i].value].slot = ++plan->stored;
        }
    }
    free(lowest);
    free(tasks);
}

static void plan_outputs(kernel_stages *plan, const stager *s, kernel_outputs outputs)
{
    task *tasks = memory_new(outputs.count, sizeof *tasks);
    size_t count = 0;
    for (size_t i = 0; i < outputs.count; i++) {
        const term a = outputs.terms[i];
        if (a != NO_TERM)
            tasks[count++] = (task){
                a, s->is_sum[a] && !s->is_stored[a] ? SUM_SHAPE : s->shapes->of[a].shape, 0, i};
    }
    qsort(tasks, count, sizeof *tasks, by_shape);
    for (size_t i = 0; i < count; i++) {
        if (i == 0 || tasks[i].shape != tasks[i - 1].shape)
            open_stage(plan, tasks[i].shape, true);
        add_member(plan, tasks[i].value, tasks[i].place);
    }
    free(tasks);
}

bool kernel_stages_init(kernel_stages *plan, kernel_shapes *shapes, kernel_outputs outputs,
                        size_t most)
{
    const size_t terms = (size_t)shapes->g->count;
    const stager s = {shapes, memory_new(terms, sizeof(bool)), memory_new(terms, sizeof(bool)),
                      memory_new(terms, sizeof(int))};
    *plan = (kernel_stages){0};
    bool *is_needed = store_shared(&s, outputs);
    const size_t stored = store_large_trees(&s, is_needed);
    if (stored <= most) {
        kernel_shapes_store(shapes, s.is_stored);
        plan_stored(plan, &s, stored);
        plan_outputs(plan, &s, outputs);
    }
    free(is_needed);
    free(s.is_stored);
    free(s.is_sum);
    free(s.levels);
    return stored <= most;
}

void kernel_stages_clear(kernel_stages *plan)
{
    free(plan->members);
    free(plan->stages);
}

static void add_weight(text *weights, const graph *g, summand own, const real_type *real)
{
    fmpq_t weight;
    fmpq_init(weight);
    fmpq_mul_si(weight, graph_value(g, own.number != NO_TERM ? own.number : TERM_ONE),
                own.is_negated ? -1 : 1);
    kernel_table_add(weights, c_constant(weight, real));
    fmpq_clear(weight);
}

static term add_table_leaf(kernel_loop *loop, operation kind, const char *code)
{
    const term own = graph_leaf(&loop->body, kind, 0);
    *APPEND(loop->leaves, loop->leaf_count) = (loop_leaf){own, string_copy(code), TERM_ZERO};
    return own;
}

void kernel_stages_sum_loop(kernel_loop *loop, const kernel_shapes *shapes, const real_type *real,
                            const loop_member *members, size_t count)
{
    kernel_loop_init_empty(loop, members, count);
    text starts = {0}, slots = {0}, weights = {0};
    long total = 0;
    kernel_table_add(&starts, string_copy("0"));
    for (size_t j = 0; j < count; j++) {
        summand *list = summands_of(shapes, members[j].value);
        for (int k = 0; k < shapes->of[members[j].value].summands; k++, total++) {
            kernel_table_add(&slots, string_printf("%zu", shapes->of[list[k].value].slot - 1));
            add_weight(&weights, shapes->g, list[k], real);
        }
        kernel_table_add(&starts, string_printf("%ld", total));
        free(list);
    }
    kernel_loop_declare(loop, "int", "START", &starts);
    kernel_loop_declare(loop, "int", "SUMMAND", &slots);
    kernel_loop_declare(loop, "smith_real", "WEIGHT", &weights);
    const term weight = add_table_leaf(loop, OP_PARAMETER, "WEIGHT[e]");
    loop->result =
        graph_call(&loop->body, OP_MUL, weight, add_table_leaf(loop, OP_STATE, "v[SUMMAND[e]]"));
}
