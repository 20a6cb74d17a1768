#include "base/syntax.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/memory.h"

typedef struct {
    scanner *in;
    fault *why;
    int nesting;
    const line_range *range; /* NULL outside a model */
    bool is_left_side;
} parser;

enum { LEVEL_OR = 1, LEVEL_AND, LEVEL_COMPARE, LEVEL_SUM, LEVEL_PRODUCT, LEVEL_POWER };

/* `level` is the usual binding and `xppaut_level` is XPPAUT's. Longer symbols come first. */
typedef struct {
    const char *symbol;
    syntax_kind kind;
    int level, xppaut_level;
} infix;

static const infix OPERATORS[] = {
    {"**", SYNTAX_POWER, LEVEL_POWER, LEVEL_POWER},
    {"^", SYNTAX_POWER, LEVEL_POWER, LEVEL_POWER},
    {"*", SYNTAX_MULTIPLY, LEVEL_PRODUCT, LEVEL_PRODUCT},
    {"/", SYNTAX_DIVIDE, LEVEL_PRODUCT, LEVEL_PRODUCT},
    {"+", SYNTAX_ADD, LEVEL_SUM, LEVEL_SUM},
    {"-", SYNTAX_SUBTRACT, LEVEL_SUM, LEVEL_SUM},
    {"<=", SYNTAX_LESS_EQUAL, LEVEL_COMPARE, LEVEL_POWER},
    {">=", SYNTAX_GREATER_EQUAL, LEVEL_COMPARE, LEVEL_POWER},
    {"==", SYNTAX_EQUAL, LEVEL_COMPARE, LEVEL_POWER},
    {"!=", SYNTAX_UNEQUAL, LEVEL_COMPARE, LEVEL_POWER},
    {"<", SYNTAX_LESS, LEVEL_COMPARE, LEVEL_POWER},
    {">", SYNTAX_GREATER, LEVEL_COMPARE, LEVEL_POWER},
    {"&&", SYNTAX_AND, LEVEL_AND, LEVEL_PRODUCT},
    {"||", SYNTAX_OR, LEVEL_OR, LEVEL_SUM},
    {"&", SYNTAX_AND, LEVEL_AND, LEVEL_PRODUCT},
    {"|", SYNTAX_OR, LEVEL_OR, LEVEL_SUM},
};

static bool parse_level(syntax *tree, parser *p, int level);

static void start(syntax *tree, syntax_kind kind, position at)
{
    *tree = (syntax){.kind = kind, .at = at};
    fmpq_init(tree->value);
}

void syntax_clear(syntax *tree)
{
    for (size_t i = 0; i < tree->count; i++)
        syntax_clear(&tree->operands[i]);
    free(tree->operands);
    free(tree->name);
    fmpq_clear(tree->value);
    *tree = (syntax){0};
}

static bool parse_operand(syntax *tree, parser *p, int level)
{
    syntax *operand = APPEND(tree->operands, tree->count);
    if (!parse_level(operand, p, level))
        return false;
    tree->has_derivative |= operand->has_derivative;
    tree->depth = FLINT_MAX(tree->depth, operand->depth + 1);
    return tree->depth <= SYNTAX_MAX_DEPTH ||
           FAIL_AT(p->why, tree->at,
                   "this expression is past the limit of %d operations in a chain; split it into "
                   "named quantities",
                   SYNTAX_MAX_DEPTH);
}

static bool close_bracket(parser *p)
{
    if (!isalnum((unsigned char)scanner_peek(p->in)) && *p->in->next != '(')
        return scanner_expect(p->in, ")", p->why);
    scanner_unexpected(p->in, "')' or an operator such as '*'", p->why);
    return false;
}

static bool parse_bracketed_operand(syntax *tree, parser *p)
{
    return scanner_expect(p->in, "(", p->why) && parse_operand(tree, p, LEVEL_OR) &&
           close_bracket(p);
}

static bool parse_branch(syntax *tree, parser *p, const char *word)
{
    if (scanner_accept_word(p->in, word))
        return parse_bracketed_operand(tree, p);
    return FAIL_AT(p->why, p->in->at, "expected '%s', as in if(c)then(a)else(b)", word);
}

