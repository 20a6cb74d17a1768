/* Every layout of a method file reads back as the method that was printed in it. */
#include <stdlib.h>

#include "audit/audit.h"
#include "method_file.h"
#include "report/method_text.h"

static method *parsed(const char *contents)
{
    fault why;
    method *m = method_parse(contents, "pasted", &why);
    ck_assert_msg(m != NULL, "%s\n%s", why.message, contents);
    return m;
}

static const char *shown(const char *contents)
{
    method *m = parsed(contents);
    text out = {0};
    method_text(&out, m);
    method_free(m);
    return keep(text_release(&out));
}

enum { MOST_STAGES = 6, UNIT = 60 };

/* In sixtieths. The weights are the last row, and each row's sum its last column. */
typedef struct {
    int stages, reach;
    long cell[MOST_STAGES + 1][MOST_STAGES + 1];
} sample;

static sample random_sample(void)
{
    sample s = {.stages = 2 + (int)random_below(MOST_STAGES - 1)};
    s.reach = (int)(random_below(3) - 1);
    s.reach = s.reach > 0 ? s.stages : s.reach;
    for (int i = 0; i <= s.stages; i++) {
        long *row = s.cell[i];
        for (int j = 0; j < s.stages && (j <= i + s.reach || i == s.stages); j++)
            row[s.stages] += row[j] = (random_below(2) * 2 - 1) * (1 + random_below(2L * UNIT));
    }
    /* The first two weights give order 2 at the least, as any published method has. */
    s.cell[1][0] += s.cell[0][s.stages] + UNIT - s.cell[1][s.stages];
    s.cell[1][s.stages] = s.cell[0][s.stages] + UNIT;
    long *weights = s.cell[s.stages], moment = 0, sum = 0;
    for (int j = 2; j < s.stages; j++) {
        weights[j] = UNIT * (1 + random_below(3));
        sum += weights[j];
        moment += weights[j] / UNIT * (s.cell[j][s.stages] - s.cell[0][s.stages]);
    }
    weights[1] = UNIT / 2 - s.cell[0][s.stages] - moment;
    weights[0] = UNIT - sum - weights[1];
    return s;
}

typedef struct {
    const char *head, *row_start, *after_node, *between, *row_end, *rule, *tail, *fraction;
} grid_style;

static const grid_style GRIDS[] = {
    {"", "", " | ", " ", "\n", "", "", "%ld/60"},
    {"", "", " | ", ", ", "\n", "--+--\n", "", "%ld.0/60.0"},
    {"\\begin{array}{c|cccccc}\n", "", " & ", " & ", " \\\\\n", "\\hline\n", "\\end{array}",
     "\\frac{%ld}{60}"},
    {"\\begin{tabular}{ccccccc}\n", "", " & ", "&", "\\\\", "\\hline ", "\\end{tabular}",
     "$%ld/60$"},
    {"| c | A |\n|---|---|\n", "| ", " | ", " | ", " |\n", "", "", "%ld/60"},
    {"", "", ",", ",", "\n", "", "", "%ld/60"},
    {"", "", ";", ";", "\n", "", "", "\"%ld/60\""},
    {"", "", "\t", "\t", "\n", "", "", "%ld/60"},
    {"Table 1: the method\n", "", " ", " ", "\n", "", "", "%ld/60"},
};

static void add_number(text *out, const char *format, long value)
{
    const char *slot = strstr(format, "%ld");
    text_printf(out, "%.*s%ld%s", (int)(slot - format), format, value, slot + strlen("%ld"));
}

static const char *as_grid(const sample *s, const grid_style *style)
{
    text out = {0};
    text_add(&out, style->head);
    for (int i = 0; i <= s->stages; i++) {
        text_printf(&out, "%s%s", i == s->stages ? style->rule : "", style->row_start);
        if (i < s->stages)
            add_number(&out, style->fraction, s->cell[i][s->stages]);
        text_add(&out, style->after_node);
        for (int j = 0; j < s->stages && (j <= i + s->reach || i == s->stages); j++) {
            text_add(&out, j > 0 ? style->between : "");
            add_number(&out, style->fraction, s->cell[i][j]);
        }
        text_add(&out, style->row_end);
    }
    text_add(&out, style->tail);
    return keep(text_release(&out));
}

