#include "smith_driver.h"

#include <string.h>

#include "smith_path.h"
#include "smith_pole.h"

/* A switch within this part of a step, or so many roundings of t, has made no progress. After so
 * many on end, besides one for each switching function, none is to be expected. */
static const smith_real STALLED = (smith_real)1e-7;
enum { STALLED_ROUNDINGS = 64, MAX_STALLED_SWITCHES = 100 };

static bool is_before(const smith_driver *driver, smith_real a, smith_real b)
{
    return driver->t_end >= driver->t_start ? a < b : a > b;
}

static inline bool is_ahead(const smith_driver *driver, smith_real t)
{
    return is_before(driver, 0, smith_time_to(driver->stepper, t));
}

static bool stops_are_in_order(const smith_driver *driver)
{
    for (size_t i = 0; i < driver->stop_count; i++)
        if (driver->stops == NULL || !isfinite(driver->stops[i]) ||
            (i > 0 && is_before(driver, driver->stops[i], driver->stops[i - 1])))
            return false;
    return true;
}

smith_status smith_driver_init(smith_driver *driver, smith_stepper *s, const smith_options *options,
                               smith_real t_end)
{
    static const smith_options DEFAULTS = {0};
    options = options != NULL ? options : &DEFAULTS;
    if (s->method == NULL || !isfinite(t_end - s->t) ||
        !(options->step >= 0 && isfinite(options->step)) || options->max_steps < 0)
        return SMITH_BAD_ARGUMENT;
    *driver = (smith_driver){
        .stepper = s,
        .t_start = s->t,
        .t_end = t_end,
        .hop_start = s->t,
        .hop_end = s->t,
        .fresh_start = s->t,
        .fixed_step = copysign(options->step, t_end - s->t),
        .max_steps = options->max_steps > 0 ? options->max_steps : SMITH_DEFAULT_MAX_STEPS,
        .stops = options->stops,
        .stop_count = options->stop_count,
    };
    if (!stops_are_in_order(driver) ||
        smith_watch_init(&driver->watch, s, options->events) != SMITH_OK)
        return SMITH_BAD_ARGUMENT;
    const smith_status status =
        options->step > 0 ? SMITH_OK : smith_control_init(&driver->control, s, options);
    driver->watch.tolerance = driver->control.asked;
    return status;
}

static smith_real next_stop(smith_driver *driver)
{
    for (; driver->stop_count > 0; driver->stops++, driver->stop_count--)
        if (is_ahead(driver, *driver->stops))
            return is_before(driver, *driver->stops, driver->t_end) ? *driver->stops
                                                                    : driver->t_end;
    return driver->t_end;
}

/* A breaking point within rounding of the stop is at it. */
static smith_real next_break(const smith_stepper *s, smith_real stop)
{
    const bool is_sooner =
        s->past != NULL &&
        s->past->next_break < stop - smith_roundings(SMITH_BREAK_ROUNDINGS, stop);
    return is_sooner ? s->past->next_break : stop;
}

static bool is_at_break(const smith_stepper *s)
{
    return s->past != NULL && s->t == s->past->last_break;
}

/* The history keeps the place, since a jump in f returns after each lag. */
static void note_switch(const smith_stepper *s)
{
    if (s->past != NULL)
        s->past->has_switched = true;
}

/* Grid times come from the start and an index, so that rounding does not build up. */
static smith_status fixed_step(smith_driver *driver, smith_real stop)
{
    smith_stepper *s = driver->stepper;
    const smith_real rounding =
        copysign(4 * SMITH_EPSILON * (fabs(driver->t_start) + fabs(s->t + driver->fixed_step)),
                 driver->fixed_step);
    smith_real t_next = driver->t_start + driver->grid_index * driver->fixed_step;
    if (!is_before(driver, s->t + rounding, t_next))
        t_next = driver->t_start + ++driver->grid_index * driver->fixed_step;
    if (!is_before(driver, t_next + 2 * rounding, stop))
        t_next = stop;
    return is_before(driver, s->t, t_next) ? smith_step_to(s, t_next) : SMITH_COARSE_TIME;
}

/* `step` is the length that the step had before it was cut. */
static void note_cut(smith_driver *driver, smith_real step)
{
    const smith_stepper *s = driver->stepper;
    const smith_real progress = fabs(s->t - s->t_before);
    const bool stalled =
        progress <= smith_larger(STALLED * step, STALLED_ROUNDINGS * SMITH_EPSILON * fabs(s->t));
    driver->stalled_switches = stalled ? driver->stalled_switches + 1 : 0;
    driver->control.step = smith_smaller(driver->control.step, step);
    smith_control_clamp(&driver->control, s, s->y);
}

