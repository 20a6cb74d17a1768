/* Method files: how they are read, and what `angle` proves of them. */
#include "base/decimal.h"
#include "base/surd_ball.h"
#include "method_file.h"
#include "stability/interval.h"

static const struct {
    const char *source, *part;
} FACTS[] = {
    {"bdf3.txt", "\"alpha\": \"86.03236686021164733239\""},
    {"sdirk2.txt", "\"alpha\": \"90\", \"a_stable\": true, \"l_stable\": true"},
    {"gauss4.txt", "\"a_stable\": true, \"l_stable\": false, \"at_infinity\": \"1\""},
    {"crouzeix.txt", "true, \"l_stable\": false, \"at_infinity\": \"-0.73205080756887729353\""},
    {"theta.txt", "\"alpha\": null"},
    {"theta.txt", "[], \"zero_stable\": true, \"real_interval\": \"-10\""},
    {"rk4.txt", "\"imaginary_interval\": \"2.82842712474619009760\""},
    {"ark3.txt", "\"alpha\": \"89.99999999999999999999999"},
    {"ark3.txt", "\"within_rounding\": [\"a_stable\", \"l_stable\"]"},
    {"0.2113248654051871 | 0.25 -0.0386751345948129\n0.7886751345948129 | 0.5386751345948128 0.25\n"
     "| 0.5 0.5",
     "\"within_rounding\": [\"a_stable\"]"},
    {"R = (1 + 0.5*z + 0.08333334*z^2)/(1 - 0.5*z + 0.08333333*z^2)", "[\"a_stable\"]"},
    {"R = (1 + 0.5*z + 0.08333433*z^2)/(1 - 0.5*z + 0.08333333*z^2)", "\"within_rounding\": []"},
    {"char = 1.833333333*w^3 - 3*w^2 + 1.5*w - 0.3333333333 - z*w^3",
     "[\"alpha\", \"zero_stable\"], \"alpha_within_rounding\": \"86.0323"},
    {"char = w^5 - 2.190*w^4 + 2.190*w^3 - 1.460*w^2 + 0.5474*w - 0.08759 - 0.4380*z*w^5",
     "\"alpha_within_rounding\": \"52\""},
    {"char = w^2 - 1 - 2*z*w", "\"real_interval\": \"0\", \"imaginary_interval\": \"1\""},
    {"char = w^2 - 1 - z/3*(w^2 + 4*w + 1)", "\"at_infinity\": \"3.73205080756887729353\""},
    {"char = w^2 - w - z*(3/4*w^2 + 1/4*w)", "\"at_infinity\": \"1/3\""},
    {"char = w^3 - w^2 - z*(23*w^2 - 16*w + 5)/12", "\"real_interval\": \"-6/11\""},
    {"char = ((1 - z)*w - 1)^2", "\"zero_stable\": false"},
    {"char = (1 + z)*((1 - z)*w - 1)",
     "\"l_stable\": true, \"at_infinity\": \"0\", \"left_poles\": 0"},
    {"R = 1/2", "\"a_stable\": true, \"l_stable\": false, \"at_infinity\": \"1/2\""},
    {"R = 2/(1 - z)", "\"zero_stable\": false"},
    {"R = 1/(1 + z^2)", "\"alpha\": \"45.00000000000000000000\""},
    {"R = 1/(1 + sqrt(2)*z^2)", "\"at_infinity\": \"0\", \"left_poles\": 0"},
    {"R = (1 + z)/(1 + sqrt(2)*z)^2", "\"left_poles\": 2"},
    {"mebdf4.txt", "\"alpha\": \"88.3553958981586"},
    {"rodas3.txt", "\"a_stable\": true, \"l_stable\": true"},
    {"rodas4.txt", "\"a_stable\": true, \"l_stable\": true"},
    {"gauss3_in_doubles.txt", "\"at_infinity_within_rounding\": \"-1\""},
    {"R = 1 + z + (0.3333333333 + 0.1666666666)*z^2 + 0.1666666667*z^3",
     "\"imaginary_interval_within_rounding\": \"1.7320"},
    {"R = 1 + sqrt(2)*z", "\"real_interval\": \"-1.41421356237309504880\""},
};