static const struct {
    const char *matrix, *between, *weights, *close, *value;
    int origin;
} ASSIGNMENTS[] = {
    {"a", "", "b", "", " = %ld/60\n", 1},
    {"a[", ",", "b[", "]", "=%ld/60,\n", 1},
    {"A(", ",", "b(", ")", " = %ld/60; ", 1},
    {"a_{", "", "b_{", "}", " &= \\frac{%ld}{60}, \\\\\n", 1},
    {"B->A[", "][", "B->b[", "]", " = RCONST(%ld.0) / RCONST(60.0);\n", 0},
    {"A[", ", ", "\316\261[", "]", " = convert(T, %ld // 60)\n", 1},
};

static const char *as_assignments(const sample *s, size_t k)
{
    text out = {0};
    const int origin = ASSIGNMENTS[k].origin;
    for (int i = 0; i <= s->stages; i++) {
        for (int j = 0; j < s->stages && (j <= i + s->reach || i == s->stages); j++) {
            if (i < s->stages)
                text_printf(&out, "%s%d%s", ASSIGNMENTS[k].matrix, i + origin,
                            ASSIGNMENTS[k].between);
            else
                text_add(&out, ASSIGNMENTS[k].weights);
            text_printf(&out, "%d%s", j + origin, ASSIGNMENTS[k].close);
            add_number(&out, ASSIGNMENTS[k].value, s->cell[i][j]);
        }
    }
    return keep(text_release(&out));
}

static const struct {
    const char *open, *between, *next_row, *close, *open_vector, *close_vector, *fraction;
} MATRICES[] = {
    {"[", " ", "; ", "];\n", "[", "]';\n", "%ld/60"},
    {"[\n", " ", "\n", "\n]\n", "[", "]\n", "%ld//60"},
    {"np.array([[", ", ", "],\n [", "]])\n", "np.array([", "], dtype=float)\n", "%ld/60"},
    {"{{", ", ", "}, {", "}};\n", "{", "};\n", "%ld./60"},
    {"\\begin{pmatrix}", "&", "\\\\\n", "\\end{pmatrix},\n", "\\begin{bmatrix}",
     "\\end{bmatrix}^T\n", "\\tfrac{%ld}{60}"},
};

static const char *as_matrices(const sample *s, size_t k)
{
    text out = {0};
    text_printf(&out, "A = %s", MATRICES[k].open);
    for (int i = 0; i <= s->stages; i++) {
        if (i == s->stages)
            text_printf(&out, "%sb = %s", MATRICES[k].close, MATRICES[k].open_vector);
        else if (i > 0)
            text_add(&out, MATRICES[k].next_row);
        for (int j = 0; j < s->stages; j++) {
            text_add(&out, j > 0 ? MATRICES[k].between : "");
            add_number(&out, MATRICES[k].fraction, s->cell[i][j]);
        }
    }
    text_add(&out, MATRICES[k].close_vector);
    return keep(text_release(&out));
}

static const char *as_formulas(const sample *s)
{
    text out = {0};
    for (int i = 0; i <= s->stages; i++) {
        text_absorb(&out, i < s->stages ? string_printf("k_%d = f(y_n", i + 1)
                                        : string_copy("y_{n+1} = y_n"));
        for (int j = 0; j < s->stages; j++)
            text_printf(&out, " %+ld/60 hk_%d", s->cell[i][j], j + 1);
        text_add(&out, i < s->stages ? ")\n" : "\n");
    }
    return keep(text_release(&out));
}

enum { LAYOUTS = COUNT_OF(GRIDS) + COUNT_OF(ASSIGNMENTS) + COUNT_OF(MATRICES) };

