/* ---- The error, and what it shows of the spectrum ---- */

/* In tolerances: the errors are inspected whenever they have piled up to the first, and the run
 * ends once eigenvalues off the negative axis account for the second. */
enum { INSPECTED_PILE = 3, MOST_DRIFT = 12 };

/* For that purpose alone, fixed steps have this tolerance, relative to the largest norm of y. */
static const smith_real FIXED_TOLERANCE = (smith_real)0.0025;

/* An estimate of the last trial's error. A stiff mode counts z times its size. */
static void set_defect(const smith_stepper *s, smith_real *restrict defect)
{
    const step_vectors *v = vectors_of(s);
    const step_memory *memory = memory_of(s);
    const smith_real *y = s->y, *f = s->slope, *y_end = v->other, *f_end = v->other_slope;
    const size_t length = v->chunks * CHUNK;
#ifdef T_is_linear
    /* A mode's error is about z (z - fit)/2, and all of its change once the fit is far to the
     * left. The last term is zero, unless the end is not finite. */
    const smith_real fit = memory->plan.fit, decay = expm1(fit);
    const smith_real gain = memory->step * (1 - fit) / (2 - fit);
    for (size_t i = 0; i < length; i++)
        defect[i] = gain * (f_end[i] - f[i] - decay * f[i]) + 0 * (y_end[i] - y[i]);
#else
    /* That of the trapezoidal rule, scaled to the error of the scheme. */
    const smith_real half = memory->step / 2;
    for (size_t i = 0; i < length; i++)
        defect[i] = (smith_real)0.8 * (half * (f[i] + f_end[i]) - (y_end[i] - y[i]));
#endif
}

/* How far the last trial went. It uses the scratch space. */
static smith_real chord_norm(const smith_stepper *s)
{
    assign(s, s->scratch, 1, vectors_of(s)->other);
    subtract(s, 1, s->scratch, s->y);
    return norm(s, s->scratch);
}

/* Two steps of Arnoldi's method from the defect, whose norm is given: the eigenvalues of h df/dy
 * that are behind it. They are zero if f is undefined near the point. */
static smith_status find_modes(smith_stepper *s, const base_point *at, smith_real defect,
                               smith_complex_number z[2])
{
    smith_real *direction = vectors_of(s)->direction, size = 0;
    const smith_real h = memory_of(s)->step;
    z[0] = z[1] = (smith_complex_number){0, 0};
    memory_of(s)->radius.is_warm = false;
    set_defect(s, s->scratch);
    assign(s, direction, 1 / defect, s->scratch);
    smith_status status = apply_jacobian(s, at, &size);
    if (status != SMITH_OK)
        return status;
    const smith_real first = dot(s, s->scratch, direction);
    combine(s, 1, s->scratch, -first, direction);
    const smith_real below = norm(s, s->scratch);
    z[0].re = h * first;
    if (below <= size / 1024 + SMITH_TINY)
        return SMITH_OK;
    assign(s, direction, 1 / below, s->scratch);
    status = apply_jacobian(s, at, &size);
    if (status != SMITH_OK)
        return status;
    const smith_real second = dot(s, s->scratch, direction);
    set_defect(s, direction);
    const smith_real above = dot(s, s->scratch, direction) / defect;
    const smith_real mean = h * (first + second) / 2, gap = h * (first - second) / 2;
    const smith_real square = gap * gap + (h * above) * (h * below), root = sqrt(fabs(square));
    z[0] = square < 0 ? (smith_complex_number){mean, root} : (smith_complex_number){mean - root, 0};
    z[1].re = square < 0 ? 0 : mean + root;
    return SMITH_OK;
}

/* The power method must confirm it, since Arnoldi's values may lie outside the spectrum. The end
 * of an unstable step can be anywhere, so the estimate rises only so far at a time. */
