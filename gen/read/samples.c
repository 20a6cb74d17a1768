#include "read/samples.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/decimal.h"
#include "base/memory.h"

typedef struct {
    sample_header head;
    const real_type *real;
    fault *why;
    char mark;         /* the table's decimal mark, once it has one */
    sheet_cell marked; /* the first number with that mark */
    bool is_certain;   /* that it does not group thousands */
    long count;
    sheet_number last_x;
    long double last_value;
    int last_line;
} reader;

static int shown(sheet_cell cell)
{
    enum { MOST = 40 };
    int length = 0;
    while ((size_t)length < cell.length && length < MOST && cell.start[length] != '\n')
        length++;
    return length;
}

static long double rounded(const char *digits, const real_type *real)
{
    if (real == &REAL_TYPES[REAL_FLOAT])
        return strtof(digits, NULL);
    return real == &REAL_TYPES[REAL_DOUBLE] ? strtod(digits, NULL) : strtold(digits, NULL);
}

static bool note_mark(reader *r, const sheet_number *value, sheet_cell cell)
{
    if (value->mark == '\0')
        return true;
    if (r->mark == '\0') {
        r->mark = value->mark;
        r->marked = cell;
    }
    r->is_certain |= !value->is_doubtful;
    return value->mark == r->mark ||
           FAIL_AT(r->why, cell.at,
                   "'%.*s' and '%.*s' on line %d differ in their decimal mark; use one mark, and "
                   "no separator of thousands",
                   shown(cell), cell.start, shown(r->marked), r->marked.start, r->marked.at.line);
}

static bool read_value(sheet_number *value, reader *r, sheet_cell cell, int column)
{
    if (cell.length == 0)
        return FAIL_AT(r->why, cell.at, "the cell for %c is empty", SAMPLE_NAMES[column]);
    if (!sheet_number_parse(value, &cell))
        return FAIL_AT(r->why, cell.at, "expected a number for %c, not '%.*s'",
                       SAMPLE_NAMES[column], shown(cell), cell.start);
    /* Every type holds a short number with no exponent. */
    const bool may_overflow = cell.length > 30 || strchr(value->digits, 'e') != NULL;
    if (may_overflow && !isfinite(rounded(value->digits, r->real)))
        return FAIL_AT(r->why, cell.at, "%.*s is outside the range of %s", shown(cell), cell.start,
                       r->real->phrase);
    return note_mark(r, value, cell);
}

/* Compares two numbers as typed, or as rounded to a type. */
static bool exceeds(const char *a, const char *b, const real_type *real)
{
    fmpq *values = _fmpq_vec_init(2);
    fault ignored;
    bool ok = rational_parse(values, a, &ignored) && rational_parse(values + 1, b, &ignored);
    for (int i = 0; ok && real != NULL && i < 2; i++)
        ok = real_round(values + i, values + i, real);
    ok = ok && fmpq_cmp(values, values + 1) > 0;
    _fmpq_vec_clear(values, 2);
    return ok;
}

static bool check_increase(reader *r, const sheet_number *x, position at)
{
    const long double value = rounded(x->digits, r->real);
    const char *last = r->last_x.digits;
    if (r->count > 0 && value <= r->last_value && !exceeds(x->digits, last, r->real)) {
        if (exceeds(x->digits, last, NULL))
            return FAIL_AT(r->why, at,
                           "x does not increase in %s, which cannot tell %s from %s on line %d; "
                           "choose a wider type with --real",
                           r->real->phrase, x->digits, last, r->last_line);
        return FAIL_AT(r->why, at, "x does not increase: %s follows %s on line %d", x->digits, last,
                       r->last_line);
    }
    r->last_x = *x;
    r->last_value = value;
    r->last_line = at.line;
    return true;
}

/* Moves past the row, and counts its cells. */
static size_t skip_row(sheet *rows)
{
    size_t count = 0;
    for (sheet_cell cell; sheet_next_cell(rows, &cell);)
        count++;
    return count;
}

/* Whether the lone quotes in the row ahead are ditto marks. Taken for quotes, two such would make
 * one cell of all that lies between them, be it other cells or whole rows. */
static bool has_dittos(sheet row, size_t width)
{
    enum {
        NUMBERS_OF_A_ROW = SAMPLE_COLUMNS - 1
    }; /* so that one flawed number is still reported */
    sheet quoted = row;
    quoted.takes_dittos = false;
    row.takes_dittos = true;
    if (row.next[strcspn(row.next, "\"\n")] != '"' || sample_numbers_in(row) < NUMBERS_OF_A_ROW)
        return false;
    const size_t cells_if_quoted = skip_row(&quoted), cells = skip_row(&row);
    if (quoted.next <= row.next)
        return quoted.unclosed_quote || (cells == width && cells_if_quoted != width);
    for (; row.next < quoted.next; sheet_skip_line(&row))
        if (sample_numbers_in(row) >= NUMBERS_OF_A_ROW)
            return true;
    return quoted.unclosed_quote;
}

