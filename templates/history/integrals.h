// Memory integrals whose kernels could not become states.

/* ---- Memory by quadrature ----
 *
 * The range is cut into panels on which the kernel is a polynomial to within the tolerance. Samples
 * could miss a narrow kernel, so a panel must also have no term that enclosures show to be steep.
 * Gauss's rule is then exact on each step in the panel. Panels of the past lie on a grid of powers
 * of two, so what one needs of the state is summed once, and a smooth kernel costs a logarithm. */

enum {
    /* A panel's error is at most the tolerance over the first of these. One that is under the
     * tolerance over the second, beside the whole, is left out. */
    PANEL_MARGIN = 10,
    SKIPPED_MARGIN = 1000,
    FINEST_ROUNDINGS = 4,
    /* What is lost beside a singularity may be so many times what the finest panel there shows. */
    SINGULAR_MARGIN = 16,
    MOST_PANELS = 1000000,
    /* A panel of fewer steps is summed directly. */
    FEWEST_STEPS = 4
};

/* What the kernel is multiplied by. The ramp rises from 0 at `now` to 1 at t. */
typedef enum { BY_ONE, BY_STEPS, BY_TRIAL, BY_RAMP } multiplier;

typedef struct {
    history *h;
    size_t kept;
    int integrand;
    multiplier by;
    smith_real t, bound; /* the second bounds the multiplier */
    integral_part total;
    smith_real doubt;
    size_t cursor;
    smith_real points[POINTS], kernel[POINTS];
} quadrature;

typedef enum { PANEL_SMOOTH, PANEL_NEGLIGIBLE, PANEL_ROUGH, PANEL_UNBOUNDED } panel_verdict;

static smith_real polynomial_bound(const polynomial *own)
{
    smith_real bound = fabs(own->first);
    for (int k = 0; k < DEGREE; k++)
        bound += fabs(own->c[k]);
    return bound;
}

static const smith_enclosure *enclose_kernel(const quadrature *q, smith_real low, smith_real high,
                                             bool *is_steep)
{
    integral_work *w = &q->h->integrals;
    const smith_operation *operations = INTEGRAND_OPERATIONS + INTEGRAND_TAPES[q->integrand].first;
    const int *sharp = INTEGRAND_SHARP + INTEGRAND_TAPES[q->integrand].first_sharp;
    const int count = INTEGRAND_TAPES[q->integrand].count;
    smith_enclosure *values = w->enclosures;
    for (int k = 0; k < count; k++) {
        const smith_operation *own = &operations[k];
        if (own->op == SMITH_TIME)
            values[k] = (smith_enclosure){{low, high}, {high - low, high - low}, SMITH_DEFINED};
        else if (own->op == SMITH_STATE || own->op == SMITH_HELD)
            values[k] = smith_enclosed_point(own->op == SMITH_HELD ? w->constants[own->a] : q->t);
        else
            values[k] = smith_enclose(own->op, &values[own->a], &values[own->b], &values[own->c]);
    }
    for (int k = 0; k < INTEGRAND_TAPES[q->integrand].sharp_count; k++)
        *is_steep |= smith_steepness(operations, values, sharp[k]) > SMITH_STEEP;
    return &values[count - 1];
}

static void sample_kernel(quadrature *q, smith_real low, smith_real high)
{
    for (int k = 0; k < POINTS; k++)
        q->points[k] = smith_smaller(low + (high - low) * GAUSS[k].of[PLACE], high);
    sample_integrand(q->integrand, q->h->parameters, q->t, q->points, q->kernel);
}

