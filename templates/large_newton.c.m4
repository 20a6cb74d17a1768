m4_dnl Newton's method in a large stepper.

/* ---- Newton's method ---- */

enum { MAX_FIXED_ITERATIONS = 100, MAX_JACOBIAN_AGE = 20 };

static void factor_shift(void *work, int shift)
{
    step_work *w = work;
    const smith_real *parts = SHIFT->to + 2 * (size_t)shift;
    w->statuses[shift] =
        w->linear.method->factor(w->linear.work, (size_t)shift, parts[0] / w->h, parts[1] / w->h);
}

static void solve_shift(void *work, int shift)
{
    step_work *w = work;
    smith_block *const *parts = w->r + 2 * (size_t)shift;
    w->statuses[shift] = w->linear.method->solve(w->linear.work, (size_t)shift,
                                                 smith_lanes(parts[0]), smith_lanes(parts[1]));
}

/* Sets r[0] to the error that a relative error of 1 in these sizes of the states would leave in
 * each. The equations' errors get signs at random. */
static smith_status spread_errors(step_work *w, smith_block *sizes, bool all_one_way)
{
    smith_real *re = smith_lanes(w->r[0]), *im = smith_lanes(w->r[1]);
    w->linear.method->times_magnitudes(w->linear.work, smith_lanes(sizes), re);
    for (size_t i = 0; i < w->system.size; i++) {
        im[i] = re[i] * smith_scrambled(2 * i);
        re[i] *= all_one_way ? 1 : smith_scrambled(2 * i + 1);
    }
    const smith_status status = each_of(w, 1, solve_shift, false);
    for (size_t i = 0; i < w->system.size; i++)
        re[i] = fabs(re[i]) + fabs(im[i]);
    return status;
}

/* Rounding in the other states blurs an algebraic unknown however short the step is, so no finer
 * tolerance can be asked of it. */
static smith_status estimate_blur(step_work *w)
{
    const smith_status status = spread_errors(w, w->u[MIDDLE], false);
    for (size_t b = 0; b < w->blocks; b++)
        w->blur[b] = smith_vscale(128 * SMITH_EPSILON, w->r[0][b]);
    return status;
}

/* Factors for the present step, with a new Jacobian from the present guess unless there is one. */
static smith_status factor_shifts(smith_stepper *s)
{
    step_work *w = s->work;
    smith_status status = SMITH_OK;
    w->factored_step = 0;
    if (!w->has_jacobian) {
        const smith_point at = {time_of(w, MIDDLE), smith_lanes(w->u[MIDDLE]), rates_at, nudge_of,
                                s};
        status = smith_status_of_all(s, w->linear.method->linearise(w->linear.work, &at));
        s->statistics.jacobians++;
        w->jacobian_age = 0;
        if (status != SMITH_OK)
            return status;
    }
    s->statistics.factorisations++;
    status = each_of(w, SHIFTS, factor_shift, w->linear.is_reentrant);
    if (status == SMITH_OK && TAKES_MASS && w->is_singular &&
        w->linear.method->times_magnitudes != NULL)
        status = estimate_blur(w);
    w->has_jacobian = status == SMITH_OK;
    w->factored_step = status == SMITH_OK ? w->h : 0;
    return status;
}

/* The contraction worth putting up with to save work that costs so many iterations. Little work is
 * not worth saving, since an old Jacobian soon costs an iteration. */
static smith_real patience(smith_real cost)
{
    return smith_smaller((cost - 3) / 150, (smith_real)0.2);
}

/* Forgets the Jacobian and the factors, unless the last step says that they will serve. Factors for
 * a step of another length contract by about the relative difference. */
static void review_factors(step_work *w)
{
    const smith_linear *linear = &w->linear;
    const smith_real limit = patience(linear->jacobian_cost + linear->factor_cost);
    const bool is_young = ++w->jacobian_age < MAX_JACOBIAN_AGE;
    if (is_young && w->rate <= limit && fabs(w->h - w->factored_step) <= limit * fabs(w->h))
        return;
    w->factored_step = 0;
    w->has_jacobian = w->has_jacobian && is_young && w->rate <= patience(linear->jacobian_cost) / 4;
}

