#include "smith_hazard.h"

#include "smith_math.h"

/* Each probe is this much farther from the pole, and must find f this much smaller. */
enum { PROBES = 3, SPACING = 16, LEAST_FALL = 10 };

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
    return fabs(clock == &s->t ? s->slope[i] : s->slope[i] / s->slope[clock - s->y]);
}

bool smith_is_at_pole(smith_stepper *s, smith_real *clock, smith_real step)
{
    if (smith_prepare(s) != SMITH_OK)
        return false;
    const smith_real now = *clock;
    const size_t i = steepest_state(s);
    smith_real distance = SMITH_EPSILON * smith_larger(fabs(now), SMITH_EPSILON * fabs(step));
    /* Rounding near a removable singularity looks like a pole that weak. */
    if (!(rate_by_clock(s, clock, i) * distance > 1024 * SMITH_EPSILON * fabs(s->y[i])))
        return false;
    bool falls = true;
    smith_real nearer = (smith_real)INFINITY;
    for (int probe = 0; falls && probe < PROBES; probe++) {
        distance *= SPACING;
        *clock = now - copysign(distance, step);
        smith_restart(s);
        const smith_real rate = smith_prepare(s) == SMITH_OK ? rate_by_clock(s, clock, i) : 0;
        falls = rate > 0 && LEAST_FALL * rate < nearer;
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

bool smith_signs_undo_step(smith_stepper *s)
{
    const smith_real start = s->t_before, step = s->t - start;
    smith_real *before = s->scratch + s->method->margin_count; /* a restart may write the margins */
    smith_interpolate(s, start, before);
    raise_to_zero(s);
    smith_restart(s);
    const bool were_errors = smith_prepare(s) == SMITH_OK && !smith_heads_negative(s, step);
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
