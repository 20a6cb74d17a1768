#include "report/json.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/decimal.h"
#include "base/source.h"

static void start_value(text *out, const char *key)
{
    if (out->length > 0 && strchr("[{\n", out->bytes[out->length - 1]) == NULL)
        text_add(out, ", ");
    if (key != NULL)
        text_printf(out, "\"%s\": ", key);
}

void json_open(text *out, const char *key, char bracket)
{
    start_value(out, key);
    text_printf(out, "%c", bracket);
}

void json_close(text *out, char bracket)
{
    text_printf(out, "%c", bracket);
}

void json_string(text *out, const char *key, const char *value)
{
    start_value(out, key);
    if (value == NULL) {
        text_add(out, "null");
        return;
    }
    text_add(out, "\"");
    while (*value != '\0') {
        uint32_t code = 0;
        const size_t length = source_next_character(&code, value);
        if (code == '"' || code == '\\')
            text_printf(out, "\\%c", *value);
        else if (code < ' ' || (code > '~' && length == 1))
            text_printf(out, "\\u%04x", (unsigned)code);
        else
            text_add_bytes(out, value, length);
        value += length;
    }
    text_add(out, "\"");
}

void json_absorb(text *out, const char *key, char *value)
{
    json_string(out, key, value);
    free(value);
}

void json_whole(text *out, const char *key, long value)
{
    start_value(out, key);
    text_printf(out, "%ld", value);
}

void json_measure(text *out, const char *key, double value, int digits)
{
    start_value(out, key);
    if (isfinite(value))
        text_printf(out, "%.*g", digits, value);
    else
        text_add(out, "null");
}

void json_bool(text *out, const char *key, bool value)
{
    start_value(out, key);
    text_add(out, value ? "true" : "false");
}

void json_numbers(text *out, const char *key, const number *values, slong count, slong digits)
{
    json_open(out, key, '[');
    for (slong i = 0; i < count; i++)
        json_absorb(out, NULL, number_string(&values[i], digits));
    json_close(out, ']');
}

void json_table(text *out, const char *key, const table *values, slong digits)
{
    json_open(out, key, '[');
    for (slong row = 0; row < values->rows; row++)
        json_numbers(out, NULL, table_entry(values, row, 0), values->columns, digits);
    json_close(out, ']');
}

void json_polynomial(text *out, const char *key, const fmpq_poly_t poly)
{
    fmpq_t coefficient;
    fmpq_init(coefficient);
    json_open(out, key, '[');
    for (slong power = 0; power < fmpq_poly_length(poly); power++) {
        fmpq_poly_get_coeff_fmpq(coefficient, poly, power);
        json_absorb(out, NULL, rational_string(coefficient));
    }
    json_close(out, ']');
    fmpq_clear(coefficient);
}
