#include "notation/document.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/memory.h"
#include "notation/vocabulary.h"

static const char OPERATORS[] = "+-*/^=";

char *document_key(span name)
{
    text key = {0};
    text_add(&key, name.first->text);
    bool has_index = false;
    for (const token *t = name.first + 1; t < name.end; t++) {
        const bool starts_index = token_is(t, "_") || (token_opens(t) && !token_is(t - 1, "_"));
        if (starts_index)
            text_add(&key, has_index ? "," : "[");
        else if (!token_opens(t) && !token_closes(t))
            text_add(&key, t->text);
        has_index |= starts_index;
    }
    text_add(&key, has_index ? "]" : "");
    return text_release(&key);
}

/* Also without the arguments of a polynomial, so that P(z) is P. */
static char *squeeze(const char *key)
{
    const size_t name = strcspn(key, "[");
    const size_t length = word_is_among(key + name, "[z] [w] [w,z]") ? name : strlen(key);
    text out = {0};
    for (size_t i = 0; i < length; i++)
        if (strchr("_[],", key[i]) == NULL)
            text_add_bytes(&out, key + i, 1);
    return text_release(&out);
}

/* The name, with any indices, with which the stretch ends; empty if it ends otherwise. */
static span final_name(span s)
{
    const token *name = s.end;
    for (const token *t = s.first; t < s.end; t = token_skip(t, s.end)) {
        const bool is_subscript = t > s.first && token_is(t - 1, "_");
        const bool is_index = token_opens(t) && t->partner != NULL && t->partner < s.end;
        if (t->kind == TOKEN_NAME && !is_subscript)
            name = t;
        else if (!is_subscript && !is_index && !token_is(t, "_'"))
            name = s.end;
    }
    return (span){name, s.end};
}

/* Words may come before a definition, as "where" and "const double" do. */
static bool is_target(span name, const token *first)
{
    return !span_is_empty(name) &&
           (name.first == first || name.first[-1].kind == TOKEN_NAME ||
            (name.first[-1].kind == TOKEN_SYMBOL && !token_is(name.first - 1, "+-*/^)]}")));
}

/* Without the punctuation that ends it, or the bracket that ends a list of Fortran's. */
static span tidy(span s)
{
    const bool is_associated = strncmp(s.first[-1].start, "=>", 2) == 0;
    s = span_trim(s, "&,.;");
    const token *stray = span_find(s, ")");
    const bool is_fortran = stray > s.first && stray + 1 == s.end &&
                            (is_associated || (stray[-1].kind == TOKEN_NUMBER &&
                                               strpbrk(stray[-1].text, "Dd") != NULL));
    return is_fortran ? (span){s.first, stray} : s;
}

/* A program makes room for a table, or converts it, and a paper says what z and g stand for. */
static bool gives_nothing(span name, span value)
{
    if (name.end > name.first + 1 || span_is_empty(value))
        return false;
    const bool has_f = span_has_name(value, "f F");
    return token_is_name(value.first, "zeros empty similar") || span_has_name(value, "undef") ||
           (token_is_name(value.first, "map convert") && span_has_name(value, name.first->text)) ||
           (token_is_name(name.first, "z") && span_has_name(value, "lambda")) ||
           (token_is_name(name.first, "f F g") && has_f && !span_has_number(value));
}

static statement *add_statement(document *o, span left, span right, char *key, method_part part)
{
    statement *added = APPEND(o->statements, o->statement_count);
    *added = (statement){left, right, left.first->at, key, key != NULL ? squeeze(key) : NULL,
                         part, false, false};
    return added;
}

static void add_equation(document *o, span left, span right, method_part part)
{
    const span name = final_name(left);
    const bool has_sequence = span_has_name((span){left.first, name.first}, "h tau y u") ||
                              (!span_is_empty(name) && span_has(left, "+-"));
    const bool is_definition = is_target(name, left.first) && !has_sequence;
    if (token_is_name(left.first, "function") || (is_definition && gives_nothing(name, right)))
        return;
    add_statement(o, is_definition ? name : left, right, is_definition ? document_key(name) : NULL,
                  part);
}

