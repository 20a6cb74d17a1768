#include "ode/definition_lines.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/memory.h"

/* After "name(": a history, or a function's arguments. */
static bool read_bracketed_head(line_reader *r, statement *s)
{
    s->kind = scanner_accept(&r->in, "0") ? STATEMENT_HISTORY : STATEMENT_FUNCTION;
    while (s->kind == STATEMENT_FUNCTION) {
        if (s->arguments.count == MODEL_MAX_ARGUMENTS)
            return FAIL_AT(r->why, r->in.at, "a function may have at most %d arguments",
                           MODEL_MAX_ARGUMENTS);
        if (s->arguments.count == 0 && scanner_name_length(&r->in) == 0)
            return FAIL_AT(r->why, r->in.at,
                           "expected %s(0) for an initial value, whatever t0 is, "
                           "or the names of a function's arguments",
                           s->name);
        char *argument = subscripted_name(&r->in, &r->range, r->why);
        if (argument == NULL)
            return false;
        string_list_absorb(&s->arguments, argument);
        for (size_t i = 0; i + 1 < s->arguments.count; i++)
            if (strcmp(s->arguments.items[i], argument) == 0)
                return FAIL_AT(r->why, s->at, "the argument '%s' is named twice", argument);
        if (strcasecmp(argument, "t") == 0 && scanner_peek(&r->in) == '+')
            return FAIL_AT(r->why, s->at, "maps such as x(t+1)= are not supported");
        if (!scanner_accept(&r->in, ","))
            break;
    }
    return scanner_expect(&r->in, ")", r->why);
}

/* Whether the line starts with a number, or has a derivative before its '='. */
static bool is_equation(scanner in)
{
    if (isdigit((unsigned char)scanner_peek(&in)) && model_name_length(&in) == 0)
        return true;
    while (!scanner_at_line_end(&in) && *in.next != '=') {
        if (*in.next == '\'' || (scanner_accept(&in, "/") && scanner_accept_word(&in, "dt")))
            return true;
        scanner_advance(&in, strchr("=\n'", *in.next) == NULL);
    }
    return false;
}

static bool declare_states(line_reader *r, const syntax *tree)
{
    if (tree->kind == SYNTAX_DERIVATIVE) {
        statement *s = reader_add(r, STATEMENT_STATE);
        if (s == NULL)
            return false;
        s->at = tree->at;
        s->name = string_copy(tree->name);
    }
    for (size_t i = 0; i < tree->count; i++)
        if (!declare_states(r, &tree->operands[i]))
            return false;
    return true;
}

static bool read_equation(line_reader *r)
{
    statement *s = reader_add(r, STATEMENT_EQUATION);
    if (s == NULL)
        return false;
    syntax *left = s->left = memory_new(1, sizeof *left);
    if (!syntax_parse_in_model(left, &r->in, &r->range, true, r->why) || !reader_value(r, s))
        return false;
    if (left->kind == SYNTAX_DERIVATIVE) {
        s->kind = STATEMENT_RATE;
        s->name = string_copy(left->name);
        return true;
    }
    if (!left->has_derivative && (left->kind != SYNTAX_NUMBER || !fmpq_is_zero(left->value)))
        return FAIL_AT(r->why, s->at, "an equation with no derivative is written 0 = ...");
    r->list->xppaut.would_refuse |= left->has_derivative;
    return declare_states(r, left);
}

/* After the '='. XPPAUT takes a negative number only if it comes at once, and any other only if an
 * operator or the end of the line follows it. */
static bool xppaut_finds_number(const char *value)
{
    if (*value == '-')
        return true;
    value += strspn(value, " \t");
    if (!isdigit((unsigned char)*value) && *value != '.')
        return *value == '[';
    char *end = NULL;
    strtod(value, &end);
    return strchr("+-*/^<>=&|\n", end[strspn(end, " \t")]) != NULL;
}

/* XPPAUT evaluates x[1..9](0) = ..., and skips x[1](0) = ... and x (0) = ... */
static bool read_history(line_reader *r, statement *s, const char *after_name)
{
    if (!scanner_expect(&r->in, "=", r->why))
        return false;
    reader_note_leading(r, s);
    if (!xppaut_finds_number(r->in.next))
        s->leading = 0;
    if (*after_name != '(')
        s->reading = XPPAUT_SKIPS;
    else if (after_name[-1] == ']' && !r->is_in_block)
        s->reading = r->range.is_array ? XPPAUT_TAKES_LAST : XPPAUT_SKIPS;
    return reader_expression(r, s);
}

bool read_definition(line_reader *r)
{
    if (is_equation(r->in))
        return read_equation(r);
    statement *s = reader_open(r, STATEMENT_QUANTITY);
    if (s == NULL)
        return false;
    const char *after_name = r->in.next;
    if (tolower((unsigned char)s->name[0]) == 'd' && scanner_accept(&r->in, "/"))
        return FAIL_AT(r->why, r->in.at, "expected 'dt': the independent variable is t");
    if (scanner_accept(&r->in, "(") && !read_bracketed_head(r, s))
        return false;
    return s->kind == STATEMENT_HISTORY ? read_history(r, s, after_name) : reader_value(r, s);
}
