#include <stdlib.h>

#include "audit/audit.h"
#include "base/decimal.h"
#include "base/polynomial.h"
#include "method/linear.h"
#include "method_file.h"
#include "stability/certificate.h"
#include "stability/stability.h"

static const char *certified(const char *subject)
{
    const char *path = scratch_path("proof.txt");
    output_of(STEPSMITH("angle %s --certificate %s",
                        strchr(subject, ':') != NULL ? subject : method_file(subject), path));
    return path;
}

static const struct {
    const char *subject, *statement;
} PROOFS[] = {
    {"hermite:s=3,p=1", "hermite:s=3,p=1 has alpha = 79.44328330897333928595"},
    {"bdf:5", "51.83975583604991039160"},
    {"radau:3", "is A-stable"},
    {"bdf:7", "no stable sector"},
    {"theta.txt", "no stable sector"},
    {"rodas3.txt", "is A-stable"},
    {"ars222.txt", "s1 = sqrt(2)"},
    {"tendler3.txt", "89.4270683504408"},
    {"crouzeix.txt", "s1 = sqrt(3)"},
    {"R = 1/(1 + sqrt(2)*z^2)", "45.00000000000000000000"},
};

START_TEST(certificates_verify)
{
    const char *subject = PROOFS[_i].subject, *path = certified(subject);
    assert_contains(output_of(STEPSMITH("verify %s", path)), PROOFS[_i].statement);
    output_of(STEPSMITH("verify %s --method %s", path,
                        strchr(subject, ':') != NULL ? subject : method_file(subject)));
    ck_assert_int_eq(STEPSMITH("verify %s --method bdf:2", path).status, 1);
}
END_TEST

/* The function is 1/(1 + z^2), of angle 45, or 1/(1 + z)^2 with its poles inside a stable ray. */
#define HEAD "stepsmith certificate 1\np0 = -1\n"
#define EVEN HEAD "p1 = 1 + 1*z^2\n"

static const struct {
    const char *contents;
    int status;
    const char *part;
} JUDGED[] = {
    {EVEN "alpha = 45\nray = -1 + 1*i\npoint = -0.01 + 0.0101*i", 0, "valid"},
    {EVEN "alpha = 45.0\nray = -1 + 1*i\npoint = -0.01 + 0.0101*i", 1,
     "step 5 fails: its point lies"},
    {EVEN "alpha = 46\nray = -1 + 1*i\npoint = -0.01 + 0.0101*i", 1, "step 4 fails"},
    {EVEN "alpha = 45\nray = -1000 + 1001*i\npoint = -0.01 + 0.0101*i", 1, "step 2 fails"},
    {EVEN "alpha = 45\nray = -1 + 1*i\npoint = -1 + 1.01*i", 1, "not unstable"},
    {EVEN "alpha = 45\nray = -1 + 1*i", 1, "no point"},
    {EVEN "alpha = 45\npoint = -0.01 + 0.0101*i", 1, "no ray"},
    {EVEN "alpha = 90\nray = -1 + 1*i", 1, "imaginary axis"},
    {EVEN "alpha = 90\nray = 0 + 1*i", 1, "not stable"},
    {EVEN "alpha = none\npoint = 0 + 1*i", 1, "step 6 fails"},
    {"stepsmith certificate 1\np0 = 1 - 2*z + 1*z^2\np1 = 8*z\np2 = 1 - 2*z + 1*z^2\nalpha = "
     "none\npoint = -1 + 0*i",
     1, "not unstable"},
    {EVEN "alpha = none\npoint = -1 + 0*i", 1, "not unstable"},
    {HEAD "p1 = 1 + 2*z + 1*z^2\nalpha = 90\nray = 0 + 1*i", 1, "step 3 fails"},
    {HEAD "p1 = -1*z\nalpha = 90\nray = 0 + 1*i", 1, "step 1 fails"},
    {HEAD "p1 = 1 - 1*z\nalpha = 90.0\nray = 0 + 1*i\npoint = 1", 1, "exactly 90"},
    {"stepsmith certificate 1\nscheme = radau:2\np0 = -1\np1 = 1 - 1*z\nalpha = 90\nray = 1*i", 1,
     "not that of radau:2"},
    {"stepsmith certificate 2\n", 2, "version 2"},
    {"R = 1", 2, "no certificate"},
    {HEAD "alpha = 90", 2, ":3:1: expected the line 'p1"},
    {HEAD "p1 = 1*z^9999", 2, "past the limit"},
    {EVEN "alpha = 45\nalpha = 46", 2, "end of the file"},
};

START_TEST(false_proofs_are_rejected)
{
    const outcome result = STEPSMITH("verify %s", scratch_file("proof.txt", JUDGED[_i].contents));
    assert_contains(result.status == 2 ? result.errors : result.output, JUDGED[_i].part);
    ck_assert_int_eq(result.status, JUDGED[_i].status);
}
END_TEST

START_TEST(a_certificate_spares_other_files)
{
    const char *path = method_file("R = 1/(1 - z)");
    assert_refused(STEPSMITH("angle %s --certificate %s", path, path), "would replace");
    assert_refused(STEPSMITH("angle bdf:1..2 --certificate %s", path), "about one method");
    ck_assert_str_eq(contents_of(path), "R = 1/(1 - z)");
}
END_TEST

static bool rounds_to(const char *truth, const char *stated)
{
    fmpq *v = _fmpq_vec_init(3);
    decimal_form form;
    decimal_scan(v + 2, &form, truth);
    certificate_bounds(v, v + 1, stated);
    const bool within = fmpq_cmp(v, v + 2) <= 0 && fmpq_cmp(v + 2, v + 1) <= 0;
    _fmpq_vec_clear(v, 3);
    return within;
}