static void add_line(document *o, line_kind kind, span tokens, method_part part)
{
    *APPEND(o->lines, o->line_count) = (document_line){kind, tokens, part};
}

/* Where the value that starts at `rest` ends, and the left side of the next '=' begins. */
static span next_left_side(span rest, const token *equals)
{
    const token *after_separator = NULL;
    for (const token *t = rest.first; t < equals; t = token_skip(t, equals))
        after_separator = token_is(t, ",;") ? t + 1 : after_separator;
    if (after_separator != NULL)
        return (span){after_separator, equals};
    const span name = final_name(span_trim((span){rest.first, equals}, "&"));
    const bool stands_apart =
        !span_is_empty(name) && (name.first == rest.first || !token_is(name.first - 1, OPERATORS));
    return stands_apart ? name : (span){equals, equals};
}

/* Several may share a line, or a value, as in b1 = b2 = 1/2. Of g = 1/2 = 0.5, the first counts. */
static void add_statements(document *o, span line, method_part part)
{
    const token *equals = span_find(line, "=");
    span left = {line.first, equals};
    for (const token *t = line.first; t < equals; t = token_skip(t, equals))
        left.first = token_is(t, ";:") ? t + 1 : left.first;
    size_t waiting = o->statement_count;
    while (equals < line.end && o->statement_count <= DOCUMENT_MAX_STATEMENTS) {
        const span rest = {equals + 1, line.end};
        equals = span_find(rest, "=");
        const span next = equals < line.end ? next_left_side(rest, equals) : (span){equals, equals};
        const span right = tidy((span){rest.first, next.first});
        left = span_trim(left, "&");
        if (!span_is_empty(left))
            add_equation(o, left, span_is_empty(right) ? (span){rest.first, rest.first} : right,
                         part);
        for (; !span_is_empty(right) && waiting < o->statement_count; waiting++)
            o->statements[waiting].right = right;
        left = next;
    }
}

static span line_from(const token *first)
{
    const token *end = first;
    while (end->kind != TOKEN_LINE_END)
        end++;
    return (span){first, end};
}

/* The same, but a bracket that opens after '=' carries it on to the line that closes it. */
static span statement_from(const token *first, const token *stop)
{
    span line = line_from(first);
    for (line.end = span_find(line, "="); line.end->kind != TOKEN_LINE_END;)
        line.end = token_skip(line.end, stop);
    return line;
}

static bool starts_with_value(span line)
{
    return line.first->kind == TOKEN_NUMBER || token_is(line.first, "+-([{");
}

/* Takes in the lines that go on from an operator or begin with one, and a matrix under its name. */
static span with_continuations(span s, const token *stop)
{
    const bool is_heading = token_is(span_trim(s, "&").end - 1, "=");
    for (const token *next = s.end + 1; next < stop;) {
        span line = line_from(next);
        next = line.end + 1;
        const span words = span_trim(line, "&");
        if (span_is_empty(words))
            continue;
        const token *last = span_trim(s, "&").end - 1;
        const bool goes_on = token_is(last, OPERATORS) || token_is(words.first, "+-*/") ||
                             ((is_heading || token_is(last, ",")) && starts_with_value(words));
        if (!goes_on || span_has(words, "=|") || words.first->kind >= TOKEN_RULE ||
            (span_has(words, "&") && !token_is(last, OPERATORS)))
            break;
        for (s.end = words.first; s.end->kind != TOKEN_LINE_END;)
            s.end = token_skip(s.end, stop);
        next = s.end + 1;
    }
    return s;
}

/* A formula's left side may take several lines. Gives the line that has its '=', or else this. */
static span line_with_equals(span line, const token *stop)
{
    enum { MOST_LINES = 8 };
    span next = line;
    for (int k = 0; k < MOST_LINES && !span_has(next, "=") && next.end + 1 < stop; k++) {
        const span before = next;
        next = line_from(before.end + 1);
        const span words = span_trim(next, "&");
        if (!span_has_name(line, "y u") || span_has(before, "|") || span_is_empty(words) ||
            !(token_is(words.first, "+-=") || token_is(before.end - 1, "+-")))
            return line;
    }
    return span_has(next, "=") ? next : line;
}