static smith_status check_radius(smith_stepper *s, const base_point *end, smith_real defect)
{
    enum { MOST_RISE = 16 };
    step_memory *memory = memory_of(s);
    radius_memory *radius = &memory->radius;
    const smith_real covered = memory->plan.reach / fabs(memory->step), before = radius->estimate;
    set_defect(s, s->scratch);
    assign(s, vectors_of(s)->direction, 1 / defect, s->scratch);
    const smith_status status = estimate_radius(s, end);
    if (status != SMITH_OK || radius->estimate <= covered * (1 + 8 * sqrt(SMITH_EPSILON))) {
        radius->estimate = before;
        return status;
    }
    radius->estimate = smith_smaller(radius->estimate, MOST_RISE * covered);
    radius->interval = 1;
    radius->due = ORDER == 1 ? LONG_MAX : s->statistics.steps + 1;
    return SMITH_UNSTABLE;
}

/* The part of the piled errors that is due to a mode, if that is off the negative axis: one that
 * the steps follow but that hardly decays, or a stiff one that they enlarge. */
static smith_real harm_of(const smith_stepper *s, smith_complex_number z, smith_real unit)
{
    const step_vectors *v = vectors_of(s);
    const step_memory *memory = memory_of(s);
    const smith_real size = hypot(z.re, z.im), piled = memory->watch.piled;
    if (2 * z.re > -fabs(z.im) && size <= 1) {
        const smith_real each = (ORDER == 1 ? size / 2 : size * size / 6) * chord_norm(s);
        return smith_smaller(piled, memory->watch.steps * each / unit);
    }
    const bool grows =
        size > 1 && amplifies(&memory->plan, z) && norm(s, v->other_slope) > norm(s, s->slope);
    return grows ? piled / size : 0;
}

/* Looks for the cause of the errors. Gives SMITH_UNSTABLE, and raises the estimate, if the radius
 * is more than the step covered. With a tolerance in `unit` it also adds to the drift. */
static smith_status inspect(smith_stepper *s, smith_real t_next, smith_real defect, smith_real unit)
{
    const step_vectors *v = vectors_of(s);
    step_memory *memory = memory_of(s);
    spectrum_watch *watch = &memory->watch;
    const base_point end = base_at(s, t_next, v->other, v->other_slope);
    smith_complex_number z[2];
    smith_status status = find_modes(s, &end, defect, z);
    if (status != SMITH_OK)
        return status == SMITH_STOPPED ? status : SMITH_OK;
    if (smith_larger(hypot(z[0].re, z[0].im), fabs(z[1].re)) > memory->plan.reach)
        status = check_radius(s, &end, defect);
    if (status != SMITH_OK || unit == 0)
        return status;
    const smith_real harm = smith_larger(harm_of(s, z[0], unit), harm_of(s, z[1], unit));
    /* Drift is forgiven as fast as errors arise where the solution decays. */
    const smith_real drift = watch->drift + (harm > 0 ? harm : -smith_smaller(watch->piled, 1));
    if (drift > MOST_DRIFT)
        return SMITH_BAD_SPECTRUM;
    *watch = (spectrum_watch){.calm = defect, .drift = smith_larger(drift, 0), .peak = watch->peak};
    return SMITH_OK;
}

/* Adds a step's error to the pile, and inspects that when it is large or, in fixed steps, when
 * the errors have doubled. A step that fails adds nothing. */
static smith_status watch_spectrum(smith_stepper *s, smith_real t_next, smith_real defect,
                                   smith_real unit, bool is_fixed)
{
    spectrum_watch *watch = &memory_of(s)->watch;
    if (defect <= NEGLIGIBLE)
        return SMITH_OK;
    const spectrum_watch before = *watch;
    watch->piled += defect / unit;
    watch->steps++;
    watch->calm = smith_smaller(watch->calm, defect);
    if (watch->piled < INSPECTED_PILE && !(is_fixed && defect > 2 * watch->calm))
        return SMITH_OK;
    const smith_status status = inspect(s, t_next, defect, unit);
    if (status != SMITH_OK)
        *watch = before;
    return status;
}
