#include "smith_control.h"

#include <stdint.h>
#include <string.h>

#include "smith_math.h"
#include "smith_path.h"
#include "smith_sharp.h"
#include "smith_signs.h"

/* Steps aim this far below the length that would just meet the tolerance, so that few fail. */
static const smith_real SAFETY = (smith_real)0.8;
/* An estimate of zero proves nothing, so growth is bounded whatever it says. */
static const smith_real MAX_GROWTH = 10;
/* The first step is often far too short for a state at zero. A method that carries no guess makes
 * that up by this factor at a time, as far as the longest first step. */
static const smith_real OPENING_GROWTH = 1000;
/* Far from the tolerance an estimate says little, so one retry is at most this much shorter. */
static const smith_real MAX_SHRINK = (smith_real)0.1;
/* With no estimate to go by: after a failure, and after a step that made a state negative. */
static const smith_real FAILURE_SHRINK = (smith_real)0.5, SIGN_SHRINK = (smith_real)0.25;
/* Newton's contraction grows about as the step does; steps are held to where it is this. */
static const smith_real CONTRACTION_GOAL = (smith_real)0.2;
/* A last step may be this much longer than planned, rather than leave a sliver. */
static const smith_real STRETCH = (smith_real)1.05;
/* Tightening costs steps, and past this factor a scheme of higher order is the better cure. It
 * also stays so many times above the method's rounding. */
static const smith_real MOST_TIGHTENING = (smith_real)1e-3;
enum { ROUNDING_CLEARANCE = 16 };
/* The nodes of a step of fewer roundings of time than this run together. A step that is not chosen
 * by an error estimate is longer by the second factor, which leaves room to shrink. */
enum { SHORTEST_ROUNDINGS = 8, ROOM_TO_SHRINK = 16 };
/* f sees only the rounded time, so if it depends on that, so many steps within its rounding are no
 * passing transient. */
enum { MAX_SHORT_STEPS = 100000 };
/* A pole this many roundings ahead has been reached; nearer, it could not be told from noise. */
enum { POLE_ROUNDINGS = SMITH_REAL_BITS > 24 ? 1 << 22 : 1 << 10 };
/* The first step is at most the interval over the first of these, and the time in which the state
 * changes by itself over the second. A state at zero counts as so many tolerances. */
enum { FEWEST_FIRST_STEPS = 1000, FIRST_STEPS_TO_CHANGE = 4, LEAST_FIRST_SIZE = 100 };
enum { RETRIES_BEFORE_RESTART = 10 };
/* No absolute tolerance is finer, so that each has a reciprocal. */
#define LEAST_ERROR (SMITH_TINY * SMITH_TINY)

/* On a model of a few states, the calls within a step would be a tenth of it. */
#if defined(__GNUC__) && !defined(__OPTIMIZE_SIZE__)
#define IN_EVERY_STEP static inline __attribute__((always_inline))
#else
#define IN_EVERY_STEP static inline
#endif

static bool is_length(smith_real x)
{
    return x >= 0 && isfinite(x);
}

/* The estimate bounds each step's interpolation error. Unless the step's end is more accurate
 * than that, errors pile up, and a tighter local tolerance keeps the total in proportion. */
static smith_real tightening(const smith_method *method, smith_tolerance asked)
{
    if (method->order >= method->error_power)
        return 1;
    const smith_real level = smith_smaller(asked.relative > 0 ? asked.relative : asked.absolute, 1);
    const smith_real factor = pow(level, 1 / (smith_real)method->order);
    return smith_smaller(
        smith_larger(factor,
                     smith_larger(MOST_TIGHTENING, ROUNDING_CLEARANCE * method->rounding / level)),
        1);
}

/* Gives the scalars the finest of the components' tolerances that are not zero. */
static bool read_tolerance(smith_tolerance *asked, const smith_options *options, size_t size)
{
    *asked = (smith_tolerance){0, 0, options->rtols, options->atols, 1, LEAST_ERROR};
    const bool is_uniform = options->rtols == NULL && options->atols == NULL;
    for (size_t i = 0; i < (is_uniform ? 1 : size); i++) {
        const smith_real relative = options->rtols != NULL ? options->rtols[i] : options->rtol;
        const smith_real absolute = options->atols != NULL ? options->atols[i] : options->atol;
        if (!is_length(relative) || !is_length(absolute) || relative + absolute == 0)
            return false;
        if (relative > 0 && (asked->relative == 0 || relative < asked->relative))
            asked->relative = relative;
        if (absolute > 0 && (asked->absolute == 0 || absolute < asked->absolute))
            asked->absolute = absolute;
    }
    return true;
}