static method_part heading_of(span line)
{
    line = span_trim(line, ":*^");
    if (span_is_empty(line) || line.end - line.first > 2 || line.end[-1].kind != TOKEN_NAME ||
        line.first->kind != TOKEN_NAME ||
        (line.end - line.first == 2 && !token_is_name(line.end - 1, "part table tableau method")))
        return PART_ONLY;
    if (strcasecmp(line.first->text, "explicit") == 0)
        return PART_EXPLICIT;
    return strcasecmp(line.first->text, "implicit") == 0 ? PART_IMPLICIT : PART_ONLY;
}

/* A listing has a heading such as "k j beta[k,j]", and then lines of the indices and the value.
 * Returns the number of indices, or 0. */
static long listing_indices(span line)
{
    const span name = final_name(line);
    const long indices = name.first - line.first;
    bool is_heading = indices >= 1 && indices <= 2 && name.end - name.first == 2 * indices + 2;
    for (long i = 0; is_heading && i < indices; i++)
        is_heading = line.first[i].kind == TOKEN_NAME &&
                     strcmp(line.first[i].text, name.first[2 + 2 * i].text) == 0;
    return is_heading ? indices : 0;
}

static bool add_listed(document *o, span line, span heading, method_part part)
{
    const long indices = span_is_empty(heading) ? 0 : listing_indices(heading);
    if (indices == 0 || line.end - line.first <= indices || !token_is_whole(line.first) ||
        !token_is_whole(line.first + indices - 1))
        return false;
    char *key = string_printf("%s[%s%s%s]", heading.first[indices].text, line.first->text,
                              indices > 1 ? "," : "", indices > 1 ? line.first[1].text : "");
    add_statement(o, (span){line.first, line.first + indices},
                  (span){line.first + indices, line.end}, key, part);
    return true;
}

/* The statements of a program that have no '='. The line grows to the end of a call. */
static bool add_without_equals(document *o, span *line, method_part part)
{
    const token *first = line->first;
    if (token_is_name(first, "return") && span_has(*line, "+,")) {
        const span value = {first + 1, span_find(*line, ",")};
        add_statement(o, (span){first, first + 1},
                      tidy(span_has(value, "+") ? value : (span){first + 1, line->end}), NULL,
                      part);
        return true;
    }
    if (!token_is_name(first, "call CALL") || !token_is_name(first + 1, VOCABULARY_SLOPES) ||
        !token_is(first + 2, "(") || first[2].partner == NULL)
        return false;
    span last = {first + 3, first[2].partner};
    while (span_has(last, ","))
        last.first = span_find(last, ",") + 1;
    *line = (span){first, line_from(last.end).end};
    last = span_trim(last, "&");
    if (!span_is_empty(last))
        add_statement(o, last, (span){first + 1, first[2].partner + 1}, NULL, part)->is_call = true;
    return true;
}

static int compare_names(const void *a, const void *b)
{
    const statement *const *first = a, *const *second = b;
    const int order = strcmp((*first)->squeezed, (*second)->squeezed);
    return order != 0 ? order : (*first > *second) - (*first < *second);
}

static bool same_words(span a, span b)
{
    bool same = a.end - a.first == b.end - b.first;
    for (; same && a.first < a.end; a.first++, b.first++)
        same = strcmp(a.first->text, b.first->text) == 0;
    return same;
}

