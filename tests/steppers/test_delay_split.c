#include "model/model.h"
#include "model/pencil.h"
#include "model/timing.h"
#include "read/model_file.h"
#include "scheme/delay_scheme.h"
#include "support.h"

static void assert_product(const fmpq_mat_t expected, const fmpq_mat_t a, const fmpq_mat_t b)
{
    fmpq_mat_t product;
    fmpq_mat_init(product, fmpq_mat_nrows(a), fmpq_mat_ncols(b));
    fmpq_mat_mul(product, a, b);
    ck_assert(fmpq_mat_equal(product, expected));
    fmpq_mat_clear(product);
}

/* Adds multiples of rows and of columns to others, in both matrices alike. */
static void scramble(fmpq_mat_t a, fmpq_mat_t b)
{
    const slong n = fmpq_mat_nrows(a);
    fmpq_mat_struct *const both[] = {a, b};
    for (int round = 0; round < 30; round++) {
        const slong to = random_below(n), from = (to + 1 + random_below(n - 1)) % n;
        const fmpq factor = {random_below(5) - 2, 1};
        for (slong k = 0; k < 2 * n; k++) {
            fmpq_mat_struct *m = both[k / n];
            if (round % 2 == 0)
                fmpq_addmul(fmpq_mat_entry(m, to, k % n), fmpq_mat_entry(m, from, k % n), &factor);
            else
                fmpq_addmul(fmpq_mat_entry(m, k % n, to), fmpq_mat_entry(m, k % n, from), &factor);
        }
    }
}

/* In Weierstrass's form, the index is the size of the nilpotent block. */
START_TEST(scrambled_pencils_keep_their_index_and_split)
{
    enum { N = 5 };
    const slong index = _i % 4;
    random_seed(_i);
    fmpq_mat_t a, b;
    fmpq_mat_init(a, N, N);
    fmpq_mat_init(b, N, N);
    for (slong i = 0; i < N; i++) {
        fmpq_set_si(fmpq_mat_entry(b, i, i), i < index ? 1 : random_below(4) - 2, 1);
        if (i != index - 1)
            fmpq_one(fmpq_mat_entry(a, i, i < index ? i + 1 : i));
    }
    scramble(a, b);
    pencil p;
    pencil_init(&p, a);
    fmpq_mat_t *m = p.matrix;
    fmpq_mat_set(m[PENCIL_B], b);
    ck_assert_int_eq(pencil_index(&p, b), index);
    ck_assert(pencil_split(&p) == (index <= 1));
    if (index <= 1) {
        assert_product(m[PENCIL_P2], m[PENCIL_P2], m[PENCIL_P2]);
        assert_product(m[PENCIL_Q2], m[PENCIL_Q2], m[PENCIL_Q2]);
        assert_product(a, a, m[PENCIL_P1]);
        assert_product(a, m[PENCIL_Q1], a);
        assert_product(m[PENCIL_P1], m[PENCIL_TO_X], a);
        assert_product(m[PENCIL_Q2], m[PENCIL_G], m[PENCIL_TO_Y]);
    }
    pencil_clear(&p);
    fmpq_mat_clear(a);
    fmpq_mat_clear(b);
}
END_TEST

START_TEST(weights_cancel_each_lower_power)
{
    scheme s = derived(keep(string_printf("delay:%d", _i)));
    fmpq *x = _fmpq_vec_init(2);
    for (slong power = 0; power <= _i; power++) {
        fmpq_zero(x);
        for (slong j = 0; j < s.delay->levels; j++) {
            fmpq_set_si(x + 1, 1, n_pow((ulong)s.delay->substeps[j], (ulong)power));
            fmpq_addmul(x, x + 1, s.delay->weights[j].rational);
        }
        ck_assert(power == 0 ? fmpq_is_one(x) : fmpq_is_zero(x) == (power < _i));
    }
    _fmpq_vec_clear(x, 2);
    scheme_clear(&s);
}
END_TEST

