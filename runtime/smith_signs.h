/* The one test of signs, which every adaptive step meets before it is accepted. A concentration
 * that an error has made negative can grow without bound, and no error estimate sees that.
 *
 * A state is known to stay positive from the generator's proof or from the caller. Failing those it
 * is inferred: a run that starts with no negative state should have none until f itself makes one.
 * Private to the control. */
#ifndef SMITH_SIGNS_H
#define SMITH_SIGNS_H

#include "smith_control.h"
#include "smith_math.h"
#include "smith_path.h"

typedef enum {
    SMITH_SIGNS_HOLD,
    SMITH_SIGNS_RAISED, /* the trial's end has moved enough to call for a restart */
    SMITH_SIGNS_WRONG,  /* the trial is spoilt, and a shorter step should do better */
    SMITH_SIGNS_RIGHT   /* the trial is spoilt, but f does make a state negative: repeat it */
} smith_signs;

enum {
    /* A raise of over 1/100 of the absolute tolerance spoils what a method carries to its next
     * step, and one of over 1/10 of the tolerance is no longer an error of rounding. */
    SMITH_HARMLESS_RAISES = 100,
    SMITH_CHANCE_RAISES = 10,
    /* f may seem to drive a state down from zero now and then, through errors in the others. A run
     * fails once 100 such steps have come more often than 1 in 16. */
    SMITH_FORCED_WEIGHT = 16,
    SMITH_MAX_FORCED = 100 * SMITH_FORCED_WEIGHT,
    /* Each retry is 4 times shorter. After so many, inference was mistaken. */
    SMITH_MAX_SIGN_RETRIES = 12,
    /* A step of so few roundings of t cannot be shortened. */
    SMITH_SHORTEST_RETRY = 256
};

static inline bool smith_is_known_positive(const smith_control *control, const smith_stepper *s,
                                           size_t i, bool forwards)
{
    return (control->nonnegative != NULL && control->nonnegative[i]) ||
           (forwards && !control->doubts_proof && s->stays_positive != NULL &&
            s->stays_positive[i]);
}

/* Whether it is below zero by more than its absolute tolerance. */
static inline bool smith_is_negative(const smith_control *control, const smith_real *y, size_t i)
{
    return y[i] < 0 && -y[i] > smith_absolute(&control->asked, i);
}

/* A start that is negative within the tolerance, as a transport model leaves it, voids no proof. */
static inline bool smith_voids_proof(const smith_control *control, const smith_stepper *s)
{
    for (size_t i = 0; s->stays_positive != NULL && i < s->size; i++)
        if (s->stays_positive[i] && smith_is_negative(control, s->y, i))
            return true;
    return false;
}

static inline bool smith_falls(smith_real slope, bool forwards)
{
    return forwards ? slope < 0 : slope > 0;
}

static inline void smith_raise_to_zero(smith_real *y, size_t size)
{
    for (size_t i = 0; i < size; i++)
        y[i] = smith_larger(y[i], 0);
}

/* Whether the start of the step already shows that states are negative by right. */
static inline bool smith_starts_negative(const smith_control *control, const smith_stepper *s,
                                         bool forwards)
{
    for (size_t i = 0; i < s->size; i++)
        if (smith_is_negative(control, s->y, i) ||
            (s->statistics.steps == 0 && s->y[i] == 0 && smith_falls(s->slope[i], forwards)))
            return true;
    return false;
}

/* The negative values at the end of a trial are errors if f, with them at zero, lets none fall. */
static inline smith_signs smith_infer_signs(smith_control *control, smith_stepper *s,
                                            smith_real t_next, smith_real *end)
{
    const smith_real h = smith_step_length(s, t_next);
    const bool forwards = h > 0;
    control->infers_signs = !smith_starts_negative(control, s, forwards) &&
                            control->sign_retries++ < SMITH_MAX_SIGN_RETRIES &&
                            fabs(h) > SMITH_SHORTEST_RETRY * SMITH_EPSILON * fabs(s->t);
    if (!control->infers_signs)
        return SMITH_SIGNS_HOLD;
    smith_raise_to_zero(end, s->size);
    const smith_real *slope = smith_slope_at(s, t_next, end);
    for (size_t i = 0; control->infers_signs && i < s->size; i++)
        control->infers_signs =
            slope != NULL && (end[i] > 0 || (end[i] == 0 && !smith_falls(slope[i], forwards)));
    if (!control->infers_signs)
        return SMITH_SIGNS_RIGHT;
    smith_raise_to_zero(s->y, s->size);
    smith_restart(s);
    return SMITH_SIGNS_WRONG;
}

static inline void smith_signs_stand(smith_control *control)
{
    control->sign_retries = 0;
    control->forced_negative -= control->forced_negative > 0;
}

/* After Shampine, Thompson, Kierzenka and Byrne (2005): where a state is known to stay positive, a
 * negative value is an error of its own size, and is raised to zero. */
