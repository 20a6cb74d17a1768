/* The step layer: systems, steppers and one step of a given length. It is all in this header. */
#ifndef SMITH_STEP_H
#define SMITH_STEP_H

#include <math.h>

#include "smith_events.h"
#include "smith_series.h"
#include "smith_types.h"

#ifdef __cplusplus
extern "C" {
#endif

/* M y' = f(t, y), for steppers emitted without a model. Give `rhs`, `series` or both; a scheme that
 * matches derivatives of f needs `series`. A callback returns 0; a positive number to have the
 * step tried again shorter; or a negative one to stop with SMITH_STOPPED. */
typedef struct {
    size_t size;
    int (*rhs)(smith_real t, const smith_real *y, smith_real *f, void *data);
    int (*series)(smith_series t, const smith_series *y, smith_series *f, void *data);
    /* Optional. Sets matrix[i * size + j] to df_i/dy_j; the matrix arrives zeroed. */
    int (*jacobian)(smith_real t, const smith_real *y, smith_real *matrix, void *data);
    void *data;
    /* Optional: a constant M, row by row, which may be singular. It needs a scheme with no node at
     * the start of its step and one at the end, such as Radau's. */
    const smith_real *mass;
    /* Optional, for the explicit stabilised schemes: a bound on the spectral radius of df/dy. */
    smith_real (*spectral_radius)(smith_real t, const smith_real *y, void *data);
    /* For a system distributed over processes, each of which holds `size` of its equations: gives
     * every process the sum of their x, or the largest. Callbacks must return the same on all. */
    smith_real (*reduce)(smith_real x, bool largest, void *data);
} smith_system;

/* The error allowed in a component y is absolute + relative |y|. */
typedef struct {
    smith_real relative, absolute;
    /* Where not NULL, these times `factor` hold for each component instead, but no absolute one
     * is below `least`. */
    const smith_real *relatives, *absolutes;
    smith_real factor, least;
} smith_tolerance;

static inline smith_real smith_relative(const smith_tolerance *tolerance, size_t i)
{
    return tolerance->relatives != NULL ? tolerance->factor * tolerance->relatives[i]
                                        : tolerance->relative;
}

static inline smith_real smith_absolute(const smith_tolerance *tolerance, size_t i)
{
    return tolerance->absolutes != NULL
               ? smith_larger(tolerance->factor * tolerance->absolutes[i], tolerance->least)
               : tolerance->absolute;
}

/* The error allowed in component i at this size. */
static inline smith_real smith_allowed(const smith_tolerance *tolerance, size_t i, smith_real size)
{
    return smith_absolute(tolerance, i) + smith_relative(tolerance, i) * size;
}

typedef struct {
    long steps, rejected;
    long evaluations; /* of f: a whole block counts once for each of its nodes */
    long jacobians, factorisations, iterations;
    long pivoted;  /* factorisations that had to leave the generated pivot order */
    long switches; /* changes of branch in the model */
    long events;
    smith_warning warning; /* the first, and its time */
    smith_real warning_time;
} smith_statistics;

/* What a method knows of a step that it has tried. */
typedef struct {
    smith_real error;       /* in units of the tolerance */
    smith_real contraction; /* of Newton's method, or 0 */
    smith_real *end;        /* the state that `accept` will take; the control may raise it to 0 */
} smith_trial;

/* For steppers of release 0.1.0: a model's smooth pulses in time. A step in the direction 1 or -1
 * that is no longer than the reciprocal of the pace cannot leap one. */
typedef struct {
    smith_real (*pace)(const smith_real *parameters, smith_real t, smith_real direction);
    const smith_real *parameters;
} smith_pulses;

typedef struct smith_stepper smith_stepper;
typedef struct smith_enclosures smith_enclosures;

/* What an emitted stepper offers to the layers above. */
typedef struct {
    const char *scheme;
    int order;
    int error_power;     /* the error estimate goes as the step to this power */
    int lanes;           /* in one machine vector; 1 on the plain path */
    smith_real rounding; /* the relative error that rounding alone may leave in a step */
    /* Forgets earlier steps, checks the state, and sets `slope`. */
    smith_status (*restart)(smith_stepper *s);
    /* Solves for a step to `t_next` without taking it. With no tolerance, solves to rounding. */
    smith_status (*attempt)(smith_stepper *s, smith_real t_next, const smith_tolerance *tolerance,
                            smith_trial *trial);
    void (*accept)(smith_stepper *s, smith_real t_next);
    void (*interpolate)(const smith_stepper *s, smith_real t, smith_real *y);
    /* The switching functions. One is negative once a branch chosen at the last restart ends. */
    size_t margin_count;
    void (*margins)(const smith_stepper *s, smith_real t, const smith_real *y, smith_real *margins);
    /* It is for one linear equation, and its first step need not resolve a layer at the start. */
    bool leaps_layers;
    /* Optional. Sets f at any point, on the branches that hold there, and disturbs no step. */
    smith_status (*rates)(smith_stepper *s, smith_real t, const smith_real *y, smith_real *f);
    /* It saves the work of its dense output in a step that `only_end` says none will read. */
    bool spares_interior;
    /* Optional. The solution at the part x of the last step. A method that has it also takes the
     * length of a step from smith_step_length, and so can step by less than the rounding of t. */
    void (*interpolate_part)(const smith_stepper *s, smith_real x, smith_real *y);
    bool is_unbounded_inside; /* between its nodes, a stiff component may grow without bound */
    bool carries_no_guess;    /* so a step may be far longer than the last */
} smith_method;

/* For a step of known cost: so many Newton iterations, and the error that they may leave. */
typedef struct {
    int iterations;
    smith_real rtol, atol;
} smith_budget;

/* What the control and the driver need of a stepper that has a history. */
typedef struct {
    /* Breaking points: the next that a constant lag will reach, and the last that any has. */
    smith_real next_break, last_break;
    bool has_switched; /* set by the driver: f may jump at t */
    smith_real (*longest_step)(smith_stepper *s, smith_real planned);
    /* Ends the last step where a lag that varies reaches a breaking point. NULL if none varies. */
    bool (*cut)(smith_stepper *s);
    /* The states y and then the past values, at the part x of the last step, until the stepper is
     * next used. With a NULL y, only the past values are sure. */
    const smith_real *(*values)(const smith_stepper *s, smith_real x, const smith_real *y);
} smith_lags;

/* Set up by the stepper's init function. Read it freely; after changing `t`, `y` or what f
 * depends on, call smith_restart. */
struct smith_stepper {
    const smith_method *method;
    size_t size;
    smith_real t, *y;
    smith_real t_before; /* the last step ran from here to t */
    smith_statistics statistics;
    /* The rest belongs to the runtime. */
    bool started;
    smith_real *slope;   /* f at the last restart */
    smith_real *scratch; /* size + 3 * margin_count */
    smith_events events; /* the model's own */
    smith_pulses pulses; /* likewise */
    /* If not NULL, states that the equations cannot make negative while none of them is. */
    const bool *stays_positive;
    const smith_system *spread; /* the system, if it is distributed; otherwise NULL */
    void *work;
    bool has_mass;      /* so f is not the slope */
    bool is_autonomous; /* it is known that f depends on t only where it switches */
    bool was_raised;    /* the control raised a state to zero at the end of the last step */
    smith_real step;    /* the signed length of the last step */
    smith_real reach;   /* the part of it that stands: 1, unless it was cut short */
    /* What rounding has left out of t and t_before. */
    smith_real t_low, t_before_low;
    smith_real planned_step;      /* the exact length of the step on trial, or 0 */
    smith_enclosures *enclosures; /* NULL unless a model has switches, events or sharp terms */
    /* If not NULL, nothing will interpolate in any step but the one that ends at this time. */
    const smith_real *only_end;
    const smith_budget *budget; /* during smith_step_within; otherwise NULL */
    bool is_unconverged;        /* its iterations were too few */
    smith_lags *past;           /* NULL unless a model reads past values */
};

/* Over all the processes that share a system. Every decision must rest on such values. */
static inline smith_real smith_sum_of_all(const smith_stepper *s, smith_real x)
{
    return s->spread != NULL ? s->spread->reduce(x, false, s->spread->data) : x;
}

static inline smith_real smith_largest_of_all(const smith_stepper *s, smith_real x)
{
    return s->spread != NULL ? s->spread->reduce(x, true, s->spread->data) : x;
}

static inline bool smith_any_of_all(const smith_stepper *s, bool truth)
{
    return s->spread != NULL ? smith_largest_of_all(s, truth ? 1 : 0) > 0 : truth;
}

/* The worst of the processes' statuses, a request to stop before all. */
static inline smith_status smith_status_of_all(const smith_stepper *s, smith_status status)
{
    enum { STOP = 1000 };
    if (s->spread == NULL)
        return status;
    const int worst = (int)smith_largest_of_all(
        s, (smith_real)(status == SMITH_STOPPED ? (int)STOP : -(int)status));
    return worst == STOP ? SMITH_STOPPED : (smith_status)-worst;
}

/* Only the first is kept. */
static inline void smith_warn(smith_stepper *s, smith_warning warning, smith_real t)
{
    if (s->statistics.warning != SMITH_NO_WARNING)
        return;
    s->statistics.warning = warning;
    s->statistics.warning_time = t;
}

/* So many roundings of t. */
static inline smith_real smith_roundings(smith_real count, smith_real t)
{
    return count * SMITH_EPSILON * (t < 0 ? -t : t);
}

/* Whether the rounding of t is more than a trifle beside a step of this length. */
static inline bool smith_is_short(const smith_stepper *s, smith_real h)
{
    return smith_larger(h, -h) < smith_roundings(1024, s->t);
}

/* The signed time from the stepper's own to t. */
static inline smith_real smith_time_to(const smith_stepper *s, smith_real t)
{
    return t == s->t && !smith_is_short(s, s->step) ? 0 : t - s->t - s->t_low;
}

/* Returns the end of a step of this length, rounded, and keeps the length for the attempt. */
static inline smith_real smith_plan_step(smith_stepper *s, smith_real h)
{
    s->planned_step = s->method->interpolate_part != NULL ? h : 0;
    return s->t + (s->t_low + h);
}

static inline smith_real smith_step_length(const smith_stepper *s, smith_real t_next)
{
    const bool is_planned =
        s->planned_step != 0 && t_next == (smith_real)(s->t + (s->t_low + s->planned_step));
    return is_planned ? s->planned_step : t_next - s->t - s->t_low;
}

static inline void smith_restart(smith_stepper *s)
{
    s->started = false;
}

/* Carries out a restart that is due. */
static inline smith_status smith_prepare(smith_stepper *s)
{
    if (s->started)
        return SMITH_OK;
    if (s->method == NULL) /* its init function failed */
        return SMITH_BAD_ARGUMENT;
    if (!(smith_larger(s->t_low, -s->t_low) <= smith_roundings(16, s->t))) /* t has been changed */
        s->t_low = 0;
    s->t_before = s->t;
    s->reach = 0;
    const smith_status status = s->method->restart(s);
    s->started = status == SMITH_OK;
    return status;
}

static inline void smith_accept(smith_stepper *s, smith_real t_next)
{
    s->step = smith_step_length(s, t_next);
    s->method->accept(s, t_next);
    s->t_before = s->t;
    s->t_before_low = s->t_low;
    s->t_low = s->step == s->planned_step ? s->t_low + s->step - (t_next - s->t) : 0;
    s->t = t_next;
    s->planned_step = 0;
    s->reach = 1;
    s->statistics.steps++;
}

/* Whether a branch chosen at the last restart no longer holds. */
static inline bool smith_has_left_branch(const smith_stepper *s)
{
    if (s->method->margin_count > 0)
        s->method->margins(s, s->t, s->y, s->scratch);
    for (size_t i = 0; i < s->method->margin_count; i++)
        if (s->scratch[i] < 0)
            return true;
    return false;
}

static inline smith_status smith_take_step(smith_stepper *s, smith_real t_next)
{
    smith_trial trial;
    const smith_status status = s->method->attempt(s, t_next, NULL, &trial);
    if (status != SMITH_OK)
        return status;
    s->was_raised = false;
    smith_accept(s, t_next);
    if (smith_has_left_branch(s))
        smith_restart(s);
    return SMITH_OK;
}

/* One step to `t_next`, with no error control. A failure leaves t and y as they were. A model's
 * branches are those at the start of the step; the driver also stops where they change, and
 * only the driver acts on events. */
static inline smith_status smith_step_to(smith_stepper *s, smith_real t_next)
{
    if (t_next * 0 != 0 || t_next == s->t) /* C++ has no isfinite for quad */
        return SMITH_BAD_ARGUMENT;
    const smith_status status = smith_prepare(s);
    s->planned_step = 0;
    return status == SMITH_OK ? smith_take_step(s, t_next) : status;
}

/* The same for a step of exactly this length, however it compares with the rounding of t. */
static inline smith_status smith_step(smith_stepper *s, smith_real h)
{
    if (h * 0 != 0 || h == 0)
        return SMITH_BAD_ARGUMENT;
    const smith_status status = smith_prepare(s);
    if (status != SMITH_OK)
        return status;
    const smith_real t_next = smith_plan_step(s, h);
    return s->planned_step != 0 ? smith_take_step(s, t_next) : smith_step_to(s, t_next);
}

/* For real time: smith_step with one Jacobian, one factorisation and exactly so many iterations for
 * each implicit system. After SMITH_FEW_ITERATIONS, unlike other failures, the step stands. */
static inline smith_status smith_step_within(smith_stepper *s, smith_real h,
                                             const smith_budget *budget)
{
    if (!(budget->iterations > 0 && budget->rtol >= 0 && budget->atol > 0))
        return SMITH_BAD_ARGUMENT;
    s->budget = budget;
    s->is_unconverged = false;
    const smith_status status = smith_step(s, h);
    s->budget = NULL;
    return status == SMITH_OK && s->is_unconverged ? SMITH_FEW_ITERATIONS : status;
}

/* The solution at any time from t_before to t. `y` may be the stepper's own only at t. */
static inline smith_status smith_interpolate(const smith_stepper *s, smith_real t, smith_real *y)
{
    if (s->method == NULL ||
        !(t >= smith_smaller(s->t_before, s->t) && t <= smith_larger(s->t_before, s->t)))
        return SMITH_BAD_ARGUMENT;
    const bool is_inside = t != s->t || (s->reach > 0 && smith_time_to(s, t) != 0);
    if (is_inside && y == s->y)
        return SMITH_BAD_ARGUMENT;
    if (is_inside)
        s->method->interpolate(s, t, y);
    else
        for (size_t i = 0; i < s->size; i++)
            y[i] = s->y[i];
    return SMITH_OK;
}

#ifdef __cplusplus
}
#endif

#endif
