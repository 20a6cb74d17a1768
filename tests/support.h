/* What the suites share. Tests run from the repository's root, each in a process of its own. */
#ifndef TESTS_SUPPORT_H
#define TESTS_SUPPORT_H

#include <check.h>

#include "base/files.h"
#include "base/memory.h"
#include "scheme/family.h"
#include "suites.h" /* made by the Makefile: SUITES lists each test_NAME.c */

#define DECLARE_SUITE(name) void add_##name##_tests(TCase *tests);
SUITES(DECLARE_SUITE)

/* A test that runs once for each row of a table; the row is `_i`. */
#define ADD_TABLE_TEST(tests, test, table) tcase_add_loop_test(tests, test, 0, (int)COUNT_OF(table))

extern const char *program_path, *scratch_root;

/* Strings from these functions live until the test ends. */
const char *keep(char *string);
const char *scratch_path(const char *name);
const char *scratch_file(const char *name, const char *contents);
const char *scratch_bytes(const char *name, const char *bytes, size_t length);
const char *contents_of(const char *path);

typedef struct {
    int status;
    const char *output, *errors;
} outcome;

/* Runs a command whose words are separated by single spaces. */
outcome run_command(const char *line);

/* The same for stepsmith, from its arguments. */
#define STEPSMITH(...) run_stepsmith(keep(string_printf(__VA_ARGS__)))
outcome run_stepsmith(const char *arguments);

/* $CC, or cc. */
const char *c_compiler(void);

/* Has `solve` compile without optimising, unless flags are already set for it. */
void compile_quickly(void);

/* For a model whose solver is slow to compile with the sanitizers, and has no code that a smaller
 * one lacks. stepsmith itself still runs under them. */
void compile_unsanitized(void);

/* Requires exit 0, and gives what was printed. */
const char *output_of(outcome result);
void assert_contains(const char *haystack, const char *needle);

/* Requires exit 2, nothing on standard output, and this cause on standard error. */
void assert_refused(outcome result, const char *cause);

/* Requires the label, and reads the number that follows it. */
double number_after(const char *message, const char *label);

/* Requires exit 0, and gives the largest error that `solve` found against the exact solution. */
double reported_error(outcome result);

/* A cell of CSV text by its column's name. Row 0 is the first after the header, and -1 the last. */
const char *csv_text(const char *csv, int row, const char *column);
double csv_value(const char *csv, int row, const char *column);
int csv_rows(const char *csv);

/* Seeded, so that a failure repeats. */
void random_seed(int seed);
long random_below(long bound);

/* The name of a Hermite scheme with a few random rational nodes. */
const char *random_hermite(void);

/* Requires success. */
scheme derived(const char *name);

#endif
