#include "notation/formula_layout.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/surd_ball.h"
#include "notation/linear_form.h"
#include "notation/vocabulary.h"

/* Whether the letter stands here with an index that is more than a variable, as that of y(t) is. */
static bool has_symbol(span s, const char *letters)
{
    for (const token *t = s.first; t + 2 < s.end; t++) {
        const token *index = t + 1 + token_is(t + 1, "_^");
        const span inside = {index, token_skip(index, s.end)};
        const bool is_raised = token_is(t + 1, "^");
        if (token_is_name(t, letters) && inside.end - index <= TOKEN_MAX_INDEX &&
            (index > t + 1 || token_opens(index)) &&
            (span_has_name(inside, is_raised ? "n" : EVALUATE_INDEX_LETTERS) ||
             (!is_raised && span_has_number(inside))))
            return true;
    }
    return false;
}

static bool is_formula(const statement *s, const char *solution)
{
    if (!has_symbol(s->left, solution) && !has_symbol(s->right, solution))
        return false;
    if (s->key == NULL)
        return true;
    /* Not k1 = f(y_n), f_n = f(t_n, y_n) or y(0) = y_0. */
    const token *name = s->left.first;
    if (token_is_name(name, solution))
        return has_symbol(s->left, solution) &&
               (span_has(s->right, "+-") || s->right.end - s->right.first > s->left.end - name + 2);
    if (token_is_name(name, "f F g") && !span_has_name(s->right, VOCABULARY_STEPS))
        return false;
    return span_has_name((span){name + 1, s->left.end}, EVALUATE_INDEX_LETTERS);
}

const char *formula_layout_letter(const document *o)
{
    static const char *const LETTERS[] = {"y", "u", "x"};
    bool has_f = false;
    for (size_t i = 0; i < o->statement_count; i++)
        for (int side = 0; side < 2; side++)
            has_f |= span_has_name(side ? o->statements[i].right : o->statements[i].left,
                                   "f F hf hF hy hu fbar " VOCABULARY_STEPS);
    for (size_t k = 0; has_f && k < COUNT_OF(LETTERS); k++)
        for (size_t i = 0; i < o->statement_count; i++)
            if (is_formula(o->statements + i, LETTERS[k]))
                return LETTERS[k];
    return NULL;
}

/* Without the number that the paper gives the equation. */
static span unnumbered(span side)
{
    const token *label = side.end - 3;
    const bool has_label = side.end - side.first > 3 && token_is(label, "(") && label->gap > 0 &&
                           label[1].kind == TOKEN_NUMBER && label->partner == label + 2 &&
                           !token_is(label - 1, "*/+-^") && label[-1].kind != TOKEN_NAME;
    return has_label ? span_trim((span){side.first, label}, ",.;") : side;
}

static bool read_formulas(sequence_table *known)
{
    formula_set *set = known->set;
    const document *o = known->e->source;
    bool ok = true;
    for (size_t i = 0; ok && i < o->statement_count && set->count <= FORMULAS_MAX; i++) {
        statement *s = o->statements + i;
        if (!is_formula(s, known->solution))
            continue;
        s->is_used = true;
        ok = linear_form_read(APPEND(set->items, set->count), known, s->left, unnumbered(s->right));
    }
    for (slong i = 0; ok && i < set->point_count && set->count <= FORMULAS_MAX; i++)
        if (known->sources[i].value.first != NULL)
            ok = linear_form_read_stage(APPEND(set->items, set->count), known, i);
    return ok && (set->count <= FORMULAS_MAX ||
                  FAIL_AT(known->e->with.why, set->items[FORMULAS_MAX].at,
                          "this is past the limit of %d formulas", FORMULAS_MAX));
}

static int compare_places(const formula_point *a, const formula_point *b)
{
    surd difference = {0};
    surd_sub(&difference, &a->place.value, &b->place.value);
    const int sign = surd_sign(&difference);
    surd_clear(&difference);
    return sign;
}

/* The latest value of y that is not yet an unknown; NULL if there is none. */
static formula_point *latest_open(const formula_set *set)
{
    formula_point *latest = NULL;
    for (formula_point *p = set->points; p != NULL && p < set->points + set->point_count; p++)
        if (!p->is_stage && p->unknown < 0 && (latest == NULL || compare_places(p, latest) > 0))
            latest = p;
    return latest;
}

/* Whether the known value is that unknown of some earlier step. */
static bool find_lag(formula_point *known, const formula_point *unknown, const formula_set *set)
{
    surd steps = {0};
    fmpq_t lag;
    fmpq_init(lag);
    surd_sub(&steps, &unknown->place.value, &known->place.value);
    surd_divide(&steps, &steps, &set->step.value);
    const bool found = surd_get_fmpq(lag, &steps) && fmpz_is_one(fmpq_denref(lag));
    if (found) {
        known->unknown = unknown->unknown;
        known->lag = fmpq_cmp_si(lag, METHOD_MAX_W_DEGREE) > 0 ? METHOD_MAX_W_DEGREE + 1
                                                               : fmpz_get_si(fmpq_numref(lag));
    }
    fmpq_clear(lag);
    surd_clear(&steps);
    return found;
}

