/* Writes JSON on one line, and places the commas itself. */
#ifndef REPORT_JSON_H
#define REPORT_JSON_H

#include <stdbool.h>

#include "base/table.h"
#include "base/text.h"

/* `key` is NULL for an item of an array, or for the outermost object. */
void json_open(text *out, const char *key, char bracket);
void json_close(text *out, char bracket);

/* A NULL value is null. */
void json_string(text *out, const char *key, const char *value);

/* The same, for a string that it frees. */
void json_absorb(text *out, const char *key, char *value);
void json_whole(text *out, const char *key, long value);

/* A measured value as a number of that many significant digits, or null if it is not finite. */
void json_measure(text *out, const char *key, double value, int digits);

void json_bool(text *out, const char *key, bool value);

/* Arrays of exact numbers as strings. An irrational one has `digits` significant digits. */
void json_numbers(text *out, const char *key, const number *values, slong count, slong digits);
void json_table(text *out, const char *key, const table *values, slong digits);

/* The coefficients, ascending. */
void json_polynomial(text *out, const char *key, const fmpq_poly_t poly);

#endif
