#include "base/sheet.h"

#include <string.h>

sheet sheet_start(const char *contents, const char *file, char delimiter)
{
    return (sheet){
        .next = contents, .line_start = contents, .at = {file, 1, 1}, .delimiter = delimiter};
}

static bool is_blank(char c)
{
    return c == ' ' || c == '\t';
}

static bool is_digit(char c)
{
    return c >= '0' && c <= '9';
}

static bool ends_cell(const sheet *s, char c)
{
    return c == s->delimiter || c == '\n' || c == '\0' || (s->delimiter == ' ' && c == '\t');
}

static void advance(sheet *s)
{
    if (*s->next++ == '\n') {
        s->at.line++;
        s->line_start = s->next;
    }
}

static void skip_padding(sheet *s)
{
    while (is_blank(*s->next) && (s->delimiter == ' ' || *s->next != s->delimiter))
        s->next++;
}

void sheet_skip_line(sheet *s)
{
    s->next += strcspn(s->next, "\n");
    if (*s->next != '\0')
        advance(s);
}

/* Of the character ahead. */
static bool is_last_in_cell(const sheet *s)
{
    const char *next = s->next + 1;
    while (is_blank(*next) && !ends_cell(s, *next))
        next++;
    return ends_cell(s, *next);
}

/* From the opening quote to the closing one, past any that are doubled. */
static void skip_quoted(sheet *s)
{
    const int line = s->at.line;
    for (advance(s); *s->next != '\0' && (*s->next != '"' || s->next[1] == '"'); advance(s))
        s->next += *s->next == '"';
    s->unclosed_quote = *s->next == '\0';
    s->stray_quote = !s->unclosed_quote && s->at.line > line && !is_last_in_cell(s);
}

static void trim(sheet_cell *cell, const char *end)
{
    while (cell->start < end && is_blank(*cell->start))
        cell->start++;
    while (end > cell->start && is_blank(end[-1]))
        end--;
    cell->length = (size_t)(end - cell->start);
}

bool sheet_next_cell(sheet *s, sheet_cell *cell)
{
    if (s->row_ended) {
        s->row_ended = false;
        sheet_skip_line(s);
        return false;
    }
    skip_padding(s);
    *cell = (sheet_cell){s->next, 0, {s->at.file, s->at.line, (int)(s->next - s->line_start) + 1}};
    const bool is_quoted = *s->next == '"' && !(s->takes_dittos && is_last_in_cell(s));
    if (is_quoted)
        skip_quoted(s);
    while (!ends_cell(s, *s->next))
        s->next++;
    trim(cell, s->next);
    if (is_quoted && cell->length >= 2 && cell->start[cell->length - 1] == '"') {
        cell->start++;
        trim(cell, cell->start + cell->length - 2);
    }
    if (s->delimiter == ' ')
        skip_padding(s);
    s->row_ended = *s->next == '\n' || *s->next == '\0';
    s->next += !s->row_ended && s->delimiter != ' ';
    return true;
}

/* Copies from the cell to the number. */
typedef struct {
    const char *next, *end;
    char *out;
} copier;

static bool is_at(const copier *c, const char *any_of)
{
    return c->next < c->end && strchr(any_of, *c->next) != NULL;
}

static size_t copy_digits(copier *c)
{
    const char *start = c->next;
    while (c->next < c->end && is_digit(*c->next))
        *c->out++ = *c->next++;
    return (size_t)(c->next - start);
}

static void copy_sign(copier *c)
{
    if (is_at(c, "+-"))
        *c->out++ = *c->next++;
}

/* The character ahead, if it must group thousands: it is no decimal mark, or another follows. */
static char grouping_ahead(const copier *c)
{
    if (!is_at(c, " '.,"))
        return '\0';
    for (const char *later = c->next + 1; later < c->end; later++)
        if (*later == '.' || *later == ',')
            return *c->next;
    return (char)(is_at(c, " '") ? *c->next : '\0');
}

static bool copy_exponent(copier *c)
{
    if (!is_at(c, "eEdD"))
        return true;
    *c->out++ = 'e';
    c->next++;
    copy_sign(c);
    return copy_digits(c) > 0;
}

bool sheet_number_parse(sheet_number *value, const sheet_cell *cell)
{
    if (cell->length > SHEET_LONGEST_NUMBER)
        return false;
    copier c = {cell->start, cell->start + cell->length, value->digits};
    copy_sign(&c);
    const bool leads_with_zero = is_at(&c, "0");
    const size_t whole = copy_digits(&c);
    const bool may_group = whole >= 1 && whole <= 3 && !leads_with_zero;
    const char grouping = grouping_ahead(&c);
    while (grouping != '\0' && c.next < c.end && *c.next == grouping) {
        c.next++;
        if (!may_group || copy_digits(&c) != 3)
            return false;
    }
    size_t decimals = 0;
    value->mark = '\0';
    if (is_at(&c, ".,")) {
        value->mark = *c.next++;
        *c.out++ = '.';
        decimals = copy_digits(&c);
    }
    value->is_doubtful = may_group && grouping == '\0' && decimals == 3 && c.next == c.end;
    const bool ok = whole + decimals > 0 && copy_exponent(&c) && c.next == c.end;
    *c.out = '\0';
    return ok;
}
