#include "ode/stray.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

/* In characters. A definition that XPPAUT would lose is looked for this far. */
enum { LONGEST_QUOTED = 30, LOOKAHEAD = 4096 };

static bool is_letter(char c)
{
    return isalpha((unsigned char)c) != 0;
}

/* An apostrophe before a letter, as in Smith's, is no prime. */
static bool has_derivative(const char *line)
{
    for (const char *c = line; *c != '\0'; c++) {
        if (*c == '\'' && c > line && (isalnum((unsigned char)c[-1]) || c[-1] == ']') &&
            !is_letter(c[1]))
            return true;
        if (strncasecmp(c, "/dt", 3) == 0 || strncmp(c, "(0)", 3) == 0)
            return true;
    }
    return false;
}

/* No formula has two words side by side, unless a product lacks its sign: so one word must be
 * longer than most names are, or else there must be three. */
static bool has_phrase(const char *line)
{
    enum { LONG_WORD = 4 };
    size_t words = 0, longest = 0;
    for (const char *c = line; *c != '\0';) {
        size_t length = 0;
        while (is_letter(c[length]))
            length++;
        words = length > 0 ? words + 1 : 0;
        longest = length > 0 ? FLINT_MAX(longest, length) : 0;
        if (words > 2 || (words == 2 && longest >= LONG_WORD))
            return true;
        c += length > 0 ? length + (c[length] == ' ') : 1;
    }
    return false;
}

/* Rules such as "--- rates ---" and the comment signs of other languages are not arithmetic. */
static bool has_arithmetic(const char *line)
{
    static const char RULE[] = "-+*/=~_ ";
    size_t start = strspn(line, RULE), end = strlen(line);
    if (strspn(line, "-+*/=~_") < 2)
        start = 0;
    while (start > 0 && end > start && strchr(RULE, line[end - 1]) != NULL)
        end--;
    for (size_t i = start; i < end; i++)
        if (strchr("+-*/^(){}[]<>&|", line[i]) != NULL)
            return true;
    return false;
}

static bool may_be_equation(const char *line)
{
    bool has_operand = false;
    for (const char *c = line; *c != '\0'; c++) {
        has_operand |= isalnum((unsigned char)*c) != 0;
        /* Three or more draw a rule. */
        const size_t signs = strspn(c, "=");
        if (signs == 1 || signs == 2)
            return true;
        c += signs > 0 ? signs - 1 : 0;
    }
    return has_operand && (has_derivative(line) || (has_arithmetic(line) && !has_phrase(line)));
}

/* XPPAUT takes any first word that starts with d for "done". */
static bool ends_file_for_xppaut(scanner in)
{
    const size_t length = scanner_name_length(&in);
    if (tolower((unsigned char)*in.next) != 'd' || strchr("=/'(", in.next[length]) != NULL)
        return false;
    scanner_skip_line(&in);
    return memchr(in.next, '=', strnlen(in.next, LOOKAHEAD)) != NULL;
}

bool stray_skip(line_reader *r)
{
    const scanner start = r->in;
    char *line = reader_rest(r);
    const bool skips = !may_be_equation(line);
    for (char *c = line; *c != '\0'; c++)
        *c = isprint((unsigned char)*c) ? *c : '?';
    if (!skips)
        r->in = start;
    else
        warn_at(r->warnings, start.at, "skipped the text '%.*s%s'%s; start a comment with #",
                LONGEST_QUOTED, line, strlen(line) > LONGEST_QUOTED ? "..." : "",
                ends_file_for_xppaut(start) ? ", at which XPPAUT stops reading" : "");
    free(line);
    return skips;
}

size_t stray_count_words(line_reader r)
{
    size_t words = 0;
    for (; !scanner_at_line_end(&r.in); scanner_advance(&r.in, 1)) {
        if (!is_letter(*r.in.next) && strchr(".:", *r.in.next) == NULL)
            return 0;
        words += is_letter(*r.in.next) && !is_letter(r.in.next[1]);
    }
    return words;
}
