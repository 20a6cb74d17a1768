#ifndef TESTS_METHOD_FILE_H
#define TESTS_METHOD_FILE_H

#include <stdlib.h>
#include <string.h>

#include "notation/reader.h"
#include "support.h"

/* The path of a sample by its name, or else of a new file with these contents. */
static inline const char *method_file(const char *source)
{
    return strstr(source, ".txt") != NULL ? keep(string_printf("tests/data/methods/%s", source))
                                          : scratch_file("method.txt", source);
}

static inline char *mutated(const char *original)
{
    static const char *const PIECES[] = {
        "",  "",  "",   "0", "1", "7", "9",  "-",  "+", "*",      "/",        "^",   ".", ",",
        " ", "|", "\n", "(", ")", "z", "*w", "=",  "#", "e9",     "*sqrt(3)", "*i",  "&", "\\\\",
        "{", "}", "[",  "]", "_", "'", ";",  "\t", "$", "\\frac", "h",        "\316"};
    char *current = string_copy(original);
    for (long edits = 1 + random_below(2); edits > 0; edits--) {
        const long at = random_below((long)strlen(current));
        char *next = string_printf("%.*s%s%s", (int)at, current,
                                   PIECES[random_below((long)COUNT_OF(PIECES))],
                                   current + at + random_below(2));
        free(current);
        current = next;
    }
    return current;
}

/* STEPSMITH_FUZZ asks for a longer run. */
static inline long fuzz_trials(void)
{
    const char *asked = getenv("STEPSMITH_FUZZ");
    return asked != NULL ? strtol(asked, NULL, 10) : 150;
}

#endif
