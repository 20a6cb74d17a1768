#include "kpp/sections.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/memory.h"
#include "base/spelling.h"
#include "kpp/items.h"

typedef struct {
    item_reader items;
    model *model;
    bool (*read_item)(item_reader *r); /* of the open section, or NULL */
} section_reader;

static const struct {
    const char *name;
    bool (*read_item)(item_reader *r);
} SECTIONS[] = {
    {"DEFVAR", item_declare_variable},
    {"DEFRAD", item_declare_variable},
    {"DEFFIX", item_declare_fixed},
    {"SETVAR", item_make_variable},
    {"SETRAD", item_make_variable},
    {"SETFIX", item_make_fixed},
    {"EQUATIONS", item_equation},
    {"INITVALUES", item_initial_value},
    {"ATOMS", item_skip},
    {"CHECK", item_skip},
    {"LOOKAT", item_skip},
    {"MONITOR", item_skip},
    {"TRANSPORT", item_skip},
    {"FAMILIES", item_skip},
};

/* These take at most the rest of their line, and steer only what KPP writes. */
static const char *const COMMANDS[] = {
    "AUTOREDUCE", "CHECKALL",   "DECLARE",   "DOUBLE",       "DRIVER",       "DUMMYINDEX",
    "EQNTAGS",    "FLUX",       "FUNCTION",  "GRAPH",        "HESSIAN",      "INTEGRATOR",
    "INTFILE",    "JACOBIAN",   "LOOKATALL", "MEX",          "MINVERSION",   "REORDER",
    "SPARSEDATA", "STOCHASTIC", "STOICMAT",  "TRANSPORTALL", "UPPERCASEF90", "USE",
    "USES",       "WRITE_ATM",  "WRITE_MAT", "WRITE_OPT",    "WRITE_SPC"};

bool sections_are_present(const char *contents)
{
    static const char *const TELLING[] = {"#EQUATIONS", "#DEFVAR", "#INCLUDE", "#MODEL"};
    for (const char *line = contents; *line != '\0'; line += strcspn(line, "\n")) {
        line += strspn(line, " \t\n");
        for (size_t i = 0; i < COUNT_OF(TELLING); i++)
            if (strncmp(line, TELLING[i], strlen(TELLING[i])) == 0)
                return true;
    }
    return false;
}

/* The next word on the directive's line, for the caller to free. */
static char *read_word(scanner *in)
{
    scanner_advance(in, strspn(in->next, " \t"));
    size_t length = strcspn(in->next, " \t\n{}#;");
    if (strncmp(in->next, "//", 2) == 0)
        length = 0;
    char *word = string_slice(in->next, length);
    scanner_advance(in, length);
    return word;
}

/* KPP's own mechanisms lie in the folder `models` of its home, which holds its examples too. */
static char *find_file(const input_list *inputs, const char *name, position at)
{
    const char *home = getenv("KPP_HOME");
    const char *const homes[] = {home != NULL ? home : "..", "..", "../.."};
    char *path = inputs_find(inputs, name, at);
    for (size_t i = 0; path == NULL && i < COUNT_OF(homes); i++) {
        char *place = string_printf("%s/models/%s", homes[i], name);
        path = inputs_find(inputs, place, at);
        free(place);
    }
    return path;
}

static bool read_file(section_reader *r, const inclusion *open);

static bool read_include(section_reader *r, const char *ending, const inclusion *open, position at)
{
    input_list *inputs = &r->model->inputs;
    fault *why = r->items.why;
    char *word = read_word(&r->items.in), *name = string_printf("%s%s", word, ending);
    /* The periodic table serves only KPP's check of the mass balance. */
    const bool is_table = strcmp(name, "atoms") == 0 || strcmp(name, "atoms.kpp") == 0;
    char *path = is_table ? inputs_find(inputs, name, at) : find_file(inputs, name, at);
    const scanner after = r->items.in;
    bool ok = *word != '\0' || FAIL_AT(why, at, "expected the name of a file after this directive");
    if (ok && path != NULL)
        ok = inputs_open(&r->items.in, inputs, path, open, at, why) &&
             read_file(r, &(inclusion){path, open});
    else if (ok && !is_table)
        ok = FAIL_AT(why, at,
                     "cannot find the included file '%.200s' beside the mechanism or in "
                     "$KPP_HOME/models",
                     name);
    r->items.in = after;
    free(path);
    free(name);
    free(word);
    return ok;
}

/* From a spelling of #LANGUAGE or of the start of an inline type. LANGUAGES if it is none. */
static code_language find_language(const char *word, size_t length)
{
    static const struct {
        const char *name;
        code_language language;
    } NAMES[] = {{"F90", LANGUAGE_F90},       {"F95", LANGUAGE_F90},
                 {"FORTRAN90", LANGUAGE_F90}, {"F77", LANGUAGE_F77},
                 {"FORTRAN77", LANGUAGE_F77}, {"C", LANGUAGE_C},
                 {"MATLAB", LANGUAGE_MATLAB}};
    for (size_t i = 0; i < COUNT_OF(NAMES); i++)
        if (length == strlen(NAMES[i].name) && strncasecmp(word, NAMES[i].name, length) == 0)
            return NAMES[i].language;
    return LANGUAGES;
}

