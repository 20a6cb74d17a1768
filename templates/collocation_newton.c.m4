m4_dnl Newton's method on the collocation equations, for either system part.
m4_dnl   T_node_count      the nodes above 0
m4_dnl   T_kernel_factor   defined if there is a sparse factorisation

/* ---- Newton's method ---- */

enum { NODES = T_node_count, MAX_FIXED_ITERATIONS = 100 };

/* The step on trial. */
typedef struct {
    smith_block times; /* the Taylor coefficients of t at the nodes */
    smith_real h;
} step_span;

/* Turns J into -h J. An entry that is not finite is dropped: it costs iterations, not accuracy. */
static bool scale_jacobian(step_work *w, smith_real h)
{
    smith_real total = 0;
    EACH_ENTRY (e, w) {
        const smith_real entry = -h * w->jacobian[e];
        w->jacobian[e] = isfinite(entry) ? entry : 0;
        total = smith_larger(total, fabs(w->jacobian[e]));
    }
    return 16 * total < 1 / SMITH_TINY;
}

/* Factors shift - h J, with J taken at one node of the present guess. */
static smith_status factor_shifted(smith_stepper *s, const step_span *span)
{
    step_work *w = s->work;
    const size_t n = SIZE(w);
    for (size_t i = 0; i < n; i++)
        w->point[i] = smith_lane(&w->u[i], MIDDLE_LANE);
    const smith_status status =
        system_jacobian(w, smith_lane(&span->times, MIDDLE_LANE), &s->statistics);
    s->statistics.jacobians++;
    if (status != SMITH_OK)
        return status;
    if (!scale_jacobian(w, span->h))
        return SMITH_SINGULAR;
    s->statistics.factorisations++;
    /* Unused lanes get a shift too, so that they stay finite. */
    smith_block shift = smith_vload(SHIFT);
    for (int l = 2 * SHIFTS; l < SMITH_LANES; l++)
        smith_lanes(&shift)[l] = SHIFT[0].lane[l % 2];
m4_ifdef(«T_kernel_factor», «m4_dnl
    sparse_factor(shift, m4_ifdef(«T_takes_mass», «w->mass, »)w->jacobian, w->sparse);
    w->memory.pivoted = !smith_pivots_are_safe(w->sparse, WATCHED_FACTORS);
    if (!w->memory.pivoted)
        return SMITH_OK;
    s->statistics.pivoted++;
»)m4_dnl
    memset(w->dense, 0, n * n * sizeof *w->dense);
    EACH_ENTRY (e, w)
        w->dense[ENTRY_ROW(w, e) * n + ENTRY_COLUMN(w, e)] = smith_creal(w->jacobian[e]);
m4_ifdef(«T_takes_mass», «m4_dnl
    for (size_t e = 0; HAS_MASS(w) && e < MASS_ENTRIES(w); e++) {
        smith_block *entry = &w->dense[MASS_ROW(w, e) * n + MASS_COLUMN(w, e)];
        *entry = smith_vadd(*entry, smith_vscale(MASS(w, e), shift));
    }
»)m4_dnl
    for (size_t i = 0; m4_ifdef(«T_takes_mass», «!HAS_MASS(w) && »)i < n; i++)
        w->dense[i * n + i] = smith_vadd(w->dense[i * n + i], shift);
    return smith_dense_factor(w->dense, w->pivots, n) ? SMITH_OK : SMITH_SINGULAR;
}

/* Solves the factored systems, in the residual. */
static void solve_shifted(step_work *w)
{
m4_ifdef(«T_kernel_factor», «m4_dnl
    if (!w->memory.pivoted)
        sparse_solve(w->jacobian, w->sparse, w->residual);
    else
    »)m4_dnl
    smith_dense_solve(w->dense, w->pivots, SIZE(w), w->residual);
}

m4_ifdef(«T_takes_mass», «m4_dnl
/* Rounding in the other states blurs an algebraic unknown however short the step is, so no finer
 * tolerance can be asked of it. The lanes try the equations' errors with different signs. */
static void estimate_blur(step_work *w)
{
    static const smith_real MARGIN = 256 * SMITH_EPSILON;
    memset(w->blur, 0, SIZE(w) * sizeof *w->blur);
    EACH_ENTRY (e, w)
        w->blur[ENTRY_ROW(w, e)] += fabs(w->jacobian[e] * w->point[ENTRY_COLUMN(w, e)]);
    EACH_STATE (i, w)
        for (int l = 0; l < SMITH_LANES; l++)
            smith_lanes(&w->residual[i])[l] = (i >> l % 4) % 2 == 0 ? w->blur[i] : -w->blur[i];
    solve_shifted(w);
    EACH_STATE (i, w) {
        smith_real sum = 0;
        for (int l = 0; l < SMITH_LANES; l++)
            sum += fabs(smith_lane(&w->residual[i], l));
        w->blur[i] = isfinite(sum) ? MARGIN * sum / SMITH_LANES : 0;
    }
}

»)m4_dnl
static smith_status factor_at(smith_stepper *s, const step_span *span)
{
    const smith_status status = factor_shifted(s, span);
m4_ifdef(«T_takes_mass», «m4_dnl
    step_work *w = s->work;
    if (status == SMITH_OK && HAS_MASS(w))
        estimate_blur(w);
»)m4_dnl
    return status;
}

