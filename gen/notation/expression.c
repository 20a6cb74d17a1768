#include "notation/expression.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "notation/vocabulary.h"

typedef struct {
    span rest;
    size_t peeled; /* letters of the next token that were read as factors, as the h of "hf" */
    const list_cell *chosen;
    const document *names;
    int nesting;
    fault *why;
} parser;

void expression_clear(expression *tree)
{
    for (size_t i = 0; i < tree->count; i++)
        expression_clear(tree->operands + i);
    free(tree->operands);
    free(tree->name);
    free(tree->key);
    *tree = (expression){0};
}

/* NULL at the end. */
static const token *peek(parser *p)
{
    while (!span_is_empty(p->rest) &&
           (p->rest.first->kind == TOKEN_LINE_END || token_is(p->rest.first, "&")))
        p->rest.first++;
    return span_is_empty(p->rest) ? NULL : p->rest.first;
}

static bool comes_next(parser *p, const char *symbols)
{
    return peek(p) != NULL && token_is(p->rest.first, symbols);
}

static bool accept(parser *p, const char *symbols)
{
    const bool found = comes_next(p, symbols);
    p->rest.first += found;
    return found;
}

static bool unexpected(parser *p, const char *wanted)
{
    const token *t = peek(p);
    if (t == NULL)
        return FAIL_AT(p->why, p->rest.end->at, "expected %s, but %s", wanted,
                       p->rest.end->kind == TOKEN_LINE_END ? "the line ends" : "nothing follows");
    if (token_closes(t))
        return FAIL_AT(p->why, t->at, "this '%s' closes no bracket", t->text);
    if (token_is(t, ",") && t[1].kind == TOKEN_NUMBER && t[1].gap == 0)
        return FAIL_AT(p->why, t->at, "unexpected ','; write decimals with a point");
    return FAIL_AT(p->why, t->at, "expected %s, but found '%.40s'", wanted,
                   iscntrl((unsigned char)*t->text) ? "?" : t->text);
}

static bool parse_sum(expression *tree, parser *p);

static bool parse_whole(expression *tree, span tokens, const parser *outer)
{
    parser p = *outer;
    p.rest = tokens;
    p.peeled = 0;
    *tree = (expression){0};
    if (++p.nesting > TOKEN_MAX_NESTING)
        return FAIL_AT(p.why, tokens.first->at, "this is nested past the limit of %d levels",
                       TOKEN_MAX_NESTING);
    return parse_sum(tree, &p) && (peek(&p) == NULL || unexpected(&p, "an operator such as '*'"));
}

/* Passes over the bracket that comes next, and gives what it holds. */
static bool take_group(span *inside, parser *p)
{
    const token *open = p->rest.first;
    if (open->partner == NULL || open->partner >= p->rest.end)
        return FAIL_AT(p->why, open->at, "this '%s' is never closed", open->text);
    *inside = (span){open + 1, open->partner};
    p->rest.first = open->partner + 1;
    return true;
}

/* Arguments with a name, as in dtype=float, are left out. */
static bool parse_arguments(expression *tree, parser *p)
{
    span inside = {p->rest.first, p->rest.first + 1};
    bool ok = token_opens(p->rest.first) ? take_group(&inside, p) : (p->rest.first++, true);
    for (span one = {inside.first, inside.first}; ok && one.end < inside.end;
         one.first = one.end + 1) {
        one.end = span_find((span){one.first, inside.end}, ",");
        if (!span_has(one, "=") && (one.end < inside.end || !span_is_empty(span_trim(one, ""))))
            ok = parse_whole(APPEND(tree->operands, tree->count), one, p);
    }
    return ok;
}

/* Whether a bracket after this name multiplies it. */
static bool is_factor(const parser *p, const char *name)
{
    const statement *defined = document_find(p->names, name, NULL);
    if (defined != NULL)
        return strchr(defined->key, '[') == NULL && !word_is_among(name, "f F");
    return word_is_among(name, "z w pi " VOCABULARY_STEPS);
}