/* As a quote that was meant as text may. */
static bool swallows_a_row(sheet_cell cell, const sheet *rows)
{
    const char *gap = cell.length > 0 ? memchr(cell.start, '\n', cell.length) : NULL;
    if (gap == NULL)
        return false;
    char *rest = string_slice(gap + 1, (size_t)(cell.start + cell.length - gap - 1));
    const int numbers = sample_numbers_in(sheet_start(rest, NULL, rows->delimiter));
    free(rest);
    return numbers >= SAMPLE_COLUMNS;
}

/* Sets `filled` unless the row is empty. A cell that is not there is empty, at the row's end. */
static bool read_cells(sheet_cell *cells, bool *filled, reader *r)
{
    sheet *rows = &r->head.rows;
    sheet_cell cell = {0};
    size_t place = 0;
    rows->takes_dittos = has_dittos(*rows, r->head.width);
    while (sheet_next_cell(rows, &cell)) {
        place++;
        *filled |= cell.length > 0;
        if (rows->unclosed_quote)
            return FAIL_AT(r->why, cell.at, "this quote is never closed");
        if (rows->stray_quote || swallows_a_row(cell, rows))
            return FAIL_AT(r->why, cell.at, "this quote takes in the next row; take it out");
        if (place > r->head.width && cell.length > 0)
            return FAIL_AT(
                r->why, cell.at, "this row has more cells than the header's %zu%s", r->head.width,
                rows->delimiter == ',' ? "; decimal commas need semicolons or quotes" : "");
        for (int c = 0; c < SAMPLE_COLUMNS; c++)
            if (place <= r->head.places[c])
                cells[c] = place == r->head.places[c] ? cell : (sheet_cell){.at = cell.at};
    }
    /* Between blanks, a missing cell would shift the others. */
    return !*filled || rows->delimiter != ' ' || place == r->head.width ||
           FAIL_AT(r->why, cell.at, "a cell is empty: this row has %zu, and the header %zu", place,
                   r->head.width);
}

static bool read_row(reader *r, sample_sink *sink, void *context)
{
    sheet_cell cells[SAMPLE_COLUMNS] = {{0}};
    sheet_number values[SAMPLE_COLUMNS];
    bool filled = false, ok = read_cells(cells, &filled, r);
    if (!ok || !filled)
        return ok;
    for (int c = 0; ok && c < SAMPLE_COLUMNS; c++)
        ok = read_value(&values[c], r, cells[c], c);
    if (!ok || !check_increase(r, &values[SAMPLE_X], cells[SAMPLE_X].at))
        return false;
    sink(context, cells[SAMPLE_X].at.line, values);
    r->count++;
    return true;
}

/* Semicolons between cells go with decimal commas, and anything else with points. */
static bool check_mark(const reader *r)
{
    const char usual = r->head.rows.delimiter == ';' ? ',' : '.';
    return r->mark == '\0' || r->is_certain || r->mark == usual ||
           FAIL_AT(r->why, r->marked.at,
                   "nothing shows whether '%.*s' has decimals or thousands; add a 0 to its "
                   "decimals, or drop the separators of thousands",
                   shown(r->marked), r->marked.start);
}

/* In a first column of labels, "# 1" may be one. */
static bool skip_comment(reader *r)
{
    sheet *rows = &r->head.rows;
    bool has_labels = rows->delimiter != ' ';
    for (int c = 0; c < SAMPLE_COLUMNS; c++)
        has_labels = has_labels && r->head.places[c] > 1;
    if (has_labels && sample_numbers_in(*rows) >= SAMPLE_COLUMNS)
        return FAIL_AT(r->why, rows->at,
                       "this may be a comment or a row's label; delete the line, or its '#'");
    sheet_skip_line(rows);
    return true;
}

bool samples_parse(const char *contents, const char *file, const real_type *real, sample_sink *sink,
                   void *context, fault *why)
{
    reader r = {.head = sample_header_find(contents, file), .real = real, .why = why};
    bool ok = sample_header_check(&r.head, file, why);
    for (sheet *rows = &r.head.rows; ok && *rows->next != '\0';) {
        const bool is_comment = strncmp(rows->next, "# ", 2) == 0; /* but #N/A is a cell */
        ok = is_comment ? skip_comment(&r) : read_row(&r, sink, context);
    }
    return ok && check_mark(&r) &&
           (r.count >= 2 || FAIL_AT(why, ((position){file, r.head.line, 1}),
                                    "a table needs two rows at least below its header"));
}
