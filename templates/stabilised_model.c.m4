m4_dnl The system part of an explicit Chebyshev stepper for a model; see stabilised_callback.
m4_dnl   T_discs   defined if Gershgorin's bound is cheap, and then with T_entry_count,
m4_dnl             T_kernel_entries, and T_discs_move if they change within a step
m4_ifdef(«T_discs», «
/* The different entries of df/dy. */
enum { ENTRIES = T_entry_count };

static void jacobian_entries(const smith_real *p, const smith_real *held, smith_real t,
                             const smith_real *restrict y, smith_real *restrict entry)
{
    (void)p, (void)held, (void)t, (void)y;
T_kernel_entries}

/* Its different rows: how many entries are off the diagonal, the one on it, and those others. */
static const unsigned short DISCS[] = {
T_discs};
»)
typedef struct {
    step_vectors vectors;
    step_memory memory;
    const smith_real *parameters;
    smith_real held[HELD > 0 ? HELD : 1];
m4_ifdef(«T_discs», «    smith_real entries[ENTRIES];
»)m4_ifdef(«T_event_count», «    smith_real event_work[SMITH_EVENT_WORK(EVENTS)];
»)m4_dnl
} step_work;

static smith_status system_rates(smith_stepper *s, smith_real t, const smith_real *y, smith_real *f)
{
    const step_work *w = s->work;
    rates_at_point(w->parameters, w->held, t, y, f);
    s->statistics.evaluations++;
    return SMITH_OK;
}

static void system_margins(const smith_stepper *s, smith_real t, const smith_real *y,
                           smith_real *margins)
{
    const step_work *w = s->work;
    branch_margins(w->parameters, w->held, t, y, margins);
}
m4_ifdef(«T_discs», «
/* Sets Gershgorin's bound on the spectral radius at (t, y), or -1 if it may be loose: as where
 * states differ in scale, and the diagonal is then far smaller. */
static smith_status system_bound(const smith_stepper *s, smith_real *bound)
{
    step_work *w = s->work;
    smith_real farthest = 0, diagonal = 0, all = 0;
    jacobian_entries(w->parameters, w->held, s->t, s->y, w->entries);
    for (size_t at = 0; at < sizeof DISCS / sizeof *DISCS; at += 2 + (size_t)DISCS[at]) {
        smith_real sum = fabs(w->entries[DISCS[at + 1]]);
        diagonal = smith_larger(diagonal, sum);
        for (size_t k = 0; k < DISCS[at]; k++)
            sum += fabs(w->entries[DISCS[at + 2 + k]]);
        farthest = smith_larger(farthest, sum);
        all += sum;
    }
    const bool is_tight = isfinite(all) && 2 * farthest <= 5 * diagonal;
m4_ifdef(«T_discs_move», «m4_dnl
    farthest += farthest / 16; /* it may grow within the step */
»)m4_dnl
    *bound = is_tight ? farthest : -1;
    return SMITH_OK;
}
», «
/* df/dy has too many different entries for a cheap bound on its spectral radius. */
static smith_status system_bound(const smith_stepper *s, smith_real *bound)
{
    (void)s;
    *bound = -1;
    return SMITH_OK;
}
»)m4_dnl
