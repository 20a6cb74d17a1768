#include "host_text.h"

#include <stdarg.h>

static void print_digits(host_number *out, int count, smith_real value)
{
#if SMITH_REAL_BITS <= 53
    snprintf(out->digits, sizeof out->digits, "%.*g", count, (double)value);
#elif defined(SMITH_LONG) || LDBL_MANT_DIG == 113
    snprintf(out->digits, sizeof out->digits, "%.*Lg", count, value);
#else
    char format[16];
    snprintf(format, sizeof format, "%%.%dg", count);
    strfromf128(out->digits, sizeof out->digits, format, value);
#endif
}

host_number host_shortest(smith_real value)
{
    host_number out = {"nan"}; /* printf would give it a sign */
    for (int count = FEWEST_DIGITS; !isnan(value) && count <= FEWEST_DIGITS + 3; count++) {
        print_digits(&out, count, value);
        if (READ_REAL(out.digits, NULL) == value)
            break;
    }
    return out;
}

bool host_complain(const char *format, ...)
{
    va_list values;
    va_start(values, format);
    fputs("stepsmith: ", stderr);
    vfprintf(stderr, format, values);
    fputc('\n', stderr);
    va_end(values);
    return false;
}
