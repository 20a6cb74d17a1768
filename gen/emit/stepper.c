#include "emit/stepper.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "analysis/angle.h"
#include "base/memory.h"
#include "base/version.h"
#include "emit/assets.h"
#include "emit/collocation_code.h"

enum { LONGEST_NAME = 63, STAMP_DECIMALS = 6 };

static bool is_name_character(char c)
{
    return c == '_' || ((unsigned char)c < 128 && isalnum((unsigned char)c));
}

/* NAME.h must not hide a header of the runtime or one that it includes. */
static bool is_taken(const char *name)
{
    static const char *const HEADERS[] = {"smith",   "math",    "float",    "string",
                                          "strings", "stdbool", "stddef",   "stdint",
                                          "stdio",   "stdlib",  "features", "alloca"};
    for (size_t i = 0; i < COUNT_OF(HEADERS); i++)
        if (strcasecmp(name, HEADERS[i]) == 0)
            return true;
    return strncasecmp(name, "smith_", strlen("smith_")) == 0;
}

bool stepper_name_check(const char *name, fault *why)
{
    bool valid = *name != '\0' && *name != '_' && !isdigit((unsigned char)*name);
    for (const char *next = name; *next != '\0'; next++)
        valid = valid && is_name_character(*next);
    if (!valid || strlen(name) > LONGEST_NAME)
        return FAIL(
            why, "the name '%.80s' must be a letter and then letters, digits and '_', %d at most",
            name, LONGEST_NAME);
    return !is_taken(name) ||
           FAIL(why, "the name '%s' belongs to the runtime or to C's library; choose another",
                name);
}

/* Runs of other characters become one '_'. */
static char *identifier(const char *start, size_t length)
{
    enum { ROOM = LONGEST_NAME - sizeof "model_" };
    text out = {0};
    bool gap = false;
    for (size_t i = 0; i < length && out.length < ROOM; i++) {
        if (is_name_character(start[i]) && (out.length > 0 || start[i] != '_')) {
            text_printf(&out, "%s%c", gap && out.length > 0 ? "_" : "", start[i]);
            gap = false;
        } else {
            gap = start[i] != '=';
        }
    }
    return text_release(&out);
}

char *stepper_name_of_scheme(const scheme *s)
{
    /* hermite:1/2,3 and hermite:1,2,3 must not share a file. */
    text spelt = {0};
    for (const char *next = s->name; *next != '\0'; next++) {
        const char *marks = "@/.", *mark = strchr(marks, *next);
        text_printf(&spelt, "%c", mark != NULL ? "dop"[mark - marks] : *next);
    }
    char *name = identifier(text_string(&spelt), spelt.length);
    text_clear(&spelt);
    return name;
}

char *stepper_name_of_model(const char *path)
{
    const char *slash = strrchr(path, '/'), *file = slash != NULL ? slash + 1 : path;
    const char *dot = strrchr(file, '.');
    char *stem = identifier(file, dot != NULL ? (size_t)(dot - file) : strlen(file));
    const bool usable = isalpha((unsigned char)*stem) && !is_taken(stem);
    char *name =
        string_printf("%s%s%s", usable ? "" : "model", usable || *stem == '\0' ? "" : "_", stem);
    free(stem);
    return name;
}

static char *stability_phrase(const scheme *s)
{
    sector stable;
    sector_init(&stable, &s->stability);
    char *degrees = angle_digits(&stable, STAMP_DECIMALS), *phrase = NULL;
    if (stable.kind == SECTOR_PARTIAL)
        phrase = string_printf("is A(alpha)-stable with alpha = %s degrees", degrees);
    else
        phrase = string_copy(stable.kind == SECTOR_NONE ? "no stable sector"
                                                        : "is A-stable (alpha = 90 degrees)");
    free(degrees);
    sector_clear(&stable);
    return phrase;
}

static void define_stamp(template_values *values, const scheme *s, bool has_model, const char *name)
{
    text command = {0};
    text_printf(&command, "stepsmith emit %s", s->name);
    if (has_model)
        text_printf(&command, " --model %s.ode", name);
    text_printf(&command, " --name %s -o .", name);
    template_absorb(values, "command", text_release(&command));
    template_set(values, "version", STEPSMITH_VERSION);
    template_set(values, "scheme", s->name);
    template_set_whole(values, "order", s->order);
    template_absorb(values, "stability", stability_phrase(s));
}

bool stepper_emit(file_set *files, const scheme *s, model *m, const char *name, fault *why)
{
    if (s->form != FORM_COLLOCATION)
        return FAIL(why, "%s is for analysis only; there is no stepper for it", s->name);
    template_values values = {0};
    char *upper_name = string_copy(name);
    for (char *next = upper_name; *next != '\0'; next++)
        *next = (char)toupper((unsigned char)*next);
    template_set(&values, "name", name);
    template_set(&values, "NAME", upper_name);
    const char *source_parts = collocation_code_define(&values, s, m, upper_name, why);
    bool ok = source_parts != NULL;
    if (ok) {
        define_stamp(&values, s, m != NULL, name);
        ok = template_render(file_set_add(files, string_printf("%s.c", name)), &values,
                             source_parts, why) &&
             template_render(file_set_add(files, string_printf("%s.h", name)), &values,
                             m != NULL ? "stamp model.h" : "stamp callback.h", why);
    }
    free(upper_name);
    template_values_clear(&values);
    return ok;
}

void runtime_emit(file_set *files)
{
    static const char FOLDER[] = "runtime/";
    for (const asset *file = ASSETS; file->path != NULL; file++)
        if (strncmp(file->path, FOLDER, strlen(FOLDER)) == 0)
            text_add(file_set_add(files, string_copy(file->path + strlen(FOLDER))),
                     (const char *)file->contents);
}
