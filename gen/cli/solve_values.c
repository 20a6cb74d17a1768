#include "cli/solve_values.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/decimal.h"
#include "base/memory.h"
#include "base/spelling.h"

bool solve_value_parse(fmpq_t value, const char *typed, const real_type *real, const char *what,
                       fault *why)
{
    const char *start = typed + strspn(typed, " ");
    size_t length = strlen(start);
    while (length > 0 && start[length - 1] == ' ')
        length--;
    char *trimmed = string_slice(start, length);
    fmpq_t rounded;
    fmpq_init(rounded);
    bool ok = rational_parse(value, trimmed, why);
    if (ok && (!real_round(rounded, value, real) || fmpq_is_zero(rounded) != fmpq_is_zero(value)))
        ok = FAIL(why, "%.40s is outside the range of %s", trimmed, real->phrase);
    if (!ok)
        fault_prefix(why, what);
    fmpq_clear(rounded);
    free(trimmed);
    return ok;
}

void solve_value_add(string_list *words, const char *name, const fmpq_t value)
{
    /* These digits round correctly to double, long double and quad alike. */
    char *digits = real_string(value, &REAL_TYPES[REAL_LONG]);
    string_list_absorb(words, string_printf("%s=%s", name, digits));
    free(digits);
}

void solve_item_add(string_list *words, const char *name, size_t index, const fmpq_t value)
{
    char *whole = string_printf("%s.%zu", name, index);
    solve_value_add(words, whole, value);
    free(whole);
}

static bool find_named(solve_target *target, const model *m, const char *name, bool prefers_state,
                       const char *what, fault *why)
{
    const named_terms *lists[] = {prefers_state ? &m->rates : &m->parameters,
                                  prefers_state ? &m->parameters : &m->rates};
    const char *first = NULL;
    spelling search = spelling_start(name);
    int matches = 0;
    for (size_t l = 0; l < COUNT_OF(lists); l++) {
        for (size_t i = 0; i < lists[l]->count; i++) {
            if (strcasecmp(lists[l]->names[i], name) != 0)
                continue;
            /* A parameter that holds a state's initial value has that state's name. */
            if (first != NULL && strcmp(lists[l]->names[i], first) == 0)
                continue;
            *target = (solve_target){lists[l] == &m->rates, i};
            first = matches++ == 0 ? lists[l]->names[i] : first;
            if (strcmp(lists[l]->names[i], name) == 0)
                return true;
        }
    }
    if (matches > 0)
        return matches == 1 ||
               FAIL(why, "%s: several names match '%.63s'; match its letter case", what, name);
    for (size_t i = 0; i < m->derived.count; i++)
        if (strcasecmp(m->derived.names[i], name) == 0)
            return FAIL(why, "%s: '%s' %s", what, name,
                        graph_value(&m->graph, m->derived.terms[i]) != NULL
                            ? "is fixed when the model is read; change it in the file"
                            : "follows from other parameters; change those");
    for (size_t l = 0; l < COUNT_OF(lists); l++)
        for (size_t i = 0; i < lists[l]->count; i++)
            spelling_consider(&search, lists[l]->names[i]);
    return FAIL(why, "%s: '%.63s' is neither a parameter nor a state%s", what, name, search.hint);
}

static bool find_typed(solve_target *target, const model *m, const char *typed, bool prefers_state,
                       const char *what, fault *why)
{
    const char *start = typed + strspn(typed, " ");
    char *name = string_slice(start, strcspn(start, " ="));
    const bool found = find_named(target, m, name, prefers_state, what, why);
    free(name);
    return found;
}

bool solve_target_find(solve_target *target, const model *m, const char *typed, const char *what,
                       fault *why)
{
    return find_typed(target, m, typed, false, what, why);
}

bool solve_state_find(solve_target *target, const model *m, const char *typed, const char *what,
                      fault *why)
{
    return find_typed(target, m, typed, true, what, why);
}

bool solve_values_suffice(const model *m, const char *sets, const char *sweeps, fault *why)
{
    if (m->missing_count == 0)
        return true;
    string_list items = {0};
    string_list_split(&items, sets != NULL ? sets : "", ",");
    string_list_split(&items, sweeps != NULL ? sweeps : "", ",");
    bool *is_given = memory_new(m->parameters.count, sizeof *is_given);
    for (size_t i = 0; i < items.count; i++) {
        solve_target target;
        fault ignored;
        if (solve_target_find(&target, m, items.items[i], "", &ignored) && !target.is_state)
            is_given[target.index] = true;
    }
    const char *first = NULL;
    char *names = model_missing_names(m, is_given, &first);
    const bool ok = first == NULL ||
                    FAIL(why, "%s leaves %s to its driver; give each a value, as in --set %s=VALUE",
                         m->inputs.files->path, names, first);
    free(names);
    free(is_given);
    string_list_clear(&items);
    return ok;
}
