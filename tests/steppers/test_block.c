#include <string.h>

#include "support.h"

static const struct {
    const char *arguments, *part;
} PRINTED[] = {
    {"hermite:0@2,4/9,1@3 --format json", "\"order\": 9, \"block_bounded\": false}"},
    {"hermite:s=3,p=1 --format json", "\"order\": 6, \"block_bounded\": true}"},
    {"hermite:0@1,1/2@1,1@2 --format json", "\"block_bounded\": true}"},
    {"jacobi:2,2,3", "  inner nodes        not all bounded as z goes to infinity\n"},
    {"tests/data/methods/sdirk2.txt --format json", "\"order\": 2, \"block_bounded\": null}"},
    {"bdf:3 --format json", "\"order\": 3, \"block_bounded\": null}"},
    {"hermite:0@2,4/9,1@3 --nodes --format json",
     "\"inner_nodes\": [{\"node\": \"4/9\", \"alpha\": null, \"bounded\": false}]"},
    {"hermite:s=2,p=1 --nodes --digits 3 --format latex",
     "& 4 & $86.041^\\circ$ & A($\\alpha$)-stable & $0$ \\\\\n\\quad at 1 & & $8"},
    {"pade:1,2 --nodes --format json", "\"inner_nodes\": []"},
    {"radau:2 lobatto:4 --nodes", "\n  at 0.276393202250  -      90     -"},
};

START_TEST(reports_hold_the_known_values)
{
    assert_contains(output_of(STEPSMITH("angle %s", PRINTED[_i].arguments)), PRINTED[_i].part);
}
END_TEST

/* The growth factor at a scheme's first inner node, worked out from M. */
static const struct {
    const char *scheme, *function;
} FIRST_NODES[] = {
    {"radau:2", "R = (2 - 2/3*z)/(2 - 4/3*z + z^2/3)"},
    {"gauss:2", "R = (2 - z/sqrt(3))/(2 - z + z^2/6)"},
    {"gauss:3", "R = (6 - 3*sqrt(15)/5*z + 3/10*z^2)/(6 - 3*z + 3/5*z^2 - z^3/20)"},
    {"radau:3", "c = (4 - sqrt(6))/10\n"
                "R = (6 + (6*c - 18/5)*z + (3*c^2 - 18/5*c + 9/10)*z^2)/"
                "(6 - 18/5*z + 9/10*z^2 - z^3/10)"},
};

/* A method file is proved with exact square roots, and an irrational node with balls. */
START_TEST(a_node_has_the_angle_of_its_growth_factor)
{
    const char *path = scratch_file("node.txt", FIRST_NODES[_i].function);
    const char *alpha = strstr(output_of(STEPSMITH("angle %s --format json", path)), "\"alpha\"");
    const char *nodes =
        strstr(output_of(STEPSMITH("angle %s --nodes --format json", FIRST_NODES[_i].scheme)),
               "\"inner_nodes\"");
    ck_assert(alpha != NULL && nodes != NULL);
    assert_contains(keep(string_slice(nodes, strcspn(nodes, "}"))),
                    keep(string_slice(alpha, strcspn(alpha, ",") + 1)));
}
END_TEST

START_TEST(only_collocation_schemes_have_nodes)
{
    assert_refused(STEPSMITH("angle radau:2 bdf:2 --nodes"), "bdf:2 is not the name of one");
}
END_TEST

void add_block_tests(TCase *tests)
{
    ADD_TABLE_TEST(tests, reports_hold_the_known_values, PRINTED);
    ADD_TABLE_TEST(tests, a_node_has_the_angle_of_its_growth_factor, FIRST_NODES);
    tcase_add_test(tests, only_collocation_schemes_have_nodes);
}
