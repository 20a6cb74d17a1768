#include "method/method.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/memory.h"
#include "base/source.h"
#include "method/commas.h"
#include "method/rows.h"

slong tableau_width(const tableau *t)
{
    return t->stages * t->blocks;
}

entry *tableau_entry(const tableau *t, slong row, slong column)
{
    return t->entries + row * (tableau_width(t) + 1) + column;
}

slong tableau_result(const tableau *t)
{
    return FLINT_MIN(t->stages, t->rows - 1);
}

bool tableau_is_explicit(const tableau *t)
{
    for (slong row = 0; row < t->stages; row++)
        for (slong column = 0; column < tableau_width(t); column++)
            if (column % t->stages >= row && tableau_entry(t, row, column)->value.size > 0)
                return false;
    return true;
}

void method_free(method *m)
{
    if (m == NULL)
        return;
    for (slong i = 0; i < m->table.rows * (tableau_width(&m->table) + 1); i++)
        entry_clear(m->table.entries + i);
    free(m->table.entries);
    for (slong k = 0; m->balls != NULL && k <= m->degree; k++)
        arb_poly_clear(m->balls + k);
    free(m->balls);
    surd_vec_free(m->exact, m->degree + 1);
    field_release(m->numbers);
    free(m->path);
    free(m);
}

static void take_power(method *m, slong k, const terms *from, slong power)
{
    surd_slice(m->exact + k, &from->exact, power * TERMS_STRIDE, TERMS_STRIDE);
    arb_poly_init(m->balls + k);
    arb_poly_shift_right(m->balls + k, &from->balls, power * TERMS_STRIDE);
    arb_poly_truncate(m->balls + k, TERMS_STRIDE);
}

static bool take_formula(method *m, quantity *value, fault *why)
{
    const bool is_function = m->kind == METHOD_FUNCTION;
    const slong w_degree = surd_degree(&value->top.exact) / TERMS_STRIDE;
    if (is_function && value->top.w_degree > 0)
        return FAIL_AT(why, m->at, "R is a function of z alone; a polynomial in w is 'char'");
    if (!is_function && w_degree == 0)
        return FAIL_AT(why, m->at, "char must depend on the root w; a function of z is 'R'");
    m->is_rounded = value->is_rounded;
    m->degree = is_function ? 1 : w_degree;
    m->exact = surd_vec_new(m->degree + 1);
    m->balls = memory_new((size_t)m->degree + 1, sizeof *m->balls);
    if (is_function)
        quantity_negate(value);
    for (slong k = 0; k <= m->degree; k++)
        take_power(m, k, is_function && k == 1 ? &value->bottom : &value->top, is_function ? 0 : k);
    return true;
}

static bool only_one_method(position at, fault *why)
{
    return FAIL_AT(why, at, "a file holds one method: a tableau, R or char");
}

static bool read_definition(method *m, evaluator *e, scanner *in, bool has_rows)
{
    fault *why = e->with.why;
    const position at = in->at;
    char *name = scanner_name(in, why);
    if (name == NULL)
        return false;
    const bool is_function = strcmp(name, "R") == 0, is_multistep = strcasecmp(name, "char") == 0;
    if (is_function || is_multistep)
        (void)(scanner_accept(in, "(z)") || scanner_accept(in, "(w,z)") ||
               scanner_accept(in, "(w, z)"));
    quantity value;
    quantity_init(&value);
    bool ok = scanner_expect(in, "=", why) && evaluate_line(&value, e, in);
    if (ok && (is_function || is_multistep)) {
        m->kind = is_function ? METHOD_FUNCTION : METHOD_MULTISTEP;
        m->at = at;
        ok = has_rows || m->exact != NULL ? only_one_method(at, why) : take_formula(m, &value, why);
    } else if (ok) {
        ok = evaluator_define(e, name, &value, at);
    }
    quantity_clear(&value);
    free(name);
    return ok;
}

static bool read_line(method *m, row_list *rows, evaluator *e, scanner *in)
{
    if (scanner_at_line_end(in))
        return true;
    if (line_is_rule(in->next)) {
        rows->below_rule = rows->stages > 0;
        return true;
    }
    const char mark = in->next[strcspn(in->next, "=|#\n")];
    if (mark == '=')
        return read_definition(m, e, in, rows->rows > 0);
    if (mark != '|')
        return FAIL_AT(e->with.why, in->at,
                       "expected a row 'c | a1 a2 ...' with its bar, or 'name = value'; a comment "
                       "starts with '#'");
    if (rows->rows == 0)
        m->at = in->at;
    return m->exact != NULL ? only_one_method(in->at, e->with.why) : row_list_read(rows, e, in);
}

method *method_parse(const char *contents, const char *path, fault *why)
{
    method *m = memory_new(1, sizeof *m);
    m->path = string_copy(path);
    m->numbers = field_new();
    char *plain = string_copy(contents);
    bool ok = commas_resolve(plain, m->path, why);
    evaluator e;
    row_list rows = {0};
    evaluator_init(&e, plain, m->numbers, why);
    m->bits = e.with.bits;
    for (scanner in = scanner_start(plain, m->path); ok && *in.next != '\0'; scanner_skip_line(&in))
        ok = read_line(m, &rows, &e, &in);
    if (ok && m->exact == NULL) {
        m->is_rounded = rows.is_rounded;
        ok = rows.rows > 0 ? row_list_finish(&m->table, &rows, why)
                           : FAIL_AT(why, ((position){path, 1, 1}),
                                     "there is no method here: no tableau, 'R =' or 'char ='");
    }
    row_list_clear(&rows);
    evaluator_clear(&e);
    free(plain);
    if (!ok)
        method_free(m);
    return ok ? m : NULL;
}

method *method_read(const char *path, fault *why)
{
    text contents = {0};
    method *m = source_read(&contents, path, SOURCE_MAX_BYTES, why)
                    ? method_parse(text_string(&contents), path, why)
                    : NULL;
    text_clear(&contents);
    return m;
}
