#include "cli/solve_settings.h"

#include <math.h>
#include <string.h>

#include "base/decimal.h"
#include "base/memory.h"
#include "cli/defaults.h"
#include "cli/solve_times.h"
#include "cli/solve_values.h"

enum { RTOL, ATOL, STEP, MAX_STEP, MAX_STEPS, CONTRACTION, SETTINGS };
static const char *const SETTING_NAMES[SETTINGS] = {
    [RTOL] = "rtol",         [ATOL] = "atol",           [STEP] = "step",
    [MAX_STEP] = "max-step", [MAX_STEPS] = "max-steps", [CONTRACTION] = "contraction"};

typedef struct {
    const arguments *given;
    const model *model;
    const real_type *real;
    fault *why;
} settings_reader;

static string_list items_of(const settings_reader *r, const char *name)
{
    string_list items = {0};
    if (argument_text(r->given, name) != NULL)
        string_list_split(&items, argument_text(r->given, name), ",");
    return items;
}

static bool parse_size(fmpq_t value, const settings_reader *r, const char *name, const char *typed)
{
    const bool is_tolerance = strstr(name, "tol") != NULL;
    if (!solve_value_parse(value, typed, r->real, name, r->why))
        return false;
    if (fmpq_sgn(value) < !is_tolerance)
        return FAIL(r->why, "%s must be %s, not %.40s", name,
                    is_tolerance ? "0 or more" : "positive", typed);
    if (strcmp(name, "--rtol") == 0 && fmpq_cmp_si(value, 1) >= 0)
        return FAIL(r->why, "--rtol must be below 1; for 6 digits, write 1e-6");
    return true;
}

/* The one item of the option that names no state. */
static bool read_size(fmpq_t value, const settings_reader *r, const char *name)
{
    string_list items = items_of(r, name);
    bool ok = true, seen = false;
    for (size_t i = 0; ok && i < items.count; i++) {
        if (strchr(items.items[i], '=') != NULL && strstr(name, "tol") != NULL)
            continue;
        ok = seen ? FAIL(r->why, "%s has two values; write decimals with a point", name)
                  : parse_size(value, r, name, items.items[i]);
        seen = true;
    }
    string_list_clear(&items);
    return ok;
}

static bool read_control(fmpq *set, const settings_reader *r)
{
    slong max_steps = DEFAULT_MAX_STEPS;
    const char *rtol = r->real == &REAL_TYPES[REAL_FLOAT] ? DEFAULT_FLOAT_RTOL : DEFAULT_RTOL;
    if (!rational_parse(set + RTOL, rtol, r->why) || !read_size(set + RTOL, r, "--rtol") ||
        !rational_parse(set + ATOL, DEFAULT_ATOL_RATIO, r->why))
        return false;
    fmpq_mul(set + ATOL, set + ATOL, set + RTOL);
    if (!read_size(set + ATOL, r, "--atol") || !read_size(set + STEP, r, "--step") ||
        !read_size(set + MAX_STEP, r, "--max-step") ||
        !read_size(set + CONTRACTION, r, "--contraction") ||
        !argument_whole(&max_steps, r->given, "--max-steps", 1, WORD_MAX / 2, r->why))
        return false;
    fmpq_set_si(set + MAX_STEPS, max_steps, 1);
    if (fmpq_cmp_si(set + CONTRACTION, 1) >= 0)
        return FAIL(r->why, "--contraction must be below 1");
    return !fmpq_is_zero(set + RTOL) || !fmpq_is_zero(set + ATOL) ||
           FAIL(r->why, "--rtol and --atol cannot both be 0");
}

static bool add_sets(string_list *words, const settings_reader *r)
{
    string_list items = items_of(r, "--set");
    fmpq_t value;
    fmpq_init(value);
    bool ok = true;
    for (size_t i = 0; ok && i < items.count; i++) {
        const char *equals = strchr(items.items[i], '=');
        solve_target target;
        ok = equals != NULL || FAIL(r->why, "--set takes NAME=VALUE, not '%.40s'", items.items[i]);
        ok = ok && solve_target_find(&target, r->model, items.items[i], "--set", r->why) &&
             solve_value_parse(value, equals + 1, r->real, "--set", r->why);
        if (ok)
            solve_item_add(words, target.is_state ? "state" : "parameter", target.index, value);
    }
    fmpq_clear(value);
    string_list_clear(&items);
    return ok;
}

