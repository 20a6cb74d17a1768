#include "smith_switch.h"

/* Off centre, so that a margin that is periodic or symmetric still shows its bend. */
static const smith_real INNER = (smith_real)0.382;
enum { FINEST_DIVISION = 1 << 14 };

/* Leaves the state at t in the scratch space. */
static bool crossed_at(const smith_stepper *s, smith_real t, smith_real *margins)
{
    smith_interpolate(s, t, s->scratch);
    s->method->margins(s, t, s->scratch, margins);
    for (size_t i = 0; i < s->method->margin_count; i++)
        if (margins[i] < 0)
            return true;
    return false;
}

/* Three samples settle a margin if it is nearly straight, or bends little for its size. */
static bool resolved(const smith_real *first, const smith_real *inner, const smith_real *last,
                     size_t count)
{
    for (size_t i = 0; i < count; i++) {
        const smith_real rise = last[i] - first[i];
        const smith_real bend = fabs(inner[i] - first[i] - INNER * rise);
        if (8 * bend > smith_smaller(inner[i], smith_smaller(first[i], last[i])) &&
            16 * bend > fabs(rise))
            return false;
    }
    return true;
}

/* Bisects between a time before the switch and one after, and ends the step just after. */
static void cut(smith_stepper *s, smith_real before, smith_real after, smith_real *margins)
{
    const smith_real resolution = SMITH_EPSILON * SMITH_EPSILON * fabs(s->t - s->t_before);
    while (fabs(after - before) > resolution) {
        const smith_real middle = before + (after - before) / 2;
        if (middle == before || middle == after)
            break;
        *(crossed_at(s, middle, margins) ? &after : &before) = middle;
    }
    smith_interpolate(s, after, s->scratch);
    for (size_t i = 0; i < s->size; i++)
        s->y[i] = s->scratch[i];
    s->t = after;
    s->statistics.switches++;
    smith_restart(s);
}

bool smith_cut_at_switch(smith_stepper *s, smith_real *spacing)
{
    const size_t count = s->method->margin_count;
    const smith_real step = s->t - s->t_before;
    const smith_real finest =
        smith_larger(fabs(step) / FINEST_DIVISION, 8 * SMITH_EPSILON * fabs(s->t));
    smith_real *first = s->scratch + s->size, *inner = first + count, *last = inner + count;
    smith_real from = s->t_before;
    crossed_at(s, from, first);
    *spacing = smith_larger(*spacing > 0 ? *spacing : fabs(step) / 64, finest);
    while (from != s->t) {
        const bool ends = *spacing >= fabs(s->t - from);
        const smith_real to = ends ? s->t : from + copysign(*spacing, step);
        const smith_real between = from + INNER * (to - from);
        const bool crossed_inside = crossed_at(s, between, inner);
        const bool crossed = crossed_at(s, to, last) || crossed_inside;
        if (fabs(to - from) > 2 * finest && !resolved(first, inner, last, count)) {
            *spacing = fabs(to - from) / 2;
            continue;
        }
        if (crossed) {
            cut(s, from, crossed_inside ? between : to, last);
            return true;
        }
        for (size_t i = 0; i < count; i++)
            first[i] = last[i];
        *spacing = smith_larger(*spacing, (smith_real)1.5 * fabs(to - from));
        from = to;
    }
    return false;
}
