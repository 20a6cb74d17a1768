#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/decimal.h"
#include "design/design.h"
#include "scheme/collocation.h"
#include "support.h"

/* The first string that follows the key. */
static const char *json_text(const char *json, const char *key)
{
    const char *quoted = keep(string_printf("\"%s\": \"", key));
    assert_contains(json, quoted);
    const char *start = strstr(json, quoted) + strlen(quoted);
    return keep(string_slice(start, strcspn(start, "\"")));
}

static demand demand_of(slong degrees, bool l_stable)
{
    demand wanted = {.l_stable = l_stable};
    fmpq_init(wanted.degrees);
    fmpq_set_si(wanted.degrees, degrees, 1);
    return wanted;
}

START_TEST(the_order_6_block_becomes_l_stable)
{
    const char *json = output_of(STEPSMITH("design hermite:s=3,p=1 --format json"));
    const char *name = json_text(json, "scheme");
    assert_contains(output_of(STEPSMITH("angle %s --format json", name)), "\"l_stable\": true");
    scheme s = derived(name);
    fmpq_t constant;
    fmpq_init(constant);
    collocation_error_constant(constant, s.nodes);
    ck_assert_double_le(fabs(fmpq_get_d(constant)), 9.8e-7);
    ck_assert_double_eq_tol(strtod(json_text(json, "error_constant"), NULL), fmpq_get_d(constant),
                            1e-20);
    ck_assert(s.order == 6 && s.nodes->count == 3 && fmpq_is_one(s.nodes->end));
    for (slong i = 0; i < 3; i++)
        ck_assert(s.nodes->nodes[i].conditions == 2 &&
                  fmpq_height_bits(s.nodes->nodes[i].place.rational) <= 7);
    fmpq_clear(constant);
    scheme_clear(&s);
}
END_TEST

static const struct {
    const char *arguments;
    int status;
    const char *part;
} ANSWERS[] = {
    {"hermite:s=2,p=1", 1,
     "Found no L-stable scheme with the shape of hermite:s=2,p=1.\n"
     "The best angle found is 89.9"},
    {"hermite:s=2,p=1 --format json", 1, "\"meets_demand\": false"},
    {"hermite:s=2,p=1 --angle 88", 0, "Best found A(88)-stable scheme"},
    {"hermite:0,1/3@1,1", 1, "90 degrees; --stability A asks for no more"},
    /* Only nodes from 1/2 up are A-stable, and 1/2 has the least constant. */
    {"hermite:0,1/3@1,1 --stability A", 0, "\nhermite:0,1/2@1,1 "},
    {"hermite:0@1,1/2,1", 1, "R is unbounded"},
    {"pade:0,3", 1, "It has no inner node to move.\nThe best angle found is 88.230152 degrees."},
    {"hermite:0,1,2@1 --format json", 0,
     "{\"scheme\": \"jacobi:1,1,2\", \"meets_demand\": true, "
     "\"order\": 5, \"error_constant\": \"2.77777777777777"},
    {"--order 3 --format json", 0,
     "\"cost\": {\"conditions\": 2, \"nodes\": 2, \"derivatives\": 0, \"shifted_systems\": 1}}\n{"},
};

START_TEST(answers_say_what_was_found)
{
    const outcome result = STEPSMITH("design %s", ANSWERS[_i].arguments);
    ck_assert_int_eq(result.status, ANSWERS[_i].status);
    assert_contains(result.output, ANSWERS[_i].part);
}
END_TEST

START_TEST(the_same_command_gives_the_same_answer)
{
    const char *first = output_of(STEPSMITH("design hermite:1@1,2@2"));
    ck_assert_str_eq(first, output_of(STEPSMITH("design hermite:1@1,2@2")));
}
END_TEST

static const struct {
    const char *arguments, *cause;
} REFUSED[] = {
    {"--seed 2", "either SCHEME or --order N"},
    {"radau:2 --order 3", "either SCHEME or --order N"},
    {"bdf:3", "has no nodes to move"},
    {"hermite:s=3,p=1 hermite:s=13,p=1", "26 conditions are past the limit of 24"},
    {"--order 25", "--order"},
    {"radau:2 --angle 91", "from 0 to 90 degrees"},
    {"radau:2 --angle 80 --stability A", "not both"},
    {"radau:2 --stability B", "one of L|A"},
};

START_TEST(bad_requests_are_refused)
{
    assert_refused(STEPSMITH("design %s", REFUSED[_i].arguments), REFUSED[_i].cause);
}
END_TEST

