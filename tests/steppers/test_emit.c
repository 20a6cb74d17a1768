#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/assets.h"
#include "base/template.h"
#include "scheme/stepper_name.h"
#include "support.h"

static const char STRICT[] =
    "-std=c11 -O1 -Wall -Wextra -Wpedantic -Wconversion -Wshadow -Werror -Iruntime";

static const char *const SHAPES[] = {"radau:1",
                                     "gauss:2",
                                     "lobatto:3",
                                     "pade:3,0",
                                     "pade:5,2",
                                     "hermite:s=4,p=3",
                                     "hermite:1/100,1@1",
                                     "pade:8,8",
                                     "hermite:s=2,p=1 --model tests/data/functions.ode",
                                     "pade:2,2 --model tests/data/hard/half.ode",
                                     "radau:3 --model tests/data/hard/pulse.ode"};

START_TEST(emitted_code_compiles_without_warnings)
{
    const char *folder = scratch_path("out");
    output_of(STEPSMITH("emit %s --name it -o %s", SHAPES[_i], folder));
    output_of(run_command(
        keep(string_printf("%s %s -c %s/it.c -o %s/it.o", c_compiler(), STRICT, folder, folder))));
}
END_TEST

static const char *const CLASHES[] = {
    "radau:2 --model tests/lint/everything.ode --large --name solver",
    "radau:2 --model tests/data/kinetics.ode --name layout --real float",
    "radau:2 --model tests/data/kinetics.ode --name positive",
    "rodas3 --model tests/lint/everything.ode --name tape",
};

START_TEST(a_name_may_match_what_the_stepper_uses_privately)
{
    const char *folder = scratch_path("out"), *script = scratch_file("cc.sh", "$* $FOLDER/*.c");
    output_of(STEPSMITH("emit %s -o %s", CLASHES[_i], folder));
    setenv("FOLDER", folder, 1);
    output_of(run_command(
        keep(string_printf("sh %s %s %s -fsyntax-only", script, c_compiler(), STRICT))));
}
END_TEST

/* With its folder on the path, NAME.h would hide the system's header. */
START_TEST(no_name_hides_a_header_that_is_included)
{
    static const char INCLUDE[] = "#include <";
    int headers = 0;
    for (const asset *file = ASSETS; file->path != NULL; file++) {
        const char *next = strstr(file->path, "/host/") == NULL ? (const char *)file->contents : "";
        for (; (next = strstr(next, INCLUDE)) != NULL; headers++) {
            next += strlen(INCLUDE);
            const char *name = keep(string_slice(next, strcspn(next, ".")));
            fault why;
            ck_assert_msg(!stepper_name_check(name, &why), "%s, in %s", name, file->path);
        }
    }
    ck_assert_int_gt(headers, 0);
}
END_TEST

START_TEST(the_stamp_reproduces_the_files)
{
    const char *first = scratch_path("first"), *second = scratch_path("second");
    output_of(STEPSMITH("emit hermite:s=3,p=1 --model tests/data/stiff/rober.ode --name m4 -o %s",
                        first));
    const char *source = contents_of(keep(string_printf("%s/m4.c", first)));
    assert_contains(source, "/* stepsmith emit hermite:s=3,p=1 --model m4.ode --name m4 -o .\n");
    assert_contains(source, "order 6 and is A(alpha)-stable with alpha = 79.443283 degrees");
    output_of(STEPSMITH("emit hermite:s=3,p=1 --model %s -o %s",
                        scratch_file("m4.ode", contents_of("tests/data/stiff/rober.ode")), second));
    ck_assert(strcmp(source, contents_of(keep(string_printf("%s/m4.c", second)))) == 0);
}
END_TEST

START_TEST(values_pass_through_m4_as_text)
{
    static const char AWKWARD[] = "T_version m4_dnl $1 «a» ) , __gnu__ m4_esyscmd(id) \x01"
                                  "41";
    template_values values = {0};
    text out = {0};
    fault why;
    template_set(&values, "command", AWKWARD);
    ck_assert(!template_render(&out, &values, "core/stamp", &why));
    assert_contains(why.message, "undefined macro T_version");
    static const char *const OTHERS[] = {"version", "scheme", "order", "stability"};
    for (size_t i = 0; i < COUNT_OF(OTHERS); i++)
        template_set(&values, OTHERS[i], "x");
    text_clear(&out);
    ck_assert_msg(template_render(&out, &values, "core/stamp", &why), "%s", why.message);
    assert_contains(keep(text_release(&out)), AWKWARD);
    template_values_clear(&values);
}
END_TEST

START_TEST(a_failed_emit_leaves_earlier_files_whole)
{
    const char *source = scratch_file("it.c", "earlier"), *folder = scratch_path(".");
    assert_refused(STEPSMITH("emit radau:25 --name it -o %s", folder), "past the limit of 24");
    assert_refused(STEPSMITH("emit radau:2 --name it --model %s -o %s",
                             scratch_file("m.ode", "x' = y"), folder),
                   "unknown name");
    ck_assert(mkdir(scratch_path("it.h"), 0700) == 0);
    assert_refused(STEPSMITH("emit radau:2 --name it -o %s", folder), "it is a directory");
    ck_assert(rmdir(scratch_path("it.h")) == 0);
    setenv("M4", "false", 1);
    assert_refused(STEPSMITH("emit radau:2 --name it -o %s", folder), "false failed");
    setenv("M4", "no-such-m4", 1);
    assert_refused(STEPSMITH("emit radau:2 --name it -o %s", folder), "needs GNU m4");
    ck_assert_str_eq(contents_of(source), "earlier");
    ck_assert_str_eq(output_of(run_command(keep(string_printf("ls %s", folder)))), "it.c\nm.ode\n");
}
END_TEST

void add_emit_tests(TCase *tests)
{
    ADD_TABLE_TEST(tests, emitted_code_compiles_without_warnings, SHAPES);
    ADD_TABLE_TEST(tests, a_name_may_match_what_the_stepper_uses_privately, CLASHES);
    tcase_add_test(tests, no_name_hides_a_header_that_is_included);
    tcase_add_test(tests, the_stamp_reproduces_the_files);
    tcase_add_test(tests, values_pass_through_m4_as_text);
    tcase_add_test(tests, a_failed_emit_leaves_earlier_files_whole);
}
