#include "smith_control.h"

static const smith_real SAFETY = (smith_real)0.85;
/* An estimate of zero proves nothing, so growth is bounded whatever it says. */
static const smith_real MAX_GROWTH = 6;
static const smith_real MAX_SHRINK = (smith_real)0.1;
static const smith_real FAILURE_SHRINK = (smith_real)0.4;
/* Newton's contraction grows about as the step does; steps are held to where it is this. */
static const smith_real CONTRACTION_GOAL = (smith_real)0.25;
/* A last step may be this much longer than planned, rather than leave a sliver. */
static const smith_real STRETCH = (smith_real)1.05;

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
        smith_larger(factor, smith_larger((smith_real)1e-3, 16 * method->rounding / level)), 1);
}

smith_status smith_control_init(smith_control *control, const smith_stepper *s,
                                const smith_options *options)
{
    if (!is_length(options->rtol) || !is_length(options->atol) || !is_length(options->first_step) ||
        !is_length(options->max_step) || options->rtol + options->atol == 0)
        return SMITH_BAD_ARGUMENT;
    const smith_tolerance asked = {options->rtol, options->atol};
    const smith_real factor = tightening(s->method, asked);
    *control = (smith_control){
        .asked = asked,
        .local = {factor * asked.relative, smith_larger(factor * asked.absolute, SMITH_TINY)},
        .max_step = options->max_step > 0 ? options->max_step : (smith_real)INFINITY,
        .step = options->first_step,
    };
    return SMITH_OK;
}

static bool is_reachable(smith_tolerance asked, const smith_stepper *s)
{
    const smith_real shortfall = s->method->rounding - asked.relative;
    for (size_t i = 0; shortfall > 0 && i < s->size; i++)
        if (shortfall * fabs(s->y[i]) > asked.absolute)
            return false;
    return true;
}

static smith_real shortest_step(const smith_stepper *s)
{
    return smith_larger(8 * SMITH_EPSILON * fabs(s->t), SMITH_TINY * SMITH_TINY);
}

/* A hundredth of the time in which the state, as the tolerance weighs it, changes by itself. */
static smith_real first_step(smith_tolerance tolerance, const smith_stepper *s, smith_real span)
{
    smith_real size = 100, speed = 0;
    for (size_t i = 0; i < s->size; i++) {
        const smith_real scale = tolerance.absolute + tolerance.relative * fabs(s->y[i]);
        size = smith_larger(size, fabs(s->y[i]) / scale);
        speed = smith_larger(speed, fabs(s->slope[i]) / scale);
    }
    const smith_real cautious = span / 1000;
    return speed * cautious * 100 > size ? size / speed / 100 : cautious;
}

/* The ratio that would bring this error to the tolerance, with a margin. */
static smith_real ideal_ratio(const smith_stepper *s, smith_real error)
{
    return SAFETY * pow(smith_larger(error, SMITH_TINY), -1 / (smith_real)s->method->error_power);
}

static void plan_next(smith_control *control, const smith_stepper *s, smith_real step,
                      const smith_trial *trial, bool after_failure)
{
    const smith_real ideal = ideal_ratio(s, trial->error);
    smith_real ratio = ideal;
    /* Gustafsson's predictive control: if the ideal step has been shrinking, expect more. */
    if (control->last_step > 0 && ideal < MAX_GROWTH)
        ratio *= smith_smaller(ideal * step / control->last_step, 1);
    control->last_step = step * smith_smaller(ideal, 2);
    if (trial->contraction > 0)
        ratio = smith_smaller(ratio, smith_larger(CONTRACTION_GOAL / trial->contraction, SAFETY));
    ratio = smith_smaller(ratio, after_failure ? 1 : MAX_GROWTH);
    control->step = step * smith_larger(ratio, 2 * MAX_SHRINK);
}

smith_status smith_control_step(smith_control *control, smith_stepper *s, smith_real t_end)
{
    const smith_real span = fabs(t_end - s->t);
    if (!(span > 0 && isfinite(span)))
        return SMITH_BAD_ARGUMENT;
    if (!s->started)
        control->last_step = 0;
    smith_status status = smith_prepare(s);
    if (status != SMITH_OK)
        return status;
    if (!is_reachable(control->asked, s))
        return SMITH_TOLERANCE_TOO_SMALL;
    if (control->step == 0)
        control->step = smith_larger(first_step(control->local, s, span), 16 * shortest_step(s));

    for (bool failed = false;; failed = true) {
        const smith_real planned = smith_smaller(control->step, control->max_step);
        const bool lands = smith_smaller(planned * STRETCH, control->max_step) >= span;
        if (!lands && planned < shortest_step(s))
            return status == SMITH_NOT_FINITE ? status : SMITH_STEP_TOO_SMALL;
        const smith_real t_next = lands ? t_end : s->t + copysign(planned, t_end - s->t);
        const smith_real step = smith_smaller(fabs(t_next - s->t), planned * STRETCH);
        smith_trial trial;
        status = s->method->attempt(s, t_next, &control->local, &trial);
        if (status == SMITH_STOPPED)
            return status;
        if (status == SMITH_OK && trial.error <= 1) {
            smith_accept(s, t_next);
            if (2 * step > planned) /* a step cut short says little about the next */
                plan_next(control, s, step, &trial, failed);
            return SMITH_OK;
        }
        s->statistics.rejected++;
        control->step =
            step * (status == SMITH_OK ? smith_larger(ideal_ratio(s, trial.error), MAX_SHRINK)
                                       : FAILURE_SHRINK);
    }
}