/* The letters at the head of an unknown word that are a factor by themselves, or 0. */
static size_t leading_factor(const parser *p, const token *t, const char *name)
{
    if (name[1] == '\0' || vocabulary_has(name) || is_factor(p, name) ||
        (p->peeled == 0 && !document_is_word(p->names, t)))
        return 0;
    const size_t length = strncmp(name, "tau", 3) == 0 ? 3 : 1;
    char *head = string_slice(name, length);
    const char *tail = name + length;
    const bool splits = is_factor(p, head) && isalpha((unsigned char)*tail) &&
                        (is_factor(p, tail) || (tail[1] == '\0' && token_is(t + 1, "_[('^")) ||
                         document_find(p->names, tail, NULL) != NULL);
    free(head);
    return splits ? length : 0;
}

/* f^{(3)} is a derivative, and u^{n+1} has an index. */
static bool parse_raised(expression *tree, parser *p, bool *found)
{
    const token *t = p->rest.first + 1;
    const span raised = {t, t < p->rest.end ? token_skip(t, p->rest.end) : t};
    const bool is_braced = raised.end - raised.first == 5 && token_is(t, "{");
    const token *open = t + is_braced;
    *found = true;
    if (raised.end - open == 3 + is_braced && token_is(open, "(") && token_is_whole(open + 1) &&
        strlen(open[1].text) <= 3 && word_is_among(tree->name, "f F g y u x")) {
        tree->primes += strtol(open[1].text, NULL, 10);
        p->rest.first = raised.end;
        return true;
    }
    *found = tree->count == 0 && span_has_name(raised, "n");
    p->rest.first += *found;
    return !*found || parse_arguments(tree, p);
}

/* A bracket after a factor multiplies it, unless that is P(z) or A[2]. */
static bool opens_indices(const expression *tree, const parser *p, bool multiplies)
{
    const token *t = p->rest.first;
    const bool is_subscript = token_is(t, "[") && t->gap == 0;
    if (!token_opens(t) || tree->count > 0)
        return is_subscript && token_is(t - 1, "]");
    return !multiplies || (document_find(p->names, tree->name, NULL) != NULL &&
                           ((t->partner == t + 2 && token_is_name(t + 1, "z w")) ||
                            (is_subscript && token_is_whole(t + 1) && token_is(t + 2, ",]"))));
}

static bool parse_indices(expression *tree, parser *p)
{
    const bool multiplies = is_factor(p, tree->name);
    const bool is_function = vocabulary_function(tree->name) != FUNCTION_NONE && !multiplies;
    for (bool ok = true, found = true; ok; found = true) {
        const token *t = peek(p);
        if (t == NULL)
            return true;
        if (accept(p, "'"))
            tree->primes++;
        else if (accept(p, "_"))
            ok = peek(p) != NULL ? parse_arguments(tree, p) : unexpected(p, "a subscript");
        else if (opens_indices(tree, p, multiplies))
            ok = parse_arguments(tree, p);
        else if (token_is(t, "^") && !multiplies && !is_function)
            ok = parse_raised(tree, p, &found);
        else
            found = false;
        if (!found)
            return ok;
    }
    return false;
}

static bool parse_name(expression *tree, parser *p)
{
    const token *t = p->rest.first;
    const char *name = t->text + p->peeled;
    *tree = (expression){.kind = EXPRESSION_NAME, .tokens = {t, t + 1}};
    if (strlen(name) > TOKEN_MAX_NAME)
        return FAIL_AT(p->why, t->at, "this name is past the limit of %d characters",
                       TOKEN_MAX_NAME);
    const size_t head = leading_factor(p, t, name);
    const bool is_delta_t =
        token_is_name(t, "Delta") && t + 1 < p->rest.end && token_is_name(t + 1, "t");
    tree->name = is_delta_t ? string_copy("h") : string_slice(name, head > 0 ? head : strlen(name));
    const bool is_alone = head > 0 || is_delta_t;
    const size_t peeled = p->peeled;
    p->peeled = head > 0 ? p->peeled + head : 0;
    p->rest.first += (head == 0) + is_delta_t;
    if (!is_alone && !parse_indices(tree, p))
        return false;
    tree->tokens.end = head > 0 ? t + 1 : span_trim((span){t, p->rest.first}, "&").end;
    char *key = is_alone ? NULL : document_key(tree->tokens);
    tree->key = string_copy(is_alone ? tree->name : key + peeled);
    free(key);
    return true;
}

