#include "base/decimal.h"

#include <ctype.h>
#include <float.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"

static const char DIGITS[] = "0123456789";

void rational_power_of_ten(fmpq_t power, slong exponent)
{
    fmpq_set_si(power, 10, 1);
    fmpq_pow_si(power, power, exponent);
}

static void shift_decimals(fmpq_t result, const fmpq_t value, slong places)
{
    fmpq_t power;
    fmpq_init(power);
    rational_power_of_ten(power, places);
    fmpq_mul(result, value, power);
    fmpq_clear(power);
}

static size_t scan_exponent(slong *exponent, const char *string)
{
    *exponent = 0;
    if (*string == '\0' || strchr("eEdD", *string) == NULL)
        return 0;
    const size_t sign = string[1] == '+' || string[1] == '-';
    if (!isdigit((unsigned char)string[1 + sign]))
        return 0;
    char *end = NULL;
    *exponent = strtol(string + 1, &end, 10);
    return (size_t)(end - string);
}

bool decimal_scan(fmpq_t value, decimal_form *form, const char *string)
{
    const size_t whole = strspn(string, DIGITS);
    *form = (decimal_form){.has_point = string[whole] == '.'};
    const char *fraction = string + whole + form->has_point;
    const size_t decimals = strspn(fraction, DIGITS);
    if (whole + decimals == 0)
        return true;
    slong exponent = 0;
    form->length =
        (size_t)(fraction - string) + decimals + scan_exponent(&exponent, fraction + decimals);
    if (whole + decimals > DECIMAL_MAX_DIGITS || exponent > DECIMAL_MAX_EXPONENT ||
        exponent < -DECIMAL_MAX_EXPONENT)
        return false;
    char *digits = string_printf("%.*s%.*s", (int)whole, string, (int)decimals, fraction);
    form->last_place = exponent - (slong)decimals;
    form->significant = (slong)(whole + decimals - strspn(digits, "0"));
    fmpq_one(value);
    fmpz_set_str(fmpq_numref(value), digits, 10);
    shift_decimals(value, value, form->last_place);
    free(digits);
    return true;
}

bool rational_parse(fmpq_t value, const char *string, fault *why)
{
    const char *next = string + (*string == '-' || *string == '+');
    decimal_form form;
    fmpq_t divisor;
    fmpq_init(divisor);
    fmpq_one(divisor);
    bool in_range = decimal_scan(value, &form, next);
    next += form.length;
    if (in_range && form.length > 0 && *next == '/') {
        in_range = decimal_scan(divisor, &form, next + 1);
        next += form.length + 1;
    }
    bool ok = true;
    if (!in_range)
        ok = FAIL(why, "'%.40s' is past the limit of %d digits and exponents up to %d", string,
                  DECIMAL_MAX_DIGITS, DECIMAL_MAX_EXPONENT);
    else if (form.length == 0 || *next != '\0')
        ok = FAIL(why, "'%.40s' is not a number", string);
    else if (fmpq_is_zero(divisor))
        ok = FAIL(why, "'%.40s' divides by zero", string);
    else
        fmpq_div(value, value, divisor);
    if (*string == '-')
        fmpq_neg(value, value);
    fmpq_clear(divisor);
    return ok;
}

bool whole_parse(slong *value, const char *string, slong least, slong most, const char *what,
                 fault *why)
{
    const char *digits = string + (*string == '-');
    if (*digits == '\0' || digits[strspn(digits, DIGITS)] != '\0')
        return FAIL(why, "%s must be a whole number, not '%.40s'", what, string);
    *value = strtol(string, NULL, 10);
    if (*value < least)
        return FAIL(why, "%s must be at least %ld, not %.40s", what, least, string);
    if (*value > most)
        return FAIL(why, "%s is %.40s, past the limit of %ld", what, string, most);
    return true;
}

void rational_round(fmpz_t scaled, const fmpq_t value, slong decimals)
{
    fmpq_t twice;
    fmpq_init(twice);
    shift_decimals(twice, value, decimals);
    fmpq_mul_2exp(twice, twice, 1);
    fmpq_add_si(twice, twice, 1);
    fmpz_fdiv_q(scaled, fmpq_numref(twice), fmpq_denref(twice));
    fmpz_fdiv_q_2exp(scaled, scaled, 1);
    fmpq_clear(twice);
}

