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

static bool find_named(solve_target *target, const model *m, const char *name, const char *what,
                       fault *why)
{
    const named_terms *lists[] = {&m->parameters, &m->rates};
    spelling search = spelling_start(name);
    int matches = 0;
    for (size_t l = 0; l < COUNT_OF(lists); l++) {
        for (size_t i = 0; i < lists[l]->count; i++) {
            if (strcasecmp(lists[l]->names[i], name) != 0)
                continue;
            *target = (solve_target){lists[l] == &m->rates, i};
            matches++;
            if (strcmp(lists[l]->names[i], name) == 0)
                return true;
        }
    }
    if (matches > 0)
        return matches == 1 ||
               FAIL(why, "%s: several names match '%.63s'; match its letter case", what, name);
    for (size_t i = 0; i < m->derived.count; i++)
        if (strcasecmp(m->derived.names[i], name) == 0)
            return FAIL(why, "%s: '%s' follows from other parameters; change those", what, name);
    for (size_t l = 0; l < COUNT_OF(lists); l++)
        for (size_t i = 0; i < lists[l]->count; i++)
            spelling_consider(&search, lists[l]->names[i]);
    return FAIL(why, "%s: '%.63s' is neither a parameter nor a state%s", what, name, search.hint);
}

bool solve_target_find(solve_target *target, const model *m, const char *typed, const char *what,
                       fault *why)
{
    const char *start = typed + strspn(typed, " ");
    char *name = string_slice(start, strcspn(start, " ="));
    const bool found = find_named(target, m, name, what, why);
    free(name);
    return found;
}
