#include "report/layer_terms.h"

#include <stdlib.h>

#include "base/c_text.h"
#include "base/decimal.h"
#include "report/json.h"
#include "report/latex.h"

typedef struct {
    terms_kind kind;
    bool latex;
    slong first_label; /* a single point is the right end, which is called 1 */
} notation;

static void add_factor(text *out, char letter, slong index, slong power, notation style)
{
    const bool bracketed = style.kind == TERMS_OF_RESIDUAL && index > 0 && power > 1;
    text_printf(out, "%s%s%c", out->length > 0 ? " " : "", bracketed ? "(" : "", letter);
    if (style.kind == TERMS_OF_STEP)
        text_printf(out, style.latex ? "_{%ld}" : "%ld", index + style.first_label);
    else if (index <= 3)
        text_printf(out, "%.*s", (int)index, "'''");
    else
        text_printf(out, style.latex ? "^{(%ld)}" : "^(%ld)", index);
    text_add(out, bracketed ? ")" : "");
    if (power > 1)
        text_printf(out, style.latex ? "^{%ld}" : "^%ld", power);
}

static char *monomial(const layer_sum *sum, slong index, terms_kind kind, bool latex)
{
    const notation style = {kind, latex, sum->variables == 1};
    const layer_term *own = &sum->terms[index];
    text out = {0};
    slong degree = 0;
    for (slong v = 0; v < sum->variables; v++) {
        if (own->powers[v] > 0)
            add_factor(&out, kind == TERMS_OF_STEP ? 'z' : 'a', v, own->powers[v], style);
        degree += own->powers[v];
    }
    if (own->last >= 0)
        add_factor(&out, kind == TERMS_OF_STEP ? 'g' : 'u', own->last, 1, style);
    if (kind == TERMS_OF_RESIDUAL && degree > 0)
        text_add(&out, latex ? "/\\varepsilon" : "/eps");
    if (kind == TERMS_OF_RESIDUAL && degree > 1)
        text_printf(&out, latex ? "^{%ld}" : "^%ld", degree);
    return text_release(&out);
}

void layer_terms_text(text *out, const char *left, const layer_sum *sum, terms_kind kind)
{
    text line = {0};
    text_printf(&line, "  %s = ", left);
    for (slong i = 0; i < sum->count; i++) {
        char *size = rational_string(sum->terms[i].coefficient);
        char *factors = monomial(sum, i, kind, false);
        const bool negative = *size == '-';
        const bool implied = fmpq_is_pm1(sum->terms[i].coefficient) && *factors != '\0';
        text_add(&line, i > 0 ? (negative ? " - " : " + ") : (negative ? "-" : ""));
        text_printf(&line, "%s%s%s", implied ? "" : size + negative,
                    implied || *factors == '\0' ? "" : " ", factors);
        free(factors);
        free(size);
    }
    c_wrap(out, text_string(&line), "      ");
    text_clear(&line);
}

void layer_terms_latex(text *out, const char *left, const layer_sum *sum, terms_kind kind)
{
    latex_sum display = latex_sum_begin(out, left);
    for (slong i = 0; i < sum->count; i++) {
        char *factors = monomial(sum, i, kind, true);
        latex_sum_add_rational(&display, sum->terms[i].coefficient, factors);
        free(factors);
    }
    latex_sum_end(&display);
}

void layer_terms_json(text *out, const char *key, const layer_sum *sum, terms_kind kind)
{
    json_open(out, key, '[');
    for (const layer_term *own = sum->terms; own < sum->terms + sum->count; own++) {
        json_open(out, NULL, '{');
        json_absorb(out, "coefficient", rational_string(own->coefficient));
        json_open(out, kind == TERMS_OF_STEP ? "z" : "a", '[');
        for (slong v = 0; v < sum->variables; v++)
            json_whole(out, NULL, own->powers[v]);
        json_close(out, ']');
        if (own->last >= 0)
            json_whole(out, kind == TERMS_OF_STEP ? "g" : "u", own->last);
        json_close(out, '}');
    }
    json_close(out, ']');
}