static const char *in_layout(const sample *s, size_t k)
{
    if (k < COUNT_OF(GRIDS))
        return as_grid(s, GRIDS + k);
    k -= COUNT_OF(GRIDS);
    return k < COUNT_OF(ASSIGNMENTS) ? as_assignments(s, k)
                                     : as_matrices(s, k - COUNT_OF(ASSIGNMENTS));
}

static void assert_is_sample(const char *contents, const sample *s)
{
    method *m = parsed(contents);
    surd expected = {0};
    bool same = m->kind == METHOD_TABLEAU && !m->is_rounded && m->table.stages == s->stages &&
                m->table.blocks == 1 && m->table.rows == s->stages + 1;
    for (int i = 0; same && i <= s->stages; i++) {
        for (int j = 0; same && j < s->stages + (i < s->stages); j++) {
            surd_set_si(&expected, s->cell[i][j]);
            surd_scale_si(&expected, &expected, 1, UNIT);
            same = surd_equal(&expected, &tableau_entry(&m->table, i, j)->value);
        }
    }
    ck_assert_msg(same, "%s\nreads as\n%s", contents, shown(contents));
    surd_clear(&expected);
    method_free(m);
}

static slong order_of(const char *contents)
{
    audit found;
    method *m = parsed(contents);
    audit_init(&found, m, (audit_request){0});
    const slong order = found.order.order;
    audit_clear(&found);
    method_free(m);
    return order;
}

START_TEST(random_tables_read_back_from_every_layout)
{
    random_seed(40);
    for (int trial = 0; trial < 12; trial++) {
        const sample s = random_sample();
        for (size_t k = 0; k < LAYOUTS; k++)
            assert_is_sample(in_layout(&s, k), &s);
        assert_is_sample(shown(in_layout(&s, 0)), &s);
        ck_assert_int_ge(order_of(as_formulas(&s)), 2);
    }
}
END_TEST

#define KUTTA "0 |\n1/2 | 1/2\n1 | -1 2\n| 1/6 2/3 1/6"
#define RK4 "0 |\n1/2 | 1/2\n1/2 | 0 1/2\n1 | 0 0 1\n| 1/6 1/3 1/3 1/6"
#define SDIRK "g = 1 - 1/sqrt(2)\ng | g\n1 | 1-g g\n| 1-g g"
#define HEUN_PAIR "explicit:\n0 |\n1 | 1\n| 1/2 1/2\nimplicit:\n0 |\n1 | 1/2 1/2\n| 1/2 1/2"
#define PACKED "gamma = 1/2; a21 = 2; a31 = 2; a32 = 5; C21 = 4; C32 = -1; m = [2, 0, 1]"
#define BDF2_ROOTS "char = 3/2*w^2 - 2*w + 1/2 - z*w^2"
#define BDF2 "3*y[n+2] - 4*y[n+1] + y[n] = 2*h*f[n+2]"

