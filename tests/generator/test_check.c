#include <stdlib.h>

#include "audit/audit.h"
#include "method_file.h"
#include "scheme/collocation.h"

#define ORDERS(order, stage) "\"order\": " #order ", \"stage_order\": " #stage

static const struct {
    const char *source;
    int status;
    const char *part;
} VERDICTS[] = {
    {"rk4.txt", 0, ORDERS(4, 1)},
    {"rk4.txt", 0, "\"error_constant\": \"1/120\""},
    {"dormand_prince.txt", 0, ORDERS(5, 1) ", \"embedded_order\": 4"},
    {"dormand_prince.txt", 0, "\"error_norm\": \"0.0003991\""},
    {"radau3.txt", 0, ORDERS(5, 3)},
    {"lobatto3c.txt", 0, ORDERS(4, 2)},
    {"gauss4.txt", 0, ORDERS(8, 4)},
    {"gauss4.txt", 0, "\"proved\": true"},
    {"gauss3_decimal.txt", 0, ORDERS(6, 3)},
    {"gauss3_decimal.txt", 0, "\"proved\": false"},
    {"gauss3_in_doubles.txt", 0, ORDERS(6, 3)},
    {"sdirk2.txt", 0, ORDERS(2, 1)},
    {"sdirk4.txt", 0, ORDERS(4, 1) ", \"embedded_order\": 3"},
    {"crouzeix.txt", 0, ORDERS(3, 1)},
    {"ark3.txt", 0, ORDERS(3, 2)},
    {"theta.txt", 0, ORDERS(1, null)},
    {"bdf3.txt", 0, "\"error_constant\": \"-3/22\", \"scaled_error_constant\": \"-1/4\""},
    {"0 |\n1/2 | 1/2 | 1/8\n| 1 0 | 1/6 1/3", 0, ORDERS(4, 2)},
    {"0 | 1/2\n1 | 1/2\n| 1/2 1/2", 0, ORDERS(2, 0)},
    {"0 |\n1/2 | 1/2\n1 | 0 1\n| 1/6 2/3 1/6", 0, ORDERS(2, 1)},
    {"0 |\n.333333 | .333333\n.666666 | -.333333 1\n1 | 1 -1 1\n| 1/8 3/8 3/8 1/8", 0,
     ORDERS(4, 1)},
    {"0 |\n1 | 1\n| 1/2+10^(-200) 1/2-10^(-200)", 0, ORDERS(1, 1)},
    {"dmitrieva_as_printed.txt", 1, "\"typed\": \"371/15\", \"value\": \"37/15\""},
    {"dmitrieva_as_printed.txt", 1, "\"value\": \"-39/15\", \"lowest_terms\": \"-13/5\""},
    {"fehlberg_misprinted.txt", 1, "\"value\": \"-3544/2565\""},
    {"0 |\n1/2 | 1/2\n1/2 | 1/2 0\n1 | 0 0 1\n| 1/6 1/3 1/3 1/6", 1, "\"repaired_order\": 4"},
    {"0 |\n1/2 | 1/3\n1/2 | 0 1/2\n1 | 0 0 2\n| 1/6 1/3 1/3 1/6", 1, "\"repaired_order\": 4"},
    {"1 | 4/3 -1/3 | -7/6 -1/3\n2 | 1 0 | 0 0", 1, "\"kind\": \"row_sum\""},
    {"char = 11/6*w^3 - 3*w^2 + 3/2*w - 1/4 - z*w^3", 1, "\"value\": \"-1/3\""},
    {"char = w^2 - 2*w + 1 - z^2*(w^2 + 10*w + 1)/12", 1, "repeated root"},
    {"0 |\n1/2 | 1/2\n1/2 | 0 1/2\n1 | 0 1\n| 1/6 1/3 1/3 1/6", 1, "row 4 is short"},
    {"0 |\n1/2 | 1/2\n1/2 | 0 1/2\n1 | 0 0 1\n| 1/6 1/3 1/3 1/6\n| 1", 0, "\"embedded_order\": 1"},
    {"0 |\n1000003/3000017 | 1000004/3000017\n| -1000011/2000006 3000017/2000006", 1,
     "\"value\": \"1000003/3000017\""},
    {"2.113248654051871067e-01 | 2.500000000000000000e-01 -3.867513459481287941e-02\n"
     "7.886751345948128655e-01 | 5.386751345948128655e-01 2.500000000000000000e-01\n"
     " | 5.000000000000000000e-01 5.000000000000000000e-01\n",
     0, ORDERS(4, 2)},
    {"0.0571 | 0.0730 -0.0267 0.0187 -0.0129 0.0050\n"
     "0.2768 | 0.1538 0.1462 -0.0364 0.0212 -0.0079\n"
     "0.5836 | 0.1401 0.2990 0.1676 -0.0340 0.0109\n"
     "0.8602 | 0.1449 0.2765 0.3258 0.1288 -0.0157\n"
     "1.0000 | 0.1437 0.2814 0.3118 0.2231 0.0400\n"
     " | 0.1437 0.2814 0.3118 0.2231 0.0400\n",
     0, ORDERS(9, 5)},
    {"rodas4.txt", 0, ORDERS(4, null) ", \"embedded_order\": 3"},
    {"rodas3.txt", 0, "\"embedded_order\": 2, \"order_as_typed\": 3"},
    {"rodas3.txt", 0, "\"denominator\": [\"1\", \"-2\", \"3/2\", \"-1/2\", \"1/16\"]"},
    {"ros3p.txt", 0, ORDERS(3, null) ", \"embedded_order\": 2"},
    {"gamma = 1/2; a31 = 2; a41 = 2; a43 = 1; c21 = 4; c31 = 1; c32 = 1; c41 = 1; c42 = -1\n"
     "c43 = -8/3; m = [2 0 1 1]",
     1, "\"entry\": \"C(3,2)\""},
    {"ark3_pair.txt", 0, ORDERS(3, null) ", \"embedded_order\": 2"},
    {"ars222.txt", 0, "\"proved\": true"},
    {"explicit:\n0 |\n1 | 1\n| 1/2 1/2\nimplicit:\n0 |\n1/2 | 0 1/2\n| 0 1", 0, ORDERS(1, null)},
    {"mebdf4.txt", 0, ORDERS(5, null)},
    {"tendler3.txt", 0, "\"gives\": \"y[n+3]\", \"line\": 4, \"order\": 3"},
    /* Donelson and Hansen's cycle gains an order on each of its formulas. */
    {"33y[n+3] + 24y[n+2] - 57y[n+1] = h(10f[n+3] + 57f[n+2] + 24f[n+1] - f[n])\n"
     "125y[n+4] - 144y[n+3] - 117y[n+2] + 136y[n+1] = h(42f[n+4] + 117f[n+3] - 144f[n+2] - "
     "45f[n+1])\n"
     "58y[n+5] + 531y[n+4] - 306y[n+3] - 283y[n+2] = h(9f[n+5] + 306f[n+4] + 531f[n+3] + 84f[n+2])",
     0, ORDERS(6, null)},
    /* Of order 3 on linear problems alone. */
    {"y[n+1] = y[n] + h*f(y[n] + h/2*f(y[n] + h/3*f[n]))", 0, ORDERS(2, null)},
    {"dmitrieva_formulas.txt", 1, "\"typed\": \"371\", \"value\": \"37\""},
    {"dmitrieva_formulas.txt", 1, "\"typed\": \"397\", \"value\": \"39\""},
    {"y[n+3] = y[n+2] + h/21*(23f[n+2] - 16f[n+1] + 5f[n])", 1,
     "\"typed\": \"21\", \"value\": \"12\""},
    {"y[n+2] - 2y[n+1] + y[n] = h^2*g[n+1]", 1, "repeated root"},
    {"tsitouras_as_printed.txt", 1, "\"entry\": \"e(7)\""},
    {"noisy.txt", 0, "\"embedded_order\": 5"},
    {"verner_in_six_digits.txt", 0, "\"too_few_digits\": true"},
    {"gauss3_decimal.txt", 0, "\"too_few_digits\": false"},
    {"0.0 |\n1.0/2.0 | 1.0/2.0\n1.0 | -1.0 2.0\n| 100.0/600.0 401.0/600.0 1.0/6.0", 1,
     "\"value\": \"400/600\""},
    {"a21 = 1/2; a32 = 1/3; a43 = 1; b = [1 2 2 1]/6", 1, "\"entry\": \"a(3,2)\""},
    {"g = 2cos(pi/18)/sqrt(3)\n(1+g)/2 | (1+g)/2\n1/2 | -g/2 (1+g)/2\n(1-g)/2 | 1+g -1-2g (1+g)/2\n"
     "| 1/(6g^2) 1-1/(3g^2) 1/(6g^2)",
     0, ORDERS(4, 1)},
};

