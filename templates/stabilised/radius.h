/* ---- The spectral radius ---- */

/* The power method approaches the radius from below. */
static const smith_real RADIUS_MARGIN = (smith_real)1.2;
enum {
    /* From a random direction, the first few powers may agree by chance. */
    FEWEST_COLD_POWERS = 8,
    MOST_POWERS = 50,
    /* The powers have settled once they agree to one part in this, far within the margin. */
    SETTLED = 100,
    /* While the radius changes by less than one part in this, it is estimated ever less often: but
     * at least once in so many steps. */
    STEADY = 20,
    LONGEST_INTERVAL = 32
};

/* A point at which to apply df/dy, and the norm of the increments that do so. */
typedef struct {
    smith_real t, increment;
    const smith_real *y, *f;
} base_point;

static base_point base_at(const smith_stepper *s, smith_real t, const smith_real *y,
                          const smith_real *f)
{
    const smith_real size = norm(s, y), motion = fabs(memory_of(s)->step) * norm(s, f);
#ifdef T_is_linear
    /* f is linear, so a large increment is the most accurate. */
    const smith_real increment = size + motion;
#else
    /* h f overstates how far a stiff mode moves, so only as much counts as clears its rounding. */
    enum { ROUNDINGS = 1024 };
    const smith_real increment = smith_increment(size, ROUNDINGS * sqrt(SMITH_EPSILON) * motion, 0);
#endif
    return (base_point){t, increment > NEGLIGIBLE ? increment : sqrt(SMITH_EPSILON), y, f};
}

/* Puts df/dy times the direction, whose norm is 1, in the scratch space, and gives the norm of
 * that. */
static smith_status apply_jacobian(smith_stepper *s, const base_point *at, smith_real *size)
{
    smith_real *direction = vectors_of(s)->direction;
    smith_status status = SMITH_NOT_FINITE;
    combine(s, at->increment, direction, 1, at->y);
    for (int tries = 0; tries < 2 && status == SMITH_NOT_FINITE; tries++) {
        /* f may be undefined where a state changes sign. */
        for (size_t i = 0; tries > 0 && i < s->size; i++)
            if ((direction[i] < 0) != (at->y[i] < 0))
                direction[i] = at->y[i];
        status = evaluate(s, at->t, direction, s->scratch);
        if (status != SMITH_OK)
            continue;
        subtract(s, 1 / at->increment, s->scratch, at->f);
        *size = norm(s, s->scratch);
        status = isfinite(*size) ? SMITH_OK : SMITH_NOT_FINITE;
    }
    subtract(s, 1 / at->increment, direction, at->y);
    return status;
}

/* Adds noise of this weight to the direction, so that it lacks no mode, and scales it to norm 1. */
static void stir_direction(smith_stepper *s, smith_real weight)
{
    smith_real *direction = vectors_of(s)->direction;
    uint32_t state = (uint32_t)s->statistics.evaluations;
    for (size_t i = 0; i < s->size; i++) {
        state = (state ^ state >> 15) * 1664525U + 1013904223U;
        const smith_real noise = weight * (1 + (smith_real)(state >> 16 & 0x7fff) / 16384) / 2;
        s->scratch[i] =
            (isfinite(direction[i]) ? direction[i] : 0) + (state >> 31 ? noise : -noise);
    }
    assign(s, direction, 1 / smith_larger(norm(s, s->scratch), SMITH_TINY), s->scratch);
}

/* The power method. If f is undefined near the point, the estimate stays as it was. */
static smith_status estimate_radius(smith_stepper *s, const base_point *at)
{
    radius_memory *radius = &memory_of(s)->radius;
    const int fewest = radius->is_warm ? 2 : FEWEST_COLD_POWERS;
    smith_real last = 0, size = 0, before_last = 0;
    stir_direction(s, radius->is_warm ? (smith_real)1 / 64 : (smith_real)1 / 2);
    for (int powers = 1; powers <= MOST_POWERS; powers++) {
        const smith_status status = apply_jacobian(s, at, &size);
        if (status != SMITH_OK)
            return status == SMITH_STOPPED ? status : SMITH_OK;
        /* A pair of eigenvalues of one size makes the growth alternate. */
        radius->estimate = powers > 2 ? sqrt(size) * sqrt(last) : size;
        if (size <= SMITH_TINY)
            break;
        assign(s, vectors_of(s)->direction, 1 / size, s->scratch);
        if (powers >= fewest &&
            (SETTLED * fabs(size - last) <= size || SETTLED * fabs(size - before_last) <= size))
            break;
        before_last = last;
        last = size;
    }
    radius->is_warm = size > SMITH_TINY;
    return SMITH_OK;
}

/* Estimates at the start of the step: the more often, the faster the radius changes. */
static smith_status renew_estimate(smith_stepper *s)
{
    radius_memory *radius = &memory_of(s)->radius;
    const smith_real before = radius->estimate;
    const base_point start = base_at(s, s->t, s->y, s->slope);
    const smith_status status = estimate_radius(s, &start);
#ifdef T_is_linear
    radius->estimate = smith_larger(radius->estimate, before);
    radius->due = LONG_MAX;
#else
    if (radius->interval == 0 || STEADY * fabs(radius->estimate - before) > before)
        radius->interval = 1;
    else if (radius->interval < LONGEST_INTERVAL)
        radius->interval *= 2;
    radius->due = s->statistics.steps + radius->interval;
#endif
    return status;
}

/* The system's bound is trusted until an estimate has passed it. */
static smith_real radius_to_cover(const radius_memory *radius)
{
    return radius->estimate > radius->bound ? RADIUS_MARGIN * radius->estimate : radius->bound;
}

/* A bound that would forbid a fixed step may be loose, so an estimate has the last word. */
static smith_status update_radius(smith_stepper *s, bool is_fixed)
{
    step_memory *memory = memory_of(s);
    radius_memory *radius = &memory->radius;
    const smith_status status = system_bound(s, &radius->bound);
    const bool needs_estimate = radius->estimate > radius->bound ||
                                (is_fixed && fabs(memory->step) * radius->bound > REACH);
    if (status != SMITH_OK || !needs_estimate || s->statistics.steps < radius->due)
        return status;
    return renew_estimate(s);
}
