#include "smith_hazard.h"

#include "smith_math.h"

/* Each probe is this much farther from the pole, and f must change this much less up to the next.
 */
enum { PROBES = 4, SPACING = 16, LEAST_FALL = 10 };
enum { MAX_UNDONE_STEPS = 12 };

static size_t steepest_state(const smith_stepper *s)
{
    size_t best = 0;
    for (size_t i = 1; i < s->size; i++)
        if (fabs(s->slope[i]) > fabs(s->slope[best]))
            best = i;
    return best;
}

static smith_real rate_by_clock(const smith_stepper *s, const smith_real *clock, size_t i)
{
    return clock == &s->t ? s->slope[i] : s->slope[i] / s->slope[clock - s->y];
}

bool smith_is_at_pole(smith_stepper *s, smith_real *clock, smith_real step)
{
    if (smith_prepare(s) != SMITH_OK)
        return false;
    const smith_real now = *clock;
    const size_t i = steepest_state(s);
    smith_real distance = SMITH_EPSILON * smith_larger(fabs(now), SMITH_EPSILON * fabs(step));
    /* Rounding near a removable singularity looks like a pole this weak. */
    const smith_real weakest = 1024 * SMITH_EPSILON * fabs(s->y[i]);
    /* Most switches are told at once; but in a thin layer, u follows f/a and leaves no slope. */
    if (!s->method->leaps_layers && !(fabs(rate_by_clock(s, clock, i)) * distance > weakest))
        return false;
    bool falls = true;
    smith_real nearer = 0, change = (smith_real)INFINITY;
    for (int probe = 0; falls && probe < PROBES; probe++) {
        distance *= SPACING;
        *clock = now - copysign(distance, step);
        smith_restart(s);
        const smith_real rate = smith_prepare(s) == SMITH_OK ? rate_by_clock(s, clock, i) : nearer;
        if (probe > 0) {
            falls = LEAST_FALL * fabs(rate - nearer) < change;
            change = fabs(rate - nearer);
            falls = falls && change * distance > SPACING * weakest;
        }
        nearer = rate;
    }
    *clock = now;
    s->t_before = s->t;
    smith_restart(s);
    return falls;
}

static void raise_to_zero(smith_stepper *s)
{
    for (size_t i = 0; i < s->size; i++)
        s->y[i] = smith_larger(s->y[i], 0);
}

/* Whether f takes a state below zero from here, in the direction of `step`. After a restart. */
static bool heads_negative(const smith_stepper *s, smith_real step)
{
    for (size_t i = 0; i < s->size; i++)
        if (s->y[i] < 0 || (s->y[i] == 0 && (step > 0 ? s->slope[i] < 0 : s->slope[i] > 0)))
            return true;
    return false;
}

/* Returns true if f, with the negative states at zero, lets none fall: they were errors, and any at
 * the step's start are raised to zero. */
static bool undo_step(smith_stepper *s)
{
    const smith_real start = s->t_before, step = s->t - start;
    smith_real *before = s->scratch + s->method->margin_count; /* a restart may write the margins */
    smith_interpolate(s, start, before);
    raise_to_zero(s);
    smith_restart(s);
    const bool were_errors = smith_prepare(s) == SMITH_OK && !heads_negative(s, step);
    for (size_t i = 0; i < s->size; i++)
        s->y[i] = before[i];
    if (were_errors)
        raise_to_zero(s);
    s->t = s->t_before = start;
    s->statistics.steps--;
    s->statistics.rejected++;
    smith_restart(s);
    return were_errors;
}

void smith_guard_review(smith_guard *guard, const smith_control *control, const smith_stepper *s,
                        smith_real t_end)
{
    if (guard->is_on)
        guard->is_on = s->statistics.steps == 0 ? !heads_negative(s, t_end - s->t)
                                                : !smith_has_negative(s, &control->asked);
}

void smith_guard_undo(smith_guard *guard, smith_control *control, smith_stepper *s)
{
    const smith_real step = fabs(s->t - s->t_before);
    const bool can_shorten =
        guard->undone++ < MAX_UNDONE_STEPS && step > 256 * SMITH_EPSILON * fabs(s->t);
    guard->is_on = undo_step(s) && can_shorten;
    control->step = guard->is_on ? step / 4 : step;
}
