#include "ode/lines.h"

#include <ctype.h>
#include <string.h>

#include "ode/definition_lines.h"
#include "ode/keyword_lines.h"

/* A first word is a keyword unless the line goes on to define it: "p = 3" is a quantity. */
static bool starts_with_keyword(scanner in)
{
    scanner event = in;
    if (scanner_accept_word(&event, "global") && strchr("+-", scanner_peek(&event)) != NULL)
        return true;
    const size_t length = scanner_name_length(&in);
    scanner_advance(&in, length);
    return length > 0 && (scanner_at_line_end(&in) || isalnum((unsigned char)*in.next) ||
                          strchr("_{", *in.next) != NULL);
}

static bool read_statement(line_reader *r)
{
    if (scanner_accept(&r->in, "@"))
        return read_options(r);
    if (scanner_accept(&r->in, "!"))
        return reader_value(r, reader_open(r, STATEMENT_DERIVED));
    if (*r->in.next == '%')
        return FAIL_AT(r->why, r->in.at,
                       "array blocks (%%) are not supported; comments start with #");
    return starts_with_keyword(r->in) ? read_keyword_line(r, scanner_name_length(&r->in))
                                      : read_definition(r);
}

/* Reads the line once for each j of its range. `room` is the bytes that arrays may still take. */
static bool read_line(line_reader *r, long *room)
{
    const scanner start = r->in;
    if (!line_range_find(&r->range, start, r->why))
        return false;
    for (line_range *range = &r->range; range->j <= range->last; range->j++) {
        r->in = start;
        if (!read_statement(r) || !scanner_expect_line_end(&r->in, r->why))
            return false;
        const long length = r->in.next - start.next;
        if (range->last - range->j >= *room / length)
            return FAIL_AT(r->why, start.at,
                           "with its arrays written out, the model is past the limit of %d bytes",
                           MODEL_MAX_EXPANDED);
        *room -= length;
    }
    return true;
}

bool lines_parse(statement_list *list, const char *contents, const char *file, fault *why)
{
    *list = (statement_list){0};
    line_reader r = {.in = scanner_start(contents, file), .list = list, .why = why};
    long room = MODEL_MAX_EXPANDED;
    while (!r.done && *r.in.next != '\0') {
        if (strncmp(r.in.next, "#include ", strlen("#include ")) == 0)
            return FAIL_AT(why, r.in.at, "#include is not supported");
        if (scanner_peek(&r.in) == '"')
            scanner_advance(&r.in, strcspn(r.in.next, "\n"));
        if (!scanner_at_line_end(&r.in) && !read_line(&r, &room))
            return false;
        scanner_skip_line(&r.in);
    }
    return true;
}
