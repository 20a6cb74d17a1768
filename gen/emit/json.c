#include "emit/json.h"

#include <stdlib.h>
#include <string.h>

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

void json_bool(text *out, const char *key, bool value)
{
    start_value(out, key);
    text_add(out, value ? "true" : "false");
}
