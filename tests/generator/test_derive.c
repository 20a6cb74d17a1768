#include "base/decimal.h"
#include "scheme/collocation.h"
#include "scheme/collocation_families.h"
#include "support.h"

/* Nodes 1, 2, 3: the weights of F at each node, then of F', then of F''. */
static const struct {
    slong p, row, over, weights[9];
    const char *residual;
} BLOCK_ROWS[] = {
    {0, 0, 12, {23, -16, 5}, "-3/8"},
    {0, 1, 3, {7, -2, 1}, "-1/3"},
    {0, 2, 4, {9, 0, 3}, "-3/8"},
    {1, 0, 240, {-949, 608, 581, -637, -1080, -173}, "53/4725"},
    {1, 1, 15, {-53, 46, 37, -39, -70, -11}, "107/9450"},
    {1, 2, 80, {-279, 288, 231, -207, -360, -63}, "2/175"},
    {2,
     0,
     40320,
     {1682097, -2475264, 833487, 674937, 408240, -295047, 104119, -375296, 30409},
     "-17/179200"},
    {2, 1, 1260, {53097, -76584, 26007, 21177, 12600, -9207, 3259, -11696, 949}, "-43/453600"},
    {2, 2, 4480, {188649, -269568, 94359, 75249, 45360, -33039, 11583, -41472, 3393}, "-17/179200"},
};

START_TEST(three_point_blocks_have_the_known_rows)
{
    const slong each = BLOCK_ROWS[_i].p + 1;
    scheme s = derived(keep(string_printf("hermite:s=3,p=%ld", each - 1)));
    collocation_table block;
    fmpq_t expected;
    collocation_table_init(&block, s.nodes);
    fmpq_init(expected);
    const collocation_row *row = &block.rows[BLOCK_ROWS[_i].row];
    for (slong w = 0; w < 3 * each; w++) {
        fmpq_set_si(expected, BLOCK_ROWS[_i].weights[w % each * 3 + w / each],
                    (ulong)BLOCK_ROWS[_i].over);
        ck_assert(row->weights[w].is_rational && fmpq_equal(row->weights[w].rational, expected));
    }
    ck_assert_str_eq(keep(number_string(&row->residual_constant, 1)), BLOCK_ROWS[_i].residual);
    ck_assert_int_eq(row->residual_power, 3 * each + 1);
    ck_assert_int_eq(s.order, 3 * each);
    fmpq_clear(expected);
    collocation_table_clear(&block);
    scheme_clear(&s);
}
END_TEST

static const struct {
    const char *arguments, *part;
} PRINTED[] = {
    {"hermite:s=1,p=1 --format json",
     "{\"scheme\": \"hermite:s=1,p=1\", \"order\": 2, \"nodes\": [\"1\"], \"rows\": [{\"node\": "
     "\"1\", "
     "\"weights\": [[\"1\", \"-1/2\"]], \"residual\": {\"power\": 3, \"constant\": \"1/6\"}}], "
     "\"stability\": {\"numerator\": [\"1\"], \"denominator\": [\"1\", \"-1\", \"1/2\"]}}\n"},
    {"hermite:s=3,p=1",
     "P = 1 + z + 13/30 z^2 + 1/10 z^3 + 1/90 z^4\n"
     "  Q = 1 - 2 z + 29/15 z^2 - 6/5 z^3 + 193/360 z^4 - 11/60 z^5 + 1/20 z^6\n"},
    {"hermite:s=3,p=1", "    - 13/5 tau^2 F'(1)\n"},
    {"gauss:3 --format json", "{\"node\": \"1\", \"weights\": [[\"5/18\"], [\"4/9\"], [\"5/18\"]]"},
    /* 1/4 - sqrt(3)/6 */
    {"gauss:2 --format json --digits 25", "[[\"1/4\"], [\"-0.03867513459481288225457439\"]]"},
    {"lobatto:5 --format json",
     "[[\"1/20\"], [\"49/180\"], [\"16/45\"], [\"49/180\"], [\"1/20\"]]"},
    {"radau:7 --format json", "[\"1/49\"]], \"residual\": {\"power\": 14"},
    {"hermite:0,1/2,1", "order 4"},
    {"jacobi:1,1,2 --format json", "\"nodes\": [\"0\", \"2/5\", \"1\"]"},
    {"jacobi:1,1,2", "residual: 1/36000 tau^6"},
    /* (3 - sqrt(2))/7 */
    {"jacobi:1,2,2 --digits 12", "c2 = 0.226540919661\n"},
    {"jacobi:1,2,2", "residual: 1/29635200 tau^8"},
    {"jacobi:2,1,3", "residual: -1/9878400 tau^8"},
    {"jacobi:0,2,2", "residual: 1/1134000 tau^7"},
    {"jacobi:0,2,2", "    - 1/72 tau^2 F'(1)\n"},
    {"jacobi:2,5,3", "residual: -1/404318373246627840000 tau^16"},
    {"pade:3,0", "P = 1 + z + 1/2 z^2 + 1/6 z^3\n  Q = 1\n"},
    {"hermite:s=1..2,p=0..1 --format json", "{\"scheme\": \"hermite:s=2,p=0\""},
    {"hermite:s=8,p=7", "order 64"},
    {"bdf:3",
     "u[n+3] =\n    + 18/11 u[n+2]\n    - 9/11 u[n+1]\n    + 2/11 u[n]\n    + 6/11 tau F[n+3]\n"
     "  residual: -3/22 tau^4 u^(4)\n  error constant: -1/4 "},
    {"bdf:3", "  C_3 = 1 - 6/11 z\n"},
    {"bdf:2 --format json",
     "{\"scheme\": \"bdf:2\", \"order\": 2, \"steps\": 2, "
     "\"weights\": [[\"-1/3\", \"0\"], [\"4/3\", \"0\"], [\"0\", \"2/3\"]], "
     "\"residual\": {\"power\": 3, \"constant\": \"-2/9\"}, \"error_constant\": \"-1/3\", "
     "\"characteristic\": [[\"1/3\"], [\"-4/3\"], [\"1\", \"-2/3\"]]}\n"},
    /* That of bdf:k is -1/(k + 1). */
    {"bdf:20", "error constant: -1/21 "},
    {"enright:2", "    - 1/8 tau^2 F'[n+2]\n  residual: 7/1440 tau^5 u^(5)\n"},
    {"sdbdf:1", "  P = 1\n  Q = 1 - z + 1/2 z^2\n"},
};

