#include "base/real.h"

#include <stdlib.h>
#include <string.h>

#include "base/decimal.h"
#include "base/memory.h"

const real_type REAL_TYPES[REAL_TYPE_COUNT] = {
    [REAL_FLOAT] = {"float", "single precision", "SMITH_FLOAT", 24, 128, 6},
    [REAL_DOUBLE] = {"double", "double precision", NULL, 53, 1024, 15},
    [REAL_LONG] = {"long", "long double", "SMITH_LONG", 64, 16384, 18},
    [REAL_QUAD] = {"quad", "quadruple precision", "SMITH_QUAD", 113, 16384, 33},
};

bool real_round(fmpq_t rounded, const fmpq_t value, const real_type *type)
{
    const mpfr_exp_t least = mpfr_get_emin(), most = mpfr_get_emax();
    mpfr_t nearest;
    mpfr_init2(nearest, type->bits);
    int direction = fmpq_get_mpfr(nearest, value, MPFR_RNDN);
    mpfr_set_emin(4 - type->max_exponent - type->bits);
    mpfr_set_emax(type->max_exponent);
    direction = mpfr_check_range(nearest, direction, MPFR_RNDN);
    mpfr_subnormalize(nearest, direction, MPFR_RNDN);
    mpfr_set_emin(least);
    mpfr_set_emax(most);
    const bool finite = mpfr_number_p(nearest);
    arf_t exact;
    arf_init(exact);
    if (finite)
        arf_set_mpfr(exact, nearest);
    arf_get_fmpq(rounded, exact);
    arf_clear(exact);
    mpfr_clear(nearest);
    return finite;
}

static bool round_alike_as(const fmpq_t a, const fmpq_t b, const real_type *type)
{
    fmpq *rounded = _fmpq_vec_init(2);
    const bool alike = real_round(rounded, a, type) == real_round(rounded + 1, b, type) &&
                       fmpq_equal(rounded, rounded + 1);
    _fmpq_vec_clear(rounded, 2);
    return alike;
}

/* On some targets long double is double, and on others quad. */
static bool round_alike(const fmpq_t a, const fmpq_t b, const real_type *type)
{
    return round_alike_as(a, b, type) &&
           (type != &REAL_TYPES[REAL_LONG] || (round_alike_as(a, b, &REAL_TYPES[REAL_DOUBLE]) &&
                                               round_alike_as(a, b, &REAL_TYPES[REAL_QUAD])));
}

static void drop_trailing_zeros(char *decimal)
{
    char *exponent = decimal + strcspn(decimal, "e"), *end = exponent;
    if (strchr(decimal, '.') == NULL)
        return;
    while (end[-1] == '0')
        end--;
    memmove(end - (end[-1] == '.'), exponent, strlen(exponent) + 1);
}

char *real_string(const fmpq_t value, const real_type *type)
{
    fmpq_t read;
    fault ignored;
    fmpq_init(read);
    real_round(read, value, type);
    if (fmpq_is_zero(read) && fmpz_cmpabs(fmpq_numref(value), fmpq_denref(value)) < 0) {
        fmpq_clear(read);
        return string_copy("0"); /* compilers warn of a literal that underflows */
    }
    char *decimal = string_copy("");
    /* Only a tie needs all its digits, and a tie is a decimal that ends. */
    for (slong digits = type->digits; digits <= DECIMAL_MAX_DIGITS; digits++) {
        free(decimal);
        decimal = decimal_significant(value, digits);
        if (!rational_parse(read, decimal, &ignored) || round_alike(read, value, type))
            break;
    }
    drop_trailing_zeros(decimal);
    fmpq_clear(read);
    return decimal;
}

char *real_number_string(const number *value, const real_type *type)
{
    if (value->is_rational)
        return real_string(value->rational, type);
    number_require_certain(arb_is_finite(value->ball));
    fmpq *ends = _fmpq_vec_init(2);
    if (!arb_contains_zero(value->ball) ||
        mag_cmp_2exp_si(arb_radref(value->ball), -NUMBER_BITS / 2) > 0)
        ball_ends(ends, ends + 1, value->ball);
    number_require_certain(round_alike(ends, ends + 1, type));
    char *decimal = real_string(ends, type);
    _fmpq_vec_clear(ends, 2);
    return decimal;
}
