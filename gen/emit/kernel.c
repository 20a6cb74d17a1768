#include "emit/kernel.h"

#include <stdlib.h>

#include "base/c_text.h"
#include "base/memory.h"
#include "emit/kernel_plan.h"
#include "emit/kernel_printer.h"
#include "emit/kernel_stages.h"

/* Past so many printed operations, a kernel goes by stages. That takes up to three times as long to
 * run, but straight code would take a second or more to compile. */
enum { LONGEST_SCALAR_KERNEL = 3000, LONGEST_VECTOR_KERNEL = 1000 };

/* The array of a kernel's stages is on the stack, which bounds it. */
enum { MOST_STORED_SCALARS = 1 << 17, MOST_STORED_VECTORS = 1 << 13 };

/* A stage of fewer terms than this is written out. */
enum { SHORTEST_STAGE = 4 };

static const kernel_names USUAL_NAMES = {"t", "y", "p", "smith_real"};

/* An output that nothing else uses is marked by -1, since it needs no name of its own. */
static void start_pieces(printer *p, const kernel_shapes *shapes, kernel_outputs outputs)
{
    p->pieces = memory_new((size_t)p->g->count, sizeof *p->pieces);
    for (term a = 0; a < p->g->count; a++)
        p->pieces[a].uses = shapes->of[a].uses;
    for (size_t i = 0; i < outputs.count; i++)
        if (outputs.terms[i] != NO_TERM && shapes->of[outputs.terms[i]].uses == 1)
            p->pieces[outputs.terms[i]].uses = -1;
}

/* Prints the loop's body as far as its last statement, and returns the printer for that. */
static printer open_body(const printer *p, const kernel_loop *loop, int indent)
{
    printer inner = *p;
    inner.g = &loop->body;
    inner.indent = indent;
    const kernel_outputs result = {.terms = &loop->result, .count = 1};
    kernel_shapes shapes;
    kernel_shapes_init(&shapes, inner.g, result, NULL);
    start_pieces(&inner, &shapes, result);
    kernel_shapes_clear(&shapes);
    for (size_t i = 0; i < loop->shared_count; i++)
        inner.pieces[loop->shared[i]].uses = 2;
    for (const loop_leaf *leaf = loop->leaves; leaf < loop->leaves + loop->leaf_count; leaf++) {
        const piece own =
            leaf->code != NULL ? (piece){leaf->code, BINDS_ATOM, 0} : p->pieces[leaf->outer];
        inner.pieces[leaf->own] = (piece){string_copy(own.code), own.binds, 0};
    }
    for (term a = 0; a < inner.g->count; a++)
        if (inner.pieces[a].uses != 0)
            printer_print(&inner, a);
    return inner;
}

static printer open_loop(const printer *p, const kernel_loop *loop)
{
    text_printf(p->out, "    for (ptrdiff_t j = 0; j < %zu; j++) {\n%s", loop->count,
                text_string(&loop->tables));
    return open_body(p, loop, p->indent + INDENT);
}

static void close_loop(printer *inner, text *line, const char *note)
{
    printer_add_statement(inner, line, note);
    text_add(inner->out, "    }\n");
    printer_clear(inner);
}

static void print_sum(printer *p, const long_sum *sum)
{
    const bool moves = p->g->nodes[sum->total].moves;
    char *name = string_printf("v%d", ++p->temporaries);
    text line = {0};
    text_printf(&line, "%s %s = ", printer_type(p, sum->total), name);
    if (moves)
        printer_add_value(&line, p, sum->start);
    else
        text_add(&line, p->pieces[sum->start].code);
    printer_add_statement(p, &line, p->g->nodes[sum->total].label);
    for (const sum_part *part = sum->parts; part < sum->parts + sum->count; part++) {
        if (part->single != NO_TERM) {
            printer_add_update(&line, p, name, part->op, part->single, moves);
            printer_add_statement(p, &line, NULL);
        } else {
            printer inner = open_loop(p, &part->loop);
            printer_add_update(&line, &inner, name, part->op, part->loop.result, moves);
            close_loop(&inner, &line, NULL);
        }
    }
    p->pieces[sum->total] = (piece){name, BINDS_ATOM, 2};
}

/* How far the terms outside the loops have been printed. */
typedef struct {
    term next;
    size_t sums_left;
} progress;

static void print_up_to(printer *p, const kernel_plan *plan, progress *done, term last)
{
    for (; done->next <= last; done->next++) {
        if (done->sums_left > 0 && plan->sums[done->sums_left - 1].total == done->next)
            print_sum(p, &plan->sums[--done->sums_left]);
        else if (plan->outside[done->next])
            printer_print(p, done->next);
    }
}

