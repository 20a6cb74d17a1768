/* Emitted steps of eps u' + a u = f, against the same steps in MPFR. */
#include <math.h>
#include <stdlib.h>

#include "base/process.h"
#include "base/real.h"
#include "scheme/layer_polynomials.h"
#include "smith_types.h"
#include "support.h"

/* The reference must survive the cancellation in xi at z = 1e-300. */
enum { BITS = 2400, CELLS = 403 };
static const double H = 0.25;

typedef struct {
    double eps, u, a[LAYER_MAX_POINTS], f[LAYER_MAX_POINTS];
} cell;

typedef struct {
    struct {
        long status;
        double single[3], array[3];
    } rows[CELLS];
    long status, failed;
    double march_difference;
} probed;

static const char *build_probe(const char *name, const real_type *real, const char *flags)
{
    const char *folder = scratch_path("out"), *checks = getenv("STEPSMITH_CFLAGS");
    output_of(STEPSMITH("emit %s --real %s --name it -o %s", name, real->name, folder));
    output_of(run_command(keep(string_printf(
        "%s -std=c11 %s %s -Wall -Wextra -Wpedantic -Wconversion -Wshadow -Werror -Iruntime -I%s "
        "-o %s/probe tests/data/layer/probe.c %s/it.c -lm",
        c_compiler(), checks != NULL ? checks : "-O1", flags, folder, folder, folder))));
    return keep(string_printf("%s/probe", folder));
}

static void probe(probed *out, const char *program, const cell *cells, slong points)
{
    text input = {0};
    text_printf(&input, "%a", H);
    for (const cell *c = cells; c < cells + CELLS; c++) {
        text_printf(&input, "\n%a %a", c->eps, c->u);
        for (slong j = 0; j < points; j++)
            text_printf(&input, " %a %a", c->a[j], c->f[j]);
    }
    string_list command = {0};
    process_result result;
    fault why;
    string_list_absorb(&command, string_copy(program));
    ck_assert(process_capture(&result, &command, text_string(&input), &why));
    ck_assert_msg(result.status == 0, "%s", text_string(&result.errors));
    char *next = result.output.bytes;
    for (int i = 0; i < CELLS; i++) {
        out->rows[i].status = strtol(next, &next, 10);
        for (int k = 0; k < 6; k++)
            (k < 3 ? out->rows[i].single : out->rows[i].array)[k % 3] = strtod(next, &next);
    }
    out->status = strtol(next, &next, 10);
    out->failed = strtol(next, &next, 10);
    out->march_difference = strtod(next, &next);
    ck_assert_str_eq(next, "\n");
    process_result_clear(&result);
    string_list_clear(&command);
    text_clear(&input);
}

/* In units of the type's epsilon times the value, down to where three doubles or the type end. */
static double error_of(const double parts[3], const mpfr_t exact, const real_type *real)
{
    MPFR_DECL_INIT(error, BITS);
    mpfr_set(error, exact, MPFR_RNDN);
    for (int k = 0; k < 3; k++)
        mpfr_sub_d(error, error, parts[k], MPFR_RNDN);
    const double least = real->bits == 24 ? 1e-37 : real->bits == 53 ? 1e-307 : 1e-280;
    mpfr_div_d(error, error, fmax(fabs(mpfr_get_d(exact, MPFR_RNDN)), least), MPFR_RNDN);
    return ldexp(fabs(mpfr_get_d(error, MPFR_RNDN)), (int)real->bits - 1);
}

static void assert_both_near(const probed *out, int i, const mpfr_t exact, const real_type *real,
                             double most)
{
    const double single = error_of(out->rows[i].single, exact, real),
                 array = error_of(out->rows[i].array, exact, real);
    ck_assert_msg(out->rows[i].status == SMITH_OK && single <= most && array <= most,
                  "equation %d: status %ld, errors of %g and %g", i, out->rows[i].status, single,
                  array);
}

/* From 1 to 2, and exact in every type. */
static double random_mantissa(void)
{
    return 1 + ldexp((double)random_below(1 << 20), -20);
}

