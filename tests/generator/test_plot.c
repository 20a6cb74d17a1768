#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "drawing.h"
#include "figure/region_window.h"
#include "stability/schur.h"
#include "support.h"

/* T_n(1 + z/n^2), which is stable on [-2 n^2, 0]. */
static void chebyshev(fmpq_poly_t growth, ulong n)
{
    fmpz_poly_t whole;
    fmpq_poly_t inner;
    fmpz_poly_init(whole);
    fmpq_poly_init(inner);
    fmpz_poly_chebyshev_t(whole, n);
    fmpq_poly_set_fmpz_poly(growth, whole);
    fmpq_poly_set_coeff_ui(inner, 1, 1);
    fmpq_poly_scalar_div_ui(inner, inner, n * n);
    fmpq_poly_set_coeff_ui(inner, 0, 1);
    fmpq_poly_compose(growth, growth, inner);
    fmpq_poly_clear(inner);
    fmpz_poly_clear(whole);
}

/* A scheme; or for a bare number, that Chebyshev polynomial, named by a method file of it. */
static scheme subject(const char *name)
{
    if (strchr(name, ':') != NULL)
        return derived(name);
    fmpq_poly_t growth, one;
    fmpq_poly_init(growth);
    fmpq_poly_init(one);
    fmpq_poly_one(one);
    chebyshev(growth, strtoul(name, NULL, 10));
    char *sum = fmpq_poly_get_str_pretty(growth, "z");
    scheme s = {
        .name = string_copy(scratch_file("chebyshev.txt", keep(string_printf("R = %s\n", sum))))};
    characteristic_init_function(&s.stability, growth, one);
    flint_free(sum);
    fmpq_poly_clear(one);
    fmpq_poly_clear(growth);
    return s;
}

static bool is_shaded(const outline *drawn, xy at)
{
    bool inside = false;
    for (const loop *line = drawn->loops; line < drawn->loops + drawn->count; line++) {
        for (size_t i = 0; i < line->count; i++) {
            const xy a = line->points[i], b = line->points[(i + 1) % line->count];
            if ((a.y > at.y) != (b.y > at.y))
                inside ^= at.x < a.x + (b.x - a.x) * (at.y - a.y) / (b.y - a.y);
        }
    }
    return inside;
}

static bool is_stable_exactly(const characteristic *phi, window view, box frame, xy pixel)
{
    const double x = view.low.x + (pixel.x - frame.left) / frame.width * (view.high.x - view.low.x);
    const double y =
        view.high.y - (pixel.y - frame.top) / frame.height * (view.high.y - view.low.y);
    point z;
    point_init(&z);
    fmpq_set_si(z.re, lround(ldexp(x, 30)), 1UL << 30);
    fmpq_set_si(z.im, lround(ldexp(y, 30)), 1UL << 30);
    const bool stable = !grows_at(phi, &z);
    point_clear(&z);
    return stable;
}

static double random_between(double low, double high)
{
    return low + (high - low) * (double)random_below(100000) / 100000;
}

/* Every other one is within a pixel or two of the boundary. */
static xy random_pixel(const outline *drawn, box frame, int trial)
{
    const loop *line = &drawn->loops[random_below((long)drawn->count)];
    const xy corner = line->points[random_below((long)line->count)];
    if (trial % 2 == 0)
        return (xy){corner.x + random_between(-1.5, 1.5), corner.y + random_between(-1.5, 1.5)};
    return (xy){frame.left + random_between(0, frame.width),
                frame.top + random_between(0, frame.height)};
}

static bool is_clear_cut(const outline *drawn, box frame, xy at)
{
    bool clear = at.x > frame.left && at.x < frame.left + frame.width && at.y > frame.top &&
                 at.y < frame.top + frame.height;
    for (int i = 0; clear && i < 8; i++)
        clear = is_shaded(drawn, at) == is_shaded(drawn, (xy){at.x + 0.25 * cos(i * M_PI / 4),
                                                              at.y + 0.25 * sin(i * M_PI / 4)});
    return clear;
}