START_TEST(reports_hold_the_known_values)
{
    assert_contains(output_of(STEPSMITH("derive %s", PRINTED[_i].arguments)), PRINTED[_i].part);
}
END_TEST

/* The exact value minus the formula, for u = x^power / power!. */
static void row_error(number *error, const collocation_row *row, const node_set *set, slong power)
{
    number term;
    fmpq_t scale;
    number_init(&term);
    fmpq_init(scale);
    const number *weight = row->weights;
    number_set_fraction(error, 0, 1);
    for (slong i = -1; i < set->count; i++) {
        for (slong k = 0; k < (i < 0 ? 1 : set->nodes[i].conditions); k++) {
            const slong left = i < 0 ? power : power - k - 1;
            number_set_fraction(&term, left >= 0, 1);
            for (slong factor = 1; factor <= left; factor++) {
                fmpq_set_si(scale, 1, (ulong)factor);
                number_mul(&term, &term, i < 0 ? &row->place : &set->nodes[i].place);
                number_scale(&term, &term, scale);
            }
            if (i >= 0)
                number_mul(&term, &term, weight++);
            (i < 0 ? number_add : number_sub)(error, error, &term);
        }
    }
    fmpq_clear(scale);
    number_clear(&term);
}

static void assert_exact_up_to_residual(const scheme *s)
{
    collocation_table block;
    number error;
    collocation_table_init(&block, s->nodes);
    number_init(&error);
    for (const collocation_row *row = block.rows; row < block.rows + block.count; row++) {
        ck_assert(row->residual_power > s->nodes->conditions &&
                  !arb_contains_zero(row->residual_constant.ball));
        for (slong power = 1; power <= row->residual_power; power++) {
            row_error(&error, row, s->nodes, power);
            if (power == row->residual_power)
                number_sub(&error, &error, &row->residual_constant);
            const bool tiny =
                arb_contains_zero(error.ball) && mag_cmp_2exp_si(arb_radref(error.ball), -2000) < 0;
            ck_assert_msg(error.is_rational ? number_is_zero(&error) : tiny, "%s, power %ld",
                          s->name, power);
        }
    }
    ck_assert_int_eq(s->order, block.rows[block.count - 1].residual_power - 1);
    number_clear(&error);
    collocation_table_clear(&block);
}

START_TEST(random_schemes_are_exact_on_polynomials)
{
    random_seed(2);
    for (int trial = 0; trial < 60; trial++) {
        scheme s = derived(random_hermite());
        assert_exact_up_to_residual(&s);
        scheme_clear(&s);
    }
}
END_TEST