static bool read_language(section_reader *r, position at)
{
    char *word = read_word(&r->items.in);
    r->items.mechanism->language = find_language(word, strlen(word));
    free(word);
    return r->items.mechanism->language != LANGUAGES ||
           FAIL_AT(r->items.why, at, "expected the language Fortran90, Fortran77, C or Matlab");
}

static bool read_inline(section_reader *r, position at)
{
    static const char *const KINDS[INLINE_KINDS] = {"_GLOBAL", "_DATA",  "_RCONST_USE", "_INIT",
                                                    "_RCONST", "_RATES", "_UTIL"};
    static const char CLOSING[] = "#ENDINLINE";
    scanner *in = &r->items.in;
    char *type = read_word(in);
    const size_t prefix = strcspn(type, "_");
    const code_language language = find_language(type, prefix);
    size_t kind = 0;
    while (kind < INLINE_KINDS && strcasecmp(type + prefix, KINDS[kind]) != 0)
        kind++;
    free(type);
    if (language == LANGUAGES || kind == INLINE_KINDS)
        return FAIL_AT(r->items.why, at,
                       "expected a type of inline code, such as F90_INIT or F90_RCONST");
    if (in->next[strspn(in->next, " \t")] == '{')
        scanner_advance(in, strcspn(in->next, "}\n") + 1);
    const char *end = strchr(in->next, '#');
    while (end != NULL && strncasecmp(end, CLOSING, strlen(CLOSING)) != 0)
        end = strchr(end + 1, '#');
    if (end == NULL)
        return FAIL_AT(r->items.why, at, "this code has no %s", CLOSING);
    const size_t length = (size_t)(end - in->next);
    code_split(&r->items.mechanism->code[language][kind], *in, length, language);
    scanner_advance(in, length + strlen(CLOSING));
    return true;
}

static bool open_section(section_reader *r, const char *name, position at)
{
    spelling search = spelling_start(name);
    if (strcasecmp(name, "FAMILIES") == 0)
        warn_at(&r->model->warnings, at, "skipped the families, which get no columns");
    for (size_t i = 0; i < COUNT_OF(SECTIONS); i++) {
        spelling_consider(&search, SECTIONS[i].name);
        if (strcasecmp(name, SECTIONS[i].name) == 0) {
            r->read_item = SECTIONS[i].read_item;
            return true;
        }
    }
    for (size_t i = 0; i < COUNT_OF(COMMANDS); i++) {
        spelling_consider(&search, COMMANDS[i]);
        if (strcasecmp(name, COMMANDS[i]) == 0) {
            scanner_advance(&r->items.in, strcspn(r->items.in.next, "{#\n"));
            return true;
        }
    }
    spelling_consider(&search, "INCLUDE");
    spelling_consider(&search, "INLINE");
    return FAIL_AT(r->items.why, at, "the directive '#%.63s' is unknown or not supported%s", name,
                   search.hint);
}

static bool read_directive(section_reader *r, const inclusion *open)
{
    const position at = r->items.in.at;
    scanner_advance(&r->items.in, 1);
    char *name = read_word(&r->items.in);
    bool ok = false;
    if (strcasecmp(name, "INCLUDE") == 0)
        ok = read_include(r, "", open, at);
    else if (strcasecmp(name, "MODEL") == 0)
        ok = read_include(r, ".def", open, at);
    else if (strcasecmp(name, "LANGUAGE") == 0)
        ok = read_language(r, at);
    else if (strcasecmp(name, "INLINE") == 0)
        ok = read_inline(r, at);
    else
        ok = open_section(r, name, at);
    free(name);
    return ok;
}

static bool read_file(section_reader *r, const inclusion *open)
{
    item_reader *items = &r->items;
    bool ok = true;
    for (char next; ok && (next = item_peek(items)) != '\0';) {
        if (next == '#')
            ok = read_directive(r, open);
        else if (next == ';')
            scanner_advance(&items->in, 1);
        else if (next == '{')
            ok = FAIL_AT(items->why, items->in.at, "this comment has no '}'");
        else if (r->read_item == NULL)
            ok = FAIL_AT(items->why, items->in.at,
                         "expected a directive such as #DEFVAR or #EQUATIONS");
        else
            ok = r->read_item(items);
    }
    return ok;
}

bool sections_read(mechanism *k, model *m, fault *why)
{
    section_reader r = {{inputs_scanner(&m->inputs, 0), k, why}, m, NULL};
    return read_file(&r, &(inclusion){r.items.in.at.file, NULL});
}
