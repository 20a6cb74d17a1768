#include "ode/keyword_lines.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/memory.h"
#include "base/spelling.h"
#include "ode/condition_lines.h"
#include "ode/list_lines.h"
#include "ode/networks.h"
#include "ode/stray.h"
#include "ode/table_lines.h"

typedef enum {
    KEYWORD_PARAMETERS,
    KEYWORD_INITIAL,
    KEYWORD_AUX,
    KEYWORD_EXACT,
    KEYWORD_GLOBAL,
    KEYWORD_SOLVE,
    KEYWORD_DONE,
    KEYWORD_SET,
    KEYWORD_ONLY,
    KEYWORD_OPTIONS,
    KEYWORD_BOUNDARY,
    KEYWORD_TABLE,
    KEYWORD_SPECIAL,
    KEYWORD_UNSUPPORTED
} keyword_kind;

/* XPPAUT reads only the first letters of a keyword. Here one may be cut to `shortest` letters, and
 * after `stem` letters, if that is not 0, it may go on in any way, as "parms" does. */
typedef struct {
    const char *word;
    keyword_kind kind;
    size_t shortest, stem;
} keyword;

static const keyword KEYWORDS[] = {
    {"par", KEYWORD_PARAMETERS, 1, 3},
    {"number", KEYWORD_PARAMETERS, 1, 3},
    {"init", KEYWORD_INITIAL, 1, 4},
    {"aux", KEYWORD_AUX, 1, 3},
    {"exact", KEYWORD_EXACT, 5, 0},
    {"global", KEYWORD_GLOBAL, 1, 4},
    {"solve", KEYWORD_SOLVE, 2, 0},
    {"done", KEYWORD_DONE, 1, 0},
    {"set", KEYWORD_SET, 3, 0},
    {"only", KEYWORD_ONLY, 2, 0},
    {"options", KEYWORD_OPTIONS, 1, 0},
    {"bdry", KEYWORD_BOUNDARY, 1, 0},
    {"bndry", KEYWORD_BOUNDARY, 2, 0},
    {"boundary", KEYWORD_BOUNDARY, 5, 5},
    {"table", KEYWORD_TABLE, 2, 3},
    {"special", KEYWORD_SPECIAL, 4, 0},
    {"wiener", KEYWORD_UNSUPPORTED, 1, 0},
    {"weiner", KEYWORD_UNSUPPORTED, 4, 0},
    {"markov", KEYWORD_UNSUPPORTED, 1, 0},
    {"volterra", KEYWORD_UNSUPPORTED, 1, 0},
    {"export", KEYWORD_UNSUPPORTED, 3, 0},
    {"vector", KEYWORD_UNSUPPORTED, 6, 0},
};

static const keyword *find_keyword(const char *word, size_t length)
{
    for (const keyword *known = KEYWORDS; known < KEYWORDS + COUNT_OF(KEYWORDS); known++) {
        const size_t compared = known->stem > 0 ? FLINT_MIN(length, known->stem) : length;
        if (length >= known->shortest && strncasecmp(word, known->word, compared) == 0)
            return known;
    }
    return NULL;
}

bool starts_with_keyword(scanner in)
{
    const size_t length = scanner_name_length(&in);
    const keyword *known = length > 0 ? find_keyword(in.next, length) : NULL;
    scanner_advance(&in, length);
    if (length == 0)
        return false;
    if (scanner_at_line_end(&in) || isalnum((unsigned char)*in.next) ||
        strchr("_{", *in.next) != NULL)
        return true;
    if (known == NULL || strchr(":,", *in.next) != NULL)
        return known != NULL;
    /* With a sign or a bracket, "g -1 x {x=0}" and "b -x" differ from "g - x' = 0" in their '='. */
    const char ending = in.next[strcspn(in.next, "={#\n")];
    if (known->kind == KEYWORD_GLOBAL)
        return strchr("+-", *in.next) != NULL && ending == '{';
    return known->kind == KEYWORD_BOUNDARY && strchr("-(", *in.next) != NULL && ending != '=';
}