/* The reciprocal of the error allowed in a state that moves to this value. */
SMITH_INLINE smith_real error_weight(const step_work *w, const smith_tolerance *tolerance, size_t i,
                                     smith_real to)
{
    const smith_real allowed = smith_allowed(tolerance, i, smith_larger(fabs(w->y[i]), fabs(to)));
m4_ifdef(«T_takes_mass», «m4_dnl
    if (HAS_MASS(w))
        return 1 / smith_larger(allowed, w->blur[i]);
»)m4_dnl
    return 1 / allowed;
}

/* Takes m4_ifdef(«T_takes_mass», «M times »)the slopes from the residual. */
SMITH_INLINE void subtract_slope(step_work *w)
{
m4_ifdef(«T_takes_mass», «m4_dnl
    for (size_t e = 0; HAS_MASS(w) && e < MASS_ENTRIES(w); e++) {
        smith_block *row = &w->residual[MASS_ROW(w, e)];
        *row = smith_vsub(*row, smith_vscale(MASS(w, e), w->slopes[MASS_COLUMN(w, e)]));
    }
»)m4_dnl
    for (size_t i = 0; m4_ifdef(«T_takes_mass», «!HAS_MASS(w) && »)i < SIZE(w); i++)
        w->residual[i] = smith_vsub(w->residual[i], w->slopes[i]);
}

/* One iteration. It leaves the correction in the residual, and gives its weighted size. */
static smith_status iterate(smith_stepper *s, const step_span *span,
                            const smith_tolerance *tolerance, smith_real *size)
{
    step_work *w = s->work;
    const smith_status status = system_block(w, &span->times);
    s->statistics.evaluations += NODES;
    s->statistics.iterations++;
    if (status != SMITH_OK)
        return status;
    /* The residual is formed before T is applied, so T's conditioning costs no accuracy. */
    EACH_STATE (i, w) {
        w->slopes[i] = smith_vcombine(smith_vapply(DERIVATIVE, UNKNOWNS, &w->z[i]),
                                      DERIVATIVE_KNOWN, KNOWN, &w->k[i]);
        w->residual[i] = smith_vscale(span->h, w->residual[i]);
    }
    subtract_slope(w);
    EACH_STATE (i, w)
        w->residual[i] = smith_vapply(TO_SHIFTED, UNKNOWNS, &w->residual[i]);
    solve_shifted(w);
    smith_block squares = smith_vsplat(0);
    EACH_STATE (i, w) {
        const smith_block correction = smith_vapply(FROM_SHIFTED, 2 * SHIFTS, &w->residual[i]);
        w->residual[i] = correction;
        w->z[i] = smith_vadd(w->z[i], correction);
        w->u[i] = smith_voffset(w->y[i], w->z[i]);
        const smith_real weight = error_weight(w, tolerance, i, smith_lane(&w->u[i], LAST_LANE));
        const smith_block weighted = smith_vscale(weight, correction);
        squares = smith_vadd(squares, smith_vtimes(weighted, weighted));
    }
    *size = sqrt(smith_vtotal(smith_vtimes(squares, smith_vload(INFLUENCE))) / (smith_real)SIZE(w));
    return isnan(*size) ? SMITH_NOT_FINITE : SMITH_OK;
}

static smith_status solve_to_tolerance(smith_stepper *s, const step_span *span,
                                       const smith_tolerance *tolerance, smith_real *contraction)
{
    smith_newton newton = smith_newton_start(s->method, tolerance);
    smith_status status = factor_at(s, span);
    smith_verdict verdict = SMITH_ITERATE;
    while (status == SMITH_OK && verdict == SMITH_ITERATE) {
        smith_real size = 0;
        status = iterate(s, span, tolerance, &size);
        verdict = smith_newton_judge(&newton, size);
    }
    *contraction = newton.rate;
    return status == SMITH_OK && verdict == SMITH_GIVE_UP ? SMITH_NO_CONVERGENCE : status;
}

/* Whether every correction is lost in the rounding of its own state, or of those that drive it. */
static bool is_rounding_noise(step_work *w)
{
    EACH_STATE (i, w)
        w->f[i] = smith_larger(w->peak[i], fabs(smith_lane(&w->u[i], LAST_LANE)));
    memcpy(w->point, w->f, SIZE(w) * sizeof *w->f);
    EACH_ENTRY (e, w)
        w->f[ENTRY_ROW(w, e)] +=
            smith_smaller(fabs(w->jacobian[e]), 1) * w->point[ENTRY_COLUMN(w, e)];
    EACH_STATE (i, w)
        if (!(fabs(smith_lane(&w->residual[i], LAST_LANE)) <=
              1024 * AMPLIFICATION * SMITH_EPSILON * w->f[i]))
            return false;
    return true;
}

/* A fixed step cannot be shortened, so this persists, and takes a new Jacobian when it is slow. */
static smith_status solve_to_rounding(smith_stepper *s, const step_span *span)
{
    const smith_tolerance rounding = {.relative = SMITH_EPSILON,
                                      .absolute = SMITH_TINY * SMITH_TINY};
    smith_status status = factor_at(s, span);
    smith_real size = (smith_real)INFINITY;
    for (int count = 0; status == SMITH_OK && count < MAX_FIXED_ITERATIONS; count++) {
        const smith_real last_size = size;
        status = iterate(s, span, &rounding, &size);
        if (status != SMITH_OK || size <= 1 ||
            (count > 0 && size >= last_size && is_rounding_noise(s->work)))
            return status;
        if (4 * size > last_size && size * sqrt(SMITH_EPSILON) > 1)
            status = factor_at(s, span);
    }
    if (status != SMITH_OK)
        return status;
    return is_rounding_noise(s->work) ? SMITH_OK : SMITH_NO_CONVERGENCE;
}