static bool find_lags(const sequence_table *known, fault *why)
{
    const formula_set *set = known->set;
    for (formula_point *p = set->points; p < set->points + set->point_count; p++) {
        const position at = known->sources[p - set->points].at;
        for (slong i = 0; p->unknown < 0 && i < set->point_count; i++)
            if (!set->points[i].is_stage && set->points[i].unknown >= 0 && set->points[i].lag == 0)
                find_lag(p, set->points + i, set);
        if (p->unknown < 0)
            return FAIL_AT(
                why, at,
                "no step computes %s: a formula is missing, or a stage needs a letter of "
                "its own, as in p[n+1/2]",
                p->name);
        if (p->lag > METHOD_MAX_W_DEGREE)
            return FAIL_AT(why, at, "this is past the limit of %d steps", METHOD_MAX_W_DEGREE);
    }
    return true;
}

/* With m formulas besides those of the stages, the m latest values of y are the unknowns. */
static bool find_unknowns(const sequence_table *known, fault *why)
{
    formula_set *set = known->set;
    slong values = set->count;
    for (slong i = 0; i < set->point_count; i++) {
        values -= set->points[i].is_stage;
        set->points[i].unknown = -1;
    }
    for (slong i = 0, next = values; i < set->point_count; i++) {
        if (set->points[i].is_stage && values < 1)
            return FAIL_AT(why, known->sources[i].at,
                           "%s is taken for a stage, but there are too few formulas for the stages "
                           "and the result",
                           set->points[i].name);
        set->points[i].unknown = set->points[i].is_stage ? next++ : -1;
    }
    const formula_point *end = latest_open(set);
    for (slong k = 0; k < values && latest_open(set) != NULL; k++)
        latest_open(set)->unknown = k;
    const formula_point *start = latest_open(set);
    if (start == NULL || end == NULL)
        return FAIL_AT(why, set->items->at,
                       "these %ld formulas leave no value of %s known; a file holds one method",
                       values, known->solution);
    surd_sub(&set->step.value, &end->place.value, &start->place.value);
    mag_add(&set->step.rounding, &end->place.rounding, &start->place.rounding);
    return find_lags(known, why);
}

/* How likely the formula is to be the one for this point; 0 if it cannot be. */
static int claim_on(const formula_set *set, const formula *f, slong point)
{
    entry own = {0}, slope = {0};
    formula_weight(&own, f, point, 0);
    formula_weight(&slope, f, point, 1);
    bool is_taken = false;
    for (const formula *other = set->items; other < f; other++)
        is_taken |= other->subject == point;
    const int claim =
        own.value.size == 0 ? 0
        : set->points[point].lag > 0
            ? 1
            : 2 + 4 * !is_taken + 2 * (slope.value.size > 0) + (f->terms->point == point);
    entry_clear(&slope);
    entry_clear(&own);
    return claim;
}

/* A stage stands where its formula is exact for y = t. */
static void infer_place(formula_set *set, const formula *f, slong bits)
{
    entry own = {0}, sum = {0}, *place = &set->points[f->subject].place;
    formula_weight(&own, f, f->subject, 0);
    for (const formula_term *t = f->terms; t < f->terms + f->count; t++) {
        if (t->derivative == 1)
            entry_add(&sum, &t->weight);
        else if (t->derivative == 0 && t->point != f->subject)
            entry_addmul(&sum, &t->weight, &set->points[t->point].place, bits);
    }
    surd_scale_si(&own.value, &own.value, -1, 1);
    surd_divide(&place->value, &sum.value, &own.value);
    arb_t size;
    mag_t least;
    arb_init(size);
    mag_init(least);
    surd_get_ball(size, &own.value, MAG_BITS);
    arb_get_mag_lower(least, size);
    mag_div(&place->rounding, &sum.rounding, least);
    mag_clear(least);
    arb_clear(size);
    entry_clear(&sum);
    entry_clear(&own);
}

static bool find_subjects(const sequence_table *known, fault *why)
{
    formula_set *set = known->set;
    for (formula *f = set->items; f < set->items + set->count; f++) {
        int best = 0;
        for (size_t i = 0; i < f->count; i++) {
            const int claim = claim_on(set, f, f->terms[i].point);
            /* A value that stands alone on the left is the one that the formula gives. */
            const bool is_alone = i == 0 && claim > 1 && f->left_count == 1;
            f->subject = claim > best ? f->terms[i].point : f->subject;
            best = FLINT_MAX(best, claim);
            if (is_alone)
                break;
        }
        if (best == 0)
            return FAIL_AT(why, f->at, "this formula has no value of %s in it", known->solution);
        if (known->sources[f->subject].lacks_place)
            infer_place(set, f, known->e->with.bits);
    }
    return true;
}

bool formula_layout_read(method *m, evaluator *e, const char *solution)
{
    sequence_table known;
    sequence_table_init(&known, &m->formulas, e, solution);
    bool ok = read_formulas(&known);
    if (ok && known.leaves_block) { /* only now is it known how far apart the blocks are */
        entry length = known.greatest_in_block;
        known.greatest_in_block = (entry){0};
        sequence_table_clear(&known);
        formula_set_clear(&m->formulas);
        sequence_table_init(&known, &m->formulas, e, solution);
        known.block_length = length;
        ok = read_formulas(&known);
    }
    m->kind = METHOD_FORMULAS;
    m->at = m->formulas.count > 0 ? m->formulas.items->at : m->at;
    ok = ok && find_unknowns(&known, e->with.why) && find_subjects(&known, e->with.why);
    sequence_table_clear(&known);
    return ok;
}
