#include "scheme/stepper_name.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/memory.h"
#include "base/path.h"

enum { LONGEST_NAME = 63 };

static bool is_name_character(char c)
{
    return c == '_' || ((unsigned char)c < 128 && isalnum((unsigned char)c));
}

/* NAME.h must not hide a header of the runtime or one that it includes, nor NAME.c be example.c. */
static bool is_taken(const char *name)
{
    static const char *const HEADERS[] = {"smith",    "math",   "float",  "string",    "strings",
                                          "stdbool",  "stddef", "stdint", "stdio",     "stdlib",
                                          "features", "alloca", "stdarg", "stdatomic", "limits",
                                          "omp",      "endian", "example"};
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
    if (s->form == FORM_TABLE)
        return stepper_name_of_model(s->name);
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
    const char *file = path_last_part(path), *dot = strrchr(file, '.');
    char *stem = identifier(file, dot != NULL ? (size_t)(dot - file) : strlen(file));
    const bool usable = isalpha((unsigned char)*stem) && !is_taken(stem);
    char *name =
        string_printf("%s%s%s", usable ? "" : "model", usable || *stem == '\0' ? "" : "_", stem);
    free(stem);
    return name;
}