smith_status smith_control_init(smith_control *control, const smith_stepper *s,
                                const smith_options *options)
{
    smith_options given = options != NULL ? *options : (smith_options){0};
    if (given.rtol == 0 && given.atol == 0 && given.rtols == NULL && given.atols == NULL) {
        given.rtol =
            (smith_real)(SMITH_REAL_BITS > 24 ? SMITH_DEFAULT_RTOL : SMITH_DEFAULT_FLOAT_RTOL);
        given.atol = (smith_real)SMITH_DEFAULT_ATOL_RATIO * given.rtol;
    }
    options = &given;
    smith_tolerance asked = {0};
    if (s->method == NULL)
        return SMITH_BAD_ARGUMENT;
    bool is_bad = !read_tolerance(&asked, options, s->size) || !is_length(options->first_step) ||
                  !is_length(options->max_step);
    for (size_t i = 0; options->nonnegative != NULL && i < s->size; i++)
        is_bad = is_bad || (options->nonnegative[i] && s->y[i] < 0);
    if (smith_any_of_all(s, is_bad))
        return SMITH_BAD_ARGUMENT;
    if (s->spread != NULL && (asked.relatives != NULL || asked.absolutes != NULL)) {
        asked.relative = -smith_largest_of_all(s, -asked.relative);
        asked.absolute = -smith_largest_of_all(s, -asked.absolute);
    }
    const smith_real factor = tightening(s->method, asked);
    *control = (smith_control){
        .asked = asked,
        .local = {factor * asked.relative, smith_larger(factor * asked.absolute, LEAST_ERROR),
                  asked.relatives, asked.absolutes, factor, LEAST_ERROR},
        .max_step = options->max_step > 0 ? options->max_step : (smith_real)INFINITY,
        .step = options->first_step,
        .resolving_step = (smith_real)INFINITY,
        .nonnegative = options->nonnegative,
        /* In a thin layer the slope says nothing of where the solution is heading. */
        .infers_signs = s->spread == NULL && !s->method->leaps_layers,
    };
    return SMITH_OK;
}

IN_EVERY_STEP bool is_reachable(const smith_tolerance *asked, const smith_stepper *s)
{
    if (asked->relatives == NULL && asked->relative >= s->method->rounding)
        return true;
    bool too_fine = false;
    for (size_t i = 0; i < s->size && !too_fine; i++)
        too_fine = s->method->rounding * fabs(s->y[i]) > smith_allowed(asked, i, fabs(s->y[i]));
    return !smith_any_of_all(s, too_fine);
}

void smith_control_clamp(const smith_control *control, const smith_stepper *s, smith_real *y)
{
    for (size_t i = 0; control->max_step > 0 && i < s->size; i++)
        if (y[i] < 0 && smith_is_known_positive(control, s, i, s->step > 0))
            y[i] = 0;
}

static smith_real shortest_step(const smith_stepper *s)
{
    const smith_real time = s->method->interpolate_part == NULL
                                ? s->t
                                : fabs(s->t_low) + SMITH_EPSILON * smith_roundings(1, s->t);
    return smith_larger(smith_roundings(SHORTEST_ROUNDINGS, time), SMITH_TINY * SMITH_TINY);
}

static smith_real first_step(const smith_tolerance *tolerance, const smith_stepper *s,
                             smith_real span)
{
    smith_real size = LEAST_FIRST_SIZE, speed = 0;
    for (size_t i = 0; i < s->size; i++) {
        const smith_real scale = smith_allowed(tolerance, i, fabs(s->y[i]));
        size = smith_larger(size, fabs(s->y[i]) / scale);
        speed = smith_larger(speed, fabs(s->slope[i]) / scale);
    }
    size = smith_largest_of_all(s, size);
    speed = smith_largest_of_all(s, speed);
    speed *= FIRST_STEPS_TO_CHANGE;
    const smith_real cautious = span / FEWEST_FIRST_STEPS;
    return speed * cautious > size && !s->method->leaps_layers ? size / speed : cautious;
}

/* The bits of an IEEE float, read as a fixed-point number, are its logarithm less this parabola. */
static inline int32_t bow_of(int32_t bits)
{
    enum { MANTISSA = 0x7fffff, DROPPED = 8, HEIGHT = 87 /* in 256ths */ };
    const int32_t part = (bits & MANTISSA) >> DROPPED, rest = (~bits & MANTISSA) >> DROPPED;
    return (int32_t)((int64_t)(HEIGHT * part) * rest >> (23 - DROPPED));
}

/* x^(-1/degree) to a percent or so. The next step waits for it, so it is worked in integers. */
IN_EVERY_STEP smith_real rough_inverse_root(smith_real x, int degree)
{
    enum { ONE = 0x3f800000, FRACTION_BITS = 20 };
    const uint32_t fraction = (1U << FRACTION_BITS) / (uint32_t)degree;
    float value = (float)smith_smaller(smith_larger(x, (smith_real)1e-30), (smith_real)1e30);
    int32_t bits = 0;
    memcpy(&bits, &value, sizeof bits);
    bits = ONE + (int32_t)((uint64_t)ONE * fraction >> FRACTION_BITS) -
           (int32_t)((uint64_t)(bits + bow_of(bits)) * fraction >> FRACTION_BITS);
    bits -= bow_of(bits);
    memcpy(&value, &bits, sizeof value);
    return (smith_real)value;
}

