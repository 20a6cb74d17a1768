m4_dnl The workspace of a large stepper, its loops over vectors, and its calls of the system.
m4_dnl   T_calls_series   defined if derivatives of f come from the system's `series`
m4_dnl   T_kernel_block   defined if those at the nodes above 0 come from a model's own code
m4_dnl   T_margin_count   defined with a model
m4_ifdef(«T_margin_count», «», «
enum { MARGINS = 0 };
»)m4_dnl

/* ---- Vectors ---- */

/* The pieces depend on the size alone, so sums come out the same on any number of threads. */
enum { MAX_PIECES = SMITH_MAX_THREADS, KEPT_TERMS = KNOWN > 0 ? KNOWN : 1 };

typedef struct {
    /* What the tasks report. The spare room keeps it off the cache lines that they read. */
    smith_real sums[MAX_PIECES];
    smith_status statuses[WIDEST + SMITH_LINE / sizeof(smith_status)];

    /* Vectors end in zeros, up to a whole block. */
    smith_block *z[WIDEST], *k[WIDEST];             /* of the step on trial */
    smith_block *taken_z[WIDEST], *taken_k[WIDEST]; /* of the last step taken */
    smith_block *u[WIDEST];
    smith_block *r[WIDEST];      /* F, then the right sides, then the solutions */
    smith_block *slopes[WIDEST]; /* with a mass matrix: D z + E k, before and after M */
    smith_block *heavy[WIDEST];
    smith_block *y, *y_before, *y_end, *slope, *point;
    smith_block *peak; /* the largest |y| so far */
    smith_block *blur; /* with algebraic equations: the error that rounding leaves */
    smith_real *scratch;
    smith_series *series_y[NODES + 1], *series_f[NODES + 1];
m4_ifdef(«T_kernel_block», «    smith_block *jets_y, *jets_f; /* one block for each state */
»)m4_dnl

    smith_stepper *stepper;
    smith_system system;
    smith_linear linear;
    size_t blocks;
    int pieces, threads;
    smith_real total_size; /* over all processes */

    /* The step on trial. */
    smith_team *team; /* NULL on one thread */
    smith_trial *trial;
    smith_real h, t_next;
    const smith_tolerance *tolerance;
    bool extrapolates, is_fixed;

    smith_real taken_step;
    bool has_past;            /* false after a restart */
    bool has_jacobian, is_singular;
    int jacobian_age;         /* in attempts */
    smith_real factored_step; /* 0 if there are no factors */
    smith_real rate;          /* of Newton's method, when it last ran */
    smith_real start_shift;
} step_work;

#define EACH_BLOCK(b, w, piece) \
    for (size_t b = piece_start(w, piece), end = piece_start(w, (piece) + 1); (b) < end; (b)++)
/* NOLINTNEXTLINE(bugprone-macro-parentheses): j is a name */
#define EACH_BELOW(j, count) SMITH_UNROLL for (int j = 0; (j) < (count); (j)++)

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
        *lane = i < w->system.size ? smith_allowed(w->tolerance, i, *lane) : 1;
    }
    return size;
}

