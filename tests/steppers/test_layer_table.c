/* `solve` on a table of x, a and f. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "read/samples.h"
#include "support.h"

static outcome solved(const char *path)
{
    return STEPSMITH("solve %s --scheme taylor:3,degree=1 --set eps=0.1,u0=1", path);
}

static const char PLAIN[] = "x,a,f\n0,1,0\n0.25,1,0.25\n1.5,1200.5,-3e-2\n";

static const char *const SPELLINGS[] = {
    "x, m;a, 1/s;f\n0;1;0\n0,25;1;0,25\n1,5;1200,5;-3e-2\n",
    "x;a;f\r\n0;1;0\r\n0,25;1;0,25\r\n1,5;1200,5;-3E-02\r\n",
    "sep=;\nx;a;f\n0;1;0\n0,25;1;0,25\n1,5;1.200,5;-0,03",
    "x\ta\tf\n0\t1\t0\n0,25\t1\t0,25\n1,5\t1 200,5\t-0,03\n",
    "\xef\xbb\xbfRun 7, \"a\" and f\n,,\nF,X,A\n0,0,1\n\n,,\n.25,0.25,1\n-3e-2,1.5,1200.5\n,,\n",
    "x, a, f\n\nx;a;f\n0;1;0\n0.25;1;0.25\n1.5;1200.5;-0.03\n",
    "\"x [m]\",\"a(x)\",\"f\"\n\"0\",1,0\n\"0,25\",1,\"0,25\"\n\"1,5\",\"1200,5\",\"-0,03\"\n",
    ",x,note,a,f\n1,0,\"one, \"\"two\"\"\nx,a,f\",1,0\n2,0.25,,1,0.25\n3,1.5,,\"1,200.5\",-0.03\n",
    /* Ditto marks, and then quotes that only look like them. */
    "x,a,f,note\n0,1,0,\"\n0.25,1,0.25,\"\n1.5,1200.5,-0.03,\"",
    "note,x,a,f\n\",0,1,0\n\",0.25,1,0.25\n\"dry, cold\",1.5,1200.5,-0.03\n",
    "x;note;a;f\n0;wet;1;0\n0,25; \342\200\235 ;1;0,25\n1,5;\";1200,5;-0,03\n",
    "x note a f\n0 \" 1 0\n0.25 \" 1 0.25\n1.5 \" dry\" 1200.5 -0.03\n",
    "who,how,x,a,f,n\n\",\",0,1,0,7\n\",\",0.25,1,0.25,8\nme,\",\",1.5,1200.5,-0.03,9\n",
    "x,a,f,note\n0,1,0,\"\nwet\n\"\n0.25,1,0.25,\",\"\n1.5,1200.5,-0.03,\n",
    "# x  a  f\n  0   1  0\n# a remark\n0.25 1\t0.25 \n1.5 1200.5 \342\210\2223d-2\n",
};

START_TEST(spreadsheets_files_give_the_same_rows)
{
    const char *expected = output_of(solved(scratch_file("plain.csv", PLAIN)));
    ck_assert_double_eq_tol(csv_value(expected, 1, "u"), 477.0 / 1772, 2e-16);
    ck_assert_str_eq(output_of(solved(scratch_file("other.csv", SPELLINGS[_i]))), expected);
}
END_TEST

START_TEST(utf16_is_read_under_any_name)
{
    char wide[2 * sizeof PLAIN] = {'\xff', '\xfe'};
    for (size_t i = 0; i < strlen(PLAIN); i++)
        wide[2 * i + 2] = (char)(PLAIN[i] == ',' ? '\t' : PLAIN[i]);
    ck_assert_str_eq(output_of(solved(scratch_bytes("wide.txt", wide, sizeof wide))),
                     output_of(solved(scratch_file("plain.csv", PLAIN))));
}
END_TEST

START_TEST(a_table_or_a_model_is_read_from_a_pipe)
{
    const char *table = scratch_file("plain.csv", PLAIN);
    const char *script = scratch_file("pipe.sh", "file=$1; shift; cat $file | \"$@\"");
    const char *piped =
        keep(string_printf("sh %s %s %s solve - --set eps=0.1,u0=1", script, table, program_path));
    ck_assert_str_eq(output_of(run_command(piped)), output_of(solved(table)));
    piped = keep(string_printf("sh %s tests/data/kinetics.ode %s solve /dev/stdin --set k4=1",
                               script, program_path));
    assert_refused(run_command(piped), "'k4' is neither a parameter nor a state; did you mean 'k");
}
END_TEST

