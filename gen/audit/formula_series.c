#include "audit/formula_series.h"

#include "base/surd_ball.h"

/* The search for pairs is quadratic in the factors. */
enum { MAX_PAIRED_FACTORS = 80, MAX_POWER = 140 };

void ball_formula_init(ball_formula *f, const formula_set *set, slong index, slong bits)
{
    *f = (ball_formula){.set = set, .typed = set->items + index, .bits = bits};
    f->weights = _arb_vec_init((slong)f->typed->count);
    for (size_t i = 0; i < f->typed->count; i++)
        entry_get_ball(f->weights + i, &f->typed->terms[i].weight, 1, bits);
}

void ball_formula_clear(ball_formula *f)
{
    _arb_vec_clear(f->weights, (slong)f->typed->count);
}

/* A formula that met this many conditions would be exact for every y, and so say nothing. */
static slong power_ceiling(const formula *f)
{
    slong conditions = 0;
    for (size_t i = 0; i < f->count; i++) {
        slong most = f->terms[i].derivative + 1;
        for (size_t k = 0; k < f->count; k++)
            if (f->terms[k].point == f->terms[i].point &&
                (f->terms[k].derivative > f->terms[i].derivative ||
                 (f->terms[k].derivative == f->terms[i].derivative && k < i)))
                most = 0;
        conditions += most;
    }
    return FLINT_MIN(conditions, MAX_POWER);
}

void formula_residual(surd *residual, const formula_set *set, const formula *f, slong n)
{
    surd term = {0};
    surd_clear(residual);
    for (const formula_term *t = f->terms; t < f->terms + f->count; t++) {
        surd_scale_si(&term, &t->weight.value, t->derivative <= n, 1);
        for (slong k = 1; k <= n - t->derivative; k++) {
            surd_mul(&term, &term, &set->points[t->point].place.value);
            surd_scale_si(&term, &term, 1, (ulong)k);
        }
        surd_add(residual, residual, &term);
    }
    surd_clear(&term);
}

slong formula_first_power_typed(const formula_set *set, const formula *f)
{
    surd residual = {0};
    slong n = -1;
    for (const slong ceiling = power_ceiling(f); residual.size == 0 && n < ceiling;)
        formula_residual(&residual, set, f, ++n);
    surd_clear(&residual);
    return n;
}

/* Adds the series of the terms from `first` up to `end`. */
static void add_series(arb_ptr series, slong length, const ball_formula *f, size_t first,
                       size_t end)
{
    arb_ptr v = _arb_vec_init(2), place = v, share = v + 1;
    for (size_t i = first; i < end; i++) {
        const formula_term *t = f->typed->terms + i;
        entry_get_ball(place, &f->set->points[t->point].place, 1, f->bits);
        arb_set(share, f->weights + i);
        for (slong n = t->derivative; n < length; n++) {
            arb_add(series + n, series + n, share, f->bits);
            arb_mul(share, share, place, f->bits);
            arb_div_si(share, share, n - t->derivative + 1, f->bits);
        }
    }
    _arb_vec_clear(v, 2);
}

static slong leading_zeros(arb_srcptr series, slong length)
{
    slong n = 0;
    while (n < length && arb_contains_zero(series + n))
        n++;
    return n;
}

slong formula_first_power(const ball_formula *f)
{
    const slong length = power_ceiling(f->typed);
    arb_ptr series = _arb_vec_init(length);
    add_series(series, length, f, 0, f->typed->count);
    const slong n = leading_zeros(series, length);
    _arb_vec_clear(series, length);
    return n;
}

typedef struct {
    ball_formula *f;
    slong length;
    arb_mat_t series;    /* of the terms under each factor, and last of the whole */
    candidate_list best; /* each value is the share by which those terms grow */
    slong top;
} search;

static arb_ptr series_of(const search *s, slong factor)
{
    return arb_mat_entry(s->series, factor, 0);
}

static arb_ptr whole_series(const search *s)
{
    return series_of(s, (slong)s->f->typed->factor_count);
}

/* The factor's value once its terms have grown by that share. */
static void grown_value(arb_t value, const search *s, const change *c)
{
    const formula_factor *factor = s->f->typed->factors + c->column;
    arb_t scale;
    arb_init(scale);
    arb_add_ui(scale, &c->value, 1, s->f->bits);
    surd_get_ball(value, &factor->number.value, s->f->bits);
    (factor->divides ? arb_div : arb_mul)(value, value, scale, s->f->bits);
    arb_clear(scale);
}

/* Wiping out terms can leave a formula that is exact because it says nothing. */
static bool keeps_its_subject(const search *s, const candidate *c)
{
    arb_t scale;
    arb_init(scale);
    bool keeps = true;
    for (const change *each = c->changes; each < c->changes + c->count; each++) {
        const formula_factor *factor = s->f->typed->factors + each->column;
        const formula_term *term = s->f->typed->terms + factor->first;
        arb_add_ui(scale, &each->value, 1, s->f->bits);
        keeps = keeps && !arb_contains_zero(&each->value) &&
                (!arb_contains_zero(scale) ||
                 (factor->end == factor->first + 1 && !factor->divides &&
                  (term->derivative > 0 || term->point != s->f->typed->subject)));
    }
    arb_clear(scale);
    return keeps;
}

/* Of two factors over the same terms, as in 3h/80, the one that becomes whole is the misprint. */
static bool is_lesser_twin(const search *s, const change *c)
{
    const formula_factor *factors = s->f->typed->factors, *own = factors + c->column;
    arb_t value;
    arb_init(value);
    slong chosen = -1;
    for (slong k = (slong)s->f->typed->factor_count - 1; k >= 0; k--) {
        if (factors[k].first != own->first || factors[k].end != own->end)
            continue;
        grown_value(value, s, &(change){0, k, c->value});
        chosen = chosen < 0 || arb_contains_int(value) ? k : chosen;
    }
    arb_clear(value);
    return chosen != c->column;
}

