#include "emit/kernel_loop.h"

#include <stdlib.h>
#include <string.h>

#include "base/c_text.h"
#include "base/memory.h"

typedef struct {
    kernel_loop *loop;
    const kernel_shapes *shapes;
    const real_type *real;
    long **indices; /* the tables so far */
    size_t index_count, number_count;
} builder;

void kernel_table_add(text *items, char *item)
{
    text_printf(items, "%s%s,", items->length > 0 ? " " : "            ", item);
    free(item);
}

void kernel_loop_declare(kernel_loop *loop, const char *type, const char *name, text *items)
{
    text_printf(&loop->tables, "        static const %s %s[] = {\n", type, name);
    c_wrap(&loop->tables, text_string(items), "            ");
    text_add(&loop->tables, "        };\n");
    text_clear(items);
}

static bool is_linear(const long *values, size_t count)
{
    for (size_t j = 2; j < count; j++)
        if (values[j] - values[j - 1] != values[1] - values[0])
            return false;
    return true;
}

static char *linear_code(const long *values)
{
    const long slope = values[1] - values[0];
    if (slope == 0)
        return string_printf("%ld", values[0]);
    text code = {0};
    if (slope < 0)
        text_printf(&code, "%ld - ", values[0]);
    if (labs(slope) > 1)
        text_printf(&code, "%ld * ", labs(slope));
    text_add(&code, "j");
    if (slope > 0 && values[0] != 0)
        text_printf(&code, " %c %ld", values[0] > 0 ? '+' : '-', labs(values[0]));
    return text_release(&code);
}

static size_t table_for(builder *b, const long *values)
{
    const size_t count = b->loop->count;
    for (size_t known = 0; known < b->index_count; known++) {
        size_t j = 1;
        while (j < count && values[j] - b->indices[known][j] == values[0] - b->indices[known][0])
            j++;
        if (j == count)
            return known;
    }
    *APPEND(b->indices, b->index_count) =
        memcpy(memory_new(count, sizeof *values), values, count * sizeof *values);
    text items = {0};
    for (size_t j = 0; j < count; j++)
        kernel_table_add(&items, string_printf("%ld", values[j]));
    char *name = string_printf("AT%zu", b->index_count);
    kernel_loop_declare(b->loop, "int", name, &items);
    free(name);
    return b->index_count - 1;
}

/* Neighbours on a grid share one table, with an offset each. */
static char *index_code(builder *b, const long *values)
{
    if (b->loop->count == 1)
        return string_printf("%ld", *values);
    if (is_linear(values, b->loop->count))
        return linear_code(values);
    const size_t known = table_for(b, values);
    const long offset = values[0] - b->indices[known][0];
    text code = {0};
    text_printf(&code, "AT%zu[j]", known + 1);
    if (offset != 0)
        text_printf(&code, " %c %ld", offset > 0 ? '+' : '-', labs(offset));
    return text_release(&code);
}

/* False unless all are whole numbers that any type holds exactly. */
static bool read_wholes(long *values, const builder *b, const term *terms)
{
    enum { EXACT_BITS = 24 };
    for (size_t j = 0; j < b->loop->count; j++) {
        const fmpq *value = graph_value(b->shapes->g, terms[j]);
        if (!fmpz_is_one(fmpq_denref(value)) || fmpz_bits(fmpq_numref(value)) > EXACT_BITS)
            return false;
        values[j] = fmpz_get_si(fmpq_numref(value));
    }
    return true;
}

static char *number_table(builder *b, const term *terms)
{
    text items = {0}, code = {0};
    for (size_t j = 0; j < b->loop->count; j++)
        kernel_table_add(&items, c_constant(graph_value(b->shapes->g, terms[j]), b->real));
    text_printf(&code, "NUMBER%zu", ++b->number_count);
    kernel_loop_declare(b->loop, "smith_real", text_string(&code), &items);
    text_add(&code, "[j]");
    return text_release(&code);
}

static char *varying_leaf(builder *b, const term *terms)
{
    const char *const arrays[OP_COUNT] = {[OP_STATE] = b->shapes->names->states,
                                          [OP_PARAMETER] = b->shapes->names->parameters,
                                          [OP_LAGGED] = "past"};
    const graph_node *nodes = b->shapes->g->nodes;
    const bool is_stored = b->shapes->of[*terms].is_stored;
    const char *array = is_stored ? "v" : arrays[nodes[*terms].op];
    long *values = memory_new(b->loop->count, sizeof *values);
    text code = {0};
    if (nodes[*terms].op != OP_NUMBER) {
        for (size_t j = 0; j < b->loop->count; j++)
            values[j] = is_stored       ? (long)b->shapes->of[terms[j]].slot - 1
                        : array != NULL ? nodes[terms[j]].index
                                        : (long)held_terms_place(b->shapes->held, terms[j]);
        text_printf(&code, "%s[", array != NULL ? array : "held");
        text_absorb(&code, index_code(b, values));
        text_add(&code, "]");
    } else if (read_wholes(values, b, terms) && is_linear(values, b->loop->count)) {
        text_add(&code, "(smith_real)(");
        text_absorb(&code, linear_code(values));
        text_add(&code, ")");
    } else {
        text_absorb(&code, number_table(b, terms));
    }
    free(values);
    return text_release(&code);
}

