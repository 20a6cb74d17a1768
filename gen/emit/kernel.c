#include "emit/kernel.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "emit/c_text.h"

/* How tightly a piece of C binds. */
enum { BINDS_SUM = 1, BINDS_PRODUCT, BINDS_SIGN, BINDS_ATOM };

/* Longer expressions than this get a name. */
enum { LONGEST_SCALAR = 240, LONGEST_VECTOR = 84 };

typedef struct {
    char *code;
    int binds;
    int uses;
} piece;

typedef struct {
    const graph *g;
    const real_type *real;
    dialect form;
    held_terms *held;
    piece *pieces;
    int temporaries;
    text out;
} printer;

static bool is_held(const printer *p, term a)
{
    return p->held != NULL && !p->g->nodes[a].moves && p->g->nodes[a].operands[0] != NO_TERM;
}

static bool is_vector(const printer *p, term a)
{
    return p->form != DIALECT_SCALAR && p->g->nodes[a].moves;
}

static const char *prefix(const printer *p)
{
    return p->form == DIALECT_SERIES ? "smith_" : "smith_v";
}

static size_t held_index(held_terms *held, term a)
{
    if ((size_t)a >= held->known) {
        const size_t known = 2 * (size_t)a;
        held->places = memory_resize(held->places, known, sizeof *held->places);
        memset(held->places + held->known, 0, (known - held->known) * sizeof *held->places);
        held->known = known;
    }
    if (held->places[a] == 0) {
        *APPEND(held->terms, held->count) = a;
        held->places[a] = held->count;
    }
    return held->places[a] - 1;
}

void held_terms_clear(held_terms *held)
{
    free(held->terms);
    free(held->places);
}

static char *leaf_code(const graph_node *node, const real_type *real)
{
    if (node->op == OP_NUMBER)
        return c_constant(node->value, real);
    if (node->op == OP_TIME || node->op == OP_PAST_TIME)
        return string_copy(node->op == OP_TIME ? "t" : "s");
    if (node->op == OP_LAGGED)
        return string_printf("past[%d]", node->index);
    if (node->op != OP_PI)
        return string_printf("%c[%d]", node->op == OP_STATE ? 'y' : 'p', node->index);
    number pi;
    number_init(&pi);
    arb_const_pi(pi.ball, NUMBER_BITS);
    number_set_ball(&pi, pi.ball);
    text code = {0};
    text_absorb(&code, c_number(&pi, real));
    text_add(&code, " /* pi */");
    number_clear(&pi);
    return text_release(&code);
}

/* Appends an operand, in brackets if it binds less tightly than its place needs. */
static void add_operand(text *code, const printer *p, term a, int needed)
{
    text_printf(code, p->pieces[a].binds < needed ? "(%s)" : "%s", p->pieces[a].code);
}

/* Appends an operand as a vector, which for a scalar is a constant. */
static void add_vector(text *code, const printer *p, term a)
{
    if (is_vector(p, a))
        text_add(code, p->pieces[a].code);
    else
        text_printf(code, "%sconstant(%s%s)", prefix(p), p->pieces[a].code,
                    p->form == DIALECT_SERIES ? ", t" : "");
}

static int scalar_code(text *code, const printer *p, const graph_node *node)
{
    const term a = node->operands[0], b = node->operands[1];
    if (node->op == OP_NEG) {
        text_add(code, "-");
        add_operand(code, p, a, BINDS_ATOM);
        return BINDS_SIGN;
    }
    if (node->op >= OP_ADD && node->op <= OP_DIV) {
        const int binds = node->op <= OP_SUB ? BINDS_SUM : BINDS_PRODUCT;
        add_operand(code, p, a, binds);
        text_printf(code, " %c ", "+-*/"[node->op - OP_ADD]);
        add_operand(code, p, b, binds + 1);
        return binds;
    }
    if (node->op == OP_STEP)
        text_printf(code, "(%s >= 0 ? (smith_real)1 : 0)", p->pieces[a].code);
    else if (node->op == OP_SELECT)
        text_printf(code, "(%s != 0 ? %s : %s)", p->pieces[a].code, p->pieces[b].code,
                    p->pieces[node->operands[2]].code);
    else
        text_printf(code, "%s(%s%s%s)", operation_name(node->op), p->pieces[a].code,
                    b != NO_TERM ? ", " : "", b != NO_TERM ? p->pieces[b].code : "");
    return BINDS_ATOM;
}

static void add_reciprocal(text *code, const printer *p, term a)
{
    if (a == TERM_ZERO || graph_value(p->g, a) == NULL) {
        text_add(code, "1 / ");
        add_operand(code, p, a, BINDS_SIGN);
        return;
    }
    fmpq_t inverse;
    fmpq_init(inverse);
    fmpq_inv(inverse, graph_value(p->g, a));
    text_absorb(code, c_constant(inverse, p->real));
    fmpq_clear(inverse);
}

/* Arithmetic between a vector and a scalar, where that is cheaper than between two vectors. */
static bool mixed_code(text *code, const printer *p, const graph_node *node)
{
    if (node->op < OP_ADD || node->op > OP_DIV)
        return false;
    const bool scalar_first = !is_vector(p, node->operands[0]);
    const term scalar = node->operands[!scalar_first], vector = node->operands[scalar_first];
    if (is_vector(p, scalar) || (scalar_first && (node->op == OP_SUB || node->op == OP_DIV)))
        return false;
    text_printf(code, "%s%s(%s", prefix(p), node->op <= OP_SUB ? "offset" : "scale",
                node->op == OP_SUB ? "-" : "");
    if (node->op == OP_DIV)
        add_reciprocal(code, p, scalar);
    else
        add_operand(code, p, scalar, node->op == OP_SUB ? BINDS_ATOM : 0);
    text_printf(code, ", %s)", p->pieces[vector].code);
    return true;
}