SMITH_INLINE void load_slopes(const step_work *w, size_t b, smith_block *slopes)
{
    smith_block z[WIDEST], k[WIDEST];
    load(z, w->z, UNKNOWNS, b);
    load(k, w->k, KNOWN, b);
    EACH_BELOW (j, UNKNOWNS)
        slopes[j] =
            add_output(output_of(DERIVATIVE, j, z, UNKNOWNS), DERIVATIVE_KNOWN, j, k, KNOWN);
}

static void store_slopes(void *work, int piece)
{
    const step_work *w = work;
    EACH_BLOCK (b, w, piece) {
        smith_block slopes[WIDEST];
        load_slopes(w, b, slopes);
        EACH_BELOW (j, UNKNOWNS)
            w->slopes[j][b] = slopes[j];
    }
}

/* The residual is formed before T is applied, so T's conditioning costs no accuracy. */
static void form_right_sides(void *work, int piece)
{
    const step_work *w = work;
    const smith_real h = w->h, inverse = 1 / h;
    EACH_BLOCK (b, w, piece) {
        smith_block residual[WIDEST];
        fetch_ahead(w, w->r, 2 * SHIFTS, b);
        if (has_mass(w))
            load(residual, w->heavy, UNKNOWNS, b);
        else
            load_slopes(w, b, residual);
        EACH_BELOW (j, UNKNOWNS)
            residual[j] = smith_vsub(smith_vscale(h, w->r[j][b]), residual[j]);
        EACH_BELOW (j, 2 * SHIFTS)
            w->r[j][b] = smith_vscale(inverse, output_of(TO_SHIFTED, j, residual, UNKNOWNS));
    }
}

SMITH_INLINE void store_unknown(const step_work *w, int j, size_t b, smith_block z)
{
    w->z[j][b] = z;
    w->u[j][b] = LEVEL[j] == 0 ? smith_vadd(w->y[b], z) : z;
}

static void correct_unknowns(void *work, int piece)
{
    step_work *w = work;
    smith_block squares = smith_vsplat(0);
    EACH_BLOCK (b, w, piece) {
        smith_block solved[WIDEST], change[WIDEST];
        fetch_ahead(w, w->r, 2 * SHIFTS, b);
        fetch_ahead(w, w->u, UNKNOWNS, b);
        load(solved, w->r, 2 * SHIFTS, b);
        change[LAST] = smith_vsplat(0);
        EACH_BELOW (j, UNKNOWNS) {
            change[j] = output_of(FROM_SHIFTED, j, solved, 2 * SHIFTS);
            store_unknown(w, j, b, smith_vadd(w->z[j][b], change[j]));
        }
        if (w->is_fixed) /* for judge_noise */
            w->point[b] = change[LAST];
        const smith_block weight = error_weight(w, b, w->u[LAST][b]);
        EACH_BELOW (j, UNKNOWNS) {
            const smith_block weighted = smith_vtimes(weight, change[j]);
            squares = smith_vadd(squares,
                                 smith_vtimes(smith_vscale(INFLUENCE->to[j], weighted), weighted));
        }
    }
    w->sums[piece] = smith_vtotal(squares);
}

/* One iteration, which gives the weighted size of its correction. */
static smith_status iterate(smith_stepper *s, smith_real *size)
{
    step_work *w = s->work;
    s->statistics.evaluations += NODES;
    s->statistics.iterations++;
    smith_status status = evaluate_nodes(w);
    if (status != SMITH_OK)
        return status;
    if (has_mass(w)) {
        each_piece(w, store_slopes);
        each_of(w, UNKNOWNS, apply_mass, w->linear.is_reentrant);
    }
    each_piece(w, form_right_sides);
    status = each_of(w, SHIFTS, solve_shift, w->linear.is_reentrant);
    if (status != SMITH_OK)
        return status;
    each_piece(w, correct_unknowns);
    *size = sqrt(mean_of_pieces(w));
    return isnan(*size) ? SMITH_NOT_FINITE : SMITH_OK;
}

