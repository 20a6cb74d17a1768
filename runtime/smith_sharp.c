/* A sharp term, such as an exponential or a quotient, has a steepness: the number of times that it
 * could change by its own size within the step. A step's nodes see a term that is not steep. Where
 * one is, the step is halved, earliest half first, until the enclosures show that the term cannot
 * matter at the tolerance, or samples of f confirm that it does. */
#include "smith_sharp.h"

#include "smith_path.h"
#include "smith_pole.h"

enum {
    /* A feature matters if it could move a state by the tolerance over this. */
    SLIGHT = 10,
    /* Samples confirm an effect if they bend by at least the effect over this. */
    CONFIRMING = 30,
    /* Enclosures that overestimate badly might never clear, so a step examines so many parts. */
    MOST_PARTS = 1000
};

typedef struct {
    smith_tape_work *w;
    smith_stepper *s;
    const smith_tolerance *tolerance;
    smith_real *effects, *bends; /* one of each for each equation with a sharp term */
} search;

/* Gives a swing to the steep terms that this width resolves, or to those that it does not. Returns
 * the least steepness among them, or 0 if there are none. */
static smith_real set_swings(smith_tape_work *w, smith_real width, bool resolved)
{
    smith_real least = 0;
    for (int k = 0; k < w->tape->sharp.count; k++) {
        const smith_real steepness =
            smith_steepness(w->tape->operations, w->values, w->tape->sharp.at[k]);
        smith_enclosure *swing = &w->swings[k];
        *swing = w->values[w->tape->sharp.at[k]];
        if (!(steepness > SMITH_STEEP) || (steepness * width <= 1) != resolved) {
            swing->domain = SMITH_UNDEFINED;
            continue;
        }
        least = least > 0 ? smith_smaller(least, steepness) : steepness;
        const smith_real size = resolved ? smith_magnitude(swing->slope) / steepness : 0;
        if (swing->value.high > 0) /* away from zero, which a divisor must not reach */
            swing->value.high += size;
        else
            swing->value.low -= size;
    }
    return least;
}

static smith_real effect_at_point(const smith_tape_work *w, int k)
{
    const smith_enclosure *own = &w->values[w->tape->effects[k].value];
    return own->domain == SMITH_UNDEFINED ? (smith_real)NAN : own->value.low;
}

/* Whether these changes in the equations, lasting for this part of the step, could matter. */
static bool effects_matter(const search *at, smith_real duration)
{
    for (int k = 0; k < at->w->tape->effect_count; k++) {
        const smith_effect *effect = &at->w->tape->effects[k];
        const size_t i = (size_t)effect->state;
        const smith_real time = effect->is_algebraic ? 1 : duration * fabs(at->s->step);
        const smith_real size = effect->is_algebraic ? 0 : fabs(at->s->scratch[i]);
        if (SLIGHT * at->effects[k] * time > smith_allowed(at->tolerance, i, size))
            return true;
    }
    return false;
}

/* Off centre, so that a factor that vanishes by symmetry does not hide them. */
static bool swings_matter(const search *at, smith_real from, smith_real width, smith_real duration)
{
    smith_tape_at_point(at->w, at->s, from + (smith_real)0.382 * width, true);
    for (int k = 0; k < at->w->tape->effect_count; k++) {
        const smith_enclosure *own = &at->w->values[at->w->tape->effects[k].value];
        at->effects[k] = own->domain == SMITH_UNDEFINED ? 0 : own->value.high - own->value.low;
    }
    return effects_matter(at, duration);
}

/* Steep terms may cancel, as in log(1 + exp(x)); then f does not bend on their scale. */
static bool samples_confirm(const search *at, smith_real x, smith_real scale)
{
    const smith_real middle = smith_larger(smith_smaller(x, at->s->reach - scale), scale);
    for (int side = -1; side <= 1; side++) {
        smith_tape_at_point(at->w, at->s, middle + (smith_real)side * scale, false);
        for (int k = 0; k < at->w->tape->effect_count; k++)
            at->bends[k] =
                (side >= 0 ? at->bends[k] : 0) + (side == 0 ? -2 : 1) * effect_at_point(at->w, k);
    }
    for (int k = 0; k < at->w->tape->effect_count; k++)
        if (!(CONFIRMING * fabs(at->bends[k]) >= at->effects[k]))
            at->effects[k] = 0;
    return effects_matter(at, scale);
}

typedef struct {
    const search *at;
    smith_real x, side;
    int effect;
} pole_search;