START_TEST(a_model_that_names_the_columns_is_no_table)
{
    ck_assert(!sample_header_exists("# x a f\nf = a * x\nx' = 2 * f - 1\npar a=1\n"));
    ck_assert(sample_header_exists("x a f\n\n0 1 1\n"));
}
END_TEST

static const struct {
    const char *contents, *cause;
} FLAWED[] = {
    {"x,a,f,note\n0,1,2,\"wet\n1,2,1,dry\"\n2,2,1,\n", ":2:7: this quote takes in the next row"},
    {"x,n,a,f\n0,\" too,1,2\n1,\" too,2,1\n2,,2,1\n", ":2:3: this quote takes in the next row"},
    {"x,n,a,f\n0,\",one,2\n1,\",2,1\n2,,2,1\n", ":2:5: expected a number for a"},
    {"id,x,a,f\n# 1,0,1,2\n2,1,1,2\n3,2,1,2\n", ":2:1: this may be a comment"},
    {"x,a,f\n0,1,1\n1,,1\n", ":3:3: the cell for a is empty"},
    {"x,a,f\n0,1,1\n\n1,1\n", ":4:3: the cell for f is empty"},
    {"x\ta\tf\n0\t1\t1\n\t1\t1\n", ":3:1: the cell for x is empty"},
    {"n x a f\n1 0 1 1\n2 1 1\n", ":3:5: a cell is empty"},
    {"x,a,f\n0,1,1\n1,1,1\n1,1,1\n", ":4:1: x does not increase: 1 follows 1 on line 3"},
    {"x,a,f\n1,1,1\n1.00000000000000000001,1,1\n", "x does not increase in double precision"},
    {"x,a,f\n0,1,1\n#N/A,1,1\n", ":3:1: expected a number for x, not '#N/A'"},
    {"x,a,f\n0,1,1\n1,nan,1\n", "expected a number for a"},
    {"x,a,f\n0,1,1\n1,1,1e999\n", "outside the range of double precision"},
    {"x,a,f\n0,1,1\n0,5,1,1\n", ":3:7: this row has more cells"},
    {"x;a;f\n0,5;1;1\n1;1.234;1\n", "differ in their decimal mark"},
    {"x\ta\tf\n0\t1,234\t1\n1\t1\t1\n", "whether '1,234' has decimals or thousands"},
    {"x,a,f\n0,1,\"1\n1,1,1\n", ":2:5: this quote is never closed"},
    {"title\nx,a,g\n0,1,1\n", ":2:1: the header has no column f"},
    {"x,a,f,A\n0,1,1,1\n", ":1:7: two columns are named a"},
    {"x a f\n0 1 1\nx a f\n1 1 1\n2 1 1\n", ":3:1: expected a number for x, not 'x'"},
    {"0,1,1\n1,1,1\n", "expected a header"},
    {"", "expected a header"},
    {"x,a,f\n0,1,1\n", "two rows at least"},
};

START_TEST(flawed_tables_are_refused_with_their_line)
{
    assert_refused(solved(scratch_file("t.csv", FLAWED[_i].contents)), FLAWED[_i].cause);
}
END_TEST

static const struct {
    const char *options, *cause;
} MISUSES[] = {
    {"--set u0=1", "needs eps"},
    {"--set eps=-1", "0 or more"},
    {"--set eps=1,k=2", "no 'k'"},
    {"--set eps=1 --rtol 1e-3", "--rtol is for models"},
    {"--set eps=1 --step 1", "--step is for models"},
    {"--set eps=1 --scheme radau:3", "a table needs a scheme for"},
    {"--set eps=1 --scheme taylor:4", "use taylor:4,degree=1"},
};

START_TEST(options_without_meaning_are_refused)
{
    assert_refused(STEPSMITH("solve tests/data/layer/table.csv %s", MISUSES[_i].options),
                   MISUSES[_i].cause);
}
END_TEST

