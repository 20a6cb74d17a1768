#include "report/split_system.h"

#include <stdlib.h>

#include "base/decimal.h"
#include "base/memory.h"
#include "model/evaluate.h"
#include "model/lagged.h"
#include "model/summands.h"
#include "report/formula.h"
#include "report/latex.h"

static void copy_terms(named_terms *list)
{
    term *terms = memory_new(list->count + 1, sizeof *terms);
    for (size_t i = 0; i < list->count; i++)
        terms[i] = list->terms[i];
    list->terms = terms;
}

static bool check_lags(const model *m, fault *why)
{
    const lagged_value *varying = lagged_first_varying(m);
    if (varying != NULL)
        return FAIL_AT(why, varying->at,
                       "the split needs constant lags, and this one depends on time or on a state");
    double *values = model_estimate(m, NULL, 0, NULL);
    bool ok = true;
    for (size_t i = 0; ok && i < m->lagged_count; i++)
        if (values[m->lagged[i].lag] < 0)
            ok = FAIL_AT(why, m->lagged[i].at,
                         "at the model's own parameters this lag is negative, so it would look "
                         "into the future");
    free(values);
    return ok;
}

bool split_system_init(split_system *system, model *m, fault *why)
{
    *system = (split_system){.own = *m, .source = m};
    model *own = &system->own;
    copy_terms(&own->rates);
    copy_terms(&own->auxiliaries);
    own->mass = (sparse_terms){0};
    for (size_t e = 0; e < m->mass.count; e++)
        sparse_terms_add(&own->mass, m->mass.rows[e], m->mass.columns[e], m->mass.terms[e]);
    lagged_allow_zero(own);
    if (!check_lags(own, why) || !split_init(&system->split, own, why))
        return false;
    const pencil *p = &system->split.pencil;
    system->rates = split_own_rates(own);
    fmpq_mat_init(system->on_x, p->size, p->size);
    fmpq_mat_mul(system->on_x, p->matrix[PENCIL_TO_X], p->matrix[PENCIL_B]);
    fmpq_mat_neg(system->on_x, system->on_x);
    return true;
}

void split_system_clear(split_system *system)
{
    system->source->graph = system->own.graph; /* it has grown, and may have moved */
    if (system->rates != NULL)
        fmpq_mat_clear(system->on_x);
    free(system->rates);
    split_clear(&system->split);
    free(system->own.rates.terms);
    free(system->own.auxiliaries.terms);
    sparse_terms_clear(&system->own.mass);
}

/* Starts a term of a sum: its sign, and its factor unless that is 1. */
static void add_coefficient(text *out, const fmpq_t factor, bool is_alone)
{
    fmpq_t size;
    fmpq_init(size);
    fmpq_abs(size, factor);
    if (out->length > 0)
        text_add(out, fmpq_sgn(factor) < 0 ? " - " : " + ");
    else if (fmpq_sgn(factor) < 0)
        text_add(out, "-");
    if (is_alone || !fmpq_is_one(size)) {
        text_absorb(out, rational_string(size));
        text_add(out, is_alone ? "" : "*");
    }
    fmpq_clear(size);
}

static void add_row(text *out, const fmpq_mat_t matrix, slong row, bool is_on_x)
{
    for (slong j = 0; j < fmpq_mat_ncols(matrix); j++) {
        if (fmpq_is_zero(fmpq_mat_entry(matrix, row, j)))
            continue;
        add_coefficient(out, fmpq_mat_entry(matrix, row, j), false);
        if (is_on_x)
            text_printf(out, "x%ld", j + 1);
        else
            text_printf(out, "(f%ld - H%ld)", j + 1, j + 1);
    }
}

/* H is minus the part linear in the past values, and f is the right side plus B0 u + H. */
static void add_remainder(text *out, const split_system *system, side_kind kind, slong row)
{
    const model *m = &system->own;
    const pencil *p = &system->split.pencil;
    fmpq *linear = _fmpq_vec_init(p->size);
    summands sum;
    summands_init(&sum, &m->graph, system->rates[row]);
    for (size_t i = 0; i < sum.count; i++) {
        summand *item = &sum.items[i];
        const graph_node *node = &m->graph.nodes[item->atom];
        if (node->op == OP_STATE)
            fmpq_set(linear + node->index, item->factor);
        if (node->op == OP_STATE || (node->op == OP_LAGGED) != (kind == SIDE_H))
            continue;
        if (kind == SIDE_H)
            fmpq_neg(item->factor, item->factor);
        add_coefficient(out, item->factor, item->atom == TERM_ONE);
        if (item->atom != TERM_ONE)
            formula_add_factor(out, m, item->atom);
    }
    for (slong j = 0; kind == SIDE_F && j < p->size; j++) {
        fmpq_add(linear + j, linear + j, fmpq_mat_entry(p->matrix[PENCIL_B], row, j));
        if (fmpq_is_zero(linear + j))
            continue;
        add_coefficient(out, linear + j, false);
        text_add(out, m->rates.names[j]);
    }
    summands_clear(&sum);
    _fmpq_vec_clear(linear, p->size);
}

char *split_system_side(const split_system *system, side_kind kind, slong row)
{
    const pencil *p = &system->split.pencil;
    text out = {0};
    if (kind == SIDE_X)
        add_row(&out, system->on_x, row, true);
    if (kind == SIDE_X || kind == SIDE_Y)
        add_row(&out, p->matrix[kind == SIDE_X ? PENCIL_TO_X : PENCIL_TO_Y], row, false);
    else
        add_remainder(&out, system, kind, row);
    text_add(&out, out.length == 0 ? "0" : "");
    return text_release(&out);
}

static void add_latex_row(latex_sum *sum, const fmpq_mat_t matrix, slong row, bool is_on_x)
{
    for (slong j = 0; j < fmpq_mat_ncols(matrix); j++) {
        char *factor = is_on_x ? string_printf("x_{%ld}", j + 1)
                               : string_printf("(f_{%ld} - H_{%ld})", j + 1, j + 1);
        latex_sum_add_rational(sum, fmpq_mat_entry(matrix, row, j), factor);
        free(factor);
    }
}

void split_system_latex(text *out, const split_system *system)
{
    const pencil *p = &system->split.pencil;
    text displays = {0};
    for (slong i = 0; i < (p->nullity > 0 ? 2 : 1) * p->size; i++) {
        const bool is_x = i < p->size;
        const slong row = i % p->size;
        char *left = is_x ? string_printf("x_{%ld}'", row + 1) : string_printf("y_{%ld}", row + 1);
        latex_sum sum = latex_sum_begin(&displays, left);
        if (is_x)
            add_latex_row(&sum, system->on_x, row, true);
        add_latex_row(&sum, p->matrix[is_x ? PENCIL_TO_X : PENCIL_TO_Y], row, false);
        latex_sum_end(&sum);
        free(left);
    }
    text_absorb(out, latex_joined(&displays));
}
