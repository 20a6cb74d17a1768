#include "qualify.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/decimal.h"
#include "base/memory.h"
#include "base/process.h"
#include "base/source.h"
#include "model/evaluate.h"
#include "read/model_file.h"

/* In units of rtol. */
static const double ATOL = 0.01, EXACT_BOUND = 1e4, ORBIT_BOUND = 1e5;

/* The number before a word of solve's report, or 0. */
static long count_of(const char *report, const char *word)
{
    const char *at = strstr(report, word);
    while (at != NULL && at > report && isdigit((unsigned char)at[-1]))
        at--;
    return at != NULL ? strtol(at, NULL, 10) : 0;
}

static double end_time(const model *m)
{
    fmpq_t end;
    fmpq_init(end);
    fmpq_add(end, m->start_time, m->duration);
    const double t = rational_to_double(end);
    fmpq_clear(end);
    return t;
}

/* `row` starts with t. */
static double error_of(const char *row, const model *m, bool is_orbit)
{
    char *cell = NULL;
    const double t = strtod(row, &cell);
    double *values =
        model_estimate(m, NULL, is_orbit ? rational_to_double(m->start_time) : t, NULL);
    double worst = 0;
    for (size_t i = 0; i < m->rates.count; i++) {
        const double y = strtod(cell + 1, &cell);
        const term known = is_orbit ? m->starts[i] : m->exacts[i];
        if (known == NO_TERM)
            continue;
        const double error = fabs(y - values[known]) / (is_orbit ? 1 : 1 + fabs(values[known]));
        worst = isnan(error) ? INFINITY : fmax(worst, error);
    }
    free(values);
    return worst;
}

static bool judge(qualification *result, const process_result *run, const model *m, bool is_orbit,
                  fault *why)
{
    const char *report = text_string(&run->errors), *row = strchr(text_string(&run->output), '\n');
    if (run->status != 0 || row == NULL) {
        const char *cause = strstr(report, "stepsmith: ");
        cause = cause != NULL ? cause + strlen("stepsmith: ") : report;
        return FAIL(why, "%.*s", (int)strcspn(cause, "\n"), cause);
    }
    result->error = error_of(row + 1, m, is_orbit);
    result->steps = count_of(report, " steps");
    result->rejected = count_of(report, " rejected");
    result->evaluations = count_of(report, " evaluations");
    result->factorisations = count_of(report, " factorisations");
    return true;
}

static bool run_model(qualification *result, string_list *line, const char *contents,
                      const char *path, double rtol, fault *why)
{
    const bool is_orbit = strstr(contents, "# suite: closed orbit") != NULL;
    model m;
    bool ok = model_parse(&m, contents, path, why) &&
              (is_orbit || model_has_exact(&m) || FAIL(why, "it has no exact solution"));
    if (ok) {
        char *options =
            string_printf("--rtol %g --atol %g --at %.17g%s", rtol, ATOL * rtol, end_time(&m),
                          strstr(contents, "# suite: arc length") != NULL ? " --arc-length" : "");
        string_list_split(line, options, " ");
        free(options);
        process_result run;
        ok = process_capture(&run, line, "", why) && judge(result, &run, &m, is_orbit, why);
        process_result_clear(&run);
    }
    result->bound = (is_orbit ? ORBIT_BOUND : EXACT_BOUND) * rtol;
    model_clear(&m);
    return ok;
}

bool qualify(qualification *result, const char *program, const char *path, const char *scheme,
             double rtol, fault *why)
{
    const char *const words[] = {program, "solve", path, "--scheme", scheme};
    string_list line = {0};
    for (size_t i = 0; i < COUNT_OF(words) - (scheme == NULL ? 2 : 0); i++)
        string_list_absorb(&line, string_copy(words[i]));
    text contents = {0};
    const bool ok = source_read(&contents, path, SOURCE_MAX_BYTES, why) &&
                    run_model(result, &line, text_string(&contents), path, rtol, why);
    text_clear(&contents);
    string_list_clear(&line);
    return ok;
}