static void print_output_loop(const printer *p, const kernel_loop *loop, kernel_outputs outputs)
{
    printer inner = open_loop(p, loop);
    text line = {0};
    text_printf(&line, "%s[%s] = ", outputs.target, loop->place);
    printer_add_value(&line, &inner, loop->result);
    char *note = outputs.notes != NULL ? string_printf("%s ... %s", outputs.notes[loop->first],
                                                       outputs.notes[loop->last])
                                       : NULL;
    close_loop(&inner, &line, note);
    free(note);
}

static void print_assignment(printer *p, kernel_outputs outputs, loop_member own)
{
    text line = {0};
    text_printf(&line, "%s[%zu] = ", outputs.target, own.place);
    printer_add_value(&line, p, own.value);
    printer_add_statement(p, &line, outputs.notes != NULL ? outputs.notes[own.place] : NULL);
}

static void print_outputs(printer *p, const kernel_plan *plan, kernel_outputs outputs)
{
    progress done = {0, plan->sum_count};
    for (size_t i = 0; i < outputs.count; i++) {
        if (outputs.terms[i] == NO_TERM || plan->in_loop[i])
            continue;
        print_up_to(p, plan, &done, outputs.terms[i]);
        print_assignment(p, outputs, (loop_member){outputs.terms[i], i});
    }
    print_up_to(p, plan, &done, p->g->count - 1);
    for (size_t i = 0; i < plan->loop_count; i++)
        print_output_loop(p, &plan->loops[i], outputs);
}

/* Prints a term and whatever it lacks. In a kernel of stages that is a small tree. */
static void print_tree(printer *p, const kernel_shapes *shapes, term a)
{
    if (p->pieces[a].code != NULL)
        return;
    const term *operands = p->g->nodes[a].operands;
    for (int k = 0; !term_is_leaf(shapes, a) && k < 3 && operands[k] != NO_TERM; k++)
        print_tree(p, shapes, operands[k]);
    printer_print(p, a);
}

static void print_sum_loop(const printer *p, const kernel_loop *loop, const char *target)
{
    printer inner = open_loop(p, loop);
    text line = {0};
    printer_print(&inner, TERM_ZERO);
    text_printf(&line, "%s sum = ", printer_type(&inner, loop->result));
    printer_add_value(&line, &inner, TERM_ZERO);
    printer_add_statement(&inner, &line, NULL);
    text_add(p->out, "        for (int e = START[j]; e < START[j + 1]; e++)\n");
    text_add(&line, "    ");
    printer_add_update(&line, &inner, "sum", OP_ADD, loop->result, true);
    printer_add_statement(&inner, &line, NULL);
    text_printf(&line, "%s[%s] = sum", target, loop->place);
    close_loop(&inner, &line, NULL);
}

static void print_stage(printer *p, const kernel_shapes *shapes, const kernel_stage *stage,
                        const loop_member *members, kernel_outputs outputs)
{
    kernel_loop loop;
    if (stage->is_sums) {
        kernel_stages_sum_loop(&loop, shapes, p->real, members, stage->count);
        print_sum_loop(p, &loop, outputs.target);
        kernel_loop_clear(&loop);
    } else if (stage->count >= SHORTEST_STAGE) {
        kernel_loop_init(&loop, shapes, p->real, members, stage->count, !stage->is_output);
        for (size_t i = 0; i < loop.leaf_count; i++)
            if (loop.leaves[i].code == NULL)
                print_tree(p, shapes, loop.leaves[i].outer);
        print_output_loop(p, &loop, outputs);
        kernel_loop_clear(&loop);
    }
    for (const loop_member *own = members; own < members + stage->count; own++) {
        if (!stage->is_sums && stage->count < SHORTEST_STAGE) {
            print_tree(p, shapes, own->value);
            print_assignment(p, outputs, *own);
        }
        if (!stage->is_output && shapes->of[own->value].is_stored) {
            free(p->pieces[own->value].code);
            p->pieces[own->value] = (piece){string_printf("v[%zu]", own->place), BINDS_ATOM, 0};
        }
    }
}

/* False, with nothing printed, if the kernel is better off with the plan that it has. */
static bool print_stages(printer *p, kernel_shapes *shapes, size_t length, kernel_outputs outputs)
{
    const bool is_scalar = p->form == DIALECT_SCALAR;
    kernel_stages plan;
    if ((p->held == NULL && !is_scalar) ||
        length <=
            (is_scalar || outputs.is_one_vector ? LONGEST_SCALAR_KERNEL : LONGEST_VECTOR_KERNEL) ||
        !kernel_stages_init(&plan, shapes, outputs,
                            is_scalar ? MOST_STORED_SCALARS : MOST_STORED_VECTORS))
        return false;
    if (plan.stored > 0)
        text_printf(p->out, "    %s v[%zu];\n", printer_type(p, TERM_TIME), plan.stored);
    for (const kernel_stage *stage = plan.stages; stage < plan.stages + plan.count; stage++)
        print_stage(p, shapes, stage, plan.members + stage->first,
                    stage->is_output ? outputs : (kernel_outputs){.target = "v"});
    kernel_stages_clear(&plan);
    return true;
}