START_TEST(a_bad_denominator_names_its_line)
{
    const outcome result = solved(scratch_file("t.csv", "x,a,f\n0,1,1\n1,1,1\n\n2,-9,1\n3,1,1\n"));
    ck_assert_int_eq(result.status, 1);
    ck_assert_int_eq(csv_rows(result.output), 2);
    assert_contains(result.errors, "t.csv:5: warning: a <= 0");
    assert_contains(result.errors, "t.csv:5: integration failed on the step to x = 2: the step's "
                                   "denominator is not positive");
}
END_TEST

/* The paper's smallest error, over several of the program's batches. */
START_TEST(a_long_table_keeps_its_accuracy)
{
    enum { STEPS = 20000 };
    text contents = {0};
    text_add(&contents, "x,a,f\n");
    for (int i = 0; i <= STEPS; i++)
        text_printf(&contents, "%de-4,%de-4,%de-4\n", i, 10000 + i, 10000 + i);
    const char *rows = output_of(
        STEPSMITH("solve %s --set eps=1", scratch_file("t.csv", keep(text_release(&contents)))));
    ck_assert_int_eq(csv_rows(rows), STEPS + 1);
    double worst = 0;
    for (const char *line = strchr(rows, '\n'); line[1] != '\0'; line = strchr(line + 1, '\n')) {
        char *comma = NULL;
        const double x = strtod(line, &comma);
        worst = fmax(worst, fabs(strtod(comma + 1, NULL) + expm1(-x - x * x / 2)));
    }
    ck_assert_double_eq_tol(worst, 2.3568e-14, 2.3e-16);
}
END_TEST

static void check_row(void *last_x, int line, const sheet_number *values)
{
    for (int c = 0; c < SAMPLE_COLUMNS; c++) {
        char *end = NULL;
        const double value = strtod(values[c].digits, &end);
        ck_assert(isfinite(value) && *end == '\0' && end > values[c].digits && line > 1);
    }
    ck_assert(strtod(values[SAMPLE_X].digits, NULL) > *(double *)last_x);
    *(double *)last_x = strtod(values[SAMPLE_X].digits, NULL);
}

START_TEST(mutated_tables_are_read_or_refused)
{
    static const char PIECES[] = "0123456789,.;\t \n\n\"\"'-+eE#xaf[(|\x7f";
    int read = 0;
    random_seed(_i);
    for (int trial = 0; trial < 1000; trial++) {
        char *contents = string_copy(SPELLINGS[_i]);
        for (char *next = contents; *next != '\0'; next++)
            *next = (char)(*next == '\r' || (*next & 0x80) != 0 ? ' ' : *next);
        for (long changes = 1 + random_below(3); changes > 0; changes--) {
            char *at = contents + random_below((long)strlen(contents));
            if (random_below(3) == 0)
                memmove(at, at + 1, strlen(at));
            else
                *at = PIECES[random_below(sizeof PIECES - 1)];
        }
        if (trial % 8 == 0)
            contents[random_below((long)strlen(contents))] = '\0';
        double last_x = -INFINITY;
        fault why = {0};
        const bool ok =
            samples_parse(contents, "t", &REAL_TYPES[REAL_DOUBLE], check_row, &last_x, &why);
        ck_assert_msg(ok || why.located, "%s", contents);
        read += ok;
        free(contents);
    }
    ck_assert(read > 0 && read < 1000);
}
END_TEST

void add_layer_table_tests(TCase *tests)
{
    ADD_TABLE_TEST(tests, spreadsheets_files_give_the_same_rows, SPELLINGS);
    tcase_add_test(tests, utf16_is_read_under_any_name);
    tcase_add_test(tests, a_table_or_a_model_is_read_from_a_pipe);
    tcase_add_test(tests, a_model_that_names_the_columns_is_no_table);
    ADD_TABLE_TEST(tests, flawed_tables_are_refused_with_their_line, FLAWED);
    ADD_TABLE_TEST(tests, options_without_meaning_are_refused, MISUSES);
    tcase_add_test(tests, a_bad_denominator_names_its_line);
    tcase_add_test(tests, a_long_table_keeps_its_accuracy);
    ADD_TABLE_TEST(tests, mutated_tables_are_read_or_refused, SPELLINGS);
}
