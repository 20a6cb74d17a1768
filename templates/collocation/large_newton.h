// The arithmetic of Newton's method in the large layout.

static smith_real jacobian_cost(const step_work *w)
{
    return w->linear.jacobian_cost;
}

static smith_real factor_cost(const step_work *w)
{
    return w->linear.factor_cost;
}

static void factor_shift(void *work, int shift)
{
    step_work *w = work;
    const smith_real *parts = SHIFT->to + 2 * (size_t)shift;
    w->statuses[shift] = w->linear.method->factor(w->linear.work, (size_t)shift,
                                                  parts[0] / w->step.h, parts[1] / w->step.h);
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
static smith_status propagate_rounding(step_work *w, smith_block *sizes, bool all_one_way)
{
    smith_real *re = smith_lanes(w->r[0]), *im = smith_lanes(w->r[1]);
    w->linear.method->times_magnitudes(w->linear.work, smith_lanes(sizes), re);
    for (size_t i = 0; i < SIZE(w); i++) {
        im[i] = re[i] * smith_scrambled(2 * i);
        re[i] *= all_one_way ? 1 : smith_scrambled(2 * i + 1);
    }
    const smith_status status = each_of(w, 1, solve_shift, false);
    for (size_t i = 0; i < SIZE(w); i++)
        re[i] = fabs(re[i]) + fabs(im[i]);
    return status;
}

static smith_status layout_linearise(smith_stepper *s, const step_request *step)
{
    const step_work *w = s->work;
    const smith_point at = {time_of(step, FROM_END->to[MIDDLE]), smith_lanes(w->u[MIDDLE]),
                            rates_at, increment_of, s};
    return smith_status_of_all(s, w->linear.method->linearise(w->linear.work, &at));
}

static smith_status layout_factor(smith_stepper *s, const step_request *step)
{
    step_work *w = s->work;
    (void)step;
    smith_status status = each_of(w, SHIFTS, factor_shift, w->linear.is_reentrant);
    if (status != SMITH_OK || !TAKES_MASS || !w->is_singular ||
        w->linear.method->times_magnitudes == NULL)
        return status;
    status = propagate_rounding(w, w->u[MIDDLE], false);
    for (size_t b = 0; b < w->blocks; b++) /* r[0] is the sum of two estimates */
        w->rounding_floor[b] = smith_vscale(ROUNDING_FLOOR / 2, w->r[0][b]);
    return status;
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
    const smith_real h = w->step.h, inverse = 1 / h;
    EACH_BLOCK (b, w, piece) {
        smith_block residual[WIDEST];
        fetch_ahead(w, w->r, 2 * SHIFTS, b);
        if (has_mass(w))
            load(residual, w->mass_slopes, UNKNOWNS, b);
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
        if (w->step.is_fixed) /* for layout_judge_noise */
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

SMITH_INLINE void carry_start(const step_work *w, size_t b, smith_real ratio, smith_block *k)
{
    smith_block z[WIDEST], taken_k[WIDEST];
    smith_real power = 1;
    load(z, w->taken_z, UNKNOWNS, b);
    load(taken_k, w->taken_k, KNOWN, b);
    EACH_BELOW (j, CARRIED_TERMS) {
        power *= ratio;
        k[j] = smith_vscale(
            power, add_output(output_of(ENDING, j, z, UNKNOWNS), ENDING_KNOWN, j, taken_k, KNOWN));
    }
    EACH_BELOW (j, KEPT_TERMS)
        w->k[j][b] = k[j];
}

static void guess_unknowns(void *work, int piece)
{
    const step_work *w = work;
    const smith_real ratio = w->is_carried ? w->step.h / w->stepper->step : 0;
    EACH_BLOCK (b, w, piece) {
        smith_block k[WIDEST];
        fetch_ahead(w, w->u, UNKNOWNS, b);
        if (CARRIES_START && w->is_carried) {
            carry_start(w, b, ratio, k);
        } else {
            EACH_BELOW (j, CARRIED_TERMS)
                k[j] = j < KNOWN ? w->k[j][b] : smith_vsplat(0);
        }
        EACH_BELOW (j, UNKNOWNS)
            store_unknown(w, j, b,
                          w->guess == GUESS_EXTRAPOLATED ? output_of(MONOMIAL, j, k, GUESS_TERMS)
                          : w->guess == GUESS_KEPT       ? w->taken_z[j][b]
                                                         : smith_vsplat(0));
    }
}

static void layout_guess(smith_stepper *s, first_guess guess)
{
    step_work *w = s->work;
    w->guess = guess;
    each_piece(w, guess_unknowns);
}

static void layout_keep(smith_stepper *s)
{
    const step_work *w = s->work;
    for (int j = 0; j < UNKNOWNS; j++)
        memcpy(w->taken_z[j], w->z[j], w->blocks * sizeof(smith_block));
}

static smith_real layout_move(const step_work *w, size_t i)
{
    return smith_lanes(w->z[LAST])[i];
}

static smith_real layout_kept_move(const step_work *w, size_t i)
{
    return smith_lanes(w->taken_z[LAST])[i];
}

static smith_status layout_iterate(smith_stepper *s, const step_request *step, smith_real *size)
{
    step_work *w = s->work;
    (void)step;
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
    return SMITH_OK;
}

/* A correction may be lost in the rounding of its own state, or of those that drive it. A solver
 * that cannot tell which those are leaves the largest state to stand for them. */
static smith_status layout_judge_noise(smith_stepper *s)
{
    /* With their signs all one way, the drivers' errors overstate the truth by about this. */
    enum { OVERSTATEMENT = 16 };
    step_work *w = s->work;
    const bool knows_drivers = w->linear.method->times_magnitudes != NULL;
    const smith_real *size = smith_lanes(w->y_end), *change = smith_lanes(w->point);
    smith_real largest = 0;
    for (size_t b = 0; b < w->blocks; b++)
        w->y_end[b] = larger_size(w->peak[b], w->u[LAST][b]);
    for (size_t i = 0; i < SIZE(w); i++)
        largest = smith_larger(largest, size[i]);
    largest = smith_largest_of_all(w->stepper, largest);
    const smith_status status = knows_drivers ? propagate_rounding(w, w->y_end, true) : SMITH_OK;
    bool stands_out = false;
    for (size_t i = 0; i < SIZE(w) && !stands_out; i++) {
        const smith_real driven = knows_drivers ? smith_lanes(w->r[0])[i] / OVERSTATEMENT : largest;
        stands_out = !is_rounding_noise(change[i], size[i] + driven);
    }
    stands_out = smith_any_of_all(w->stepper, stands_out);
    return status == SMITH_OK && stands_out ? SMITH_NO_CONVERGENCE : status;
}
