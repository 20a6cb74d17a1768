#include "base/subscript.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

enum { LARGEST = 1000000000 };

static bool too_large(const scanner *in, fault *why)
{
    return FAIL_AT(why, in->at, "this subscript is past the limit of %d", LARGEST);
}

static bool read_whole(long *value, scanner *in, fault *why)
{
    if (!isdigit((unsigned char)scanner_peek(in))) {
        scanner_unexpected(in, "j or a whole number", why);
        return false;
    }
    char *end = NULL;
    *value = strtol(in->next, &end, 10);
    if (*value > LARGEST)
        return too_large(in, why);
    scanner_advance(in, (size_t)(end - in->next));
    return true;
}

/* After a '['. */
static bool starts_range(scanner in)
{
    scanner_peek(&in);
    scanner_advance(&in, strspn(in.next, "0123456789"));
    return scanner_accept(&in, "..");
}

static bool read_range(line_range *range, scanner *in, fault *why)
{
    if (!read_whole(&range->first, in, why) || !scanner_expect(in, "..", why))
        return false;
    scanner_accept(in, ".");
    range->is_array = true;
    range->j = range->first;
    return read_whole(&range->last, in, why);
}

bool line_range_next(line_range *range)
{
    if (range->j == range->last)
        return false;
    range->j += range->first < range->last ? 1 : -1;
    return true;
}

bool line_range_find(line_range *range, scanner in, fault *why)
{
    *range = (line_range){0};
    while (!scanner_at_line_end(&in)) {
        const bool opens = *in.next == '[';
        scanner_advance(&in, 1);
        if (opens && starts_range(in))
            return read_range(range, &in, why);
    }
    return true;
}

static bool read_product(long *product, scanner *in, const line_range *range, fault *why)
{
    *product = 1;
    do {
        long factor = range->j;
        const position at = in->at;
        if (!scanner_accept_word(in, "j")) {
            if (!read_whole(&factor, in, why))
                return false;
        } else if (!range->is_array) {
            return FAIL_AT(why, at, "j has a value only on a line with a range, such as x[1..9]");
        }
        if (factor > 0 && *product > LARGEST / factor)
            return too_large(in, why);
        *product *= factor;
    } while (scanner_accept(in, "*"));
    return true;
}

bool subscript_parse(long *value, scanner *in, const line_range *range, fault *why)
{
    const position at = in->at;
    scanner_advance(in, 1);
    *value = range->j;
    if (starts_range(*in)) {
        line_range own;
        return read_range(&own, in, why) && scanner_expect(in, "]", why) &&
               ((own.first == range->first && own.last == range->last) ||
                FAIL_AT(why, at, "a line may have only one range"));
    }
    *value = 0;
    for (bool more = true; more; more = scanner_accept(in, "+") || scanner_peek(in) == '-') {
        const long sign = scanner_accept(in, "-") ? -1 : 1;
        long product = 0;
        if (!read_product(&product, in, range, why))
            return false;
        *value += sign * product;
        if (labs(*value) > LARGEST)
            return too_large(in, why);
    }
    return scanner_expect(in, "]", why);
}

size_t model_name_length(scanner *in)
{
    if (!isdigit((unsigned char)scanner_peek(in)))
        return scanner_name_length(in);
    const size_t digits = strspn(in->next, "0123456789");
    scanner rest = {in->next + digits, in->at};
    if (!isalpha((unsigned char)*rest.next) && *rest.next != '_')
        return 0;
    const char *exponent = rest.next + 1 + (rest.next[1] == '+' || rest.next[1] == '-');
    if (strchr("eEdD", *rest.next) != NULL && isdigit((unsigned char)*exponent))
        return 0;
    return digits + scanner_name_length(&rest);
}

char *subscripted_name(scanner *in, const line_range *range, fault *why)
{
    if (model_name_length(in) == 0) {
        scanner_unexpected(in, "a name", why);
        return NULL;
    }
    const position at = in->at;
    text name = {0};
    bool ok = true;
    while (ok && (*in->next == '[' || *in->next == '_' || isalnum((unsigned char)*in->next))) {
        long value = 0;
        if (*in->next != '[') {
            text_add_bytes(&name, in->next, 1);
            scanner_advance(in, 1);
        } else {
            const position opening = in->at;
            ok = subscript_parse(&value, in, range, why) &&
                 (value >= 0 ||
                  FAIL_AT(why, opening, "this subscript is negative at j = %ld", range->j));
            text_printf(&name, "%ld", value);
        }
        if (ok && name.length > SCANNER_MAX_NAME)
            ok = FAIL_AT(why, at, "this name is past the limit of %d characters", SCANNER_MAX_NAME);
    }
    if (ok)
        return text_release(&name);
    text_clear(&name);
    return NULL;
}
