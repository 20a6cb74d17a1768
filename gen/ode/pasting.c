#include "ode/pasting.h"

#include <stdlib.h>
#include <string.h>

/* From after the '['. XPPAUT joins all the digits, and the last operator sets their sign. */
static double pasted_value(const char *inside, long j)
{
    if (*inside != 'j')
        return (double)strtol(inside, NULL, 10);
    double digits = 0, sign = 1;
    bool multiplies = false;
    for (const char *c = inside + 1; *c != ']'; c++) {
        if (*c >= '0' && *c <= '9')
            digits = 10 * digits + (*c - '0');
        else if (strchr("+-*", *c) != NULL)
            sign = *c == '-' ? -1 : 1;
        multiplies |= *c == '*';
    }
    return multiplies ? digits * (double)j : (double)j + sign * digits;
}

static bool binds_before_sign(scanner in)
{
    return scanner_accept(&in, "**") || scanner_accept(&in, "==") ||
           (!scanner_at_line_end(&in) && strchr("^<>", *in.next) != NULL);
}

void pasting_check(warning_list *differences, scanner in, const line_range *range)
{
    while (!scanner_at_line_end(&in)) {
        const scanner start = in;
        long value = 0;
        fault ignored;
        if (*in.next != '[' || !subscript_parse(&value, &in, range, &ignored)) {
            in = start;
            scanner_advance(&in, 1);
            continue;
        }
        if (memchr(start.next, '.', (size_t)(in.next - start.next)) != NULL)
            continue;
        const double pasted = pasted_value(start.next + 1, range->j);
        if (pasted != (double)value)
            warn_at(differences, start.at,
                    "at j = %ld this is %ld, but XPPAUT makes it %.0f; write only [j+n], [j-n] or "
                    "[j*n], and do other arithmetic outside the brackets or with shift",
                    range->j, value, pasted);
        else if (value < 0 && binds_before_sign(in))
            warn_at(differences, start.at,
                    "at j = %ld this is %ld, whose sign XPPAUT applies last; put it in round "
                    "brackets",
                    range->j, value);
    }
}
