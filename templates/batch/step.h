// One step of each instance in the lanes, for a scheme that needs no derivatives of f, has no node
// at 0, and ends on a node. Lanes converge one by one, so this has a masked loop of its own.

/* ---- The step ---- */

#define EACH_BELOW(j, count) \
    SMITH_UNROLL \
    for (int j = 0; (j) < (count); (j)++) /* NOLINT(bugprone-macro-parentheses): a name */

typedef struct {
    smith_block inputs[INPUTS + 1];
    smith_block t_next, h, previous_h;
    smith_block y[STATES], start_slope[STATES], weight[STATES];
    smith_block carry[STATES],
        end_carry[STATES]; /* what rounding leaves out of y, and of the end */
    smith_block z[STATES][NODES], ending[STATES][GUESS_TERMS];
    smith_block u[NODES][STATES], f[NODES][STATES];
    smith_block jacobian[JACOBIAN_ENTRIES];
    smith_complex lu[SHIFTS][FACTORS], x[SHIFTS][STATES];
    smith_real ends[SMITH_LANES][STATES];
} lanes_work;

static void load_instance(void *work, int lane, const smith_real *parameters)
{
    lanes_work *w = work;
    set_inputs(w->inputs, lane, parameters);
    for (int i = 0; i < STATES; i++)
        smith_lanes(&w->carry[i])[lane] = 0;
}

SMITH_INLINE smith_block apply(const table_row *rows, int output, const smith_block *inputs,
                               int count)
{
    smith_block sum = smith_vscale(rows[0].to[output], inputs[0]);
    EACH_BELOW (j, count - 1)
        sum = smith_vadd(sum, smith_vscale(rows[j + 1].to[output], inputs[j + 1]));
    return sum;
}

SMITH_INLINE smith_block time_at(const lanes_work *w, smith_real from_end)
{
    return smith_vadd(w->t_next, smith_vscale(from_end, w->h));
}

/* Where the last trial was accepted, its polynomial gives the start and the guess. After a restart
 * the slope comes from the stepper, and the guess is zero. */
static void start_steps(lanes_work *w, const smith_instance *instances)
{
    smith_block moved = smith_vsplat(0), fresh = moved, h = w->h;
    for (int l = 0; l < SMITH_LANES; l++) {
        const smith_instance *own = &instances[l];
        if (!own->is_live)
            continue;
        smith_lanes(&moved)[l] = own->has_moved && !own->is_fresh;
        smith_lanes(&w->t_next)[l] = own->t_next;
        smith_lanes(&h)[l] = own->t_next - own->stepper.t;
        for (int i = 0; i < STATES; i++)
            smith_lanes(&w->y[i])[l] = own->stepper.y[i];
        if (own->is_fresh)
            smith_lanes(&w->previous_h)[l] = 0;
        for (int i = 0; own->is_fresh && i < STATES; i++)
            smith_lanes(&w->ending[i][0])[l] = own->stepper.slope[i];
    }
    w->previous_h = smith_vif(moved, w->h, w->previous_h);
    w->h = h;
    fresh = smith_vif(smith_vabs(w->previous_h), fresh, smith_vsplat(1));
    const smith_block ratio = smith_vover(h, smith_vadd(w->previous_h, fresh));
    for (int i = 0; i < STATES; i++) {
        smith_block k[GUESS_TERMS], power = ratio;
        EACH_BELOW (l, GUESS_TERMS) {
            w->ending[i][l] = smith_vif(moved, apply(ENDING, l, w->z[i], NODES), w->ending[i][l]);
            k[l] = smith_vtimes(w->ending[i][l], power);
            power = smith_vtimes(power, ratio);
        }
        w->start_slope[i] = k[0];
        w->carry[i] = smith_vif(smith_vabs(w->y[i]), smith_vif(moved, w->end_carry[i], w->carry[i]),
                                smith_vsplat(0));
        EACH_BELOW (j, NODES) {
            w->z[i][j] = smith_vif(fresh, smith_vsplat(0), apply(MONOMIAL, j, k, GUESS_TERMS));
            w->u[j][i] = smith_vadd(w->y[i], w->z[i][j]);
        }
    }
}

