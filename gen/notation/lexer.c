#include "notation/lexer.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/source.h"
#include "notation/glyphs.h"

static const char DIGITS[] = "0123456789", BLANKS[] = " \t";

typedef struct {
    token_list *tokens;
    const char *next;
    position at;
    token begun; /* the place of the token being read, and the blanks before it */
} lexer;

static void advance(lexer *in, size_t bytes)
{
    for (const char *end = in->next + bytes; in->next < end; in->next++) {
        in->at.line += *in->next == '\n';
        in->at.column = *in->next == '\n' ? 1 : in->at.column + ((*in->next & 0xc0) != 0x80);
    }
}

static void emit(lexer *in, token_kind kind, const char *spelt)
{
    in->begun.end = in->next;
    token_list_add(in->tokens, kind, spelt, &in->begun);
    in->begun.gap = in->begun.tabs = 0;
}

static void take(lexer *in, size_t bytes, token_kind kind, const char *spelt)
{
    char *own = string_slice(in->next, bytes);
    advance(in, bytes);
    emit(in, kind, spelt != NULL ? spelt : own);
    free(own);
}

static bool starts(const char *spelt, const char *prefix)
{
    return strncmp(spelt, prefix, strlen(prefix)) == 0;
}

static bool is_digit(char c)
{
    return isdigit((unsigned char)c);
}

static bool is_letter(char c)
{
    return isalpha((unsigned char)c);
}

static bool is_among(char c, const char *characters)
{
    return c != '\0' && strchr(characters, c) != NULL;
}

/* The token before, if it is on this line. */
static const token *previous(const lexer *in)
{
    const token *last = in->tokens->count > 0 ? in->tokens->items + in->tokens->count - 1 : NULL;
    return last != NULL && last->kind != TOKEN_LINE_END ? last : NULL;
}

/* Julia writes 1//2, and C a comment. */
static bool slashes_divide(const lexer *in)
{
    const char *after = in->next + 2 + strspn(in->next + 2, BLANKS);
    if (previous(in) == NULL || !token_ends_operand(previous(in)))
        return false;
    if (in->begun.gap == 0 || starts(after, "big") || starts(after, "BigInt"))
        return true;
    const bool follows_decimal =
        previous(in)->kind == TOKEN_NUMBER && !token_is_whole(previous(in));
    return !follows_decimal && (is_digit(*after) || is_among(*after, "(\n"));
}

static size_t length_through(const char *spelt, const char *closing)
{
    const char *found = strstr(spelt + strlen(closing), closing);
    return found != NULL ? (size_t)(found - spelt) + strlen(closing) : strlen(spelt);
}

/* The bytes of a comment or a continuation mark that starts here. */
static size_t ignored_length(const lexer *in)
{
    const char *c = in->next;
    if (starts(c, "/*"))
        return length_through(c, "*/");
    if (starts(c, "\"\"\""))
        return length_through(c, "\"\"\"");
    if (is_among(*c, "#%!") || (starts(c, "//") && !slashes_divide(in)) || starts(c, "```"))
        return strcspn(c, "\n");
    if (starts(c, "**") && ((previous(in) != NULL && token_is(previous(in), "|")) ||
                            c[2 + strspn(c + 2, BLANKS)] == '|'))
        return 2; /* Markdown's bold type */
    const size_t mark = *c == '\\' ? 1 : starts(c, "...") && in->begun.gap > 0 ? 3 : 0;
    const size_t length = mark + (mark > 0 ? strspn(c + mark, BLANKS) : 0);
    return mark > 0 && (c[length] == '\n' || c[length] == '\0') ? length + (c[length] == '\n') : 0;
}

/* The bytes of C's cast to a real type, such as (double) or (KPP_REAL). */
static size_t cast_length(const char *c)
{
    static const char *const ENDINGS[] = {"double)", "float)", "REAL)", "real)", "realtype)"};
    const size_t length = *c == '(' ? strspn(c + 1, "abcdefghijklmnopqrstuvwxyz_AEKLPR") + 2 : 0;
    for (size_t i = 0; i < COUNT_OF(ENDINGS); i++)
        if (length > strlen(ENDINGS[i]) && starts(c + length - strlen(ENDINGS[i]), ENDINGS[i]))
            return length;
    return 0;
}

static size_t rule_length(const char *line)
{
    const size_t length = strspn(line, "-=_+|: \t");
    size_t dashes = 0;
    for (size_t i = 0; i < length; i++)
        dashes += is_among(line[i], "-=_");
    return dashes >= 2 && (line[length] == '\0' || is_among(line[length], "#%\n")) ? length : 0;
}

/* The bytes that break a run of digits without ending the number: Maple's backslash at a line's
 * end, or TeX's thin space, which after a long run may lead on to the next line of a display. */
