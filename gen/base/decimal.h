/* Decimal text to exact rationals, and back. Returned strings are the caller's to free. */
#ifndef BASE_DECIMAL_H
#define BASE_DECIMAL_H

#include "base/exact.h"
#include "base/fault.h"

enum { DECIMAL_MAX_DIGITS = 1000, DECIMAL_MAX_EXPONENT = 5000 };

typedef struct {
    size_t length;     /* characters read; 0 if no number starts here */
    slong last_place;  /* the last digit typed counts 10^last_place */
    slong significant; /* digits typed, without leading zeros */
    bool has_point;
} decimal_form;

/* Reads an unsigned number such as 12, .5, 1.5e-3 or 1.5D-3. False if it is past the limits. */
bool decimal_scan(fmpq_t value, decimal_form *form, const char *string);

/* Reads a whole string as a signed decimal, or a quotient of two. */
bool rational_parse(fmpq_t value, const char *string, fault *why);

/* Reads a whole string as a whole number from `least` to `most`; `what` names it in the fault. */
bool whole_parse(slong *value, const char *string, slong least, slong most, const char *what,
                 fault *why);

void rational_power_of_ten(fmpq_t power, slong exponent);

/* The whole number nearest to value 10^decimals; ties go up. */
void rational_round(fmpz_t scaled, const fmpq_t value, slong decimals);

/* "-3/8" */
char *rational_string(const fmpq_t value);

/* scaled / 10^decimals, with exactly that many decimals. */
char *decimal_string(const fmpz_t scaled, slong decimals);

/* The value rounded to that many significant digits, with an exponent if it is far from 1. */
char *decimal_significant(const fmpq_t value, slong digits);

/* Every digit of a decimal that ends, and otherwise the fraction. */
char *decimal_or_fraction(const fmpq_t value);

/* The nearest double, subnormals included; infinite on overflow. */
double rational_to_double(const fmpq_t value);

/* The shortest text that reads back as this double. */
char *double_string(double value);

#endif