static bool find_state(size_t *index, const settings_reader *r, const char *typed, const char *name)
{
    solve_target target;
    if (!solve_state_find(&target, r->model, typed, name, r->why))
        return false;
    *index = target.index;
    return target.is_state || FAIL(r->why, "%s is for states, and '%s' is a parameter", name,
                                   r->model->parameters.names[target.index]);
}

static bool add_nonnegative(string_list *words, const settings_reader *r)
{
    string_list items = items_of(r, "--nonnegative");
    const fmpq one = {1, 1};
    bool ok = items.count == 0 || argument_text(r->given, "--step") == NULL ||
              FAIL(r->why, "--nonnegative needs adaptive steps; drop --step");
    for (size_t i = 0, index = 0; ok && i < items.count; i++) {
        const bool all = strcmp(items.items[i], "all") == 0;
        if (all)
            solve_value_add(words, "nonnegative", &one);
        ok = all || find_state(&index, r, items.items[i], "--nonnegative");
        if (ok && !all)
            solve_item_add(words, "nonnegative", index, &one);
    }
    string_list_clear(&items);
    return ok;
}

static bool add_tolerances(string_list *words, const settings_reader *r, const char *name)
{
    string_list items = items_of(r, name);
    fmpq_t value;
    fmpq_init(value);
    bool ok = true;
    for (size_t i = 0, index = 0; ok && i < items.count; i++) {
        const char *equals = strchr(items.items[i], '=');
        if (equals == NULL)
            continue;
        ok = find_state(&index, r, items.items[i], name) && parse_size(value, r, name, equals + 1);
        solve_item_add(words, name + strlen("--"), index, value);
    }
    fmpq_clear(value);
    string_list_clear(&items);
    return ok;
}

static bool add_check(string_list *words, const settings_reader *r)
{
    const bool is_forced = argument_text(r->given, "--check") != NULL;
    const bool is_forbidden = argument_text(r->given, "--no-check") != NULL;
    const fmpq check = {is_forced - is_forbidden, 1};
    solve_value_add(words, "check", &check);
    return !(is_forced && is_forbidden) || FAIL(r->why, "--check cannot be used with --no-check");
}

static bool add_words(string_list *words, const fmpq *set, const solve_times *times,
                      const settings_reader *r)
{
    const double step = rational_to_double(set + STEP), most = fmpq_get_d(set + MAX_STEPS);
    if (step > 0 && times->span / step > most)
        return FAIL(r->why, "--step %g takes %.3g steps, past the limit of %.0f; raise --max-steps",
                    step, times->span / step, most);
    for (int i = 0; i < SETTINGS; i++)
        solve_value_add(words, SETTING_NAMES[i], set + i);
    solve_times_add(words, times);
    return add_check(words, r) && add_sets(words, r) && add_nonnegative(words, r) &&
           add_tolerances(words, r, "--rtol") && add_tolerances(words, r, "--atol");
}

bool solve_settings(string_list *words, solve_demands *demands, const arguments *given,
                    const model *m, const real_type *real, fault *why)
{
    const settings_reader r = {given, m, real, why};
    fmpq *set = _fmpq_vec_init(SETTINGS);
    solve_times times;
    const bool ok = solve_times_init(&times, given, m, real, why) && read_control(set, &r) &&
                    add_words(words, set, &times, &r) &&
                    solve_values_suffice(m, argument_text(given, "--set"),
                                         argument_text(given, "--sweep"), why);
    demands->is_backwards = fmpq_cmp(times.settings + TIME_END, times.settings + TIME_START) < 0;
    demands->span = fabs(rational_to_double(times.settings + TIME_END) -
                         rational_to_double(times.settings + TIME_START));
    demands->accuracy = fmax(rational_to_double(fmpq_is_zero(set + RTOL) ? set + ATOL : set + RTOL),
                             ldexp(1, 4 - (int)real->bits));
    solve_times_clear(&times);
    _fmpq_vec_clear(set, SETTINGS);
    return ok;
}
