/* usage: run-tests PROGRAM SCRATCH-FOLDER. Set CK_RUN_CASE to run one suite. */
#include <signal.h>
#include <stdlib.h>

#include "support.h"

/* Only a guard against a hang: speed is for the benchmarks. */
enum { TIMEOUT_SECONDS = 300 };

static void add_case(Suite *suite, const char *name, void (*add_tests)(TCase *))
{
    TCase *tests = tcase_create(name);
    tcase_set_timeout(tests, TIMEOUT_SECONDS);
    add_tests(tests);
    suite_add_tcase(suite, tests);
}

int main(int count, char **words)
{
    if (count != 3) {
        fputs("usage: run-tests PROGRAM SCRATCH-FOLDER\n", stderr);
        return 2;
    }
    program_path = words[1];
    scratch_root = words[2];
    /* The Makefile names one that other checks share. */
    setenv("STEPSMITH_CACHE", keep(string_printf("%s/cache", scratch_root)), 0);
    signal(SIGHUP, SIG_DFL); /* a test sends it, and under nohup it would be ignored */
    Suite *suite = suite_create(getenv("CK_RUN_CASE") != NULL ? getenv("CK_RUN_CASE") : "all");
#define ADD_SUITE(name) add_case(suite, #name, add_##name##_tests);
    SUITES(ADD_SUITE)
    SRunner *runner = srunner_create(suite);
    srunner_run_all(runner, CK_ENV);
    const bool passed = srunner_ntests_failed(runner) == 0 && srunner_ntests_run(runner) > 0;
    srunner_free(runner);
    return passed ? 0 : 1;
}
