#include "ode/lines.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "ode/definition_lines.h"
#include "ode/keyword_lines.h"
#include "ode/old_style.h"
#include "ode/option_lines.h"
#include "ode/pasting.h"
#include "ode/stray.h"

static bool read_statement(line_reader *r)
{
    if (scanner_peek(&r->in) == '@')
        return read_options(r);
    if (starts_with_keyword(r->in))
        return read_keyword_line(r);
    if (stray_skip(r))
        return true;
    if (scanner_accept(&r->in, "!"))
        return reader_value(r, reader_open(r, STATEMENT_DERIVED));
    return read_definition(r);
}

/* Reads the line at one value of j. */
static bool read_instance(line_reader *r)
{
    const scanner start = r->in;
    const size_t before = r->list->count;
    if (!read_statement(r))
        return false;
    scanner_accept(&r->in, ";");
    if (r->list->count > before)
        pasting_check(r->differences, start, &r->range);
    return scanner_expect_line_end(&r->in, r->why);
}

/* Charges for the text from `start` on, and fails at once if the rest of the range cannot fit. */
static bool take_room(line_reader *r, scanner start)
{
    const long length = 1 + (r->in.next - start.next);
    if (labs(r->range.last - r->range.j) >= r->room / length)
        return FAIL_AT(r->why, start.at,
                       "with its arrays written out, the model is past the limit of %d bytes",
                       MODEL_MAX_EXPANDED);
    r->room -= length;
    return true;
}

/* Reads the line once for each j of its range. */
static bool read_line(line_reader *r)
{
    const scanner start = r->in;
    if (!line_range_find(&r->range, start, r->why))
        return false;
    do {
        r->in = start;
        if (!read_instance(r) || !take_room(r, start))
            return false;
    } while (line_range_next(&r->range));
    return true;
}

static char first_character(const char *line)
{
    return line[strspn(line, " \t")];
}

/* Skips a line that is blank or a comment. XPPAUT joins the next line to any with a backslash. */
static bool skip_comment(line_reader *r)
{
    if (strchr("#%\"\n", first_character(r->in.next)) == NULL)
        return false;
    const size_t length = strcspn(r->in.next, "\n");
    const char *next = r->in.next + length + (r->in.next[length] == '\n');
    if (r->in.at.line > 1 && memchr(r->in.next, '\\', length) != NULL &&
        strchr("#%\"\n", first_character(next)) == NULL)
        warn_at(r->differences, r->in.at,
                "for the backslash in this comment, XPPAUT skips the next line too; remove it");
    scanner_advance(&r->in, length);
    return true;
}

/* %[1..9], and nothing else on the line. */
static bool opens_block(scanner in)
{
    if (!scanner_accept(&in, "%") || !scanner_accept(&in, "["))
        return false;
    const size_t length = strspn(in.next, "0123456789. \t");
    const bool has_points = memchr(in.next, '.', length) != NULL;
    scanner_advance(&in, length);
    return has_points && scanner_accept(&in, "]") && scanner_at_line_end(&in);
}

/* The lines up to the next that starts with '%' are read together for each j. */
static bool read_block(line_reader *r)
{
    const position at = r->in.at;
    if (!line_range_find(&r->range, r->in, r->why))
        return false;
    scanner_skip_line(&r->in);
    const scanner start = r->in;
    r->is_in_block = true;
    do {
        for (r->in = start; first_character(r->in.next) != '%'; scanner_skip_line(&r->in)) {
            if (*r->in.next == '\0' || r->done)
                return FAIL_AT(r->why, at, "this block needs a line %% to end it");
            if (!skip_comment(r) && !scanner_at_line_end(&r->in) && !read_instance(r))
                return false;
        }
        if (!take_room(r, start))
            return false;
    } while (line_range_next(&r->range));
    r->is_in_block = false;
    return opens_block(r->in)
               ? FAIL_AT(r->why, r->in.at, "end the block above with a line %% first")
               : skip_comment(r);
}

static bool read_lines(line_reader *r, const inclusion *open);

/* What names no file, as #include <math.h> does not, is a comment to XPPAUT too. */
static bool read_include(line_reader *r, const inclusion *open)
{
    const position at = r->in.at;
    scanner_advance(&r->in, strlen("#include"));
    char *name = reader_file_name(r), *path = inputs_find(r->inputs, name, at);
    const bool is_remark = *name == '<' || !scanner_at_line_end(&r->in);
    reader_skip_rest(r);
    const scanner after = r->in;
    bool ok = true;
    if (path != NULL)
        ok = inputs_open(&r->in, r->inputs, path, open, at, r->why) &&
             read_lines(r, &(inclusion){path, open});
    else if (is_remark)
        warn_at(r->warnings, at, "skipped this #include, which names no file beside the model");
    else
        ok = FAIL_AT(r->why, at, "cannot find the included file '%.200s' beside the model", name);
    r->in = after;
    r->done = false;
    free(path);
    free(name);
    return ok;
}

static bool starts_with(const line_reader *r, const char *start)
{
    return strncmp(r->in.next, start, strlen(start)) == 0;
}

static bool read_lines(line_reader *r, const inclusion *open)
{
    bool ok = true;
    for (; ok && !r->done && *r->in.next != '\0'; scanner_skip_line(&r->in)) {
        if (starts_with(r, "#include "))
            ok = read_include(r, open);
        else if (open->outer != NULL && starts_with(r, "#done"))
            r->done = true;
        else if (opens_block(r->in))
            ok = read_block(r);
        else if (!skip_comment(r) && !scanner_at_line_end(&r->in))
            ok = read_line(r);
    }
    return ok;
}

bool lines_parse(statement_list *list, model *m, fault *why)
{
    *list = (statement_list){0};
    line_reader r = {.in = inputs_scanner(&m->inputs, 0),
                     .room = MODEL_MAX_EXPANDED,
                     .list = list,
                     .inputs = &m->inputs,
                     .warnings = &m->warnings,
                     .differences = &list->xppaut.differences,
                     .why = why};
    return old_style_begins(r.in) ? old_style_read(&r)
                                  : read_lines(&r, &(inclusion){r.in.at.file, NULL});
}
