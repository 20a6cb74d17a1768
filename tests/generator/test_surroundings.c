/* Where the program meets the system: its cache, signals, other people's files and odd settings. */
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "support.h"

/* A stand-in for the compiler, which takes no time. It logs its calls, and its program prints a
 * row. $SLOW says which of the two is to hang, in a process that it names in the file `pid`, for
 * longer than a test may take. */
static const char PRELUDE[] =
    "S=$(cd \"$(dirname \"$1\")\" && pwd)/$(basename \"$1\") ROOT=$PWD\n"
    "W=$(mktemp -d) && trap 'rm -rf \"$W\"' EXIT && cd \"$W\" || exit 1\n"
    "cat > cc << 'END'\n"
    "#!/bin/sh\n"
    "echo \"$*\" >> log\n"
    "while [ \"$1\" != -o ]; do shift; done\n"
    "[ \"$SLOW\" != compiler ] || { sleep 400 & echo $! > pid; wait; }\n"
    "printf '#!/bin/sh\\n[ -z \"$SLOW\" ] || { echo $$ > pid; exec sleep 400; }\\n"
    "echo t,x; echo 1,2\\n' > \"$2\" && chmod +x \"$2\"\n"
    "END\n"
    "chmod +x cc && mkdir 'my tmp' && echo \"x' = 1\" > m.ode\n"
    "export CC=./cc STEPSMITH_CACHE=cache TMPDIR=\"$W/my tmp\"\n"
    "solves() { : > log; [ \"$(\"$S\" solve \"${1:-m.ode}\" 2> said | tail -n 1)\" = 1,2 ]; }\n"
    "compiled() { [ \"$(wc -l < log)\" -eq \"$1\" ]; }\n"
    "is_tidy() { [ -z \"$(ls -A 'my tmp')$(find . -type d -path './cache/*')\" ]; }\n"
    "set -ex\n";

/* In a folder of its own under /tmp, since the build's may be one that others can write to. */
static void run_script(const char *body)
{
    const char *path = scratch_file("script.sh", keep(string_printf("%s%s\n", PRELUDE, body)));
    unsetenv("TMPDIR");
    const outcome result = run_command(keep(string_printf("sh %s %s", path, program_path)));
    const size_t length = strlen(result.errors);
    ck_assert_msg(result.status == 0, "%s", result.errors + (length > 1500 ? length - 1500 : 0));
}

static const char *const CACHE_SCRIPTS[] = {
    /* A damaged program is made again, and so is just the object that is damaged. */
    "solves; solves; compiled 0\n"
    "program=$(ls cache/* | grep -v '\\.'); object=$(ls cache/*.o | head -n 1)\n"
    "printf '#!/bin/sh\\n' > $program; solves; compiled 1\n"
    "chmod -x $program; solves; compiled 1\n"
    "rm $program; echo > $object; solves; compiled 2\n"
    "solves; compiled 0; is_tidy",

    /* The oldest go first, and nothing that is not the cache's own. */
    "solves; hash=0123456789abcdef0123456789abcde; program=$(ls cache/* | grep -v '\\.')\n"
    "for file in ${hash}0 ${hash}1 notes; do dd of=cache/$file bs=1048576 seek=200 count=0; done\n"
    "mkdir cache/${hash}2-left cache/mine; touch cache/${hash}2-left/solver\n"
    "touch -t 200001010000 cache/notes cache/mine cache/${hash}2-left $program\n"
    "touch -t 200101010000 cache/${hash}0; touch -t 200201010000 cache/${hash}1\n"
    "solves; echo \"x' = 2\" > other.ode; solves other.ode\n"
    "[ ! -e cache/${hash}0 ]; [ ! -e cache/${hash}2-left ]\n"
    "ls cache/${hash}1 cache/notes cache/mine $program",

    /* Nothing is run from where others can write. */
    "export STEPSMITH_CACHE=above/cache; solves; program=$(ls above/cache/* | grep -v '\\.')\n"
    "chmod o+w $program; solves; compiled 1\n"
    "for open in above/cache above; do\n"
    "    chmod o+w $open; solves; [ -s log ]; grep \"not cached: others.*$open\\$\" said\n"
    "    chmod o-w $open\n"
    "done\n"
    "chmod 1777 above; solves; compiled 0; is_tidy\n"
    "if chgrp daemon above/cache; then chmod g+w above/cache; solves; [ -s log ]; fi",
};

START_TEST(the_cache_survives_bad_luck)
{
    run_script(CACHE_SCRIPTS[_i]);
}
END_TEST

static const struct {
    const char *signal, *slow, *settings, *options;
} SIGNALS[] = {
    {"TERM", "solver", "", ""},
    {"HUP", "compiler", "", ""},
    {"USR1", "compiler", "STEPSMITH_CACHE=/dev/null", ""},
    {"ALRM", "solver", "STEPSMITH_CACHE=/dev/null", "--plot p.svg"},
};

START_TEST(a_signal_ends_the_children_and_leaves_no_files)
{
    run_script(keep(string_printf(
        "SLOW=%s %s \"$S\" solve m.ode %s & ours=$!\n"
        "until [ -s pid ]; do kill -0 $ours; sleep 0.02; done\n"
        "kill -%s $ours; status=0; wait $ours || status=$?\n"
        "[ $(kill -l $status) = %s ]; is_tidy; [ ! -e p.svg ]\n"
        "is_running() { kill -0 $(cat pid) && ! grep -qs zombie /proc/$(cat pid)/status; }\n"
        "for try in 1 2 3 4 5; do ! is_running || sleep 1; done\n"
        "if is_running; then kill $(cat pid); false; fi",
        SIGNALS[_i].slow, SIGNALS[_i].settings, SIGNALS[_i].options, SIGNALS[_i].signal,
        SIGNALS[_i].signal)));
}
END_TEST

