m4_dnl The step of a large stepper, and its smith_method.
m4_dnl   T_scheme
m4_dnl   T_margin_count   defined with a model

/* ---- The step ---- */

/* Sets the end of the step, u at the check point, and the slopes that the defects need. The sum is
 * NaN unless the end is finite. */
static void probe_step(void *work, int piece)
{
    step_work *w = work;
    smith_block flaws = smith_vsplat(0);
    EACH_BLOCK (b, w, piece) {
        smith_block z[WIDEST], k[WIDEST], probe[END_VALUE + 1];
        load(z, w->z, UNKNOWNS, b);
        load(k, w->k, KEPT_TERMS, b);
        EACH_BELOW (j, END_VALUE + 1)
            probe[j] = add_output(output_of(PROBE, j, z, UNKNOWNS), PROBE_KNOWN, j, k, KNOWN);
        w->y_end[b] = smith_vadd(w->y[b], probe[END_VALUE]);
        w->point[b] = smith_vadd(w->y[b], probe[CHECK_VALUE]);
        w->slopes[0][b] = probe[CHECK_SLOPE];
        w->slopes[1][b] = smith_vsub(probe[START_SLOPE], k[0]);
        flaws = smith_vadd(flaws, smith_vscale(0, w->y_end[b]));
    }
    w->sums[piece] = smith_vtotal(flaws);
}

static void form_defects(void *work, int piece)
{
    const step_work *w = work;
    smith_block *const *slopes = has_mass(w) ? w->heavy : w->slopes;
    const smith_real h = w->h, scale = UNKNOWNS > 0 ? 1 / h : 1;
    EACH_BLOCK (b, w, piece) {
        w->r[0][b] =
            smith_vscale(CHECK_GAIN * scale, smith_vsub(smith_vscale(h, w->r[0][b]), slopes[0][b]));
        w->r[1][b] = smith_vscale(-START_GAIN * scale, slopes[1][b]);
    }
}

static void weigh_errors(void *work, int piece)
{
    step_work *w = work;
    smith_block squares = smith_vsplat(0);
    EACH_BLOCK (b, w, piece) {
        const smith_block weight = error_weight(w, b, w->y_end[b]);
        EACH_BELOW (j, 2) {
            const smith_block weighted = smith_vtimes(weight, w->r[j][b]);
            squares = smith_vadd(squares, smith_vtimes(weighted, weighted));
        }
    }
    w->sums[piece] = smith_vtotal(squares);
}

/* The defects u' - h f at the check point and at 0 go through one factored matrix, as the real and
 * imaginary part, so that they stay bounded for stiff components. The first sees the error of the
 * dense output, stiff or not; the second sees a change in f before the first node. */
static smith_status estimate_error(smith_stepper *s, smith_real *error)
{
    step_work *w = s->work;
    smith_status status =
        rates_at(s, s->t + CHECK_POINT * w->h, smith_lanes(w->point), smith_lanes(w->r[0]));
    if (status != SMITH_OK)
        return status;
    if (has_mass(w))
        each_of(w, 2, apply_mass, w->linear.is_reentrant);
    each_piece(w, form_defects);
    status = each_of(w, SHIFTS > 0, solve_shift, false);
    if (status != SMITH_OK)
        return status;
    each_piece(w, weigh_errors);
    *error = sqrt(mean_of_pieces(w));
    return isnan(*error) ? SMITH_NOT_FINITE : SMITH_OK;
}

static smith_status solve_from_guess(smith_stepper *s)
{
    step_work *w = s->work;
    each_piece(w, guess_unknowns);
    if (UNKNOWNS == 0)
        return SMITH_OK;
    const smith_status status = w->factored_step == 0 ? factor_shifts(s) : SMITH_OK;
    if (status != SMITH_OK)
        return status;
    return w->is_fixed ? solve_to_rounding(s) : solve_to_tolerance(s);
}