char *kernel_print(const graph *g, const real_type *real, kernel_outputs outputs, dialect form,
                   held_terms *held)
{
    outputs.names = outputs.names != NULL ? outputs.names : &USUAL_NAMES;
    text out = {0};
    printer p = {.g = g,
                 .names = outputs.names,
                 .real = real,
                 .form = form,
                 .held = held,
                 .indent = INDENT,
                 .out = &out};
    kernel_shapes shapes;
    kernel_plan plan;
    kernel_shapes_init(&shapes, g, outputs, held);
    kernel_plan_init(&plan, &shapes, real, outputs);
    start_pieces(&p, &shapes, outputs);
    if (!print_stages(&p, &shapes, plan.length, outputs))
        print_outputs(&p, &plan, outputs);
    printer_clear(&p);
    kernel_plan_clear(&plan);
    kernel_shapes_clear(&shapes);
    return text_release(&out);
}

/* What all the members share is a kernel of its own, in an array before the body. */
static void print_common(const printer *p, kernel_loop *loop)
{
    term_list common = {0};
    for (loop_leaf *leaf = loop->leaves; leaf < loop->leaves + loop->leaf_count; leaf++) {
        if (leaf->code != NULL)
            continue;
        const graph_node *node = &p->g->nodes[leaf->outer];
        leaf->code = node->operands[0] == NO_TERM ? printer_leaf_code(p, node)
                                                  : string_printf("common[%zu]", common.count);
        if (node->operands[0] != NO_TERM)
            term_list_add(&common, leaf->outer);
    }
    if (common.count > 0) {
        const kernel_outputs outputs = {
            .target = "common", .terms = common.terms, .count = common.count};
        text_printf(p->out, "    smith_real common[%zu];\n    {\n", common.count);
        char *code = kernel_print(p->g, p->real, outputs, DIALECT_SCALAR, NULL);
        c_add_indented(p->out, code, INDENT);
        free(code);
        text_add(p->out, "    }\n");
    }
    free(common.terms);
}

static char *print_case(const kernel_shapes *shapes, const real_type *real, const char *target,
                        const loop_member *members, size_t count)
{
    text out = {0}, line = {0};
    piece none = {0}; /* every leaf of the body will have code of its own */
    const printer p = {
        .g = shapes->g, .names = shapes->names, .real = real, .pieces = &none, .out = &out};
    kernel_loop loop;
    kernel_loop_init(&loop, shapes, real, members, count, false);
    c_add_indented(&out, text_string(&loop.tables), -INDENT);
    print_common(&p, &loop);
    printer inner = open_body(&p, &loop, INDENT);
    text_printf(&line, "%s[%s] = ", target, loop.place);
    printer_add_value(&line, &inner, loop.result);
    printer_add_statement(&inner, &line, NULL);
    printer_clear(&inner);
    kernel_loop_clear(&loop);
    return text_release(&out);
}

void kernel_cases_init(kernel_cases *cases, const graph *g, const real_type *real,
                       kernel_outputs outputs, const size_t *places)
{
    const size_t count = outputs.count;
    *cases = (kernel_cases){.shape = memory_new(count, sizeof(size_t)),
                            .member = memory_new(count, sizeof(size_t))};
    outputs.names = &USUAL_NAMES;
    kernel_shapes shapes;
    kernel_shapes_init(&shapes, g, outputs, NULL);
    size_t listed = 0;
    loop_member *members = kernel_members_by_shape(&listed, &shapes, outputs);
    for (size_t first = 0, end = 0; first < count; first = end) {
        for (const term shape = members[first].value; end < count && members[end].value == shape;
             end++) {
            const size_t i = members[end].place;
            cases->shape[i] = cases->code.count;
            cases->member[i] = end - first;
            members[end] = (loop_member){outputs.terms[i], places[i]};
        }
        string_list_absorb(&cases->code,
                           print_case(&shapes, real, outputs.target, members + first, end - first));
    }
    free(members);
    kernel_shapes_clear(&shapes);
}

void kernel_cases_clear(kernel_cases *cases)
{
    string_list_clear(&cases->code);
    free(cases->shape);
    free(cases->member);
}
