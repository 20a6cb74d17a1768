/* Certificates have a reader of their own: their numbers may be far longer than a method's. */
#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "base/decimal.h"
#include "base/memory.h"
#include "base/scanner.h"
#include "base/surd_ball.h"
#include "method/method.h"
#include "stability/certificate.h"

enum {
    MAX_DEGREE = 512,
    MAX_TERMS = (MAX_DEGREE + 1) << FIELD_MAX_ROOTS,
    MAX_RADICAND_BITS = 1 << 16
};

/* On the bits of one condition along the ray. */
static const double MAX_BITS = 6e7;

static const char DIGITS[] = "0123456789";

typedef struct {
    scanner in;
    fault *why;
    surd roots[FIELD_MAX_ROOTS];
    slong root_count;
} reader;

static bool read_whole(fmpz_t value, reader *r)
{
    scanner_peek(&r->in);
    const size_t length = strspn(r->in.next, DIGITS);
    if (length == 0) {
        scanner_unexpected(&r->in, "a number", r->why);
        return false;
    }
    char *digits = string_slice(r->in.next, length);
    fmpz_set_str(value, digits, 10);
    free(digits);
    scanner_advance(&r->in, length);
    return true;
}

static bool read_small(slong *value, reader *r, slong most, const char *what)
{
    fmpz_t whole;
    fmpz_init(whole);
    const position at = r->in.at;
    const bool ok = read_whole(whole, r) &&
                    (fmpz_cmp_si(whole, most) <= 0 ||
                     FAIL_AT(r->why, at, "this %s is past the limit of %ld", what, most));
    *value = ok ? fmpz_get_si(whole) : 0;
    fmpz_clear(whole);
    return ok;
}

/* A whole number or, in a ray or point, also a decimal or a fraction. */
static bool read_number(fmpq_t value, reader *r, bool whole_only)
{
    fmpq_one(value);
    if (whole_only)
        return read_whole(fmpq_numref(value), r);
    const position at = r->in.at;
    char *typed = string_slice(r->in.next, strspn(r->in.next, "0123456789./"));
    scanner_advance(&r->in, strlen(typed));
    fault cause;
    const bool ok =
        rational_parse(value, typed, &cause) || FAIL_AT(r->why, at, "%s", cause.message);
    free(typed);
    return ok;
}

/* A number, then each root at most once, then a power of the variable, joined by '*'. */
static bool read_term(surd *term, reader *r, const char *variable)
{
    fmpq_t value;
    fmpq_init(value);
    scanner_peek(&r->in);
    bool ok = read_number(value, r, *variable != 'i');
    surd_set_fmpq(term, value);
    fmpq_clear(value);
    bool more = ok && scanner_accept(&r->in, "*");
    for (slong i = 0; more && *variable != 'i' && i < r->root_count; i++) {
        if (scanner_accept(&r->in, (char[]){'s', (char)('1' + i), '\0'})) {
            surd_mul(term, term, r->roots + i);
            more = scanner_accept(&r->in, "*");
        }
    }
    slong power = more;
    if (more)
        ok = scanner_expect(&r->in, variable, r->why) &&
             (*variable != 'z' || !scanner_accept(&r->in, "^") ||
              read_small(&power, r, MAX_DEGREE, "power"));
    surd_shift(term, term, power);
    return ok;
}

static bool read_sum(surd *sum, reader *r, const char *variable)
{
    surd term = {0};
    bool ok = true, negative = scanner_accept(&r->in, "-");
    for (slong count = 1; ok; count++) {
        ok = (count <= (*variable == 'i' ? 2 : MAX_TERMS) ||
              FAIL_AT(r->why, r->in.at, "this sum has too many terms")) &&
             read_term(&term, r, variable);
        (negative ? surd_sub : surd_add)(sum, sum, &term);
        negative = scanner_accept(&r->in, "-");
        if (!negative && !scanner_accept(&r->in, "+"))
            break;
    }
    surd_clear(&term);
    return ok;
}

/* Consumes "key =" if the next line that is not blank opens with it. */
static bool accept_key(reader *r, const char *key)
{
    while (scanner_peek(&r->in) == '\n')
        scanner_advance(&r->in, 1);
    scanner ahead = r->in;
    if (!scanner_accept_word(&ahead, key) || !scanner_accept(&ahead, "="))
        return false;
    r->in = ahead;
    return true;
}

static bool expect_key(reader *r, const char *key)
{
    return accept_key(r, key) || FAIL_AT(r->why, r->in.at, "expected the line '%s = ...'", key);
}

static char *rest_of_line(reader *r)
{
    scanner_peek(&r->in);
    size_t length = strcspn(r->in.next, "#\n");
    while (length > 0 && isblank((unsigned char)r->in.next[length - 1]))
        length--;
    char *rest = string_slice(r->in.next, length);
    scanner_advance(&r->in, length);
    return rest;
}

/* Sets `at` to where the title should be. */
static bool accept_title(scanner *in, position *at)
{
    while (scanner_peek(in) == '\n')
        scanner_advance(in, 1);
    *at = in->at;
    return scanner_accept_word(in, "stepsmith") && scanner_accept_word(in, "certificate");
}

bool certificate_has_title(const char *contents)
{
    scanner in = scanner_start(contents, NULL);
    position at;
    return accept_title(&in, &at);
}

static bool read_title(certificate *c, reader *r)
{
    position at;
    slong version = 0;
    if (!accept_title(&r->in, &at))
        return FAIL_AT(r->why, at, "this is no certificate: it must open with '%s %d'",
                       CERTIFICATE_TITLE, CERTIFICATE_VERSION);
    if (!read_small(&version, r, WORD_MAX, "version") || !scanner_expect_line_end(&r->in, r->why))
        return false;
    if (version != CERTIFICATE_VERSION)
        return FAIL_AT(r->why, at, "this certificate has version %ld, and this program reads %d",
                       version, CERTIFICATE_VERSION);
    c->scheme = accept_key(r, "scheme") ? rest_of_line(r) : NULL;
    c->file = accept_key(r, "file") ? rest_of_line(r) : NULL;
    return true;
}

