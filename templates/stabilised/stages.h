/* ---- The stages ---- */

#ifdef T_stages

/* Yields the stages in order. Starts as {0}. */
typedef struct {
    long done;
} stage_walk;

static stage next_stage(stage_walk *walk, const step_plan *plan)
{
    (void)plan;
    return STAGES[walk->done++];
}
#else

/* Yields the stages in order. Starts as {0}. */
typedef struct {
    long done;
    /* C_j(w0) - 1 and the first two derivatives, for j = done, and their rises from j - 1. */
    smith_real value[3], rise[3];
    smith_real weight; /* b_j */
} stage_walk;

static void raise_degree(stage_walk *walk, smith_real offset)
{
    smith_real *value = walk->value, *rise = walk->rise;
    const smith_real twice = walk->done++ == 0 ? 1 : 2;
    rise[2] += twice * (offset * value[2] + 2 * value[1]);
    rise[1] += twice * (offset * value[1] + (1 + value[0]));
    rise[0] += twice * offset * (1 + value[0]);
    for (int d = 0; d < 3; d++)
        value[d] += rise[d];
}

static stage next_stage(stage_walk *walk, const step_plan *plan)
{
    const smith_real last = walk->weight, value = 1 + walk->value[0], slope = walk->value[1];
    raise_degree(walk, plan->offset);
#ifdef T_is_linear
    walk->weight = 1 / (1 + walk->value[0]);
#else
    /* The first stage borrows the weight of the second. */
    const smith_real w0 = 1 + plan->offset;
    walk->weight =
        walk->done == 1 ? 1 / (4 * w0 * w0) : walk->value[2] / (walk->value[1] * walk->value[1]);
#endif
    if (walk->done == 1)
        return (stage){{[GAIN] = plan->scale, [WEIGHT] = walk->weight}};
    const smith_real inverse = 1 / last;
    return (stage){{[TIME] = smith_smaller(plan->scale * last * slope, 1),
                    [PULL] = 2 * plan->offset * inverse,
                    [GAIN] = 2 * plan->scale * inverse,
                    [LAG] = 1 - last * value,
                    [STRETCH] = (walk->weight - last) * inverse,
                    [WEIGHT] = walk->weight}};
}
#endif

static void first_stage(size_t chunks, stage k, smith_real *restrict state,
                        smith_real *restrict increment, const smith_real *restrict y,
                        const smith_real *restrict slope)
{
    for (size_t i = 0; i < chunks * CHUNK; i++) {
        increment[i] = k.c[GAIN] * slope[i];
        state[i] = y[i] + k.c[WEIGHT] * increment[i];
    }
}

static void later_stage(size_t chunks, stage k, smith_real *restrict state,
                        smith_real *restrict increment, const smith_real *restrict f,
                        const smith_real *restrict y, const smith_real *restrict slope)
{
#ifdef T_is_linear
    if (k.c[PULL] == 0) { /* undamped: every b_j is 1 */
        for (size_t i = 0; i < chunks * CHUNK; i++) {
            increment[i] += k.c[GAIN] * f[i];
            state[i] += increment[i];
        }
        return;
    }
#endif
    for (size_t i = 0; i < chunks * CHUNK; i++) {
        const smith_real rise = state[i] - y[i];
        increment[i] += k.c[PULL] * rise + k.c[GAIN] * (f[i] - k.c[LAG] * slope[i]);
        state[i] += k.c[STRETCH] * rise + k.c[WEIGHT] * increment[i];
    }
}

/* Leaves the end of the step in `other`, and f there in `other_slope`. */
static smith_status run_stages(smith_stepper *s, smith_real t_next)
{
    enum { BLOCK = 1024 }; /* chunks */
    const step_vectors *v = vectors_of(s);
    const step_plan *plan = &memory_of(s)->plan;
    const smith_real h = memory_of(s)->step;
    stage_walk walk = {0};
    stage k = next_stage(&walk, plan);
    k.c[GAIN] *= h;
    first_stage(v->chunks, k, v->other, v->other_slope, s->y, s->slope);
    while (walk.done < plan->stages) {
        k = next_stage(&walk, plan);
        k.c[GAIN] *= h;
        /* Measured from the end, no stage can round to a time past it. */
        const smith_real t = t_next - (1 - k.c[TIME]) * h;
        const smith_status status = evaluate(s, t, v->other, s->scratch);
        if (status != SMITH_OK)
            return status;
        /* Blocks run backwards, since f has probably left the last ones in the cache. */
        for (size_t left = v->chunks; left > 0;) {
            const size_t chunks = left < BLOCK ? left : BLOCK;
            left -= chunks;
            const size_t at = left * CHUNK;
            later_stage(chunks, k, v->other + at, v->other_slope + at, s->scratch + at, s->y + at,
                        s->slope + at);
        }
    }
    return evaluate(s, t_next, v->other, v->other_slope);
}

/* Whether the step enlarges a mode with this z. It runs the stages on y' = z y from y = 1. */
static bool amplifies(const step_plan *plan, smith_complex_number z)
{
    smith_complex_number rise = {0, 0}, increment = {0, 0};
    for (stage_walk walk = {0}; walk.done < plan->stages;) {
        const stage k = next_stage(&walk, plan);
        const smith_real real = 1 - k.c[LAG] + rise.re;
        increment.re += k.c[PULL] * rise.re + k.c[GAIN] * (z.re * real - z.im * rise.im);
        increment.im += k.c[PULL] * rise.im + k.c[GAIN] * (z.re * rise.im + z.im * real);
        rise.re += k.c[STRETCH] * rise.re + k.c[WEIGHT] * increment.re;
        rise.im += k.c[STRETCH] * rise.im + k.c[WEIGHT] * increment.im;
    }
    return !(hypot(1 + rise.re, rise.im) <= 1 + sqrt(SMITH_EPSILON));
}
