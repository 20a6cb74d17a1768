// The rest of a step in the large layout.

#ifdef T_takes_mass
static smith_status make_consistent(smith_stepper *s)
{
    step_work *w = s->work;
    smith_consistent start = {
        .stepper = s,
        .linear = &w->linear,
        .at = {s->t, NULL, rates_at, increment_of, s},
        .vectors = {smith_lanes(w->r[0]), smith_lanes(w->r[1]), smith_lanes(w->u[0]),
                    smith_lanes(w->z[0]), smith_lanes(w->point), smith_lanes(w->y_end)},
        .shift = w->start_shift,
    };
#ifdef T_has_model
    mass_entries(w->system.parameters, w->mass);
#endif
    const smith_status status = smith_start_consistently(&start);
    w->start_shift = start.shift;
    w->is_singular = start.is_singular;
    return status;
}
#endif

static void review_carry(const smith_stepper *s)
{
    smith_real *carry = smith_lanes(((step_work *)s->work)->carry);
    for (size_t i = 0; i < s->size; i++)
        carry[i] = rounding_left(carry[i], s->y[i]);
}

static smith_status layout_restart(smith_stepper *s)
{
    step_work *w = s->work;
#ifdef T_takes_mass
    const smith_status status = has_mass(w) ? make_consistent(s) : SMITH_OK;
    if (status != SMITH_OK)
        return status;
#endif
    for (size_t b = 0; b < w->blocks; b++)
        w->peak[b] = larger_size(w->peak[b], w->y[b]);
    review_carry(s);
    return SMITH_OK;
}

static smith_real *layout_known(step_work *w, size_t i, int j)
{
    return smith_lanes(w->k[j]) + i;
}

/* Carrying is left to the guess, which reads the same vectors. */
static void layout_start(smith_stepper *s, const step_request *step, bool is_carried)
{
    step_work *w = s->work;
    w->step = *step;
    w->is_carried = is_carried;
    for (size_t b = 0; !is_carried && b < w->blocks; b++)
        w->k[0][b] = smith_vscale(step->h, w->slope[b]);
}

/* Sets the end of the step, u at the check point, and the slopes that the defects need. The sum is
 * NaN unless the end is finite. */
static void read_out(void *work, int piece)
{
    step_work *w = work;
    smith_block flaws = smith_vsplat(0);
    EACH_BLOCK (b, w, piece) {
        smith_block z[WIDEST], k[WIDEST], readout[END_VALUE + 1];
        load(z, w->z, UNKNOWNS, b);
        load(k, w->k, KEPT_TERMS, b);
        EACH_BELOW (j, END_VALUE + 1)
            readout[j] = add_output(output_of(READOUT, j, z, UNKNOWNS), READOUT_KNOWN, j, k, KNOWN);
        w->change[b] = smith_vadd(readout[END_VALUE], w->carry[b]);
        w->y_end[b] = smith_vadd(w->y[b], w->change[b]);
        w->point[b] = smith_vadd(w->y[b], readout[CHECK_VALUE]);
        w->slopes[0][b] = readout[CHECK_SLOPE];
        w->slopes[1][b] = smith_vsub(readout[START_SLOPE], k[0]);
        flaws = smith_vadd(flaws, smith_vscale(0, w->y_end[b]));
    }
    w->sums[piece] = smith_vtotal(flaws);
}

static smith_status layout_finish(smith_stepper *s, smith_trial *trial)
{
    step_work *w = s->work;
    trial->end = smith_lanes(w->y_end);
    each_piece(w, read_out);
    return isnan(mean_of_pieces(w)) ? SMITH_NOT_FINITE : SMITH_OK;
}

static void form_defects(void *work, int piece)
{
    const step_work *w = work;
    smith_block *const *slopes = has_mass(w) ? w->mass_slopes : w->slopes;
    const smith_real h = w->step.h, scale = UNKNOWNS > 0 ? 1 / h : 1;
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

static smith_status layout_estimate(smith_stepper *s, const step_request *step, smith_real *error)
{
    step_work *w = s->work;
    smith_status status =
        rates_at(s, s->t + CHECK_POINT * step->h, smith_lanes(w->point), smith_lanes(w->r[0]));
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
    return SMITH_OK;
}

typedef struct {
    step_work *w;
    const step_request *step;
    smith_trial *trial;
    step_solver *solver;
} team_order;

static smith_status lead_team(void *context, smith_team *team)
{
    const team_order *order = context;
    order->w->team = team;
    return order->solver(order->w->stepper, order->step, order->trial);
}

static smith_status layout_lead(smith_stepper *s, const step_request *step, smith_trial *trial,
                                step_solver *solver)
{
    step_work *w = s->work;
    w->stepper = s;
    return smith_with_team(w->threads, lead_team, &(team_order){w, step, trial, solver});
}

static void exchange(smith_block **a, smith_block **b, int count)
{
    for (int j = 0; j < count; j++) {
        smith_block *kept = a[j];
        a[j] = b[j];
        b[j] = kept;
    }
}

static void layout_accept(smith_stepper *s)
{
    step_work *w = s->work;
    for (size_t b = 0; b < w->blocks; b++) {
        w->carry[b] = smith_vsub(w->change[b], smith_vsub(w->y_end[b], w->y[b]));
        w->y_before[b] = w->y[b];
        w->y[b] = w->y_end[b];
        w->peak[b] = larger_size(w->peak[b], w->y[b]);
    }
    if (s->was_raised)
        review_carry(s);
    exchange(w->z, w->taken_z, UNKNOWNS);
    exchange(w->k, w->taken_k, KNOWN);
}

static void layout_combine(const smith_stepper *s, const smith_real *weights, smith_real x,
                           smith_real *y)
{
    const step_work *w = s->work;
    for (size_t b = 0, i = 0; b < w->blocks; b++, i += SMITH_LANES) {
        smith_block sum = smith_vsplat(0);
        EACH_BELOW (j, KNOWN)
            sum = smith_vadd(sum, smith_vscale(weights[j], w->taken_k[j][b]));
        EACH_BELOW (j, UNKNOWNS)
            sum = smith_vadd(sum, smith_vscale(weights[KNOWN + j], w->taken_z[j][b]));
        sum = smith_vadd(w->y_before[b], smith_vscale(x, sum));
        if (i + SMITH_LANES <= s->size)
            memcpy(y + i, &sum, sizeof sum);
        else
            memcpy(y + i, &sum, (s->size - i) * sizeof *y);
    }
}