/* XPPAUT lets a column have any name, such as K.E.; what C does not allow becomes an underscore. */
static bool read_aux(line_reader *r)
{
    statement *s = reader_add(r, STATEMENT_AUX);
    if (s == NULL)
        return false;
    text name = {0};
    bool ok = true;
    for (; ok && strchr("=\n", scanner_peek(&r->in)) == NULL && name.length <= SCANNER_MAX_NAME;) {
        if (name.length > 0 && isspace((unsigned char)r->in.next[-1]))
            break;
        if (model_name_length(&r->in) > 0) {
            char *part = subscripted_name(&r->in, &r->range, r->why);
            ok = part != NULL;
            text_add(&name, ok ? part : "");
            free(part);
        } else {
            text_add_bytes(&name, isdigit((unsigned char)*r->in.next) ? r->in.next : "_", 1);
            scanner_advance(&r->in, 1);
        }
    }
    s->name = text_release(&name);
    if (ok && *s->name == '\0')
        return FAIL_AT(r->why, s->at, "expected the column's name, as in aux e = x^2");
    if (ok && strlen(s->name) > SCANNER_MAX_NAME)
        return FAIL_AT(r->why, s->at, "this name is past the limit of %d characters",
                       SCANNER_MAX_NAME);
    return ok && reader_value(r, s);
}

static bool read_special(line_reader *r)
{
    statement *s = reader_open(r, STATEMENT_NETWORK);
    if (s == NULL || !scanner_expect(&r->in, "=", r->why))
        return false;
    const size_t length = scanner_name_length(&r->in);
    return network_check_kind(r->in.next, length, r->in.at, r->why) && reader_expression(r, s);
}

static bool refuse_unknown(line_reader *r, size_t length)
{
    char *typed = string_slice(r->in.next, length);
    spelling search = spelling_start(typed);
    for (size_t i = 0; i < COUNT_OF(KEYWORDS); i++)
        spelling_consider(&search, KEYWORDS[i].word);
    spelling_consider(&search, "param");
    fault_record(r->why, r->in.at, "unknown keyword '%.63s'%s", typed, search.hint);
    free(typed);
    return false;
}

static bool read_rest(line_reader *r, const keyword *known, position at)
{
    switch (known->kind) {
    case KEYWORD_PARAMETERS:
        return read_list(r, STATEMENT_PARAMETER);
    case KEYWORD_INITIAL:
        return read_list(r, STATEMENT_INITIAL);
    case KEYWORD_SOLVE:
        return read_list(r, STATEMENT_UNKNOWN);
    case KEYWORD_AUX:
        return read_aux(r);
    case KEYWORD_EXACT:
        r->list->xppaut.would_refuse = true;
        return reader_value(r, reader_open(r, STATEMENT_EXACT));
    case KEYWORD_GLOBAL:
        return read_event(r);
    case KEYWORD_ONLY:
        return read_only(r);
    case KEYWORD_BOUNDARY:
        return read_boundary(r, at);
    case KEYWORD_TABLE:
        return read_table(r);
    case KEYWORD_SPECIAL:
        return read_special(r);
    case KEYWORD_UNSUPPORTED:
        return FAIL_AT(r->why, at, "'%s' lines are not supported", known->word);
    case KEYWORD_OPTIONS:
        warn_at(r->warnings, at, "skipped this file of options; give total, dt and t0 after @");
        break;
    case KEYWORD_DONE:
        r->done = r->list->xppaut.is_addressed = true;
        break;
    case KEYWORD_SET:
        break;
    }
    reader_skip_rest(r);
    return true;
}

/* "do this" is not "done", and "o x=1" names no file. */
static bool suits_line(const keyword *known, size_t length, scanner rest)
{
    if (known->kind == KEYWORD_DONE)
        return length == strlen(known->word) || scanner_at_line_end(&rest);
    return known->kind != KEYWORD_OPTIONS || rest.next[strcspn(rest.next, "=#\n")] != '=';
}

bool read_keyword_line(line_reader *r)
{
    const size_t length = scanner_name_length(&r->in), before = r->list->count;
    const keyword *known = find_keyword(r->in.next, length);
    const scanner start = r->in;
    scanner rest = start;
    scanner_advance(&rest, length);
    if (known == NULL || !suits_line(known, length, rest))
        return stray_skip(r) || refuse_unknown(r, length);
    /* "w noise" is XPPAUT's, but "A simple model" and "Auxiliary columns" are prose. */
    const size_t words = stray_count_words(*r);
    const bool may_be_prose = known->kind < KEYWORD_TABLE ? words > 0 : length == 1 && words > 2;
    if (*rest.next == '\t' && rest.next[strcspn(rest.next, " =\n")] == '=')
        warn_at(r->differences, rest.at,
                "XPPAUT knows a keyword only by a space after it, not a tab");
    r->in = rest;
    if (!scanner_accept(&r->in, ":"))
        scanner_accept(&r->in, ",");
    if (read_rest(r, known, start.at))
        return true;
    if (!may_be_prose)
        return false;
    statements_truncate(r->list, before);
    r->in = start;
    return stray_skip(r);
}