START_TEST(classical_nodes_have_their_orders)
{
    static const char *const FAMILIES[] = {"gauss", "radau", "lobatto"};
    for (slong ends = 0; ends < 3; ends++) {
        scheme s = derived(keep(string_printf("%s:%d", FAMILIES[ends], _i)));
        ck_assert_int_eq(s.order, 2 * (slong)_i - ends);
        assert_exact_up_to_residual(&s);
        scheme_clear(&s);
    }
}
END_TEST

/* For every k, s and l below 4, but for all three 0. */
START_TEST(jacobi_schemes_have_the_highest_order_and_a_pade_function)
{
    for (slong code = 1; code < 64; code++) {
        const slong k = code / 16, inner = code / 4 % 4, l = code % 4;
        scheme s = derived(keep(string_printf("jacobi:%ld,%ld,%ld", k, inner, l)));
        scheme pade = derived(keep(string_printf("pade:%ld,%ld", k + inner, l + inner)));
        scheme named = derived(keep(jacobi_name(k, inner, l)));
        ck_assert_int_eq(s.order, k + l + 2 * inner);
        assert_exact_up_to_residual(&s);
        for (int part = 0; part < 2; part++)
            ck_assert(surd_equal(s.stability.exact + part, pade.stability.exact + part));
        ck_assert(fmpq_poly_equal(s.nodes->polynomial, named.nodes->polynomial));
        scheme_clear(&named);
        scheme_clear(&pade);
        scheme_clear(&s);
    }
}
END_TEST

/* Solves the block equations for u' = z u with u(0) = 1, and gives the last node's value. */
static void solve_block(fmpq_t last, const collocation_table *block, const node_set *set,
                        const fmpq_t z)
{
    fmpq_mat_t system, known, values;
    fmpq_t power;
    fmpq_mat_init(system, block->count, block->count);
    fmpq_mat_init(known, block->count, 1);
    fmpq_mat_init(values, block->count, 1);
    fmpq_init(power);
    fmpq_mat_one(system);
    const slong at_zero = set->count - block->count;
    for (slong j = 0; j < block->count; j++) {
        const number *weight = block->rows[j].weights;
        fmpq_one(fmpq_mat_entry(known, j, 0));
        for (slong i = 0; i < set->count; i++) {
            for (slong k = 0; k < set->nodes[i].conditions; k++, weight++) {
                fmpq_pow_si(power, z, k + 1);
                if (i < at_zero)
                    fmpq_addmul(fmpq_mat_entry(known, j, 0), weight->rational, power);
                else
                    fmpq_submul(fmpq_mat_entry(system, j, i - at_zero), weight->rational, power);
            }
        }
    }
    ck_assert(fmpq_mat_solve(values, system, known));
    fmpq_set(last, fmpq_mat_entry(values, block->count - 1, 0));
    fmpq_clear(power);
    fmpq_mat_clear(values);
    fmpq_mat_clear(known);
    fmpq_mat_clear(system);
}

/* Two rational functions of degree N that agree at 2N + 1 points are equal. */
START_TEST(stability_function_solves_the_block_equations)
{
    fmpq *q = _fmpq_vec_init(3), *z = q, *by_block = q + 1, *value = q + 2;
    fmpq_poly_t numerator, denominator;
    fmpq_poly_init(numerator);
    fmpq_poly_init(denominator);
    random_seed(3);
    for (int trial = 0; trial < 60; trial++) {
        scheme s = derived(random_hermite());
        collocation_table block;
        collocation_table_init(&block, s.nodes);
        characteristic_get_function(numerator, denominator, &s.stability);
        for (slong i = 0; i <= 2 * s.nodes->conditions; i++) {
            fmpq_set_si(z, -i, 101);
            solve_block(by_block, &block, s.nodes, z);
            fmpq_poly_evaluate_fmpq(value, denominator, z);
            fmpq_mul(by_block, by_block, value);
            fmpq_poly_evaluate_fmpq(value, numerator, z);
            ck_assert_msg(fmpq_equal(by_block, value), "%s", s.name);
        }
        collocation_table_clear(&block);
        scheme_clear(&s);
    }
    fmpq_poly_clear(denominator);
    fmpq_poly_clear(numerator);
    _fmpq_vec_clear(q, 3);
}
END_TEST

void add_derive_tests(TCase *tests)
{
    ADD_TABLE_TEST(tests, three_point_blocks_have_the_known_rows, BLOCK_ROWS);
    ADD_TABLE_TEST(tests, reports_hold_the_known_values, PRINTED);
    tcase_add_test(tests, random_schemes_are_exact_on_polynomials);
    tcase_add_loop_test(tests, classical_nodes_have_their_orders, 2, 9);
    tcase_add_test(tests, jacobi_schemes_have_the_highest_order_and_a_pade_function);
    tcase_add_test(tests, stability_function_solves_the_block_equations);
}