char *rational_string(const fmpq_t value)
{
    const size_t size =
        fmpz_sizeinbase(fmpq_numref(value), 10) + fmpz_sizeinbase(fmpq_denref(value), 10) + 3;
    return fmpq_get_str(memory_new(size, 1), 10, value);
}

/* Writes [-]digits with a point before the last `decimals` of them. */
static char *place_point(const char *signed_digits, slong decimals)
{
    const bool negative = *signed_digits == '-';
    const char *digits = signed_digits + negative;
    const slong whole = (slong)strlen(digits) - decimals;
    text out = {0};
    text_printf(&out, "%s%.*s%s", negative ? "-" : "", (int)FLINT_MAX(whole, 1),
                whole > 0 ? digits : "0", decimals > 0 ? "." : "");
    for (slong i = whole; i < 0; i++)
        text_add(&out, "0");
    text_add(&out, digits + FLINT_MAX(whole, 0));
    return text_release(&out);
}

char *decimal_string(const fmpz_t scaled, slong decimals)
{
    char *digits = fmpz_get_str(NULL, 10, scaled);
    char *string = place_point(digits, decimals);
    flint_free(digits);
    return string;
}

char *decimal_significant(const fmpq_t value, slong digits)
{
    if (fmpq_is_zero(value))
        return string_copy("0");
    fmpz_t scaled;
    fmpz_init(scaled);
    /* Start at or below the true exponent, and climb until the digits fit. */
    slong exponent = (slong)fmpz_sizeinbase(fmpq_numref(value), 10) -
                     (slong)fmpz_sizeinbase(fmpq_denref(value), 10) - 3;
    char *mantissa = NULL;
    do {
        free(mantissa);
        exponent++;
        rational_round(scaled, value, digits - 1 - exponent);
        mantissa = decimal_string(scaled, 0);
    } while ((slong)strlen(mantissa) - (*mantissa == '-') > digits);
    const bool plain = exponent >= -4 && exponent < digits;
    text out = {0};
    text_absorb(&out, place_point(mantissa, digits - 1 - (plain ? exponent : 0)));
    if (!plain)
        text_printf(&out, "e%ld", exponent);
    free(mantissa);
    fmpz_clear(scaled);
    return text_release(&out);
}

char *decimal_or_fraction(const fmpq_t value)
{
    fmpz_t rest, five;
    fmpz_init(rest);
    fmpz_init_set_ui(five, 5);
    const ulong twos = fmpz_val2(fmpq_denref(value));
    fmpz_fdiv_q_2exp(rest, fmpq_denref(value), twos);
    const slong fives = fmpz_remove(rest, rest, five);
    const slong decimals = FLINT_MAX((slong)twos, fives);
    const bool ends = fmpz_is_one(rest);
    rational_round(rest, value, decimals);
    char *string = ends ? decimal_string(rest, decimals) : rational_string(value);
    fmpz_clear(five);
    fmpz_clear(rest);
    return string;
}

double rational_to_double(const fmpq_t value)
{
    /* Rounding to odd with bits to spare makes the second rounding the only one that counts. */
    enum { WIDE = 2 * DBL_MANT_DIG };
    mpfr_t wide;
    mpfr_init2(wide, WIDE);
    if (fmpq_get_mpfr(wide, value, MPFR_RNDZ) != 0 && mpfr_min_prec(wide) < WIDE) {
        if (fmpq_sgn(value) > 0)
            mpfr_nextabove(wide);
        else
            mpfr_nextbelow(wide);
    }
    const double nearest = mpfr_get_d(wide, MPFR_RNDN);
    mpfr_clear(wide);
    return nearest;
}

char *double_string(double value)
{
    char digits[32];
    for (int count = DBL_DIG; count <= DBL_DECIMAL_DIG; count++) {
        snprintf(digits, sizeof digits, "%.*g", count, value);
        if (strtod(digits, NULL) == value)
            break;
    }
    return string_copy(digits);
}
