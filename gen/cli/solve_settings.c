#include "cli/solve_settings.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/memory.h"
#include "base/spelling.h"

static const double DEFAULT_RTOL = 1e-6, DEFAULT_ATOL_RATIO = 1e-6;
enum { DEFAULT_MAX_STEPS = 5000000, MAX_ROWS = 100000000 };

/* The order in which the program reads them. */
enum {
    RTOL,
    ATOL,
    STEP,
    MAX_STEP,
    MAX_STEPS,
    START,
    END,
    GRID_START,
    GRID_STEP,
    GRID_UNIT,
    SETTINGS
};

typedef struct {
    double *items;
    size_t count;
} time_list;

static void add_real(string_list *words, double value)
{
    string_list_absorb(words, string_printf("%a", value));
}

static bool parse_real(double *value, const char *typed, const char *what, fault *why)
{
    const char *start = typed + strspn(typed, " ");
    size_t length = strlen(start);
    while (length > 0 && start[length - 1] == ' ')
        length--;
    char *trimmed = string_slice(start, length);
    fmpq_t exact;
    fmpq_init(exact);
    bool ok = rational_parse(exact, trimmed, why);
    *value = ok ? rational_to_double(exact) : 0;
    if (ok && (isinf(*value) || (*value == 0 && !fmpq_is_zero(exact))))
        ok = FAIL(why, "%.40s is outside the range of double precision", trimmed);
    if (!ok)
        fault_prefix(why, what);
    fmpq_clear(exact);
    free(trimmed);
    return ok;
}

static bool read_size(double *value, const arguments *given, const char *name, bool may_be_zero,
                      fault *why)
{
    const char *typed = argument_text(given, name);
    if (typed == NULL)
        return true;
    return parse_real(value, typed, name, why) &&
           (*value > 0 || (*value == 0 && may_be_zero) ||
            FAIL(why, "%s must be %s, not %.40s", name, may_be_zero ? "0 or more" : "positive",
                 typed));
}

static bool read_control(double *set, const arguments *given, fault *why)
{
    slong max_steps = DEFAULT_MAX_STEPS;
    set[RTOL] = DEFAULT_RTOL;
    if (!read_size(&set[RTOL], given, "--rtol", true, why))
        return false;
    set[ATOL] = set[RTOL] * DEFAULT_ATOL_RATIO;
    if (!read_size(&set[ATOL], given, "--atol", true, why) ||
        !read_size(&set[STEP], given, "--step", false, why) ||
        !read_size(&set[MAX_STEP], given, "--max-step", false, why) ||
        !argument_whole(&max_steps, given, "--max-steps", 1, WORD_MAX / 2, why))
        return false;
    set[MAX_STEPS] = (double)max_steps;
    if (set[RTOL] >= 1)
        return FAIL(why, "--rtol must be below 1; for 6 digits, write 1e-6");
    return set[RTOL] + set[ATOL] > 0 || FAIL(why, "--rtol and --atol cannot both be 0");
}