static size_t digit_break(const char *c, size_t run)
{
    enum { LONG_RUN = 8 };
    static const char SEAM[] = "\\end{align*}\n\\begin{align*}";
    size_t length = starts(c, "\\\n") || starts(c, "\\,") ? 2 : 0;
    while (length > 0) {
        const char *next = c + length;
        if (is_among(*next, " \t\n") || (run >= LONG_RUN && *next == '&' && length > 4))
            length++;
        else if (run >= LONG_RUN && (starts(next, "\\\\") || starts(next, SEAM)))
            length += next[1] == '\\' ? 2 : strlen(SEAM);
        else
            break;
    }
    return is_digit(c[length]) ? length : 0;
}

static void read_digits(text *out, lexer *in)
{
    for (size_t skipped = 1; skipped > 0; advance(in, skipped)) {
        const size_t run = strspn(in->next, DIGITS);
        text_add_bytes(out, in->next, run);
        advance(in, run);
        skipped = run > 0 ? digit_break(in->next, out->length) : 0;
    }
}

static size_t word_length(const char *c)
{
    size_t length = 0;
    while (isalnum((unsigned char)c[length]) || c[length] == '_')
        length++;
    return length;
}

static void read_number(lexer *in, bool is_quoted)
{
    text out = {0};
    read_digits(&out, in);
    const char *c = in->next;
    const bool is_quoted_comma = is_quoted && *c == ',' && is_digit(c[1]);
    const size_t point = starts(c, "{,}") ? 3 : (*c == '.' && c[1] != '.') || is_quoted_comma;
    if (point > 0) {
        text_add(&out, ".");
        advance(in, point);
        read_digits(&out, in);
    }
    c = in->next;
    const size_t sign = *c != '\0' && is_among(c[1], "+-");
    if (is_among(*c, "eEdD") && is_digit(c[1 + sign])) {
        text_add_bytes(&out, c, 1 + sign + strspn(c + 1 + sign, DIGITS));
        advance(in, 1 + sign + strspn(c + 1 + sign, DIGITS));
    }
    /* The marks of precision in Fortran and C. */
    c = in->next;
    if (point > 0 &&
        (*c == '_' || (is_among(*c, "LQFf") && word_length(c) == 1 && !is_among(c[1], "(['^"))))
        advance(in, word_length(c));
    emit(in, TOKEN_NUMBER, text_string(&out));
    text_clear(&out);
}

/* Whether what follows an underscore is a subscript, as in y_n, and no more of the name. */
static bool is_subscript(const char *c)
{
    if (isupper((unsigned char)*c) && is_among(c[1], "([")) /* an array, such as ros_A(1) */
        return false;
    const size_t length = is_digit(*c) ? strspn(c, DIGITS) : is_letter(*c);
    return !isalnum((unsigned char)c[length]) && (length > 0 || *c != '_');
}

static void read_name(lexer *in, const char *letter, size_t bytes)
{
    text name = {0};
    if (letter != NULL) {
        text_add(&name, letter);
        advance(in, bytes);
    }
    /* A Greek letter is a word by itself, but for Julia's alphaEEst. */
    for (bool goes_on = letter == NULL || starts(in->next, "EEst");
         is_digit(*in->next) ||
         (goes_on && (is_letter(*in->next) || (*in->next == '_' && !is_subscript(in->next + 1))));
         advance(in, 1))
        text_add_bytes(&name, in->next, 1);
    uint32_t code = 0;
    bytes = source_next_character(&code, in->next);
    if (glyph_accent(code) != NULL) {
        text_add(&name, glyph_accent(code));
        text_add_bytes(&name, in->next + bytes, strspn(in->next + bytes, DIGITS));
        advance(in, bytes + strspn(in->next + bytes, DIGITS));
    }
    /* What qualifies a name in a program, as in np.sqrt, B->A and me%f(t), and Julia's big"0.1". */
    const char *c = in->next;
    const bool is_component = *c == '%' && c[1 + word_length(c + 1)] == '(';
    const size_t joint = *c == '.' || is_component ? 1 : starts(c, "->") || starts(c, "::") ? 2 : 0;
    if (joint > 0 && is_letter(c[joint]))
        advance(in, joint);
    else if (*c != '"' || strcmp(text_string(&name), "big") != 0)
        emit(in, TOKEN_NAME, text_string(&name));
    text_clear(&name);
}

static void read_command(lexer *in)
{
    size_t length = 0;
    advance(in, 1);
    while (is_letter(in->next[length]))
        length++;
    uint32_t code = 0;
    take(in, length > 0 ? length : source_next_character(&code, in->next), TOKEN_COMMAND, NULL);
}

