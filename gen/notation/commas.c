#include "notation/commas.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"

/* The first place that shows each; line 0 if there is none. */
typedef struct {
    position doubtful, decimal, separator;
    bool has_point;
} evidence;

static void note(position *first, position at)
{
    if (first->line == 0)
        *first = at;
}

/* Whether the comma stands in one number, such as 0,25 or -1,5E-3. */
static bool is_within_number(span s, const token *comma)
{
    if (comma == s.first || comma + 1 == s.end || !token_is(comma, ","))
        return false;
    const token *before = comma - 1, *after = comma + 1;
    return comma->gap == 0 && after->gap == 0 && token_is_whole(before) &&
           after->kind == TOKEN_NUMBER && strchr(after->text, '.') == NULL &&
           (before == s.first || before->gap > 0 || !token_is(before - 1, ",/")) &&
           (after + 1 == s.end || after[1].gap > 0 || !token_is(after + 1, ",/"));
}

/* `holds_one` says that a single number stands here, such as a node, and not a block of entries. */
static void survey_cell(evidence *seen, span cell, bool holds_one, bool has_bars)
{
    size_t words = 0, commas = 0, within_numbers = 0;
    position first = {0};
    for (const token *t = cell.first; t < cell.end; t = token_skip(t, cell.end)) {
        words += !token_is(t, ";&") && (t == cell.first || t->gap > 0 || token_is(t - 1, ";&"));
        if (!token_is(t, ","))
            continue;
        note(&first, t->at);
        commas++;
        within_numbers += is_within_number(cell, t);
    }
    if (commas == 0)
        return;
    if (!holds_one && (within_numbers < commas || commas > words))
        note(&seen->separator, first);
    else if (within_numbers == commas && (holds_one || words > 1))
        note(&seen->decimal, first);
    else if (has_bars && within_numbers > 0)
        note(&seen->doubtful, first);
}

static void survey_line(evidence *seen, span line)
{
    const bool has_bars = span_has(line, "|"), is_statement = span_has(line, "=");
    if (!has_bars && !is_statement && line.first->kind == TOKEN_NAME)
        return; /* prose, or a heading */
    for (const token *t = line.first; t < line.end; t++)
        seen->has_point |= t->kind == TOKEN_NUMBER && strchr(t->text, '.') != NULL;
    for (span cell = {line.first, line.first}; cell.end < line.end; cell.first = cell.end + 1) {
        cell.end = span_find((span){cell.first, line.end}, "|");
        survey_cell(seen, cell, is_statement || (has_bars && cell.first == line.first), has_bars);
    }
}

/* The commas between a name's indices stay. */
static void join_halves(token_list *tokens)
{
    token_list joined = {0};
    const span all = {tokens->items, tokens->items + tokens->count};
    const token *indices_end = all.first;
    for (const token *t = all.first; t < all.end; t++) {
        if (t > indices_end && t->partner != NULL && t->gap == 0 && !token_is_name(t - 1, "sqrt") &&
            (t[-1].kind == TOKEN_NAME || token_is(t - 1, "_")))
            indices_end = t->partner;
        if (t < indices_end || all.end - t < 3 || !is_within_number((span){t, t + 3}, t + 1)) {
            token_list_add(&joined, t->kind, t->text, t);
            continue;
        }
        char *number = string_printf("%s.%s", t->text, t[2].text);
        token_list_add(&joined, TOKEN_NUMBER, number, t)->end = t[2].end;
        free(number);
        t += 2;
    }
    token_list_clear(tokens);
    *tokens = joined;
    token_list_match(tokens);
}

bool commas_resolve(token_list *tokens, fault *why)
{
    evidence seen = {0};
    token_list_match(tokens);
    const token *end = tokens->items + tokens->count;
    for (const token *first = tokens->items, *t = first; t < end; t = token_skip(t, end)) {
        if (t->kind == TOKEN_LINE_END) {
            survey_line(&seen, (span){first, t});
            first = t + 1;
        }
    }
    if (seen.decimal.line == 0)
        return seen.doubtful.line == 0 || seen.separator.line > 0 || seen.has_point ||
               FAIL_AT(why, seen.doubtful,
                       "this may be a decimal comma or may separate two entries; write a point, "
                       "or put a space after it");
    if (seen.separator.line > 0 || seen.has_point)
        return FAIL_AT(why, seen.decimal,
                       "this looks like a decimal comma, but the file also has %s; write decimals "
                       "with a point",
                       seen.has_point ? "decimal points" : "commas between entries");
    join_halves(tokens);
    return true;
}