/* The reciprocal of the error allowed in states that move to these values. */
SMITH_INLINE smith_block error_weight(const step_work *w, size_t b, smith_block to)
{
    const smith_tolerance *tolerance = w->tolerance;
    const smith_block size = larger_size(w->y[b], to);
    smith_block allowed =
        smith_vadd(smith_vsplat(tolerance->absolute), smith_vscale(tolerance->relative, size));
    if (tolerance->relatives != NULL || tolerance->absolutes != NULL)
        allowed = allowed_one_by_one(w, b, size);
    if (TAKES_MASS && w->is_singular)
        allowed = larger_size(allowed, w->blur[b]);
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

/* ---- The system ---- */

m4_ifdef(«T_calls_series», «m4_dnl
/* series_f from series_y, in one of their copies. */
static smith_status call_series(const step_work *w, int copy, smith_series t)
{
    return smith_callback_status(
        w->system.series(t, w->series_y[copy], w->series_f[copy], w->system.data));
}

»)m4_dnl
static smith_status call_rates(const step_work *w, int copy, smith_real t, const smith_real *y,
                               smith_real *f)
{
    if (w->system.rhs != NULL)
        return smith_callback_status(w->system.rhs(t, y, f, w->system.data));
m4_ifdef(«T_calls_series», «m4_dnl
    for (size_t i = 0; i < w->system.size; i++)
        w->series_y[copy][i] = (smith_series){1, {y[i]}};
    const smith_status status = call_series(w, copy, (smith_series){1, {t}});
    for (size_t i = 0; i < w->system.size; i++)
        f[i] = w->series_f[copy][i].c[0];
    return status;
», «m4_dnl
    (void)copy;
    return SMITH_BAD_ARGUMENT;
»)m4_dnl
}

static smith_status rates_at(void *stepper, smith_real t, const smith_real *y, smith_real *f)
{
    smith_stepper *s = stepper;
    s->statistics.evaluations++;
    return smith_status_of_all(s, call_rates(s->work, 0, t, y, f));
}

/* It keeps the sign of y_j, and grows with its size, its motion and its past. */
static smith_real nudge_of(void *stepper, size_t j, smith_real y_j)
{
    const step_work *w = ((const smith_stepper *)stepper)->work;
    const smith_real motion = w->has_past ? fabs(smith_lanes(w->z[LAST])[j]) : 0;
    const smith_real size =
        smith_larger(fabs(y_j) + motion, smith_lanes(w->peak)[j] * sqrt(SMITH_EPSILON));
    return copysign(sqrt(SMITH_EPSILON) * (size > SMITH_TINY ? size : 1), y_j);
}

/* Measured from the end, no node can round to a time past it. */
static smith_real time_of(const step_work *w, int unknown)
{
    return w->t_next + w->h * FROM_END->to[unknown];
}

m4_ifdef(«T_kernel_block», «m4_dnl
static size_t states_end(const step_work *w, int piece)
{
    return piece + 1 < w->pieces ? piece_start(w, piece + 1) * SMITH_LANES : STATES;
}

static void pack_jets(void *work, int piece)
{
    const step_work *w = work;
    for (size_t i = piece_start(w, piece) * SMITH_LANES; i < states_end(w, piece); i++)
        EACH_BELOW (l, SMITH_LANES)
            smith_lanes(&w->jets_y[i])[l] = smith_lanes(w->u[l < UNKNOWNS ? l : 0])[i];
}

static void unpack_jets(void *work, int piece)
{
    const step_work *w = work;
    for (size_t i = piece_start(w, piece) * SMITH_LANES; i < states_end(w, piece); i++)
        EACH_BELOW (j, UNKNOWNS)
            smith_lanes(w->r[j])[i] = smith_lane(&w->jets_f[i], j);
}

/* F from u. */
static smith_status evaluate_nodes(step_work *w)
{
    const model_work *model = w->system.data;
    smith_block times = smith_vsplat(time_of(w, 0));
    EACH_BELOW (j, UNKNOWNS)
        smith_lanes(&times)[j] = LEVEL[j] == 0 ? time_of(w, j) : w->h * FROM_END->to[j];
    each_piece(w, pack_jets);
    rates_in_lanes(model->parameters, model->held, times, w->jets_y, w->jets_f);
    each_piece(w, unpack_jets);
    return SMITH_OK;
}
», «m4_dnl
m4_ifdef(«T_calls_series», «m4_dnl
static smith_status evaluate_series(const step_work *w, int copy, int first)
{
    int terms = 1;
    while (LEVEL[first + terms] > 0)
        terms++;
    for (size_t i = 0; i < w->system.size; i++) {
        w->series_y[copy][i].terms = terms;
        for (int level = 0; level < terms; level++)
            w->series_y[copy][i].c[level] = smith_lanes(w->u[first + level])[i];
    }
    const smith_status status =
        call_series(w, copy, (smith_series){terms, {time_of(w, first), w->h}});
    for (size_t i = 0; i < w->system.size; i++)
        for (int level = 0; level < terms; level++)
            smith_lanes(w->r[first + level])[i] = w->series_f[copy][i].c[level];
    return status;
}

»)m4_dnl
/* F at one node, from u. */
static void evaluate_node(void *work, int node)
{
    step_work *w = work;
    const int copy = w->team != NULL ? node : 0;
    int first = 0;
    for (int passed = 0; passed < node; passed += LEVEL[first] == 0)
        first++;
m4_ifdef(«T_calls_series», «m4_dnl
    if (LEVEL[first + 1] > 0) {
        w->statuses[node] = evaluate_series(w, copy, first);
        return;
    }
»)m4_dnl
    w->statuses[node] =
        call_rates(w, copy, time_of(w, first), smith_lanes(w->u[first]), smith_lanes(w->r[first]));
}

static smith_status evaluate_nodes(step_work *w)
{
    return each_of(w, NODES, evaluate_node, true);
}
»)
/* heavy = M slopes, for one of them. */
static void apply_mass(void *work, int j)
{
    step_work *w = work;
    w->linear.method->times_mass(w->linear.work, smith_lanes(w->slopes[j]),
                                 smith_lanes(w->heavy[j]));
    w->statuses[j] = SMITH_OK;
}
