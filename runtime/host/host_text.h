/* Reals as text, and messages. */
#ifndef HOST_TEXT_H
#define HOST_TEXT_H

#include <stdio.h>
#include <stdlib.h>

#include "smith_math.h"
#include "smith_types.h"

/* Settings and the output grid are in double precision at least. */
#if defined(SMITH_FLOAT)
typedef double host_wide;
#define READ_WIDE strtod
#define READ_REAL strtof
enum { FEWEST_DIGITS = FLT_DIG };
#elif SMITH_REAL_BITS == 53
typedef double host_wide;
#define READ_WIDE strtod
#define READ_REAL strtod
enum { FEWEST_DIGITS = DBL_DIG };
#elif defined(SMITH_LONG) || LDBL_MANT_DIG == 113
typedef long double host_wide;
#define READ_WIDE strtold
#define READ_REAL strtold
enum { FEWEST_DIGITS = LDBL_DIG };
#else
typedef smith_real host_wide;
smith_real strtof128(const char *restrict text, char **restrict end);
int strfromf128(char *restrict text, size_t size, const char *restrict format, smith_real value);
#define READ_WIDE strtof128
#define READ_REAL strtof128
enum { FEWEST_DIGITS = 33 };
#endif

typedef struct {
    char digits[64];
} host_number;

/* The fewest digits that read back as the same number. */
host_number host_shortest(smith_real value);

/* The same as a string, which lasts to the end of the enclosing statement. */
#define SHORTEST(value) (host_shortest(value).digits)

#ifdef __GNUC__
#define HOST_PRINTF_LIKE __attribute__((format(printf, 1, 2)))
#else
#define HOST_PRINTF_LIKE
#endif

/* Prints a line on standard error, after the program's name. Yields false. */
bool host_complain(const char *format, ...) HOST_PRINTF_LIKE;

#endif
