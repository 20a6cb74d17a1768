/* ---- The step ---- */

/* Errors of e a step, relative to y, pile up to about e^(ORDER/(ORDER + 1)). So for a relative
 * accuracy r, a step may have this multiple of r^(1/ORDER) of the tolerance. */
static const smith_real LOCAL_SHARE = ORDER == 1 ? 40 : 4;

/* Runs a step that covers `needed`, leaves its defect in the scratch space, and gives the norm. */
static smith_status run_step(smith_stepper *s, smith_real t_next, smith_real needed, bool is_fixed,
                             smith_real *defect)
{
    smith_status status = plan_step(s, smith_smaller(needed, REACH), is_fixed);
    if (status == SMITH_OK)
        status = run_stages(s, t_next);
    if (status != SMITH_OK)
        return status;
    set_defect(s, s->scratch);
    *defect = norm(s, s->scratch);
    return isfinite(*defect) ? SMITH_OK : SMITH_NOT_FINITE;
}

typedef struct {
    smith_real errors[CHUNK], sizes[CHUNK], allowed[CHUNK];
} weighted_sums;

/* The control has tightened what is allowed by `factor`, which this undoes. */
static inline void add_weighted(weighted_sums *sums, size_t lane, smith_real error, smith_real size,
                                smith_real allowed, smith_real factor)
{
    const smith_real weight = factor / allowed;
    sums->errors[lane] += (weight * error) * (weight * error);
    sums->sizes[lane] += (weight * size) * (weight * size);
    sums->allowed[lane] += allowed;
}

/* The defect in units of what one step may have, which is no less than rounding puts in it. Also
 * sets `unit` to the mean of the tolerance that the caller asked for. */
static smith_real weigh_defect(const smith_stepper *s, const smith_tolerance *tolerance,
                               smith_real needed, smith_real *unit)
{
    const smith_real *y = s->y, *end = vectors_of(s)->other, *defect = s->scratch;
    const smith_real factor = tolerance->factor;
    const bool is_uniform = tolerance->relatives == NULL && tolerance->absolutes == NULL;
    const size_t chunked = is_uniform ? s->size / CHUNK * CHUNK : 0;
    weighted_sums sums = {{0}, {0}, {0}};
    for (size_t at = 0; at < chunked; at += CHUNK) {
        for (size_t k = 0; k < CHUNK; k++) {
            const smith_real size = smith_larger(fabs(y[at + k]), fabs(end[at + k]));
            const smith_real allowed = tolerance->absolute + tolerance->relative * size;
            add_weighted(&sums, k, defect[at + k], size, allowed, factor);
        }
    }
    for (size_t i = chunked; i < s->size; i++) {
        const smith_real size = smith_larger(fabs(y[i]), fabs(end[i]));
        add_weighted(&sums, 0, defect[i], size, smith_allowed(tolerance, i, size), factor);
    }
    *unit = mean_of(s, sums.allowed) / factor;
    const smith_real size = smith_larger(sqrt(mean_of(s, sums.sizes)), 1);
#ifdef T_is_linear
    const smith_real share = smith_smaller(LOCAL_SHARE / size, 1);
    const smith_real noise = SMITH_EPSILON * smith_smaller(needed, 1) * size;
#else
    (void)needed;
    const smith_real share = smith_smaller(LOCAL_SHARE / sqrt(size), 1);
    const smith_real noise = 2 * SMITH_EPSILON * size;
#endif
    return sqrt(mean_of(s, sums.errors)) / smith_larger(share, noise);
}

static smith_status controlled_step(smith_stepper *s, smith_real t_next,
                                    const smith_tolerance *tolerance, smith_real *error)
{
    step_memory *memory = memory_of(s);
    const smith_real needed = fabs(memory->step) * radius_to_cover(&memory->radius);
    if (needed > REACH)
        return SMITH_UNSTABLE;
    smith_real defect = 0, unit = 0;
    smith_status status = run_step(s, t_next, needed, false, &defect);
    if (status == SMITH_NOT_FINITE)
        return renew_estimate(s) == SMITH_STOPPED ? SMITH_STOPPED : status;
    if (status != SMITH_OK)
        return status;
    /* Nearing the reach counts as an error, so that the control levels off just below it. */
    const smith_real load = (smith_real)0.9 * needed / REACH;
    *error = smith_larger(load * (ORDER == 1 ? load : load * load),
                          weigh_defect(s, tolerance, needed, &unit));
    if (*error > 1)
        return defect > NEGLIGIBLE ? inspect(s, t_next, defect, 0) : SMITH_OK;
    return ORDER == 1 ? watch_spectrum(s, t_next, defect, unit, false) : SMITH_OK;
}