START_TEST(angle_proves_the_known_facts)
{
    assert_contains(output_of(STEPSMITH("angle %s --format json", method_file(FACTS[_i].source))),
                    FACTS[_i].part);
}
END_TEST

static const char *const PASTED[] = {
    "\357\273\2770.25\t|\t0.5\t\342\210\2220.25\r\n1\302\240|\302\2400.75 0.25\r\n",
    "1/4\t|\t1/2\t\t-1/4\n1\t|\t3/4\t\t1/4\n",
    "2.5D-1 | 5.0d-1 -2.5E-1\n1 | 7.5D-1 +2.5D-1",
    "0,25 | 0,5 -0,25\n1 | 0,75 0,25\n",
    "0,25 | 0,5; -0,25\n1 | 0,75; 0,25\n",
    "1/4 | 1/2,-1/4\n1 | 1 - 1/4, 4^(-1),\n",
    "q = sqrt(1/16)\nq | (1 - 2*q) -q\n1 | 3*q q\n==|====\nb | 3/4 1/4\n",
};

START_TEST(pasted_tables_read_like_the_clean_one)
{
    const char *clean = output_of(
        STEPSMITH("angle %s --format json", method_file("1/4 | 1/2 -1/4\n1 | 3/4 1/4\n")));
    ck_assert_str_eq(output_of(STEPSMITH("angle %s --format json", method_file(PASTED[_i]))),
                     clean);
}
END_TEST

static const struct {
    const char *source, *cause;
} REFUSALS[] = {
    {"# nothing\n", ":1:1: there is no method"},
    {"0 |\n1 | 1 0 0\n| 1/2 1/2", ":2:9: this row is too long"},
    {"0 |\n1 | 1\n| 1/6 2/3 1/6", ":3:11: this row is too long"},
    {"0 |\n1 | 0,1", ":2:6: this may be a decimal comma"},
    {"0.5 | 0,25 0,25\n1 | 0.5 0.5", "looks like a decimal comma"},
    {"0 |\n1 | 2 - 1", "'-' stands alone"},
    {"0 |\n1 | 1,,0", ":2:8: this row is too long"},
    {"0\t|\n1\t|\t\t1\n\t|\t1/2\t1/2", "read in two ways"},
    {"0 0 0", "not square"},
    {"0 |", "must be positive"},
    {"1 | z", "may not depend on z"},
    {"1 | 1\n| 1\n| 1\n| 1", "at most two rows"},
    {"1 | 1\nR = 1", "one method"},
    {"gamma = 1\n1 | gama", "did you mean 'gamma'"},
    {"R = 1/(z - z)", "divides by zero"},
    {"R = sqrt(1 - sqrt(2))", "negative"},
    {"g = 2\n1 | 1/2g", ":2:8: a/bc can be read in two ways"},
    {"a = b\nb = a\n1 | a", "in terms of itself"},
    {"0 |\nhalf 1/2\n1 | -1 2", ":2:1: this line stands among the rows"},
    {"a21 = 1\na21 = 2\nb = [0 1]", ":2:7: this entry was given on line 1"},
    {"y[n+1] = y[n] + f[n]", ":1:17: this term has h^0"},
    {"y[n+1] = y[n] + h*f[n]*y[n]", "must be linear"},
    {"y[n+1] = y[n] + h*f[n+1/3]", "no step computes"},
    {"a21 = 1; C21 = 2; m = [1 1]", "lacks its 'gamma"},
    {"R = 2^3^2", "two ways"},
    {"R = exp(z)", "only numbers"},
    {"char = 1 - z", "must depend on the root w"},
    {"R = (1 + z)^129", "limit of degree 128"},
    {"R = (10^5000)^5000", "limit of 6000 digits"},
    {"R = sqrt(2) + sqrt(3) + sqrt(5) + sqrt(7) + sqrt(11)", "4 independent square roots"},
};

START_TEST(bad_files_are_refused_with_their_cause)
{
    const char *path = method_file(REFUSALS[_i].source);
    assert_refused(STEPSMITH("angle %s", path), REFUSALS[_i].cause);
    assert_refused(STEPSMITH("check %s", path), REFUSALS[_i].cause);
}
END_TEST