static smith_real effect_near(void *context, smith_real distance)
{
    const pole_search *near = context;
    smith_stepper *s = near->at->s;
    smith_tape_at_point(near->at->w, s, near->x + near->side * distance / fabs(s->step), false);
    return effect_at_point(near->at->w, near->effect);
}

/* The rounding near a removable singularity falls off as a pole does, but f itself does not grow.
 */
static bool is_pole(const search *at, smith_real x)
{
    enum { NEAR = 16, FAR = 65536, LEAST_GROWTH = 2 };
    const smith_stepper *s = at->s;
    const smith_real rounding = smith_time_rounding(smith_time_at(s, x), s->step);
    pole_search near = {at, x, 2 * x > s->reach ? -1 : 1, 0};
    effect_near(&near, NEAR * rounding);
    for (int k = 1; k < at->w->tape->effect_count; k++)
        if (fabs(effect_at_point(at->w, k)) > fabs(effect_at_point(at->w, near.effect)))
            near.effect = k;
    const smith_real nearest = fabs(effect_at_point(at->w, near.effect));
    const smith_real y = s->scratch[at->w->tape->effects[near.effect].state];
    return nearest > LEAST_GROWTH * fabs(effect_near(&near, FAR * rounding)) &&
           smith_grows_to_pole(effect_near, &near, rounding, y);
}

/* The step goes half way to a point that it must not cross, and the next half way again. */
static smith_feature short_of(smith_real x, bool is_fold)
{
    return (smith_feature){is_fold ? SMITH_FOLD_AHEAD : SMITH_POLE_AHEAD, x / 2, x / 4};
}

static smith_feature find_sharp(const search *at)
{
    smith_stepper *s = at->s;
    const smith_real finest = smith_time_rounding(s->t, s->step) / fabs(s->step);
    smith_real from = 0, stride = s->reach;
    for (int parts = 0; parts < MOST_PARTS && from < s->reach; parts++) {
        const smith_real to = smith_smaller(from + stride, s->reach), width = to - from;
        smith_tape_enclose(at->w, s, from, to);
        const smith_real steepness = set_swings(at->w, width, true);
        if (steepness > 0 && swings_matter(at, from, width, 1 / steepness) &&
            samples_confirm(at, from, 1 / steepness))
            return (smith_feature){SMITH_SHARP_FEATURE, from, SMITH_STEEP / steepness / 2};
        smith_tape_enclose(at->w, s, from, to);
        if (set_swings(at->w, width, false) > 0 && swings_matter(at, from, width, width)) {
            stride = width / 2;
            if (width > 2 * finest)
                continue;
            if (is_pole(at, from))
                return short_of(from, false);
        }
        from = to;
        stride = 2 * width;
    }
    return (smith_feature){SMITH_NO_FEATURE, 0, 0};
}

typedef struct {
    const search *at;
    int place;
    bool was_negative;
} fold_search;

static bool has_folded(void *context, smith_real x)
{
    const fold_search *fold = context;
    smith_tape_at_point(fold->at->w, fold->at->s, x, false);
    const smith_real value = fold->at->w->values[fold->place].value.low;
    return fold->was_negative ? value > 0 : value < 0;
}

/* Where a determinant has changed its sign, the step has left its root for another. */
static smith_feature find_fold(const search *at)
{
    const smith_places folds = at->w->tape->folds;
    for (int k = 0; k < folds.count; k++) {
        smith_tape_enclose(at->w, at->s, 0, at->s->reach);
        if (smith_mignitude(at->w->values[folds.at[k]].value) > 0)
            continue;
        fold_search fold = {at, folds.at[k], false};
        fold.was_negative = has_folded(&fold, 0);
        if (has_folded(&fold, at->s->reach))
            return short_of(smith_find_crossing(has_folded, &fold, 0, at->s->reach, SMITH_EPSILON),
                            true);
    }
    return (smith_feature){SMITH_NO_FEATURE, 0, 0};
}

smith_feature smith_find_feature(smith_stepper *s, const smith_tolerance *tolerance)
{
    smith_tape_work *w = s->enclosures;
    if (w->is_gentle)
        return (smith_feature){SMITH_NO_FEATURE, 0, 0};
    const smith_tape *tape = w->tape;
    smith_real *effects = w->reals + SMITH_TAPE_REALS(tape->states.count, tape->samples, 0);
    const search at = {w, s, tolerance, effects, effects + tape->effect_count};
    const smith_feature sharp = find_sharp(&at);
    return sharp.kind != SMITH_NO_FEATURE ? sharp : find_fold(&at);
}
