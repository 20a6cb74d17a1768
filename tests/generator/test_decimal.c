#include <math.h>
#include <stdlib.h>

#include "base/decimal.h"
#include "support.h"

/* glibc's strtod rounds correctly, so it is an independent judge. */
START_TEST(doubles_are_rounded_once)
{
    static const char *const EDGES[] = {"9007199254740993",
                                        "9007199254740993.0000000000000000000000001",
                                        "2.4703282292062327e-324",
                                        "2.4703282292062328e-324",
                                        "1.7976931348623158e308",
                                        "1e309",
                                        "-0.1"};
    fmpq_t value;
    fault why;
    fmpq_init(value);
    random_seed(1);
    for (size_t i = 0; i < 2000; i++) {
        const long digits = random_below(1000000000), more = random_below(1000000000);
        const char *typed =
            i < COUNT_OF(EDGES)
                ? EDGES[i]
                : keep(string_printf("%ld.%lde%ld", digits, more, random_below(640) - 340));
        ck_assert(rational_parse(value, typed, &why));
        const double nearest = rational_to_double(value);
        ck_assert_msg(nearest == strtod(typed, NULL), "%s", typed);
        ck_assert(strtod(keep(double_string(nearest)), NULL) == nearest);
    }
    fmpq_clear(value);
}
END_TEST

static const struct {
    const char *value;
    slong digits;
    const char *shown;
} SIGNIFICANT[] = {{"2/3", 3, "0.667"},    {"-1/3000", 2, "-0.00033"}, {"9.996", 3, "10.0"},
                   {"12345", 3, "1.23e4"}, {"1/70000", 3, "1.43e-5"},  {"999.4", 3, "999"}};

START_TEST(significant_digits_are_rounded)
{
    fmpq_t value;
    fault why;
    fmpq_init(value);
    ck_assert(rational_parse(value, SIGNIFICANT[_i].value, &why));
    ck_assert_str_eq(keep(decimal_significant(value, SIGNIFICANT[_i].digits)),
                     SIGNIFICANT[_i].shown);
    fmpq_clear(value);
}
END_TEST

void add_decimal_tests(TCase *tests)
{
    tcase_add_test(tests, doubles_are_rounded_once);
    ADD_TABLE_TEST(tests, significant_digits_are_rounded, SIGNIFICANT);
}
