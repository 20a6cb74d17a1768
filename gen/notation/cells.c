#include "notation/cells.h"

#include "base/memory.h"
#include "notation/vocabulary.h"

void cells_split_at(span_list *cells, span row, const char *separators)
{
    for (span cell = row;; cell.first = cell.end + 1) {
        cell.end = span_find((span){cell.first, row.end}, separators);
        *APPEND(cells->items, cells->count) = span_trim(cell, "");
        if (cell.end == row.end)
            return;
    }
}

static bool stands_apart(const token *t)
{
    return t->gap > 0 || t[-1].kind == TOKEN_LINE_END;
}

/* Whether only numbers and their quotients stand here, as far as the next blank. */
static bool is_plain_number(span s)
{
    for (const token *t = s.first; t < s.end && (t == s.first || !stands_apart(t) ||
                                                 token_is(t, "*/") || token_is(t - 1, "/"));
         t++)
        if (t->kind != TOKEN_NUMBER && !token_is(t, "+-/"))
            return false;
    return true;
}

bool cells_split_at_blanks(span_list *cells, span row, fault *why)
{
    const token *first = NULL, *before = NULL, *word = NULL;
    for (const token *t = row.first; t < row.end; t = token_skip(t, row.end)) {
        if (t->kind == TOKEN_LINE_END)
            continue;
        const bool follows_operand =
            before != NULL && token_ends_operand(before) && stands_apart(t) &&
            (before->kind != TOKEN_NAME || vocabulary_function(before->text) != FUNCTION_SQRT);
        const bool is_sign = follows_operand && token_is(t, "+-") && t + 1 < row.end;
        /* Text from a PDF may have a blank after a minus sign, but a wider one before it. */
        const bool starts_entry =
            (follows_operand && token_starts_operand(t)) ||
            (is_sign && (t[1].gap < t->gap || t[1].tabs < t->tabs || t[-1].kind == TOKEN_LINE_END));
        if (is_sign && !starts_entry && is_plain_number((span){word, t}) &&
            is_plain_number((span){t + 1, row.end}))
            return FAIL_AT(why, t->at,
                           "this '%s' stands alone; take out the spaces within an entry, or put "
                           "commas between the entries",
                           t->text);
        if (starts_entry)
            *APPEND(cells->items, cells->count) = (span){first, before + 1};
        first = first == NULL || starts_entry ? t : first;
        word = word == NULL || stands_apart(t) ? t : word;
        before = token_skip(t, row.end) - 1;
    }
    if (first != NULL)
        *APPEND(cells->items, cells->count) = (span){first, before + 1};
    return true;
}
