/* Finds the line of a table that heads the columns x, a and f, and with it the delimiter. */
#ifndef READ_SAMPLE_HEADER_H
#define READ_SAMPLE_HEADER_H

#include "base/sheet.h"

enum { SAMPLE_X, SAMPLE_A, SAMPLE_F, SAMPLE_COLUMNS };
enum { SAMPLES_MAX_TITLE_LINES = 1000 };

/* A letter for each column. */
extern const char SAMPLE_NAMES[];

typedef struct {
    sheet rows; /* those after it */
    int line, found;
    size_t width, places[SAMPLE_COLUMNS]; /* a place counts from 1, and is 0 for none */
    const char *repeated;                 /* the letter of a column that is named twice, or NULL */
    position repeated_at;
    const char *first_data; /* the first line after it with numbers, or NULL */
} sample_header;

/* The result may fall short; sample_header_check says how. */
sample_header sample_header_find(const char *contents, const char *file);
bool sample_header_check(const sample_header *h, const char *file, fault *why);

/* Whether the text has such a line with numbers below it, as no model has. */
bool sample_header_exists(const char *contents);

/* The cells of the row ahead that are numbers. */
int sample_numbers_in(sheet row);

#endif
