#include "ode/keyword_lines.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/memory.h"
#include "base/spelling.h"

/* name=value, ...; as in XPPAUT, a name alone is 0. */
static bool read_list(line_reader *r, statement_kind kind)
{
    do {
        statement *s = reader_open(r, kind);
        if (s == NULL)
            return false;
        if (kind == STATEMENT_INITIAL && scanner_accept(&r->in, "(") &&
            !(scanner_expect(&r->in, "0", r->why) && scanner_expect(&r->in, ")", r->why)))
            return false;
        scanner zero = scanner_start("0", s->at.file);
        const bool bare =
            scanner_at_line_end(&r->in) || *r->in.next == ',' || scanner_name_length(&r->in) > 0;
        if (!(bare ? syntax_parse(&s->value, &zero, r->why) : reader_value(r, s)))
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
static bool skip_option(line_reader *r, const char *name, size_t length)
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

bool read_options(line_reader *r)
{
    while (!scanner_at_line_end(&r->in)) {
        const size_t length = scanner_name_length(&r->in);
        const char *name = r->in.next;
        bool ok = true;
        if (length == 0 || is_word(name, length, "t0") || is_word(name, length, "total") ||
            is_word(name, length, "dt")) {
            ok = reader_value(r, reader_open(r, STATEMENT_OPTION));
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

/* DIRECTION CONDITION {x=...; y=...}, with or without braces round the condition. */
static bool read_event(line_reader *r)
{
    statement *s = reader_add(r, STATEMENT_EVENT);
    if (s == NULL)
        return false;
    s->direction = scanner_accept(&r->in, "-") ? -1 : 1;
    scanner_accept(&r->in, "+");
    if (scanner_peek(&r->in) == '0')
        return FAIL_AT(r->why, s->at, "'global 0' is not supported; the direction is 1 or -1");
    if (*r->in.next != '1' || strchr(" \t{", r->in.next[1]) == NULL)
        return FAIL_AT(r->why, s->at, "expected the direction 1 or -1, as in global 1 x-2 {x=0}");
    scanner_advance(&r->in, 1);
    const bool braced = scanner_accept(&r->in, "{");
    if (!syntax_parse_in_model(&s->value, &r->in, &r->range, false, r->why) ||
        (braced && !scanner_expect(&r->in, "}", r->why)) || !scanner_expect(&r->in, "{", r->why))
        return false;
    while (!scanner_accept(&r->in, "}")) {
        if (!reader_value(r, reader_open(r, STATEMENT_ASSIGNMENT)))
            return false;
        if (!scanner_accept(&r->in, ";"))
            return scanner_expect(&r->in, "}", r->why);
    }
    return true;
}

/* XPPAUT lets a column's name have points, as in K.E.; they become underscores, which C allows. */
static bool read_aux(line_reader *r)
{
    statement *s = reader_open(r, STATEMENT_AUX);
    if (s == NULL)
        return false;
    text name = {0};
    text_absorb(&name, s->name);
    for (; *r->in.next == '.' || *r->in.next == '_' || isalnum((unsigned char)*r->in.next);
         scanner_advance(&r->in, 1))
        text_add_bytes(&name, *r->in.next == '.' ? "_" : r->in.next, 1);
    s->name = text_release(&name);
    if (strlen(s->name) > SCANNER_MAX_NAME)
        return FAIL_AT(r->why, s->at, "this name is past the limit of %d characters",
                       SCANNER_MAX_NAME);
    return reader_value(r, s);
}

/* A keyword may be cut short, as XPPAUT reads only its first letters. */
static bool abbreviates(const char *word, size_t length, const char *keyword, size_t shortest)
{
    return length >= shortest && length <= strlen(keyword) &&
           strncasecmp(word, keyword, length) == 0;
}

static bool refuse_keyword(line_reader *r, const char *word, size_t length, position at)
{
    static const char *const UNSUPPORTED[] = {"wiener", "markov",  "table",    "special",
                                              "bdry",   "bndry",   "volterra", "only",
                                              "export", "options", "tabular"};
    static const char *const KNOWN[] = {"par",   "param",  "number", "init", "aux",
                                        "exact", "global", "solve",  "done"};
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

bool read_keyword_line(line_reader *r, size_t length)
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
        return read_aux(r);
    if (is_word(word, length, "exact"))
        return reader_value(r, reader_open(r, STATEMENT_EXACT));
    if (abbreviates(word, length, "global", 1))
        return read_event(r);
    if (abbreviates(word, length, "solve", 2))
        return read_list(r, STATEMENT_UNKNOWN);
    r->done = abbreviates(word, length, "done", 1) && (length == 4 || scanner_at_line_end(&r->in));
    if (!r->done && !is_word(word, length, "set"))
        return refuse_keyword(r, word, length, at);
    while (!scanner_at_line_end(&r->in))
        scanner_advance(&r->in, 1);
    return true;
}
