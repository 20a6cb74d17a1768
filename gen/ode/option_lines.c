#include "ode/option_lines.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/memory.h"
#include "base/spelling.h"

/* XPPAUT knows each option by its first letters: "bounds" is bound, and "xplot" is xp. */
static const char *const TIMES[] = {"total", "dt", "t0"};

/* These steer XPPAUT's windows, its solvers or AUTO, and leave the solution as it is. */
static const char *const HARMLESS[] = {
    "atol",      "auto",    "axes",      "back",     "band",       "bell",      "big",
    "bound",     "but",     "color",     "delay",    "dfdraw",     "dfgrid",    "dll_",
    "ds",        "dtmax",   "dtmin",     "dwcolor",  "eps",        "forecolor", "grads",
    "height",    "hist",    "jac_eps",   "logfile",  "lt",         "maxstor",   "meth",
    "multiwin",  "mwcolor", "ncdraw",    "ncol",     "newt_",      "njmp",      "nmax",
    "nmesh",     "normm",   "nout",      "nplot",    "npr",        "ntst",      "output",
    "parm",      "phi",     "plotfmt",   "poipln",   "poisgn",     "poistop",   "poivar",
    "ps_",       "quiet",   "rangehigh", "rangelow", "rangeoldic", "rangeover", "rangereset",
    "rangestep", "runnow",  "s1",        "s2",       "s3",         "sec",       "seed",
    "shi",       "simplot", "slo",       "small",    "smc",        "spc",       "spec",
    "theta",     "tol",     "tor_per",   "tutorial", "uec",        "umc",       "upc",
    "vmaxpts",   "width",   "xhi",       "xlo",      "xmax",       "xmin",      "xnc",
    "xp",        "yhi",     "ylo",       "ymax",     "ymin",       "ync",       "yp",
    "zmax",      "zmin",    "zp"};

static const struct {
    const char *name, *effect;
} CHANGING[] = {
    {"trans", "prints no rows before that time; here every row is printed"},
    {"poimap", "prints only the points of a Poincare map; here every row is printed"},
    {"range", "makes a run for each value of a range; here there is one, unless you use --sweep"},
    {"fold", "reduces that state modulo tor_per; here it is not reduced, but an aux can use mod"},
    {"stoch", "prints a mean or a variance over runs; here the solution is printed"},
    {"postprocess", "prints a histogram or a spectrum; here the solution is printed"},
};

static const char *find_start(const char *name, const char *const *known, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (strncasecmp(name, known[i], strlen(known[i])) == 0)
            return known[i];
    return NULL;
}

static bool check_method(line_reader *r, const char *value, position at)
{
    if (strncasecmp(value, "dor", 3) == 0)
        warn_at(r->differences, at,
                "XPPAUT goes by the first letter, and takes this model for a map; write meth=5dp");
    else if (tolower((unsigned char)*value) == 'd' || strcmp(value, "0") == 0)
        return FAIL_AT(r->why, at, "meth=discrete makes the model a map, which is not supported");
    return true;
}

static bool is_switched_off(const char *value)
{
    char *end = NULL;
    return (strtod(value, &end) == 0 && end != value) || strcasecmp(value, "off") == 0 ||
           strcasecmp(value, "none") == 0;
}

static void warn_of_option(line_reader *r, const char *name, const char *value, position at)
{
    spelling search = spelling_start(name);
    for (size_t i = 0; i < COUNT_OF(TIMES); i++)
        spelling_consider(&search, TIMES[i]);
    for (size_t i = 0; i < COUNT_OF(CHANGING); i++) {
        spelling_consider(&search, CHANGING[i].name);
        if (find_start(name, &CHANGING[i].name, 1) == NULL)
            continue;
        /* The effect stands for the kind of warning, so that one line may have several. */
        if (!is_switched_off(value))
            warn_of_kind(r->warnings, at, CHANGING[i].effect, "with %s, XPPAUT %s",
                         CHANGING[i].name, CHANGING[i].effect);
        return;
    }
    const char *time = find_start(name, TIMES, COUNT_OF(TIMES));
    for (size_t i = 0; i < COUNT_OF(HARMLESS); i++)
        spelling_consider(&search, HARMLESS[i]);
    if (time != NULL)
        warn_at(r->warnings, at, "skipped the option '%.63s', which XPPAUT takes for %s; write %s",
                name, time, time);
    else
        warn_at(r->warnings, at, "skipped the unknown option '%.63s'%s", name, search.hint);
}