/* Raised or lowered characters become ^{...} or _{...}. */
static void read_script(lexer *in, const char *mark, char (*plain)(uint32_t))
{
    text script = {0};
    uint32_t code = 0;
    for (size_t bytes; bytes = source_next_character(&code, in->next), plain(code) != '\0';) {
        text_add_bytes(&script, &(char){plain(code)}, 1);
        advance(in, bytes);
    }
    emit(in, TOKEN_SYMBOL, mark);
    emit(in, TOKEN_SYMBOL, "{");
    for (const char *c = text_string(&script); *c != '\0';) {
        const size_t length = is_digit(*c) ? strspn(c, DIGITS) : 1;
        char *word = string_slice(c, length);
        emit(in, is_digit(*c) ? TOKEN_NUMBER : is_letter(*c) ? TOKEN_NAME : TOKEN_SYMBOL, word);
        free(word);
        c += length;
    }
    emit(in, TOKEN_SYMBOL, "}");
    text_clear(&script);
}

static void read_foreign(lexer *in)
{
    uint32_t code = 0;
    const size_t bytes = source_next_character(&code, in->next);
    if (glyph_letter(code) != NULL) {
        read_name(in, glyph_letter(code), bytes);
    } else if (glyph_fraction(code) != NULL) {
        take(in, bytes, TOKEN_COMMAND, "frac");
        emit(in, TOKEN_NUMBER, glyph_fraction(code));
    } else if (glyph_command(code) != NULL) {
        take(in, bytes, TOKEN_COMMAND, glyph_command(code));
    } else if (glyph_superscript(code) != '\0') {
        read_script(in, "^", glyph_superscript);
    } else if (glyph_subscript(code) != '\0') {
        read_script(in, "_", glyph_subscript);
    } else {
        take(in, bytes, TOKEN_SYMBOL, NULL);
    }
}

static void read_symbol(lexer *in)
{
    static const struct {
        const char *typed, *plain;
    } PAIRS[] = {{"**", "^"},  {"//", "/"},  {":=", "="},  {"(/", "["}, {"/)", "]"},
                 {"==", "=="}, {"<=", "<="}, {">=", ">="}, {"=>", "="}, {"$$", "$$"}};
    for (size_t i = 0; i < COUNT_OF(PAIRS); i++) {
        if (starts(in->next, PAIRS[i].typed)) {
            take(in, 2, TOKEN_SYMBOL, PAIRS[i].plain);
            return;
        }
    }
    take(in, 1, TOKEN_SYMBOL, NULL);
}

/* Quotes round a number, or a spreadsheet's cell, mean nothing; a prime after a name does. */
static bool is_quote(const lexer *in)
{
    const token *before = previous(in);
    if (*in->next != '\'')
        return is_among(*in->next, "\"`");
    return before == NULL || in->begun.gap > 0 || before->kind == TOKEN_NUMBER ||
           token_is(before, "([,=");
}

static void read_token(lexer *in, const char *contents)
{
    const char *c = in->next;
    const size_t ignored = ignored_length(in), rule = previous(in) == NULL ? rule_length(c) : 0;
    const char *unsigned_start = c - (c > contents && c[-1] == '-');
    if (ignored > 0 || is_among(*c, BLANKS)) {
        in->begun.gap++;
        in->begun.tabs += *c == '\t';
        advance(in, ignored > 0 ? ignored : 1);
    } else if (rule > 0) {
        take(in, rule, TOKEN_RULE, "--");
    } else if (cast_length(c) > 0 && (previous(in) == NULL || !token_ends_operand(previous(in)))) {
        advance(in, cast_length(c));
    } else if (is_quote(in)) {
        advance(in, 1);
    } else if (*c == '\n') {
        take(in, 1, TOKEN_LINE_END, NULL);
    } else if (is_digit(*c) || (*c == '.' && is_digit(c[1]))) {
        read_number(in, unsigned_start > contents && unsigned_start[-1] == '"');
    } else if (is_letter(*c) ||
               (*c == '_' &&
                (previous(in) == NULL || !token_ends_operand(previous(in)) || in->begun.gap > 0) &&
                is_letter(c[1]) && !is_subscript(c + 1))) {
        read_name(in, NULL, 0);
    } else if (*c == '\\') {
        read_command(in);
    } else {
        ((unsigned char)*c < 0x80 ? read_symbol : read_foreign)(in);
    }
}

void lexer_read(token_list *tokens, const char *contents, const char *path)
{
    lexer in = {.tokens = tokens, .next = contents, .at = {path, 1, 1}};
    for (;; read_token(&in, contents)) {
        in.begun.start = in.next;
        in.begun.at = in.at;
        if (*in.next == '\0')
            break;
    }
    emit(&in, TOKEN_LINE_END, "\n");
}