/* After a name: makes it a derivative if a prime or "/dt" follows. */
static bool parse_derivative(syntax *tree, parser *p)
{
    scanner ahead = *p->in, state = scanner_start(tree->name + 1, NULL);
    if (p->is_left_side && tolower((unsigned char)*tree->name) == 'd' &&
        model_name_length(&state) > 0 && scanner_accept(&ahead, "/") &&
        scanner_accept_word(&ahead, "dt")) {
        memmove(tree->name, tree->name + 1, strlen(tree->name));
        *p->in = ahead;
    } else if (p->range == NULL || !scanner_accept(p->in, "'")) {
        return true;
    } else if (!p->is_left_side && strcasecmp(tree->name, "i") == 0) {
        free(tree->name);
        tree->name = string_copy(SYNTAX_INDEX);
        return true;
    }
    tree->kind = SYNTAX_DERIVATIVE;
    tree->has_derivative = true;
    if (!p->is_left_side)
        return FAIL_AT(p->why, tree->at, "a derivative may stand only on an equation's left side");
    return scanner_peek(p->in) != '\'' ||
           FAIL_AT(p->why, tree->at,
                   "second derivatives are not supported; write x' = v and v' = ...");
}

static bool parse_subscript(syntax *tree, parser *p)
{
    long value = 0;
    start(tree, SYNTAX_NUMBER, p->in->at);
    const bool ok = subscript_parse(&value, p->in, p->range, p->why);
    fmpq_set_si(tree->value, value, 1);
    return ok;
}

/* XPPAUT's int{...} and int[mu]{...}. */
static bool starts_integral(scanner in)
{
    if (!scanner_accept_word(&in, "int"))
        return false;
    if (*in.next == '[')
        scanner_advance(&in, strcspn(in.next, "]\n") + 1);
    return *in.next == '{';
}

static bool parse_arguments(syntax *tree, parser *p)
{
    tree->kind = SYNTAX_CALL;
    do {
        if (!parse_operand(tree, p, LEVEL_OR))
            return false;
    } while (scanner_accept(p->in, ","));
    if (!scanner_expect(p->in, ")", p->why))
        return false;
    if (p->range == NULL || strcasecmp(tree->name, "sum") != 0 || !scanner_accept_word(p->in, "of"))
        return true;
    tree->kind = SYNTAX_SUM;
    return (tree->count == 2 || FAIL_AT(p->why, tree->at, "expected sum(first, last)of(term)")) &&
           parse_bracketed_operand(tree, p);
}

static bool parse_named(syntax *tree, parser *p)
{
    start(tree, SYNTAX_NAME, p->in->at);
    if (p->range != NULL && starts_integral(*p->in))
        return FAIL_AT(p->why, tree->at,
                       "Volterra integrals, int{...}, are not supported; for a kernel times a "
                       "state there is memory(K, x, lag)");
    tree->name =
        p->range != NULL ? subscripted_name(p->in, p->range, p->why) : scanner_name(p->in, p->why);
    if (tree->name == NULL)
        return false;
    if (strcasecmp(tree->name, "if") == 0) {
        tree->kind = SYNTAX_IF;
        return parse_bracketed_operand(tree, p) && parse_branch(tree, p, "then") &&
               parse_branch(tree, p, "else");
    }
    return scanner_accept(p->in, "(") ? parse_arguments(tree, p) : parse_derivative(tree, p);
}

static bool parse_number(syntax *tree, parser *p)
{
    start(tree, SYNTAX_NUMBER, p->in->at);
    if (!decimal_scan(tree->value, &tree->form, p->in->next))
        return FAIL_AT(p->why, tree->at,
                       "this number is past the limit of %d digits and exponents up to %d",
                       DECIMAL_MAX_DIGITS, DECIMAL_MAX_EXPONENT);
    if (tree->form.length == 0) {
        scanner_unexpected(p->in, "a number, a name or '('", p->why);
        return false;
    }
    scanner_advance(p->in, tree->form.length);
    return true;
}

