#include "base/template.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "base/assets.h"
#include "base/memory.h"
#include "base/path.h"
#include "base/process.h"

/* Followed by two hexadecimal digits, it stands for one byte of a value. */
#define ESCAPE '\x01'

void template_values_clear(template_values *values)
{
    text_clear(&values->definitions);
    string_list_clear(&values->renamed);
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

void template_flag(template_values *values, const char *name, bool condition)
{
    if (condition)
        template_set(values, name, "");
}

static bool is_defined(const template_values *values, const char *name)
{
    char *quoted = string_printf("«T_%s»", name);
    const bool found = strstr(text_string(&values->definitions), quoted) != NULL;
    free(quoted);
    return found;
}

static const asset *find_template(const char *name, size_t length)
{
    char *path = string_printf("templates/%.*s.m4", (int)length, name);
    const asset *file = asset_find(path);
    path[strlen(path) - strlen(".m4")] = '\0';
    file = file != NULL ? file : asset_find(path);
    free(path);
    return file;
}

/* What follows the prefix, or NULL if the line does not start with it. */
static const char *after(const char *line, const char *prefix)
{
    return strncmp(line, prefix, strlen(prefix)) == 0 ? line + strlen(prefix) : NULL;
}

/* The conditionals that are open, innermost in the lowest bit. */
typedef struct {
    unsigned long on_values; /* those that test a template's value, and not a macro of C */
    unsigned long failed;
} conditionals;

/* Returns whether the line is a conditional's own, and so is not for the output. */
static bool follow_conditional(conditionals *open, const char *line, const template_values *values)
{
    const char *wanted = after(line, "#ifdef T_"), *unwanted = after(line, "#ifndef T_");
    const char *tested = wanted != NULL ? wanted : unwanted;
    if (after(line, "#if") != NULL) {
        char *name = tested != NULL ? string_slice(tested, strcspn(tested, " \n")) : NULL;
        open->on_values = open->on_values << 1 | (name != NULL);
        open->failed =
            open->failed << 1 | (name != NULL && is_defined(values, name) != (wanted != NULL));
        free(name);
        return tested != NULL;
    }
    const bool is_on_value = open->on_values & 1, ends = after(line, "#endif") != NULL;
    if (ends)
        *open = (conditionals){open->on_values >> 1, open->failed >> 1};
    else if (after(line, "#else") != NULL)
        open->failed ^= is_on_value;
    else
        return false;
    return is_on_value;
}

static bool add_template(text *input, const template_values *values, const char *name,
                         size_t length, fault *why);

/* Quoted, so that m4 passes it through. */
static bool add_fixed_text(text *input, const template_values *values, const char *contents,
                           fault *why)
{
    conditionals open = {0, 0};
    for (const char *line = contents, *end = NULL; *line != '\0'; line = end + (*end != '\0')) {
        end = line + strcspn(line, "\n");
        if (follow_conditional(&open, line, values) || open.failed != 0 || after(line, "//"))
            continue;
        const char *part = after(line, "#include \"templates/");
        if (part == NULL)
            text_printf(input, "«%.*s\n»", (int)(end - line), line);
        else if (!add_template(input, values, part, strcspn(part, "\""), why))
            return false;
    }
    return true;
}

static bool add_template(text *input, const template_values *values, const char *name,
                         size_t length, fault *why)
{
    const asset *file = find_template(name, length);
    if (file == NULL)
        return FAIL(why, "there is no template named %.*s", (int)length, name);
    if (!path_has_ending(file->path, ".m4"))
        return add_fixed_text(input, values, (const char *)file->contents, why);
    text_add(input, (const char *)file->contents);
    return true;
}

/* The length of the identifier ahead if it is one of these, and otherwise 0. */
static size_t listed_ahead(const string_list *names, const char *next)
{
    for (size_t i = 0; i < names->count; i++) {
        const char *end = after(next, names->items[i]);
        if (end != NULL && !isalnum((unsigned char)*end) && *end != '_')
            return (size_t)(end - next);
    }
    return 0;
}

/* m4 copies a misspelt macro through in silence. */
static bool decode(text *out, const char *output, const string_list *renamed, fault *why)
{
    for (const char *next = output; *next != '\0'; next++) {
        const bool starts_word =
            next == output || !(isalnum((unsigned char)next[-1]) || next[-1] == '_');
        if (starts_word && (strncmp(next, "T_", 2) == 0 || strncmp(next, "m4_", 3) == 0))
            return FAIL(why, "a template uses the undefined macro %.*s",
                        (int)strcspn(next, " ,;()[]{}\n\x01"), next);
        if (strncmp(next, "\n\n\n", 3) == 0) /* where a part was left out */
            continue;
        const size_t length = starts_word ? listed_ahead(renamed, next) : 0;
        if (length > 0) {
            text_printf(out, "%.*s_", (int)length, next);
            next += length - 1;
            continue;
        }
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

static bool run_m4(text *out, const char *input, const string_list *renamed, fault *why)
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
    ok = ok && decode(out, text_string(&result.output), renamed, why);
    free(program);
    process_result_clear(&result);
    string_list_clear(&command);
    return ok;
}

bool template_render(text *out, const template_values *values, const char *names, fault *why)
{
    text input = {0};
    bool ok = add_template(&input, values, "prelude.m4", strlen("prelude.m4"), why);
    text_add(&input, text_string(&values->definitions));
    for (const char *next = names; ok && *next != '\0'; next += strspn(next, " ")) {
        const size_t length = strcspn(next, " ");
        ok = add_template(&input, values, next, length, why);
        next += length;
    }
    ok = ok && run_m4(out, text_string(&input), &values->renamed, why);
    text_clear(&input);
    return ok;
}
