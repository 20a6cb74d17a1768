#include "notation/tex.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"

static const char
    SPACES[] = ", ; : ! > / quad qquad enspace enskip thinspace hfill",
    IGNORED[] = "displaystyle textstyle scriptstyle nonumber notag centering raggedright small "
                "footnotesize scriptsize tiny large normalsize rm bf it noindent limits strut "
                "allowdisplaybreaks left right big Big bigg Bigg bigl bigr Bigl Bigr biggl biggr "
                "Biggl Biggr mathstrut",
    DROP_ONE_ARGUMENT[] = "label tag hspace vspace phantom hphantom vphantom caption documentclass "
                          "usepackage section subsection title author noalign cite ref eqref "
                          "addlinespace color",
    DROP_TWO_ARGUMENTS[] = "rule renewcommand newcommand setlength",
    KEEP_ARGUMENT[] = "mathrm mathbf mathit mathsf boldsymbol bm text textrm textbf textit mbox "
                      "operatorname ensuremath num",
    FRACTIONS[] = "frac dfrac tfrac cfrac nicefrac sfrac",
    RULES[] = "hline midrule toprule bottomrule hdashline cline cmidrule",
    TABLES[] = "array tabular", MATRICES[] = "matrix pmatrix bmatrix Bmatrix smallmatrix",
    DISPLAYS[] = "equation align aligned alignat alignedat gather gathered eqnarray split multline "
                 "cases dcases displaymath flalign";

typedef enum { IN_TEXT, IN_DISPLAY, IN_TABLE, IN_MATRIX } setting;

enum { MAX_COLUMNS = 1100 };

typedef struct {
    setting kind;
    size_t column;
    bool bar_after[MAX_COLUMNS];
} environment;

typedef struct {
    token_list out;
    const token *next, *last; /* the last is a line's end, and is never passed */
    environment *nest;        /* the outermost is the file */
    size_t depth;
    int gap, nesting;
    bool line_has_cells;
    fault *why;
} rewriter;

static bool is_command(const token *t, const char *names)
{
    return t->kind == TOKEN_COMMAND && word_is_among(t->text, names);
}

static environment *inner(const rewriter *r)
{
    return r->nest + r->depth;
}

static token *put(rewriter *r, token_kind kind, const char *spelt, const token *like)
{
    token *added = token_list_add(&r->out, kind, spelt, like);
    added->gap += r->gap;
    r->gap = 0;
    return added;
}

/* Symbols that the file does not have, each at the place of this token. */
static void put_symbols(rewriter *r, const char *symbols, const token *like)
{
    for (; *symbols != '\0'; symbols++) {
        token *added = put(r, TOKEN_SYMBOL, (char[]){*symbols, '\0'}, like);
        added->gap = added->tabs = 0;
    }
}

static const token *take(rewriter *r)
{
    return r->next < r->last ? r->next++ : r->last;
}

/* Passes over a group in these brackets, if one comes next, and gives what it holds. */
static span take_group(rewriter *r, const char *bracket)
{
    if (!token_is(r->next, bracket) || r->next->partner == NULL)
        return (span){r->next, r->next};
    const span inside = {r->next + 1, r->next->partner};
    r->next = inside.end + 1;
    return inside;
}

static bool rewrite_one(rewriter *r);

static bool rewrite_span(rewriter *r, span s)
{
    const token *after = r->next;
    bool ok = ++r->nesting <= TOKEN_MAX_NESTING ||
              FAIL_AT(r->why, s.first->at, "this is nested past the limit of %d levels",
                      TOKEN_MAX_NESTING);
    for (r->next = s.first; ok && r->next < s.end;)
        ok = rewrite_one(r);
    r->next = r->next > after ? r->next : after;
    r->nesting--;
    return ok;
}

/* Puts the next group, or else the next token, in round brackets. */
static bool rewrite_argument(rewriter *r)
{
    put_symbols(r, "(", r->next);
    span inside = take_group(r, "{(");
    if (inside.first == r->next)
        inside = (span){r->next, r->next < r->last ? r->next + 1 : r->last};
    const bool ok = rewrite_span(r, inside);
    put_symbols(r, ")", r->next - 1);
    return ok;
}

