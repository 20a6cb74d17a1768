#include "notation/tables.h"

#include <stdlib.h>

#include "notation/assignments.h"
#include "notation/draft.h"
#include "notation/grid_layout.h"
#include "notation/program_layout.h"
#include "notation/side_by_side.h"

const document_line *tables_first_row(const document *o, bool must_be_plain)
{
    for (const document_line *line = o->lines; line != NULL && line < o->lines + o->line_count;
         line++) {
        bool is_plain = span_has(line->tokens, "|&") && !token_is(line->tokens.first, "&");
        for (const token *t = line->tokens.first; is_plain && t < line->tokens.end; t++)
            is_plain = !document_is_word(o, t);
        if (line->kind == LINE_ROW && (is_plain || !must_be_plain))
            return line;
    }
    return NULL;
}

bool tables_are_assigned(const document *o)
{
    return assignments_hold_table(o, PART_ONLY) || assignments_hold_table(o, PART_EXPLICIT) ||
           assignments_hold_table(o, PART_IMPLICIT);
}

/* Papers leave out the implicit table's first stage where that is explicit and unused. */
static bool match_sizes(method *m, fault *why)
{
    const tableau *first = &m->explicit_table;
    if (m->table.stages + 1 == first->stages && m->table.blocks == 1) {
        draft d = {.stages = first->stages, .at = m->at};
        tableau shorter = m->table;
        draft_place_block(&d, &shorter, 0, 1);
        const bool ok = draft_finish(&m->table, &d, m->bits, why);
        tableau_clear(&shorter);
        if (!ok)
            return false;
        method_note(m, m->at,
                    "the implicit table is given an empty first stage, to match the other");
    }
    return (first->stages == m->table.stages && first->blocks == 1 && m->table.blocks == 1 &&
            (first->rows > first->stages) == (m->table.rows > first->stages)) ||
           FAIL_AT(why, m->at,
                   "the two tables of an IMEX pair must be Runge-Kutta tables of one size");
}

/* `first` and `second` are the headings that the tables stood under. */
static bool form_pair(method *m, method_part first, method_part second, fault *why)
{
    const bool are_named = first != second && first != PART_ONLY && second != PART_ONLY;
    const bool first_is_implicit =
        are_named ? first == PART_IMPLICIT : !tableau_is_explicit(&m->explicit_table);
    if (first_is_implicit) {
        const tableau kept = m->table;
        m->table = m->explicit_table;
        m->explicit_table = kept;
    }
    if (!tableau_is_explicit(&m->explicit_table) || tableau_is_explicit(&m->table))
        return FAIL_AT(why, m->at,
                       "a file holds one method; two tables must be an IMEX pair, of which one is "
                       "explicit and the other is not");
    if (!are_named)
        method_note(m, m->at, "the two tables are read as an IMEX pair");
    return match_sizes(m, why);
}

static bool conclude(method *m)
{
    m->kind = m->explicit_table.rows > 0         ? METHOD_IMEX
              : tableau_is_rosenbrock(&m->table) ? METHOD_ROSENBROCK
                                                 : METHOD_TABLEAU;
    m->is_rounded = tableau_is_rounded(&m->table) || tableau_is_rounded(&m->explicit_table);
    return true;
}

static bool has_no_node(span row)
{
    return token_is(row.first, "|&") && !token_is(row.end - 1, "|");
}

/* A table ends at a heading, at LaTeX's \end, or where a stage follows its weights. */
static const document_line *table_end(const document_line *first, const document_line *stop)
{
    const document_line *last = first;
    for (const document_line *line = first + 1; line < stop; line++) {
        if (line->kind == LINE_BORDER || line->part != first->part)
            break;
        if (line->kind != LINE_ROW)
            continue;
        const bool starts_again =
            has_no_node(last->tokens) && !has_no_node(first->tokens) &&
            line->tokens.first->kind == TOKEN_NUMBER &&
            (line->tokens.first->at.line > last->tokens.first->at.line + 1 ||
             (line + 1 < stop && span_has(line->tokens, "|") && line[1].kind == LINE_ROW));
        if (starts_again)
            break;
        last = line;
    }
    return last + 1;
}

static bool read_grid(tableau *table, method *m, evaluator *e, const document_line *first,
                      const document_line *end)
{
    for (const document_line *line = first; line < end; line++)
        if (line->kind == LINE_TEXT)
            return FAIL_AT(
                e->with.why, line->tokens.first->at,
                "this line stands among the rows of a table, but %s%s; a comment starts with '#'",
                line->tokens.first->kind == TOKEN_NAME ? line->tokens.first->text : "it",
                line->tokens.first->kind == TOKEN_NAME ? " is not defined" : " is no row");
    grid g;
    const size_t count = (size_t)(end - first);
    bool ok = grid_init(&g, first, count, e);
    document_line *halves = ok && m->explicit_table.rows == 0 && table == &m->table
                                ? side_by_side_split(&g, first, count)
                                : NULL;
    if (halves != NULL)
        ok = read_grid(&m->explicit_table, m, e, halves, halves + count) &&
             read_grid(table, m, e, halves + count, halves + 2 * count) &&
             form_pair(m, PART_ONLY, PART_ONLY, e->with.why);
    else
        ok = ok && grid_layout_read(table, m, &g, e->with.why);
    free(halves);
    grid_clear(&g);
    return ok;
}

bool tables_read_grids(method *m, evaluator *e)
{
    const document *o = e->source;
    fault *why = e->with.why;
    for (size_t i = 0; i < o->statement_count; i++)
        if (span_has(o->statements[i].left, "|") || span_has(o->statements[i].right, "|"))
            return FAIL_AT(why, o->statements[i].at, "a row of a table may not hold '='");
    const document_line *stop = o->lines + o->line_count, *first = tables_first_row(o, false);
    const document_line *end = table_end(first, stop), *second = end;
    if (!read_grid(&m->table, m, e, first, end))
        return false;
    while (second < stop && second->kind != LINE_ROW)
        second++;
    if (second == stop)
        return conclude(m);
    if (m->explicit_table.rows > 0)
        return FAIL_AT(why, second->tokens.first->at, "a file holds one method");
    tableau earlier = m->table;
    m->table = (tableau){0};
    end = table_end(second, stop);
    const bool ok = read_grid(&m->table, m, e, second, end);
    tableau_clear(&m->explicit_table);
    m->explicit_table = earlier;
    while (end < stop && end->kind != LINE_ROW)
        end++;
    return ok && (end == stop || FAIL_AT(why, end->tokens.first->at, "a file holds one method")) &&
           form_pair(m, first->part, second->part, why) && conclude(m);
}

bool tables_read_assignments(method *m, evaluator *e)
{
    const document *o = e->source;
    if (assignments_hold_table(o, PART_EXPLICIT) && assignments_hold_table(o, PART_IMPLICIT))
        return assignments_read(&m->explicit_table, m, e, PART_EXPLICIT) &&
               assignments_read(&m->table, m, e, PART_IMPLICIT) &&
               form_pair(m, PART_EXPLICIT, PART_IMPLICIT, e->with.why) && conclude(m);
    method_part part = PART_ONLY;
    while (!assignments_hold_table(o, part))
        part++;
    return assignments_read(&m->table, m, e, part) && conclude(m);
}

bool tables_read_program(method *m, evaluator *e)
{
    if (program_layout_read(&m->table, m, e))
        return conclude(m);
    if (!tables_are_assigned(e->source))
        return false;
    method_note(m, m->at, "only the constants are read, since the code cannot be followed: %s",
                e->with.why->message);
    return tables_read_assignments(m, e);
}
