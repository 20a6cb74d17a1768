/* Emitting into a used folder, and mixing what was emitted. */
#include <string.h>
#include <unistd.h>

#include "support.h"

#define KINETICS "emit radau:2 --model tests/data/kinetics.ode"

static const char *shell(const char *script)
{
    const char *path = keep(string_printf(
        "set -e; root=$PWD; CC='%s'; PATH=$(dirname $(realpath %s)):$PATH; cd %s\n%s\n",
        c_compiler(), program_path, scratch_path("."), script));
    return output_of(run_command(keep(string_printf("sh %s", scratch_file("script", path)))));
}

static const char *emit_into(const char *folder, const char *arguments)
{
    const outcome result = STEPSMITH("%s -o %s", arguments, scratch_path(folder));
    output_of(result);
    return result.errors;
}

static bool exists(const char *name)
{
    return access(scratch_path(name), F_OK) == 0;
}

START_TEST(edits_are_kept_and_unedited_files_are_not)
{
    emit_into("out", KINETICS " --standalone");
    shell("sed -i 's/$/\\r/' out/smith_step.h; grep -L 'stepsmith 0.*0BSD' out/*.[ch] > bare");
    ck_assert_str_eq(contents_of(scratch_path("bare")), "");
    ck_assert(strstr(emit_into("out", KINETICS " --standalone --real float"), "warning") == NULL);
    for (int round = 0; round < 2; round++) {
        shell("for f in example.c kinetics.c kinetics.ode; do echo mine >> out/$f; done;"
              "echo foreign > out/smith_driver.c");
        const char *report = emit_into("out", KINETICS " --standalone");
        assert_contains(report, "example.c as it is, since it is yours");
        assert_contains(report, "kinetics.c had to be replaced, and has been edited");
    }
    ck_assert_str_eq(shell("cd out; grep -lx 'mine\\|foreign' * | xargs"),
                     "example.c kinetics.c.kept kinetics.c.kept2 kinetics.ode.kept "
                     "kinetics.ode.kept2 smith_driver.c.kept smith_driver.c.kept2\n");
}
END_TEST

START_TEST(only_what_no_stepper_needs_is_removed)
{
    emit_into("out", KINETICS " --standalone --batch");
    assert_contains(emit_into("out", KINETICS " --standalone --batch --name other"),
                    "since it is another stepper's");
    assert_contains(emit_into("out", KINETICS " --standalone"),
                    "no longer needed: kinetics_batch.c, kinetics_batch.h\n");
    ck_assert(exists("out/other_batch.c") && exists("out/smith_batch.c"));
    shell("echo mine >> out/other_batch.c");
    assert_contains(emit_into("out", KINETICS " --standalone --name other"), "other_batch.c.kept");
    ck_assert(!exists("out/other_batch.c") && !exists("out/smith_batch.c"));
    shell("$CC out/*.c -lm && ./a.out");
    assert_contains(emit_into("out", KINETICS " --standalone --real float"),
                    "other.h is in another precision");
}
END_TEST

START_TEST(an_edit_to_the_copied_model_outlives_its_regeneration)
{
    const char *arguments = keep(string_printf("emit radau:2 --model %s", scratch_path("m.ode")));
    scratch_file("m.ode", "x' = -x\n");
    emit_into("out", arguments);
    scratch_file("m.ode", "x' = -2*x\n");
    ck_assert(strstr(emit_into("out", arguments), "warning") == NULL);
    shell("cd out; echo 'init x=5' >> m.ode; eval \"$(sed -n '1s|^/\\* ||p' m.h)\"");
    emit_into("out", arguments);
    assert_contains(contents_of(scratch_path("out/m.ode.kept")), "init x=5");
}
END_TEST

static const char *const COMMANDS[] = {
    "stepsmith emit radau:2 --model 'a b/m.ode' --name it --batch -o out",
    "cat a*/* | stepsmith emit rkc --model /dev/stdin --name it -o out; cmp a*/* out/it.ode",
    "stepsmith emit radau:2 --model /dev/stdin --name it --standalone -o out < 'a b/m.ode'",
    "stepsmith emit radau:2 --model 'a b/m.ode' --name it --single-file --with cmake,python -o out",
    "cat a*/m.ode | stepsmith emit radau:2 --model /dev/stdin --name it --single-file -o out",
    "stepsmith emit $root/tests/data/methods/tr_bdf2.txt --name it -o out",
    "cp $root/tests/data/methods/tr_bdf2.txt \"it's one\"; stepsmith emit it*one --name it -o out",
    "mkdir out; cp a*/m.ode out; stepsmith emit gauss:2 --model out/m.ode --name it -o out",
};

START_TEST(the_command_in_the_header_regenerates_the_folder)
{
    shell("mkdir 'a b'; printf \"# caf\\303\\251\\r\\nx' = -x\\r\\n\" > 'a b/m.ode'");
    shell(COMMANDS[_i]);
    shell("cp -R out again; cd again; rm *.[ch]; eval \"$(sed -n '1s|^/\\* ||p' ../out/it.h)\";"
          "diff -r . ../out");
}
END_TEST

