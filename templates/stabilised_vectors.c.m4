m4_dnl The vector arithmetic of an explicit Chebyshev stepper.

/* ---- Vectors ---- */

static step_vectors *vectors_of(const smith_stepper *s)
{
    return &((step_work *)s->work)->vectors;
}

static step_memory *memory_of(const smith_stepper *s)
{
    return &((step_work *)s->work)->memory;
}

/* x = a x + b y */
static void combine(const smith_stepper *s, smith_real a, smith_real *restrict x, smith_real b,
                    const smith_real *restrict y)
{
    const size_t length = vectors_of(s)->chunks * CHUNK;
    for (size_t i = 0; i < length; i++)
        x[i] = a * x[i] + b * y[i];
}

/* x = a (x - y) */
static void subtract(const smith_stepper *s, smith_real a, smith_real *restrict x,
                     const smith_real *restrict y)
{
    const size_t length = vectors_of(s)->chunks * CHUNK;
    for (size_t i = 0; i < length; i++)
        x[i] = a * (x[i] - y[i]);
}

/* x = b y */
static void assign(const smith_stepper *s, smith_real *restrict x, smith_real b,
                   const smith_real *restrict y)
{
    const size_t length = vectors_of(s)->chunks * CHUNK;
    for (size_t i = 0; i < length; i++)
        x[i] = b * y[i];
}

/* The sum of a chunk, over all processes, divided by the number of equations. */
static smith_real mean_of(const smith_stepper *s, const smith_real lanes[CHUNK])
{
    smith_real sum = 0;
    for (size_t k = 0; k < CHUNK; k++)
        sum += lanes[k];
    return smith_sum_of_all(s, sum) / vectors_of(s)->count;
}

/* The mean of (a x) (a y). */
static smith_real scaled_dot(const smith_stepper *s, smith_real a, const smith_real *x,
                             const smith_real *y)
{
    const step_vectors *v = vectors_of(s);
    smith_real lanes[CHUNK] = {0};
    for (size_t at = 0; at < v->chunks * CHUNK; at += CHUNK)
        for (size_t k = 0; k < CHUNK; k++)
            lanes[k] += (a * x[at + k]) * (a * y[at + k]);
    return mean_of(s, lanes);
}

static smith_real dot(const smith_stepper *s, const smith_real *x, const smith_real *y)
{
    return scaled_dot(s, 1, x, y);
}

/* The root mean square, even where the squares would leave the range. It is finite only if x is. */
static smith_real norm(const smith_stepper *s, const smith_real *x)
{
    const smith_real square = dot(s, x, x);
    if (isfinite(square) && square >= SMITH_TINY * SMITH_TINY)
        return sqrt(square);
    const smith_real scale = square < 1 ? 1 / SMITH_TINY : SMITH_TINY * SMITH_EPSILON;
    return sqrt(scaled_dot(s, scale, x, x)) / scale;
}

/* Below this norm, a vector's digits run out and it counts as zero. */
#define NEGLIGIBLE (SMITH_TINY * SMITH_TINY)

static size_t count_negatives(const smith_stepper *s, const smith_real *x)
{
    const size_t length = vectors_of(s)->chunks * CHUNK;
    size_t count = 0;
    for (size_t i = 0; i < length; i++)
        count += x[i] < 0;
    return count;
}
