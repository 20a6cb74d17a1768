#include "report/constants.h"

#include <stdlib.h>
#include <string.h>

#include "base/c_text.h"
#include "base/decimal.h"

/* In the order of REAL_TYPES. templates/constants.h.m4 defines what quad needs. */
static const struct {
    const char *type, *before, *after;
} SPELLINGS[REAL_TYPE_COUNT] = {{"float", "", "f"},
                                {"double", "", ""},
                                {"long double", "", "L"},
                                {"stepsmith_quad", "STEPSMITH_QUAD(", ")"}};

void constants_add_note(constant_set *set, const char *note)
{
    string_list lines = {0};
    string_list_split(&lines, note, "\n");
    text_add(&set->declarations, "\n");
    for (size_t i = 0; i < lines.count; i++) {
        char *line = string_printf("%s%s%s%s", i == 0 ? "/*" : " *", *lines.items[i] ? " " : "",
                                   lines.items[i], i + 1 == lines.count ? " */" : "");
        c_wrap(&set->declarations, line, " * ");
        free(line);
    }
    string_list_clear(&lines);
}

void constants_add_whole(constant_set *set, const char *name, const char *meaning, slong value)
{
    char *joined = string_printf("%s_%s", set->prefix, name), *symbol = string_in_capitals(joined);
    constants_add_note(set, meaning);
    text_printf(&set->declarations, "enum { %s = %ld };\n", symbol, value);
    free(symbol);
    free(joined);
}

/* Frees `shape`, the array's bounds and the text up to its first value. */
static void declare(constant_set *set, const char *type, const char *name, const char *meaning,
                    char *shape)
{
    char *line = string_printf("STEPSMITH_CONSTANT %s %s_%s%s", type, set->prefix, name, shape);
    constants_add_note(set, meaning);
    c_wrap(&set->declarations, line, "    ");
    free(line);
    free(shape);
}

void constants_add_wholes(constant_set *set, const char *name, const char *meaning,
                          const slong *values, slong count)
{
    if (count == 0)
        return;
    text shape = {0};
    text_printf(&shape, "[%ld] = {", count);
    for (slong i = 0; i < count; i++)
        text_printf(&shape, "%ld%s", values[i], i + 1 < count ? ", " : "};");
    declare(set, "int", name, meaning, text_release(&shape));
}

static bool overflows(const number *value, const real_type *real)
{
    fmpq_t near;
    fmpq_init(near);
    arf_get_fmpq(near, arb_midref(value->ball));
    const bool finite = real_round(near, value->is_rational ? value->rational : near, real);
    fmpq_clear(near);
    return !finite;
}

/* A fraction too long for the line runs on over several. */
static void add_long_comment(text *out, int indent, const char *exact)
{
    const int room = C_LINE_WIDTH - indent - (int)strlen("/*  */");
    for (int at = 0, length = (int)strlen(exact); at < length; at += room)
        text_printf(out, "%*s%s %.*s%s\n", indent, "", at == 0 ? "/*" : " *", room, exact + at,
                    at + room >= length ? " */" : "");
}

/* One line, with the exact value beside it or above it if the literal does not show that. */
static void add_value(constant_set *set, const number *value, int indent, char ending)
{
    set->overflowed |= overflows(value, set->real);
    if (set->overflowed)
        return;
    char *digits = real_number_string(value, set->real);
    char *exact = value->is_rational ? rational_string(value->rational) : NULL;
    char *line = string_printf(
        "%*s%s%s%s%s%c", indent, "", SPELLINGS[set->real - REAL_TYPES].before, digits,
        strpbrk(digits, ".e") == NULL ? ".0" : "", SPELLINGS[set->real - REAL_TYPES].after, ending);
    if (exact == NULL || strcmp(exact, digits) == 0) {
        text_printf(&set->declarations, "%s\n", line);
    } else if (strlen(line) + strlen(exact) + strlen(" /*  */") <= C_LINE_WIDTH) {
        text_printf(&set->declarations, "%s /* %s */\n", line, exact);
    } else {
        add_long_comment(&set->declarations, indent, exact);
        text_printf(&set->declarations, "%s\n", line);
    }
    free(line);
    free(exact);
    free(digits);
}

static const char *type_of(const constant_set *set)
{
    return SPELLINGS[set->real - REAL_TYPES].type;
}

void constants_add_scalar(constant_set *set, const char *name, const char *meaning,
                          const number *value)
{
    declare(set, type_of(set), name, meaning, string_printf(" ="));
    add_value(set, value, 4, ';');
}

void constants_add_vector(constant_set *set, const char *name, const char *meaning,
                          const number *values, slong count)
{
    if (count == 0)
        return;
    declare(set, type_of(set), name, meaning, string_printf("[%ld] = {", count));
    for (slong i = 0; i < count; i++)
        add_value(set, &values[i], 4, ',');
    text_add(&set->declarations, "};\n");
}

void constants_add_table(constant_set *set, const char *name, const char *meaning,
                         const table *values)
{
    if (values->rows == 0 || values->columns == 0)
        return;
    declare(set, type_of(set), name, meaning,
            string_printf("[%ld][%ld] = {", values->rows, values->columns));
    for (slong row = 0; row < values->rows; row++) {
        text_add(&set->declarations, "    {\n");
        for (slong column = 0; column < values->columns; column++)
            add_value(set, table_entry(values, row, column), 8, ',');
        text_add(&set->declarations, "    },\n");
    }
    text_add(&set->declarations, "};\n");
}

void constants_add_polynomial(constant_set *set, const char *name, const char *meaning,
                              const fmpq_poly_t poly)
{
    const slong count = FLINT_MAX(fmpq_poly_length(poly), 1);
    number *values = number_vec_init(count);
    for (slong power = 0; power < count; power++) {
        fmpq_poly_get_coeff_fmpq(values[power].rational, poly, power);
        number_set_rational(&values[power], values[power].rational);
    }
    constants_add_vector(set, name, meaning, values, count);
    number_vec_clear(values, count);
}