/* The floating test must neither hide stable nodes from the search nor lure it to unstable ones. */
START_TEST(the_score_agrees_with_the_proof)
{
    enum { GRID = 97, TRIALS = 40 };
    demand wanted = demand_of(_i == 0 ? 90 : 80, false);
    fmpq *nodes = _fmpq_vec_init(2);
    int seen[2] = {0, 0};
    random_seed(_i);
    for (int trial = 0; trial < TRIALS; trial++) {
        const slong at_start = random_below(2);
        const shape form =
            shape_uniform(at_start, 2, 1 + random_below(2), at_start + random_below(2) + 1);
        fmpq_set_si(nodes, 4 + random_below(GRID / 2 - 6), GRID);
        fmpq_set_si(nodes + 1, GRID - 4 - random_below(GRID / 2 - 6), GRID);
        const double places[] = {fmpq_get_d(nodes), fmpq_get_d(nodes + 1)};
        objective goal;
        finding proved;
        objective_init(&goal, &form, AIM_SMALL_ERROR, wanted.degrees);
        ck_assert(finding_init(&proved, keep(shape_scheme_name(&form, nodes)), &wanted));
        ck_assert_msg((objective_score(&goal, places, INFINITY) < SCORE_UNSTABLE) ==
                          proved.meets_demand,
                      "%s", proved.name);
        seen[proved.meets_demand]++;
        finding_clear(&proved);
    }
    ck_assert(seen[0] >= 3 && seen[1] >= 3);
    _fmpq_vec_clear(nodes, 2);
    fmpq_clear(wanted.degrees);
}
END_TEST

/* These have 89.999998 degrees, by a sliver beside z = 0. */
START_TEST(the_score_sees_a_sliver_of_instability)
{
    demand wanted = demand_of(90, true);
    const shape form = shape_uniform(0, 3, 2, 2);
    objective goal;
    objective_init(&goal, &form, AIM_SMALL_ERROR, wanted.degrees);
    ck_assert_double_gt(objective_score(&goal, (double[]){0.0339, 0.223, 0.8521}, INFINITY), 1);
    ck_assert_double_lt(objective_score(&goal, (double[]){0.031, 0.215, 0.865}, INFINITY), 1);
    fmpq_clear(wanted.degrees);
}
END_TEST

START_TEST(a_constant_that_nearly_vanishes_gives_a_later_one)
{
    demand wanted = demand_of(90, true);
    finding near, far;
    ck_assert(finding_init(&near, "hermite:0,0.40001,1@1", &wanted) &&
              finding_init(&far, "hermite:0,1/3,1@1", &wanted));
    /* That of jacobi:1,1,2, whose node is 2/5. */
    ck_assert_double_eq_tol(fmpq_get_d(near.later_constant), 1.0 / 36000, 1e-8);
    ck_assert(fmpq_is_zero(far.later_constant));
    finding_clear(&far);
    finding_clear(&near);
    fmpq_clear(wanted.degrees);
}
END_TEST

START_TEST(the_table_of_the_manual_is_proved)
{
    demand wanted = demand_of(90, true);
    string_list lines = {0};
    string_list_split(&lines, contents_of("docs/design.md"), "\n");
    int rows[DESIGN_MAX_ORDER + 1] = {0};
    for (size_t i = 0; i < lines.count; i++) {
        const char *line = lines.items[i], *name = strchr(line, '`');
        if (*line != '|' || strtol(line + 1, NULL, 10) == 0)
            continue;
        finding row;
        ck_assert(
            name != NULL &&
            finding_init(&row, keep(string_slice(name + 1, strcspn(name + 1, "`"))), &wanted));
        ck_assert_msg(row.l_stable && row.no_stepper == NULL && fmpq_is_zero(row.later_constant),
                      "%s", row.name);
        ck_assert_str_eq(
            line,
            keep(string_printf("| %ld | `%s` | %s | %ld | %ld | %ld | %ld |", row.order, row.name,
                               keep(decimal_significant(row.error_constant, 4)), row.conditions,
                               row.nodes, row.derivatives, row.shifted_systems)));
        rows[row.order]++;
        finding_clear(&row);
    }
    for (int order = 4; order <= 16; order++)
        ck_assert_int_ge(rows[order], 2);
    string_list_clear(&lines);
    fmpq_clear(wanted.degrees);
}
END_TEST

void add_design_tests(TCase *tests)
{
    tcase_add_test(tests, the_order_6_block_becomes_l_stable);
    ADD_TABLE_TEST(tests, answers_say_what_was_found, ANSWERS);
    tcase_add_test(tests, the_same_command_gives_the_same_answer);
    ADD_TABLE_TEST(tests, bad_requests_are_refused, REFUSED);
    tcase_add_loop_test(tests, the_score_agrees_with_the_proof, 0, 2);
    tcase_add_test(tests, the_score_sees_a_sliver_of_instability);
    tcase_add_test(tests, a_constant_that_nearly_vanishes_gives_a_later_one);
    tcase_add_test(tests, the_table_of_the_manual_is_proved);
}