static smith_status check_fixed_step(smith_stepper *s, smith_real t_next, smith_real defect)
{
    const step_vectors *v = vectors_of(s);
    step_memory *memory = memory_of(s);
    const smith_real peak = smith_larger(memory->watch.peak, norm(s, v->other));
    const smith_real unit = smith_larger(FIXED_TOLERANCE * peak, NEGLIGIBLE);
    const smith_status status = watch_spectrum(s, t_next, defect, unit, true);
    if (status != SMITH_OK)
        return status;
    memory->watch.peak = peak;
#ifndef T_is_linear
    memory->is_rough = 4 * defect > chord_norm(s);
#endif
    return SMITH_OK;
}

/* A step that proves unstable is run again with more stages, if it may have them. */
static smith_status fixed_step(smith_stepper *s, smith_real t_next)
{
#ifdef T_stages
    enum { MOST_TRIES = 2 };
#else
    enum { MOST_TRIES = 10 };
#endif
    const step_memory *memory = memory_of(s);
    const radius_memory *radius = &memory->radius;
    const smith_real length = fabs(memory->step);
    /* Far from a smooth solution, the stages meet a larger radius than the ends do. */
    smith_real least = memory->is_rough ? 2 * length * radius_to_cover(radius) : 0, defect = 0;
    smith_status status = SMITH_OK;
    for (int tries = 0; tries < MOST_TRIES; tries++) {
        if (length * radius->estimate > REACH)
            return radius->bound >= 0 && length * radius->bound <= REACH ? SMITH_BAD_SPECTRUM
                                                                         : SMITH_UNSTABLE;
        const smith_real needed = smith_larger(length * radius_to_cover(radius), least);
        status = run_step(s, t_next, needed, true, &defect);
        if (status == SMITH_NOT_FINITE) {
            if (renew_estimate(s) == SMITH_STOPPED)
                return SMITH_STOPPED;
            least = 4 * smith_larger(needed, 2);
            continue;
        }
        if (status == SMITH_OK)
            status = check_fixed_step(s, t_next, defect);
        if (status != SMITH_UNSTABLE)
            return status;
    }
    return status == SMITH_UNSTABLE ? SMITH_BAD_SPECTRUM : status;
}

/* Between steps the runtime keeps switching functions there, and an overflow may have left its
 * mark. */
static void clear_padding(const smith_stepper *s)
{
    const step_vectors *v = vectors_of(s);
    for (size_t i = s->size; i < v->chunks * CHUNK; i++)
        s->scratch[i] = v->direction[i] = 0;
}

static smith_status renew_slope(smith_stepper *s)
{
    const smith_status status = evaluate(s, s->t, s->y, s->slope);
    return status == SMITH_OK && !isfinite(norm(s, s->slope)) ? SMITH_NOT_FINITE : status;
}

static smith_status restart_step(smith_stepper *s)
{
    *memory_of(s) = (step_memory){.watch.peak = norm(s, s->y)};
    memset(vectors_of(s)->direction, 0, s->size * sizeof *s->y);
    return SMITH_OK;
}

static smith_status attempt_step(smith_stepper *s, const step_request *step, smith_trial *trial)
{
    step_memory *memory = memory_of(s);
    trial->end = vectors_of(s)->other;
    s->t_before = s->t; /* the stages overwrite the last step's dense output */
    memory->step = step->h;
    memory->is_rough = memory->is_rough && step->is_fixed;
    clear_padding(s);
    smith_status status = memory->is_stale ? renew_slope(s) : SMITH_OK;
    memory->is_stale = status != SMITH_OK;
    if (status == SMITH_OK)
        status = update_radius(s, step->is_fixed);
    if (status != SMITH_OK)
        return status;
    return step->is_fixed ? fixed_step(s, step->t_next)
                          : controlled_step(s, step->t_next, step->tolerance, &trial->error);
}

