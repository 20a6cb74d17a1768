#include "model/statements.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/memory.h"
#include "base/spelling.h"

typedef struct {
    scanner in;
    statement_list *list;
    fault *why;
    bool done;
} reader;

void statements_clear(statement_list *list)
{
    for (size_t i = 0; i < list->count; i++) {
        free(list->items[i].name);
        string_list_clear(&list->items[i].arguments);
        syntax_clear(&list->items[i].value);
    }
    free(list->items);
}

/* Starts a statement at the name that comes next; NULL on a fault. */
static statement *open_statement(reader *r, statement_kind kind)
{
    scanner_peek(&r->in);
    if (r->list->count == MODEL_MAX_STATEMENTS) {
        fault_record(r->why, r->in.at, "the model is past the limit of %d definitions",
                     MODEL_MAX_STATEMENTS);
        return NULL;
    }
    statement *s = APPEND(r->list->items, r->list->count);
    s->kind = kind;
    s->at = r->in.at;
    s->name = scanner_name(&r->in, r->why);
    if (s->name != NULL && scanner_peek(&r->in) == '[') {
        fault_record(r->why, r->in.at, "arrays such as x[1..9] are not supported");
        return NULL;
    }
    return s->name != NULL ? s : NULL;
}

static bool read_value(reader *r, statement *s)
{
    return s != NULL && scanner_expect(&r->in, "=", r->why) &&
           syntax_parse(&s->value, &r->in, r->why);
}

/* name=value, ...; as in XPPAUT, a name alone is 0. */
static bool read_list(reader *r, statement_kind kind)
{
    do {
        statement *s = open_statement(r, kind);
        if (s == NULL)
            return false;
        if (kind == STATEMENT_INITIAL && scanner_accept(&r->in, "(") &&
            !(scanner_expect(&r->in, "0", r->why) && scanner_expect(&r->in, ")", r->why)))
            return false;
        scanner zero = scanner_start("0", s->at.file);
        const bool bare =
            scanner_at_line_end(&r->in) || *r->in.next == ',' || scanner_name_length(&r->in) > 0;
        if (!(bare ? syntax_parse(&s->value, &zero, r->why) : read_value(r, s)))
            return false;
        /* Read on, "a=2b" would be a=2 and b=0. */
        if (!bare && scanner_name_length(&r->in) > 0 && !isspace((unsigned char)r->in.next[-1]))
            return scanner_expect_line_end(&r->in, r->why);
        if (r->in.next[0] == ',' && isdigit((unsigned char)r->in.next[1]))
            return scanner_expect_line_end(&r->in, r->why);
        scanner_accept(&r->in, ",");
    } while (!scanner_at_line_end(&r->in));
    return true;
}

static bool is_word(const char *start, size_t length, const char *word)
{
    return length == strlen(word) && strncasecmp(start, word, length) == 0;
}

/* Options for XPPAUT's own windows and solvers mean nothing here, but one changes the model. */
static bool skip_option(reader *r, const char *name, size_t length)
{
    if (!scanner_expect(&r->in, "=", r->why))
        return false;
    scanner_peek(&r->in);
    const char *value = r->in.next;
    const size_t value_length = strcspn(value, ", \t\n");
    if (length >= 4 && strncasecmp(name, "meth", 4) == 0 &&
        (tolower((unsigned char)*value) == 'd' || is_word(value, value_length, "0")) &&
        strncasecmp(value, "dor", 3) != 0)
        return FAIL_AT(r->why, r->in.at,
                       "meth=discrete makes the model a map, which is not supported");
    scanner_advance(&r->in, value_length);
    return true;
}

static bool read_options(reader *r)
{
    while (!scanner_at_line_end(&r->in)) {
        const size_t length = scanner_name_length(&r->in);
        const char *name = r->in.next;
        bool ok = true;
        if (length == 0 || is_word(name, length, "t0") || is_word(name, length, "total") ||
            is_word(name, length, "dt")) {
            ok = read_value(r, open_statement(r, STATEMENT_OPTION));
        } else {
            scanner_advance(&r->in, length);
            ok = skip_option(r, name, length);
        }
        if (!ok)
            return false;
        if (r->in.next[0] == ',' && isdigit((unsigned char)r->in.next[1]))
            return scanner_expect_line_end(&r->in, r->why);
        scanner_accept(&r->in, ",");
    }
    return true;
}

