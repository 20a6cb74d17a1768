#include "ode/condition_lines.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

bool read_event(line_reader *r)
{
    statement *s = reader_add(r, STATEMENT_EVENT);
    if (s == NULL)
        return false;
    s->direction = scanner_accept(&r->in, "-") ? -1 : 1;
    scanner_accept(&r->in, "+");
    const char digit = scanner_peek(&r->in);
    if ((digit != '0' && digit != '1') || strchr(" \t{", r->in.next[1]) == NULL)
        return FAIL_AT(r->why, s->at,
                       "expected the direction 1, -1 or 0, as in global 1 x-2 {x=0}");
    s->direction *= digit - '0';
    scanner_advance(&r->in, 1);
    const bool braced = scanner_accept(&r->in, "{");
    if (!reader_expression(r, s) || (braced && !scanner_expect(&r->in, "}", r->why)) ||
        !scanner_expect(&r->in, "{", r->why))
        return false;
    while (!scanner_accept(&r->in, "}")) {
        if (!reader_value(r, reader_open(r, STATEMENT_ASSIGNMENT)))
            return false;
        if (!scanner_accept(&r->in, ";"))
            return scanner_expect(&r->in, "}", r->why);
    }
    return true;
}

/* x - x' or x' - x, where the prime marks the far end. */
static bool is_periodic(scanner in)
{
    const size_t length = strcspn(in.next, "'- \t\n");
    const char *name = in.next;
    scanner_advance(&in, length);
    const bool first_is_primed = scanner_accept(&in, "'");
    if (!scanner_accept(&in, "-") || scanner_peek(&in) == '\0' ||
        strncasecmp(in.next, name, length) != 0)
        return false;
    scanner_advance(&in, length);
    return scanner_accept(&in, "'") != first_is_primed && scanner_at_line_end(&in);
}

/* Periodic conditions only help XPPAUT to close an orbit that a plain run has found. */
bool read_boundary(line_reader *r, position at)
{
    char *condition = reader_rest(r);
    bool ok = true;
    if (strchr(condition, '=') != NULL)
        ok = FAIL_AT(r->why, at, "expected a boundary condition, which has no '='");
    else if (strchr(condition, '\'') == NULL)
        warn_at(r->warnings, at,
                "skipped this boundary condition; the run starts from the initial values");
    else if (!is_periodic(scanner_start(condition, at.file)))
        ok = FAIL_AT(r->why, at,
                     "boundary value problems are not supported; without its 'bdry' lines, the "
                     "model runs from its initial values");
    free(condition);
    return ok;
}