static const struct {
    const char *name;
    window view;
} SHADED[] = {
    {"hermite:s=3,p=1", {{-3, -3}, {4, 3}}},  {"hermite:s=8,p=7", {{-8, -1}, {14, 10}}},
    {"pade:4,7", {{-0.001, 0}, {0.001, 10}}}, {"pade:4,0", {{-4, -4}, {2, 4}}},
    {"gauss:3", {{-6, -6}, {7, 6}}},          {"bdf:6", {{-8, -5}, {3, 5}}},
    {"bdf:7", {{-20, -40}, {50, 40}}},        {"enright:7", {{-8, -13}, {15, 13}}},
    {"50", {{-5100, -50}, {100, 50}}},
};

START_TEST(shading_is_right_to_a_quarter_of_a_pixel)
{
    enum { TRIALS = 200 };
    const window view = SHADED[_i].view;
    scheme s = subject(SHADED[_i].name);
    const char *svg = output_of(STEPSMITH("plot %s --window %g,%g,%g,%g -o -", s.name, view.low.x,
                                          view.high.x, view.low.y, view.high.y));
    assert_well_formed(svg);
    ck_assert_uint_lt(strlen(svg), 40000);
    outline drawn = drawn_path(svg, "region");
    const box frame = drawn_frame(svg);
    int seen[2] = {0, 0};
    random_seed(_i);
    for (int trial = 0; trial < TRIALS; trial++) {
        const xy at = random_pixel(&drawn, frame, trial);
        if (!is_clear_cut(&drawn, frame, at))
            continue;
        const bool stable = is_stable_exactly(&s.stability, view, frame, at);
        ck_assert_msg(is_shaded(&drawn, at) == stable, "%s at pixel %g, %g", s.name, at.x, at.y);
        seen[stable]++;
    }
    ck_assert(seen[0] >= 10 && seen[1] >= 10);
    outline_clear(&drawn);
    scheme_clear(&s);
}
END_TEST

START_TEST(islands_far_smaller_than_a_cell_are_found)
{
    scheme s = derived("hermite:s=3,p=3");
    region r;
    outline edge;
    region_init(&r, &s.stability);
    outline_init(&edge, &r, (window){{-9, -9}, {9, 9}}, (xy){10, 10});
    /* The window's edge, the main hole, and one round each of the four poles on the left. */
    ck_assert_uint_eq(edge.count, 6);
    outline_clear(&edge);
    region_clear(&r);
    scheme_clear(&s);
}
END_TEST

/* Where a real root of the characteristic polynomial has modulus 1. */
static const struct {
    const char *name;
    double left, right;
} EXTENTS[] = {
    {"bdf:1", 0, 2}, {"bdf:2", 0, 4}, {"pade:1,0", -2, 0}, {"pade:2,0", -2, 0}, {"30", -1800, 0}};

START_TEST(the_fitted_window_holds_the_boundary)
{
    scheme s = subject(EXTENTS[_i].name);
    const double slack = (EXTENTS[_i].right - EXTENTS[_i].left) / 100;
    region r;
    window bounds = {0};
    region_init(&r, &s.stability);
    window_include(&bounds, &r, (xy){NAN, NAN});
    ck_assert_double_eq_tol(bounds.low.x, EXTENTS[_i].left, slack);
    ck_assert_double_eq_tol(bounds.high.x, EXTENTS[_i].right, slack);
    const window view = window_framed(bounds, false);
    ck_assert(view.low.x < bounds.low.x && view.high.x > bounds.high.x &&
              view.high.y > bounds.high.y);
    region_clear(&r);
    scheme_clear(&s);
}
END_TEST

START_TEST(the_sector_is_drawn_at_its_angle)
{
    const char *svg = output_of(STEPSMITH("plot bdf:5 --window -4,4,-8,4 -o -"));
    const box frame = drawn_frame(svg);
    outline drawn = drawn_path(svg, "sector");
    for (int side = -1; side <= 1; side += 2) {
        const double y = 2 * tan((51.8398 + 0.05 * side) * M_PI / 180);
        const xy at = {frame.left + frame.width / 4, frame.top + frame.height * (4 - y) / 12};
        ck_assert(is_shaded(&drawn, at) == (side < 0));
    }
    outline_clear(&drawn);
}
END_TEST

