m4_dnl The step of a collocation stepper, and its smith_method.
m4_dnl   T_scheme
m4_dnl   T_margin_count    defined with a model

/* ---- The step ---- */

/* The defects u' - h f at the check point and at 0 go through one factored matrix, as the real and
 * imaginary part, so that they stay bounded for stiff components. The first sees the error of the
 * dense output, stiff or not; the second sees a change in f before the first node. */
static smith_status estimate_error(smith_stepper *s, smith_real h,
                                   const smith_tolerance *tolerance, smith_real *error)
{
    step_work *w = s->work;
    EACH_STATE (i, w)
        w->point[i] = w->y[i] + smith_lane(&w->probe[i], CHECK_VALUE);
    const smith_status status = system_point(w, s->t + CHECK_POINT * h, w->point, w->f);
    s->statistics.evaluations++;
    if (status != SMITH_OK)
        return status;
    EACH_STATE (i, w) {
        const smith_real at_check = smith_lane(&w->probe[i], CHECK_SLOPE);
        const smith_real at_start = smith_lane(&w->probe[i], START_SLOPE) - smith_lane(&w->k[i], 0);
        w->slopes[i] = smith_vadd(smith_vscale(at_check, smith_cconstant(CHECK_GAIN, 0)),
                                  smith_vscale(at_start, smith_cconstant(0, START_GAIN)));
        w->residual[i] = smith_vscale(h * w->f[i], smith_cconstant(CHECK_GAIN, 0));
    }
    subtract_slope(w);
    if (UNKNOWNS > 0)
        solve_shifted(w);
    smith_block squares = smith_vsplat(0);
    EACH_STATE (i, w) {
        const smith_real weight = error_weight(w, tolerance, i, w->y_end[i]);
        const smith_block weighted = smith_vscale(weight, w->residual[i]);
        squares = smith_vadd(squares, smith_vtimes(weighted, weighted));
    }
    *error = sqrt((smith_lane(&squares, 0) + smith_lane(&squares, 1)) / (smith_real)SIZE(w));
    return isnan(*error) ? SMITH_NOT_FINITE : SMITH_OK;
}

static smith_status solve_unknowns(smith_stepper *s, const step_span *span,
                                   const smith_tolerance *tolerance, smith_trial *trial)
{
    step_work *w = s->work;
    const bool extrapolate = w->memory.unit != 0;
    guess_unknowns(w, extrapolate);
    if (tolerance != NULL)
        return solve_to_tolerance(s, span, tolerance, &trial->contraction);
    const smith_status status = solve_to_rounding(s, span);
    if (status == SMITH_OK || status == SMITH_STOPPED || !extrapolate)
        return status;
    guess_unknowns(w, false);
    return solve_to_rounding(s, span);
}

static smith_status attempt_step(smith_stepper *s, smith_real t_next,
                                 const smith_tolerance *tolerance, smith_trial *trial)
{
    step_work *w = s->work;
    const smith_real h = t_next - s->t;
    /* Measured from the end, no node can round to a time past it. */
    const step_span span = {smith_voffset(t_next, smith_vscale(h, smith_vload(FROM_END))), h};
    smith_status status = SMITH_OK;
    *trial = (smith_trial){.end = w->y_end};
    if (CARRIES_START && w->memory.unit != 0)
        carry_start(w, h);
    else
        status = expand_start(s, h);
    if (status == SMITH_OK && UNKNOWNS > 0)
        status = solve_unknowns(s, &span, tolerance, trial);
    if (status != SMITH_OK)
        return status;
    EACH_STATE (i, w) {
        w->probe[i] = smith_vcombine(smith_vapply(PROBE, UNKNOWNS, &w->z[i]), PROBE_KNOWN, KNOWN,
                                     &w->k[i]);
        w->y_end[i] = w->y[i] + smith_lane(&w->probe[i], END_VALUE);
        if (!isfinite(w->y_end[i]))
            return SMITH_NOT_FINITE;
    }
    return tolerance != NULL ? estimate_error(s, h, tolerance, &trial->error) : SMITH_OK;
}

static void accept_step(smith_stepper *s, smith_real t_next)
{
    step_work *w = s->work;
    EACH_STATE (i, w) {
        w->ending[i] = smith_vcombine(smith_vapply(ENDING, UNKNOWNS, &w->z[i]), ENDING_KNOWN, KNOWN,
                                      &w->k[i]);
        w->taken_z[i] = w->z[i];
        w->taken_k[i] = w->k[i];
        w->y_before[i] = w->y[i];
        w->y[i] = w->y_end[i];
        w->peak[i] = smith_larger(w->peak[i], fabs(w->y[i]));
    }
    w->memory.unit = t_next - s->t;
    w->memory.taken_step = w->memory.unit;
}

static void interpolate_step(const smith_stepper *s, smith_real t, smith_real *y)
{
    const step_work *w = s->work;
    const smith_real x = (t - s->t_before) / w->memory.taken_step;
    smith_real weight[CONDITIONS] = {0}, chebyshev = 1, previous = 2 * x - 1;
    for (int degree = 0; degree < CONDITIONS; degree++) {
        for (int j = 0; j < CONDITIONS; j++)
            weight[j] += DENSE[j].coefficient[degree] * chebyshev;
        const smith_real next = 2 * (2 * x - 1) * chebyshev - previous;
        previous = chebyshev;
        chebyshev = next;
    }
    EACH_STATE (i, w) {
        smith_real sum = 0;
        for (int j = 0; j < KNOWN; j++)
            sum += weight[j] * smith_lane(&w->taken_k[i], j);
        for (int j = 0; j < UNKNOWNS; j++)
            sum += weight[KNOWN + j] * smith_lane(&w->taken_z[i], j);
        y[i] = w->y_before[i] + x * sum;
    }
}

static const smith_method METHOD = {
    .scheme = "T_scheme",
    .order = ORDER,
    .error_power = CONDITIONS + 1,
    .lanes = SMITH_WIDTH,
    .rounding = T_amplification * SMITH_EPSILON,
    .restart = restart_steps,
    .attempt = attempt_step,
    .accept = accept_step,
    .interpolate = interpolate_step,
m4_ifdef(«T_margin_count», «m4_dnl
    .margin_count = MARGINS,
    .margins = system_margins,
»)m4_dnl
};

/* No block is more strictly aligned, and nor is a pointer. */
enum { WORK_ALIGNMENT = 64 };

static unsigned char *aligned_up(unsigned char *address)
{
    return address + (WORK_ALIGNMENT - (uintptr_t)address % WORK_ALIGNMENT) % WORK_ALIGNMENT;
}

static void start_work(smith_stepper *s, step_work *w, size_t n, smith_real t)
{
    w->memory = (step_memory){0};
    memset(w->residual, 0, n * sizeof *w->residual);
    memset(w->peak, 0, n * sizeof *w->peak);
    *s = (smith_stepper){.method = &METHOD, .size = n, .t = t, .y = w->y, .t_before = t,
                         .slope = w->slope, .scratch = w->scratch, .work = w};
}
