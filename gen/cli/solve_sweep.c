#include "cli/solve_sweep.h"

#include <stdlib.h>
#include <string.h>

#include "base/decimal.h"
#include "base/memory.h"
#include "cli/solve_values.h"

enum { MAX_AXES = 8, AXIS_WORDS = 7, MAX_INSTANCES = 100000000 };
enum { FROM, TO, COUNT, SPACING };

static bool add_range(string_list *words, slong *total, const string_list *fields,
                      const real_type *real, fault *why)
{
    const bool is_log = fields->count > SPACING;
    fmpq *ends = _fmpq_vec_init(2);
    slong count = 0;
    bool ok = solve_value_parse(ends, fields->items[FROM], real, "--sweep", why) &&
              solve_value_parse(ends + 1, fields->items[TO], real, "--sweep", why) &&
              whole_parse(&count, fields->items[COUNT], 1, MAX_INSTANCES, "--sweep's count", why);
    *total *= ok ? count : 1;
    if (ok && is_log && fmpq_sgn(ends) * fmpq_sgn(ends + 1) <= 0)
        ok = FAIL(why, "--sweep: a logarithmic range cannot reach or cross 0");
    else if (ok && *total > MAX_INSTANCES)
        ok = FAIL(why, "--sweep is past the limit of %d instances", MAX_INSTANCES);
    solve_value_add(words, ends);
    solve_value_add(words, ends + 1);
    string_list_absorb(words, string_printf("%ld", count));
    string_list_absorb(words, string_copy(is_log ? "log" : "linear"));
    _fmpq_vec_clear(ends, 2);
    return ok;
}

static bool add_target(string_list *words, const model *m, const char *typed, fault *why)
{
    solve_target target;
    if (!solve_target_find(&target, m, typed, "--sweep", why))
        return false;
    const char *name = (target.is_state ? &m->rates : &m->parameters)->names[target.index];
    const size_t own = words->count;
    string_list_absorb(words, string_printf(target.is_state ? "%s(0)" : "%s", name));
    string_list_absorb(words, string_copy(target.is_state ? "y" : "p"));
    string_list_absorb(words, string_printf("%zu", target.index));
    for (size_t earlier = 1; earlier < own; earlier += AXIS_WORDS)
        if (strcmp(words->items[earlier], words->items[own]) == 0)
            return FAIL(why, "--sweep names '%s' twice", name);
    return true;
}

static bool add_axis(string_list *words, slong *total, const char *typed, const model *m,
                     const real_type *real, fault *why)
{
    const char *equals = strchr(typed, '=');
    string_list fields = {0};
    string_list_split(&fields, equals != NULL ? equals + 1 : "", ":");
    bool ok = fields.count == SPACING ||
              (fields.count == SPACING + 1 && strcmp(fields.items[SPACING], "log") == 0) ||
              FAIL(why, "--sweep takes NAME=FROM:TO:COUNT, and perhaps :log, not '%.60s'", typed);
    ok = ok && add_target(words, m, typed, why) && add_range(words, total, &fields, real, why);
    string_list_clear(&fields);
    return ok;
}

bool solve_sweep(string_list *words, const arguments *given, const model *m, const real_type *real,
                 fault *why)
{
    const char *typed = argument_text(given, "--sweep"), *at = argument_text(given, "--at");
    if (typed == NULL)
        return true;
    if (at != NULL && strchr(at, ',') != NULL)
        return FAIL(why,
                    "--sweep prints one row for each instance, so --at may give one time only");
    string_list axes = {0};
    string_list_split(&axes, typed, ",");
    string_list_absorb(words, string_printf("%zu", axes.count));
    bool ok =
        axes.count <= MAX_AXES || FAIL(why, "--sweep is past the limit of %d names", MAX_AXES);
    slong total = 1;
    for (size_t i = 0; ok && i < axes.count; i++)
        ok = add_axis(words, &total, axes.items[i], m, real, why);
    string_list_clear(&axes);
    return ok;
}

void solve_sweep_columns(string_list *columns, const string_list *words)
{
    const size_t axes = strtoul(words->items[0], NULL, 10);
    for (size_t i = 0; i < axes; i++)
        string_list_absorb(columns, string_copy(words->items[1 + i * AXIS_WORDS]));
}
