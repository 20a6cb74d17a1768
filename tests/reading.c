#include "reading.h"

#include <stdlib.h>
#include <string.h>

#include "base/decimal.h"
#include "model/evaluate.h"
#include "read/model_file.h"
#include "support.h"

model model_of(const char *name, const char *contents)
{
    model m;
    fault why;
    ck_assert_msg(model_parse(&m, contents, scratch_path(name), &why), "%s", why.message);
    return m;
}

const char *fault_of(const char *name, const char *contents)
{
    model m;
    fault why;
    ck_assert_msg(!model_parse(&m, contents, scratch_path(name), &why), "%.200s", contents);
    model_clear(&m);
    return keep(string_copy(why.message));
}

const char *warnings_of(const model *m)
{
    text warnings = {0};
    warnings_print(&warnings, &m->warnings);
    return keep(text_release(&warnings));
}

double value_at(const model *m, term a, double t)
{
    double *values = model_estimate(m, NULL, rational_to_double(m->start_time), NULL);
    double *y = memory_new(m->rates.count, sizeof *y);
    for (size_t i = 0; i < m->rates.count; i++)
        y[i] = values[m->starts[i]];
    free(values);
    values = model_estimate(m, NULL, t, y);
    const double value = values[a];
    free(values);
    free(y);
    return value;
}

void assert_damage_is_located(const char *name, const char *clean, const char *symbols, int trials)
{
    const char *path = scratch_path(name);
    model m = model_of(name, clean);
    model_clear(&m);
    random_seed(6);
    for (int trial = 0; trial < trials; trial++) {
        char *damaged = string_copy(clean);
        for (long edits = 1 + random_below(3); edits > 0; edits--) {
            const long at = random_below((long)strlen(clean));
            damaged[at] = symbols[random_below((long)strlen(symbols) + 1)];
        }
        fault why = {0};
        if (!model_parse(&m, damaged, path, &why) && !why.located)
            ck_abort_msg("%s", damaged);
        model_clear(&m);
        free(damaged);
    }
}
