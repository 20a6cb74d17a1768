#include "ode/reader.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/memory.h"

statement *reader_add(line_reader *r, statement_kind kind)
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
    return s;
}

statement *reader_open(line_reader *r, statement_kind kind)
{
    statement *s = reader_add(r, kind);
    if (s != NULL)
        s->name = subscripted_name(&r->in, &r->range, r->why);
    return s != NULL && s->name != NULL ? s : NULL;
}

bool reader_expression(line_reader *r, statement *s)
{
    return s != NULL && syntax_parse_in_model(&s->value, &r->in, &r->range, false, r->why);
}

bool reader_value(line_reader *r, statement *s)
{
    return s != NULL && scanner_expect(&r->in, "=", r->why) && reader_expression(r, s);
}

/* The length of the signed number at the start of the text, or 0. */
static size_t number_length(const char *start)
{
    const size_t sign = *start == '+' || *start == '-';
    fmpq_t value;
    fmpq_init(value);
    decimal_form form;
    const bool ok = decimal_scan(value, &form, start + sign);
    fmpq_clear(value);
    return ok && form.length > 0 ? sign + form.length : 0;
}

void reader_note_leading(line_reader *r, statement *s)
{
    scanner ahead = r->in;
    scanner_peek(&ahead);
    char *digits = string_slice(ahead.next, number_length(ahead.next));
    s->reading = XPPAUT_TAKES_LEADING;
    s->leading = strtod(digits, NULL);
    free(digits);
    const double sign = scanner_accept(&ahead, "-") ? -1 : 1;
    long subscript = 0;
    fault ignored;
    if (*ahead.next == '[' && subscript_parse(&subscript, &ahead, &r->range, &ignored))
        s->leading = sign * (double)subscript;
}

static bool is_assignment(scanner in)
{
    const size_t length = scanner_name_length(&in);
    scanner_advance(&in, length);
    return length > 0 && scanner_accept(&in, "=");
}

bool reader_number(line_reader *r, statement *s)
{
    if (s == NULL || !scanner_expect(&r->in, "=", r->why))
        return false;
    scanner_peek(&r->in);
    reader_note_leading(r, s);
    const size_t length = number_length(r->in.next);
    const unsigned char after = (unsigned char)r->in.next[length];
    if (length == 0 || !(isalpha(after) || after == '_' || after == '.'))
        return reader_expression(r, s);
    char *digits = string_slice(r->in.next, length);
    scanner alone = {digits, r->in.at};
    const bool ok = syntax_parse(&s->value, &alone, r->why);
    scanner_advance(&r->in, length);
    if (is_assignment(r->in)) {
        warn_at(r->differences, r->in.at, "XPPAUT skips what is joined to a number; add a comma");
    } else {
        const size_t skipped = strcspn(r->in.next, ",; \t\n#\\");
        warn_at(r->warnings, r->in.at, "%s is %.40s, and '%.*s' after that number is skipped",
                s->name, digits, (int)FLINT_MIN(skipped, SCANNER_MAX_NAME), r->in.next);
        scanner_advance(&r->in, skipped);
    }
    free(digits);
    return ok;
}

bool reader_end_item(line_reader *r)
{
    if (scanner_peek(&r->in) == ',' && isdigit((unsigned char)r->in.next[1])) {
        scanner ahead = r->in;
        scanner_advance(&ahead, 1);
        scanner_advance(&ahead, model_name_length(&ahead));
        if (!scanner_accept(&ahead, "="))
            return scanner_expect_line_end(&r->in, r->why);
    }
    if (*r->in.next == ';' && isalpha((unsigned char)r->in.next[1]))
        warn_at(r->differences, r->in.at,
                "XPPAUT skips what is joined to a number by ';'; write a comma");
    while (scanner_accept(&r->in, ",") || scanner_accept(&r->in, ";"))
        continue;
    return true;
}

void reader_skip_rest(line_reader *r)
{
    while (!scanner_at_line_end(&r->in))
        scanner_advance(&r->in, 1);
}

char *reader_rest(line_reader *r)
{
    text rest = {0};
    for (const char *expected = r->in.next; !scanner_at_line_end(&r->in); expected = r->in.next) {
        text_add(&rest, r->in.next != expected && rest.length > 0 ? " " : "");
        text_add_bytes(&rest, r->in.next, 1);
        scanner_advance(&r->in, 1);
    }
    return text_release(&rest);
}

char *reader_file_name(line_reader *r)
{
    const bool is_quoted = scanner_accept(&r->in, "\"");
    const size_t length = strcspn(r->in.next, is_quoted ? "\"\n" : " \t\n");
    char *name = string_slice(r->in.next, length);
    scanner_advance(&r->in, length + (r->in.next[length] == '"'));
    return name;
}

bool is_word(const char *start, size_t length, const char *word)
{
    return length == strlen(word) && strncasecmp(start, word, length) == 0;
}