static const struct {
    const char *pasted, *plain, *note;
} SAME[] = {
    {"0 | 0 | 0 | 0\n1/2 | 1/2 | 0 | 0\n1 | -1 | 2 | 0\n | 1/6 | 2/3 | 1/6", KUTTA, NULL},
    {"1/2 | 1/2\n1 | -1 2\n| 1/6 2/3 1/6", KUTTA, "first row"},
    {"0 0 0\n1/2 0 0\n-1 2 0\n1/6 2/3 1/6", KUTTA, "no column of nodes"},
    {"A = [1/2 0; -1 2]\nb = (1, 4, 1)/6", KUTTA, "second row"},
    {" k a[k]\n1 0.5\n2 1\n k c[k]\n0 1/6\n1 2/3\n2 1/6\nk j \303\237[k,j]\n1 0 .5\n2 0 -1\n2 1 2",
     KUTTA, NULL},
    {"  parameter (a21 = 0.5D0, a31 = -1.0D0,\n & a32 = 2.D0, b1 = 1.D0/6.D0,\n & b2 = 2.0_wp/3, "
     "b3 = 1/6.D0)",
     KUTTA, NULL},
    {"a21 = 1/2; a31 = -1; a32 = 2; b1 = b3 = 1/6; b2 = 2/3; a2l = 7", KUTTA, "a2l"},
    {"0   |\n1/2 | 1/2\n1/2 |     1/2\n1   |         1\n    | 1/6 1/3 1/3 1/6", RK4, "gaps"},
    {"0 |\n\302\275 | \302\275\n\302\275 | 0 cos(pi/3)\n1 | 0 0 1\n| 1/6 {1\\over3} \\frac13 1/6",
     RK4, NULL},
    {"\316\263 | \\gamma\n1 | 1 - \316\263  gamma\n| 1-\316\263 \316\263\nwhere \316\263 = 1 - "
     "\342\210\2322/2",
     SDIRK, NULL},
    {"gamma = 1 - sin(pi/4)\na21 = 1 - gamma\nb = [1-gamma gamma]", SDIRK, "diagonal"},
    {"0 | 0 0 | 0 0\n1 | 1 0 | 1/2 1/2\n| 1/2 1/2 | 1/2 1/2",
     "implicit:\n0 |\n1 | 1/2 1/2\n| 1/2 1/2\nexplicit:\n0 |\n1 | 1\n| 1/2 1/2", "IMEX"},
    {"3u_{k+2} - 4u_{k+1} + u_k = 2\\tau F(t_{k+2}, u_{k+2}). \\quad (2.1)", BDF2, NULL},
    {"3y(n+2)\n - 4y(n+1) + y(n) = 2hy'(n+2)", BDF2, NULL},
    {"\\rho(\\zeta) = 3\\zeta^2 - 4\\zeta + 1, \\sigma(\\zeta) = 2\\zeta^2",
     "char = 3*w^2 - 4*w + 1 - 2*z*w^2", NULL},
    {"y_{n+1}^{(0)} = y_n + hf_n\ny_{n+1} = y_n + \\frac h2f_n + \\frac h2 f^p_{n+1}",
     "p[n+1] = y[n] + h*f[n]\ny[n+1] = y[n] + h/2*(f[n] + f(p[n+1]))", NULL},
    {"| 0 | | | |\n|-|-|-|-|\n| 1/2 | 1/2 | | |\n| 1 | -1 | 2 | |\n| | **1/6** | 2/3 | 1/6 |",
     KUTTA, NULL},
    {"P(z) = 2 + z\nQ(z) = 2 - z\nR(z) = P(z)/Q(z)", "R = (2 + z)/(2 - z)", NULL},
    {"0 |      0 |\n1 | 1    1 | 1/2 1/2\n--+--    --+--\n  | 1/2 1/2 | 1/2 1/2", HEUN_PAIR,
     "IMEX"},
    {"0 | 0 0  0 | 0 0\n1 | 1/2 1/2  1 | 1 0\n| 1/2 1/2 | 1/2 1/2", HEUN_PAIR, "IMEX"},
    {"alpha = [1/2, -2, 3/2]\nbeta = [0, 0, 1]", BDF2_ROOTS, "oldest"},
    {"rho = [3 -4 1]/2\nsigma = [1 0 0]", BDF2_ROOTS, "newest"},
    {"alpha_0 = 1/2, alpha_1 = -2, alpha_2 = 3/2, beta_2 = 1", BDF2_ROOTS, "oldest"},
    {"alpha_0 = 4/3, alpha_1 = -1/3, beta_{-1} = 2/3", "char = w^2 - 4/3*w + 1/3 - 2/3*z*w^2",
     "y[new]"},
    {"alpha = [1, 0]\nbeta = [3/2, -1/2]", "char = w^2 - w - z*(3*w - 1)/2", "no beta"},
    {"ros_A(1) = 2\nros_A(2) = ros_A(1)\nros_A(3) = 5\nros_C(1) = 4\nros_C(3) = -1\n"
     "ros_M(1) = 2\nros_M(3) = 1\nros_Gamma(1) = 0.5_dp",
     PACKED, NULL},
    {"ros_A[0] = (KPP_REAL)2.0; ros_A[1] = 2; ros_A[2] = 5; ros_C[0] = 4; ros_C[2] = -1;\n"
     "ros_M[0] = 2; ros_M[2] = 1; ros_Gamma[0] = 0.5;",
     PACKED, NULL},
    {"def step(f, t, y, h):\n k1 = h*f(t, y)\n k2 = h*f(t + h/2, y + k1/2)\n"
     " k3 = h*f(t + h, y - k1 + 2*k2)\n return y + (k1 + 4*k2 + k3)/6",
     KUTTA, NULL},
    {"function y = kutta(f, t, y, h)\nfor i = 1:n\n k1 = f(t(i), y(i));\n"
     " k2 = f(t(i) + h/2, y(i) + h/2*k1);\n k3 = f(t(i) + h, y(i) + h*(2*k2 - k1));\n"
     " y(i+1) = y(i) + h/6*(k1 + 4*k2 + k3);\nend",
     KUTTA, NULL},
    {"k1 = f(t, y)\nk2 = f(t + h/2, y + h/2*k1)\nnew = y + h*k2\nk3 = f(t + h, new)\n"
     "low = y + h*k3\nreturn new, low",
     "0 |\n1/2 | 1/2\n1 | 0 1\n| 0 1 0\n| 0 0 1", "new is taken"},
    {"ALPHA = [1/2, -2, 3/2]\nBETA = [0, 0, 7/6]", "char = 3/2*w^2 - 2*w + 1/2 - 7/6*z*w^2",
     "oldest"},
    {"dt = 0.1\nk = f(u)\nv = f((2*u + dt*k)/2)\nw1 = f(u + dt*(2*v - k))\nu += dt/6*(k + 4*v + "
     "w1)",
     KUTTA, NULL},
    {"real, parameter :: b31 = 2, s = 1.0_wp/2\ncall me%f(t, x, f1)\ncall me%f(t + s*h, x + &\n"
     " s*h*f1, f2)\ncall me%f(t + h, x + h*(b31*f2 - f1), f3)\nxf = x + h*(f1 + 4*f2 + f3)/6",
     KUTTA, NULL},
    {"v = u + dt*f(t, u)\nv = 3/4*u + (v + dt*f(t + dt, v))/4\n"
     "u = u/3 + 2/3*(v + dt*f(t + dt/2, v))",
     "0 |\n1 | 1\n1/2 | 1/4 1/4\n| 1/6 1/6 2/3", NULL},
};