static void add_terms(mpfr_t total, const layer_sum *sum, const cell *c)
{
    MPFR_DECL_INIT(product, BITS);
    for (const layer_term *own = sum->terms; own < sum->terms + sum->count; own++) {
        fmpq_get_mpfr(product, own->coefficient, MPFR_RNDN);
        for (slong j = 0; j < sum->variables; j++) {
            for (slong k = 0; k < own->powers[j] + (own->last == j); k++) {
                mpfr_mul_d(product, product, H * (k < own->powers[j] ? c->a : c->f)[j], MPFR_RNDN);
                mpfr_div_d(product, product, c->eps, MPFR_RNDN);
            }
        }
        mpfr_add(total, total, product, MPFR_RNDN);
    }
}

/* Half have z near 1, and half any eps that the type holds. A fifth only decay. */
static void fill_taylor_cells(cell *cells, slong points, const real_type *real)
{
    for (int i = 0; i < CELLS; i++) {
        const long range = i % 2 == 0 ? 8 : real->bits == 24 ? 120 : 998;
        const double a = random_mantissa(), f = i % 5 == 0 ? 0 : random_mantissa();
        cells[i] = (cell){.eps = ldexp(random_mantissa(), (int)(2 - random_below(range + 3))),
                          .u = random_mantissa()};
        for (slong j = 0; j < points; j++) {
            cells[i].a[j] = (float)(a + (double)(j * j) / 128);
            cells[i].f[j] = (float)(f * (1 + (double)j / 32));
        }
    }
    cells[1].eps = real->bits == 24 ? 0x1p-126 : 1e-300;
    /* This one overflows the array step's quick way, so that the later ones are scaled. */
    cells[CELLS / 2].eps = real->bits == 24 ? 0x1p126 : 1e300;
}

static const struct {
    const char *name;
    int real;
    const char *flags;
} TAYLOR[] = {{"taylor:3,degree=1", REAL_DOUBLE, "-march=native"},
              {"taylor:3,degree=1", REAL_FLOAT, "-march=native"},
              {"taylor:1", REAL_DOUBLE, "-DSMITH_PLAIN"},
              {"taylor:midpoint", REAL_FLOAT, "-g0"},
              {"taylor:4,degree=0", REAL_LONG, "-g0"},
              {"taylor:4", REAL_QUAD, "-g0"},
              {"taylor:6", REAL_DOUBLE, "-g0"}};

START_TEST(a_step_is_the_derived_ratio_at_any_eps)
{
    static cell cells[CELLS];
    static probed out;
    const real_type *real = &REAL_TYPES[TAYLOR[_i].real];
    scheme s = derived(TAYLOR[_i].name);
    layer_sum numerator, denominator;
    layer_expand(&numerator, &denominator, s.layer);
    random_seed(_i);
    fill_taylor_cells(cells, s.layer->points, real);
    probe(&out, build_probe(s.name, real, TAYLOR[_i].flags), cells, s.layer->points);
    MPFR_DECL_INIT(top, BITS);
    MPFR_DECL_INIT(bottom, BITS);
    for (int i = 0; i < CELLS; i++) {
        mpfr_set_d(top, cells[i].u, MPFR_RNDN);
        mpfr_set_zero(bottom, 1);
        add_terms(top, &numerator, &cells[i]);
        add_terms(bottom, &denominator, &cells[i]);
        mpfr_div(top, top, bottom, MPFR_RNDN);
        assert_both_near(&out, i, top, real, 2 * (double)s.layer->terms + 1);
    }
    ck_assert_int_eq(out.status, SMITH_OK);
    ck_assert_double_le(fabs(out.march_difference), ldexp(8, -(int)real->bits));
    layer_sum_clear(&numerator);
    layer_sum_clear(&denominator);
    scheme_clear(&s);
}
END_TEST