START_TEST(no_mutation_proves_another_angle)
{
    const char *original = contents_of(certified(_i == 0 ? "bdf:3" : "hermite:s=3,p=1"));
    const char *alpha = strstr(original, "alpha = ") + strlen("alpha = ");
    long rejected = 0;
    random_seed(20 + _i);
    for (long trial = 0; trial < 4 * fuzz_trials(); trial++) {
        char *contents = mutated(original);
        certificate proof;
        fault why;
        if (certificate_parse(&proof, contents, "proof", &why)) {
            const bool valid = certificate_verify(&proof, &why);
            rejected += !valid;
            ck_assert_msg(!valid || proof.scheme == NULL || rounds_to(alpha, proof.alpha), "%s",
                          contents);
        }
        certificate_clear(&proof);
        free(contents);
    }
    ck_assert_int_gt(rejected, 20);
}
END_TEST

static void analyse(method *m)
{
    audit found;
    characteristic phi;
    fault why;
    audit_init(&found, m, (audit_request){0});
    ck_assert(found.order.order >= found.order_as_typed);
    audit_clear(&found);
    if (method_characteristic(&phi, m, &why)) {
        sector stable;
        stability facts;
        sector_init(&stable, &phi);
        stability_init(&facts, &stable, m, 3, NULL);
        ck_assert(facts.zero_stable || facts.alpha == NULL);
        stability_clear(&facts);
        sector_clear(&stable);
    }
    characteristic_clear(&phi);
}

static const char *const SEEDS[] = {"bdf3.txt",   "sdirk2.txt",         "theta.txt",
                                    "rk4.txt",    "gauss3_decimal.txt", "dmitrieva_as_printed.txt",
                                    "rodas3.txt", "ars222.txt",         "tendler3.txt"};

START_TEST(mutated_methods_are_analysed_or_refused)
{
    const char *original = strchr(contents_of(method_file(SEEDS[_i])), '\n');
    long read = 0;
    random_seed(30 + _i);
    for (long trial = 0; trial < fuzz_trials(); trial++) {
        char *contents = mutated(original);
        fault why;
        method *m = method_parse(contents, "method", &why);
        ck_assert_msg(m != NULL || why.located, "%s", why.message);
        read += m != NULL;
        if (m != NULL)
            analyse(m);
        method_free(m);
        free(contents);
    }
    ck_assert_int_gt(read, 5);
}
END_TEST

/* The roots of a product of known factors, from 2^-3000 to 2^3000 and some in tight pairs. */
START_TEST(roots_of_any_sizes_are_found)
{
    enum { COUNT = 8, SPREAD = 3000, CLOSENESS = 500 };
    fmpq *known = _fmpq_vec_init(COUNT);
    fmpq_poly_t product, factor;
    fmpz_poly_t whole;
    acb_ptr roots = _acb_vec_init(COUNT);
    fmpq_poly_init(product);
    fmpq_poly_init(factor);
    fmpz_poly_init(whole);
    random_seed(60 + _i);
    fmpq_poly_one(product);
    for (slong i = 0; i < COUNT; i++) {
        fmpq_set_si(known + i, (2 * i + 1) * (2 * random_below(2) - 1), 1);
        fmpq_mul_2exp(known + i, known + i, (ulong)random_below(2L * SPREAD));
        fmpq_div_2exp(known + i, known + i, SPREAD);
        if (i % 4 == 3) {
            fmpq_div_2exp(known + i, known + i - 1, CLOSENESS);
            fmpq_add(known + i, known + i, known + i - 1);
        }
        fmpq_poly_set_fmpq(factor, known + i);
        fmpq_poly_set_coeff_si(factor, 1, -1);
        fmpq_poly_mul(product, product, factor);
    }
    fmpq_poly_get_numerator(whole, product);
    polynomial_roots(roots, whole, 64);
    for (slong i = 0; i < COUNT; i++) {
        long holders = 0;
        for (slong j = 0; j < COUNT; j++)
            holders += acb_is_real(roots + j) && acb_contains_fmpq(roots + j, known + i);
        ck_assert_int_eq(holders, 1);
    }
    fmpz_poly_clear(whole);
    fmpq_poly_clear(factor);
    fmpq_poly_clear(product);
    _acb_vec_clear(roots, COUNT);
    _fmpq_vec_clear(known, COUNT);
}
END_TEST

static const char *const EXTREME[][2] = {
    {"0 | 1/6 -1/3 1/6\n1/2 | 1/6 5/12 -1/12\n1 | 1e900 2/3 1/6", "\"left_poles\": 1"},
    {"R = 1/((1 - z)*(1 + 1e-900*z)*(1 + 1e900*z^2))", "\"left_poles\": 1"},
    {"R = 1 + z + 1e-300*z^3", "\"real_interval\": \"-2.0"},
};

START_TEST(entries_of_any_size_are_analysed)
{
    assert_contains(output_of(STEPSMITH("angle %s --format json", method_file(EXTREME[_i][0]))),
                    EXTREME[_i][1]);
}
END_TEST

void add_certificates_tests(TCase *tests)
{
    ADD_TABLE_TEST(tests, certificates_verify, PROOFS);
    ADD_TABLE_TEST(tests, false_proofs_are_rejected, JUDGED);
    tcase_add_test(tests, a_certificate_spares_other_files);
    tcase_add_loop_test(tests, no_mutation_proves_another_angle, 0, 2);
    tcase_add_loop_test(tests, roots_of_any_sizes_are_found, 0, 3);
    ADD_TABLE_TEST(tests, entries_of_any_size_are_analysed, EXTREME);
    ADD_TABLE_TEST(tests, mutated_methods_are_analysed_or_refused, SEEDS);
}
