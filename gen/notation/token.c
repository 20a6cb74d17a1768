#include "notation/token.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"

token *token_list_add(token_list *list, token_kind kind, const char *spelt, const token *like)
{
    token made = *like;
    made.kind = kind;
    made.text = string_copy(spelt);
    made.partner = NULL;
    token *added = APPEND(list->items, list->count);
    *added = made;
    return added;
}

void token_list_clear(token_list *list)
{
    for (size_t i = 0; i < list->count; i++)
        free(list->items[i].text);
    free(list->items);
    *list = (token_list){0};
}

void token_list_match(token_list *list)
{
    size_t *open = memory_new(list->count + 1, sizeof *open), depth = 0;
    for (size_t i = 0; i < list->count; i++) {
        const token *t = list->items + i;
        if (token_opens(t))
            open[depth++] = i;
        if (!token_closes(t))
            continue;
        /* A stray bracket in some prose must not upset those around it. */
        const char *wanted = *t->text == ')' ? "(" : *t->text == ']' ? "[" : "{";
        for (size_t strays = 0; strays < depth && strays <= 1; strays++) {
            if (token_is(list->items + open[depth - 1 - strays], wanted)) {
                depth -= 1 + strays;
                list->items[open[depth]].partner = t;
                break;
            }
        }
    }
    free(open);
}

bool token_is(const token *t, const char *symbols)
{
    return t->kind == TOKEN_SYMBOL && t->text[1] == '\0' && strchr(symbols, *t->text) != NULL;
}

bool word_is_among(const char *word, const char *words)
{
    const size_t length = strlen(word);
    for (const char *at = words; length > 0 && (at = strstr(at, word)) != NULL; at++)
        if ((at == words || at[-1] == ' ') && (at[length] == ' ' || at[length] == '\0'))
            return true;
    return false;
}

bool token_is_name(const token *t, const char *names)
{
    return t->kind == TOKEN_NAME && word_is_among(t->text, names);
}

bool token_is_whole(const token *t)
{
    return t->kind == TOKEN_NUMBER && t->text[strspn(t->text, "0123456789")] == '\0';
}

bool token_opens(const token *t)
{
    return token_is(t, "([{");
}

bool token_closes(const token *t)
{
    return token_is(t, ")]}");
}

bool token_starts_operand(const token *t)
{
    return t->kind == TOKEN_NUMBER || t->kind == TOKEN_NAME || token_opens(t);
}

bool token_ends_operand(const token *t)
{
    return t->kind == TOKEN_NUMBER || t->kind == TOKEN_NAME || token_is(t, ")]}'");
}

const token *token_skip(const token *t, const token *end)
{
    return (t->partner != NULL && t->partner < end ? t->partner : t) + 1;
}

bool span_is_empty(span s)
{
    return s.first >= s.end;
}

const token *span_find(span s, const char *symbols)
{
    while (s.first < s.end && !token_is(s.first, symbols))
        s.first = token_skip(s.first, s.end);
    return s.first;
}

bool span_has(span s, const char *symbols)
{
    return span_find(s, symbols) < s.end;
}

bool span_has_name(span s, const char *names)
{
    while (s.first < s.end && !token_is_name(s.first, names))
        s.first++;
    return s.first < s.end;
}

bool span_has_number(span s)
{
    while (s.first < s.end && s.first->kind != TOKEN_NUMBER)
        s.first++;
    return s.first < s.end;
}

span span_trim(span s, const char *symbols)
{
    while (s.first < s.end && (s.first->kind == TOKEN_LINE_END || token_is(s.first, symbols)))
        s.first++;
    while (s.first < s.end && (s.end[-1].kind == TOKEN_LINE_END || token_is(s.end - 1, symbols)))
        s.end--;
    return s;
}

char *span_typed(span s)
{
    text out = {0};
    for (const char *c = s.first->start; s.first < s.end && c < s.end[-1].end; c++) {
        if (!isspace((unsigned char)*c) && !iscntrl((unsigned char)*c))
            text_add_bytes(&out, c, 1);
        else if (out.length > 0 && out.bytes[out.length - 1] != ' ')
            text_add(&out, " ");
    }
    return text_release(&out);
}
