#include "emit/c_text.h"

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

static char *floating_literal(double value)
{
    text out = {0};
    text_absorb(&out, double_string(value));
    text_add(&out, strpbrk(text_string(&out), ".e") == NULL ? ".0" : "");
    return text_release(&out);
}

char *c_constant(const fmpq_t value)
{
    text out = {0};
    text_absorb(&out, floating_literal(rational_to_double(value)));
    if (!spells_exactly(text_string(&out), value)) {
        text_add(&out, " /* ");
        text_absorb(&out, decimal_or_fraction(value));
        text_add(&out, " */");
    }
    return text_release(&out);
}

char *c_number(const number *value)
{
    return value->is_rational ? c_constant(value->rational)
                              : floating_literal(number_to_double(value));
}

/* The last space that fits, by preference one after a comma or before a sum's next term. */
static size_t break_point(const char *line, size_t room)
{
    const size_t indent = strspn(line, " ");
    size_t any = 0;
    for (size_t at = room; at > indent; at--) {
        if (line[at] != ' ')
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

void c_row(text *out, const number *values, slong count)
{
    text row = {0}, comment = {0};
    bool rounded = false;
    text_add(&row, "    {{");
    text_add(&comment, "    /* ");
    for (slong i = 0; i < count; i++) {
        const double nearest = number_to_double(&values[i]);
        char *digits =
            nearest > -1e15 && nearest < 1e15 ? double_string(nearest) : floating_literal(nearest);
        rounded |= values[i].is_rational && !spells_exactly(digits, values[i].rational);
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