static void vector_code(text *code, const printer *p, const graph_node *node)
{
    static const char *const ARITHMETIC[] = {"neg", "add", "sub", "mul", "div"};
    const bool binary = node->operands[1] != NO_TERM;
    if (mixed_code(code, p, node))
        return;
    if (node->op == OP_SELECT)
        text_printf(code, "(%s != 0 ? ", p->pieces[node->operands[0]].code);
    else if (node->op <= OP_DIV)
        text_printf(code, "%s%s(", prefix(p), ARITHMETIC[node->op - OP_NEG]);
    else if (p->form == DIALECT_SERIES)
        text_printf(code, "smith_%s(", operation_name(node->op));
    else
        text_printf(code, "smith_vmap%s%s%s, ", binary ? "2" : "",
                    p->form == DIALECT_JETS ? "_series(smith_" : "(", operation_name(node->op));
    const term *operands = node->operands + (node->op == OP_SELECT);
    add_vector(code, p, operands[0]);
    if (binary) {
        text_add(code, node->op == OP_SELECT ? " : " : ", ");
        add_vector(code, p, operands[1]);
    }
    text_add(code, ")");
}

static void add_statement(printer *p, text *line, const char *note)
{
    text_add(line, ";");
    if (note != NULL)
        text_printf(line, " /* %s */", note);
    c_wrap(&p->out, text_string(line), "        ");
    text_clear(line);
}

/* Declares a temporary for the code, and puts its name in the code's place. */
static void name_piece(printer *p, term a)
{
    const graph_node *node = &p->g->nodes[a];
    piece *own = &p->pieces[a];
    const bool vector = is_vector(p, a);
    const char *type = p->form == DIALECT_SERIES ? "series" : "block";
    text line = {0};
    text_printf(&line, "    const smith_%s v%d = ", vector ? type : "real", ++p->temporaries);
    /* A quotient may be printed as a product. */
    if (own->uses > 1 && (node->op == OP_MUL || node->op == OP_DIV) && p->held != NULL &&
        p->form != DIALECT_SERIES)
        text_printf(&line, "smith_%sshared(%s)", vector ? "v" : "", own->code);
    else
        text_add(&line, own->code);
    add_statement(p, &line, node->label);
    free(own->code);
    own->code = string_printf("v%d", p->temporaries);
    own->binds = BINDS_ATOM;
}

static void print_node(printer *p, term a)
{
    const graph_node *node = &p->g->nodes[a];
    piece *own = &p->pieces[a];
    own->binds = fmpq_sgn(node->value) < 0 ? BINDS_SIGN : BINDS_ATOM;
    if (is_held(p, a) || node->operands[0] == NO_TERM) {
        own->code = is_held(p, a) ? string_printf("held[%zu]", held_index(p->held, a))
                                  : leaf_code(node, p->real);
        return;
    }
    text code = {0};
    if (is_vector(p, a))
        vector_code(&code, p, node);
    else
        own->binds = scalar_code(&code, p, node);
    const bool is_long = code.length > (is_vector(p, a) ? LONGEST_VECTOR : LONGEST_SCALAR);
    own->code = text_release(&code);
    if (own->uses > 1 || (own->uses == 1 && (is_long || node->label != NULL)))
        name_piece(p, a);
}

/* An output that nothing else uses is marked by -1, since it needs no name of its own. */
static void count_uses(printer *p, kernel_outputs outputs)
{
    for (size_t i = 0; i < outputs.count; i++)
        if (outputs.terms[i] != NO_TERM)
            p->pieces[outputs.terms[i]].uses = p->pieces[outputs.terms[i]].uses == 0 ? -1 : 2;
    for (term a = p->g->count - 1; a >= 0; a--) {
        if (p->pieces[a].uses == 0 || is_held(p, a))
            continue;
        for (int k = 0; k < 3 && p->g->nodes[a].operands[k] != NO_TERM; k++) {
            piece *operand = &p->pieces[p->g->nodes[a].operands[k]];
            operand->uses = operand->uses == 0 ? 1 : 2;
        }
    }
}

char *kernel_print(const graph *g, const real_type *real, kernel_outputs outputs, dialect form,
                   held_terms *held)
{
    printer p = {g, real, form, held, memory_new((size_t)g->count, sizeof(piece)), 0, {0}};
    count_uses(&p, outputs);
    term printed = 0;
    for (size_t i = 0; i < outputs.count; i++) {
        const term output = outputs.terms[i];
        if (output == NO_TERM)
            continue;
        for (; printed <= output; printed++)
            if (p.pieces[printed].uses != 0)
                print_node(&p, printed);
        text line = {0};
        text_printf(&line, "    %s[%zu] = ", outputs.target, i);
        if (form == DIALECT_SCALAR)
            text_add(&line, p.pieces[output].code);
        else
            add_vector(&line, &p, output);
        add_statement(&p, &line, outputs.notes != NULL ? outputs.notes[i] : NULL);
    }
    for (term a = 0; a < g->count; a++)
        free(p.pieces[a].code);
    free(p.pieces);
    return text_release(&p.out);
}
