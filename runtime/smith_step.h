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

/* A model's smooth pulses in time. A step in the direction 1 or -1 that is no longer than the
 * reciprocal of the pace cannot leap one. */
typedef struct {
    smith_real (*pace)(const smith_real *parameters, smith_real t, smith_real direction);
    const smith_real *parameters;
} smith_pulses;

typedef struct smith_stepper smith_stepper;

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
} smith_method;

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
    /* If not NULL, the states that the equations cannot make negative from the last restart. */
    const bool *stays_positive;
    const smith_system *spread; /* the system, if it is distributed; otherwise NULL */
    void *work;
    smith_real step; /* the signed length of the last step, before any event cut it short */
    bool has_mass;   /* so f is not the slope */
    bool was_raised; /* the control raised a state to zero at the end of the last step */
    /* If not NULL, nothing will interpolate in any step but the one that ends at this time. */
    const smith_real *only_end;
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

static inline void smith_restart(smith_stepper *s)
{
    s->started = false;
}

/* Carries out a restart that is due. */
static inline smith_status smith_prepare(smith_stepper *s)
{
    if (s->started)
        return SMITH_OK;
    s->t_before = s->t;
    const smith_status status = s->method->restart(s);
    s->started = status == SMITH_OK;
    return status;
}

static inline void smith_accept(smith_stepper *s, smith_real t_next)
{
    s->step = t_next - s->t;
    s->method->accept(s, t_next);
    s->t_before = s->t;
    s->t = t_next;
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

/* One step to `t_next`, with no error control. A failure leaves t and y as they were. A model's
 * branches are those at the start of the step; the driver also stops where they change, and
 * only the driver acts on events. */
static inline smith_status smith_step_to(smith_stepper *s, smith_real t_next)
{
    if (t_next * 0 != 0 || t_next == s->t) /* C++ has no isfinite for quad */
        return SMITH_BAD_ARGUMENT;
    smith_trial trial;
    smith_status status = smith_prepare(s);
    if (status == SMITH_OK)
        status = s->method->attempt(s, t_next, NULL, &trial);
    if (status != SMITH_OK)
        return status;
    s->was_raised = false;
    smith_accept(s, t_next);
    if (smith_has_left_branch(s))
        smith_restart(s);
    return SMITH_OK;
}

static inline smith_status smith_step(smith_stepper *s, smith_real h)
{
    return smith_step_to(s, s->t + h);
}

/* The solution at any time from t_before to t. `y` must not be the stepper's own. */
static inline smith_status smith_interpolate(const smith_stepper *s, smith_real t, smith_real *y)
{
    if (!(t >= smith_smaller(s->t_before, s->t) && t <= smith_larger(s->t_before, s->t)))
        return SMITH_BAD_ARGUMENT;
    if (t != s->t)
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
