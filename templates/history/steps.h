// The steps that a history keeps, in a ring in the caller's memory.

/* At the part x of a step, `first` plus x times a Chebyshev series in 2 x - 1. */
typedef struct {
    smith_real first, c[DEGREE];
} polynomial;

/* For each group of states, the lowest derivative that may jump at some time. */
typedef struct {
    unsigned char of[GROUPS];
} smoothness;

/* It lasts until the next starts, which is before its own end if it was cut short. */
typedef struct {
    smith_real start, inverse_length;
    smith_real scale;    /* of its finest feature; infinite if it is straight */
    smoothness order;    /* at its start */
    bool is_break[KEPT]; /* for that state */
    polynomial of[KEPT];
} history_step;

/* Steps are numbered from 1, and 0 stands for the given history. Those from `first` up to `end` are
 * the times from one breaking point up to the next. If there is no next yet, `to` is infinite, and
 * `end` is as far as the search for one has come. */
typedef struct {
    size_t first, end;
    smith_real from, to;
} history_piece;

typedef struct {
    smith_real lag;                /* at `now` */
    smith_real pace;               /* of t - lag, in the last step */
    history_piece held, last_held; /* since the last restart, and in the last step taken */
    size_t cursor;                 /* the step last read */
} past_track;

#ifdef T_integral_count
/* A step reads each integral at its nodes, at its start and at one more point. */
enum { REMEMBERED = DEGREE + 2 };

typedef struct {
    smith_real sum, size; /* of the integrand, and of its absolute value */
} integral_part;

/* A long panel of the past: the integrals over it of the state times the Lagrange polynomials of
 * Gauss's points, and the mean size of the state. So many are kept of each of so many widths. */
enum { PANEL_WIDTHS = 32, PANELS_OF_A_WIDTH = 8 };
typedef struct {
    smith_real low, high;
    smith_real weights[POINTS], size;
} panel_moments;

/* The ages t - s at which a kernel has narrow parts, which act like lags, and the least width. */
typedef struct {
    smith_real youngest, oldest, width;
} kernel_peaks;

typedef struct {
    smith_real constants[CONSTANTS + 1];
    smith_enclosure enclosures[LONGEST_INTEGRAND];
    kernel_peaks narrow[INTEGRALS];                /* as the last attempt found them */
    smith_real bounds[KEPT];                       /* on the kept states so far */
    smith_real sizes[INTEGRALS], usual[INTEGRALS]; /* when last read, and in the last step taken */
    /* The parts before `now`, which no iteration changes, at the latest times asked for. */
    struct {
        smith_real times[REMEMBERED];
        integral_part parts[REMEMBERED];
        size_t count;
    } older[INTEGRALS];
    panel_moments panels[INTEGRALS][PANEL_WIDTHS][PANELS_OF_A_WIDTH];
    bool is_in_doubt;
} integral_work;
#endif

typedef struct {
    smith_lags past; /* first, so that the stepper's pointer is to the whole */
    const void *work;
    const smith_real *parameters, *held;
    history_step *ring;
    size_t capacity, oldest_place;
    size_t oldest, newest;
    smith_real start, now;         /* of the run, and of the step to come */
    smith_real span;               /* the caller's least for what is kept */
    smith_real longest, shortest;  /* lag so far, and lag at the last restart */
    smith_tolerance tolerance;     /* of the last attempt */
    smith_real accuracy;           /* its relative part, but well above rounding */
    smith_real future;             /* where a lag was found to turn negative, or infinity */
    smoothness order;              /* at `now` */
    bool has_restarted;            /* since the last step taken */
    bool is_on_trial, reads_trial; /* a step is being solved for, and some lag may lie in it */
    bool has_been_negative[KEPT];  /* beyond the tolerance, at the end of some step */
    history_step trial;
    past_track tracks[PASTS];
    smith_real lags[PASTS], values[JACOBIAN_VALUES]; /* at the point last read */
#ifdef T_tests_gentleness
    smith_real radii[VALUES];
#endif
#ifdef T_integral_count
    integral_work integrals;
#endif
} history;

/* Sets the polynomials of the step on trial, from its unknowns as they stand. */
static void fit_trial(const void *work, polynomial *of);

static inline history *history_of(const smith_stepper *s)
{
    return (history *)s->past;
}

static inline history_step *step_numbered(const history *h, size_t number)
{
    const size_t place = h->oldest_place + (number - h->oldest);
    return h->ring + (place < h->capacity ? place : place - h->capacity);
}

/* By Clenshaw's recurrence. */
static inline smith_real step_value(const history_step *step, size_t kept, smith_real t)
{
    const polynomial *own = &step->of[kept];
    const smith_real x = (t - step->start) * step->inverse_length, twice = 4 * x - 2;
    smith_real next = 0, later = 0;
    SMITH_UNROLL
    for (int k = DEGREE - 1; k > 0; k--) {
        const smith_real term = own->c[k] - later + twice * next;
        later = next;
        next = term;
    }
    return own->first + x * (own->c[0] - later + twice / 2 * next);
}

/* Among the steps from `first` to `last`, the last to start by t, or else the first. The search
 * begins at `near`. */
static inline size_t find_step(const history *h, size_t near, size_t first, size_t last,
                               smith_real t)
{
    first = first > h->oldest ? first : h->oldest;
    near = near < last ? near : last;
    near = near > first ? near : first;
    while (near < last && step_numbered(h, near + 1)->start <= t)
        near++;
    while (near > first && step_numbered(h, near)->start > t)
        near--;
    return near;
}

/* Times that are this close are one, since sums of lags round differently. */
static inline smith_real slack_at(const history *h, smith_real t)
{
    return smith_roundings(SMITH_BREAK_ROUNDINGS, smith_larger(fabs(t), fabs(h->start)));
}

/* Drops the steps that no lag reaches from the last one. A lag that varies may yet grow. */
static void drop_old_steps(history *h)
{
    enum { GROWTH = LAGS_VARY ? 2 : 1 };
    if (h->oldest >= h->newest)
        return;
    const smith_real reach = smith_larger(GROWTH * h->longest, h->span);
    const smith_real needed = step_numbered(h, h->newest)->start - reach - slack_at(h, h->now);
    for (; h->oldest < h->newest && step_numbered(h, h->oldest + 1)->start < needed; h->oldest++)
        h->oldest_place = h->oldest_place + 1 < h->capacity ? h->oldest_place + 1 : 0;
}

static bool is_full(const history *h)
{
    return h->newest + 1 - h->oldest == h->capacity;
}

static smith_status move_steps(history *h, void *memory, size_t bytes)
{
    const size_t count = h->newest + 1 - h->oldest;
    const size_t capacity = bytes > SMITH_LINE ? (bytes - SMITH_LINE) / sizeof(history_step) : 0;
    if (capacity <= count)
        return SMITH_SMALL_WORKSPACE;
    history_step *ring = (void *)smith_arena_in(memory).start;
    for (size_t i = 0; i < count; i++)
        ring[i] = *step_numbered(h, h->oldest + i);
    h->ring = ring;
    h->capacity = capacity;
    h->oldest_place = 0;
    return SMITH_OK;
}