static const char *const SETTING_SCRIPTS[] = {
    "bash -c 'trap \"\" CHLD; exec \"$0\" solve m.ode' \"$S\" | grep 1,2",

    "export TMPDIR=/no/such/folder STEPSMITH_CACHE=/dev/null; solves",

    "mkdir 'a b'; mv cc 'a b'; export CC='\"./a b/cc\" -DA=\"x  \\\"y\\\"\" '\\''-DB=$z'\\'' "
    "-DC=\\ 1'\n"
    "solves; grep -F -- '-DA=x  \"y\" -DB=$z -DC= 1 -O2' log",

    /* The header stands for those of a library in a folder of its own. */
    "mkdir lib; touch lib/far.h; export CC='cc \"-DGREETING=a b\"' CPPFLAGS='-include far.h'\n"
    "printf '#!/bin/sh\\ncase $1 in *-I) echo -I%s;; *) echo -L%s;; esac' $W/lib $W/lib > pc\n"
    "chmod +x pc; export PKG_CONFIG=./pc\n"
    "sh \"$ROOT/gen/dependencies.sh\" libraries | grep -- \"-L$W/lib.*-rpath,$W/lib.*-lgmp\"\n"
    "sh \"$ROOT/gen/dependencies.sh\" includes | grep -- \"-isystem $W/lib\"",
};

/* A word for each state would not fit on the command line of a large model's solver. */
START_TEST(one_word_keeps_all_states_positive)
{
    run_script("sed 's/echo 1,2/echo $#/' cc > counter; chmod +x counter; export CC=./counter\n"
               "echo \"u[1..1000]' = 1\" > m.ode\n"
               "words=$(\"$S\" solve m.ode --scheme rkc --nonnegative all | tail -n 1)\n"
               "[ \"$words\" -lt 100 ]");
}
END_TEST

START_TEST(odd_settings_work)
{
    run_script(SETTING_SCRIPTS[_i]);
}
END_TEST

static const char *const WRITERS[] = {
    "angle bdf:2 --certificate",
    "plot bdf:2 -o",
    "angle hermite:c,1 --vary c=0.3:0.4 --plot",
    "solve tests/data/kinetics.ode --plot",
    "compare tests/data/kinetics.ode radau:2 --plot",
};

START_TEST(an_output_never_replaces_a_file_of_another_kind)
{
    static const char METHOD[] = "R = 1/(1 - z)\n";
    const char *path = scratch_file("method", METHOD);
    assert_refused(STEPSMITH("%s %s", WRITERS[_i], path), "would replace");
    const char *link = scratch_path("link.svg");
    ck_assert_int_eq(symlink("method", link), 0);
    assert_refused(STEPSMITH("%s %s", WRITERS[_i], link), "would replace");
    ck_assert_str_eq(contents_of(path), METHOD);
    path = scratch_file("method.svg", METHOD);
    assert_refused(STEPSMITH("plot %s -o %s", path, path), "would replace the input");
}
END_TEST

START_TEST(an_output_replaces_one_of_its_own_kind)
{
    const char *path = scratch_file("empty", "");
    output_of(STEPSMITH("%s %s", WRITERS[_i], path));
    output_of(STEPSMITH("%s %s", WRITERS[_i], path));
    assert_refused(STEPSMITH("%s %s", WRITERS[1 - _i], path), "would replace");
}
END_TEST

static const struct {
    const char *name, *in_json;
} FILE_NAMES[] = {
    {"\xce\xb1\xf0\x9f\x99\x82", "/\xce\xb1\xf0\x9f\x99\x82\""},
    {"caf\xe9", "/caf\\u00e9\""},
    {"\xed\xa0\x80", "/\\u00ed\\u00a0\\u0080\""},            /* a surrogate */
    {"\xe0\x80\xa2", "/\\u00e0\\u0080\\u00a2\""},            /* a quote, in too many bytes */
    {"\xf4\x90\x80\x80", "/\\u00f4\\u0090\\u0080\\u0080\""}, /* past the last character */
};

START_TEST(json_is_utf8_whatever_a_file_is_named)
{
    const char *path = scratch_file(FILE_NAMES[_i].name, "R = 1/(1 - z)\n");
    assert_contains(output_of(STEPSMITH("check %s --format json", path)), FILE_NAMES[_i].in_json);
}
END_TEST

void add_surroundings_tests(TCase *tests)
{
    ADD_TABLE_TEST(tests, the_cache_survives_bad_luck, CACHE_SCRIPTS);
    ADD_TABLE_TEST(tests, a_signal_ends_the_children_and_leaves_no_files, SIGNALS);
    tcase_add_test(tests, one_word_keeps_all_states_positive);
    ADD_TABLE_TEST(tests, odd_settings_work, SETTING_SCRIPTS);
    ADD_TABLE_TEST(tests, an_output_never_replaces_a_file_of_another_kind, WRITERS);
    tcase_add_loop_test(tests, an_output_replaces_one_of_its_own_kind, 0, 2);
    ADD_TABLE_TEST(tests, json_is_utf8_whatever_a_file_is_named, FILE_NAMES);
}