/* Each cell has one of u, f(left) and f(right), so its result is one grid function. */
static void exponential_step(mpfr_t result, const cell *c, bool averages)
{
    MPFR_DECL_INIT(e, BITS);
    MPFR_DECL_INIT(beta, BITS);
    const double z = c->a[0];
    mpfr_set_d(e, -z, MPFR_RNDN);
    mpfr_exp(e, e, MPFR_RNDN);
    mpfr_ui_sub(beta, 1, e, MPFR_RNDN);
    mpfr_div_d(beta, beta, z, MPFR_RNDN);
    if (z == 0 || c->u != 0) {
        mpfr_mul_d(result, e, c->u != 0 ? 1 : 0.5, MPFR_RNDN);
    } else if (averages) {
        mpfr_div_ui(result, beta, 2, MPFR_RNDN);
    } else {
        if (c->f[1] != 0)
            mpfr_ui_sub(result, 1, beta, MPFR_RNDN);
        else
            mpfr_sub(result, beta, e, MPFR_RNDN);
        mpfr_div_d(result, result, z, MPFR_RNDN);
    }
}

START_TEST(exponential_steps_are_within_a_few_ulps)
{
    static cell cells[CELLS];
    static probed out;
    const real_type *real = &REAL_TYPES[_i % REAL_TYPE_COUNT];
    const bool averages = _i >= REAL_TYPE_COUNT;
    const char *program =
        build_probe(averages ? "exponential:0" : "exponential:1", real, "-march=native");
    random_seed(_i);
    MPFR_DECL_INIT(exact, BITS);
    for (int round = 0; round < 4; round++) {
        const long range = round == 0 ? (real->bits == 24 ? 120 : 990) : round == 1 ? 10 : 2;
        for (int i = 0; i < CELLS; i++) {
            const int exponent = (int)(random_below(2 * range + 1) - range);
            const double z = i < 3 ? 0 : ldexp(random_mantissa(), exponent);
            cells[i] = (cell){H, i % 3 == 0, {z, z}, {i % 3 == 1, i % 3 == 2}};
        }
        probe(&out, program, cells, 2);
        for (int i = 0; i < CELLS; i++) {
            exponential_step(exact, &cells[i], averages);
            assert_both_near(&out, i, exact, real, 3);
        }
    }
    ck_assert_double_le(fabs(out.march_difference), ldexp(8, -(int)real->bits));
}
END_TEST

static const struct {
    cell flawed;
    smith_status status;
} FLAWS[] = {{{0.01, 5, {-1, -1}, {1, 1}}, SMITH_BAD_DENOMINATOR},
             {{0, 5, {1, 0}, {1, 1}}, SMITH_BAD_DENOMINATOR},
             {{1, 5, {1, NAN}, {1, 1}}, SMITH_NOT_FINITE},
             {{1, 5, {1, 1}, {INFINITY, 1}}, SMITH_NOT_FINITE}};

START_TEST(the_array_step_stops_at_the_first_failure)
{
    static cell cells[CELLS];
    static probed out;
    const char *program =
        build_probe("taylor:3,degree=1", &REAL_TYPES[REAL_DOUBLE], "-march=native");
    for (int trial = 0; trial < 16; trial++) {
        const int place = trial == 0 ? CELLS - 1 : (trial - 1) * 27, kind = trial % 4;
        for (int i = 0; i < CELLS; i++)
            cells[i] = (cell){i % 200 == 7 ? 0 : 1, 5, {2, 3}, {4, 1}};
        cells[place] = cells[CELLS - 1] = FLAWS[kind].flawed;
        probe(&out, program, cells, 2);
        ck_assert_int_eq(out.status, FLAWS[kind].status);
        ck_assert_int_eq(out.failed, place);
        ck_assert_int_eq(out.rows[place].status, FLAWS[kind].status);
        ck_assert(out.rows[place].single[0] == 5 && out.rows[7].single[0] == 1.0 / 3);
        for (int i = 0; i < CELLS; i++)
            ck_assert_double_eq_tol(out.rows[i].array[0], i < place ? out.rows[i].single[0] : 5,
                                    2e-15);
    }
}
END_TEST

void add_layer_steps_tests(TCase *tests)
{
    ADD_TABLE_TEST(tests, a_step_is_the_derived_ratio_at_any_eps, TAYLOR);
    tcase_add_loop_test(tests, exponential_steps_are_within_a_few_ulps, 0, REAL_TYPE_COUNT + 2);
    tcase_add_test(tests, the_array_step_stops_at_the_first_failure);
}