/* The block's own function is in units of its node spacing. */
START_TEST(an_overlay_has_one_unit)
{
    const char *path = scratch_file("block.txt", "R = (2 + z)/(2 - 3*z + 2*z^2)");
    const char *const names[] = {"hermite:1/2,1", "hermite:s=2", "hermite:0.01,0.02", path};
    const char *first = NULL;
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        const char *svg = output_of(STEPSMITH("plot %s bdf:1 --label a --label b -o -", names[i]));
        first = first != NULL ? first : svg;
        ck_assert_msg(strcmp(svg, first) == 0, "%s", names[i]);
    }
    ck_assert(strcmp(output_of(STEPSMITH("plot hermite:s=2 --whole-step --label a -o -")),
                     output_of(STEPSMITH("plot hermite:1/2,1 --label a -o -"))) == 0);
}
END_TEST

static xy centre_of(const loop *mark)
{
    xy centre = {0, 0};
    for (size_t i = 0; i < mark->count; i++)
        centre = (xy){centre.x + mark->points[i].x / (double)mark->count,
                      centre.y + mark->points[i].y / (double)mark->count};
    return centre;
}

/* The boundary of bdf:3 comes nearest to the negative axis at z = -0.075 + 1.08i. */
START_TEST(the_touch_is_marked_if_there_is_one)
{
    const char *svg = output_of(STEPSMITH("plot bdf:3 --window -1,1,0,2 -o -"));
    const box frame = drawn_frame(svg);
    outline drawn = drawn_path(svg, "touch");
    const xy at = centre_of(drawn.loops);
    ck_assert_double_eq_tol(-1 + 2 * (at.x - frame.left) / frame.width, -0.075, 0.005);
    ck_assert_double_eq_tol(2 - 2 * (at.y - frame.top) / frame.height, 1.08, 0.02);
    outline_clear(&drawn);
    /* Here the angle of 45 degrees is only a limit at z = 0. */
    const char *path = scratch_file("limit.txt", "R = 1/(1 + z^2)");
    svg = output_of(STEPSMITH("plot %s -o -", path));
    assert_contains(svg, "45.00");
    ck_assert_ptr_null(strstr(svg, "touch"));
}
END_TEST

START_TEST(islands_too_small_to_see_are_boxed)
{
    outline drawn = drawn_path(output_of(STEPSMITH("plot hermite:s=10 bdf:1..3 -o -")), "island");
    ck_assert_uint_eq(drawn.count, 2);
    outline_clear(&drawn);
    ck_assert_ptr_null(strstr(output_of(STEPSMITH("plot hermite:s=3,p=1 -o -")), "island"));
}
END_TEST

static const struct {
    const char *operands, *file, *part;
} CAPTIONS[] = {
    {"pade:4,7", NULL, ">pade:4,7: &#945; = 89.997&#176;<"},
    {"radau:2", NULL, ">radau:2: L-stable<"},
    {"gauss:2", NULL, ">gauss:2: A-stable<"},
    {"bdf:2..3 --label=one,two --label=<three>", NULL, ">one,two</text>"},
    {"hermite:s=3", NULL, "z = &#955;&#964; and the step is 3 &#964;<"},
    {"hermite:s=3 bdf:2", NULL, "z = &#955;h and h is the whole step<"},
    {"hermite:s=3,p=1 --window 0,3,-3,3", NULL, ">2 poles on the left out of view<"},
    {"bdf:7", NULL, ">bdf:7: not zero-stable<"},
    {"bdf:2..3", NULL, ">bdf:3: &#945; = 86.03&#176;</text>"},
    {"bdf:1 --title Euler", NULL, ">Euler</text>"},
    {"", "R = (1 + 3/5*z)/(1 - 2/5*z)", ">method.txt: no stable sector<"},
    {"", "R = (1 + z/3 + z^2/10^90)/(1 - 2/3*z + z^2/6)", ">zeros (1 of 2)<"},
    {"", "R = 1/(1 - z/sqrt(2))^2", ">poles<"},
    {"", "char = w^2 - 2*z*w - 1", "<path class=\"region"},
    {"", "char = (w + 1)*(w - 1 - z*w)", ": A-stable<"},
    {"", "R = 2", ": not zero-stable<"},
};