START_TEST(the_projectors_of_the_example_are_reproduced)
{
    static const char COMMAND[] = "derive delay:1 delay:2 --model tests/data/delay/projectors.ode";
    const char *json = output_of(STEPSMITH("%s --format json", COMMAND));
    assert_contains(json, "\"index\": 1");
    assert_contains(json, "\"P1\": [[\"5/9\", \"2/3\", \"-4/9\"], [\"2/9\", \"2/3\", \"2/9\"], "
                          "[\"-2/9\", \"1/3\", \"7/9\"]]");
    assert_contains(json, "\"Q1\": [[\"1/3\", \"1/3\", \"0\"], [\"2/3\", \"2/3\", \"0\"], "
                          "[\"-10/9\", \"5/9\", \"1\"]]");
    assert_contains(json, "\"G\": [[\"5/3\", \"1\", \"2/3\"], [\"4/3\", \"5\", \"-2/3\"], "
                          "[\"10/9\", \"-2/3\", \"19/9\"]]");
    assert_contains(output_of(STEPSMITH("%s", COMMAND)), "H1 = 1/4*delay(u1, 1)");
    assert_contains(output_of(STEPSMITH("%s --format latex", COMMAND)), "P_2 = \\begin{pmatrix}");
    assert_contains(output_of(STEPSMITH("%s --format c", COMMAND)), "delay_2_Q2");
}
END_TEST

static const struct {
    const char *kernel;
    bool is_convolution;
} KERNELS[] = {{"1", true},
               {"exp(s - t)/(1 + (t - s)^2)", true},
               {"sin(a*t - a*s)", true},
               {"heav(1 - t/a + s/a)", true},
               {"t + s", false},
               {"t*t - s*s", false},
               {"a*t - s", false},
               {"(t - s)*s", false}};

START_TEST(kernels_of_the_difference_are_recognised)
{
    model m;
    fault why;
    const char *source = keep(string_printf("par a=1\nx' = memory(%s, x, 0)", KERNELS[_i].kernel));
    ck_assert(model_parse(&m, source, "test", &why));
    ck_assert(timing_is_convolution(&m.graph, m.lagged->kernel) == KERNELS[_i].is_convolution);
    model_clear(&m);
}
END_TEST

static const struct {
    const char *model, *cause;
} REFUSALS[] = {
    {"x' + y' = -delay(x, 1)\n2*x' + 2*y' = t", "the pencil lambda A + B0 is singular"},
    {"x' = y\n0 = x - delay(x, 1)\nsolve y=1", "has index 2, and an index above 1"},
    {"x' = y\n0 = sin(x) - delay(x, 1)\nsolve y=1", "has index 2 with the slopes"},
    {"pi*x' - y' = 1\n0 = y - delay(x, 1)", "rational multiples of one number"},
    {"x' = delay(x, x)", "cannot take a lag that depends on time or on a state"},
    {"x' = delay(x, -1)", "this lag is negative"},
    {"x' = delay(x, 1)\nglobal 1 x-2 {x=0}", "cannot take events"},
};

START_TEST(unsuitable_models_are_refused)
{
    const char *source = keep(string_printf("%s\nx(0) = 0\n", REFUSALS[_i].model));
    assert_refused(STEPSMITH("solve %s --scheme delay:6", scratch_file("bad.ode", source)),
                   REFUSALS[_i].cause);
}
END_TEST

START_TEST(orders_and_angles_have_their_limits)
{
    assert_refused(STEPSMITH("derive delay:7"), "the order");
    assert_refused(STEPSMITH("angle delay:2"), "pade:1,0");
}
END_TEST

void add_delay_split_tests(TCase *tests)
{
    tcase_add_loop_test(tests, scrambled_pencils_keep_their_index_and_split, 0, 16);
    tcase_add_loop_test(tests, weights_cancel_each_lower_power, 1, DELAY_MAX_LEVELS + 1);
    tcase_add_test(tests, the_projectors_of_the_example_are_reproduced);
    ADD_TABLE_TEST(tests, kernels_of_the_difference_are_recognised, KERNELS);
    ADD_TABLE_TEST(tests, unsuitable_models_are_refused, REFUSALS);
    tcase_add_test(tests, orders_and_angles_have_their_limits);
}