/* Returns a size that is large, or NaN, where the fixed order of pivots is unsafe. */
static smith_block factor_steps(lanes_work *w)
{
    jacobian_across(w->inputs, time_at(w, FROM_END->to[MIDDLE_NODE]), w->u[MIDDLE_NODE],
                    w->jacobian);
    const smith_block scale = smith_vneg(w->h);
    smith_block squares = smith_vsplat(0), size = squares;
    for (int e = 0; e < JACOBIAN_ENTRIES; e++) {
        w->jacobian[e] = smith_vtimes(scale, w->jacobian[e]);
        size = smith_vadd(size, smith_vabs(w->jacobian[e]));
    }
    for (size_t k = 0; k < SHIFTS; k++) {
        const smith_complex shift = {smith_vsplat(SHIFT->to[2 * k]),
                                     smith_vsplat(SHIFT->to[2 * k + 1])};
        sparse_factor(shift, NULL, w->jacobian, w->lu[k]);
        for (int e = 0; e < WATCHED_FACTORS; e++)
            squares = smith_caddsquare(squares, w->lu[k][e]);
    }
    return smith_vadd(squares, smith_vscale(16 * SMITH_TINY / SMITH_EPSILON, size));
}

/* One iteration in the lanes that are `active`. Returns the squared sizes of the corrections. */
static smith_block iterate(lanes_work *w, smith_block active, const smith_tolerance *tolerance)
{
    for (int j = 0; j < NODES; j++)
        rates_across(w->inputs, time_at(w, FROM_END->to[j]), w->u[j], w->f[j]);
    for (int i = 0; i < STATES; i++) {
        smith_block r[NODES];
        EACH_BELOW (j, NODES)
            r[j] = smith_vsub(smith_vtimes(w->h, w->f[j][i]), apply(DERIVATIVE, j, w->z[i], NODES));
        EACH_BELOW (k, SHIFTS)
            w->x[k][i] = (smith_complex){apply(TO_SHIFTED, 2 * k, r, NODES),
                                         apply(TO_SHIFTED, 2 * k + 1, r, NODES)};
    }
    for (int k = 0; k < SHIFTS; k++)
        sparse_solve(w->jacobian, w->lu[k], w->x[k]);
    smith_block total = smith_vsplat(0);
    for (size_t i = 0; i < STATES; i++) {
        smith_block x[2 * SHIFTS], correction[NODES];
        EACH_BELOW (k, 2 * SHIFTS)
            x[k] = k % 2 == 0 ? w->x[k / 2][i].re : w->x[k / 2][i].im;
        EACH_BELOW (j, NODES) {
            correction[j] = apply(FROM_SHIFTED, j, x, 2 * SHIFTS);
            w->z[i][j] = smith_vif(active, smith_vadd(w->z[i][j], correction[j]), w->z[i][j]);
            w->u[j][i] = smith_vadd(w->y[i], w->z[i][j]);
        }
        const smith_block size = smith_vlarger(smith_vabs(w->y[i]), smith_vabs(w->u[NODES - 1][i]));
        const smith_block allowed = smith_voffset(smith_absolute(tolerance, i),
                                                  smith_vscale(smith_relative(tolerance, i), size));
        w->weight[i] = smith_vover(smith_vsplat(1), allowed);
        EACH_BELOW (j, NODES) {
            const smith_block weighted = smith_vtimes(w->weight[i], correction[j]);
            total = smith_vaddmul(total, smith_vscale(INFLUENCE->to[j], weighted), weighted);
        }
    }
    return total;
}

