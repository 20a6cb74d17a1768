/* With S = (shift M - J)^-1, the map x -> x - shift S M x keeps the null space of M, and shrinks a
 * mode with eigenvalue mu by about |mu| / shift. So at index 1 and a shift large enough, its powers
 * project on that space, and the projection of S f is Newton's correction for the constraints. */
#include "smith_consistent.h"

#include <string.h>

#include "smith_newton.h"

/* The eigenvalues are unknown, so the shift grows until it works: by 2^128 at most in all. */
enum { MAX_SHIFTS = 16, SHIFT_GROWTH = 256 };
enum { STATE, TRIAL, CHANGE, TRIAL_CHANGE, PART, IMAGINARY };

typedef struct {
    smith_consistent *start;
    smith_stepper *s;
    size_t n;
    smith_real *const *v;
} start_work;

/* Infinite if anything is NaN. */
static smith_real largest(const start_work *w, const smith_real *x)
{
    smith_real size = 0;
    for (size_t i = 0; i < w->n; i++)
        size = isnan(x[i]) ? (smith_real)INFINITY : smith_larger(size, fabs(x[i]));
    return smith_largest_of_all(w->s, size);
}

static void times_mass(const start_work *w, const smith_real *x, smith_real *product)
{
    w->start->linear->method->times_mass(w->start->linear->work, x, product);
}

/* x = scale S x */
static smith_status solve(const start_work *w, smith_real scale, smith_real *x)
{
    const smith_linear *linear = w->start->linear;
    for (size_t i = 0; i < w->n; i++) {
        x[i] *= scale;
        w->v[IMAGINARY][i] = 0;
    }
    return smith_status_of_all(w->s, linear->method->solve(linear->work, 0, x, w->v[IMAGINARY]));
}

static smith_status project(const start_work *w, smith_real *x)
{
    smith_real *part = w->v[PART], size = (smith_real)INFINITY;
    const smith_real negligible = SMITH_EPSILON * SMITH_EPSILON * largest(w, x);
    for (bool shrinks = true; shrinks && size > negligible;) {
        times_mass(w, x, part);
        const smith_status status = solve(w, w->start->shift, part);
        if (status != SMITH_OK)
            return status;
        for (size_t i = 0; i < w->n; i++)
            x[i] -= part[i];
        const smith_real last_size = size;
        size = largest(w, part);
        shrinks = 8 * size < last_size;
    }
    /* What was still shrinking is on its way to zero, and a state at zero should stay there. */
    for (size_t i = 0; size <= negligible && i < w->n; i++)
        x[i] = fabs(x[i]) < fabs(part[i]) ? 0 : x[i];
    return SMITH_OK;
}

/* Projects an arbitrary vector, and sees whether every row of M then finds it null. */
static smith_status try_shift(const start_work *w)
{
    const smith_linear *linear = w->start->linear;
    smith_real *x = w->v[CHANGE], *scale = w->v[TRIAL_CHANGE], *product = w->v[TRIAL];
    w->s->statistics.factorisations++;
    smith_status status =
        smith_status_of_all(w->s, linear->method->factor(linear->work, 0, w->start->shift, 0));
    memset(scale, 0, w->n * sizeof *scale);
    for (size_t draw = 0; draw < 2; draw++) {
        for (size_t i = 0; i < w->n; i++)
            x[i] = smith_scrambled(2 * i + draw);
        times_mass(w, x, product);
        for (size_t i = 0; i < w->n; i++)
            scale[i] += fabs(product[i]);
    }
    status = status == SMITH_OK ? project(w, x) : status;
    if (status != SMITH_OK)
        return status;
    times_mass(w, x, product);
    bool leaks = false;
    for (size_t i = 0; i < w->n; i++)
        leaks = leaks || !(fabs(product[i]) <= sqrt(SMITH_EPSILON) * scale[i]);
    w->start->is_singular = largest(w, x) > sqrt(SMITH_EPSILON);
    return smith_any_of_all(w->s, leaks) ? SMITH_HIGH_INDEX : SMITH_OK;
}