statement *document_find(const document *o, const char *key, const statement **again)
{
    char *squeezed = squeeze(key);
    size_t first = 0;
    for (size_t end = o->name_count; first < end;) {
        const size_t middle = (first + end) / 2;
        if (strcmp(o->by_name[middle]->squeezed, squeezed) < 0)
            first = middle + 1;
        else
            end = middle;
    }
    statement *found = NULL;
    const statement *second = NULL;
    for (size_t i = first; i < o->name_count && strcmp(o->by_name[i]->squeezed, squeezed) == 0;
         i++) {
        statement *s = o->by_name[i];
        if (found == NULL || (strcmp(s->key, key) == 0 && strcmp(found->key, key) != 0))
            found = s, second = NULL;
        else if (strcmp(s->key, found->key) == 0 && !same_words(s->right, found->right))
            second = s;
        if (strcmp(found->key, key) == 0 && (again == NULL || second != NULL))
            break;
    }
    free(squeezed);
    if (again != NULL)
        *again = second;
    return found;
}

bool document_is_word(const document *o, const token *t)
{
    if (t->kind != TOKEN_NAME || vocabulary_has(t->text) || document_find(o, t->text, NULL) != NULL)
        return false;
    if (!token_is(t + 1, "_[("))
        return true;
    const token *index = t + 1 + token_is(t + 1, "_");
    if (index->partner != NULL && index->partner - index > TOKEN_MAX_INDEX)
        return true;
    char *key = document_key((span){t, (index->partner != NULL ? index->partner : index) + 1});
    const bool is_defined = document_find(o, key, NULL) != NULL;
    free(key);
    return !is_defined;
}

/* A row may have a label, or a misspelt name; text has as many unknown words as values. */
static bool is_text(const document *o, span line)
{
    long words = 0, values = 0;
    for (const token *t = line.first; t < line.end; t++) {
        const bool is_word = document_is_word(o, t);
        words += is_word;
        values += !is_word && (t->kind == TOKEN_NUMBER || t->kind == TOKEN_NAME);
    }
    if (span_has(line, "|&"))
        return words > 0 && values == 0;
    const bool opens_with_word =
        document_is_word(o, line.first) && !vocabulary_is_label(line.first->text);
    return values == 0 || opens_with_word || (words > 1 && words >= values);
}

static void index_names(document *o)
{
    o->by_name = memory_new(o->statement_count + 1, sizeof(statement *));
    for (size_t i = 0; i < o->statement_count; i++)
        if (o->statements[i].key != NULL)
            o->by_name[o->name_count++] = o->statements + i;
    qsort(o->by_name, o->name_count, sizeof(statement *), compare_names);
    for (size_t i = 0; i < o->line_count; i++)
        if (o->lines[i].kind == LINE_ROW && is_text(o, o->lines[i].tokens))
            o->lines[i].kind = LINE_TEXT;
}

bool document_init(document *o, const token_list *tokens, fault *why)
{
    *o = (document){0};
    method_part part = PART_ONLY;
    const token *stop = tokens->items + tokens->count;
    span heading = {stop, stop};
    for (span line = {tokens->items, NULL}; line.first < stop; line.first = line.end + 1) {
        line = line_from(line.first);
        if (span_is_empty(line) || add_listed(o, line, heading, part) ||
            add_without_equals(o, &line, part))
            continue;
        const span last = line_with_equals(line, stop);
        if (span_has(last, "=")) {
            line.end = with_continuations(statement_from(last.first, stop), stop).end;
            add_statements(o, line, part);
        } else if (heading_of(line) != PART_ONLY) {
            part = heading_of(line);
        } else if (listing_indices(line) > 0) {
            heading = line;
        } else {
            const token_kind kind = line.first->kind;
            add_line(o,
                     kind == TOKEN_RULE     ? LINE_RULE
                     : kind == TOKEN_BORDER ? LINE_BORDER
                                            : LINE_ROW,
                     line, part);
        }
    }
    index_names(o);
    return o->statement_count <= DOCUMENT_MAX_STATEMENTS ||
           FAIL_AT(why, o->statements[DOCUMENT_MAX_STATEMENTS].at,
                   "this is past the limit of %d names", DOCUMENT_MAX_STATEMENTS);
}

void document_clear(document *o)
{
    for (size_t i = 0; i < o->statement_count; i++) {
        free(o->statements[i].key);
        free(o->statements[i].squeezed);
    }
    free(o->statements);
    free(o->lines);
    free(o->by_name);
}
