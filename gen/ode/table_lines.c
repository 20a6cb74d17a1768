#include "ode/table_lines.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"

static bool read_signed(fmpq_t value, scanner *in, const char *wanted, fault *why)
{
    const bool is_negative = scanner_accept(in, "-");
    if (!is_negative)
        scanner_accept(in, "+");
    decimal_form form;
    if (!decimal_scan(value, &form, in->next) || form.length == 0) {
        scanner_unexpected(in, wanted, why);
        return false;
    }
    scanner_advance(in, form.length);
    if (is_negative)
        fmpq_neg(value, value);
    return true;
}

/* A file has one number on each line, and may have a remark after it. */
static bool read_entry(fmpq_t value, scanner *in, const char *wanted, bool is_file, fault *why)
{
    while (is_file && scanner_peek(in) == '\n')
        scanner_advance(in, 1);
    if (is_file && *in->next == '\0')
        return FAIL_AT(why, in->at, "expected %s, but the file ends", wanted);
    if (!read_signed(value, in, wanted, why))
        return false;
    if (!is_file)
        return true;
    const char *rest = in->next + strspn(in->next, ",; \t");
    if (isdigit((unsigned char)*rest) || strchr("+-.", *rest == '\0' ? ' ' : *rest) != NULL)
        return FAIL_AT(why, in->at, "a table has one number on each line, with a decimal point");
    scanner_skip_line(in);
    return true;
}

static bool read_grid(statement *s, scanner *in, bool is_file, fault *why)
{
    fmpq *head = _fmpq_vec_init(3);
    const position at = in->at;
    bool ok = read_entry(head, in, "the number of points", is_file, why) &&
              read_entry(head + 1, in, "the first argument", is_file, why) &&
              read_entry(head + 2, in, "the last argument", is_file, why);
    if (ok && (!fmpz_is_one(fmpq_denref(head)) || fmpq_cmp_si(head, 2) < 0 ||
               fmpq_cmp_si(head, LOOKUP_MAX_POINTS) > 0))
        ok = FAIL_AT(why, at, "a table has from 2 to %d points", LOOKUP_MAX_POINTS);
    if (ok && fmpq_cmp(head + 1, head + 2) >= 0)
        ok = FAIL_AT(why, at, "a table's last argument must be greater than its first");
    if (ok)
        s->table = lookup_table_new(fmpz_get_si(fmpq_numref(head)), head + 1, head + 2);
    _fmpq_vec_clear(head, 3);
    return ok;
}

static bool read_values(statement *s, scanner in, fault *why)
{
    const lookup_shape shape = scanner_accept(&in, "i")   ? LOOKUP_CONSTANT
                               : scanner_accept(&in, "s") ? LOOKUP_CUBIC
                                                          : LOOKUP_LINEAR;
    if (!read_grid(s, &in, true, why))
        return false;
    lookup_table *table = s->table;
    table->shape = shape;
    if ((size_t)table->count > strlen(in.next))
        return FAIL_AT(why, in.at, "the file is too short for its %ld values", table->count);
    table->values = _fmpq_vec_init(table->count);
    for (slong i = 0; i < table->count; i++)
        if (!read_entry(table->values + i, &in, "a value of the table", true, why))
            return false;
    return true;
}

static bool read_file(line_reader *r, statement *s)
{
    const position at = r->in.at;
    char *name = reader_file_name(r), *path = inputs_find(r->inputs, name, at);
    scanner in;
    const bool ok =
        (path != NULL ||
         FAIL_AT(r->why, at, "cannot find the table's file '%.200s' beside the model", name)) &&
        inputs_open(&in, r->inputs, path, NULL, at, r->why) && read_values(s, in, r->why);
    free(path);
    free(name);
    return ok;
}

bool read_table(line_reader *r)
{
    statement *s = reader_open(r, STATEMENT_TABLE);
    if (s == NULL)
        return false;
    string_list_absorb(&s->arguments, string_copy("t"));
    if (scanner_peek(&r->in) == '@')
        return FAIL_AT(r->why, s->at, "tables of two arguments are not supported");
    if (scanner_at_line_end(&r->in))
        return FAIL_AT(r->why, r->in.at, "expected a file, or %% COUNT FIRST LAST FORMULA");
    if (!scanner_accept(&r->in, "%"))
        return read_file(r, s);
    return read_grid(s, &r->in, false, r->why) && reader_expression(r, s);
}