/* After "name(": an initial value, or a function's arguments. */
static bool read_bracketed_head(reader *r, statement *s)
{
    s->kind = scanner_accept(&r->in, "0") ? STATEMENT_INITIAL : STATEMENT_FUNCTION;
    while (s->kind == STATEMENT_FUNCTION) {
        if (s->arguments.count == MODEL_MAX_ARGUMENTS)
            return FAIL_AT(r->why, r->in.at, "a function may have at most %d arguments",
                           MODEL_MAX_ARGUMENTS);
        if (s->arguments.count == 0 && scanner_name_length(&r->in) == 0)
            return FAIL_AT(r->why, r->in.at,
                           "expected %s(0) for an initial value, whatever t0 is, "
                           "or the names of a function's arguments",
                           s->name);
        char *argument = scanner_name(&r->in, r->why);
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

/* Whether the line's left side holds a derivative anywhere. */
static bool left_side_has_prime(const char *line)
{
    return line[strcspn(line, "'=#\n")] == '\'';
}

static bool read_definition(reader *r)
{
    const bool has_prime = left_side_has_prime(r->in.next);
    const position at = r->in.at;
    scanner ahead = r->in;
    if (scanner_accept(&ahead, "0") && scanner_accept(&ahead, "="))
        return FAIL_AT(r->why, at, "algebraic equations (0 = ...) are not supported");
    statement *s = open_statement(r, STATEMENT_QUANTITY);
    if (s == NULL && (!has_prime || *r->in.next == '['))
        return false;
    if (s != NULL && scanner_accept(&r->in, "'"))
        s->kind = STATEMENT_EQUATION;
    if (has_prime && scanner_peek(&r->in) == '\'')
        return FAIL_AT(r->why, at,
                       "second derivatives are not supported; write x' = v and v' = ...");
    if (s == NULL || (has_prime && scanner_peek(&r->in) != '=' &&
                      (s->kind != STATEMENT_EQUATION || left_side_has_prime(r->in.next))))
        return FAIL_AT(r->why, at,
                       "mass matrices are not supported; the left side must be one "
                       "derivative, as in x' = ...");
    if (s->kind == STATEMENT_QUANTITY && tolower((unsigned char)s->name[0]) == 'd' &&
        s->name[1] != '\0' && scanner_accept(&r->in, "/")) {
        if (!scanner_accept_word(&r->in, "dt"))
            return FAIL_AT(r->why, r->in.at, "expected 'dt': the independent variable is t");
        memmove(s->name, s->name + 1, strlen(s->name));
        s->kind = STATEMENT_EQUATION;
    }
    if (s->kind == STATEMENT_QUANTITY && scanner_accept(&r->in, "(") && !read_bracketed_head(r, s))
        return false;
    return read_value(r, s);
}

/* A keyword may be cut short, as XPPAUT reads only its first letters. */
static bool abbreviates(const char *word, size_t length, const char *keyword, size_t shortest)
{
    return length >= shortest && length <= strlen(keyword) &&
           strncasecmp(word, keyword, length) == 0;
}

static bool refuse_keyword(reader *r, const char *word, size_t length, position at)
{
    static const char *const UNSUPPORTED[] = {"global",   "solve",   "wiener", "markov",
                                              "table",    "special", "bdry",   "bndry",
                                              "volterra", "only",    "export", "options"};
    static const char *const KNOWN[] = {"par", "param", "number", "init", "aux", "exact", "done"};
    for (size_t i = 0; i < COUNT_OF(UNSUPPORTED); i++)
        if (abbreviates(word, length, UNSUPPORTED[i], 1))
            return FAIL_AT(r->why, at, "'%s' lines are not supported", UNSUPPORTED[i]);
    char *typed = string_slice(word, length);
    spelling search = spelling_start(typed);
    for (size_t i = 0; i < COUNT_OF(KNOWN); i++)
        spelling_consider(&search, KNOWN[i]);
    fault_record(r->why, at, "unknown keyword '%.63s'%s", typed, search.hint);
    free(typed);
    return false;
}

static bool read_keyword_line(reader *r, size_t length)
{
    const char *word = r->in.next;
    const position at = r->in.at;
    scanner_advance(&r->in, length);
    if (abbreviates(word, length, "parameters", 1) || abbreviates(word, length, "params", 1) ||
        abbreviates(word, length, "numbers", 1))
        return read_list(r, STATEMENT_PARAMETER);
    if (abbreviates(word, length, "initial", 1))
        return read_list(r, STATEMENT_INITIAL);
    if (abbreviates(word, length, "auxiliary", 1))
        return read_value(r, open_statement(r, STATEMENT_AUX));
    if (is_word(word, length, "exact"))
        return read_value(r, open_statement(r, STATEMENT_EXACT));
    r->done = abbreviates(word, length, "done", 1) && (length == 4 || scanner_at_line_end(&r->in));
    if (!r->done && !is_word(word, length, "set"))
        return refuse_keyword(r, word, length, at);
    while (!scanner_at_line_end(&r->in))
        scanner_advance(&r->in, 1);
    return true;
}

static bool read_statement(reader *r)
{
    if (scanner_accept(&r->in, "@"))
        return read_options(r);
    if (scanner_accept(&r->in, "!"))
        return read_value(r, open_statement(r, STATEMENT_DERIVED));
    if (*r->in.next == '%')
        return FAIL_AT(r->why, r->in.at,
                       "array blocks (%%) are not supported; comments start with #");
    /* A first word is a keyword unless the line goes on to define it: "p = 3" is a quantity. */
    const size_t length = scanner_name_length(&r->in);
    scanner ahead = r->in;
    scanner_advance(&ahead, length);
    if (length > 0 && (scanner_at_line_end(&ahead) || isalnum((unsigned char)*ahead.next) ||
                       *ahead.next == '_' || is_word(r->in.next, length, "global")))
        return read_keyword_line(r, length);
    return read_definition(r);
}

bool statements_parse(statement_list *list, const char *contents, const char *file, fault *why)
{
    *list = (statement_list){0};
    reader r = {scanner_start(contents, file), list, why, false};
    while (!r.done && *r.in.next != '\0') {
        if (strncmp(r.in.next, "#include ", strlen("#include ")) == 0)
            return FAIL_AT(why, r.in.at, "#include is not supported");
        if (scanner_peek(&r.in) == '"')
            scanner_advance(&r.in, strcspn(r.in.next, "\n"));
        if (!scanner_at_line_end(&r.in) &&
            !(read_statement(&r) && scanner_expect_line_end(&r.in, why)))
            return false;
        scanner_skip_line(&r.in);
    }
    return true;
}
