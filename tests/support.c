#include "support.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/process.h"

const char *program_path, *scratch_root;

static string_list kept;
static uint64_t random_state;

const char *keep(char *string)
{
    string_list_absorb(&kept, string);
    return string;
}

const char *scratch_path(const char *name)
{
    const char *folder = keep(string_printf("%s/%ld", scratch_root, (long)getpid()));
    fault why;
    ck_assert_msg(directory_create(folder, &why), "%s", why.message);
    return keep(string_printf("%s/%s", folder, name));
}

const char *scratch_bytes(const char *name, const char *bytes, size_t length)
{
    const char *path = scratch_path(name);
    FILE *stream = fopen(path, "wb");
    ck_assert(stream != NULL && fwrite(bytes, 1, length, stream) == length && fclose(stream) == 0);
    return path;
}

const char *scratch_file(const char *name, const char *contents)
{
    return scratch_bytes(name, contents, strlen(contents));
}

const char *contents_of(const char *path)
{
    text contents = {0};
    fault why;
    ck_assert_msg(file_read(&contents, path, SIZE_MAX - 1, &why), "%s", why.message);
    return keep(text_release(&contents));
}

/* The search for leaks doubles the cost of a short command, and a loop repeats the same paths. */
static void ration_leak_checks(void)
{
    enum { CHECKED_COMMANDS = 3 };
    static int commands;
    if (commands++ == CHECKED_COMMANDS)
        setenv("LSAN_OPTIONS", "detect_leaks=0", 0);
}

outcome run_command(const char *line)
{
    ration_leak_checks();
    string_list command = {0};
    process_result result;
    fault why;
    string_list_split(&command, line, " ");
    ck_assert_msg(process_capture(&result, &command, "", &why), "%s", why.message);
    string_list_clear(&command);
    const outcome seen = {result.status, keep(text_release(&result.output)),
                          keep(text_release(&result.errors))};
    ck_assert_msg(strstr(seen.errors, "Sanitizer") == NULL &&
                      strstr(seen.errors, "runtime error") == NULL,
                  "%.300s: %.3000s", line, seen.errors);
    return seen;
}

outcome run_stepsmith(const char *arguments)
{
    return run_command(keep(string_printf("%s %s", program_path, arguments)));
}

const char *c_compiler(void)
{
    const char *chosen = getenv("CC");
    return chosen != NULL ? chosen : "cc";
}

void compile_unsanitized(void)
{
    const char *flags = getenv("STEPSMITH_CFLAGS");
    if (flags != NULL && strstr(flags, "-fsanitize") != NULL)
        setenv("STEPSMITH_CFLAGS", "-Og", 1);
}

void compile_quickly(void)
{
    setenv("STEPSMITH_CFLAGS", "-O0", 0);
}

const char *output_of(outcome result)
{
    ck_assert_msg(result.status == 0, "exit %d: %.2000s%.1000s", result.status, result.errors,
                  result.output);
    return result.output;
}

void assert_contains(const char *haystack, const char *needle)
{
    ck_assert_msg(strstr(haystack, needle) != NULL, "no '%.1000s' in: %.2000s", needle, haystack);
}

void assert_refused(outcome result, const char *cause)
{
    assert_contains(result.errors, cause);
    ck_assert_int_eq(result.status, 2);
    ck_assert_str_eq(result.output, "");
}

double number_after(const char *message, const char *label)
{
    assert_contains(message, label);
    return strtod(strstr(message, label) + strlen(label), NULL);
}

double reported_error(outcome result)
{
    output_of(result);
    return number_after(result.errors, "largest error: ");
}

int csv_rows(const char *csv)
{
    int lines = 0;
    for (; *csv != '\0'; csv++)
        lines += *csv == '\n';
    return lines - 1;
}

/* Reads one cell, and moves on to the next. */
static const char *next_cell(const char **cursor)
{
    const bool quoted = **cursor == '"';
    const char *start = *cursor + quoted;
    const size_t length = strcspn(start, quoted ? "\"" : ",\r\n");
    *cursor = start + length + quoted;
    *cursor += **cursor == ',';
    return keep(string_slice(start, length));
}

const char *csv_text(const char *csv, int row, const char *column)
{
    const int rows = csv_rows(csv);
    ck_assert_msg(row < rows && rows > 0, "no row %d in: %.1000s", row, csv);
    const char *line = csv;
    for (int skipped = 0; skipped <= (row < 0 ? rows + row : row); skipped++)
        line += strcspn(line, "\n") + 1;
    for (const char *header = csv;;) {
        ck_assert_msg(*header != '\n', "no column %s", column);
        const char *cell = next_cell(&line);
        if (strcmp(next_cell(&header), column) == 0)
            return cell;
    }
}

double csv_value(const char *csv, int row, const char *column)
{
    return strtod(csv_text(csv, row, column), NULL);
}

void random_seed(int seed)
{
    random_state = UINT64_C(0x9e3779b97f4a7c15) * (uint64_t)(seed + 1);
}

long random_below(long bound)
{
    random_state = random_state * UINT64_C(6364136223846793005) + 1;
    return (long)(random_state >> 33) % bound;
}

const char *random_hermite(void)
{
    text name = {0};
    const long count = 1 + random_below(4), denominator = 1 + random_below(7);
    long place = count > 1 ? random_below(2) : 1;
    for (long i = 0; i < count; i++, place += 1 + random_below(4))
        text_printf(&name, "%s%ld/%ld@%ld", i > 0 ? "," : "hermite:", place, denominator,
                    random_below(3));
    return keep(text_release(&name));
}

scheme derived(const char *name)
{
    scheme s;
    fault why;
    ck_assert_msg(scheme_derive(&s, name, &why), "%s", why.message);
    return s;
}
