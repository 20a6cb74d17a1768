// The work of the large layout, and its loops over vectors.

/* The pieces depend on the size alone, so sums come out the same on any number of threads. */
enum { MAX_PIECES = SMITH_MAX_THREADS, KEPT_TERMS = KNOWN > 0 ? KNOWN : 1 };

typedef struct {
    system_work system;

    /* What the tasks report. The spare room keeps it off the cache lines that they read. */
    _Alignas(SMITH_LINE) smith_real sums[MAX_PIECES];
    smith_status statuses[WIDEST + SMITH_LINE / sizeof(smith_status)];

    /* Vectors end in zeros, up to a whole block. */
    smith_block *z[WIDEST], *k[WIDEST];             /* of the step on trial */
    smith_block *taken_z[WIDEST], *taken_k[WIDEST]; /* of the last step taken */
    smith_block *u[WIDEST];
    smith_block *r[WIDEST];      /* F, then the right sides, then the solutions */
    smith_block *slopes[WIDEST]; /* with a mass matrix: D z + E k, and M times that */
    smith_block *mass_slopes[WIDEST];
    smith_block *y, *y_before, *y_end, *slope, *point;
    smith_block *change, *carry; /* in y on trial, and what rounding has left out of y */
    smith_block *peak;           /* the largest |y| so far */
    smith_block *rounding_floor; /* with algebraic equations */
#ifdef T_kernel_block
    smith_block *jets_y, *jets_f; /* one block for each state */
#endif

    smith_stepper *stepper;
    smith_linear linear;
    size_t blocks;
    int pieces, threads;
    smith_real total_size; /* over all processes */

    /* The step on trial. */
    smith_team *team; /* NULL on one thread */
    step_request step;
    first_guess guess;
    bool is_carried;

    step_memory memory;
    bool is_singular;
    smith_real start_shift;
#ifdef T_has_model
    void *solver_workspace;
    size_t solver_bytes;
#endif
#ifdef T_kernel_mass
    smith_real mass[ENTRIES];
#endif
} step_work;

#define EACH_BLOCK(b, w, piece) \
    for (size_t b = piece_start(w, piece), end = piece_start(w, (piece) + 1); (b) < end; (b)++)
#define EACH_BELOW(j, count) \
    SMITH_UNROLL \
    for (int j = 0; (j) < (count); (j)++) /* NOLINT(bugprone-macro-parentheses): a name */

static size_t piece_start(const step_work *w, int piece)
{
    return w->blocks * (size_t)piece / (size_t)w->pieces;
}

static bool has_mass(const step_work *w)
{
    return TAKES_MASS && w->linear.has_mass;
}

/* Block b of each of a set of vectors. */
SMITH_INLINE void load(smith_block *x, smith_block *const *vectors, int count, size_t b)
{
    EACH_BELOW (j, count)
        x[j] = vectors[j][b];
}

/* Asks early for blocks that another thread may hold. A loop has more streams than the processor
 * follows by itself. */
SMITH_INLINE void fetch_ahead(const step_work *w, smith_block *const *vectors, int count, size_t b)
{
    enum { AHEAD = 6 };
    EACH_BELOW (j, count)
        smith_prefetch(&vectors[j][b + AHEAD < w->blocks ? b + AHEAD : b]);
}

/* sum + one output of a table. */
SMITH_INLINE smith_block add_output(smith_block sum, const table_row *table, int output,
                                    const smith_block *x, int count)
{
    EACH_BELOW (j, count)
        if (table[j].to[output] != 0)
            sum = smith_vadd(sum, smith_vscale(table[j].to[output], x[j]));
    return sum;
}

/* Adding to -0 costs nothing. */
SMITH_INLINE smith_block output_of(const table_row *table, int output, const smith_block *x,
                                   int count)
{
    return add_output(smith_vsplat(-(smith_real)0), table, output, x, count);
}

/* The larger of |a| and |b|, lane by lane. */
SMITH_INLINE smith_block larger_size(smith_block a, smith_block b)
{
#if SMITH_WIDTH > 1
    const smith_part_index sign = (smith_part_index)smith_vsplat(-(smith_real)0).part[0];
    SMITH_EACH_PART (p) {
        const smith_part_index x = (smith_part_index)a.part[p] & ~sign;
        const smith_part_index y = (smith_part_index)b.part[p] & ~sign;
        const smith_part_index is_larger = (smith_part_index)((smith_part)x > (smith_part)y);
        a.part[p] = (smith_part)((x & is_larger) | (y & ~is_larger));
    }
#else
    SMITH_EACH_PART (p)
        a.part[p] = smith_larger(fabs(a.part[p]), fabs(b.part[p]));
#endif
    return a;
}

static smith_block allowed_one_by_one(const step_work *w, size_t b, smith_block size)
{
    for (size_t l = 0, i = b * SMITH_LANES; l < SMITH_LANES; l++, i++) {
        smith_real *lane = smith_lanes(&size) + l;
        *lane = i < SIZE(w) ? smith_allowed(w->step.tolerance, i, *lane) : 1;
    }
    return size;
}

/* The reciprocal of the error allowed in states that move to these values. */
SMITH_INLINE smith_block error_weight(const step_work *w, size_t b, smith_block to)
{
    const smith_tolerance *tolerance = w->step.tolerance;
    const smith_block size = larger_size(w->y[b], to);
    smith_block allowed =
        smith_vadd(smith_vsplat(tolerance->absolute), smith_vscale(tolerance->relative, size));
    if (tolerance->relatives != NULL || tolerance->absolutes != NULL)
        allowed = allowed_one_by_one(w, b, size);
    if (TAKES_MASS && w->is_singular)
        allowed = larger_size(allowed, w->rounding_floor[b]);
    return smith_vover(smith_vsplat(1), allowed);
}

static void each_piece(step_work *w, smith_task *task)
{
    smith_share(w->team, w->pieces, task, w);
}

/* The mean, over all states, of what the pieces have summed. */
static smith_real mean_of_pieces(const step_work *w)
{
    smith_real sum = 0;
    for (int piece = 0; piece < w->pieces; piece++)
        sum += w->sums[piece];
    return smith_sum_of_all(w->stepper, sum) / w->total_size;
}

/* Runs tasks that each leave a status. */
static smith_status each_of(step_work *w, int count, smith_task *task, bool is_reentrant)
{
    smith_status status = SMITH_OK;
    smith_share(is_reentrant ? w->team : NULL, count, task, w);
    for (int index = 0; index < count; index++)
        if (status == SMITH_OK || w->statuses[index] == SMITH_STOPPED)
            status = w->statuses[index];
    return smith_status_of_all(w->stepper, status);
}