static smith_status act_at_switch(smith_driver *driver, smith_real step)
{
    smith_stepper *s = driver->stepper;
    note_cut(driver, step);
    note_switch(s);
    driver->cut_step = copysign(step, driver->t_end - driver->t_start);
    driver->may_jump = s->has_mass;
    return smith_watch_act(&driver->watch, s);
}

/* After steps have shrunk to nothing. The hop is too short to interpolate in. */
static bool hops_over_switch(smith_driver *driver, smith_real stop)
{
    smith_stepper *s = driver->stepper;
    const smith_real from = s->t;
    if (driver->fixed_step != 0 || s->method->margin_count == 0 ||
        !smith_watch_hop(&driver->watch, s, &driver->control.asked, stop - from))
        return false;
    if (is_before(driver, stop, s->t))
        s->t = s->t_before = stop;
    driver->hop_start = from;
    driver->hop_end = s->t;
    driver->pending = act_at_switch(driver, fabs(stop - driver->t_start));
    driver->control.step = 0;
    return true;
}

/* Steps that close in on a branch's end may land on it, where a longer one would get away. */
static bool starts_afresh(smith_driver *driver)
{
    smith_stepper *s = driver->stepper;
    if (driver->fixed_step != 0 || s->method->margin_count == 0 || driver->fresh_start == s->t)
        return false;
    driver->fresh_start = s->t;
    driver->control.step = 0;
    smith_restart(s);
    return true;
}

/* What the events at its end have to say is left pending, since the step itself is good. */
static smith_status step_towards(smith_driver *driver, smith_real stop)
{
    smith_stepper *s = driver->stepper;
    for (;;) {
        const smith_status status = driver->fixed_step != 0
                                        ? fixed_step(driver, stop)
                                        : smith_control_step(&driver->control, s, stop);
        if ((status == SMITH_NOT_FINITE || status == SMITH_STEP_TOO_SMALL) &&
            hops_over_switch(driver, stop))
            return SMITH_OK;
        if (status == SMITH_NOT_FINITE && starts_afresh(driver))
            continue;
        if (status != SMITH_OK)
            return status;
        const bool is_cut = s->past != NULL && s->past->cut != NULL && s->past->cut(s);
        const bool is_at_mark = s->t == stop || driver->fixed_step != 0;
        if (driver->watch.count > 0 && (smith_watch_cut(&driver->watch, s) ||
                                        (is_at_mark && smith_watch_overrun(&driver->watch, s))))
            driver->pending = act_at_switch(driver, fabs(s->step));
        else if (is_cut)
            note_cut(driver, fabs(s->step));
        else
            driver->stalled_switches = 0;
        driver->may_jump |= is_at_break(s);
        return SMITH_OK;
    }
}

/* Carries out a restart. After a switch or an event that may make the algebraic unknowns or the
 * past values jump, and so set off more events. */
static smith_status restart(smith_driver *driver)
{
    smith_stepper *s = driver->stepper;
    smith_status status = smith_prepare(s);
    while (status == SMITH_OK && driver->may_jump && smith_watch_sees_jump(&driver->watch, s)) {
        smith_restart(s);
        status = smith_watch_act(&driver->watch, s);
        status = status == SMITH_OK ? smith_prepare(s) : status;
    }
    driver->may_jump = false;
    return status;
}

/* What must be looked at afresh at the start, and after a switch or an event. */
static smith_status review_restart(smith_driver *driver)
{
    smith_stepper *s = driver->stepper;
    if (driver->stalled_switches > MAX_STALLED_SWITCHES + driver->watch.count)
        return driver->watch.has_acted ? SMITH_EVENTS_PILE_UP : SMITH_SLIDING;
    if (driver->cut_step != 0 && s->method->margin_count > 0 &&
        smith_is_at_pole(s, &s->t, driver->cut_step))
        return SMITH_POLE;
    driver->cut_step = 0;
    return restart(driver);
}