/* Equal leaves are one node, so that the body keeps its common subexpressions. */
static term add_leaf(builder *b, char *code, term outer)
{
    kernel_loop *loop = b->loop;
    for (const loop_leaf *leaf = loop->leaves; leaf < loop->leaves + loop->leaf_count; leaf++) {
        if (code != NULL ? leaf->code != NULL && strcmp(leaf->code, code) == 0
                         : leaf->code == NULL && leaf->outer == outer) {
            free(code);
            return leaf->own;
        }
    }
    const operation kind = b->shapes->g->nodes[outer].moves ? OP_STATE : OP_PARAMETER;
    const term own = graph_leaf(&loop->body, kind, (int)loop->leaf_count);
    *APPEND(loop->leaves, loop->leaf_count) = (loop_leaf){own, code, outer};
    return own;
}

/* The term of the body that is terms[j] for each j. */
static term build(builder *b, const term *terms, bool defines)
{
    kernel_loop *loop = b->loop;
    const graph_node *node = &b->shapes->g->nodes[*terms];
    bool varies = false, shared = false;
    for (size_t j = 0; j < loop->count; j++) {
        varies |= terms[j] != *terms;
        shared |= b->shapes->of[terms[j]].uses > 1;
    }
    if (!varies)
        return node->op == OP_NUMBER ? graph_number(&loop->body, node->value)
                                     : add_leaf(b, NULL, *terms);
    if (term_is_leaf(b->shapes, *terms) || (b->shapes->of[*terms].is_stored && !defines))
        return add_leaf(b, varying_leaf(b, terms), *terms);
    term own[3] = {NO_TERM, NO_TERM, NO_TERM}, *operands = memory_new(loop->count, sizeof(term));
    for (int k = 0; k < 3 && node->operands[k] != NO_TERM; k++) {
        for (size_t j = 0; j < loop->count; j++)
            operands[j] = shaped_operand(b->shapes, terms[j], k);
        own[k] = build(b, operands, false);
    }
    free(operands);
    /* Unlike graph_add and its kin, graph_call leaves the operation as it stands. */
    const term result = node->op == OP_SELECT ? graph_select(&loop->body, own[0], own[1], own[2])
                                              : graph_call(&loop->body, node->op, own[0], own[1]);
    if (shared && !defines && (node->op == OP_MUL || node->op == OP_DIV))
        *APPEND(loop->shared, loop->shared_count) = result;
    return result;
}

static void start_loop(builder *b, const loop_member *members, size_t count)
{
    *b->loop =
        (kernel_loop){.count = count, .first = members->place, .last = members[count - 1].place};
    graph_init(&b->loop->body);
    long *places = memory_new(count, sizeof *places);
    for (size_t j = 0; j < count; j++)
        places[j] = (long)members[j].place;
    b->loop->place = index_code(b, places);
    free(places);
}

static void builder_clear(builder *b)
{
    for (size_t i = 0; i < b->index_count; i++)
        free(b->indices[i]);
    free(b->indices);
}

void kernel_loop_init_empty(kernel_loop *loop, const loop_member *members, size_t count)
{
    builder b = {.loop = loop};
    start_loop(&b, members, count);
    builder_clear(&b);
}

void kernel_loop_init(kernel_loop *loop, const kernel_shapes *shapes, const real_type *real,
                      const loop_member *members, size_t count, bool defines)
{
    builder b = {loop, shapes, real, NULL, 0, 0};
    start_loop(&b, members, count);
    term *terms = memory_new(count, sizeof *terms);
    for (size_t j = 0; j < count; j++)
        terms[j] = members[j].value;
    loop->result = build(&b, terms, defines);
    builder_clear(&b);
    free(terms);
}

void kernel_loop_clear(kernel_loop *loop)
{
    for (size_t i = 0; i < loop->leaf_count; i++)
        free(loop->leaves[i].code);
    free(loop->leaves);
    free(loop->shared);
    free(loop->place);
    text_clear(&loop->tables);
    graph_clear(&loop->body);
}

static int by_value_and_place(const void *a, const void *b)
{
    const loop_member *x = a, *y = b;
    if (x->value != y->value)
        return x->value < y->value ? -1 : 1;
    return (x->place > y->place) - (x->place < y->place);
}

loop_member *kernel_members_by_shape(size_t *count, const kernel_shapes *shapes,
                                     kernel_outputs outputs)
{
    loop_member *members = memory_new(outputs.count, sizeof *members);
    *count = 0;
    for (size_t i = 0; i < outputs.count; i++)
        if (outputs.terms[i] != NO_TERM)
            members[(*count)++] = (loop_member){shapes->of[outputs.terms[i]].shape, i};
    qsort(members, *count, sizeof *members, by_value_and_place);
    return members;
}