static int ascending(const void *a, const void *b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

/* Sorts the times along the run, which without --to goes on as far as they do. */
static bool read_times(time_list *times, double *set, const arguments *given, fault *why)
{
    string_list typed = {0};
    string_list_split(&typed, argument_text(given, "--at"), ",");
    const double direction = set[END] >= set[START] ? 1 : -1;
    bool ok = true;
    for (size_t i = 0; ok && i < typed.count; i++) {
        double t = 0;
        ok = parse_real(&t, typed.items[i], "--at", why);
        if (ok && direction * (t - set[START]) < 0)
            ok = FAIL(why, "--at %.40s lies before the start of the run, t = %g", typed.items[i],
                      set[START]);
        else if (ok && direction * (t - set[END]) > 0 && argument_text(given, "--to") != NULL)
            ok = FAIL(why, "--at %.40s lies beyond the end of the run, t = %g", typed.items[i],
                      set[END]);
        *APPEND(times->items, times->count) = direction * t;
    }
    string_list_clear(&typed);
    if (!ok || times->count == 0)
        return false;
    qsort(times->items, times->count, sizeof(double), ascending);
    for (size_t i = 0; i < times->count; i++)
        times->items[i] *= direction;
    const double last = times->items[times->count - 1];
    if (direction * (last - set[END]) > 0)
        set[END] = last;
    return true;
}

static void set_grid(double *set, const model *m)
{
    fmpq_t unit, scaled;
    fmpq_init(unit);
    fmpq_init(scaled);
    fmpz_lcm(fmpq_numref(unit), fmpq_denref(m->start_time), fmpq_denref(m->spacing));
    if (fmpz_bits(fmpq_numref(unit)) > 53)
        fmpq_one(unit);
    set[GRID_UNIT] = rational_to_double(unit);
    fmpq_mul(scaled, m->start_time, unit);
    set[GRID_START] = rational_to_double(scaled);
    fmpq_mul(scaled, m->spacing, unit);
    set[GRID_STEP] = copysign(rational_to_double(scaled), set[END] - set[START]);
    fmpq_clear(scaled);
    fmpq_clear(unit);
}

static bool read_interval(time_list *times, double *set, const arguments *given, const model *m,
                          fault *why)
{
    fmpq_t end;
    fmpq_init(end);
    fmpq_add(end, m->start_time, m->duration);
    set[START] = rational_to_double(m->start_time);
    set[END] = rational_to_double(end);
    fmpq_clear(end);
    const char *to = argument_text(given, "--to");
    if ((to != NULL && !parse_real(&set[END], to, "--to", why)) ||
        (argument_text(given, "--at") != NULL && !read_times(times, set, given, why)))
        return false;
    set_grid(set, m);
    const double span =
        fabs((times->count > 0 ? times->items[times->count - 1] : set[END]) - set[START]);
    if (set[STEP] > 0 && span / set[STEP] > set[MAX_STEPS])
        return FAIL(why, "--step %g takes %.3g steps, past the limit of %.0f; raise --max-steps",
                    set[STEP], span / set[STEP], set[MAX_STEPS]);
    if (times->count == 0 && !fmpq_is_zero(m->spacing) &&
        span / rational_to_double(m->spacing) > MAX_ROWS)
        return FAIL(why,
                    "the model's dt asks for more than the limit of %d rows; raise it, or use --at",
                    MAX_ROWS);
    return true;
}

/* Finds a parameter or a state: exactly, or else by a unique match in other letter case. */
static bool find_target(const named_terms **list, size_t *index, const model *m, const char *name,
                        fault *why)
{
    const named_terms *lists[] = {&m->parameters, &m->rates};
    spelling search = spelling_start(name);
    int matches = 0;
    for (size_t l = 0; l < COUNT_OF(lists); l++) {
        for (size_t i = 0; i < lists[l]->count; i++) {
            spelling_consider(&search, lists[l]->names[i]);
            if (strcasecmp(lists[l]->names[i], name) != 0)
                continue;
            *list = lists[l];
            *index = i;
            matches++;
            if (strcmp(lists[l]->names[i], name) == 0)
                return true;
        }
    }
    if (matches > 1)
        return FAIL(why, "--set: several names match '%.63s'; match its letter case", name);
    return matches == 1 ||
           FAIL(why, "--set: '%.63s' is neither a parameter nor a state%s", name, search.hint);
}

/* Adds those of the changes that are for `wanted`. */
static bool add_changes(string_list *words, const string_list *changes, const model *m,
                        const named_terms *wanted, fault *why)
{
    bool ok = true;
    for (size_t i = 0; ok && i < changes->count; i++) {
        const char *change = changes->items[i] + strspn(changes->items[i], " ");
        const char *equals = strchr(change, '=');
        if (equals == NULL)
            return FAIL(why, "--set takes NAME=VALUE, not '%.40s'", change);
        char *name = string_slice(change, strcspn(change, " ="));
        const named_terms *list = NULL;
        size_t index = 0;
        double value = 0;
        ok = find_target(&list, &index, m, name, why) &&
             parse_real(&value, equals + 1, "--set", why);
        if (ok && list == wanted) {
            string_list_absorb(words, string_copy(list == &m->rates ? "y" : "p"));
            string_list_absorb(words, string_printf("%zu", index));
            add_real(words, value);
        }
        free(name);
    }
    return ok;
}

bool solve_settings(string_list *words, double *accuracy, const arguments *given, const model *m,
                    fault *why)
{
    double set[SETTINGS] = {0};
    time_list times = {0};
    string_list changes = {0};
    if (argument_text(given, "--set") != NULL)
        string_list_split(&changes, argument_text(given, "--set"), ",");
    bool ok = read_control(set, given, why) && read_interval(&times, set, given, m, why);
    for (int i = 0; i < SETTINGS; i++)
        add_real(words, set[i]);
    ok = ok && add_changes(words, &changes, m, &m->parameters, why) &&
         add_changes(words, &changes, m, &m->rates, why);
    if (times.count > 0)
        string_list_absorb(words, string_copy("at"));
    for (size_t i = 0; i < times.count; i++)
        add_real(words, times.items[i]);
    *accuracy = set[RTOL] > 0 ? set[RTOL] : set[ATOL];
    string_list_clear(&changes);
    free(times.items);
    return ok;
}
