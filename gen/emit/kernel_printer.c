#include "emit/kernel_printer.h"

#include <stdlib.h>

#include "base/c_text.h"
#include "base/memory.h"
#include "emit/kernel_shapes.h"

/* Longer expressions than this get a name. */
enum { LONGEST_SCALAR = 240, LONGEST_VECTOR = 84 };

static bool is_held(const printer *p, term a)
{
    return term_is_held(p->g, p->held, a);
}

static bool is_vector(const printer *p, term a)
{
    return p->form != DIALECT_SCALAR && p->g->nodes[a].moves;
}

static const char *prefix(const printer *p)
{
    return p->form == DIALECT_SERIES ? "smith_" : "smith_v";
}

char *printer_leaf_code(const printer *p, const graph_node *node)
{
    const kernel_names *names = p->names;
    const real_type *real = p->real;
    if (node->op == OP_NUMBER)
        return c_constant(node->value, real);
    if (node->op == OP_TIME || node->op == OP_PAST_TIME)
        return string_copy(node->op == OP_TIME ? names->time : "s");
    if (node->op == OP_LAGGED)
        return string_printf("past[%d]", node->index);
    if (node->op != OP_PI)
        return string_printf("%s[%d]", node->op == OP_STATE ? names->states : names->parameters,
                             node->index);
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

/* An exponent that is no number, but is fixed through a step, may well be whole. */
static const char *function_name(const printer *p, const graph_node *node)
{
    const bool may_be_whole = node->op == OP_POW && p->held != NULL && p->form != DIALECT_JETS &&
                              !p->g->nodes[node->operands[1]].moves &&
                              graph_value(p->g, node->operands[1]) == NULL;
    return may_be_whole ? "smith_power" : operation_name(node->op);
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
        text_printf(code, "%s(%s%s%s)", function_name(p, node), p->pieces[a].code,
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
                    p->form == DIALECT_JETS ? "_series(smith_" : "(", function_name(p, node));
    const term *operands = node->operands + (node->op == OP_SELECT);
    add_vector(code, p, operands[0]);
    if (binary) {
        text_add(code, node->op == OP_SELECT ? " : " : ", ");
        add_vector(code, p, operands[1]);
    }
    text_add(code, ")");
}

void printer_add_value(text *line, const printer *p, term a)
{
    if (p->form == DIALECT_SCALAR)
        text_add(line, p->pieces[a].code);
    else
        add_vector(line, p, a);
}

void printer_add_statement(printer *p, text *line, const char *note)
{
    static const char SPACES[] = "                ";
    text whole = {0};
    text_printf(&whole, "%*s%s;", p->indent, "", text_string(line));
    if (note != NULL)
        text_printf(&whole, " /* %s */", note);
    c_wrap(p->out, text_string(&whole), SPACES + sizeof SPACES - 1 - p->indent - INDENT);
    text_clear(&whole);
    text_clear(line);
}

const char *printer_type(const printer *p, term a)
{
    if (!is_vector(p, a))
        return p->names->type;
    return p->form == DIALECT_SERIES ? "smith_series" : "smith_block";
}

void printer_add_update(text *line, const printer *p, const char *sum, operation op, term a,
                        bool sum_moves)
{
    if (p->form == DIALECT_SCALAR || !sum_moves) {
        text_printf(line, "%s %c= %s", sum, op == OP_ADD ? '+' : '-', p->pieces[a].code);
        return;
    }
    text_printf(line, "%s = %s%s(%s, ", sum, prefix(p), op == OP_ADD ? "add" : "sub", sum);
    add_vector(line, p, a);
    text_add(line, ")");
}

/* Declares a temporary for the code, and puts its name in the code's place. */
static void name_piece(printer *p, term a)
{
    const graph_node *node = &p->g->nodes[a];
    piece *own = &p->pieces[a];
    const bool vector = is_vector(p, a);
    text line = {0};
    text_printf(&line, "const %s v%d = ", printer_type(p, a), ++p->temporaries);
    /* A quotient may be printed as a product. */
    if (own->uses > 1 && (node->op == OP_MUL || node->op == OP_DIV) && p->held != NULL &&
        p->form != DIALECT_SERIES)
        text_printf(&line, "smith_%sshared(%s)", vector ? "v" : "", own->code);
    else
        text_add(&line, own->code);
    printer_add_statement(p, &line, node->label);
    free(own->code);
    own->code = string_printf("v%d", p->temporaries);
    own->binds = BINDS_ATOM;
}

void printer_print(printer *p, term a)
{
    const graph_node *node = &p->g->nodes[a];
    piece *own = &p->pieces[a];
    own->binds = fmpq_sgn(node->value) < 0 ? BINDS_SIGN : BINDS_ATOM;
    if (is_held(p, a) || node->operands[0] == NO_TERM) {
        own->code = is_held(p, a) ? string_printf("held[%zu]", held_terms_place(p->held, a))
                                  : printer_leaf_code(p, node);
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

void printer_clear(printer *p)
{
    for (term a = 0; a < p->g->count; a++)
        free(p->pieces[a].code);
    free(p->pieces);
}
