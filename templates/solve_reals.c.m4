m4_dnl The opening of a program that `solve` compiles round a stepper named "model": reals as text.
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "model.h"
#include "smith_math.h"

enum { REAL_TEXT = 64 };

/* Settings and the output grid are in double precision at least. */
#if defined(SMITH_FLOAT)
typedef double wide_real;
#define READ_WIDE strtod
#define READ_REAL strtof
enum { FEWEST_DIGITS = FLT_DIG };
#elif SMITH_REAL_BITS == 53
typedef double wide_real;
#define READ_WIDE strtod
#define READ_REAL strtod
enum { FEWEST_DIGITS = DBL_DIG };
#elif defined(SMITH_LONG) || LDBL_MANT_DIG == 113
typedef long double wide_real;
#define READ_WIDE strtold
#define READ_REAL strtold
enum { FEWEST_DIGITS = LDBL_DIG };
#else
typedef smith_real wide_real;
smith_real strtof128(const char *restrict text, char **restrict end);
int strfromf128(char *restrict text, size_t size, const char *restrict format, smith_real value);
#define READ_WIDE strtof128
#define READ_REAL strtof128
enum { FEWEST_DIGITS = 33 };
#endif

/* The fewest digits that read back as the same number. */
static const char *shortest(char digits[REAL_TEXT], smith_real value)
{
    if (isnan(value))
        return "nan"; /* printf would give it a sign */
    for (int count = FEWEST_DIGITS; count <= FEWEST_DIGITS + 3; count++) {
#if SMITH_REAL_BITS <= 53
        snprintf(digits, REAL_TEXT, "%.*g", count, (double)value);
#elif defined(SMITH_LONG) || LDBL_MANT_DIG == 113
        snprintf(digits, REAL_TEXT, "%.*Lg", count, value);
#else
        char format[16];
        snprintf(format, sizeof format, "%%.%dg", count);
        strfromf128(digits, REAL_TEXT, format, value);
#endif
        if (READ_REAL(digits, NULL) == value)
            break;
    }
    return digits;
}
