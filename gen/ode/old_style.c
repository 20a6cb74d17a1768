#include "ode/old_style.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "ode/condition_lines.h"
#include "ode/list_lines.h"
#include "ode/option_lines.h"
#include "ode/stray.h"
#include "ode/table_lines.h"

/* The names that await formulas, in the order in which those come. */
enum { STATES, QUANTITIES, COLUMNS, GROUPS };

typedef struct {
    string_list names[GROUPS];
    long columns; /* states and auxiliaries, as the first line counts them */
    size_t formulas;
} declarations;

bool old_style_begins(scanner in)
{
    scanner_peek(&in);
    const size_t digits = strspn(in.next, "0123456789");
    if (digits == 0 || strtol(in.next, NULL, 10) == 0 || strchr(" \t\n#", in.next[digits]) == NULL)
        return false;
    /* A year in a stray first line is no count, and only the old style declares its variables. */
    for (scanner_skip_line(&in); *in.next != '\0'; scanner_skip_line(&in)) {
        const size_t length = scanner_name_length(&in);
        scanner rest = {in.next + length, in.at};
        if (tolower((unsigned char)*in.next) == 'v' && scanner_name_length(&rest) > 0)
            return true;
    }
    return false;
}

/* Only states keep the values in their list. */
static bool declare(line_reader *r, string_list *names, bool keeps_values)
{
    const size_t first = r->list->count;
    if (!read_list(r, STATEMENT_INITIAL))
        return false;
    for (size_t i = first; i < r->list->count; i++)
        string_list_absorb(names, string_copy(r->list->items[i].name));
    if (!keeps_values)
        statements_truncate(r->list, first);
    return true;
}

static bool read_formula(line_reader *r, declarations *declared)
{
    static const statement_kind KINDS[GROUPS] = {STATEMENT_RATE, STATEMENT_QUANTITY, STATEMENT_AUX};
    size_t group = STATES, index = declared->formulas++;
    for (; group < COLUMNS && index >= declared->names[group].count; group++)
        index -= declared->names[group].count;
    statement *s = reader_add(r, KINDS[group]);
    if (s == NULL)
        return false;
    if (group == COLUMNS && (long)(declared->names[STATES].count + index) >= declared->columns)
        return FAIL_AT(r->why, s->at, "there are more formulas than the first line counts");
    s->name = index < declared->names[group].count
                  ? string_copy(declared->names[group].items[index])
                  : string_printf("AUX%zu", index + 1);
    return reader_expression(r, s);
}

/* NAME COUNT FORMULA, whose arguments are arg1, arg2, ... */
static bool read_function(line_reader *r)
{
    statement *s = reader_open(r, STATEMENT_FUNCTION);
    if (s == NULL)
        return false;
    const long count =
        isdigit((unsigned char)scanner_peek(&r->in)) ? strtol(r->in.next, NULL, 10) : 0;
    if (count < 1 || count > MODEL_MAX_ARGUMENTS)
        return FAIL_AT(r->why, r->in.at, "expected the number of arguments, from 1 to %d",
                       MODEL_MAX_ARGUMENTS);
    scanner_advance(&r->in, strspn(r->in.next, "0123456789"));
    for (long i = 1; i <= count; i++)
        string_list_absorb(&s->arguments, string_printf("arg%ld", i));
    return reader_expression(r, s);
}

/* A line goes by its first letter. */
static bool read_line(line_reader *r, declarations *declared)
{
    const scanner start = r->in;
    if (*start.next == '@')
        return read_options(r);
    const char letter = (char)tolower((unsigned char)*start.next);
    scanner_advance(&r->in, strcspn(start.next, ", \t\n"));
    scanner_accept(&r->in, ",");
    switch (letter) {
    case 'v':
        return declare(r, &declared->names[STATES], true);
    case 'f':
        return declare(r, &declared->names[QUANTITIES], false);
    case 'a':
        return declare(r, &declared->names[COLUMNS], false);
    case 'p':
    case 'n':
        return read_list(r, STATEMENT_PARAMETER);
    case 'u':
        return read_function(r);
    case 'o':
        return read_formula(r, declared);
    case 'g':
        return read_event(r);
    case 'b':
        return read_boundary(r, start.at);
    case 't':
        return read_table(r);
    case 'w':
    case 'm':
    case 'r':
        return FAIL_AT(r->why, start.at, "'wiener' and 'markov' lines are not supported");
    case 'i':
    case 'k':
        return FAIL_AT(r->why, start.at, "Volterra integrals and their kernels are not supported");
    case 'c':
        warn_at(r->warnings, start.at,
                "skipped this file of options; give total, dt and t0 after @");
        break;
    case 'd':
        r->done = true;
        break;
    default:
        r->in = start;
        if (strchr("%\"x", letter) == NULL)
            return stray_skip(r) ||
                   FAIL_AT(r->why, start.at,
                           "the number on the first line puts this file in the old "
                           "style, which has no such line");
    }
    reader_skip_rest(r);
    return true;
}

bool old_style_read(line_reader *r)
{
    const position top = r->in.at;
    declarations declared = {.columns = strtol(r->in.next, NULL, 10)};
    r->list->xppaut.is_addressed = true;
    bool ok = true;
    for (scanner_skip_line(&r->in); ok && !r->done && *r->in.next != '\0';
         scanner_skip_line(&r->in))
        ok = scanner_at_line_end(&r->in) ||
             (read_line(r, &declared) && scanner_expect_line_end(&r->in, r->why));
    const size_t needed = (size_t)declared.columns + declared.names[QUANTITIES].count;
    if (ok && declared.formulas != needed)
        ok = FAIL_AT(r->why, top, "this count calls for %zu formulas, but the file has %zu", needed,
                     declared.formulas);
    for (size_t group = 0; group < GROUPS; group++)
        string_list_clear(&declared.names[group]);
    return ok;
}