static bool read_roots(certificate *c, reader *r)
{
    bool ok = true;
    while (ok && r->root_count < FIELD_MAX_ROOTS &&
           accept_key(r, (char[]){'s', (char)('1' + r->root_count), '\0'})) {
        const position at = r->in.at;
        surd *root = r->roots + r->root_count;
        ok = scanner_expect(&r->in, "sqrt(", r->why) && read_sum(root, r, "z") &&
             scanner_expect(&r->in, ")", r->why) && scanner_expect_line_end(&r->in, r->why);
        if (ok &&
            (surd_degree(root) != 0 || surd_bits(root) > MAX_RADICAND_BITS || surd_sign(root) < 0))
            return FAIL_AT(r->why, at, "a root must be of a positive number of at most %d bits",
                           MAX_RADICAND_BITS);
        ok = ok && field_sqrt(root, c->numbers, root);
        r->root_count++;
    }
    return ok;
}

static bool read_function(certificate *c, reader *r)
{
    surd *coefficients = surd_vec_new(METHOD_MAX_W_DEGREE + 1);
    slong degree = -1;
    bool ok = true;
    while (ok && degree < METHOD_MAX_W_DEGREE) {
        char key[32];
        snprintf(key, sizeof key, "p%ld", degree + 1);
        ok = degree >= 1 || expect_key(r, key);
        if (!ok || (degree >= 1 && !accept_key(r, key)))
            break;
        ok = read_sum(coefficients + ++degree, r, "z") && scanner_expect_line_end(&r->in, r->why);
    }
    if (ok && coefficients[degree].size == 0)
        ok = FAIL_AT(r->why, r->in.at, "the last coefficient, p%ld, may not be 0", degree);
    if (ok)
        characteristic_init_surds(&c->phi, coefficients, degree, c->numbers);
    surd_vec_free(coefficients, METHOD_MAX_W_DEGREE + 1);
    return ok;
}

static bool read_alpha(certificate *c, reader *r)
{
    if (!expect_key(r, "alpha"))
        return false;
    if (scanner_accept_word(&r->in, "none"))
        return scanner_expect_line_end(&r->in, r->why);
    const position at = r->in.at;
    c->alpha = rest_of_line(r);
    const size_t whole = strspn(c->alpha, DIGITS);
    const size_t decimals = c->alpha[whole] == '.' ? 1 + strspn(c->alpha + whole + 1, DIGITS) : 0;
    return (whole > 0 && c->alpha[whole + decimals] == '\0' &&
            whole + decimals <= DECIMAL_MAX_DIGITS) ||
           FAIL_AT(r->why, at, "alpha must be 'none' or a decimal of at most %d digits",
                   DECIMAL_MAX_DIGITS);
}

static bool read_point(point *z, reader *r)
{
    surd sum = {0};
    const bool ok = read_sum(&sum, r, "i") && scanner_expect_line_end(&r->in, r->why);
    surd_get_fmpq(z->re, &sum);
    surd_slice(&sum, &sum, 1, 1);
    surd_get_fmpq(z->im, &sum);
    surd_clear(&sum);
    return ok;
}

static bool is_tractable(const certificate *c)
{
    const slong degree = c->phi.degree, z_degree = characteristic_z_degree(&c->phi);
    slong bits = 0, parts = 1;
    for (slong k = 0; k <= degree; k++) {
        bits = FLINT_MAX(bits, surd_bits(c->phi.exact + k));
        parts = FLINT_MAX(parts, c->phi.exact[k].size);
    }
    bits += z_degree *
            (slong)FLINT_MAX(fmpq_height_bits(c->direction.re), fmpq_height_bits(c->direction.im));
    const slong total = degree * FLINT_MAX(z_degree, 1) * parts;
    return total <= MAX_DEGREE && (double)(total * degree * parts) * (double)bits <= MAX_BITS;
}

bool certificate_parse(certificate *c, const char *contents, const char *path, fault *why)
{
    *c = (certificate){.numbers = field_new()};
    point_init(&c->direction);
    point_init(&c->unstable);
    reader r = {.in = scanner_start(contents, path), .why = why};
    bool ok = read_title(c, &r) && read_roots(c, &r) && read_function(c, &r) && read_alpha(c, &r);
    c->has_ray = ok && accept_key(&r, "ray");
    ok = ok && (!c->has_ray || read_point(&c->direction, &r));
    c->has_point = ok && accept_key(&r, "point");
    ok = ok && (!c->has_point || read_point(&c->unstable, &r));
    while (ok && scanner_peek(&r.in) == '\n')
        scanner_advance(&r.in, 1);
    if (ok && *r.in.next != '\0') {
        scanner_unexpected(&r.in, "'ray =', then 'point =', then the end of the file", why);
        ok = false;
    }
    for (slong i = 0; i < FIELD_MAX_ROOTS; i++)
        surd_clear(r.roots + i);
    return ok && (is_tractable(c) ||
                  FAIL_AT(why, ((position){path, 1, 1}),
                          "this certificate is past the limit of total degree %d and %.0f bits",
                          MAX_DEGREE, MAX_BITS));
}

void certificate_clear(certificate *c)
{
    free(c->scheme);
    free(c->file);
    free(c->alpha);
    characteristic_clear(&c->phi);
    field_release(c->numbers);
    point_clear(&c->direction);
    point_clear(&c->unstable);
}
