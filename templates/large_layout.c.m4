m4_dnl How a large stepper lays out its workspace and starts, with or without a model.
m4_dnl   T_name, T_calls_series, T_kernel_block

/* ---- The workspace ---- */

/* Vectors are an odd number of blocks apart, so that they do not meet in the cache. */
static void take_vectors(smith_arena *arena, smith_block **vectors, int count, size_t blocks)
{
    for (int j = 0; j < count; j++) {
        vectors[j] = smith_take(arena, 1, blocks | 1, sizeof(smith_block));
        if (vectors[j] != NULL)
            vectors[j][blocks - 1] = smith_vsplat(0);
    }
}

/* Returns the work, or NULL if the arena only counts. */
static step_work *lay_out(smith_arena *arena, size_t size)
{
    enum { SOME = UNKNOWNS > 1 ? UNKNOWNS : 1, PAIR = UNKNOWNS > 2 ? UNKNOWNS : 2 };
    step_work *placed = smith_take(arena, 1, 1, sizeof *placed);
    step_work w = {.blocks = (size - 1) / SMITH_LANES + 1, .threads = 1, .start_shift = 1};
    const struct {
        smith_block **vectors;
        int count;
    } sets[] = {{w.z, SOME}, {w.taken_z, UNKNOWNS}, {w.k, KEPT_TERMS}, {w.taken_k, KNOWN},
                {w.u, SOME}, {w.r, SHIFTS > 1 ? 2 * SHIFTS : 2},
                {&w.y, 1}, {&w.y_before, 1}, {&w.y_end, 1}, {&w.slope, 1}, {&w.point, 1},
                {&w.peak, 1}, {w.slopes, TAKES_MASS ? PAIR : 2}, {w.heavy, TAKES_MASS * PAIR},
                {&w.blur, TAKES_MASS}};
    for (size_t i = 0; i < sizeof sets / sizeof *sets; i++)
        take_vectors(arena, sets[i].vectors, sets[i].count, w.blocks);
    w.scratch = smith_take(arena, 1, size + 3 * (size_t)MARGINS, sizeof(smith_real));
m4_ifdef(«T_calls_series», «m4_dnl
    /* One thread touches only the first copy. */
    for (int copy = 0; copy < (NODES > 1 ? NODES : 1); copy++) {
        w.series_y[copy] = smith_take(arena, 1, size, sizeof(smith_series));
        w.series_f[copy] = smith_take(arena, 1, size, sizeof(smith_series));
    }
»)m4_dnl
m4_ifdef(«T_kernel_block», «m4_dnl
    w.jets_y = smith_take(arena, 1, size, sizeof(smith_block));
    w.jets_f = smith_take(arena, 1, size, sizeof(smith_block));
»)m4_dnl
    w.pieces = w.blocks >= 1024 ? MAX_PIECES : w.blocks >= 32 ? MAX_PIECES / 4 : 1;
    if (placed != NULL)
        *placed = w;
    return placed;
}

/* All but the initial values. */
static void start_work(smith_stepper *s, step_work *w, const smith_system *system,
                       const smith_linear *linear, smith_real t)
{
    w->system = *system;
    w->linear = *linear;
    memset(w->peak, 0, w->blocks * sizeof *w->peak);
    if (has_mass(w))
        memset(w->blur, 0, w->blocks * sizeof *w->blur);
    *s = (smith_stepper){.method = &METHOD, .size = system->size, .t = t, .y = smith_lanes(w->y),
                         .t_before = t, .slope = smith_lanes(w->slope), .scratch = w->scratch,
                         .spread = system->reduce != NULL ? &w->system : NULL, .work = w};
    w->total_size = smith_sum_of_all(s, (smith_real)s->size);
    w->linear.jacobian_cost = smith_largest_of_all(s, linear->jacobian_cost);
    w->linear.factor_cost = smith_largest_of_all(s, linear->factor_cost);
}

smith_status T_name«»_use_threads(smith_stepper *s, int threads)
{
    if (s == NULL || s->method != &METHOD || threads < 1 ||
        (threads > 1 && (!SMITH_HAS_THREADS || s->spread != NULL)))
        return SMITH_BAD_ARGUMENT;
    ((step_work *)s->work)->threads = threads < SMITH_MAX_THREADS ? threads : SMITH_MAX_THREADS;
    return SMITH_OK;
}