static smith_status linearise(const start_work *w)
{
    smith_consistent *start = w->start;
    const smith_real first_shift = start->shift;
    start->at.y = w->v[STATE];
    w->s->statistics.jacobians++;
    smith_status status = smith_status_of_all(
        w->s, start->linear->method->linearise(start->linear->work, &start->at));
    if (status != SMITH_OK)
        return status;
    for (int tries = 0; tries < MAX_SHIFTS && start->shift < 1 / SMITH_TINY; tries++) {
        status = try_shift(w);
        if (status == SMITH_OK || status == SMITH_STOPPED)
            return status;
        start->shift *= SHIFT_GROWTH;
    }
    start->shift = first_shift;
    return SMITH_HIGH_INDEX;
}

static smith_status rates(const start_work *w, const smith_real *y, smith_real *f)
{
    const smith_point *at = &w->start->at;
    const smith_status status = smith_status_of_all(w->s, at->rates(at->stepper, at->t, y, f));
    return status != SMITH_OK || isfinite(largest(w, f)) ? status : SMITH_NOT_FINITE;
}

/* `whole` is the size of S f, whose rounding the correction inherits. */
static smith_status find_change(const start_work *w, const smith_real *y, smith_real *change,
                                smith_real *whole)
{
    smith_status status = rates(w, y, change);
    status = status == SMITH_OK ? solve(w, 1, change) : status;
    *whole = largest(w, change);
    return status == SMITH_OK ? project(w, change) : status;
}

static smith_status try_part(void *work, smith_real part, smith_real *left)
{
    const start_work *w = work;
    for (size_t i = 0; i < w->n; i++)
        w->v[TRIAL][i] = w->v[STATE][i] + part * w->v[CHANGE][i];
    smith_real whole = 0;
    const smith_status status = find_change(w, w->v[TRIAL], w->v[TRIAL_CHANGE], &whole);
    *left = largest(w, w->v[TRIAL_CHANGE]);
    return status;
}

static smith_status iterate(start_work *w)
{
    smith_real *y = w->v[STATE], *change = w->v[CHANGE];
    for (int count = 0; count < SMITH_DAMPED_ITERATIONS; count++) {
        smith_status status = linearise(w);
        if (status == SMITH_HIGH_INDEX && count > 0)
            return SMITH_INCONSISTENT;
        if (status != SMITH_OK || !w->start->is_singular)
            return status;
        smith_real whole = 0;
        status = find_change(w, y, change, &whole);
        if (status != SMITH_OK ||
            !smith_any_of_all(w->s, !smith_is_settled(change, y, w->n, SMITH_SETTLED, 0)))
            return status;
        const bool is_rounding =
            !smith_any_of_all(w->s, !smith_is_rounding(change, y, w->n, largest(w, y) + whole));
        status = smith_line_search(try_part, w, largest(w, change),
                                   is_rounding ? 1 : SMITH_DAMPED_TRIES);
        if (status != SMITH_OK)
            return status == SMITH_INCONSISTENT && is_rounding ? SMITH_OK : status;
        memcpy(y, w->v[TRIAL], w->n * sizeof *y);
    }
    return SMITH_INCONSISTENT;
}

/* Refines shift S f, which is the slope but for the modes' |mu| / shift. */
static smith_status find_slope(const start_work *w)
{
    smith_real *f = w->v[CHANGE], *part = w->v[PART], *slope = w->s->slope;
    smith_real size = (smith_real)INFINITY;
    smith_status status = rates(w, w->v[STATE], f);
    memset(slope, 0, w->n * sizeof *slope);
    while (status == SMITH_OK) {
        times_mass(w, slope, part);
        for (size_t i = 0; i < w->n; i++)
            part[i] = f[i] - part[i];
        status = solve(w, w->start->shift, part);
        const smith_real last_size = size;
        size = largest(w, part);
        if (!(2 * size < last_size) || size <= SMITH_EPSILON * largest(w, slope))
            break;
        for (size_t i = 0; i < w->n; i++)
            slope[i] += part[i];
    }
    return status;
}

smith_status smith_start_consistently(smith_consistent *start)
{
    smith_stepper *s = start->stepper;
    start_work w = {start, s, s->size, start->vectors};
    memcpy(w.v[STATE], s->y, w.n * sizeof *s->y);
    smith_status status = iterate(&w);
    status = status == SMITH_OK ? find_slope(&w) : status;
    if (status == SMITH_OK)
        memcpy(s->y, w.v[STATE], w.n * sizeof *s->y);
    return status;
}