/* The ratio that would bring this error to the tolerance, with a margin. */
IN_EVERY_STEP smith_real ideal_ratio(const smith_stepper *s, smith_real error)
{
    return SAFETY * rough_inverse_root(error, s->method->error_power);
}

IN_EVERY_STEP void plan_next(smith_control *control, const smith_stepper *s, smith_real step,
                             const smith_trial *trial, bool after_failure)
{
    const smith_real ideal = ideal_ratio(s, trial->error);
    smith_real ratio = ideal;
    /* Gustafsson's predictive control: if the ideal step has been shrinking, expect more. */
    if (control->last_step > 0 && ideal < MAX_GROWTH)
        ratio *= smith_smaller(ideal * (step / control->last_step), 1);
    control->last_step = step * smith_smaller(ideal, 2);
    if (trial->contraction > 0)
        ratio = smith_smaller(ratio, smith_larger(CONTRACTION_GOAL / trial->contraction, SAFETY));
    /* That a first guess failed says nothing against the estimate. */
    smith_real most = after_failure && control->opening_step == 0 ? 1 : MAX_GROWTH;
    if (control->opening_step > most * step && ideal > most && !after_failure)
        most = smith_smaller(control->opening_step / step, OPENING_GROWTH);
    else
        control->opening_step = 0;
    ratio = smith_smaller(ratio, most);
    control->step = step * smith_larger(ratio, 2 * MAX_SHRINK);
}

IN_EVERY_STEP smith_real longest_step(const smith_control *control, const smith_stepper *s,
                                      bool forwards)
{
    const smith_pulses *pulses = &s->pulses;
    const smith_real pace =
        pulses->pace != NULL ? pulses->pace(pulses->parameters, s->t, forwards ? 1 : -1) : 0;
    return pace > 0 ? smith_smaller(smith_larger(1 / pace, ROOM_TO_SHRINK * shortest_step(s)),
                                    control->max_step)
                    : smith_smaller(control->resolving_step, control->max_step);
}

IN_EVERY_STEP smith_status begin_step(smith_control *control, smith_stepper *s, smith_real left)
{
    if (!s->started) {
        control->last_step = 0;
        control->is_clear = false;
    }
    const smith_status status = smith_prepare(s);
    if (status != SMITH_OK)
        return status;
    if (!is_reachable(&control->asked, s))
        return SMITH_TOLERANCE_TOO_SMALL;
    if (control->step == 0) {
        control->step = smith_larger(first_step(&control->local, s, fabs(left)),
                                     ROOM_TO_SHRINK * shortest_step(s));
        control->opening_step = s->method->carries_no_guess ? fabs(left) / FEWEST_FIRST_STEPS : 0;
    }
    control->longest = longest_step(control, s, left > 0);
    if (s->past != NULL)
        control->longest = smith_smaller(control->longest, s->past->longest_step(s, control->step));
    return control->forced_negative > SMITH_MAX_FORCED ? SMITH_NEGATIVE : SMITH_OK;
}

/* A step that the rounding of t would spoil keeps its exact length. */
static smith_status propose_short(smith_control *control, smith_stepper *s, smith_real h,
                                  smith_real *t_next)
{
    if (fabs(h) < shortest_step(s))
        return control->last_status == SMITH_NOT_FINITE || control->last_status == SMITH_SINGULAR
                   ? control->last_status
                   : SMITH_STEP_TOO_SMALL;
    *t_next = smith_plan_step(s, h);
    control->short_steps += fabs(h) < smith_roundings(SHORTEST_ROUNDINGS, s->t);
    return control->short_steps > MAX_SHORT_STEPS && !s->is_autonomous ? SMITH_COARSE_TIME
                                                                       : SMITH_OK;
}

IN_EVERY_STEP smith_status propose(smith_control *control, smith_stepper *s, smith_real t_end,
                                   smith_real *t_next)
{
    const smith_real left = smith_time_to(s, t_end), span = fabs(left);
    if (!(span > 0 && isfinite(span)))
        return SMITH_BAD_ARGUMENT;
    if (!control->is_retrying || !s->started || control->step == 0) {
        const smith_status status = begin_step(control, s, left);
        if (status != SMITH_OK)
            return status;
    }
    control->step = smith_smaller(control->step, control->longest);
    const bool lands = smith_smaller(control->step * STRETCH, control->longest) >= span;
    const smith_real h = copysign(control->step, left);
    s->planned_step = 0;
    if (!lands && (smith_is_short(s, h) || control->step < SMITH_TINY * SMITH_TINY))
        return propose_short(control, s, h, t_next);
    control->short_steps = 0;
    *t_next = lands ? t_end : s->t + h;
    return SMITH_OK;
}

