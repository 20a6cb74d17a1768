#include "cli/solve_sweep.h"

#include <stdlib.h>
#include <string.h>

#include "base/decimal.h"
#include "base/memory.h"
#include "cli/solve_values.h"

enum { MAX_AXES = 8, MAX_INSTANCES = 100000000 };
enum { FROM, TO, COUNT, SPACING };

static const char LABEL[] = "sweep-label.";

static bool add_range(string_list *words, size_t axis, slong *total, const string_list *fields,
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
    solve_item_add(words, "sweep-from", axis, ends);
    solve_item_add(words, "sweep-to", axis, ends + 1);
    string_list_absorb(words, string_printf("sweep-count.%zu=%ld", axis, count));
    if (is_log)
        string_list_absorb(words, string_printf("sweep-log.%zu=1", axis));
    _fmpq_vec_clear(ends, 2);
    return ok;
}

static bool add_target(string_list *words, size_t axis, const model *m, const char *typed,
                       fault *why)
{
    solve_target target;
    if (!solve_target_find(&target, m, typed, "--sweep", why))
        return false;
    /* A parameter may hold the initial value of a state, and then has its name. */
    solve_target column;
    solve_state_find(&column, m, typed, "--sweep", why);
    const char *name = (target.is_state ? &m->rates : &m->parameters)->names[target.index];
    string_list_absorb(
        words, string_printf("%s%zu=%s%s", LABEL, axis, name, column.is_state ? "(0)" : ""));
    string_list_absorb(words,
                       string_printf("sweep-%s.%zu=%zu", target.is_state ? "state" : "parameter",
                                     axis, target.index));
    string_list labels = {0};
    solve_sweep_columns(&labels, words);
    bool is_new = true;
    for (size_t earlier = 0; earlier < axis && axis < labels.count; earlier++)
        is_new = is_new && strcmp(labels.items[earlier], labels.items[axis]) != 0;
    string_list_clear(&labels);
    return is_new || FAIL(why, "--sweep names '%s' twice", name);
}

static bool add_axis(string_list *words, size_t axis, slong *total, const char *typed,
                     const model *m, const real_type *real, fault *why)
{
    const char *equals = strchr(typed, '=');
    string_list fields = {0};
    string_list_split(&fields, equals != NULL ? equals + 1 : "", ":");
    bool ok = fields.count == SPACING ||
              (fields.count == SPACING + 1 && strcmp(fields.items[SPACING], "log") == 0) ||
              FAIL(why, "--sweep takes NAME=FROM:TO:COUNT, and perhaps :log, not '%.60s'", typed);
    ok = ok && add_target(words, axis, m, typed, why) &&
         add_range(words, axis, total, &fields, real, why);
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
    bool ok =
        axes.count <= MAX_AXES || FAIL(why, "--sweep is past the limit of %d names", MAX_AXES);
    slong total = 1;
    for (size_t i = 0; ok && i < axes.count; i++)
        ok = add_axis(words, i, &total, axes.items[i], m, real, why);
    string_list_clear(&axes);
    return ok;
}

void solve_sweep_columns(string_list *columns, const string_list *words)
{
    for (size_t i = 0; i < words->count; i++)
        if (strncmp(words->items[i], LABEL, strlen(LABEL)) == 0)
            string_list_absorb(columns, string_copy(strchr(words->items[i], '=') + 1));
}