static smith_status advance(smith_driver *driver)
{
    smith_stepper *s = driver->stepper;
    if (!is_ahead(driver, driver->t_end))
        return SMITH_BAD_ARGUMENT;
    const bool has_restarted = !s->started || driver->cut_step != 0 || is_at_break(s);
    smith_status status = has_restarted ? review_restart(driver) : SMITH_OK;
    const smith_real stop = next_stop(driver);
    if (status == SMITH_OK)
        status = step_towards(driver, next_break(s, stop));
    if (!is_ahead(driver, stop) && stop != driver->t_end) {
        smith_restart(s);
        note_switch(s);
    }
    return status;
}

/* After an event, a restart brings the algebraic unknowns up to date. It ends the dense output. */
static smith_status settle(smith_driver *driver)
{
    const smith_status status = restart(driver);
    return status == SMITH_NOT_FINITE ? SMITH_OK : status; /* the next step, if any, says so */
}

static smith_status take_pending(smith_driver *driver)
{
    const smith_status status = driver->pending;
    driver->pending = SMITH_OK;
    return status;
}

smith_status smith_driver_step(smith_driver *driver)
{
    const smith_status status = driver->pending == SMITH_OK ? advance(driver) : SMITH_OK;
    return status == SMITH_OK ? take_pending(driver) : status;
}

/* Whether the stepper's own state is the one for t: it is, too, just after an event or a breaking
 * point near t. */
static bool is_at(const smith_driver *driver, smith_real t)
{
    const smith_stepper *s = driver->stepper;
    const bool has_acted = driver->cut_step != 0 && driver->watch.has_acted;
    return smith_time_to(s, t) == 0 ||
           (has_acted && fabs(s->t - t) <= smith_roundings(SMITH_NEAR_ROUNDINGS, t)) ||
           (is_at_break(s) && fabs(s->t - t) <= smith_roundings(SMITH_BREAK_ROUNDINGS, t));
}

static smith_status step_until(smith_driver *driver, smith_real t)
{
    smith_status status = SMITH_OK;
    for (long steps = 0; status == SMITH_OK && driver->pending == SMITH_OK && is_ahead(driver, t);
         steps++)
        status = steps < driver->max_steps ? advance(driver) : SMITH_TOO_MANY_STEPS;
    if (status != SMITH_OK || !(is_ahead(driver, t) || is_at(driver, t)))
        return status;
    return driver->pending != SMITH_OK ? take_pending(driver) : settle(driver);
}

/* Whether a value inside a fixed step lies further beyond its ends than any state is large. */
static bool overshoots(const smith_stepper *s, const smith_real *y)
{
    smith_real largest = 0, excess = 0;
    smith_state_at(s, 0, s->scratch);
    for (size_t i = 0; i < s->size; i++) {
        const smith_real low = smith_smaller(s->scratch[i], s->y[i]);
        const smith_real high = smith_larger(s->scratch[i], s->y[i]);
        largest = smith_larger(largest, smith_larger(-low, high));
        excess = smith_larger(excess, smith_larger(low - y[i], y[i] - high));
    }
    return excess > largest;
}

smith_status smith_driver_sample(smith_driver *driver, smith_real t, smith_real *y)
{
    smith_stepper *s = driver->stepper;
    if (is_before(driver, driver->t_end, t))
        return SMITH_BAD_ARGUMENT;
    smith_status status = step_until(driver, t);
    if (status != SMITH_OK)
        return status;
    if (is_at(driver, t) || (s->t == driver->hop_end && is_before(driver, driver->hop_start, t))) {
        memmove(y, s->y, s->size * sizeof *y);
        return SMITH_OK;
    }
    status = smith_interpolate(s, t, y);
    if (status != SMITH_OK)
        return status;
    smith_control_clamp(&driver->control, s, y);
    if (driver->fixed_step != 0 && s->method->is_unbounded_inside && overshoots(s, y))
        smith_warn(s, SMITH_UNBOUNDED_INSIDE, t);
    return SMITH_OK;
}

smith_status smith_driver_finish(smith_driver *driver)
{
    smith_stepper *s = driver->stepper;
    const bool spares = s->method->spares_interior && driver->watch.count == 0;
    s->only_end = spares ? &driver->t_end : NULL;
    const smith_status status = step_until(driver, driver->t_end);
    s->only_end = NULL;
    if (spares && s->t != driver->t_end)
        s->t_before = s->t;
    return status;
}

smith_status smith_solve(smith_stepper *s, const smith_options *options, smith_real t_end)
{
    smith_driver driver;
    const smith_status status = smith_driver_init(&driver, s, options, t_end);
    return status == SMITH_OK ? smith_driver_finish(&driver) : status;
}
