#include <string.h>

#include "base/decimal.h"
#include "drawing.h"
#include "parameter/ranges.h"
#include "support.h"

/* P/(1 - g z)^s, with P of degree s and order s. */
#define SDIRK_3 \
    "g = 0.4\nR = (1 + (1 - 3*g)*z + (1/2 - 3*g + 3*g^2)*z^2 + (1/6 - 3/2*g + 3*g^2 - " \
    "g^3)*z^3)/(1 - g*z)^3"
#define SDIRK_5 \
    "g = 1\nR = (1 + (1 - 5*g)*z + (1/2 - 5*g + 10*g^2)*z^2 + (1/6 - 5/2*g + 10*g^2 - " \
    "10*g^3)*z^3 + (1/24 - 5/6*g + 5*g^2 - 10*g^3 + 5*g^4)*z^4 + (1/120 - 5/24*g + 5/3*g^2 - " \
    "5*g^3 + 5*g^4 - g^5)*z^5)/(1 - g*z)^5"

/* A method file, or else a scheme. */
static const struct {
    const char *file, *arguments, *part;
} RANGES[] = {
    {"theta = 1\ntheta | theta\n---\n| 1", " --vary theta=-1:2", "for 0.5 <= theta <= 2 (proved)"},
    {SDIRK_3, " --vary g=0:2 --digits 10", "for 1/3 <= g <= 1.0685790213 (proved)"},
    {SDIRK_5, " --vary g=0.1:1.5 --digits 10 --format json",
     "[[\"0.2465051931\", \"0.3618033989\"], [\"0.4207825128\", \"0.4732683913\"]]"},
    /* The table is not defined at g = 1/2, which splits the range. */
    {"g = 1\nb = (1/2 - g)/(1 - 2*g)\ng | g\n1 - g | 1 - 2*g, g\n---\n| 1 - b, b",
     " --vary g=0:0.75", "0.25 <= g < 0.5 (proved)"},
    {"g = 1\nR = (1 + (1 - g*sqrt(2))*z)/(1 - g*sqrt(2)*z)", " --vary g=-1:1 --digits 12",
     "\n  A-stable for 0.353553390593 <= g <= 1 (proved)\n"},
    /* Two steps, of which a = 1/3 is bdf:2. */
    {"a = 0\nchar = (w - 1)*(w - a) - z*(1 - a)*w^2", " --vary a=-2:2",
     "for -1 <= a <= 1/3 (proved)\n"},
    {"g = 1\ny[n+1] = y[n] + h*(g*f[n+1] + (1 - g)*f[n])", " --vary g=0:1",
     "for 0.5 <= g <= 1 (proved)"},
    /* At a = 1 the root w = 1 is double. */
    {"a = 0\nchar = (w - a)*(w - 1 - z*w)", " --vary a=-2:2", "for -1 <= a < 1 (proved)\n"},
    /* Only at g = 1 does the pole on the left cancel. */
    {"g = 0\nR = (1 + g*z)/(1 + z)/(1 - z)", " --vary g=0:2",
     "to 2\n  A-stable for g = 1 (proved)\n"},
    {NULL, "hermite:0,c,1 --vary c=0:1", "from 0 to 1\n  A-stable for 0.5 <= c < 1 (proved)\n"},
    {NULL, "hermite:0,c,1 --vary c=0:1 --format json --digits 0",
     "\"a_stable_ranges\": [[\"0.5000000000\", \"1.0000000000\"]], \"ends_included\": [[true, "
     "false]]}\n"},
    {NULL, "hermite:c@1,6/7@1,1@1 --vary c=0.01:1 --digits 12",
     "to 6/7, where the nodes stay in order\n  A-stable for 0.01 <= c <= 0.162793758554 (proved)\n"
     "    the upper end is a root of -1295 + 11228 c - 18210 c^2 - 12796 c^3 + 7056 c^4\n"},
    {NULL, "hermite:0,1,end --vary end=0:100", "A-stable for 1 < end <= 2 (proved)"},
    {NULL, "hermite:c@1,1@1 --vary c=0.001:0.999", "A-stable in no range of c (proved)"},
    {NULL, "hermite:0,c,1 --vary c=0:1 --format latex", "\\[ 0.5 \\le \\textit{c} < 1. \\]"},
};

START_TEST(ranges_have_the_known_ends)
{
    const char *path = RANGES[_i].file != NULL ? scratch_file("method.txt", RANGES[_i].file) : "";
    assert_contains(output_of(STEPSMITH("angle %s%s", path, RANGES[_i].arguments)),
                    RANGES[_i].part);
}
END_TEST

static bool is_in_ranges(const range_list *ranges, const fmpq_t value)
{
    const double x = rational_to_double(value);
    bool inside = false;
    for (size_t i = 0; i < ranges->count; i++)
        inside |= ball_estimate(ranges->items[i].ends[0].value.ball) < x &&
                  x < ball_estimate(ranges->items[i].ends[1].value.ball);
    return inside;
}