START_TEST(captions_say_what_is_proved)
{
    const char *operands = CAPTIONS[_i].file != NULL ? scratch_file("method.txt", CAPTIONS[_i].file)
                                                     : CAPTIONS[_i].operands;
    const char *svg = output_of(STEPSMITH("plot %s -o -", operands));
    assert_well_formed(svg);
    assert_contains(svg, CAPTIONS[_i].part);
}
END_TEST

START_TEST(a_file_name_stays_text)
{
    const char *path = scratch_file("<b>&\"T_body«\x01\xff-->.txt", "R = 1 + z");
    const char *svg = output_of(STEPSMITH("plot %s -o -", path));
    assert_well_formed(svg);
    assert_contains(svg, ">&#60;b&#62;&#38;&#34;T_body&#171;&#65533;&#255;--&#62;.txt</text>");
}
END_TEST

START_TEST(the_same_bytes_go_through_a_link)
{
    const char *target = scratch_file("target.svg", "old"), *link = scratch_path("link.svg");
    ck_assert_int_eq(symlink("target.svg", link), 0);
    output_of(STEPSMITH("plot bdf:2 radau:2 -o %s", link));
    ck_assert(strcmp(contents_of(target), output_of(STEPSMITH("plot bdf:2 radau:2 -o -"))) == 0);
}
END_TEST

static const struct {
    const char *arguments, *cause;
} REFUSED[] = {
    {"bdf:2 radau:0", "radau:0"},
    {"bdf:1..2 --label one", "--label is given 1 time for 2 methods"},
    {"radau:1..25", "at most 24 methods"},
    {"radau:2 --grid-functions", "radau:2 has no grid functions"},
    {"bdf:2 --window 1,2,3", "expected LEFT,RIGHT,BOTTOM,TOP"},
    {"bdf:2 --window 1,0,0,1", "LEFT must be below RIGHT"},
    {"bdf:2 --window 0,1,0,top", "--window"},
    {"bdf:2 --window 0,1e-9,0,1", "too narrow"},
    {"bdf:2 --window 0,1e400,0,1", "reaches too far"},
};

START_TEST(a_refused_plot_leaves_the_file_whole)
{
    const char *path = scratch_file("kept.svg", "old");
    assert_refused(STEPSMITH("plot %s -o %s", REFUSED[_i].arguments, path), REFUSED[_i].cause);
    ck_assert_str_eq(contents_of(path), "old");
}
END_TEST

START_TEST(the_target_must_be_an_svg_that_can_be_written)
{
    assert_refused(STEPSMITH("plot bdf:2"), "needs -o");
    assert_refused(STEPSMITH("plot bdf:2 -o %s", scratch_path("region.png")), "writes SVG");
    assert_refused(STEPSMITH("plot bdf:2 -o %s", scratch_path("missing/a.svg")), "cannot write");
}
END_TEST

void add_plot_tests(TCase *tests)
{
    ADD_TABLE_TEST(tests, shading_is_right_to_a_quarter_of_a_pixel, SHADED);
    tcase_add_test(tests, islands_far_smaller_than_a_cell_are_found);
    ADD_TABLE_TEST(tests, the_fitted_window_holds_the_boundary, EXTENTS);
    tcase_add_test(tests, the_sector_is_drawn_at_its_angle);
    tcase_add_test(tests, an_overlay_has_one_unit);
    tcase_add_test(tests, the_touch_is_marked_if_there_is_one);
    tcase_add_test(tests, islands_too_small_to_see_are_boxed);
    ADD_TABLE_TEST(tests, captions_say_what_is_proved, CAPTIONS);
    tcase_add_test(tests, a_file_name_stays_text);
    tcase_add_test(tests, the_same_bytes_go_through_a_link);
    ADD_TABLE_TEST(tests, a_refused_plot_leaves_the_file_whole, REFUSED);
    tcase_add_test(tests, the_target_must_be_an_svg_that_can_be_written);
}
