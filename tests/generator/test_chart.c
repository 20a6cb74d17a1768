#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "drawing.h"
#include "figure/ticks.h"
#include "support.h"

/* Clears the chart. */
static const char *rendered(chart *figure)
{
    text out = {0};
    fault why;
    ck_assert_msg(chart_svg(&out, figure, &why), "%s", why.message);
    chart_clear(figure);
    assert_well_formed(text_string(&out));
    return keep(text_release(&out));
}

START_TEST(thinning_keeps_the_extremes)
{
    chart figure = {0};
    chart_panel *panel = chart_add_panel(&figure, NULL, "t", "y");
    chart_series *series = chart_add_series(panel, "y");
    panel->y.low = -4;
    panel->y.high = 4;
    for (int i = 0; i < 1000000; i++)
        chart_add_point(series, i, i == 123457 ? 3 : i == 765431 ? -2 : sin(i));
    const char *svg = rendered(&figure);
    ck_assert_uint_lt(strlen(svg), 80000);
    const box frame = drawn_frame(svg);
    outline drawn = drawn_path(svg, "line");
    ck_assert_uint_eq(drawn.count, 1);
    xy top = drawn.loops->points[0], bottom = top;
    for (const xy *at = drawn.loops->points; at < drawn.loops->points + drawn.loops->count; at++) {
        top = at->y < top.y ? *at : top;
        bottom = at->y > bottom.y ? *at : bottom;
    }
    ck_assert_double_eq_tol(top.x, frame.left + frame.width * 0.123457, 0.02);
    ck_assert_double_eq_tol(top.y, frame.top + frame.height / 8, 0.02);
    ck_assert_double_eq_tol(bottom.y, frame.top + frame.height * 6 / 8, 0.02);
    outline_clear(&drawn);
}
END_TEST

START_TEST(lines_break_at_gaps_and_at_the_frame)
{
    const double values[] = {1, 2, NAN, 3, 4, 0, 5, 6, INFINITY, 7, 1e300, 1e300, 8, -1, 9, NAN};
    chart figure = {0};
    chart_panel *panel = chart_add_panel(&figure, NULL, NULL, NULL);
    chart_series *series = chart_add_series(panel, NULL);
    panel->y = (chart_axis){.logarithmic = true, .low = 0.5, .high = 10};
    for (size_t i = 0; i < COUNT_OF(values); i++)
        chart_add_point(series, (double)i, values[i]);
    const char *svg = rendered(&figure);
    outline drawn = drawn_path(svg, "line");
    ck_assert_uint_eq(drawn.count, 5);
    ck_assert_double_eq_tol(drawn.loops[3].points[1].y, drawn_frame(svg).top, 0.03);
    assert_contains(svg, "<path class=\"mark"); /* the 9, which stands alone */
    outline_clear(&drawn);
}
END_TEST

static const xy AWKWARD[] = {{0, 0},
                             {3, 3},
                             {1, 1 + DBL_EPSILON},
                             {-DBL_MAX, DBL_MAX},
                             {DBL_MAX, DBL_MAX},
                             {DBL_TRUE_MIN, 2 * DBL_TRUE_MIN},
                             {DBL_TRUE_MIN, DBL_MAX},
                             {NAN, NAN}};

START_TEST(any_values_give_a_sound_chart)
{
    chart figure = {0};
    for (int logarithmic = 0; logarithmic < 2; logarithmic++) {
        chart_panel *panel = chart_add_panel(&figure, "<&>", "x", "y");
        chart_series *series = chart_add_series(panel, "shared");
        panel->x.logarithmic = panel->y.logarithmic = logarithmic;
        series->markers = true;
        chart_add_point(series, AWKWARD[_i].x, AWKWARD[_i].x);
        chart_add_point(series, AWKWARD[_i].y, AWKWARD[_i].y);
    }
    const char *legend = strstr(rendered(&figure), ">shared<");
    ck_assert(legend != NULL && strstr(legend + 1, ">shared<") == NULL);
}
END_TEST

/* The number that a label shows. */
static double label_value(const char *markup)
{
    static const char *const SPELLINGS[][2] = {{"&#8722;", "-"},
                                               {"&#215;10<tspan class=\"raised\" dy=\"-5\">", "e"},
                                               {"10<tspan class=\"raised\" dy=\"-5\">", "1e"},
                                               {"</tspan>", ""}};
    text plain = {0};
    while (*markup != '\0') {
        size_t i = 0;
        while (i < COUNT_OF(SPELLINGS) && strstr(markup, SPELLINGS[i][0]) != markup)
            i++;
        const bool spelt = i < COUNT_OF(SPELLINGS);
        text_add_bytes(&plain, spelt ? SPELLINGS[i][1] : markup,
                       spelt ? strlen(SPELLINGS[i][1]) : 1);
        markup += spelt ? strlen(SPELLINGS[i][0]) : 1;
    }
    return strtod(keep(text_release(&plain)), NULL);
}

START_TEST(tick_labels_name_their_places_and_do_not_touch)
{
    const double length = 560;
    random_seed(5);
    for (int trial = 0; trial < 1000; trial++) {
        const bool logarithmic = trial % 2 == 1;
        const double unit = logarithmic ? 0.1 : pow(10, (double)random_below(40) - 20);
        const double low = unit * (double)(random_below(200) - 100);
        const scale range = {low, low + unit * pow(10, (double)random_below(70) / 10 - 4),
                             logarithmic};
        tick_list ticks;
        ticks_choose(&ticks, range, length, true);
        int labels = 0;
        double free_from = -INFINITY;
        for (const tick *next = ticks.items; next < ticks.items + ticks.count; next++) {
            if (next->markup[0] == '\0')
                continue;
            ck_assert_double_eq_tol(scale_share(range, label_value(next->markup)), next->share,
                                    1e-6);
            ck_assert(next->share * length - next->width / 2 > free_from);
            free_from = next->share * length + next->width / 2;
            labels++;
        }
        ck_assert_msg(labels >= 2, "%g to %g", range.low, range.high);
    }
}
END_TEST

void add_chart_tests(TCase *tests)
{
    tcase_add_test(tests, thinning_keeps_the_extremes);
    tcase_add_test(tests, lines_break_at_gaps_and_at_the_frame);
    ADD_TABLE_TEST(tests, any_values_give_a_sound_chart, AWKWARD);
    tcase_add_test(tests, tick_labels_name_their_places_and_do_not_touch);
}
