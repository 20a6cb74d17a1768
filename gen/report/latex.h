/* Numbers and long sums in LaTeX, with amsmath. Returned strings are the caller's to free. */
#ifndef REPORT_LATEX_H
#define REPORT_LATEX_H

#include "base/number.h"
#include "base/text.h"

/* For maths mode, on one line: -\frac{3}{8}, or 1.25 \cdot 10^{-7} for an irrational value. */
char *latex_number(const number *value, slong digits);
char *latex_rational(const fmpq_t value);

/* Such as z^{3}: empty for power 0, and bare for power 1. */
char *latex_power(const char *base, slong power);

/* Printable ASCII as text that may break after commas; other bytes become '?'. */
char *latex_escaped(const char *string);

/* A displayed equation "left = term + term ...", broken to fit the page of a plain article. Even a
 * single number is broken if it is wider than the page. */
typedef struct {
    text *out;
    double margin, width; /* of the left side and of the line so far, in widths of a digit */
    size_t terms, lines;
} latex_sum;

latex_sum latex_sum_begin(text *out, const char *left);

/* Each adds coefficient * factor, unless that is zero. The factor may be empty. */
void latex_sum_add(latex_sum *sum, const number *coefficient, slong digits, const char *factor);
void latex_sum_add_rational(latex_sum *sum, const fmpq_t coefficient, const char *factor);
void latex_sum_add_polynomial(latex_sum *sum, const fmpq_poly_t poly, const char *variable,
                              const char *factor);

/* Adds a term whose coefficient is 1. */
void latex_sum_add_term(latex_sum *sum, const char *term);
void latex_sum_end(latex_sum *sum);

/* Whole displays: "left = poly" and "left = value". */
void latex_polynomial(text *out, const char *left, const fmpq_poly_t poly, const char *variable);
void latex_value(text *out, const char *left, const number *value, slong digits);

/* Empties a text that holds only such displays, and gives them as one, aligned at their signs of
 * equality. Their left sides should be about equally wide. */
char *latex_joined(text *displays);

#endif