START_TEST(precisions_do_not_link_with_each_other)
{
    emit_into("double", KINETICS);
    emit_into("float", KINETICS " --real float");
    scratch_file("main.c", "#include \"kinetics.h\"\n"
                           "static char w[KINETICS_WORKSPACE_BYTES];\n"
                           "int main(void) { smith_stepper s; return\n"
                           "kinetics_init(&s, w, sizeof w, 0, 0, 0) || smith_step(&s, 1e-4F); }\n");
    ck_assert_str_eq(
        shell("for caller in double float; do for stepper in double float; do\n"
              "if $CC -I$root/runtime -I$caller main.c $stepper/*.c -lm 2> log; then ./a.out &&\n"
              "echo runs; else grep -o 'kinetics_init[_a-z]*' log | sed 1q; fi; done; done"),
        "runs\nkinetics_init\nkinetics_init_float\nruns\n");
}
END_TEST

/* A stand-in for a later release is a copy with another number. */
START_TEST(versions_of_the_runtime_are_kept_apart)
{
    emit_into("a", KINETICS " --standalone --name a");
    emit_into("b", KINETICS " --standalone --name b");
    shell("sed -i 's/\\(define SMITH_RUNTIME_VERSION\\) .*/\\1 99/' b/smith_types.h\n"
          "sed -i 's/\\(OF_VERSION_\\|!= \\)[0-9]*/\\199/' b/smith.h; rm b/example.c\n"
          "$CC a/*.c b/*.c -lm && ./a.out");
    scratch_file("both.c", "#include \"a/a.h\"\n#include \"b/b.h\"\n");
    assert_contains(shell("! $CC -c both.c 2>&1"), "need a source file each");
}
END_TEST

static const char *const FLAT_SCHEMES[] = {"radau:3 --batch", "rkc --batch", "taylor:3 --batch"};

START_TEST(the_flat_call_goes_on_from_where_it_stopped)
{
    emit_into("out", keep(string_printf("emit %s --model tests/vendor/decay.ode --standalone",
                                        FLAT_SCHEMES[_i])));
    ck_assert_str_eq(shell("rm out/example.c; cd out; $CC -c *.c; ar rcs libit.a *.o\n"
                           "$CC -I. $root/tests/vendor/flat.c libit.a -lm && ./a.out"),
                     "");
}
END_TEST

static const char *const ITERATING[] = {"radau:2", "gauss:3", "radau:3 --large",
                                        "tests/data/methods/tr_bdf2.txt"};

START_TEST(a_budget_fixes_the_iterations_and_reports_too_few)
{
    emit_into("out",
              keep(string_printf("emit %s --name cubic --model %s --standalone", ITERATING[_i],
                                 scratch_file("m.ode", "x' = -x^3\ninit x=1\n"))));
    ck_assert_str_eq(
        shell("cp $root/tests/vendor/budget.c out/example.c; $CC out/*.c -lm; ./a.out"), "");
}
END_TEST

START_TEST(a_single_file_replaces_a_whole_folder)
{
    emit_into("out", KINETICS " --standalone --batch --with cmake,fortran,python");
    emit_into("out", KINETICS " --single-file");
    ck_assert_str_eq(shell("ls -A out"), "kinetics.c\nkinetics.h\n");
    ck_assert_str_eq(shell("$CC -c out/kinetics.c; nm -g --defined-only kinetics.o > names\n"
                           "grep -c ' kinetics_integrate' names; ! grep -v ' kinetics_' names &&\n"
                           "! grep 'smith_\\|SMITH_' out/kinetics.h && ! grep smith_tanh out/*.c"),
                     "1\n");
}
END_TEST

static const struct {
    const char *arguments, *cause;
} REFUSALS[] = {
    {"emit radau:2 --single-file", "needs --model"},
    {"emit delay:2 --model tests/data/delay/line.ode --with python", "without delays"},
    {KINETICS " --single-file --batch", "cannot take --batch"},
    {KINETICS " --with cmake,rust", "not 'rust'"},
    {KINETICS " --with python --real quad", "NumPy lacks"},
    {KINETICS " --with python --name numpy", "would hide a module"},
    {KINETICS " --with fortran --name a_name_of_more_than_forty_characters_in_all", "40 char"},
};

START_TEST(what_cannot_be_packaged_is_refused)
{
    assert_refused(STEPSMITH("%s -o %s", REFUSALS[_i].arguments, scratch_path("out")),
                   REFUSALS[_i].cause);
    ck_assert(!exists("out"));
}
END_TEST

void add_vendor_tests(TCase *tests)
{
    tcase_add_test(tests, edits_are_kept_and_unedited_files_are_not);
    tcase_add_test(tests, only_what_no_stepper_needs_is_removed);
    tcase_add_test(tests, an_edit_to_the_copied_model_outlives_its_regeneration);
    ADD_TABLE_TEST(tests, the_command_in_the_header_regenerates_the_folder, COMMANDS);
    tcase_add_test(tests, precisions_do_not_link_with_each_other);
    tcase_add_test(tests, versions_of_the_runtime_are_kept_apart);
    ADD_TABLE_TEST(tests, the_flat_call_goes_on_from_where_it_stopped, FLAT_SCHEMES);
    ADD_TABLE_TEST(tests, a_budget_fixes_the_iterations_and_reports_too_few, ITERATING);
    tcase_add_test(tests, a_single_file_replaces_a_whole_folder);
    ADD_TABLE_TEST(tests, what_cannot_be_packaged_is_refused, REFUSALS);
}