static bool rewrite_fraction(rewriter *r, const token *command)
{
    bool ok = true;
    put(r, TOKEN_SYMBOL, "(", command);
    const char *both = r->next->text;
    const bool is_name = r->next->kind == TOKEN_NAME && isdigit((unsigned char)both[1]);
    const bool has_factor = is_name && isalpha((unsigned char)both[2]);
    if (has_factor || ((is_name || token_is_whole(r->next)) && strlen(both) == 2)) { /* \frac h2f */
        const token *word = take(r);
        put(r, word->kind, (char[]){both[0], '\0'}, word)->gap = 0;
        put_symbols(r, "/", word);
        put(r, TOKEN_NUMBER, (char[]){both[1], '\0'}, word)->gap = 0;
    } else {
        ok = rewrite_argument(r);
        put_symbols(r, "/", command);
        while (r->next < r->last && r->next->kind == TOKEN_LINE_END)
            r->next++;
        ok = ok && rewrite_argument(r);
    }
    put_symbols(r, ")", r->next - 1);
    if (has_factor)
        put(r, TOKEN_NAME, both + 2, r->next - 1)->gap = 0;
    return ok;
}

static bool rewrite_root(rewriter *r, const token *command)
{
    const span degree = take_group(r, "[");
    const bool is_square = span_is_empty(degree);
    put(r, is_square ? TOKEN_NAME : TOKEN_SYMBOL, is_square ? "sqrt" : "(", command);
    bool ok = rewrite_argument(r);
    if (!is_square) {
        put_symbols(r, "^(", command);
        put(r, TOKEN_NUMBER, "1", command);
        put_symbols(r, "/", command);
        ok = ok && rewrite_span(r, degree);
        put_symbols(r, "))", r->next - 1);
    }
    return ok;
}

/* Makes "b1" into "bhat1". */
static void decorate(token *name, const char *suffix)
{
    const int letters = (int)strcspn(name->text, "0123456789");
    char *decorated = string_printf("%.*s%s%s", letters, name->text, suffix, name->text + letters);
    free(name->text);
    name->text = decorated;
}

/* Puts out a command's argument without its braces. */
static bool rewrite_unwrapped(rewriter *r, const token *command, const char *accent)
{
    const size_t first = r->out.count;
    span inside = take_group(r, "{");
    if (inside.first == r->next)
        inside = (span){r->next, r->next < r->last ? r->next + 1 : r->last};
    const bool ok = rewrite_span(r, inside);
    if (first < r->out.count) {
        token *head = r->out.items + first;
        head->gap = command->gap;
        head->at = command->at;
        head->start = command->start;
        r->out.items[r->out.count - 1].end = r->next[-1].end;
        if (accent != NULL && head->kind == TOKEN_NAME)
            decorate(head, accent);
    }
    return ok;
}

static void read_columns(environment *table, span spec, int depth)
{
    for (const token *t = spec.first; t < spec.end; t = token_skip(t, spec.end)) {
        if (token_is(t, "|:") && table->column > 0 && table->column <= MAX_COLUMNS)
            table->bar_after[table->column - 1] = true;
        if (t->kind == TOKEN_NAME)
            table->column += strlen(t->text);
        /* *{4}{c} */
        if (depth == 0 && token_is(t, "*") && spec.end - t > 4 && token_is_whole(t + 2) &&
            t[4].partner != NULL) {
            const long copies = strtol(t[2].text, NULL, 10);
            for (long k = 0; k < copies && k < MAX_COLUMNS && t[4].partner - t < MAX_COLUMNS; k++)
                read_columns(table, (span){t + 5, t[4].partner}, 1);
        }
    }
}

