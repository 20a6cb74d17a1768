#include "notation/reader.h"

#include <stdlib.h>

#include "base/source.h"
#include "notation/commas.h"
#include "notation/formula_layout.h"
#include "notation/irrational.h"
#include "notation/lexer.h"
#include "notation/list_layout.h"
#include "notation/polynomial_layout.h"
#include "notation/program_layout.h"
#include "notation/tables.h"
#include "notation/tex.h"

enum { MOST_LISTED = 6 };

typedef struct {
    const char *varied; /* if not NULL, a name that is to have this value */
    const fmpq *value;
    bool is_exact;
} options;

/* Counts the item, and lists it if it is among the first few. */
static void list_item(text *list, size_t *count, char *item)
{
    text_printf(list, "%s%.40s", *count > 0 && *count <= MOST_LISTED ? ", " : "",
                *count < MOST_LISTED    ? item
                : *count == MOST_LISTED ? "..."
                                        : "");
    ++*count;
    free(item);
}

/* Nothing that might have been part of the method is passed over in silence. */
static void note_leftovers(method *m, const document *o, bool uses_rows)
{
    text lines = {0}, names = {0};
    size_t line_count = 0, name_count = 0;
    position line_at = {0}, name_at = {0};
    for (size_t i = 0; i < o->line_count; i++) {
        const document_line *line = o->lines + i;
        const position at = line->tokens.first->at;
        if ((line->kind != LINE_TEXT && (line->kind != LINE_ROW || uses_rows)) ||
            !span_has_number(line->tokens))
            continue;
        line_at = line_count == 0 ? at : line_at;
        list_item(&lines, &line_count, string_printf("%d", at.line));
    }
    for (size_t i = 0; i < o->statement_count; i++) {
        const statement *s = o->statements + i;
        if (s->is_used || !span_has_number(s->right))
            continue;
        name_at = name_count == 0 ? s->at : name_at;
        list_item(&names, &name_count, span_typed(s->left));
    }
    if (line_count > 0)
        method_note(m, line_at, "taken for text, and passed over: line%s %s",
                    plural((long)line_count), text_string(&lines));
    if (name_count > 0)
        method_note(m, name_at, "defined, but no part of the method: %s", text_string(&names));
    text_clear(&names);
    text_clear(&lines);
}

static bool is_rounded(const formula_set *set)
{
    bool found = false;
    for (slong i = 0; i < set->point_count; i++)
        found |= !mag_is_zero(&set->points[i].place.rounding);
    for (slong i = 0; i < set->count; i++)
        for (size_t k = 0; k < set->items[i].count; k++)
            found |= !mag_is_zero(&set->items[i].terms[k].weight.rounding);
    return found;
}

/* Code that keeps every y[i] looks like formulas. If it is neither, the formulas' fault stands. */
static bool read_as_program(method *m, evaluator *e)
{
    const fault as_formulas = *e->with.why;
    formula_set_clear(&m->formulas);
    m->formulas = (formula_set){0};
    if (program_layout_is_present(e->source) && tables_read_program(m, e))
        return true;
    *e->with.why = as_formulas;
    return false;
}

/* A file may show its method in several ways, or hold lines of numbers that are no table. */
static bool read_layout(method *m, evaluator *e, bool *uses_rows)
{
    const document *o = e->source;
    fault *why = e->with.why;
    const bool has_grid = tables_first_row(o, true) != NULL;
    const char *solution = formula_layout_letter(o);
    statement *polynomial = polynomial_layout_find(o, !has_grid);
    const bool is_assigned = tables_are_assigned(o);
    if (has_grid && polynomial != NULL)
        return FAIL_AT(why, polynomial->at, "a file holds one method, and this has a table too");
    if (!has_grid && solution != NULL && !is_assigned) {
        const bool ok = formula_layout_read(m, e, solution);
        m->is_rounded = is_rounded(&m->formulas);
        return ok || read_as_program(m, e);
    }
    if (!has_grid && !is_assigned && list_layout_is_present(o))
        return list_layout_read(m, e);
    if (!has_grid && polynomial != NULL)
        return polynomial_layout_read(m, e, polynomial);
    if (!has_grid && solution == NULL && program_layout_is_present(o))
        return tables_read_program(m, e);
    if (!has_grid && is_assigned)
        return tables_read_assignments(m, e);
    *uses_rows = true;
    if (tables_first_row(o, false) != NULL)
        return tables_read_grids(m, e);
    return FAIL_AT(why, o->line_count > 0 ? o->lines->tokens.first->at : m->at,
                   "there is no method here: no table, formula, 'R =' or 'char ='");
}

static bool read_document(method *m, document *o, options asked, fault *why)
{
    const char *name = asked.varied;
    statement *varied = name != NULL ? document_find(o, name, NULL) : NULL;
    if (name != NULL && varied == NULL)
        return FAIL(why, "%s does not define %.63s", m->path, name);
    if (varied != NULL) /* its digits as typed must not make the rest seem rounded */
        varied->right.end = varied->right.first;
    evaluator e;
    evaluator_init(&e, o, m->numbers, why);
    if (varied != NULL)
        evaluator_replace(&e, varied, asked.value);
    e.digits.has_rounded_fractions &= !asked.is_exact;
    m->bits = e.with.bits;
    bool uses_rows = false;
    const bool ok = read_layout(m, &e, &uses_rows);
    if (ok)
        note_leftovers(m, o, uses_rows);
    if (ok && e.with.approximated.line > 0) {
        m->is_approximated = !e.has_rounded_digits;
        method_note(m, e.with.approximated,
                    "no square roots give this number, so it is taken to %d digits",
                    IRRATIONAL_DIGITS);
    }
    m->varied_degree = e.varied_degree;
    evaluator_clear(&e);
    return ok;
}

static method *parse(const char *contents, const char *path, options asked, fault *why)
{
    method *m = method_new(path);
    token_list tokens = {0};
    document o = {0};
    lexer_read(&tokens, contents, m->path);
    const bool ok = tex_simplify(&tokens, why) && commas_resolve(&tokens, why) &&
                    document_init(&o, &tokens, why) && read_document(m, &o, asked, why);
    document_clear(&o);
    token_list_clear(&tokens);
    if (!ok)
        method_free(m);
    return ok ? m : NULL;
}

method *method_parse(const char *contents, const char *path, fault *why)
{
    return parse(contents, path, (options){0}, why);
}

method *method_parse_exact(const char *contents, const char *name, fault *why)
{
    method *m = parse(contents, name, (options){.is_exact = true}, why);
    if (m != NULL)
        m->is_approximated = m->is_rounded;
    return m;
}

method *method_read_with(const char *path, const char *name, const fmpq_t value, fault *why)
{
    text contents = {0};
    method *m = source_read_unicode(&contents, path, SOURCE_MAX_BYTES, why)
                    ? parse(text_string(&contents), path, (options){name, value, false}, why)
                    : NULL;
    text_clear(&contents);
    return m;
}

method *method_read(const char *path, fault *why)
{
    return method_read_with(path, NULL, NULL, why);
}