START_TEST(tables_get_their_verdicts)
{
    const outcome result = STEPSMITH("check %s --format json", method_file(VERDICTS[_i].source));
    assert_contains(result.output, VERDICTS[_i].part);
    ck_assert_int_eq(result.status, VERDICTS[_i].status);
}
END_TEST

START_TEST(trees_are_counted_as_cayley_did)
{
    static const slong COUNTS[] = {1, 1, 2, 4, 9, 20, 48, 115, 286, 719, 1842, 4766};
    forest f;
    forest_init(&f, 0);
    ck_assert(forest_reach(&f, 12));
    double factorial = 1;
    for (slong n = 1; n <= 12; n++) {
        ck_assert_int_eq(f.end[n] - f.end[n - 1], COUNTS[n - 1]);
        double labellings = 0; /* that increase away from the root: (n - 1)! in all */
        for (slong t = f.end[n - 1]; t < f.end[n]; t++)
            labellings +=
                factorial * (double)n / (f.trees[t].symmetry * fmpz_get_d(&f.trees[t].density));
        ck_assert_double_eq(labellings, factorial);
        factorial *= (double)n;
    }
    forest_clear(&f);
}
END_TEST

/* A derived scheme as a method file, with its irrational numbers typed to 16 digits. */
static const char *printed(const scheme *s)
{
    text out = {0};
    collocation_table block;
    collocation_table_init(&block, s->nodes);
    text_add(&out, number_is_zero(&s->nodes->nodes->place) ? "0 |\n" : "");
    for (slong j = 0, at = out.length > 0; j < block.count; j++, at++) {
        if (at < s->nodes->count)
            text_absorb(&out, number_string(&block.rows[j].place, 16));
        for (slong k = 0; k < 3; k++) {
            text_add(&out, " |");
            const number *weight = block.rows[j].weights;
            for (const node *n = s->nodes->nodes; n < s->nodes->nodes + s->nodes->count; n++) {
                text_add(&out, " ");
                text_absorb(&out,
                            k < n->conditions ? number_string(weight + k, 16) : string_copy("0"));
                weight += n->conditions;
            }
        }
        text_add(&out, "\n");
    }
    collocation_table_clear(&block);
    return keep(text_release(&out));
}