static void consider(search *s, const candidate *c)
{
    arb_ptr mended = _arb_vec_init(s->length);
    _arb_vec_set(mended, whole_series(s), s->length);
    for (const change *each = c->changes; each < c->changes + c->count; each++)
        _arb_vec_scalar_addmul(mended, series_of(s, each->column), s->length, &each->value,
                               s->f->bits);
    const slong power = leading_zeros(mended, s->length);
    _arb_vec_clear(mended, s->length);
    if (power < s->top || power == s->length || !keeps_its_subject(s, c) ||
        is_lesser_twin(s, c->changes) || is_lesser_twin(s, c->changes + c->count - 1))
        return;
    if (power > s->top)
        candidate_list_clear(&s->best);
    s->top = power;
    candidate_list_add(&s->best, c->changes, c->count > 1 ? c->changes + 1 : NULL);
}

static void try_single(search *s, slong factor, slong failing)
{
    candidate c = {1, {{.column = factor}}};
    arb_ptr share = &c.changes->value;
    arb_init(share);
    arb_div(share, whole_series(s) + failing, series_of(s, factor) + failing, s->f->bits);
    arb_neg(share, share);
    if (arb_is_finite(share))
        consider(s, &c);
    arb_clear(share);
}

static void minor_of(arb_t minor, arb_srcptr a, arb_srcptr b, slong first, slong second, slong bits)
{
    arb_mul(minor, a + first, b + second, bits);
    arb_submul(minor, b + first, a + second, bits);
}

/* Cramer's rule, on the first two conditions that are independent. */
static void try_pair(search *s, slong left, slong right)
{
    arb_srcptr a = series_of(s, left), b = series_of(s, right);
    const slong first = FLINT_MIN(leading_zeros(a, s->length), leading_zeros(b, s->length));
    candidate c = {2, {{.column = left}, {.column = right}}};
    arb_t determinant;
    arb_init(determinant);
    slong second = first;
    while (arb_contains_zero(determinant) && ++second < s->length)
        minor_of(determinant, a, b, first, second, s->f->bits);
    for (int k = 0; k < 2 && second < s->length; k++) {
        arb_init(&c.changes[k].value);
        minor_of(&c.changes[k].value, k == 0 ? b : whole_series(s), k == 0 ? whole_series(s) : a,
                 first, second, s->f->bits);
        arb_div(&c.changes[k].value, &c.changes[k].value, determinant, s->f->bits);
    }
    if (second < s->length) {
        consider(s, &c);
        arb_clear(&c.changes[0].value);
        arb_clear(&c.changes[1].value);
    }
    arb_clear(determinant);
}

static void find_best(search *s, slong changes, slong failing)
{
    const formula_factor *factors = s->f->typed->factors;
    const slong count = (slong)s->f->typed->factor_count;
    for (slong i = 0; i < count; i++) {
        if (changes == 1)
            try_single(s, i, failing);
        for (slong k = i + 1; changes == 2 && count <= MAX_PAIRED_FACTORS && k < count; k++)
            if (factors[i].end <= factors[k].first || factors[k].end <= factors[i].first)
                try_pair(s, i, k);
    }
}

/* Each change can meet one condition by itself. A formula that is sound may be one of a family, and
 * symmetry may give its best member one more for nothing. */
static bool is_convincing(const search *s, slong changes, slong failing, slong wanted)
{
    if (s->best.count == 0 || s->best.count > REPAIR_MAX_ALTERNATIVES)
        return false;
    const bool is_consistent = failing > 1;
    return (failing <= wanted && s->top > wanted) ||
           ((s->best.count == 1 || !is_consistent) && s->top - failing > changes + is_consistent);
}

static void conclude(candidate_list *repairs, const search *s)
{
    for (size_t i = 0; i < s->best.count; i++) {
        const candidate *c = s->best.items + i;
        candidate_list_add(repairs, c->changes, c->count > 1 ? c->changes + 1 : NULL);
        for (slong k = 0; k < c->count; k++) {
            const formula_factor *factor = s->f->typed->factors + c->changes[k].column;
            grown_value(&repairs->items[i].changes[k].value, s, c->changes + k);
            for (size_t t = factor->first; i == 0 && t < factor->end; t++)
                arb_addmul(s->f->weights + t, s->f->weights + t, &c->changes[k].value, s->f->bits);
        }
    }
}

void formula_repairs_find(candidate_list *repairs, ball_formula *f, slong wanted)
{
    const slong count = (slong)f->typed->factor_count;
    search single = {.f = f, .length = power_ceiling(f->typed)};
    arb_mat_init(single.series, count + 1, single.length);
    for (slong i = 0; i < count; i++)
        add_series(series_of(&single, i), single.length, f, f->typed->factors[i].first,
                   f->typed->factors[i].end);
    add_series(whole_series(&single), single.length, f, 0, f->typed->count);
    const slong failing = leading_zeros(whole_series(&single), single.length);
    search pair = single;
    if (failing < single.length) {
        find_best(&single, 1, failing);
        find_best(&pair, 2, failing);
    }
    const bool takes_single = is_convincing(&single, 1, failing, wanted);
    if (is_convincing(&pair, 2, failing, wanted) && (!takes_single || pair.top > single.top + 1))
        conclude(repairs, &pair);
    else if (takes_single)
        conclude(repairs, &single);
    candidate_list_clear(&pair.best);
    candidate_list_clear(&single.best);
    arb_mat_clear(single.series);
}