static void solve_steps(lanes_work *w, smith_instance *instances, const smith_tolerance *tolerance)
{
    const smith_block danger = factor_steps(w);
    smith_block active = smith_vsplat(0);
    smith_newton newtons[SMITH_LANES];
    int left = 0;
    for (int l = 0; l < SMITH_LANES; l++) {
        smith_instance *own = &instances[l];
        if (!own->is_live)
            continue;
        own->stepper.statistics.jacobians++;
        own->stepper.statistics.factorisations++;
        own->needs_help = !(smith_lane(&danger, l) < 1 / SMITH_EPSILON);
        newtons[l] = smith_newton_stricter(smith_newton_start(own->stepper.method, tolerance),
                                           NEWTON_STRICTNESS);
        smith_lanes(&active)[l] = !own->needs_help;
        left += !own->needs_help;
    }
    while (left > 0) {
        const smith_block squares = iterate(w, active, tolerance);
        for (int l = 0; l < SMITH_LANES; l++) {
            if (smith_lane(&active, l) == 0)
                continue;
            const smith_real size = sqrt(smith_lane(&squares, l) / STATES);
            const smith_verdict verdict = smith_newton_judge(&newtons[l], size);
            if (verdict == SMITH_ITERATE && !isnan(size))
                continue;
            smith_instance *own = &instances[l];
            own->status = isnan(size) ? SMITH_NOT_FINITE : SMITH_NO_CONVERGENCE;
            own->status = verdict == SMITH_CONVERGED ? SMITH_OK : own->status;
            own->trial.contraction = newtons[l].rate;
            own->stepper.statistics.iterations += newtons[l].count;
            own->stepper.statistics.evaluations += NODES * newtons[l].count + 1;
            smith_lanes(&active)[l] = 0;
            left--;
        }
    }
}

/* Returns the squared errors, which are NaN where the end of the step is not finite. */
static smith_block estimate_errors(lanes_work *w)
{
    smith_block *point = w->u[0], *f = w->f[0], total = smith_vsplat(0);
    for (int i = 0; i < STATES; i++) {
        const smith_block change = smith_vadd(w->z[i][NODES - 1], w->carry[i]);
        const smith_block end = smith_vadd(w->y[i], change);
        w->end_carry[i] = smith_vsub(change, smith_vsub(end, w->y[i]));
        for (int l = 0; l < SMITH_LANES; l++)
            w->ends[l][i] = smith_lane(&end, l);
        total = smith_vadd(total, smith_vscale(0, w->u[NODES - 1][i]));
        point[i] = smith_vadd(w->y[i], apply(READOUT, CHECK_VALUE, w->z[i], NODES));
    }
    rates_across(w->inputs, time_at(w, CHECK_POINT - 1), point, f);
    for (int i = 0; i < STATES; i++) {
        const smith_block at_check =
            smith_vsub(apply(READOUT, CHECK_SLOPE, w->z[i], NODES), smith_vtimes(w->h, f[i]));
        const smith_block at_start =
            smith_vsub(apply(READOUT, START_SLOPE, w->z[i], NODES), w->start_slope[i]);
        w->x[0][i] =
            (smith_complex){smith_vscale(CHECK_GAIN, at_check), smith_vscale(START_GAIN, at_start)};
    }
    sparse_solve(w->jacobian, w->lu[0], w->x[0]);
    for (int i = 0; i < STATES; i++)
        total = smith_caddsquare(total, smith_cscale(w->weight[i], w->x[0][i]));
    return total;
}

static void attempt_steps(void *work, smith_instance *instances, const smith_tolerance *tolerance)
{
    lanes_work *w = work;
    start_steps(w, instances);
    solve_steps(w, instances, tolerance);
    const smith_block squares = estimate_errors(w);
    for (int l = 0; l < SMITH_LANES; l++) {
        smith_instance *own = &instances[l];
        own->trial.error = sqrt(smith_lane(&squares, l) / STATES);
        own->trial.end = w->ends[l];
        if (own->status == SMITH_OK && isnan(own->trial.error))
            own->status = SMITH_NOT_FINITE;
    }
}
