#include "kpp/code.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"

typedef struct {
    code_lines *lines;
    scanner in;
    const char *end;
    code_language language;
    text current;
    position at;
    bool goes_on; /* the line has a continuation mark */
} splitter;

/* The scanner takes '#' for a comment and '\' for a continuation, and would hide them. */
code_line code_line_make(char *contents, position at)
{
    for (char *c = contents; (c = strpbrk(c, "#\\")) != NULL;)
        *c = '?';
    return (code_line){contents, at};
}

static void end_statement(splitter *s)
{
    if (s->current.length > 0)
        *APPEND(s->lines->items, s->lines->count) =
            code_line_make(text_release(&s->current), s->at);
}

/* Passes so many characters, and leaves blanks for them. */
static void blank(splitter *s, size_t count)
{
    for (; count > 0 && s->in.next < s->end; count--) {
        if (s->current.length > 0)
            text_add(&s->current, *s->in.next == '\n' ? "\n" : " ");
        scanner_advance(&s->in, 1);
    }
}

static void keep(splitter *s)
{
    if (s->current.length == 0)
        s->at = s->in.at;
    text_add_bytes(&s->current, s->in.next, 1);
    scanner_advance(&s->in, 1);
    s->goes_on = false;
}

/* The length of the comment that starts here, or 0. */
static size_t comment_length(const splitter *s)
{
    const char *next = s->in.next;
    if (s->language == LANGUAGE_C && strncmp(next, "/*", 2) == 0) {
        const char *closing = strstr(next + 2, "*/");
        return closing != NULL ? (size_t)(closing + 2 - next) : strlen(next);
    }
    static const char *const SIGNS[LANGUAGES] = {"!", "!", "//", "%"};
    const bool is_card =
        s->language == LANGUAGE_F77 && s->in.at.column == 1 && strchr("Cc*", *next) != NULL;
    return is_card || strncmp(next, SIGNS[s->language], strlen(SIGNS[s->language])) == 0
               ? strcspn(next, "\n")
               : 0;
}

/* Fortran 77 marks a continuation in the sixth column of the next line. */
static void end_line(splitter *s)
{
    enum { LABEL_COLUMNS = 5 };
    const char *next = s->in.next + 1;
    const bool is_marked = s->language == LANGUAGE_F77 && strspn(next, " ") == LABEL_COLUMNS &&
                           strchr("0\t\n", next[LABEL_COLUMNS]) == NULL;
    const bool is_card = s->language == LANGUAGE_F77 && strchr("Cc*!", *next) != NULL;
    if (!s->goes_on && !is_marked && !is_card && s->language != LANGUAGE_C)
        end_statement(s);
    blank(s, is_marked ? LABEL_COLUMNS + 2 : 1);
}

static void split_next(splitter *s)
{
    const char next = *s->in.next;
    const size_t comment = comment_length(s);
    if (comment > 0) {
        blank(s, comment);
    } else if (next == '\n') {
        end_line(s);
    } else if (next == ';') {
        end_statement(s);
        blank(s, 1);
    } else if (next == '&' && s->language == LANGUAGE_F90) {
        s->goes_on = !s->goes_on; /* a second opens the next line */
        blank(s, 1);
    } else if (s->language == LANGUAGE_MATLAB && strncmp(s->in.next, "...", 3) == 0) {
        s->goes_on = true;
        blank(s, strcspn(s->in.next, "\n"));
    } else if (next == '"' || next == '\'') {
        keep(s);
        blank(s, strcspn(s->in.next, next == '"' ? "\"\n" : "'\n"));
        blank(s, *s->in.next == next);
    } else if (isspace((unsigned char)next)) {
        blank(s, 1);
    } else {
        keep(s);
    }
}

void code_split(code_lines *lines, scanner in, size_t length, code_language language)
{
    splitter s = {.lines = lines, .in = in, .end = in.next + length, .language = language};
    while (s.in.next < s.end)
        split_next(&s);
    end_statement(&s);
}

void code_lines_clear(code_lines *lines)
{
    for (size_t i = 0; i < lines->count; i++)
        free(lines->items[i].text);
    free(lines->items);
    *lines = (code_lines){0};
}

char code_peek(scanner *in)
{
    scanner_advance(in, strspn(in->next, " \t\n"));
    return *in->next;
}

size_t code_name_length(scanner *in)
{
    code_peek(in);
    return scanner_name_length(in);
}

bool code_accept(scanner *in, const char *symbol)
{
    code_peek(in);
    return scanner_accept(in, symbol);
}

bool code_accept_word(scanner *in, const char *word)
{
    code_peek(in);
    return scanner_accept_word(in, word);
}

bool code_accept_any(scanner *in, const char *const *words, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (code_accept_word(in, words[i]))
            return true;
    return false;
}

bool code_expect(scanner *in, const char *symbol, fault *why)
{
    code_peek(in);
    return scanner_expect(in, symbol, why);
}

bool code_expect_end(scanner *in, fault *why)
{
    if (code_peek(in) == '\0')
        return true;
    scanner_unexpected(in, "an operator or the end of the statement", why);
    return false;
}

char *code_name(scanner *in, fault *why)
{
    code_peek(in);
    return scanner_name(in, why);
}

bool code_skip_brackets(scanner *in)
{
    if (code_peek(in) != '(' && *in->next != '[')
        return false;
    long depth = 0;
    do {
        depth += (*in->next == '(' || *in->next == '[') - (*in->next == ')' || *in->next == ']');
        scanner_advance(in, 1);
    } while (depth > 0 && *in->next != '\0');
    return true;
}
