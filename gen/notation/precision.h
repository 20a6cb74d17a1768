/* Which of a file's numbers are exact, and how far the others may have been rounded. */
#ifndef NOTATION_PRECISION_H
#define NOTATION_PRECISION_H

#include "base/decimal.h"
#include "notation/document.h"

typedef struct {
    slong longest, finest; /* the most significant digits, and the most places, in any decimal */
    bool is_from_doubles;  /* the decimals have the length of doubles, or are doubles in full */
    bool has_rounded_fractions;
} precision;

void precision_survey(precision *p, const document *o);

/* Each leaves `rounding` alone for a number that is exact. */
void precision_of_decimal(mag_t rounding, const precision *p, const fmpq_t value,
                          const decimal_form *form);
void precision_of_fraction(mag_t rounding, const precision *p, const fmpz_t denominator);

#endif
