m4_dnl The recurrence of an explicit Chebyshev stepper.
m4_dnl   T_stage_rows   with T_stages

/* ---- The stages ---- */

enum { TIME, PULL, GAIN, LAG, STRETCH, WEIGHT, COEFFICIENTS };

typedef struct {
    smith_real c[COEFFICIENTS];
} stage;
m4_ifdef(«T_stages», «
/* A comment gives a row's exact values, unless they are its decimals or too long for a line. */
static const stage STAGES[T_stages] = {
T_stage_rows};

/* Yields the stages in order. Starts as {0}. */
typedef struct {
    long done;
} stage_walk;

static stage next_stage(stage_walk *walk, const step_plan *plan)
{
    (void)plan;
    return STAGES[walk->done++];
}
», «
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
m4_ifdef(«T_is_linear», «m4_dnl
    walk->weight = 1 / (1 + walk->value[0]);
», «m4_dnl
    /* The first stage borrows the weight of the second. */
    const smith_real w0 = 1 + plan->offset;
    walk->weight =
        walk->done == 1 ? 1 / (4 * w0 * w0) : walk->value[2] / (walk->value[1] * walk->value[1]);
»)m4_dnl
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
»)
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
m4_ifdef(«T_is_linear», «m4_dnl
    if (k.c[PULL] == 0) { /* undamped: every b_j is 1 */
        for (size_t i = 0; i < chunks * CHUNK; i++) {
            increment[i] += k.c[GAIN] * f[i];
            state[i] += increment[i];
        }
        return;
    }
»)m4_dnl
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
    const smith_real h = t_next - s->t;
    stage_walk walk = {0};
    stage k = next_stage(&walk, plan);
    k.c[GAIN] *= h;
    first_stage(v->chunks, k, v->other, v->other_slope, s->y, s->slope);
    while (walk.done < plan->stages) {
        k = next_stage(&walk, plan);
        k.c[GAIN] *= h;
        /* Measured from the end, no stage can round to a time past it. */
        const smith_real t = t_next - (1 - k.c[TIME]) * h;
        const smith_status status = system_rates(s, t, v->other, s->scratch);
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
    return system_rates(s, t_next, v->other, v->other_slope);
}

typedef struct {
    smith_real real, imaginary;
} complex_value;

/* Whether the step enlarges a mode with this z. It runs the stages on y' = z y from y = 1. */
static bool amplifies(const step_plan *plan, complex_value z)
{
    complex_value rise = {0, 0}, increment = {0, 0};
    for (stage_walk walk = {0}; walk.done < plan->stages;) {
        const stage k = next_stage(&walk, plan);
        const smith_real real = 1 - k.c[LAG] + rise.real;
        increment.real +=
            k.c[PULL] * rise.real + k.c[GAIN] * (z.real * real - z.imaginary * rise.imaginary);
        increment.imaginary +=
            k.c[PULL] * rise.imaginary + k.c[GAIN] * (z.real * rise.imaginary + z.imaginary * real);
        rise.real += k.c[STRETCH] * rise.real + k.c[WEIGHT] * increment.real;
        rise.imaginary += k.c[STRETCH] * rise.imaginary + k.c[WEIGHT] * increment.imaginary;
    }
    return !(hypot(1 + rise.real, rise.imaginary) <= 1 + sqrt(SMITH_EPSILON));
}