/* An array is a matrix after '=' or a bracket, and a display if it holds equations. */
static setting array_setting(const rewriter *r, span spec)
{
    bool has_rule = span_has(spec, "|"), has_equals = false;
    for (const token *t = r->next; t < r->last && !is_command(t, "begin end"); t++) {
        has_rule |= is_command(t, RULES);
        has_equals |= token_is(t, "=");
    }
    if (has_equals)
        return IN_DISPLAY;
    const bool is_value = r->out.count > 0 && token_is(r->out.items + r->out.count - 1, "=([");
    return is_value && !has_rule ? IN_MATRIX : IN_TABLE;
}

static void put_border(rewriter *r, setting kind, const char *bracket, const token *command)
{
    if (kind == IN_MATRIX) {
        put(r, TOKEN_SYMBOL, bracket, command);
        return;
    }
    put(r, TOKEN_LINE_END, "\n", command);
    if (kind == IN_TABLE) {
        put(r, TOKEN_BORDER, "", command);
        put(r, TOKEN_LINE_END, "\n", command);
    }
}

enum { MAX_ENVIRONMENTS = 32 };

static bool enter(rewriter *r, environment entered, const token *command)
{
    if (r->depth + 1 == MAX_ENVIRONMENTS)
        return FAIL_AT(r->why, command->at, "this is past the limit of %d nested environments",
                       MAX_ENVIRONMENTS);
    r->nest[++r->depth] = entered;
    put_border(r, entered.kind, "[", command);
    return true;
}

static void leave(rewriter *r, const token *command)
{
    put_border(r, inner(r)->kind, "]", command);
    r->depth -= r->depth > 0;
}

static bool begin_environment(rewriter *r, const token *command)
{
    const token *name = take_group(r, "{").first;
    environment entered = {.kind = token_is_name(name, DISPLAYS)   ? IN_DISPLAY
                                   : token_is_name(name, MATRICES) ? IN_MATRIX
                                                                   : IN_TEXT};
    if (r->next->gap == 0 && entered.kind != IN_DISPLAY)
        take_group(r, "[");
    if (token_is_name(name, "alignat alignedat"))
        take_group(r, "{");
    if (token_is_name(name, TABLES)) {
        while (r->next < r->last && r->next->kind == TOKEN_LINE_END)
            r->next++;
        const span spec = take_group(r, "{");
        read_columns(&entered, spec, 0);
        entered.column = 0;
        entered.kind = array_setting(r, spec);
    }
    return enter(r, entered, command);
}

static void end_cell(rewriter *r, const token *t)
{
    environment *here = inner(r);
    if (here->kind != IN_DISPLAY)
        put(r, TOKEN_SYMBOL, here->kind == IN_MATRIX ? "," : "&", t);
    if (here->kind == IN_TABLE && here->column < MAX_COLUMNS && here->bar_after[here->column])
        put_symbols(r, "|", t);
    here->column++;
}

static void end_row(rewriter *r, const token *command)
{
    if (r->next->gap == 0)
        take_group(r, "[");
    inner(r)->column = 0;
    if (inner(r)->kind == IN_MATRIX)
        put(r, TOKEN_SYMBOL, ";", command);
    else
        put(r, TOKEN_LINE_END, "\n", command);
}

static bool rewrite_multicolumn(rewriter *r, const token *command)
{
    const long columns = strtol(take_group(r, "{").first->text, NULL, 10);
    take_group(r, "{");
    const bool ok = rewrite_unwrapped(r, command, NULL);
    for (long k = 1; k < columns && inner(r)->column < MAX_COLUMNS; k++)
        end_cell(r, command);
    return ok;
}

static bool rewrite_layout(rewriter *r, const token *t)
{
    if (is_command(t, "begin"))
        return begin_environment(r, t);
    if (is_command(t, "["))
        return enter(r, (environment){.kind = IN_DISPLAY}, t);
    if (is_command(t, "end"))
        take_group(r, "{");
    if (is_command(t, "end ]")) {
        leave(r, t);
    } else if (is_command(t, RULES)) {
        if (is_command(t, "cline cmidrule"))
            take_group(r, "{");
        put(r, TOKEN_RULE, "--", t);
        put(r, TOKEN_LINE_END, "\n", t);
    } else {
        end_row(r, t);
    }
    return true;
}

