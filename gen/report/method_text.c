#include "report/method_text.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/decimal.h"
#include "base/memory.h"
#include "base/surd_ball.h"

/* Of a number, with its square roots spelt out and no blanks. */
static void exact_text(text *out, const surd *x)
{
    fmpq_t part;
    fmpq_init(part);
    bool is_first = true;
    for (slong i = 0; i < x->size; i++) {
        fmpq_poly_get_coeff_fmpq(part, x->part + i, 0);
        if (fmpq_is_zero(part))
            continue;
        text_add(out, !is_first && fmpq_sgn(part) > 0 ? "+" : "");
        text_absorb(out, rational_string(part));
        for (slong root = 0; i >> root > 0; root++) {
            if (((i >> root) & 1) == 0)
                continue;
            text_add(out, "*sqrt(");
            exact_text(out, x->in->radicand + root);
            text_add(out, ")");
        }
        is_first = false;
    }
    text_add(out, is_first ? "0" : "");
    fmpq_clear(part);
}

/* A rounded number keeps its digits as typed, or gets those that its rounding leaves it. */
static char *number_text(const entry *x)
{
    text out = {0};
    if (mag_is_zero(&x->rounding) || x->value.size == 0) {
        exact_text(&out, &x->value);
        return text_release(&out);
    }
    fmpq_t centre;
    fault ignored;
    fmpq_init(centre);
    surd typed = {0};
    if (x->typed != NULL && rational_parse(centre, x->typed, &ignored))
        surd_set_fmpq(&typed, centre);
    if (surd_equal(&typed, &x->value)) {
        text_add(&out, x->typed);
    } else {
        arb_t ball;
        fmpz_t scaled;
        arb_init(ball);
        fmpz_init(scaled);
        const double bits = fmin(fmax(-mag_get_d_log2_approx(&x->rounding), 4), DECIMAL_MAX_DIGITS);
        const slong decimals = (slong)(bits * log10(2) + 0.01);
        surd_get_ball(ball, &x->value, 4 * decimals + surd_bits(&x->value) + 64);
        arf_get_fmpq(centre, arb_midref(ball));
        rational_round(scaled, centre, decimals);
        text_absorb(&out, decimal_string(scaled, decimals));
        fmpz_clear(scaled);
        arb_clear(ball);
    }
    surd_clear(&typed);
    fmpq_clear(centre);
    return text_release(&out);
}

static void tableau_text(text *out, const tableau *t)
{
    const slong width = tableau_width(t), reach = t->blocks > 1 ? t->stages : tableau_reach(t);
    string_list cells = {0};
    int *widths = memory_new((size_t)width + 1, sizeof *widths);
    for (slong i = 0; i < tableau_size(t); i++) {
        const slong row = i / (width + 1), column = i % (width + 1);
        const bool is_shown = column == width
                                  ? row < t->stages
                                  : row >= t->stages || column % t->stages <= row + reach;
        string_list_absorb(
            &cells,
            is_shown
                ? number_text(t->entries + i)
                : string_copy(column == width && row > t->stages && t->has_differences ? "e" : ""));
        widths[column] = FLINT_MAX(widths[column], (int)strlen(cells.items[i]));
    }
    for (slong row = 0; cells.items != NULL && row < t->rows; row++) {
        char *const *own = cells.items + row * (width + 1);
        text_printf(out, "%s%*s |", row == t->stages ? "---\n" : "", widths[width], own[width]);
        for (slong j = 0; j < width && *own[j] != '\0'; j++)
            text_printf(out, "%s %*s", j > 0 && j % t->stages == 0 ? " |" : "", widths[j], own[j]);
        text_add(out, "\n");
    }
    free(widths);
    string_list_clear(&cells);
}

static void rosenbrock_text(text *out, const tableau *t)
{
    for (slong row = 0; row < t->rows; row++) {
        for (slong column = 0; column < tableau_width(t); column++) {
            const entry *x = tableau_entry(t, row, column);
            const bool is_diagonal = column == t->stages + row;
            const bool is_shown =
                column < t->stages ? column < row : column - t->stages <= row && row < t->stages;
            if (!is_shown || (is_diagonal && row > 0 &&
                              surd_equal(&x->value, &tableau_coupling(t, 0, 0)->value) &&
                              t->form == TABLEAU_ROSENBROCK_TRANSFORMED))
                continue;
            text_absorb(out, is_diagonal && t->form == TABLEAU_ROSENBROCK
                                 ? string_printf("gamma(%ld,%ld)", row + 1, row + 1)
                                 : tableau_entry_name(t, row, column));
            text_add(out, " = ");
            text_absorb(out, number_text(x));
            text_add(out, "\n");
        }
    }
}