static panel_verdict judge_panel(quadrature *q, smith_real low, smith_real high)
{
    const history *h = q->h;
    const smith_real width = high - low;
    const smith_real whole = smith_larger(q->total.size, h->integrals.usual[q->integrand / 2]);
    const smith_real slight = h->accuracy * whole / SKIPPED_MARGIN;
    bool is_steep = false;
    const smith_enclosure *kernel = enclose_kernel(q, low, high, &is_steep);
    const smith_real most = smith_magnitude(kernel->value), slope = smith_magnitude(kernel->slope);
    if (kernel->domain == SMITH_UNDEFINED) {
        q->total.sum = (smith_real)NAN;
        return PANEL_NEGLIGIBLE;
    }
    if (kernel->domain != SMITH_DEFINED || !isfinite(most))
        return PANEL_UNBOUNDED;
    if (most * width * q->bound <= slight)
        return PANEL_NEGLIGIBLE;
    if (is_steep || !isfinite(slope))
        return PANEL_ROUGH;
    sample_kernel(q, low, high);
    smith_real mean = 0, last = 0, next_to_last = 0;
    for (int k = 0; k < POINTS; k++) {
        mean += GAUSS[k].of[WEIGHT] * fabs(q->kernel[k]);
        last += GAUSS[k].of[LAST_WEIGHT] * q->kernel[k];
        next_to_last += GAUSS[k].of[NEXT_TO_LAST_WEIGHT] * q->kernel[k];
    }
    const smith_real tail = fabs(last) + fabs(next_to_last);
    const smith_real noise =
        smith_roundings(POINTS, most + slope * (fabs(q->t) + fabs(low)) / width);
    return tail <= h->accuracy * mean / PANEL_MARGIN + noise || tail * width * q->bound <= slight
               ? PANEL_SMOOTH
               : PANEL_ROUGH;
}

/* `step` is NULL unless the multiplier is its polynomial. */
static void add_gauss_sum(quadrature *q, const history_step *step, smith_real low, smith_real high,
                          bool is_singular)
{
    smith_real sum = 0, size = 0;
    sample_kernel(q, low, high);
    for (int k = 0; step != NULL && k < POINTS; k++)
        q->kernel[k] *= step_value(step, q->kept, q->points[k]);
    for (int k = 0; q->by == BY_RAMP && k < POINTS; k++)
        q->kernel[k] *= (q->points[k] - q->h->now) / (q->t - q->h->now);
    for (int k = 0; k < POINTS; k++) {
        const smith_real term =
            is_singular && !isfinite(q->kernel[k]) ? 0 : GAUSS[k].of[WEIGHT] * q->kernel[k];
        sum += term;
        size += fabs(term);
    }
    q->total.sum += (high - low) * sum;
    q->total.size += (high - low) * size;
    q->doubt += is_singular ? SINGULAR_MARGIN * (high - low) * size : 0;
}

static void add_moments(panel_moments *panel, const history_step *step, size_t kept,
                        smith_real from, smith_real to)
{
    const smith_real width = panel->high - panel->low;
    for (int k = 0; k < POINTS; k++) {
        const smith_real s = from + (to - from) * GAUSS[k].of[PLACE], x = (s - panel->low) / width;
        const smith_real value = (to - from) * GAUSS[k].of[WEIGHT] * step_value(step, kept, s);
        smith_real terms[POINTS], sum = 0; /* of the barycentric formula */
        for (int j = 0; j < POINTS; j++) {
            const smith_real distance = x - GAUSS[j].of[PLACE];
            terms[j] = GAUSS[j].of[LAST_WEIGHT] / (distance != 0 ? distance : SMITH_TINY);
            sum += terms[j];
        }
        for (int j = 0; j < POINTS; j++)
            panel->weights[j] += terms[j] / sum * value;
        panel->size += fabs(value) / width;
    }
}

/* Adds each step's part of the range to the panel's moments, or with no panel to the total. */
static void add_steps(quadrature *q, panel_moments *panel, smith_real low, smith_real high,
                      bool is_singular)
{
    const history *h = q->h;
    for (size_t number = q->cursor; high > low; number--) {
        const history_step *step = step_numbered(h, number);
        const smith_real from = number > h->oldest ? smith_larger(step->start, low) : low;
        if (from < high && panel != NULL)
            add_moments(panel, step, q->kept, from, high);
        else if (from < high)
            add_gauss_sum(q, step, from, high, is_singular);
        high = smith_smaller(from, high);
    }
}

