#include "ode/list_lines.h"

#include <ctype.h>
#include <string.h>

/* Whether a name comes next, with its subscripts, and then whatever may follow it in a list. */
static bool starts_item(line_reader r)
{
    if (model_name_length(&r.in) == 0)
        return false;
    const char *end = r.in.next;
    while (isalnum((unsigned char)*end) || *end == '_')
        end++;
    return strchr("[(=,; \t\n#\\", *end) != NULL;
}

/* Skips such text as the unit in "a=1 (per ms)". What may be a value is never skipped. */
static bool skip_remark(line_reader *r)
{
    const char *start = r->in.next;
    size_t length = strcspn(start, *start == '(' ? ")\n" : ",; \t\n");
    length += start[length] == ')';
    scanner after = r->in;
    scanner_advance(&after, length);
    if (length == 0 || strchr("0123456789.+-", *start) != NULL ||
        memchr(start, '=', length) != NULL || scanner_peek(&after) == '=') {
        scanner_unexpected(&r->in, "name=value", r->why);
        return false;
    }
    warn_at(r->warnings, r->in.at, "skipped the text here; start a comment with #");
    r->in = after;
    return true;
}

static bool starts_start_value(scanner in)
{
    scanner_advance(&in, model_name_length(&in));
    return scanner_accept(&in, "(0)") && scanner_accept(&in, "=");
}

static bool read_item(line_reader *r, statement_kind kind)
{
    if (kind == STATEMENT_PARAMETER && starts_start_value(r->in)) {
        warn_at(r->warnings, r->in.at,
                "skipped this initial value, which XPPAUT too does not take from a line of "
                "parameters; give it a line of its own");
        scanner_advance(&r->in, strcspn(r->in.next, "=") + 1);
        scanner_peek(&r->in);
        scanner_advance(&r->in, strcspn(r->in.next, ", \t\n"));
        return true;
    }
    statement *s = reader_open(r, kind);
    if (s == NULL)
        return false;
    if (kind == STATEMENT_INITIAL && scanner_accept(&r->in, "(") &&
        !(scanner_expect(&r->in, "0", r->why) && scanner_expect(&r->in, ")", r->why)))
        return false;
    s->is_bare = scanner_at_line_end(&r->in) || strchr(",;", *r->in.next) != NULL ||
                 scanner_name_length(&r->in) > 0;
    scanner zero = {"0", s->at};
    if (s->is_bare)
        return syntax_parse(&s->value, &zero, r->why);
    return kind == STATEMENT_UNKNOWN ? reader_value(r, s) : reader_number(r, s);
}

bool read_list(line_reader *r, statement_kind kind)
{
    if (!read_item(r, kind) || !reader_end_item(r))
        return false;
    while (!scanner_at_line_end(&r->in) && *r->in.next != '%')
        if (!(starts_item(*r) ? read_item(r, kind) : skip_remark(r)) || !reader_end_item(r))
            return false;
    reader_skip_rest(r);
    return true;
}

bool read_only(line_reader *r)
{
    do {
        if (reader_open(r, STATEMENT_ONLY) == NULL)
            return false;
        scanner_accept(&r->in, ",");
    } while (!scanner_at_line_end(&r->in));
    return true;
}
