// The arithmetic of Newton's method in the small layout.

static smith_real jacobian_cost(const step_work *w)
{
    (void)w;
    return 0;
}

static smith_real factor_cost(const step_work *w)
{
    (void)w;
    return 0;
}

static void layout_guess(smith_stepper *s, first_guess guess)
{
    step_work *w = s->work;
    guess = UNKNOWNS > 0 ? guess : GUESS_ZERO; /* an explicit scheme has no table for it */
    EACH_STATE (i, w) {
        w->z[i] = guess == GUESS_EXTRAPOLATED ? smith_vapply(MONOMIAL, GUESS_TERMS, &w->k[i])
                  : guess == GUESS_KEPT       ? w->taken_z[i]
                                              : smith_vsplat(0);
        w->u[i] = smith_voffset(w->y[i], w->z[i]);
    }
}

static void layout_keep(smith_stepper *s)
{
    step_work *w = s->work;
    memcpy(w->taken_z, w->z, SIZE(w) * sizeof *w->z);
}

static smith_real layout_move(const step_work *w, size_t i)
{
    return smith_lane(&w->z[i], LAST);
}

static smith_real layout_kept_move(const step_work *w, size_t i)
{
    return smith_lane(&w->taken_z[i], LAST);
}

static smith_status layout_linearise(smith_stepper *s, const step_request *step)
{
    step_work *w = s->work;
    for (size_t i = 0; i < SIZE(w); i++)
        w->point[i] = smith_lane(&w->u[i], MIDDLE);
    return evaluate_jacobian(s, time_of(step, FROM_END->lane[MIDDLE]));
}

/* Turns J into -h J. An entry that is not finite is dropped: it costs iterations, not accuracy.
 * False if the square of an entry could overflow. */
static bool scale_jacobian(step_work *w, smith_real h)
{
    enum { HEADROOM = 16 };
    const smith_real limit = 1 / SMITH_TINY / HEADROOM;
    smith_block squares = smith_vsplat(0);
    size_t e = 0;
    for (smith_block some; e + SMITH_LANES <= ENTRY_COUNT(w); e += SMITH_LANES) {
        SMITH_EACH_PART (p) {
            memcpy(&some.part[p], w->jacobian + e + (size_t)p * SMITH_WIDTH, sizeof(smith_part));
            some.part[p] *= -h;
            memcpy(w->jacobian + e + (size_t)p * SMITH_WIDTH, &some.part[p], sizeof(smith_part));
        }
        squares = smith_vadd(squares, smith_vtimes(some, some));
    }
    smith_real total = e > 0 ? smith_vtotal(squares) : 0;
    for (; e < ENTRY_COUNT(w); e++) {
        w->jacobian[e] *= -h;
        total += w->jacobian[e] * w->jacobian[e];
    }
    bool fits = true;
    for (e = 0; !(total < limit * limit) && e < ENTRY_COUNT(w); e++) {
        w->jacobian[e] = isfinite(w->jacobian[e]) ? w->jacobian[e] : 0;
        fits = fits && fabs(w->jacobian[e]) < limit;
    }
    return fits;
}

#ifdef T_can_pivot
static bool factor_with_pivoting(step_work *w, smith_block shift)
{
    const size_t n = SIZE(w);
    memset(w->dense, 0, n * n * sizeof *w->dense);
    EACH_ENTRY (e, w)
        w->dense[ENTRY_ROW(w, e) * n + ENTRY_COLUMN(w, e)] = smith_creal(w->jacobian[e]);
#ifdef T_takes_mass
    for (size_t e = 0; HAS_MASS(w) && e < MASS_ENTRIES(w); e++) {
        smith_block *entry = &w->dense[MASS_ROW(w, e) * n + MASS_COLUMN(w, e)];
        *entry = smith_vadd(*entry, smith_vscale(MASS(w)[e], shift));
    }
#endif
    for (size_t i = 0; !HAS_MASS(w) && i < n; i++)
        w->dense[i * n + i] = smith_vadd(w->dense[i * n + i], shift);
    return smith_dense_factor(w->dense, w->pivots, n);
}
#else
/* With a mass matrix the rows have no common scale, so only a pivot of zero is known to be bad. */
static bool pivots_are_safe(const step_work *w)
{
    if (!HAS_MASS(w))
        return smith_pivots_are_safe(w->sparse + FIRST_PIVOT, STATES);
    smith_block zero = smith_vsplat(0); /* or NaN */
    for (size_t i = 0; i < STATES; i++)
        zero = smith_vadd(zero, smith_vscale(0, w->sparse[FIRST_PIVOT + i]));
    return smith_vtotal(zero) == 0;
}

