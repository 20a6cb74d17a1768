#include "cli/solve_table.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/files.h"
#include "base/memory.h"
#include "base/path.h"
#include "base/source.h"
#include "cli/scheme_list.h"
#include "cli/solve_plot.h"
#include "cli/solve_values.h"
#include "read/samples.h"
#include "scheme/layer.h"
#include "scheme/layer_families.h"

bool solve_has_table(const text *bytes, const char *path)
{
    const bool is_larger_than_a_model = bytes->length > SOURCE_MAX_BYTES;
    if (path_has_ending(path, ".csv") || path_has_ending(path, ".tsv") ||
        (is_larger_than_a_model &&
         (path_has_ending(path, ".txt") || path_has_ending(path, ".dat"))))
        return true;
    text raw = {0}, opening = {0};
    fault ignored;
    text_add_bytes(&raw, text_string(bytes), FLINT_MIN(bytes->length, (size_t)SOURCE_MAX_BYTES));
    const bool found = source_decode(&opening, &raw, path, &ignored) &&
                       sample_header_exists(text_string(&opening));
    text_clear(&opening);
    text_clear(&raw);
    return found;
}

static bool options_suit(const arguments *given, fault *why)
{
    static const char *const TAKEN[] = {"--scheme", "--set", "--real", "--plot"};
    for (size_t i = 0; i < COMMAND_MAX_OPTIONS && given->options[i].name != NULL; i++) {
        bool suits = given->values[i] == NULL;
        for (size_t k = 0; k < COUNT_OF(TAKEN); k++)
            suits |= strcmp(given->options[i].name, TAKEN[k]) == 0;
        if (!suits)
            return FAIL(why, "%s is for models; a table is solved from row to row",
                        given->options[i].name);
    }
    return true;
}

static bool choose_scheme(scheme *s, const arguments *given, fault *why)
{
    const char *name = argument_text(given, "--scheme");
    if (!scheme_derive_single(s, name != NULL ? name : LAYER_DEFAULT_SCHEME, why))
        return false;
    if (s->form != FORM_LAYER)
        return FAIL(why, "a table needs a scheme for eps u' + a u = f, such as %s, and not %s",
                    LAYER_DEFAULT_SCHEME, s->name);
    return s->layer->points <= 2 ||
           FAIL(why, "%s needs a and f between a table's rows; use taylor:%ld,degree=1", s->name,
                s->layer->terms);
}

enum { SET_EPS, SET_START, SETS };

static bool read_set(fmpq *values, bool *has_eps, const char *item, const real_type *real,
                     fault *why)
{
    const char *equals = strchr(item, '='), *start = item + strspn(item, " ");
    if (equals == NULL)
        return FAIL(why, "--set takes NAME=VALUE, not '%.40s'", item);
    char *name = string_slice(start, strcspn(start, " ="));
    const bool is_eps = strcasecmp(name, "eps") == 0;
    const bool known = is_eps || strcasecmp(name, "u0") == 0 || strcasecmp(name, "u") == 0 ||
                       FAIL(why, "--set: a table has eps and u0, but no '%.63s'", name);
    free(name);
    *has_eps |= is_eps;
    return known && solve_value_parse(values + (is_eps ? SET_EPS : SET_START), equals + 1, real,
                                      "--set", why);
}

static bool add_sets(string_list *words, const arguments *given, const real_type *real, fault *why)
{
    string_list items = {0};
    if (argument_text(given, "--set") != NULL)
        string_list_split(&items, argument_text(given, "--set"), ",");
    fmpq *values = _fmpq_vec_init(SETS);
    bool ok = true, has_eps = false;
    for (size_t i = 0; ok && i < items.count; i++)
        ok = read_set(values, &has_eps, items.items[i], real, why);
    ok = ok && (has_eps || FAIL(why, "a table needs eps, as in --set eps=0.01,u0=0")) &&
         (fmpq_sgn(values + SET_EPS) >= 0 || FAIL(why, "--set: eps must be 0 or more"));
    solve_value_add(words, "eps", values + SET_EPS);
    solve_value_add(words, "u0", values + SET_START);
    _fmpq_vec_clear(values, SETS);
    string_list_clear(&items);
    return ok;
}

static void write_row(void *stream, int line, const sheet_number *values)
{
    fprintf(stream, "%d %s %s %s\n", line, values[SAMPLE_X].digits, values[SAMPLE_A].digits,
            values[SAMPLE_F].digits);
}

/* The whole table is checked before the program prints a row. */
static bool copy_rows(FILE *rows, text *bytes, const char *path, const real_type *real, fault *why)
{
    text contents = {0};
    bool ok = source_decode(&contents, bytes, path, why);
    text_clear(bytes);
    ok = ok &&
         (rows == NULL || samples_parse(text_string(&contents), path, real, write_row, rows, why));
    text_clear(&contents);
    return ok &&
           ((rows != NULL && fflush(rows) == 0 && !ferror(rows) && fseek(rows, 0, SEEK_SET) == 0) ||
            FAIL(why, "cannot write a temporary file: %s", strerror(errno)));
}

/* The program inherits the temporary file, which has no name and so is never left behind. */
static exit_code run_table(const arguments *given, text *bytes, const stepper_job *job,
                           string_list *words, fault *why)
{
    const char *path = given->operands.items[0];
    FILE *rows = temporary_stream();
    exit_code code = EXIT_BAD_INPUT;
    if (copy_rows(rows, bytes, path, job->real, why)) {
        string_list_absorb(words, string_printf("rows=%d", fileno(rows)));
        string_list_absorb(words, string_printf("table=%s", path));
        string_list columns = {0};
        string_list_split(&columns, "x u", " ");
        code = solve_and_plot(job, words, given, (plot_source){&columns, 1, 1, false}, why);
        string_list_clear(&columns);
    }
    if (rows != NULL)
        fclose(rows);
    return code;
}

exit_code solve_table(const arguments *given, text *bytes, fault *why)
{
    size_t real = REAL_DOUBLE;
    scheme s = {0};
    string_list words = {0};
    exit_code code = EXIT_BAD_INPUT;
    if (options_suit(given, why) && argument_choice(&real, given, "--real", why) &&
        choose_scheme(&s, given, why) && add_sets(&words, given, &REAL_TYPES[real], why)) {
        const stepper_job job = {.scheme = &s, .real = &REAL_TYPES[real], .name = "model"};
        code = run_table(given, bytes, &job, &words, why);
    }
    string_list_clear(&words);
    scheme_clear(&s);
    return code;
}
