#include <stdlib.h>
#include <string.h>

#include "base/decimal.h"
#include "base/process.h"
#include "base/real.h"
#include "support.h"

static bool is_installed(const char *program)
{
    char *path = process_locate(program);
    const bool found = path != NULL;
    if (!found)
        fprintf(stderr, "skipped: %s is not installed\n", program);
    free(path);
    return found;
}

/* Reads the next literal of an array's initialiser. False at the array's end. */
static bool next_literal(fmpq_t value, const char **cursor)
{
    for (; strchr("-0123456789;", **cursor) == NULL; ++*cursor)
        if (**cursor == '/')
            *cursor = strstr(*cursor, "*/") + 1;
    const size_t length = strspn(*cursor, "+-.0123456789e");
    fault why;
    *cursor += length;
    return length > 0 && rational_parse(value, keep(string_slice(*cursor - length, length)), &why);
}

/* Requires the strings of one JSON array, however nested, to round as the next literals do. */
static void assert_round_alike(const char *json, const char **literals, const real_type *type)
{
    fmpq *exact = _fmpq_vec_init(2), *literal = exact + 1;
    fault why;
    json = strchr(json, '[') + 1;
    for (int depth = 1; depth > 0; json++) {
        depth += (*json == '[') - (*json == ']');
        if (*json != '"')
            continue;
        const char *spelt = keep(string_slice(json + 1, strcspn(json + 1, "\"")));
        json += strlen(spelt) + 1;
        ck_assert(rational_parse(exact, spelt, &why) && next_literal(literal, literals));
        ck_assert(real_round(exact, exact, type) && real_round(literal, literal, type));
        ck_assert_msg(fmpq_equal(exact, literal), "%s as %s", spelt, type->name);
    }
    _fmpq_vec_clear(exact, 2);
}

START_TEST(constants_are_the_json_values_correctly_rounded)
{
    static const char *const NAMES[] = {"hermite:s=4,p=3", "radau:5", "gauss:4", "enright:9"};
    fmpq_t extra;
    fmpq_init(extra);
    for (size_t i = 0; i < COUNT_OF(NAMES); i++) {
        const char *json = output_of(STEPSMITH("derive %s --format json --digits 90", NAMES[i]));
        const char *header =
            output_of(STEPSMITH("derive %s --format c --real %s", NAMES[i], REAL_TYPES[_i].name));
        const char *literals = strchr(strstr(header, "_weights["), '{');
        for (const char *row = json; (row = strstr(row + 1, "\"weights\"")) != NULL;)
            assert_round_alike(row, &literals, &REAL_TYPES[_i]);
        ck_assert(!next_literal(extra, &literals));
        if (strstr(json, "\"denominator\"") != NULL) {
            literals = strchr(strstr(header, "_denominator["), '{');
            assert_round_alike(strstr(json, "\"denominator\""), &literals, &REAL_TYPES[_i]);
        }
        for (const char *line = header; *line != '\0'; line += strcspn(line, "\n") + 1)
            if (strcspn(line, "\n") > 100)
                ck_abort_msg("too long: %.120s", line);
    }
    fmpq_clear(extra);
}
END_TEST

/* Division is correctly rounded too. */
static const char USER[] =
    "#include \"constants.h\"\n#include \"constants.h\"\n"
    "int main(void)\n{\n"
    "    const REAL one = radau_2_nodes[RADAU_2_NODES - 1];\n"
    "    return radau_2_weights[0][1] != -one / 12 || bdf_3_weights[3][1] != 6 * one / 11 ||\n"
    "           RADAU_2_ORDER != 3 || pade_2_3_conditions[1] != 3;\n}\n";

START_TEST(a_header_compiles_as_c_and_as_cpp)
{
    static const char *const TYPES[] = {"float", "double", "__typeof__(1.0L)", "stepsmith_quad"};
#if !defined __SIZEOF_FLOAT128__ && __LDBL_MANT_DIG__ != 113
    if (_i == REAL_QUAD)
        return;
#endif
    /* The last two names differ only beyond the length of a symbol. */
    const char *nodes = "1/10000000000,1/1000000000,1/100000000,1/10000000,1/1000000";
    const char *header = output_of(STEPSMITH(
        "derive radau:2 bdf:3 pade:2,3 radau:2 gauss:3 --format c --real %s", REAL_TYPES[_i].name));
    const char *more = output_of(STEPSMITH(
        "derive hermite:%s,1/1001 hermite:%s,1/1002 --format c --real long", nodes, nodes));
    const char *guard = strstr(more, "#ifndef HERMITE");
    ck_assert(strstr(guard + 1, keep(string_slice(guard, strcspn(guard, "\n")))) == NULL);
    scratch_file("constants.h", keep(string_printf("%s%s", header, more)));
    const char *program = scratch_path("user");
    const char *const commands[] = {keep(string_printf("%s -std=c11", c_compiler())), "c++ -x c++"};
    for (int cpp = 0; cpp < 2 && (!cpp || is_installed("c++")); cpp++) {
        output_of(run_command(keep(
            string_printf("%s -Wall -Wextra -Wpedantic -Wconversion -Werror -DREAL=%s %s -o %s",
                          commands[cpp], TYPES[_i], scratch_file("user.c", USER), program))));
        output_of(run_command(program));
    }
}
END_TEST

