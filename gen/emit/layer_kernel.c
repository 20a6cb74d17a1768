#include "emit/layer_kernel.h"

#include <stdlib.h>
#include <string.h>

#include "base/c_text.h"
#include "base/memory.h"

/* Longer expressions than this get a name. */
enum { LONGEST = 120 };

typedef struct {
    char *code;
    bool is_compound;
    int uses;
} piece;

static char *leaf_code(const graph_node *node, const real_type *real)
{
    if (node->op == OP_NUMBER)
        return c_constant(node->value, real);
    return node->op == OP_TIME ? string_copy("e")
                               : string_printf("%c[%d]", "gz"[node->op == OP_STATE], node -> index);
}

/* Brackets keep the order of evaluation, on which the sharing of products rests. */
static void add_operand(text *code, const graph *g, const piece *pieces, term user, int which)
{
    const operation op = g->nodes[user].op;
    const term a = g->nodes[user].operands[which];
    const bool in_sum = op == OP_ADD || op == OP_SUB, is_product = g->nodes[a].op == OP_MUL;
    const bool bare =
        !pieces[a].is_compound || (in_sum && is_product) || (which == 0 && (in_sum || is_product));
    text_printf(code, bare ? "%s" : "(%s)", pieces[a].code);
}

static char *operation_code(const graph *g, const piece *pieces, term a)
{
    text code = {0};
    text_add(&code, g->nodes[a].op == OP_NEG ? "-" : "");
    add_operand(&code, g, pieces, a, 0);
    if (g->nodes[a].op != OP_NEG) {
        text_printf(&code, " %c ", "+-*"[g->nodes[a].op - OP_ADD]);
        add_operand(&code, g, pieces, a, 1);
    }
    return text_release(&code);
}

/* Frees the line. */
static void add_statement(text *out, char *line)
{
    c_wrap(out, line, "        ");
    free(line);
}

static piece *pieces_new(const layer_formula *formula)
{
    const graph *g = &formula->graph;
    piece *pieces = memory_new((size_t)g->count, sizeof *pieces);
    for (int i = 0; i < FORMULA_OUTPUTS; i++)
        pieces[formula->outputs[i]].uses++;
    for (term a = g->count - 1; a >= 0; a--)
        for (int k = 0; pieces[a].uses > 0 && k < 2 && g->nodes[a].operands[k] != NO_TERM; k++)
            pieces[g->nodes[a].operands[k]].uses++;
    return pieces;
}

char *layer_kernel_print(const layer_formula *formula, const char *type, const real_type *real)
{
    static const char *const OUTPUT_NAMES[FORMULA_OUTPUTS] = {"ONE", "EXCESS", "SOURCE"};
    const graph *g = &formula->graph;
    piece *pieces = pieces_new(formula);
    text out = {0};
    int names = 0;
    for (term a = 0; a < g->count; a++) {
        piece *own = &pieces[a];
        if (own->uses == 0)
            continue;
        own->is_compound = g->nodes[a].operands[0] != NO_TERM;
        own->code = own->is_compound ? operation_code(g, pieces, a) : leaf_code(&g->nodes[a], real);
        if (own->is_compound && (own->uses > 1 || strlen(own->code) > LONGEST)) {
            add_statement(&out, string_printf("    const %s v%d = %s;", type, ++names, own->code));
            free(own->code);
            *own = (piece){.code = string_printf("v%d", names)};
        }
    }
    for (int i = 0; i < FORMULA_OUTPUTS; i++)
        add_statement(&out, string_printf("    ratio[%s] = %s;", OUTPUT_NAMES[i],
                                          pieces[formula->outputs[i]].code));
    for (term a = 0; a < g->count; a++)
        free(pieces[a].code);
    free(pieces);
    return text_release(&out);
}