static method *audited(audit *found, const char *contents)
{
    fault why;
    method *m = method_parse(contents, "table", &why);
    ck_assert_msg(m != NULL, "%s", why.message);
    audit_init(found, m, (audit_request){0});
    return m;
}

START_TEST(derived_tables_have_their_order)
{
    static const char *const CLASSICAL[] = {"gauss:2", "gauss:6", "radau:4", "lobatto:5"};
    random_seed(12);
    for (size_t trial = 0; trial < 24; trial++) {
        scheme s = derived(trial < COUNT_OF(CLASSICAL) ? CLASSICAL[trial] : random_hermite());
        audit found;
        method *m = audited(&found, printed(&s));
        ck_assert_msg(found.order.order == s.order && found.count == 0, "%s: %ld", s.name,
                      found.order.order);
        audit_clear(&found);
        method_free(m);
        scheme_clear(&s);
    }
}
END_TEST

static const char *const SOUND[] = {"rk4.txt",    "dormand_prince.txt", "lobatto3c.txt",
                                    "sdirk4.txt", "gauss3_decimal.txt", "ralston.txt"};

START_TEST(a_wrong_digit_is_traced_to_its_entry)
{
    random_seed(13 + _i);
    for (int trial = 0; trial < 12; trial++) {
        char *typed = string_copy(strchr(contents_of(method_file(SOUND[_i])), '\n') + 1),
             *at = NULL;
        const size_t digits_after = strchr(typed, '.') != NULL ? 3 : 0;
        do
            at = typed + random_below((long)strlen(typed));
        while (strspn(at, "0123456789") <= digits_after);
        *at = (char)('1' + (*at - '0' + random_below(8)) % 9);
        audit found;
        method *m = audited(&found, typed);
        ck_assert_msg(found.count == 1 && found.problems->count == 1, "%s", typed);
        const amendment *named = found.problems->remedies->changes;
        const char *line = typed;
        for (int skipped = 1; skipped < named->at.line; skipped++)
            line = strchr(line, '\n') + 1;
        const char *start = line + named->at.column - 1;
        ck_assert_msg(start <= at && at < start + strlen(named->typed), "%s", typed);
        audit mended;
        const char *pasted = keep(string_printf("%.*s%s%s", (int)(start - typed), typed,
                                                named->value, start + strlen(named->typed)));
        method_free(audited(&mended, pasted));
        ck_assert_msg(mended.count == 0 && mended.order.order == found.repaired_order, "%s",
                      pasted);
        audit_clear(&mended);
        audit_clear(&found);
        method_free(m);
        free(typed);
    }
}
END_TEST

