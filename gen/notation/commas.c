#include "notation/commas.h"

#include <ctype.h>
#include <string.h>

#include "base/scanner.h"

/* The first place that shows each; line 0 if there is none. */
typedef struct {
    position any, decimal, separator;
    bool has_point;
} evidence;

static const char WORD_ENDS[] = " \t;|#\n";

static void note(position *first, position at)
{
    if (first->line == 0)
        *first = at;
}

/* Whether the comma stands in one number, such as 0,25 or -1,5E-3. */
static bool is_within_number(const char *contents, const char *comma)
{
    const char *before = comma, *after = comma + 1 + strspn(comma + 1, "0123456789");
    while (before > contents && isdigit((unsigned char)before[-1]))
        before--;
    const char left = (char)(before > contents ? before[-1] : '\n');
    return before < comma && after > comma + 1 && strchr(",./", left) == NULL &&
           (*after == '\0' || strchr(",./", *after) == NULL);
}

/* Looks at the text up to the next bar or line end. `in_block` says that entries stand there. */
static void survey_cell(evidence *seen, scanner *in, const char *contents, bool in_block)
{
    size_t words = 0, commas = 0, within_numbers = 0;
    position first = {0};
    while (!scanner_at_line_end(in) && *in->next != '|') {
        const size_t length = strcspn(in->next, WORD_ENDS);
        words += length > 0;
        for (size_t i = 0; i < length || i == 0; i++, scanner_advance(in, 1)) {
            seen->has_point |= *in->next == '.';
            if (*in->next != ',')
                continue;
            note(&first, in->at);
            commas++;
            within_numbers += is_within_number(contents, in->next);
        }
    }
    if (commas == 0)
        return;
    note(&seen->any, first);
    if (in_block && (within_numbers < commas || commas > words))
        note(&seen->separator, first);
    else if (within_numbers == commas && (!in_block || words > 1))
        note(&seen->decimal, first);
}

bool commas_resolve(char *contents, const char *path, fault *why)
{
    evidence seen = {0};
    for (scanner in = scanner_start(contents, path); *in.next != '\0'; scanner_skip_line(&in)) {
        survey_cell(&seen, &in, contents, false);
        while (scanner_accept(&in, "|"))
            survey_cell(&seen, &in, contents, true);
    }
    if (seen.decimal.line == 0)
        return seen.any.line == 0 || seen.separator.line > 0 || seen.has_point ||
               strchr(contents, '|') == NULL ||
               FAIL_AT(why, seen.any,
                       "this may be a decimal comma or may separate two entries; write a point, "
                       "or put a space after it");
    if (seen.separator.line > 0 || seen.has_point)
        return FAIL_AT(why, seen.decimal,
                       "this looks like a decimal comma, but the file also has %s; write decimals "
                       "with a point",
                       seen.has_point ? "decimal points" : "commas between entries");
    for (char *next = contents; (next = strchr(next, ',')) != NULL; next++)
        if (next > contents && isdigit((unsigned char)next[-1]) && isdigit((unsigned char)next[1]))
            *next = '.';
    return true;
}
