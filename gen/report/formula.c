#include "report/formula.h"

#include "base/decimal.h"

enum { LONGEST = 2000, DEEPEST = 200 };

enum { BINDS_SUM, BINDS_PRODUCT, BINDS_ATOM };

typedef struct {
    text *out;
    const model *m;
    size_t limit; /* on the length of `out` */
} writer;

static void add_term(const writer *w, term a, int needed, int depth);

static int binding_of(const graph_node *node)
{
    if (node->op == OP_NEG || node->op == OP_ADD || node->op == OP_SUB || node->op == OP_SELECT ||
        fmpq_sgn(node->value) < 0)
        return BINDS_SUM;
    return node->op == OP_MUL || node->op == OP_DIV || node->op == OP_POW ||
                   !fmpz_is_one(fmpq_denref(node->value))
               ? BINDS_PRODUCT
               : BINDS_ATOM;
}

/* Each digit in the pattern stands for an operand, and binds as the letter before it says: as a
 * sum, a product or an atom. */
static void add_pattern(const writer *w, const char *pattern, const term *operands, int depth)
{
    for (const char *next = pattern; *next != '\0'; next++) {
        if (*next < 'A' || *next > 'Z') {
            text_add_bytes(w->out, next, 1);
            continue;
        }
        const int needed = *next == 'S' ? BINDS_SUM : *next == 'P' ? BINDS_PRODUCT : BINDS_ATOM;
        add_term(w, operands[*++next - '0'], needed, depth + 1);
    }
}

static void add_lagged(const writer *w, const lagged_value *past, int depth)
{
    const term operands[] = {past->kernel, past->lag};
    add_pattern(w, past->kernel == NO_TERM ? "delay(" : "memory(S0, ", operands, depth);
    text_add(w->out, w->m->rates.names[past->state]);
    add_pattern(w, ", S1)", operands, depth);
}

static void add_node(const writer *w, const graph_node *node, int depth)
{
    static const char *const PATTERNS[OP_COUNT] = {[OP_PI] = "pi",
                                                   [OP_TIME] = "t",
                                                   [OP_PAST_TIME] = "s",
                                                   [OP_NEG] = "-P0",
                                                   [OP_ADD] = "S0 + S1",
                                                   [OP_SUB] = "S0 - P1",
                                                   [OP_MUL] = "P0*P1",
                                                   [OP_DIV] = "P0/A1",
                                                   [OP_STEP] = "heav(S0)",
                                                   [OP_POW] = "A0^A1",
                                                   [OP_FLOOR] = "flr(S0)",
                                                   [OP_ATAN2] = "atan2(S0, S1)",
                                                   [OP_SELECT] = "if(S0)then(S1)else(S2)"};
    if (node->op == OP_NUMBER) {
        text_absorb(w->out, rational_string(node->value));
    } else if (node->op == OP_STATE || node->op == OP_PARAMETER) {
        text_add(w->out,
                 (node->op == OP_STATE ? &w->m->rates : &w->m->parameters)->names[node->index]);
    } else if (node->op == OP_LAGGED) {
        add_lagged(w, &w->m->lagged[node->index], depth);
    } else if (node->op == OP_MUL && node->operands[0] == node->operands[1]) {
        add_pattern(w, "A0^2", node->operands, depth);
    } else if (PATTERNS[node->op] != NULL) {
        add_pattern(w, PATTERNS[node->op], node->operands, depth);
    } else {
        text_add(w->out, operation_name(node->op));
        add_pattern(w, "(S0)", node->operands, depth);
    }
}

static void add_term(const writer *w, term a, int needed, int depth)
{
    if (w->out->length > w->limit || depth > DEEPEST) {
        text_add(w->out, "...");
        return;
    }
    const graph_node *node = &w->m->graph.nodes[a];
    const bool is_bracketed = binding_of(node) < needed;
    text_add(w->out, is_bracketed ? "(" : "");
    add_node(w, node, depth);
    text_add(w->out, is_bracketed ? ")" : "");
}

void formula_add_factor(text *out, const model *m, term a)
{
    add_term(&(writer){out, m, out->length + LONGEST}, a, BINDS_PRODUCT, 0);
}
