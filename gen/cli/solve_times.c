#include "cli/solve_times.h"

#include <math.h>
#include <stdlib.h>

#include "base/decimal.h"
#include "base/memory.h"
#include "cli/solve_values.h"

enum { MAX_ROWS = 100000000, MAX_STOPS = 10000 };

static int ascending(const void *a, const void *b)
{
    return fmpq_cmp(a, b);
}

static int descending(const void *a, const void *b)
{
    return fmpq_cmp(b, a);
}

/* With `may_extend`, the run goes on as far as the times do, and in their direction. */
static bool read_list(time_list *list, fmpq *set, const char *typed, const char *name,
                      bool may_extend, const real_type *real, fault *why)
{
    if (typed == NULL)
        return true;
    int (*order)(const void *, const void *) =
        fmpq_cmp(set + TIME_END, set + TIME_START) >= 0 ? ascending : descending;
    bool may_turn = may_extend;
    string_list words = {0};
    string_list_split(&words, typed, ",");
    *list = (time_list){_fmpq_vec_init((slong)words.count), words.count};
    bool ok = true;
    for (size_t i = 0; ok && i < words.count; i++) {
        const fmpq *t = list->items + i;
        ok = solve_value_parse(list->items + i, words.items[i], real, name, why);
        if (ok && may_turn && order(t, set + TIME_START) < 0) {
            order = order == ascending ? descending : ascending;
            fmpq_set(set + TIME_END, t);
        }
        may_turn = may_turn && fmpq_equal(t, set + TIME_START);
        if (ok && may_extend && order(t, set + TIME_START) < 0)
            ok = FAIL(why, "%s has times on both sides of the start of the run, t = %g", name,
                      fmpq_get_d(set + TIME_START));
        else if (ok && order(t, set + TIME_START) < 0)
            ok = FAIL(why, "%s %.40s lies before the start of the run, t = %g", name,
                      words.items[i], fmpq_get_d(set + TIME_START));
        else if (ok && order(t, set + TIME_END) > 0 && !may_extend)
            ok = FAIL(why, "%s %.40s lies beyond the end of the run, t = %g", name, words.items[i],
                      fmpq_get_d(set + TIME_END));
        else if (ok && order(t, set + TIME_END) > 0)
            fmpq_set(set + TIME_END, t);
    }
    string_list_clear(&words);
    qsort(list->items, list->count, sizeof(fmpq), order);
    return ok;
}

static void set_grid(fmpq *set, const model *m)
{
    fmpq *unit = set + TIME_GRID_UNIT;
    fmpz_lcm(fmpq_numref(unit), fmpq_denref(m->start_time), fmpq_denref(m->spacing));
    if (fmpz_bits(fmpq_numref(unit)) > 53)
        fmpq_one(unit);
    fmpq_mul(set + TIME_GRID_START, m->start_time, unit);
    fmpq_mul(set + TIME_GRID_STEP, m->spacing, unit);
    if (fmpq_cmp(set + TIME_END, set + TIME_START) < 0)
        fmpq_neg(set + TIME_GRID_STEP, set + TIME_GRID_STEP);
}

bool solve_times_init(solve_times *times, const arguments *given, const model *m,
                      const real_type *real, fault *why)
{
    *times = (solve_times){.settings = _fmpq_vec_init(TIME_SETTINGS)};
    fmpq *set = times->settings;
    fmpq_set(set + TIME_START, m->start_time);
    fmpq_add(set + TIME_END, m->start_time, m->duration);
    const char *to = argument_text(given, "--to");
    if ((to != NULL && !solve_value_parse(set + TIME_END, to, real, "--to", why)) ||
        !read_list(&times->rows, set, argument_text(given, "--at"), "--at", to == NULL, real,
                   why) ||
        !read_list(&times->stops, set, argument_text(given, "--stops"), "--stops", false, real,
                   why))
        return false;
    set_grid(set, m);
    const fmpq *last =
        times->rows.count > 0 ? times->rows.items + times->rows.count - 1 : set + TIME_END;
    times->span = fabs(rational_to_double(last) - rational_to_double(set + TIME_START));
    if (times->stops.count > MAX_STOPS)
        return FAIL(why, "--stops is past the limit of %d times", MAX_STOPS);
    if (times->rows.count == 0 && !fmpq_is_zero(m->spacing) &&
        times->span / rational_to_double(m->spacing) > MAX_ROWS)
        return FAIL(why,
                    "the model's dt asks for more than the limit of %d rows; raise it, or use --at",
                    MAX_ROWS);
    return true;
}

void solve_times_clear(solve_times *times)
{
    _fmpq_vec_clear(times->settings, TIME_SETTINGS);
    if (times->rows.count > 0)
        _fmpq_vec_clear(times->rows.items, (slong)times->rows.count);
    if (times->stops.count > 0)
        _fmpq_vec_clear(times->stops.items, (slong)times->stops.count);
}

void solve_times_add(string_list *words, const solve_times *times)
{
    static const char *const NAMES[TIME_SETTINGS] = {[TIME_START] = "start",
                                                     [TIME_END] = "end",
                                                     [TIME_GRID_START] = "grid-start",
                                                     [TIME_GRID_STEP] = "grid-step",
                                                     [TIME_GRID_UNIT] = "grid-unit"};
    for (int i = 0; i < TIME_SETTINGS; i++)
        solve_value_add(words, NAMES[i], times->settings + i);
    for (size_t i = 0; i < times->stops.count; i++)
        solve_value_add(words, "stop", times->stops.items + i);
    for (size_t i = 0; i < times->rows.count; i++)
        solve_value_add(words, "at", times->rows.items + i);
}