/* T_n(1 + z/scale) touches 1 many times and leaves it at -2 scale; shrunk, it is stable further. */
START_TEST(intervals_of_high_degree_are_exact)
{
    fmpz_poly_t chebyshev;
    fmpq_poly_t r, inner;
    fmpq_t slope;
    fmpz_poly_init(chebyshev);
    fmpq_poly_init(r);
    fmpq_poly_init(inner);
    fmpq_init(slope);
    fmpz_poly_chebyshev_t(chebyshev, 40);
    fmpq_poly_set_fmpz_poly(r, chebyshev);
    /* The second case is damped, with coefficients long enough to be shortened. */
    fmpq_set_si(slope, _i == 0 ? 1 : 1000000007, _i == 0 ? 1600 : 1600000000009);
    fmpq_poly_set_coeff_fmpq(inner, 1, slope);
    fmpq_t start, top;
    fmpq_init(start);
    fmpq_init(top);
    fmpq_set_si(start, 32000 + _i, 32000);
    fmpq_poly_set_coeff_fmpq(inner, 0, start);
    fmpq_poly_evaluate_fmpq(top, r, start);
    fmpq_poly_compose(r, r, inner);
    fmpq_poly_set_fmpq(inner, top);
    characteristic phi;
    characteristic_init_function(&phi, r, inner);
    fmpq_div(top, start, slope);
    fmpq_mul_si(top, top, -2);
    ck_assert_str_eq(keep(real_interval(&phi, 20)), keep(rational_string(top)));
    characteristic_clear(&phi);
    fmpq_clear(top);
    fmpq_clear(start);
    fmpq_clear(slope);
    fmpq_poly_clear(inner);
    fmpq_poly_clear(r);
    fmpz_poly_clear(chebyshev);
}
END_TEST

START_TEST(squares_have_their_roots_in_the_field)
{
    number_field *numbers = field_new();
    surd *v = surd_vec_new(3), *x = v, *root = v + 1, *square = v + 2;
    random_seed(11);
    for (int trial = 0; trial < 200; trial++) {
        if (trial % 50 == 0) { /* a new root, nested in the earlier ones */
            surd_mul(square, x, x);
            surd_set_si(root, 2 + trial);
            surd_add(square, square, root);
            ck_assert(field_sqrt(root, numbers, square));
        }
        surd_resize(x, WORD(1) << numbers->roots, numbers);
        for (slong i = 0; i < x->size; i++)
            fmpq_poly_set_si(x->part + i, random_below(2) * (random_below(9) - 4));
        surd_trim(x);
        const slong roots = numbers->roots;
        surd_mul(square, x, x);
        ck_assert(field_sqrt(root, numbers, square) && numbers->roots == roots);
        surd_scale_si(root, root, surd_sign(x), 1);
        ck_assert(surd_equal(root, x));
        if (x->size > 0)
            surd_divide(root, square, x);
        ck_assert(surd_equal(root, x));
    }
    ck_assert_int_ge(numbers->roots, 3);
    surd_vec_free(v, 3);
    field_release(numbers);
}
END_TEST

START_TEST(small_facts_are_put_in_words)
{
    assert_contains(output_of(STEPSMITH("angle %s", method_file("y[n+1] = y[n-1] + 2h f[n]"))),
                    "real interval      only z = 0");
    assert_contains(STEPSMITH("angle %s", method_file("1 | 1\n-1/2 | 0 -1/2\n| 1 0")).errors,
                    "the pole at z = -2 cancels");
}
END_TEST

void add_methods_tests(TCase *tests)
{
    ADD_TABLE_TEST(tests, angle_proves_the_known_facts, FACTS);
    ADD_TABLE_TEST(tests, pasted_tables_read_like_the_clean_one, PASTED);
    ADD_TABLE_TEST(tests, bad_files_are_refused_with_their_cause, REFUSALS);
    tcase_add_loop_test(tests, intervals_of_high_degree_are_exact, 0, 2);
    tcase_add_test(tests, small_facts_are_put_in_words);
    tcase_add_test(tests, squares_have_their_roots_in_the_field);
}