/* The kernel has been sampled on it. */
static void add_long_panel(quadrature *q, smith_real low, smith_real high, unsigned level)
{
    const smith_real place =
        fmod((low - q->h->start) / (high - low) + (smith_real)0.5, PANELS_OF_A_WIDTH);
    panel_moments *panel =
        &q->h->integrals.panels[q->integrand / 2][level % PANEL_WIDTHS][(int)place];
    if (panel->low != low || panel->high != high) {
        *panel = (panel_moments){.low = low, .high = high};
        add_steps(q, panel, low, high, false);
    }
    for (int k = 0; k < POINTS; k++) {
        q->total.sum += panel->weights[k] * q->kernel[k];
        q->total.size += (high - low) * GAUSS[k].of[WEIGHT] * fabs(q->kernel[k]) * panel->size;
    }
}

/* As find_step up to `last`, but by bisection, since a panel may hold most of the steps. */
static size_t step_at(const history *h, size_t last, smith_real t)
{
    size_t first = h->oldest;
    while (first < last) {
        const size_t middle = last - (last - first) / 2;
        if (step_numbered(h, middle)->start <= t)
            first = middle;
        else
            last = middle - 1;
    }
    return first;
}

static void add_panel(quadrature *q, smith_real low, smith_real high, unsigned level,
                      panel_verdict verdict)
{
    const history *h = q->h;
    if (q->by != BY_STEPS) {
        add_gauss_sum(q, q->by == BY_TRIAL ? &h->trial : NULL, low, high,
                      verdict == PANEL_UNBOUNDED);
        return;
    }
    q->cursor = step_at(h, q->cursor, high);
    /* The newest step may yet be cut short. */
    if (verdict == PANEL_SMOOTH && q->cursor < h->newest && q->cursor > FEWEST_STEPS &&
        step_numbered(h, q->cursor + 1 - FEWEST_STEPS)->start > low)
        add_long_panel(q, low, high, level);
    else
        add_steps(q, NULL, low, high, verdict == PANEL_UNBOUNDED);
}

static void note_narrow_panel(quadrature *q, smith_real low, smith_real high)
{
    enum { NARROW = 16 };
    kernel_peaks *known = &q->h->integrals.narrow[q->integrand / 2];
    if (q->t - high > NARROW * (high - low))
        *known = (kernel_peaks){smith_smaller(q->t - high, known->youngest),
                                smith_larger(q->t - low, known->oldest),
                                smith_smaller(high - low, known->width)};
}

/* From the latest times back, since those mostly weigh most. Panels end on multiples of their width
 * from the start of the range, and the first is about `first_width`. */
static void integrate(quadrature *q, multiplier by, smith_real bound, smith_real from,
                      smith_real to, smith_real first_width)
{
    const smith_real finest =
        smith_roundings(FINEST_ROUNDINGS, smith_larger(fabs(from), fabs(q->t)));
    q->by = by;
    q->bound = bound;
    smith_real width = 1, left = to - from;
    if (!(left > 0 && isfinite(first_width)))
        return;
    unsigned level = 0;
    bool was_split = false;
    for (; width / 2 >= smith_larger(first_width, finest); level--)
        width /= 2;
    for (; width < first_width; level++)
        width *= 2;
    for (int panels = 0; left > 0 && panels < MOST_PANELS; panels++) {
        const smith_real rest = width * (ceil(left / width) - 1);
        const bool is_half = 2 * (left - rest) == width;
        const panel_verdict verdict =
            from + rest < to ? judge_panel(q, from + rest, to) : PANEL_NEGLIGIBLE;
        if (verdict >= PANEL_ROUGH && left - rest > finest) {
            for (; width >= left - rest; level--)
                width /= 2;
            was_split = true;
            continue;
        }
        if (verdict != PANEL_NEGLIGIBLE && was_split)
            note_narrow_panel(q, from + rest, to);
        was_split = false;
        if (verdict != PANEL_NEGLIGIBLE)
            add_panel(q, from + rest, to, level - is_half, verdict);
        left = rest;
        to = from + rest;
        width *= is_half ? 1 : 2;
        level += !is_half;
    }
    q->total.sum = left > 0 ? (smith_real)NAN : q->total.sum;
}

static quadrature quadrature_for(history *h, size_t j, smith_real t)
{
    return (quadrature){.h = h,
                        .kept = PAST_VALUES[j].kept,
                        .integrand = 2 * PAST_VALUES[j].integral,
                        .t = t,
                        .cursor = h->newest};
}