/* Moves y to the end, and keeps the start in the end's place. */
static void advance(size_t chunks, smith_real *restrict y, smith_real *restrict end,
                    smith_real *restrict chord)
{
    for (size_t i = 0; i < chunks * CHUNK; i++) {
        const smith_real start = y[i];
        y[i] = end[i];
        chord[i] = end[i] - start;
        end[i] = start;
    }
}

/* The stages round each state many times. Where the trapezoidal rule agrees with them to that
 * rounding, its change is the better one, and what is left of it can be carried. */
static void carry_changes(const smith_stepper *s)
{
    const step_vectors *v = vectors_of(s);
    const smith_real rounding = (smith_real)(2 + memory_of(s)->plan.stages) * SMITH_EPSILON;
    for (size_t i = 0; i < s->size; i++) {
        const smith_real y = s->y[i], change = s->step / 2 * (s->slope[i] + v->other_slope[i]);
        const bool is_slight = fabs(change) <= sqrt(SMITH_EPSILON) * fabs(y);
        const bool agrees = is_slight && fabs(change - (v->other[i] - y)) <= rounding * fabs(y);
        const smith_real whole = change + rounding_left(v->carry[i], y);
        v->other[i] = agrees ? y + whole : v->other[i];
        v->carry[i] = agrees ? whole - (v->other[i] - y) : 0;
    }
}

static void accept_step(smith_stepper *s)
{
    step_vectors *v = vectors_of(s);
    if (CARRIES)
        carry_changes(s);
    smith_real *slope = v->other_slope;
    v->other_slope = s->slope;
    s->slope = slope;
    advance(v->chunks, s->y, v->other, v->other_slope);
    memory_of(s)->is_stale = s->was_raised;
}

/* It must not read y, which an event may have changed. */
static void interpolate_step(const smith_stepper *s, smith_real x, smith_real *y)
{
    const step_memory *memory = memory_of(s);
    const smith_real *start = vectors_of(s)->other, *chord = vectors_of(s)->other_slope;
#ifdef T_is_linear
    /* Along the chord, at the pace of the mode that the step fitted. */
    const smith_real fit = memory->plan.fit, part = fit < 0 ? expm1(x * fit) / expm1(fit) : x;
    for (size_t i = 0; i < s->size; i++)
        y[i] = start[i] + part * chord[i];
#else
    /* The parabola with the slope of the end; or the chord, after a rough step. */
    const smith_real h = s->step, bend = memory->is_rough ? 0 : x * (1 - x);
    for (size_t i = 0; i < s->size; i++)
        y[i] = start[i] + (x * chord[i] + bend * (chord[i] - h * s->slope[i]));
#endif
}

/* They lie in a row: y, the slope, those of step_vectors, and last the scratch space. */
enum { VECTORS = 6 + CARRIES };

static void lay_out_step(smith_stepper *s, smith_arena *arena, size_t size)
{
    step_work *w = smith_take(arena, 1, 1, sizeof *w);
    const size_t chunks = size / CHUNK + (size % CHUNK != 0), stride = chunks * CHUNK;
    smith_real *y = smith_take(arena, VECTORS, chunks, CHUNK * sizeof *y);
    smith_take(arena, 1, SCRATCH(0), sizeof *y);
    if (w == NULL)
        return;
    w->vectors = (step_vectors){.chunks = chunks,
                                .other = y + 2 * stride,
                                .other_slope = y + 3 * stride,
                                .direction = y + 4 * stride,
                                .carry = CARRIES ? y + 5 * stride : NULL};
    s->work = w;
    s->y = y;
    s->slope = y + stride;
    s->scratch = y + (VECTORS - 1) * stride;
}

static smith_status reset_step(smith_stepper *s)
{
    step_vectors *v = vectors_of(s);
    memset(s->y + s->size, 0, (VECTORS * v->chunks * CHUNK - s->size) * sizeof *s->y);
    v->count = smith_sum_of_all(s, (smith_real)s->size);
    return v->count > 0 ? SMITH_OK : SMITH_BAD_ARGUMENT;
}

#define STEP_TRAITS .order = ORDER, .error_power = ORDER + 1, .lanes = 1, .rounding = ROUNDING