static smith_real retry_ratio(const smith_stepper *s, smith_status status, smith_signs signs,
                              smith_real error)
{
    if (status != SMITH_OK)
        return FAILURE_SHRINK;
    if (signs == SMITH_SIGNS_WRONG || signs == SMITH_SIGNS_RIGHT)
        return signs == SMITH_SIGNS_WRONG ? SIGN_SHRINK : 1;
    return smith_larger(ideal_ratio(s, error), MAX_SHRINK);
}

IN_EVERY_STEP bool judge(smith_control *control, smith_stepper *s, smith_real t_next,
                         smith_status status, smith_trial *trial)
{
    const smith_real step =
        smith_smaller(fabs(smith_step_length(s, t_next)), control->step * STRETCH);
    const smith_signs signs =
        status == SMITH_OK ? smith_test_signs(control, s, t_next, trial) : SMITH_SIGNS_HOLD;
    const bool is_good = status == SMITH_OK && trial->error <= 1 && signs <= SMITH_SIGNS_RAISED;
    if (status == SMITH_NOT_FINITE)
        smith_let_run_out(control, s, smith_step_length(s, t_next));
    /* The guess that a method carries over may leave the domain of f however short the step. */
    if (status == SMITH_NOT_FINITE && control->last_status == SMITH_NOT_FINITE)
        smith_restart(s);
    /* A step may leave the algebraic equations so far out that no shorter one can follow it. */
    control->retries = control->is_retrying ? control->retries + 1 : 0;
    if (s->has_mass && control->retries == RETRIES_BEFORE_RESTART && !is_good)
        smith_restart(s);
    control->last_status = status;
    if (!is_good) {
        s->statistics.rejected++;
        control->is_retrying = signs != SMITH_SIGNS_RIGHT;
        control->step = step * retry_ratio(s, status, signs, status == SMITH_OK ? trial->error : 0);
        return false;
    }
    smith_accept(s, t_next);
    if (signs == SMITH_SIGNS_RAISED)
        smith_restart(s);
    if (2 * step > control->step) /* a step cut short says little about the next */
        plan_next(control, s, step, trial, control->is_retrying);
    control->is_retrying = false;
    return true;
}

smith_status smith_control_propose(smith_control *control, smith_stepper *s, smith_real t_end,
                                   smith_real *t_next)
{
    return propose(control, s, t_end, t_next);
}

bool smith_control_judge(smith_control *control, smith_stepper *s, smith_real t_next,
                         smith_status status, smith_trial *trial)
{
    return judge(control, s, t_next, status, trial);
}

/* Cuts an accepted step back to before any feature that it leapt. Returns whether some is left. */
static bool stands(smith_control *control, smith_stepper *s, smith_status *status)
{
    const smith_feature found = smith_find_feature(s, &control->local);
    const smith_real length = fabs(s->step);
    const bool is_reached =
        found.kind != SMITH_SHARP_FEATURE &&
        found.start * length < smith_roundings(POLE_ROUNDINGS, fabs(s->t) + length);
    control->resolving_step *= 2;
    /* The solution itself may pass through a fold. */
    if (found.kind == SMITH_NO_FEATURE || (found.kind == SMITH_FOLD_AHEAD && is_reached))
        return true;
    smith_end_step_at(s, found.start);
    smith_control_clamp(control, s, s->y);
    control->step = control->resolving_step = found.step * length;
    *status = is_reached ? SMITH_POLE : SMITH_OK;
    if (found.start > 0 || is_reached)
        return true;
    s->statistics.steps--;
    s->statistics.rejected++;
    return false;
}

static bool is_cured_by_shrinking(smith_status status)
{
    return status != SMITH_STOPPED && status != SMITH_BAD_SPECTRUM &&
           status != SMITH_BAD_ARGUMENT && status != SMITH_HISTORY_FULL;
}

smith_status smith_control_step(smith_control *control, smith_stepper *s, smith_real t_end)
{
    for (;;) {
        smith_real t_next = t_end;
        smith_trial trial;
        smith_status status = propose(control, s, t_end, &t_next);
        if (status != SMITH_OK)
            return status;
        status = s->method->attempt(s, t_next, &control->local, &trial);
        if (status != SMITH_OK && !is_cured_by_shrinking(status))
            return status;
        const bool has_features =
            s->enclosures != NULL &&
            s->enclosures->tape->sharp.count + s->enclosures->tape->folds.count > 0;
        if (judge(control, s, t_next, status, &trial) &&
            (!has_features || stands(control, s, &status)))
            return status;
    }
}