/* What was lost beside singularities may matter. If it is like all the rest, on a range that is
 * long beside the rounding of t, there is no integral. */
static integral_part conclude(const quadrature *q, smith_real size_besides)
{
    history *h = q->h;
    const smith_real size =
        smith_larger(q->total.size + size_besides, h->integrals.usual[q->integrand / 2]);
    h->integrals.is_in_doubt |= q->doubt > PANEL_MARGIN * h->accuracy * size;
    const bool diverges = 4 * q->doubt > size && q->t - h->start > sqrt(SMITH_EPSILON) * fabs(q->t);
    return diverges ? (integral_part){(smith_real)NAN, 0} : q->total;
}

static integral_part older_part(history *h, size_t j, smith_real t, smith_real lag)
{
    integral_work *w = &h->integrals;
    const int own = PAST_VALUES[j].integral;
    for (size_t k = 0; k < w->older[own].count && k < REMEMBERED; k++)
        if (w->older[own].times[k] == t)
            return w->older[own].parts[k];
    quadrature q = quadrature_for(h, j, t);
    if (h->newest > 0)
        integrate(&q, BY_STEPS, w->bounds[q.kept], h->start, smith_smaller(t - lag, h->now),
                  1 / step_numbered(h, h->newest)->inverse_length);
    q.integrand++;
    integrate(&q, BY_ONE, 1, h->start - lag, smith_smaller(t - lag, h->start), lag);
    const size_t place = w->older[own].count++ % REMEMBERED;
    w->older[own].times[place] = t;
    return w->older[own].parts[place] = conclude(&q, 0);
}

/* Beyond the steps, and with none on trial, the state counts as having its present value. */
static smith_real read_integral(history *h, size_t j, smith_real t, smith_real present)
{
    const smith_real lag = h->lags[j];
    if (isinf(lag))
        return 0;
    const integral_part older = older_part(h, j, t, lag);
    if (!(t - lag > h->now)) {
        h->integrals.sizes[PAST_VALUES[j].integral] = older.size;
        return older.sum;
    }
    quadrature q = quadrature_for(h, j, t);
    integrate(&q, h->is_on_trial ? BY_TRIAL : BY_ONE,
              h->is_on_trial ? polynomial_bound(&h->trial.of[q.kept]) : 1, h->now, t - lag,
              t - lag - h->now);
    if (!h->is_on_trial)
        return older.sum + present * q.total.sum;
    h->integrals.sizes[PAST_VALUES[j].integral] = older.size + q.total.size;
    return older.sum + conclude(&q, older.size).sum;
}

/* The change in an integral with its state, if that change has grown evenly through the step. */
static smith_real integral_by_state(history *h, size_t j, smith_real t)
{
    quadrature q = quadrature_for(h, j, t);
    integrate(&q, BY_RAMP, 1, h->now, t - h->lags[j], t - h->now);
    return q.total.sum;
}

static void forget_integrals(history *h)
{
    for (size_t k = 0; k < INTEGRALS; k++)
        h->integrals.older[k].count = 0;
}

/* Before an attempt. */
static void clear_findings(history *h)
{
    h->integrals.is_in_doubt = false;
    for (size_t k = 0; k < INTEGRALS; k++)
        h->integrals.narrow[k] = (kernel_peaks){(smith_real)INFINITY, 0, (smith_real)INFINITY};
    forget_integrals(h);
}

static void report_doubt(smith_stepper *s, smith_real t)
{
    if (history_of(s)->integrals.is_in_doubt)
        smith_warn(s, SMITH_SINGULAR_KERNEL, t);
}

static void accept_integrals(smith_stepper *s)
{
    history *h = history_of(s);
    integral_work *w = &h->integrals;
    for (size_t k = 0; k < KEPT; k++)
        w->bounds[k] = smith_larger(w->bounds[k], polynomial_bound(&h->trial.of[k]));
    memcpy(w->usual, w->sizes, sizeof w->usual);
    report_doubt(s, s->t);
    forget_integrals(h);
}