/* Opens a term: its sign, and its number unless that is 1. */
static void weight_text(text *out, const entry *weight, bool is_first, bool is_negated)
{
    entry size = {0};
    entry_add(&size, weight);
    const int sign = surd_sign(&weight->value);
    surd_scale_si(&size.value, &size.value, sign, 1);
    char *digits = number_text(&size);
    text_add(out, (sign < 0) != is_negated ? (is_first ? "-" : " - ") : is_first ? "" : " + ");
    if (strcmp(digits, "1") != 0)
        text_printf(out, size.value.size > 1 ? "(%s)*" : "%s*", digits);
    free(digits);
    entry_clear(&size);
}

static void point_text(text *out, const formula_set *set, slong index)
{
    const formula_point *p = set->points + index;
    char *place = number_text(&p->place);
    text_printf(out, p->is_stage ? "p%ld[n" : "y[n", p->unknown);
    if (p->place.value.size > 0)
        text_printf(out, "%s%s", *place == '-' ? "" : "+", place);
    text_add(out, "]");
    free(place);
}

/* The values of y stand on the left, and the derivatives on the right. */
static void formula_text(text *out, const formula_set *set, const formula *f)
{
    for (int on_right = 0; on_right < 2; on_right++) {
        bool is_first = true;
        for (const formula_term *t = f->terms; t < f->terms + f->count; t++) {
            if ((t->derivative > 0) != on_right)
                continue;
            weight_text(out, &t->weight, is_first, on_right);
            is_first = false;
            if (on_right)
                text_printf(out, t->derivative > 1 ? "h^%ld*f" : "h*f", t->derivative);
            for (slong d = 1; d < t->derivative; d++)
                text_add(out, "'");
            text_add(out, on_right ? "(" : "");
            point_text(out, set, t->point);
            text_add(out, on_right ? ")" : "");
        }
        text_printf(out, "%s%s", is_first ? "0" : "", on_right ? "\n" : " = ");
    }
}

static void coefficient_text(text *out, const method *m, slong k, bool is_negated)
{
    bool is_first = true;
    text_add(out, "(");
    for (slong power = 0; power <= surd_degree(m->exact + k); power++) {
        entry x = {0};
        surd_slice(&x.value, m->exact + k, power, 1);
        if (m->is_rounded && power < m->balls[k].length &&
            mag_cmp_2exp_si(arb_radref(m->balls[k].coeffs + power), -m->bits * 7 / 8) > 0)
            mag_set(&x.rounding, arb_radref(m->balls[k].coeffs + power));
        if (x.value.size > 0) {
            weight_text(out, &x, is_first, is_negated);
            text_printf(out, "z^%ld", power);
            is_first = false;
        }
        entry_clear(&x);
    }
    text_add(out, is_first ? "0)" : ")");
}

static void polynomial_text(text *out, const method *m)
{
    const bool is_function = m->kind == METHOD_FUNCTION;
    text_add(out, is_function ? "R = " : "char = ");
    for (slong k = 0; k <= m->degree; k++) {
        text_add(out, k == 0 ? "" : is_function ? "/" : " + ");
        coefficient_text(out, m, k, is_function && k == 0);
        if (!is_function)
            text_printf(out, "*w^%ld", k);
    }
    text_add(out, "\n");
}

void method_text(text *out, const method *m)
{
    if (m->kind == METHOD_IMEX) {
        text_add(out, "explicit:\n");
        tableau_text(out, &m->explicit_table);
        text_add(out, "implicit:\n");
    }
    if (m->kind == METHOD_ROSENBROCK)
        rosenbrock_text(out, &m->table);
    else if (m->kind == METHOD_TABLEAU || m->kind == METHOD_IMEX)
        tableau_text(out, &m->table);
    else if (m->kind != METHOD_FORMULAS)
        polynomial_text(out, m);
    for (slong i = 0; i < m->formulas.count; i++)
        formula_text(out, &m->formulas, m->formulas.items + i);
}
