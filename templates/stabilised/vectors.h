// The work of an explicit Chebyshev stepper, and its vector arithmetic.

/* ---- Vectors ---- */

/* Vectors are padded with zeros to whole chunks, so that loops need no remainder and compilers
 * vectorise them at -O2. */
enum { CHUNK = SMITH_REAL_BITS > 53 ? 1 : SMITH_LINE / sizeof(smith_real) };

/* Only in float is a run long enough for the rounding of y to be worth a vector. */
enum { CARRIES = SMITH_REAL_BITS <= 24 };

typedef struct {
    size_t chunks;    /* in a vector */
    smith_real count; /* of equations, over all processes */
    /* With y, the slope and the scratch space of the smith_stepper, these are all the vectors.
     * A trial leaves its state in `other` and f there in `other_slope`. Once it is accepted, they
     * hold the step's start and its chord, for dense output. */
    smith_real *other, *other_slope;
    smith_real *direction; /* a direction for df/dy */
    smith_real *carry;     /* what rounding has left out of y */
#ifdef T_fits_lambda
    smith_real lambda; /* the caller's, or 0 */
#endif
} step_vectors;

/* What is known of the spectral radius. */
typedef struct {
    smith_real bound;    /* the system's own, or -1 */
    smith_real estimate; /* by the power method, or 0 */
    bool is_warm;        /* the direction is where the power method left it */
    long due, interval;  /* the count of steps at which to estimate again, and since the last */
} radius_memory;

/* What is known of the errors; see `inspect`. */
typedef struct {
    smith_real piled, steps; /* since the last inspection: the errors' sum, and their number */
    smith_real calm;         /* the smallest of them */
    smith_real drift;        /* what eigenvalues off the negative axis have added, in tolerances */
    smith_real peak;         /* the largest norm of y */
} spectrum_watch;

typedef struct {
    long stages;
    smith_real offset, scale; /* w0 - 1 and w1 */
    smith_real reach;         /* it is stable for z in [-reach, 0] */
    smith_real fit;           /* it is exact at this z, as well as at 0 */
} step_plan;

/* All of it is forgotten at a restart. */
typedef struct {
    radius_memory radius;
    spectrum_watch watch;
    step_plan plan;
    smith_real step; /* the last one tried, with its sign */
    bool is_stale;   /* the control raised its end, so the slope is not that at y */
    bool is_rough;   /* its slopes say nothing of the path between its ends */
} step_memory;

typedef struct {
    system_work system;
    step_vectors vectors;
    step_memory memory;
#ifdef T_discs
    smith_real entries[ENTRIES];
#endif
} step_work;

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