START_TEST(ranges_agree_with_the_proof_at_random_values)
{
    enum { SCHEMES = 12, VALUES = 12, GRID = 1009 };
    int seen[2] = {0, 0};
    fmpq_t value;
    fmpq_init(value);
    random_seed(4);
    for (int trial = 0; trial < SCHEMES; trial++) {
        const char *name = keep(
            string_printf("hermite:%sc@%ld,%ld/10@%ld,1@%ld", random_below(2) ? "0," : "",
                          random_below(2), 5 + random_below(5), random_below(2), random_below(2)));
        free_parameter p;
        range_list ranges;
        fault why = {0};
        ck_assert(free_parameter_init(&p, "c=0:1/2", &why) &&
                  free_parameter_of_scheme(&p, name, &why) &&
                  range_list_init(&ranges, &p, 10, &why));
        for (int i = 0; i < VALUES; i++) {
            fmpq_set_si(value, 1 + random_below(GRID / 2), GRID);
            const bool stable = parameter_angle(&p, value) == 90;
            ck_assert_msg(stable == is_in_ranges(&ranges, value), "%s at %g", name,
                          fmpq_get_d(value));
            seen[stable]++;
        }
        range_list_clear(&ranges);
        free_parameter_clear(&p);
    }
    ck_assert(seen[0] >= 20 && seen[1] >= 20);
    fmpq_clear(value);
}
END_TEST

START_TEST(the_plot_shows_the_angle_and_the_ranges)
{
    const char *path = scratch_path("angle.svg");
    output_of(STEPSMITH("angle hermite:0,c,1 --vary c=0:1 --plot %s", path));
    const char *svg = contents_of(path);
    assert_well_formed(svg);
    assert_contains(svg, ">no stable sector<");
    outline proved = drawn_path(svg, "line c1");
    const loop *line = proved.loops;
    const box frame = drawn_frame(svg);
    ck_assert_double_eq_tol(line->points[0].x, frame.left + frame.width / 2, 0.1);
    ck_assert_double_eq_tol(line->points[line->count - 1].x, frame.left + frame.width, 0.1);
    outline_clear(&proved);
}
END_TEST

static const struct {
    const char *arguments, *cause;
} REFUSED[] = {
    {"hermite:0,c,1 --vary c", "expected NAME=FROM:TO"},
    {"hermite:0,c,1 --vary c=1:0", "FROM must be below TO"},
    {"hermite:0,c,1 --vary c=0:x", "--vary"},
    {"hermite:0,c,1 --vary g=0:1", "needs g in the place of one node"},
    {"hermite:c,c,1 --vary c=0:1", "in the place of one node"},
    {"radau:3 --vary c=0:1", "in the place of one node"},
    {"hermite:0,c,1 --vary c=2:3", "between its neighbours"},
    {"hermite:0,c@40,1 --vary c=0:1", "past the limit of 32"},
    {"hermite:0,c,1 radau:2 --vary c=0:1", "takes one scheme or file"},
    {"hermite:0,c,1 --vary c=0:1 --claim 90", "cannot go with --vary"},
    {"hermite:0,c,1 --vary c=0:1 --plot method.txt", "writes SVG"},
    {"radau:2 --plot a.svg", "--plot goes with --vary"},
};

START_TEST(bad_requests_are_refused)
{
    assert_refused(STEPSMITH("angle %s", REFUSED[_i].arguments), REFUSED[_i].cause);
}
END_TEST

static const struct {
    const char *file, *cause;
} REFUSED_FILES[] = {
    {"R = 1/(1 - z)", "does not define g"},
    {"g = 1\nR = 1/(1 - z)", "depends on g"},
    {"g = 1\nR = 1/(1 - sqrt(g)*z)", "method.txt:2:12: what is varied may not stand in a root"},
    {"g = 1\nR = 1/(1 - 2^g*z)", "an exponent"},
    {"g = 1\nR = 1/(1 - g^65*z)", "degree 64 or less"},
};

START_TEST(a_file_must_depend_rationally_on_the_parameter)
{
    const char *path = scratch_file("method.txt", REFUSED_FILES[_i].file);
    assert_refused(STEPSMITH("angle %s --vary g=0:1", path), REFUSED_FILES[_i].cause);
}
END_TEST

void add_parameter_tests(TCase *tests)
{
    ADD_TABLE_TEST(tests, ranges_have_the_known_ends, RANGES);
    tcase_add_test(tests, ranges_agree_with_the_proof_at_random_values);
    tcase_add_test(tests, the_plot_shows_the_angle_and_the_ranges);
    ADD_TABLE_TEST(tests, a_file_must_depend_rationally_on_the_parameter, REFUSED_FILES);
    ADD_TABLE_TEST(tests, bad_requests_are_refused, REFUSED);
}
