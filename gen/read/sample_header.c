#include "read/sample_header.h"

#include <ctype.h>
#include <string.h>

const char SAMPLE_NAMES[] = "xaf";
static const char DELIMITERS[] = "\t;,| ";

/* The column that a cell heads, or -1. A unit or an argument may follow: "x [m]", "x, m", "a(x)".
 */
static int column_named(sheet_cell cell)
{
    const char *next = cell.start, *end = cell.start + cell.length;
    while (next < end && (*next == '#' || *next == ' '))
        next++;
    const char *name = next < end ? strchr(SAMPLE_NAMES, tolower((unsigned char)*next++)) : NULL;
    while (next < end && *next == ' ')
        next++;
    const bool has_unit =
        (next < end && strchr("([", *next) != NULL && strchr(")]", end[-1]) != NULL) ||
        (end - next > 2 && strncmp(next, ", ", 2) == 0);
    return name != NULL && (next == end || has_unit) ? (int)(name - SAMPLE_NAMES) : -1;
}

/* Between blanks, a comment's mark and a unit are no columns. */
static bool is_column(const sheet *s, sheet_cell cell)
{
    return s->delimiter != ' ' || cell.length == 0 ||
           !(strchr("([", *cell.start) != NULL || (cell.length == 1 && *cell.start == '#'));
}

static sample_header header_at(sheet line, char delimiter)
{
    sample_header h = {.rows = line, .line = line.at.line};
    h.rows.delimiter = delimiter;
    for (sheet_cell cell; sheet_next_cell(&h.rows, &cell);) {
        const int column = column_named(cell);
        h.width += is_column(&h.rows, cell);
        if (column >= 0 && h.places[column] > 0) {
            h.repeated = &SAMPLE_NAMES[column];
            h.repeated_at = cell.at;
        } else if (column >= 0) {
            h.places[column] = h.width;
            h.found++;
        }
    }
    return h;
}

static sample_header best_header_at(sheet line)
{
    sample_header best = {0};
    for (const char *delimiter = DELIMITERS; *delimiter != '\0'; delimiter++) {
        const sample_header own = header_at(line, *delimiter);
        best = own.found > best.found ? own : best;
    }
    return best;
}

int sample_numbers_in(sheet row)
{
    sheet_number value;
    int numbers = 0;
    for (sheet_cell cell; sheet_next_cell(&row, &cell);)
        numbers += sheet_number_parse(&value, &cell);
    return numbers;
}

/* Between blanks, a title may well hold one number. */
static bool is_data(sheet row)
{
    return sample_numbers_in(row) > (row.delimiter == ' ');
}

/* A title such as "x, a, f" may name the columns too, so the header is the last line that does
 * before the numbers start. Failing that, it is the line that names most. */
sample_header sample_header_find(const char *contents, const char *file)
{
    sample_header best = {0};
    for (sheet line = sheet_start(contents, file, ' ');
         *line.next != '\0' && line.at.line <= SAMPLES_MAX_TITLE_LINES; sheet_skip_line(&line)) {
        const sample_header own = best_header_at(line);
        line.delimiter = best.rows.delimiter;
        if (own.found > best.found || own.found == SAMPLE_COLUMNS) {
            best = own;
        } else if (best.found == SAMPLE_COLUMNS && is_data(line)) {
            best.first_data = line.next;
            break;
        }
    }
    return best;
}

bool sample_header_exists(const char *contents)
{
    const char *row = sample_header_find(contents, NULL).first_data;
    return row != NULL && row[strcspn(row, "=\n")] != '=' && *row != '#';
}

bool sample_header_check(const sample_header *h, const char *file, fault *why)
{
    if (h->found < 2)
        return FAIL_AT(why, ((position){file, 1, 1}),
                       "expected a header line that names the columns x, a and f");
    for (int c = 0; c < SAMPLE_COLUMNS; c++)
        if (h->places[c] == 0)
            return FAIL_AT(why, ((position){file, h->line, 1}),
                           "the header has no column %c; it needs x, a and f", SAMPLE_NAMES[c]);
    return h->repeated == NULL ||
           FAIL_AT(why, h->repeated_at, "two columns are named %c", *h->repeated);
}
