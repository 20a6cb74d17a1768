#include "support.h"

#define ROBER "solve tests/data/stiff/rober.ode "

static const struct {
    const char *arguments, *cause;
} REFUSALS[] = {
    {"derve radau:2", "did you mean 'derive'?"},
    {"derive", "needs SCHEME"},
    {"derive radua:2", "did you mean 'radau'?"},
    {"derive radau", "needs arguments"},
    {"derive radau:2 --fromat json", "did you mean '--format'?"},
    {"derive radau:2 --format xml", "must be one of"},
    {"derive radau:2 --format", "needs a value"},
    {"derive radau:2 radau:0", "at least 1"},
    {"derive lobatto:1", "at least 2"},
    {"derive radau:65", "65 conditions are past the limit of 64"},
    {"derive hermite:s=13,p=4", "65 conditions are past the limit of 64"},
    {"derive hermite:1@63,2", "65 conditions are past the limit of 64"},
    {"derive pade:99999999999999999999,1", "past the limit"},
    {"derive hermite:1,2,2", "node 2 is repeated"},
    {"derive hermite:1/2,0.5", "node 0.5 is repeated"},
    {"derive hermite:-1,1", "node -1 is negative"},
    {"derive hermite:2,1", "must be increasing"},
    {"derive hermite:0@3", "one node must be above 0"},
    {"derive hermite:1/0", "divides by zero"},
    {"derive hermite:1,,2", "is not a number"},
    {"derive hermite:1e-40,1", "limit of 30 digits"},
    {"derive hermite:p=1", "s, the number of points, is missing"},
    {"derive hermite:s=2,s=3", "given twice"},
    {"derive pade:0,0", "at least one condition"},
    {"derive radau:3..1", "a range runs"},
    {"derive hermite:s=1..999,p=0..999", "limit of 1000 schemes"},
    {"angle radau:2 --digits 201", "past the limit of 200"},
    {"angle radau:2 --claim 91", "from 0 to 90"},
    {"emit radau:2", "needs -o"},
    {"emit radau:2..3 -o unused", "takes one scheme"},
    {"emit radau:2 --name ../x -o unused", "must be a letter"},
    {"emit radau:2 --name smith_step -o unused", "belongs to the runtime"},
    {"emit radau:2 --name stdarg -o unused", "belongs to the runtime or to C's library"},
    {"emit hermite:1,1.000001 -o unused", "magnify rounding errors"},
    {"solve no-such.ode", "cannot read no-such.ode"},
    {ROBER "--rtol -1", "must be 0 or more"},
    {ROBER "--rtol nan", "not a number"},
    {ROBER "--rtol 0 --atol 0", "cannot both be 0"},
    {ROBER "--step 0", "must be positive"},
    {ROBER "--step 1", "raise --max-steps"},
    {ROBER "--at 1,-1", "both sides of the start"},
    {ROBER "--at -1 --to 1", "before the start"},
    {ROBER "--to 1 --at 2", "beyond the end"},
    {ROBER "--set y4=1", "neither a parameter nor a state"},
    {ROBER "--set y1", "NAME=VALUE"},
};

START_TEST(bad_input_is_exit_2_with_its_cause)
{
    assert_refused(STEPSMITH("%s", REFUSALS[_i].arguments), REFUSALS[_i].cause);
}
END_TEST

START_TEST(help_shows_commands_and_options)
{
    assert_contains(output_of(STEPSMITH("--help")), "lobatto:4");
    assert_contains(output_of(STEPSMITH("solve --help")), "--rtol R");
    assert_contains(output_of(STEPSMITH("--version")), "stepsmith 0.");
}
END_TEST

void add_command_line_tests(TCase *tests)
{
    ADD_TABLE_TEST(tests, bad_input_is_exit_2_with_its_cause, REFUSALS);
    tcase_add_test(tests, help_shows_commands_and_options);
}