/* A failure is put down first to an old Jacobian, and then in a fixed step to the guess. */
static smith_status solve_unknowns(smith_stepper *s)
{
    step_work *w = s->work;
    review_factors(w);
    for (w->extrapolates = w->has_past;;) {
        const bool was_old = w->has_jacobian;
        const smith_status status = solve_from_guess(s);
        if (status == SMITH_OK)
            return status;
        w->has_jacobian = false;
        w->factored_step = 0;
        if (status == SMITH_STOPPED || !(was_old || (w->is_fixed && w->extrapolates)))
            return status;
        w->extrapolates = w->extrapolates && was_old;
    }
}

static smith_status lead_attempt(void *stepper, smith_team *team)
{
    smith_stepper *s = stepper;
    step_work *w = s->work;
    w->team = team;
    smith_status status = CARRIES_START && w->has_past ? SMITH_OK : expand_start(s);
    if (status == SMITH_OK)
        status = solve_unknowns(s);
    if (status != SMITH_OK)
        return status;
    each_piece(w, probe_step);
    if (isnan(mean_of_pieces(w)))
        return SMITH_NOT_FINITE;
    return w->is_fixed ? SMITH_OK : estimate_error(s, &w->trial->error);
}

static smith_status attempt_step(smith_stepper *s, smith_real t_next,
                                 const smith_tolerance *tolerance, smith_trial *trial)
{
    static const smith_tolerance ROUNDING = {.relative = SMITH_EPSILON,
                                             .absolute = SMITH_TINY * SMITH_TINY};
    step_work *w = s->work;
    *trial = (smith_trial){.end = smith_lanes(w->y_end)};
    w->stepper = s;
    w->trial = trial;
    w->h = t_next - s->t;
    w->t_next = t_next;
    w->tolerance = tolerance != NULL ? tolerance : &ROUNDING;
    w->is_fixed = tolerance == NULL;
    return smith_with_team(w->threads, lead_attempt, s);
}

static void exchange(smith_block **a, smith_block **b, int count)
{
    for (int j = 0; j < count; j++) {
        smith_block *kept = a[j];
        a[j] = b[j];
        b[j] = kept;
    }
}

static void accept_step(smith_stepper *s, smith_real t_next)
{
    step_work *w = s->work;
    for (size_t b = 0; b < w->blocks; b++) {
        w->y_before[b] = w->y[b];
        w->y[b] = w->y_end[b];
        w->peak[b] = larger_size(w->peak[b], w->y[b]);
    }
    exchange(w->z, w->taken_z, UNKNOWNS);
    exchange(w->k, w->taken_k, KNOWN);
    w->taken_step = t_next - s->t;
    w->has_past = true;
}

static void interpolate_step(const smith_stepper *s, smith_real t, smith_real *y)
{
    const step_work *w = s->work;
    const smith_real x = (t - s->t_before) / w->taken_step;
    smith_real weight[CONDITIONS] = {0}, chebyshev = 1, previous = 2 * x - 1;
    for (int degree = 0; degree < CONDITIONS; degree++) {
        for (int j = 0; j < CONDITIONS; j++)
            weight[j] += DENSE[j].coefficient[degree] * chebyshev;
        const smith_real next = 2 * (2 * x - 1) * chebyshev - previous;
        previous = chebyshev;
        chebyshev = next;
    }
    for (size_t b = 0, i = 0; b < w->blocks; b++, i += SMITH_LANES) {
        smith_block sum = smith_vsplat(0);
        EACH_BELOW (j, KNOWN)
            sum = smith_vadd(sum, smith_vscale(weight[j], w->taken_k[j][b]));
        EACH_BELOW (j, UNKNOWNS)
            sum = smith_vadd(sum, smith_vscale(weight[KNOWN + j], w->taken_z[j][b]));
        sum = smith_vadd(w->y_before[b], smith_vscale(x, sum));
        if (i + SMITH_LANES <= s->size)
            memcpy(y + i, &sum, sizeof sum);
        else
            memcpy(y + i, &sum, (s->size - i) * sizeof *y);
    }
}
m4_ifdef(«T_margin_count», «
static void model_margins(const smith_stepper *s, smith_real t, const smith_real *y,
                          smith_real *margins)
{
    const model_work *model = ((const step_work *)s->work)->system.data;
    branch_margins(model->parameters, model->held, t, y, margins);
}
»)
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
    .margins = model_margins,
»)m4_dnl
};
