#include "base/template.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "base/assets.h"
#include "base/memory.h"
#include "base/process.h"

/* Followed by two hexadecimal digits, it stands for one byte of a value. */
#define ESCAPE '\x01'

void template_values_clear(template_values *values)
{
    text_clear(&values->definitions);
}

/* Every macro has an underscore in its name, and no encoded value has one. The first byte is
 * always encoded, so that a value cannot form a macro's name with the text after it. */
void template_set(template_values *values, const char *name, const char *value)
{
    static const char HEX[] = "0123456789abcdef";
    text_printf(&values->definitions, "m4_define(«T_%s», «", name);
    for (const char *next = value; *next != '\0'; next++) {
        const unsigned char byte = (unsigned char)*next;
        const char encoded[] = {ESCAPE, HEX[byte / 16], HEX[byte % 16]};
        if (next > value && byte < 128 && isalnum(byte))
            text_add_bytes(&values->definitions, next, 1);
        else
            text_add_bytes(&values->definitions, encoded, sizeof encoded);
    }
    text_add(&values->definitions, "»)m4_dnl\n");
}

void template_absorb(template_values *values, const char *name, char *value)
{
    template_set(values, name, value);
    free(value);
}

void template_set_whole(template_values *values, const char *name, long value)
{
    template_absorb(values, name, string_printf("%ld", value));
}

bool template_has(const template_values *values, const char *name)
{
    char *quoted = string_printf("«T_%s»", name);
    const bool found = strstr(text_string(&values->definitions), quoted) != NULL;
    free(quoted);
    return found;
}

static bool add_template(text *input, const char *name, fault *why)
{
    char *path = string_printf("templates/%s.m4", name);
    const asset *file = ASSETS;
    while (file->path != NULL && strcmp(file->path, path) != 0)
        file++;
    free(path);
    if (file->path == NULL)
        return FAIL(why, "there is no template named %s", name);
    text_add(input, (const char *)file->contents);
    return true;
}

/* m4 copies a misspelt macro through in silence. */
static bool decode(text *out, const char *output, fault *why)
{
    for (const char *next = output; *next != '\0'; next++) {
        const bool starts_word =
            next == output || !(isalnum((unsigned char)next[-1]) || next[-1] == '_');
        if (starts_word && (strncmp(next, "T_", 2) == 0 || strncmp(next, "m4_", 3) == 0))
            return FAIL(why, "a template uses the undefined macro %.*s",
                        (int)strcspn(next, " ,;()[]{}\n\x01"), next);
        char byte = *next;
        if (byte == ESCAPE && next[1] != '\0' && next[2] != '\0') {
            const char digits[] = {next[1], next[2], '\0'};
            byte = (char)strtol(digits, NULL, 16);
            next += 2;
        }
        text_add_bytes(out, &byte, 1);
    }
    return true;
}

static bool run_m4(text *out, const char *input, fault *why)
{
    string_list command = {0};
    process_result result = {0};
    command_add_setting(&command, "M4", "m4");
    string_list_split(&command, "-P -E -E -", " ");
    char *program = process_locate(command.items[0]);
    bool ok = program != NULL ||
              FAIL(why,
                   "cannot find '%s': writing this output needs GNU m4 (on Debian: apt-get "
                   "install m4), on the PATH or named by M4",
                   command.items[0]);
    ok = ok && process_capture(&result, &command, input, why);
    if (ok && (result.status != 0 || result.output.length == 0))
        ok = FAIL(why, "%s failed (status %d)%s%s", command.items[0], result.status,
                  result.errors.length > 0 ? ":\n" : "", text_string(&result.errors));
    ok = ok && decode(out, text_string(&result.output), why);
    free(program);
    process_result_clear(&result);
    string_list_clear(&command);
    return ok;
}

bool template_render(text *out, const template_values *values, const char *parts, fault *why)
{
    text input = {0};
    string_list names = {0};
    string_list_split(&names, parts, " ");
    bool ok = add_template(&input, "prelude", why);
    text_add(&input, text_string(&values->definitions));
    for (size_t i = 0; ok && i < names.count; i++)
        ok = add_template(&input, names.items[i], why);
    ok = ok && run_m4(out, text_string(&input), why);
    string_list_clear(&names);
    text_clear(&input);
    return ok;
}