/* `$` sets a formula off from prose, but means nothing in a table's cell. */
static void rewrite_dollar(rewriter *r, const token *t)
{
    if (inner(r)->kind == IN_TEXT && !r->line_has_cells)
        put(r, TOKEN_LINE_END, "\n", t);
    else
        r->gap += t->gap;
}

static bool rewrite_command(rewriter *r, const token *t)
{
    static const struct {
        const char *commands, *plain;
    } SYMBOLS[] = {{"cdot times ast", "*"}, {"approx", "="},   {"prime", "'"},
                   {"dprime", "''"},        {"{ lbrace", "{"}, {"} rbrace", "}"},
                   {"vert mid vline", "|"}, {"star", "*"}},
      ACCENTS[] = {{"hat widehat", "hat"}, {"tilde widetilde", "tilde"}, {"bar overline", "bar"}};
    if (is_command(t, FRACTIONS))
        return rewrite_fraction(r, t);
    if (is_command(t, "sqrt surd"))
        return rewrite_root(r, t);
    if (is_command(t, "multicolumn"))
        return rewrite_multicolumn(r, t);
    if (is_command(t, "begin end [ ] \\ cr tabularnewline") || is_command(t, RULES))
        return rewrite_layout(r, t);
    if (is_command(t, KEEP_ARGUMENT))
        return rewrite_unwrapped(r, t, NULL);
    for (size_t i = 0; i < COUNT_OF(ACCENTS); i++)
        if (is_command(t, ACCENTS[i].commands))
            return rewrite_unwrapped(r, t, ACCENTS[i].plain);
    if (is_command(t, "dot ddot")) {
        const bool ok = rewrite_unwrapped(r, t, NULL);
        put_symbols(r, is_command(t, "dot") ? "'" : "''", r->next - 1);
        return ok;
    }
    for (size_t i = 0; i < COUNT_OF(SYMBOLS); i++) {
        if (is_command(t, SYMBOLS[i].commands)) {
            put(r, TOKEN_SYMBOL, (char[]){*SYMBOLS[i].plain, '\0'}, t);
            put_symbols(r, SYMBOLS[i].plain + 1, t);
            return true;
        }
    }
    const int dropped = is_command(t, DROP_TWO_ARGUMENTS) ? 2 : is_command(t, DROP_ONE_ARGUMENT);
    for (int k = 0; k < dropped; k++) {
        r->next += token_is(r->next, "*");
        take_group(r, "[");
        take_group(r, "{");
    }
    const bool is_space = *t->text == ' ' || is_command(t, SPACES);
    /* The brace before a system of equations has no partner but a dot. */
    if (is_command(t, "left right") &&
        (token_is(r->next, ".") ||
         (is_command(r->next, "{") &&
          (is_command(r->next + 1, "begin") || r->next[1].kind == TOKEN_LINE_END))))
        r->next++;
    if (is_command(t, "( )"))
        rewrite_dollar(r, t);
    else if (dropped > 0 || is_space || is_command(t, IGNORED))
        r->gap += t->gap + is_space;
    else if (strncmp(t->text, "var", 3) == 0 && t->text[3] != '\0')
        put(r, TOKEN_NAME, t->text + 3, t);
    else
        put(r, isalpha((unsigned char)*t->text) ? TOKEN_NAME : TOKEN_SYMBOL, t->text, t);
    return true;
}

/* {a \over b} */
static const token *find_over(const token *brace)
{
    for (const token *t = brace + 1; t < brace->partner; t = token_skip(t, brace->partner))
        if (is_command(t, "over"))
            return t;
    return NULL;
}

static bool rewrite_over(rewriter *r, const token *brace, const token *over)
{
    r->next = brace->partner + 1;
    put(r, TOKEN_SYMBOL, "(", brace);
    put_symbols(r, "(", brace);
    bool ok = rewrite_span(r, (span){brace + 1, over});
    put_symbols(r, ")/(", over);
    ok = ok && rewrite_span(r, (span){over + 1, brace->partner});
    put_symbols(r, "))", brace->partner);
    return ok;
}