/* A pivot is small where a shift is near an eigenvalue of a leading block, so a slightly different
 * shift mends it, and costs Newton's method little. Failing that, the step is shortened.
 * Multipliers are not watched here, since their size depends on the units of the states. */
static bool factor_with_any_shift(smith_stepper *s, smith_block shift)
{
    step_work *w = s->work;
    const smith_real detuning = (smith_real)65 / 64;
    for (int tries = 0; tries < 2; tries++, shift = smith_vscale(detuning, shift)) {
        sparse_factor(rearranged(shift), MASS(w), w->jacobian, w->sparse);
        if (pivots_are_safe(w))
            return true;
    }
    return false;
}
#endif

/* Factors shift M - h J. */
static bool factor_shifted(smith_stepper *s, smith_block shift)
{
#ifdef T_can_pivot
    step_work *w = s->work;
#ifdef T_has_model
    sparse_factor(rearranged(shift), MASS(w), w->jacobian, w->sparse);
    w->is_pivoted = !smith_pivots_are_safe(w->sparse, WATCHED_FACTORS);
    if (!w->is_pivoted)
        return true;
    s->statistics.pivoted++;
#endif
    return factor_with_pivoting(w, shift);
#else
    return factor_with_any_shift(s, shift);
#endif
}

#ifdef T_can_pivot
static void solve_pivoted(step_work *w)
{
    for (size_t i = 0; IS_SPLIT && i < SIZE(w); i++)
        w->residual[i] = rearranged(w->residual[i]);
    smith_dense_solve(w->dense, w->pivots, SIZE(w), w->residual);
    for (size_t i = 0; IS_SPLIT && i < SIZE(w); i++)
        w->residual[i] = rearranged(w->residual[i]);
}
#endif

/* Solves the factored systems in the residual, which is rearranged. */
SMITH_INLINE void solve_shifted(step_work *w)
{
#ifdef T_can_pivot
#ifdef T_has_model
    if (!w->is_pivoted) {
        sparse_solve(w->jacobian, w->sparse, w->residual);
        return;
    }
#endif
    solve_pivoted(w);
#else
    sparse_solve(w->jacobian, w->sparse, w->residual);
#endif
}

#ifdef T_takes_mass
/* The lanes try the equations' rounding errors with different signs. */
static void estimate_rounding_floor(step_work *w)
{
    smith_real *errors = w->rounding_floor;
    memset(errors, 0, SIZE(w) * sizeof *errors);
    EACH_ENTRY (e, w)
        errors[ENTRY_ROW(w, e)] += fabs(w->jacobian[e] * w->point[ENTRY_COLUMN(w, e)]);
    EACH_STATE (i, w)
        for (int l = 0; l < SMITH_LANES; l++)
            smith_lanes(&w->residual[i])[l] = (i >> l % 4) % 2 == 0 ? errors[i] : -errors[i];
    solve_shifted(w);
    EACH_STATE (i, w) {
        smith_real sum = 0;
        for (int l = 0; l < SMITH_LANES; l++)
            sum += fabs(smith_lane(&w->residual[i], l));
        errors[i] = isfinite(sum) ? ROUNDING_FLOOR * sum / SMITH_LANES : 0;
    }
}
#endif

static smith_status layout_factor(smith_stepper *s, const step_request *step)
{
    step_work *w = s->work;
    /* Unused lanes get a shift too, so that they stay finite. */
    smith_block shift = smith_vload(SHIFT);
    for (int l = 2 * SHIFTS; l < SMITH_LANES; l++)
        smith_lanes(&shift)[l] = SHIFT[0].lane[l % 2];
    if (!scale_jacobian(w, step->h) || !factor_shifted(s, shift))
        return SMITH_SINGULAR;
#ifdef T_takes_mass
    if (HAS_MASS(w))
        estimate_rounding_floor(w);
#endif
    return SMITH_OK;
}