/* A sign binds less tightly than a power, so that -2^2 is -4. */
static bool parse_prefix(syntax *tree, parser *p)
{
    scanner_peek(p->in);
    const position at = p->in->at;
    if (scanner_accept(p->in, "-")) {
        start(tree, SYNTAX_NEGATE, at);
        return parse_operand(tree, p, LEVEL_POWER);
    }
    if (scanner_accept(p->in, "+"))
        return parse_level(tree, p, LEVEL_POWER);
    if (scanner_accept(p->in, "(")) {
        const bool ok = parse_level(tree, p, LEVEL_OR) && close_bracket(p);
        tree->bracketed = true;
        return ok;
    }
    if (p->range != NULL && *p->in->next == '[')
        return parse_subscript(tree, p);
    const size_t length = p->range != NULL ? model_name_length(p->in) : scanner_name_length(p->in);
    return length > 0 ? parse_named(tree, p) : parse_number(tree, p);
}

static const infix *next_operator(parser *p, int level)
{
    scanner_peek(p->in);
    for (size_t i = 0; i < COUNT_OF(OPERATORS); i++) {
        scanner ahead = *p->in;
        if (scanner_accept(&ahead, OPERATORS[i].symbol))
            return OPERATORS[i].level >= level ? &OPERATORS[i] : NULL;
    }
    return NULL;
}

/* 0 for what is no infix operator. */
static int xppaut_level(syntax_kind kind)
{
    for (size_t i = 0; i < COUNT_OF(OPERATORS); i++)
        if (OPERATORS[i].kind == kind)
            return OPERATORS[i].xppaut_level;
    return 0;
}

bool syntax_binds_like_product(syntax_kind kind)
{
    return kind == SYNTAX_NEGATE || xppaut_level(kind) >= LEVEL_PRODUCT;
}

bool syntax_binds_like_power(syntax_kind kind)
{
    return xppaut_level(kind) == LEVEL_POWER;
}

/* Whether XPPAUT too would keep this operand of `outer` together. */
static bool xppaut_agrees(const syntax *operand, const infix *outer, bool on_left)
{
    if (operand->bracketed)
        return true;
    if (operand->kind == SYNTAX_NEGATE)
        return on_left ? outer->level != LEVEL_COMPARE
                       : xppaut_agrees(&operand->operands[0], outer, false);
    const int level = xppaut_level(operand->kind);
    return level == 0 || level + on_left > outer->xppaut_level;
}

static bool parse_infix(syntax *tree, parser *p, const infix *op)
{
    const syntax left = *tree;
    start(tree, op->kind, p->in->at);
    *APPEND(tree->operands, tree->count) = left;
    tree->depth = left.depth + 1;
    tree->has_derivative = left.has_derivative;
    scanner_accept(p->in, op->symbol);
    if (!parse_operand(tree, p, op->level + 1))
        return false;
    if (op->level > LEVEL_COMPARE || (xppaut_agrees(&tree->operands[0], op, true) &&
                                      xppaut_agrees(&tree->operands[1], op, false)))
        return true;
    return FAIL_AT(p->why, tree->at,
                   "XPPAUT binds '%s' more tightly than is usual, so this can be read in two ways; "
                   "put brackets round each side",
                   op->symbol);
}

static bool parse_level(syntax *tree, parser *p, int level)
{
    *tree = (syntax){0};
    const bool nests = level == LEVEL_OR || level == LEVEL_POWER;
    p->nesting += nests;
    bool ok = p->nesting <= SYNTAX_MAX_NESTING ||
              FAIL_AT(p->why, p->in->at, "this expression is nested past the limit of %d levels",
                      SYNTAX_MAX_NESTING);
    ok = ok && parse_prefix(tree, p);
    for (const infix *op; ok && (op = next_operator(p, level)) != NULL;)
        ok = parse_infix(tree, p, op);
    p->nesting -= nests;
    return ok;
}

bool syntax_parse_in_model(syntax *tree, scanner *in, const line_range *range, bool is_left_side,
                           fault *why)
{
    parser p = {in, why, 0, range, is_left_side};
    return parse_level(tree, &p, LEVEL_OR);
}

bool syntax_parse(syntax *tree, scanner *in, fault *why)
{
    return syntax_parse_in_model(tree, in, NULL, false, why);
}