/* An old Jacobian that is far too stiff makes corrections small without making them right. So with
 * one, the corrections must be seen to shrink. */
static bool is_trusted(const step_work *w)
{
    return w->jacobian_age == 0 || 2 * w->rate < 1;
}

static smith_status solve_to_tolerance(smith_stepper *s)
{
    step_work *w = s->work;
    smith_newton newton = smith_newton_start(s->method, w->tolerance);
    smith_verdict verdict = SMITH_ITERATE;
    while (verdict == SMITH_ITERATE || (newton.count == 1 && w->jacobian_age > 0)) {
        smith_real size = 0;
        const smith_status status = iterate(s, &size);
        if (status != SMITH_OK)
            return status;
        w->rate = newton.size > 0 ? size / newton.size : 1;
        verdict = smith_newton_judge(&newton, size);
    }
    /* The control need not hear of what an old Jacobian is to blame for. */
    w->trial->contraction = w->jacobian_age == 0 ? newton.rate : 0;
    return verdict == SMITH_CONVERGED && is_trusted(w) ? SMITH_OK : SMITH_NO_CONVERGENCE;
}

/* SMITH_OK if the last correction is lost in the rounding of its own state, or of those that drive
 * it. A solver that cannot tell which those are leaves the largest state to stand for them. */
static smith_status judge_noise(step_work *w)
{
    const bool knows_drivers = w->linear.method->times_magnitudes != NULL;
    const smith_real *size = smith_lanes(w->y_end), *change = smith_lanes(w->point);
    smith_real largest = 0;
    for (size_t b = 0; b < w->blocks; b++)
        w->y_end[b] = larger_size(w->peak[b], w->u[LAST][b]);
    for (size_t i = 0; i < w->system.size; i++)
        largest = smith_larger(largest, size[i]);
    largest = smith_largest_of_all(w->stepper, largest);
    const smith_status status = knows_drivers ? spread_errors(w, w->y_end, true) : SMITH_OK;
    bool stands_out = false;
    for (size_t i = 0; i < w->system.size && !stands_out; i++) {
        const smith_real driven = knows_drivers ? smith_lanes(w->r[0])[i] / 16 : largest;
        const smith_real noise = 1024 * AMPLIFICATION * SMITH_EPSILON * (size[i] + driven);
        stands_out = !(fabs(change[i]) <= noise);
    }
    stands_out = smith_any_of_all(w->stepper, stands_out);
    return status == SMITH_OK && stands_out ? SMITH_NO_CONVERGENCE : status;
}

/* A fixed step cannot be shortened, so this persists, and takes a new Jacobian when it is slow. */
static smith_status solve_to_rounding(smith_stepper *s)
{
    step_work *w = s->work;
    smith_real size = (smith_real)INFINITY;
    w->rate = 1;
    for (int count = 0; count < MAX_FIXED_ITERATIONS; count++) {
        const smith_real last_size = size;
        smith_status status = iterate(s, &size);
        const bool is_far = size * sqrt(SMITH_EPSILON) > 1;
        if (count == 1 || (count > 1 && is_far))
            w->rate = last_size > 0 ? size / last_size : 1;
        if (status != SMITH_OK || (size <= 1 && is_trusted(w)))
            return status;
        if (count > 0 && !is_trusted(w))
            return SMITH_NO_CONVERGENCE;
        status = count > 0 && size >= last_size ? judge_noise(w) : SMITH_NO_CONVERGENCE;
        if (status != SMITH_NO_CONVERGENCE)
            return status;
        w->has_jacobian = !is_far || 4 * size <= last_size;
        status = w->has_jacobian ? SMITH_OK : factor_shifts(s);
        if (status != SMITH_OK)
            return status;
    }
    return judge_noise(w);
}
