#include "cli/solve_table.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>

#include "base/memory.h"
#include "base/path.h"
#include "base/source.h"
#include "cli/scheme_list.h"
#include "cli/solve_plot.h"
#include "cli/solve_values.h"
#include "read/model_file.h"
#include "read/samples.h"
#include "scheme/layer.h"
#include "scheme/layer_families.h"

/* Other names are told by their contents, if those can be read twice. No model is large. */
bool solve_has_table(const arguments *given)
{
    const char *path = given->operands.items[0];
    struct stat status;
    if (path_has_ending(path, ".csv") || path_has_ending(path, ".tsv"))
        return true;
    if (model_has_known_ending(path) || stat(path, &status) != 0 || !S_ISREG(status.st_mode))
        return false;
    if (status.st_size > SOURCE_MAX_BYTES)
        return path_has_ending(path, ".txt") || path_has_ending(path, ".dat");
    text contents = {0};
    fault ignored;
    const bool found = source_read(&contents, path, SOURCE_MAX_BYTES, &ignored) &&
                       sample_header_exists(text_string(&contents));
    text_clear(&contents);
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
static bool copy_rows(FILE *rows, const char *path, const real_type *real, fault *why)
{
    struct stat status;
    if (stat(path, &status) == 0 && status.st_size > SAMPLES_MAX_BYTES)
        return FAIL(why, "%s is larger than the limit of %d bytes", path, SAMPLES_MAX_BYTES);
    text contents = {0};
    const bool ok =
        rows == NULL || (source_read(&contents, path, SAMPLES_MAX_BYTES, why) &&
                         samples_parse(text_string(&contents), path, real, write_row, rows, why));
    text_clear(&contents);
    return ok &&
           ((rows != NULL && fflush(rows) == 0 && !ferror(rows) && fseek(rows, 0, SEEK_SET) == 0) ||
            FAIL(why, "cannot write a temporary file: %s", strerror(errno)));
}

/* The program inherits the temporary file, which has no name and so is never left behind. */
static exit_code run_table(const arguments *given, const stepper_job *job, string_list *words,
                           fault *why)
{
    const char *path = given->operands.items[0];
    FILE *rows = tmpfile();
    exit_code code = EXIT_BAD_INPUT;
    if (copy_rows(rows, path, job->real, why)) {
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

exit_code solve_table(const arguments *given, fault *why)
{
    size_t real = REAL_DOUBLE;
    scheme s = {0};
    string_list words = {0};
    exit_code code = EXIT_BAD_INPUT;
    if (options_suit(given, why) && argument_choice(&real, given, "--real", why) &&
        choose_scheme(&s, given, why) && add_sets(&words, given, &REAL_TYPES[real], why)) {
        const stepper_job job = {.scheme = &s, .real = &REAL_TYPES[real], .name = "model"};
        code = run_table(given, &job, &words, why);
    }
    string_list_clear(&words);
    scheme_clear(&s);
    return code;
}