static bool parse_primary(expression *tree, parser *p)
{
    const token *t = peek(p);
    if (t != NULL && p->chosen != NULL && t == p->chosen->list.first) {
        parser within = *p;
        within.chosen = NULL;
        p->rest.first = p->chosen->list.end;
        return parse_whole(tree, p->chosen->cell, &within);
    }
    if (t == NULL || !token_starts_operand(t))
        return unexpected(p, "a number, a name or '('");
    if (t->kind == TOKEN_NAME)
        return parse_name(tree, p);
    if (t->kind == TOKEN_NUMBER) {
        *tree = (expression){.kind = EXPRESSION_NUMBER, .tokens = {t, ++p->rest.first}};
        return true;
    }
    span inside;
    return take_group(&inside, p) && parse_whole(tree, inside, p);
}

/* Makes the tree the first operand of a new one. */
static void wrap(expression *tree, expression_kind kind)
{
    const expression first = *tree;
    *tree = (expression){.kind = kind, .tokens = first.tokens};
    *APPEND(tree->operands, tree->count) = first;
}

static bool take_signs(parser *p)
{
    bool is_negative = false;
    while (comes_next(p, "+-"))
        is_negative ^= token_is(p->rest.first++, "-");
    return is_negative;
}

/* A sign binds less tightly than a power, so that -2^2 is -4. */
static bool parse_factor(expression *tree, parser *p, bool is_exponent)
{
    const token *first = peek(p);
    const bool is_negative = take_signs(p);
    const token *base = peek(p);
    bool ok = parse_primary(tree, p);
    if (ok && p->peeled == 0 && comes_next(p, "^")) {
        if (is_exponent)
            return FAIL_AT(p->why, p->rest.first->at,
                           "a^b^c can be read in two ways; add brackets");
        p->rest.first++;
        wrap(tree, EXPRESSION_POWER);
        ok = parse_factor(APPEND(tree->operands, tree->count), p, true);
        tree->tokens = (span){base, p->rest.first};
    }
    if (is_negative) {
        tree->is_inverse = true;
        wrap(tree, EXPRESSION_SUM);
        tree->tokens = (span){first, p->rest.first};
    }
    return ok;
}

/* Two numbers side by side are a slip, or a mixed number such as 1 1/2. */
static bool implies_product(parser *p)
{
    const token *t = peek(p);
    if (t == NULL || !token_starts_operand(t) || p->peeled > 0)
        return t != NULL && p->peeled > 0;
    const token *before = t - 1;
    if (t->kind == TOKEN_NUMBER)
        return token_closes(before) && t->gap == 0;
    const bool is_fraction = token_is(t, "(") && *t->start != '(' && t->partner != NULL;
    bool is_numeric = is_fraction && token_is_whole(before);
    for (const token *inside = t; is_numeric && inside < t->partner; inside++)
        is_numeric = inside->kind != TOKEN_NAME;
    return !is_numeric;
}

static bool parse_product(expression *tree, parser *p)
{
    const token *first = peek(p);
    bool ok = parse_factor(tree, p, false), is_wrapped = false;
    while (ok && ((p->peeled == 0 && comes_next(p, "*/")) || implies_product(p))) {
        if (!is_wrapped)
            wrap(tree, EXPRESSION_PRODUCT);
        is_wrapped = true;
        const bool is_implied = !comes_next(p, "*/"), divides = comes_next(p, "/");
        const bool follows_divisor =
            is_implied && tree->operands[tree->count - 1].is_inverse && p->rest.first->gap == 0;
        p->rest.first += !is_implied;
        expression *factor = APPEND(tree->operands, tree->count);
        ok = parse_factor(factor, p, false);
        factor->is_inverse = divides;
        factor->follows_divisor = follows_divisor;
        tree->tokens = (span){first, p->rest.first};
    }
    return ok;
}

static bool parse_sum(expression *tree, parser *p)
{
    const token *first = peek(p);
    *tree = (expression){.kind = EXPRESSION_SUM};
    bool ok = true;
    do {
        const bool is_negative = take_signs(p);
        expression *term = APPEND(tree->operands, tree->count);
        ok = parse_product(term, p);
        term->is_inverse = is_negative;
    } while (ok && comes_next(p, "+-"));
    tree->tokens = (span){first, p->rest.first};
    if (ok && tree->count == 1 && !tree->operands->is_inverse) {
        expression *only = tree->operands;
        *tree = *only;
        free(only);
    }
    return ok;
}

bool expression_parse(expression *tree, span tokens, const list_cell *chosen, const document *names,
                      fault *why)
{
    return parse_whole(tree, tokens, &(parser){.chosen = chosen, .names = names, .why = why});
}