/* The name that a superscript here would belong to, which may have a subscript between. */
static token *raised_on(const rewriter *r)
{
    token *last = r->out.items + r->out.count - 1, *t = last;
    while (token_is(last, "}") && t > r->out.items && last - t < TOKEN_MAX_INDEX &&
           !(token_is(t, "{") && token_is(t - 1, "_")))
        t--;
    return t - r->out.items >= 2 && token_is(t - 1, "_") ? t - 2 : last;
}

/* Takes in a superscript that is a mark and no power: the star of b^*, the p or (0) of a predicted
 * value, which becomes a star too, or the T of a transpose. */
static bool take_mark(rewriter *r, const token *t)
{
    if (!token_is(t, "^") || r->out.count == 0)
        return false;
    const token *end = token_skip(t + 1, r->last), *mark = t + 1;
    while (mark->partner != NULL && mark->partner < end)
        mark++;
    if (end - mark != mark - t || mark == r->last)
        return false;
    token *name = raised_on(r);
    const bool is_bracketed = token_is(mark - 1, "([");
    const bool is_predicted =
        token_is_name(name, "y u f") &&
        (token_is_name(mark, "p P") || (is_bracketed && strcmp(mark->text, "0") == 0));
    const bool is_star = is_predicted || token_is(mark, "*") || is_command(mark, "ast star");
    if (is_star && name->kind == TOKEN_NAME)
        decorate(name, "star");
    if (!is_star && !is_command(mark, "top intercal") && !token_is_name(mark, "T"))
        return false;
    r->next = end;
    return true;
}

static void start_line(rewriter *r)
{
    r->line_has_cells = false;
    for (const token *t = r->next; t->kind != TOKEN_LINE_END; t++)
        r->line_has_cells |= token_is(t, "|&");
}

static bool rewrite_one(rewriter *r)
{
    const token *t = take(r), *over = NULL;
    if (take_mark(r, t))
        return true;
    if (t->kind == TOKEN_COMMAND)
        return rewrite_command(r, t);
    if (token_is(t, "{") && t->partner != NULL && (over = find_over(t)) != NULL)
        return rewrite_over(r, t, over);
    if (t->kind == TOKEN_SYMBOL && strcmp(t->text, "$$") == 0)
        return inner(r)->kind != IN_DISPLAY ? enter(r, (environment){.kind = IN_DISPLAY}, t)
                                            : (leave(r, t), true);
    if (t->kind == TOKEN_LINE_END)
        start_line(r);
    if (token_is_name(t, "b") && token_is(t + 1, "*") && t[1].gap == 0 &&
        (token_is(t + 2, "[=|&_,;$") || t[2].tabs > 0)) {
        put(r, TOKEN_NAME, "bstar", t)->end = take(r)->end;
    } else if (token_is(t, "&")) {
        end_cell(r, t);
    } else if (token_is(t, "$")) {
        rewrite_dollar(r, t);
    } else if (token_is(t, "{") && t->partner == t + 1) {
        r->gap += t->gap;
        r->next++;
    } else if (token_is(t, "~") || (t->kind == TOKEN_LINE_END && inner(r)->kind != IN_TEXT)) {
        r->gap++;
    } else {
        put(r, t->kind, t->text, t);
    }
    return true;
}

bool tex_simplify(token_list *tokens, fault *why)
{
    token_list_match(tokens);
    rewriter r = {.next = tokens->items, .last = tokens->items + tokens->count - 1, .why = why};
    r.nest = memory_new(MAX_ENVIRONMENTS, sizeof *r.nest);
    start_line(&r);
    bool ok = true;
    while (ok && r.next < r.last)
        ok = rewrite_one(&r);
    put(&r, TOKEN_LINE_END, "\n", r.last);
    free(r.nest);
    token_list_clear(tokens);
    *tokens = r.out;
    return ok;
}