static const struct {
    const char *arguments, *part;
} PRINTED[] = {
    {"radau:2 --format c --real float", "        0.41666667f, /* 5/12 */\n"},
    {"hermite:s=3,p=1 --format latex",
     "\n    - \\frac{949}{240}\\,\\tau F(1)\n    - \\frac{637}{240}\\,\\tau^{2} F'(1)\n"},
    {"gauss:2 --format latex --digits 5", "\n    - 0.038675\\,\\tau F(c_{2})"},
    {"gauss:8 --format latex --digits 3", " \\cdot 10^{-"},
    {"bdf:2 --format latex", "\n    w^{2}\n    - \\frac{2}{3}\\,z w^{2}\n    - \\frac{4}{3}\\,w\n"},
};

START_TEST(exports_hold_the_known_values)
{
    assert_contains(output_of(STEPSMITH("derive %s", PRINTED[_i].arguments)), PRINTED[_i].part);
}
END_TEST

START_TEST(a_number_wider_than_the_page_keeps_every_digit)
{
    const char *json = output_of(STEPSMITH("derive radau:2..3 --format json --digits 200"));
    const char *place = strstr(json, "0.155"),
               *latex = output_of(STEPSMITH("derive radau:3 --format latex --digits 200"));
    text digits = {0};
    for (const char *next = strstr(latex, "\\bigl("); *next != ')'; next++)
        text_add_bytes(&digits, next, strchr("0123456789.", *next) != NULL);
    ck_assert_str_eq(keep(text_release(&digits)), keep(string_slice(place, strcspn(place, "\""))));
}
END_TEST

static const char *const DOCUMENTS[] = {
    "derive hermite:s=8,p=7 radau:10 gauss:2 enright:20 bdf:1..2 hermite:0,1/127@5,125/126@3,2@9 "
    "hermite:1/123456789012345678901234567,1@3",
    "angle pade:0..5,1..7 bdf:6..7 hermite:0,5/7,9/11,1 hermite:1/30@1,13/55@1,25/46@1,1@1"};

START_TEST(latex_compiles_and_stays_on_the_page)
{
    if (!is_installed("pdflatex"))
        return;
    const char *source =
        scratch_file("schemes.tex", output_of(STEPSMITH("%s --format latex", DOCUMENTS[_i])));
    output_of(run_command(keep(string_printf("pdflatex -interaction=batchmode -halt-on-error "
                                             "-no-shell-escape -draftmode -output-directory=%s %s",
                                             scratch_path(""), source))));
    const char *log = contents_of(scratch_path("schemes.log"));
    ck_assert_msg(strstr(log, "Overfull") == NULL, "%.300s", strstr(log, "Overfull"));
}
END_TEST

static const struct {
    const char *arguments, *cause;
} REFUSED[] = {
    {"radau:2 hermite:1000000@9 --format c --real float", "too large for single precision"},
    {"radau:2 --real quad", "--real is for --format c"},
    {"radau:2 --format c --digits 5", "--digits is not for --format c"},
    {"radau:2 --model tests/data/stiff/rober.ode", "--model is for the delay schemes"},
};

START_TEST(a_failed_report_prints_nothing)
{
    assert_refused(STEPSMITH("derive %s", REFUSED[_i].arguments), REFUSED[_i].cause);
}
END_TEST

void add_exports_tests(TCase *tests)
{
    ADD_TABLE_TEST(tests, constants_are_the_json_values_correctly_rounded, REAL_TYPES);
    ADD_TABLE_TEST(tests, a_header_compiles_as_c_and_as_cpp, REAL_TYPES);
    ADD_TABLE_TEST(tests, exports_hold_the_known_values, PRINTED);
    tcase_add_test(tests, a_number_wider_than_the_page_keeps_every_digit);
    ADD_TABLE_TEST(tests, latex_compiles_and_stays_on_the_page, DOCUMENTS);
    ADD_TABLE_TEST(tests, a_failed_report_prints_nothing, REFUSED);
}