START_TEST(a_wrong_digit_in_a_rounded_rosenbrock_method_is_found)
{
    char *typed = string_copy(contents_of(method_file("rodas4.txt")));
    strstr(typed, "33.9999")[5] = '7';
    const outcome result = STEPSMITH("check %s", method_file(keep(typed)));
    assert_contains(result.output, "C(5,3) should be -33.9999035281");
    assert_contains(result.output, "So repaired, the method has order 4");
}
END_TEST

START_TEST(a_swap_that_only_the_embedded_row_feels_is_found)
{
    char *typed = string_copy(contents_of(method_file("dormand_prince.txt")));
    char *first = strstr(typed, "500/1113"), *second = strstr(first, " 125/192");
    for (size_t i = 0; i < strlen("500/1113"); i++) {
        const char kept = first[i];
        first[i] = second[i];
        second[i] = kept;
    }
    const outcome result = STEPSMITH("check %s", method_file(keep(typed)));
    assert_contains(result.output, "a(7,3) should be 500/1113");
    assert_contains(result.output, "order 5, and embedded order 4");
}
END_TEST

static const struct {
    const char *source;
    int order, status;
    const char *part;
} CLAIMS[] = {
    {"rk4.txt", 4, 0, "The claim of order 4 holds"},
    {"rk4.txt", 5, 1, "the order is 4, and not 5"},
    {"kvaerno_swapped.txt", 5, 1, "a(7,2) should be 0,"},
    {"a21 = -1/2; a32 = 1/2; a43 = 3; b = [1 2 2 1]/6", 4, 1, "and a(4,3) should be 1, not 3"},
    {"gamma = 1/3\nb = [1]", 2, 1, "gamma should be 1/2"},
    {"y[n+1] = y[n] + h/2*(f[n] + f[n+1]) + h^2/12*(g[n] + g[n+1])", 4, 1, "has order 4"},
};

START_TEST(a_claimed_order_is_held_to)
{
    const outcome result =
        STEPSMITH("check %s --order %d", method_file(CLAIMS[_i].source), CLAIMS[_i].order);
    assert_contains(result.output, CLAIMS[_i].part);
    ck_assert_int_eq(result.status, CLAIMS[_i].status);
}
END_TEST

START_TEST(long_exact_fractions_are_not_roundings)
{
    const char *shown = output_of(STEPSMITH("check pade:9,10 --show"));
    const char *found = output_of(STEPSMITH("check %s", method_file(shown)));
    assert_contains(found, "order           19 (proved)");
}
END_TEST

void add_check_tests(TCase *tests)
{
    ADD_TABLE_TEST(tests, tables_get_their_verdicts, VERDICTS);
    ADD_TABLE_TEST(tests, a_claimed_order_is_held_to, CLAIMS);
    tcase_add_test(tests, long_exact_fractions_are_not_roundings);
    tcase_add_test(tests, a_wrong_digit_in_a_rounded_rosenbrock_method_is_found);
    tcase_add_test(tests, trees_are_counted_as_cayley_did);
    tcase_add_test(tests, a_swap_that_only_the_embedded_row_feels_is_found);
    tcase_add_test(tests, derived_tables_have_their_order);
    ADD_TABLE_TEST(tests, a_wrong_digit_is_traced_to_its_entry, SOUND);
}
