/* The polynomials of a scheme for eps u' + a u = f, as text, LaTeX and JSON. */
#ifndef REPORT_LAYER_TERMS_H
#define REPORT_LAYER_TERMS_H

#include "base/text.h"
#include "scheme/layer_polynomials.h"

/* Whether a sum is in z and g, or in the derivatives of a and u. */
typedef enum { TERMS_OF_STEP, TERMS_OF_RESIDUAL } terms_kind;

/* Each appends the equation "left = sum", broken into lines. */
void layer_terms_text(text *out, const char *left, const layer_sum *sum, terms_kind kind);
void layer_terms_latex(text *out, const char *left, const layer_sum *sum, terms_kind kind);

void layer_terms_json(text *out, const char *key, const layer_sum *sum, terms_kind kind);

#endif