START_TEST(other_spellings_mean_the_same)
{
    ck_assert_str_eq(shown(SAME[_i].pasted), shown(SAME[_i].plain));
    method *m = parsed(SAME[_i].pasted);
    ck_assert_uint_eq(m->notes.count, SAME[_i].note != NULL);
    if (SAME[_i].note != NULL)
        assert_contains(m->notes.items[0], SAME[_i].note);
    method_free(m);
}
END_TEST

START_TEST(code_is_held_to_what_it_does)
{
    static const char START[] = "k1 = f(t, y)\nk2 = f(t + h, y + ";
    static const char *const FAULTS[][2] = {{"k1)\ny = y + h*(k1 + k2)/2", "not h times"},
                                            {"h*k1)\ny = y + h*k1*k2", "linear"},
                                            {"h*k1)\ny = 2*y + h*k1", "not y plus"}};
    for (size_t i = 0; i < COUNT_OF(FAULTS); i++) {
        fault why;
        ck_assert_ptr_null(
            method_parse(keep(string_printf("%s%s", START, FAULTS[i][0])), "", &why));
        assert_contains(why.message, FAULTS[i][1]);
    }
    ck_assert_int_eq(order_of(keep(string_printf("%sh*k1)\ny = y + h*(k1 + k1)/2", START))), 1);
}
END_TEST

