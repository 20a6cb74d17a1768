#include "base/scanner.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "base/memory.h"
#include "base/source.h"

scanner scanner_start(const char *contents, const char *file)
{
    return (scanner){contents, {file, 1, 1}};
}

void scanner_advance(scanner *in, size_t count)
{
    for (; count > 0 && *in->next != '\0'; count--) {
        in->at.line += *in->next == '\n';
        in->at.column = *in->next == '\n' ? 1 : in->at.column + 1;
        in->next++;
    }
}

char scanner_peek(scanner *in)
{
    for (;;) {
        scanner_advance(in, strspn(in->next, " \t"));
        if (*in->next == '#')
            scanner_advance(in, strcspn(in->next, "\n"));
        if (*in->next != '\\')
            return *in->next;
        size_t escape = 1 + (in->next[1] == '\\');
        escape += strspn(in->next + escape, " \t");
        if (in->next[escape] == '#')
            escape += strcspn(in->next + escape, "\n");
        if (in->next[escape] != '\n' && in->next[escape] != '\0')
            return *in->next;
        scanner_advance(in, escape + 1);
    }
}

bool scanner_at_line_end(scanner *in)
{
    const char next = scanner_peek(in);
    return next == '\n' || next == '\0';
}

void scanner_skip_line(scanner *in)
{
    while (!scanner_at_line_end(in))
        scanner_advance(in, 1);
    scanner_advance(in, 1);
}

bool scanner_accept(scanner *in, const char *symbol)
{
    scanner_peek(in);
    if (strncmp(in->next, symbol, strlen(symbol)) != 0)
        return false;
    scanner_advance(in, strlen(symbol));
    return true;
}

bool scanner_accept_word(scanner *in, const char *word)
{
    const size_t length = scanner_name_length(in);
    if (length != strlen(word) || strncasecmp(in->next, word, length) != 0)
        return false;
    scanner_advance(in, length);
    return true;
}

bool scanner_expect(scanner *in, const char *symbol, fault *why)
{
    if (scanner_accept(in, symbol))
        return true;
    char wanted[16];
    snprintf(wanted, sizeof wanted, "'%s'", symbol);
    scanner_unexpected(in, wanted, why);
    return false;
}

bool scanner_expect_line_end(scanner *in, fault *why)
{
    if (scanner_at_line_end(in))
        return true;
    const char next = *in->next;
    if (next == ')')
        return FAIL_AT(why, in->at, "this ')' closes no '('");
    if (next == ',' && isdigit((unsigned char)in->next[1]))
        return FAIL_AT(why, in->at, "unexpected ','; write decimals with a point");
    const bool operand = isalnum((unsigned char)next) || next == '(';
    scanner_unexpected(in, operand ? "an operator such as '*'" : "the end of the line", why);
    return false;
}

size_t scanner_name_length(scanner *in)
{
    size_t length = 0;
    if (!isdigit((unsigned char)scanner_peek(in)))
        while (isalnum((unsigned char)in->next[length]) || in->next[length] == '_')
            length++;
    return length;
}

char *scanner_name(scanner *in, fault *why)
{
    const size_t length = scanner_name_length(in);
    if (length == 0) {
        scanner_unexpected(in, "a name", why);
        return NULL;
    }
    if (length > SCANNER_MAX_NAME) {
        fault_record(why, in->at, "this name is past the limit of %d characters", SCANNER_MAX_NAME);
        return NULL;
    }
    char *name = string_slice(in->next, length);
    scanner_advance(in, length);
    return name;
}

void scanner_unexpected(scanner *in, const char *wanted, fault *why)
{
    const size_t length = scanner_name_length(in);
    if (scanner_at_line_end(in))
        fault_record(why, in->at, "expected %s, but the line ends", wanted);
    else if (*in->next == SOURCE_FOREIGN)
        fault_record(why, in->at,
                     "expected %s, but found a character outside plain ASCII; spell out Greek "
                     "letters, and write sqrt(x), x^2 and 1/2",
                     wanted);
    else
        fault_record(why, in->at, "expected %s, but found '%.*s'", wanted,
                     length > 0 && length <= SCANNER_MAX_NAME ? (int)length : 1, in->next);
}