/* The reciprocal of the error allowed in a state that moves to this value. */
SMITH_INLINE smith_real error_weight(const step_work *w, const smith_tolerance *tolerance, size_t i,
                                     smith_real to)
{
    const smith_real allowed = smith_allowed(tolerance, i, smith_larger(fabs(w->y[i]), fabs(to)));
    return 1 / (HAS_MASS(w) ? smith_larger(allowed, w->rounding_floor[i]) : allowed);
}

/* The residual of state i is `rate` less M times the slopes. Without M that is known at once, and
 * with it only after subtract_slopes. */
SMITH_INLINE void set_residual(step_work *w, size_t i, smith_block rate, smith_block slope)
{
    w->residual[i] = HAS_MASS(w) ? rate : smith_vsub(rate, slope);
    if (HAS_MASS(w))
        w->slopes[i] = slope;
}

SMITH_INLINE void subtract_slopes(step_work *w)
{
    (void)w;
#ifdef T_takes_mass
    for (size_t e = 0; HAS_MASS(w) && e < MASS_ENTRIES(w); e++) {
        smith_block *row = &w->residual[MASS_ROW(w, e)];
        *row = smith_vsub(*row, smith_vscale(MASS(w)[e], w->slopes[MASS_COLUMN(w, e)]));
    }
#endif
}

/* It leaves the correction in the residual. */
IN_EVERY_ITERATION smith_status layout_iterate(smith_stepper *s, const step_request *step,
                                               smith_real *size)
{
    step_work *w = s->work;
    const smith_tolerance *tolerance = step->tolerance;
    const smith_real h = step->h;
    const smith_status status = evaluate_nodes(w);
    if (status != SMITH_OK)
        return status;
    /* The residual is formed before T is applied, so T's conditioning costs no accuracy. */
    EACH_STATE (i, w)
        set_residual(w, i, smith_vscale(h, w->residual[i]),
                     smith_vcombine(smith_vapply(DERIVATIVE, UNKNOWNS, &w->z[i]), DERIVATIVE_KNOWN,
                                    KNOWN, &w->k[i]));
    subtract_slopes(w);
    EACH_STATE (i, w)
        w->residual[i] = rearranged(smith_vapply(TO_SHIFTED, UNKNOWNS, &w->residual[i]));
    solve_shifted(w);
    EACH_STATE (i, w) {
        w->residual[i] = apply_rearranged(FROM_SHIFTED, 2 * SHIFTS, &w->residual[i]);
        w->z[i] = smith_vadd(w->z[i], w->residual[i]);
        w->u[i] = smith_voffset(w->y[i], w->z[i]);
    }
    /* In one loop with the last, the divisions would hold the products up. */
    smith_block squares = smith_vsplat(0);
    EACH_STATE (i, w) {
        const smith_real weight = error_weight(w, tolerance, i, smith_lane(&w->u[i], LAST));
        const smith_block weighted = smith_vscale(weight, w->residual[i]);
        squares = smith_vadd(squares, smith_vtimes(weighted, weighted));
    }
    *size = sqrt(smith_vtotal(smith_vtimes(squares, smith_vload(INFLUENCE))) *
                 (1 / (smith_real)SIZE(w)));
    return SMITH_OK;
}

/* A correction may be lost in the rounding of its own state, or of those that drive it. */
static smith_status layout_judge_noise(smith_stepper *s)
{
    step_work *w = s->work;
    EACH_STATE (i, w)
        w->f[i] = smith_larger(w->peak[i], fabs(smith_lane(&w->u[i], LAST)));
    memcpy(w->point, w->f, SIZE(w) * sizeof *w->f);
    EACH_ENTRY (e, w)
        w->f[ENTRY_ROW(w, e)] +=
            smith_smaller(fabs(w->jacobian[e]), 1) * w->point[ENTRY_COLUMN(w, e)];
    EACH_STATE (i, w)
        if (!is_rounding_noise(smith_lane(&w->residual[i], LAST), w->f[i]))
            return SMITH_NO_CONVERGENCE;
    return SMITH_OK;
}
