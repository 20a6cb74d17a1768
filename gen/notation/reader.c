#include "notation/reader.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/memory.h"
#include "base/source.h"
#include "notation/commas.h"
#include "notation/rows.h"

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
        if (e->varied != NULL && strcmp(e->varied, name) == 0) {
            quantity_set_number(&value, e->varied_value, &(mag_struct){0}, e->with.bits);
            e->varied = NULL;
        }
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

static method *parse(const char *contents, const char *path, const char *name, const fmpq *value,
                     fault *why)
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
    e.varied = name;
    e.varied_value = value;
    for (scanner in = scanner_start(plain, m->path); ok && *in.next != '\0'; scanner_skip_line(&in))
        ok = read_line(m, &rows, &e, &in);
    if (ok && m->exact == NULL) {
        m->is_rounded = rows.is_rounded;
        ok = rows.rows > 0 ? row_list_finish(&m->table, &rows, why)
                           : FAIL_AT(why, ((position){path, 1, 1}),
                                     "there is no method here: no tableau, 'R =' or 'char ='");
    }
    ok = ok && (e.varied == NULL || FAIL(why, "%s does not define %.63s", path, name));
    row_list_clear(&rows);
    evaluator_clear(&e);
    free(plain);
    if (!ok)
        method_free(m);
    return ok ? m : NULL;
}

method *method_parse(const char *contents, const char *path, fault *why)
{
    return parse(contents, path, NULL, NULL, why);
}

method *method_read_with(const char *path, const char *name, const fmpq_t value, fault *why)
{
    text contents = {0};
    method *m = source_read(&contents, path, SOURCE_MAX_BYTES, why)
                    ? parse(text_string(&contents), path, name, value, why)
                    : NULL;
    text_clear(&contents);
    return m;
}

method *method_read(const char *path, fault *why)
{
    return method_read_with(path, NULL, NULL, why);
}