static const char *const SAMPLES[] = {"rodas3.txt", "ros3p.txt",    "ars222.txt",
                                      "mebdf4.txt", "tendler3.txt", "dmitrieva_formulas.txt",
                                      "bdf3.txt",   "gauss4.txt",   "tsitouras_as_printed.txt"};

static const char *sample_text(size_t k)
{
    return contents_of(method_file(SAMPLES[k]));
}

START_TEST(what_is_shown_reads_back)
{
    const char *once = shown(sample_text((size_t)_i));
    ck_assert_int_eq(order_of(once), order_of(sample_text((size_t)_i)));
    ck_assert_str_eq(shown(shown(once)), shown(once));
}
END_TEST

START_TEST(the_latex_of_derive_reads_back)
{
    static const char *const NAMES[] = {"hermite:s=3,p=1", "gauss:3", "enright:3",
                                        "hermite:s=2,p=5"};
    const char *name = NAMES[_i];
    const char *path = scratch_file(
        "scheme.tex", output_of(STEPSMITH("derive %s --format latex --digits 70", name)));
    scheme s = derived(name);
    for (int k = 0; k < 2; k++)
        assert_contains(output_of(STEPSMITH("check %s --format json", k == 0 ? path : name)),
                        keep(string_printf("\"order\": %ld, \"stage", s.order)));
    scheme_clear(&s);
}
END_TEST

START_TEST(a_named_quantity_takes_another_value)
{
    fault why;
    const char *path = method_file("g = 0.292893\ng | g\n| 1");
    method *m = method_read_with(path, "g", &(fmpq){1, 2}, &why);
    text out = {0};
    method_text(&out, m);
    ck_assert_str_eq(keep(text_release(&out)), shown("1/2 | 1/2\n| 1"));
    ck_assert(!m->is_rounded && method_read_with(path, "q", &(fmpq){1, 2}, &why) == NULL);
    method_free(m);
}
END_TEST

START_TEST(mutated_layouts_are_read_or_refused_with_a_place)
{
    long read = 0;
    random_seed(50 + _i);
    for (long trial = 0; trial < fuzz_trials(); trial++) {
        const sample s = random_sample();
        const long k =
            random_below(LAYOUTS + (long)COUNT_OF(SAME) + (long)COUNT_OF(SAMPLES) + 1) - LAYOUTS;
        const long later = k - (long)COUNT_OF(SAME);
        char *contents = mutated(k < 0        ? in_layout(&s, (size_t)(k + LAYOUTS))
                                 : later < 0  ? SAME[k].pasted
                                 : later == 0 ? as_formulas(&s)
                                              : sample_text((size_t)later - 1));
        fault why;
        method *m = method_parse(contents, "pasted", &why);
        ck_assert_msg(m != NULL || (why.located && strstr(why.message, ":0:") == NULL), "%s",
                      why.message);
        text out = {0};
        if (m != NULL)
            method_text(&out, m);
        read += m != NULL;
        text_clear(&out);
        method_free(m);
        free(contents);
    }
    ck_assert_int_gt(read, 10);
}
END_TEST

void add_notation_tests(TCase *tests)
{
    tcase_add_test(tests, random_tables_read_back_from_every_layout);
    ADD_TABLE_TEST(tests, other_spellings_mean_the_same, SAME);
    tcase_add_test(tests, code_is_held_to_what_it_does);
    ADD_TABLE_TEST(tests, what_is_shown_reads_back, SAMPLES);
    tcase_add_loop_test(tests, the_latex_of_derive_reads_back, 0, 4);
    tcase_add_test(tests, a_named_quantity_takes_another_value);
    tcase_add_loop_test(tests, mutated_layouts_are_read_or_refused_with_a_place, 0, 2);
}
