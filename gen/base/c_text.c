#include "base/c_text.h"

#include <stdlib.h>
#include <string.h>

#include "base/decimal.h"

static bool spells_exactly(const char *digits, const fmpq_t value)
{
    fmpq_t read;
    fault ignored;
    fmpq_init(read);
    const bool exact = rational_parse(read, digits, &ignored) && fmpq_equal(read, value);
    fmpq_clear(read);
    return exact;
}

/* Frees the digits. */
static char *floating_literal(char *digits, const real_type *real)
{
    static const char *const SUFFIXES[REAL_TYPE_COUNT] = {"F", "", "L", ")"};
    char *literal =
        string_printf("%s%s%s%s", real == &REAL_TYPES[REAL_QUAD] ? "SMITH_Q(" : "", digits,
                      strpbrk(digits, ".e") == NULL ? ".0" : "", SUFFIXES[real - REAL_TYPES]);
    free(digits);
    return literal;
}

char *c_constant(const fmpq_t value, const real_type *real)
{
    text out = {0};
    char *digits = real_string(value, real);
    const bool exact = spells_exactly(digits, value);
    text_absorb(&out, floating_literal(digits, real));
    if (!exact) {
        text_add(&out, " /* ");
        text_absorb(&out, decimal_or_fraction(value));
        text_add(&out, " */");
    }
    return text_release(&out);
}

char *c_number(const number *value, const real_type *real)
{
    return value->is_rational ? c_constant(value->rational, real)
                              : floating_literal(real_number_string(value, real), real);
}

static bool is_in_subscript(const char *place)
{
    enum { LONGEST = 24 };
    int ahead = 0;
    while (ahead < LONGEST && strchr("[]", place[ahead]) == NULL)
        ahead++;
    return place[ahead] == ']';
}

/* The last space that fits, by preference one after a comma or before a sum's next term. */
static size_t break_point(const char *line, size_t room)
{
    const size_t indent = strspn(line, " ");
    size_t any = 0;
    for (size_t at = room; at > indent; at--) {
        if (line[at] != ' ' || is_in_subscript(line + at))
            continue;
        if (line[at - 1] == ',' ||
            ((line[at + 1] == '+' || line[at + 1] == '-') && line[at + 2] == ' '))
            return at;
        any = any > 0 ? any : at;
    }
    return any > 0 ? any : room + strcspn(line + room, " ");
}

void c_wrap(text *out, const char *line, const char *continuation)
{
    size_t room = C_LINE_WIDTH;
    for (size_t length = strlen(line); length > room;) {
        const size_t end = break_point(line, room);
        if (end == length)
            break;
        text_printf(out, "%.*s\n%s", (int)end, line, continuation);
        line += end + 1;
        length -= end + 1;
        room = C_LINE_WIDTH - strlen(continuation);
    }
    text_printf(out, "%s\n", line);
}

void c_row(text *out, const number *values, slong count, const real_type *real)
{
    enum { LONGEST_WHOLE = 6 }; /* digits of an integer literal that any type holds exactly */
    text row = {0}, comment = {0};
    bool rounded = false;
    text_add(&row, "    {{");
    text_add(&comment, "    /* ");
    for (slong i = 0; i < count; i++) {
        char *digits = real_number_string(&values[i], real);
        rounded |= values[i].is_rational && !spells_exactly(digits, values[i].rational);
        if (strlen(digits) > LONGEST_WHOLE || strpbrk(digits, ".e") != NULL)
            digits = floating_literal(digits, real);
        text_printf(&row, "%s%s", digits, i + 1 < count ? ", " : "}},");
        if (values[i].is_rational)
            text_absorb(&comment, rational_string(values[i].rational));
        else
            text_add(&comment, "irrational");
        text_add(&comment, i + 1 < count ? ", " : " */");
        free(digits);
    }
    if (rounded)
        c_wrap(out, text_string(&comment), "     * ");
    c_wrap(out, text_string(&row), "      ");
    text_clear(&comment);
    text_clear(&row);
}

static char *wrap_list(text *items)
{
    text out = {0};
    c_wrap(&out, text_string(items), "    ");
    text_clear(items);
    return text_release(&out);
}

char *c_index_list(const size_t *values, size_t count)
{
    text items = {0};
    for (size_t i = 0; i < count; i++)
        text_printf(&items, "%s%zu,", i > 0 ? " " : "    ", values[i]);
    return wrap_list(&items);
}

char *c_string_list(const char *const *names, size_t count)
{
    text items = {0};
    for (size_t i = 0; i < count; i++)
        text_printf(&items, "%s\"%s\",", i > 0 ? " " : "    ", names[i]);
    return wrap_list(&items);
}

void c_add_constant(text *lines, const fmpq_t value, const real_type *real)
{
    text line = {0};
    text_add(&line, "    ");
    text_absorb(&line, c_constant(value, real));
    text_add(&line, ",");
    c_wrap(lines, text_string(&line), "        ");
    text_clear(&line);
}

char *c_list(text *lines)
{
    text_add(lines, lines->length == 0 ? "    0 /* there are none */\n" : "");
    return text_release(lines);
}

void c_add_indented(text *out, const char *lines, int more)
{
    while (*lines != '\0') {
        const int length = (int)strcspn(lines, "\n"), blanks = (int)strspn(lines, " ");
        text_printf(out, "%*s%.*s\n", FLINT_MAX(blanks + more, 0), "", length - blanks,
                    lines + blanks);
        lines += length + (lines[length] == '\n');
    }
}