static inline smith_signs smith_judge_signs(smith_control *control, smith_stepper *s,
                                            smith_real t_next, smith_trial *trial)
{
    const bool forwards = smith_step_length(s, t_next) > 0;
    const bool knows_some = control->nonnegative != NULL || s->stays_positive != NULL;
    bool moved = false, matters = false, forced = false, doubtful = false;
    control->doubts_proof = smith_voids_proof(control, s);
    for (size_t i = 0; (knows_some || control->infers_signs) && i < s->size; i++) {
        if (trial->end[i] >= 0)
            continue;
        /* One that starts below zero may be meant to, unless f lifts it. */
        if (!smith_is_known_positive(control, s, i, forwards) ||
            (s->y[i] < 0 && !(s->slope[i] > 0))) {
            doubtful = doubtful || smith_is_negative(control, trial->end, i);
            continue;
        }
        const smith_real depth = -trial->end[i];
        const smith_real error = depth / smith_allowed(&control->local, i, fabs(s->y[i]));
        moved = true;
        matters = matters || SMITH_HARMLESS_RAISES * depth > smith_absolute(&control->local, i);
        forced = forced || (s->y[i] == 0 && SMITH_CHANCE_RAISES * error > 1 &&
                            smith_falls(s->slope[i], forwards));
        trial->error = smith_larger(error, trial->error);
        trial->end[i] = 0;
    }
    if (knows_some) {
        trial->error = smith_largest_of_all(s, trial->error);
        s->was_raised = smith_any_of_all(s, moved);
        matters = s->was_raised && smith_any_of_all(s, matters);
        if (s->was_raised && smith_any_of_all(s, forced) && !control->is_retrying)
            control->forced_negative += SMITH_FORCED_WEIGHT;
    }
    if (!(trial->error <= 1))
        return SMITH_SIGNS_HOLD;
    const smith_signs inferred = doubtful && control->infers_signs
                                     ? smith_infer_signs(control, s, t_next, trial->end)
                                     : SMITH_SIGNS_HOLD;
    if (inferred != SMITH_SIGNS_HOLD)
        return inferred;
    smith_signs_stand(control);
    return matters ? SMITH_SIGNS_RAISED : SMITH_SIGNS_HOLD;
}

/* Whether f is finite at the start of the step, with this value for state i. */
static inline bool smith_has_slope_with(smith_stepper *s, size_t i, smith_real value)
{
    const smith_real kept = s->y[i];
    s->y[i] = value;
    const bool exists = smith_slope_at(s, s->t, s->y) != NULL;
    s->y[i] = kept;
    return exists;
}

/* After a step of length h has left the domain of f. A state under a root can run out in a finite
 * time, and steps that must keep it above zero would only close in on that. So one that is far
 * below its tolerance, and would not last a few such steps, is set to zero if the domain ends
 * there. */
static inline void smith_let_run_out(const smith_control *control, smith_stepper *s, smith_real h)
{
    enum { FEW_STEPS = 4 };
    const smith_real *slope = NULL;
    if (s->has_mass || s->spread != NULL || s->method->rates == NULL)
        return;
    for (size_t i = 0; i < s->size; i++) {
        const smith_real left = s->y[i];
        if (!(left > 0 && SMITH_HARMLESS_RAISES * left < smith_absolute(&control->local, i)))
            continue;
        slope = slope != NULL ? slope : smith_slope_at(s, s->t, s->y);
        if (slope == NULL || !(left + FEW_STEPS * h * slope[i] < 0))
            continue;
        slope = NULL;
        if (!smith_has_slope_with(s, i, -left) && smith_has_slope_with(s, i, 0)) {
            s->y[i] = 0;
            smith_restart(s);
        }
    }
}

/* In pairs, with no branch, since this is paid at every step. */
static inline bool smith_has_negative(const smith_real *y, size_t size)
{
    smith_real even = 0, odd = size > 0 ? y[size - 1] : 0;
    for (size_t i = 0; i + 1 < size; i += 2) {
        even = smith_smaller(even, y[i]);
        odd = smith_smaller(odd, y[i + 1]);
    }
    return !(even >= 0 && odd >= 0);
}

/* Most steps have no negative value at either end, or nothing that could forbid one. */
static inline smith_signs smith_test_signs(smith_control *control, smith_stepper *s,
                                           smith_real t_next, smith_trial *trial)
{
    s->was_raised = false;
    if (control->nonnegative == NULL && s->stays_positive == NULL && !control->infers_signs)
        return SMITH_SIGNS_HOLD;
    const bool was_clear = control->is_clear && !control->is_retrying && s->spread == NULL;
    control->is_clear = !smith_has_negative(trial->end, s->size);
    if (!was_clear || !control->is_clear)
        return smith_judge_signs(control, s, t_next, trial);
    control->doubts_proof = false;
    if (trial->error <= 1)
        smith_signs_stand(control);
    return SMITH_SIGNS_HOLD;
}

#endif