static bool read_other(line_reader *r, size_t length)
{
    const position at = r->in.at;
    char *name = string_slice(r->in.next, length);
    scanner_advance(&r->in, length);
    scanner_accept(&r->in, "=");
    scanner_peek(&r->in);
    const position value_at = r->in.at;
    char *value = string_slice(r->in.next, strcspn(r->in.next, ", \t\n\\"));
    scanner_advance(&r->in, strlen(value));
    const char *harmless = find_start(name, HARMLESS, COUNT_OF(HARMLESS));
    bool ok = true;
    if (harmless == NULL)
        warn_of_option(r, name, value, at);
    else if (strcmp(harmless, "meth") == 0)
        ok = check_method(r, value, value_at);
    else if (strcmp(harmless, "delay") == 0)
        r->list->xppaut.longest_delay = strtod(value, NULL);
    r->list->xppaut.is_addressed |= harmless != NULL;
    free(value);
    free(name);
    return ok;
}

static bool is_time(const char *name, size_t length)
{
    for (size_t i = 0; i < COUNT_OF(TIMES); i++)
        if (is_word(name, length, TIMES[i]))
            return true;
    return false;
}

/* XPPAUT reads only what stands as " name=value" on a line that has '@' for its first character. */
static bool read_time(line_reader *r, size_t length, bool is_indented)
{
    const char *name = r->in.next;
    statement *s = reader_open(r, STATEMENT_OPTION);
    if (!reader_number(r, s))
        return false;
    if (is_indented || name[-1] == '@' || name[length] != '=' || name[length + 1] == ' ')
        s->reading = XPPAUT_SKIPS;
    return true;
}

static bool read_option(line_reader *r, bool is_indented)
{
    const size_t length = scanner_name_length(&r->in);
    scanner after = r->in;
    scanner_advance(&after, length);
    if (length > 0 && scanner_peek(&after) == '=')
        return is_time(r->in.next, length) ? read_time(r, length, is_indented)
                                           : read_other(r, length);
    const size_t skipped = 1 + strcspn(r->in.next + 1, ",; \t\n");
    if (*r->in.next != '@')
        warn_at(r->warnings, r->in.at, "skipped '%.*s', which is not of the form option=value",
                (int)FLINT_MIN(skipped, SCANNER_MAX_NAME), r->in.next);
    scanner_advance(&r->in, *r->in.next == '@' ? 1 : skipped);
    return true;
}

/* XPPAUT knows no comment on such a line. `in` is at the line's end. */
static void check_comment(line_reader *r, const char *start)
{
    const position line = {r->in.at.file, r->in.at.line, 1};
    const char *c = memchr(start, '#', (size_t)(r->in.next - start));
    for (; c != NULL && c < r->in.next; c++) {
        const char *time =
            *c == ' ' || *c == ',' ? find_start(c + 1, TIMES, COUNT_OF(TIMES)) : NULL;
        if (time != NULL && c[1 + strlen(time)] == '=')
            warn_at(r->differences, line,
                    "XPPAUT reads the %s in this line's comment; give the comment its own line",
                    time);
    }
}

bool read_options(line_reader *r)
{
    const char *start = r->in.next;
    const bool is_indented = r->in.at.column > 1;
    scanner_advance(&r->in, 1);
    scanner_accept(&r->in, ",");
    while (!scanner_at_line_end(&r->in) && *r->in.next != '%')
        if (!read_option(r, is_indented) || !reader_end_item(r))
            return false;
    reader_skip_rest(r);
    check_comment(r, start);
    return true;
}
