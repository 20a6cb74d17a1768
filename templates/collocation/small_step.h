// The rest of a step in the small layout.

static void lay_out_step(smith_stepper *s, smith_arena *arena, size_t size)
{
    step_work *w = take_work(arena, size);
    if (w == NULL)
        return;
    s->work = w;
    s->y = w->y;
    s->slope = w->slope;
    s->scratch = w->scratch;
}

static smith_status reset_step(smith_stepper *s)
{
    step_work *w = s->work;
    memset(w->residual, 0, SIZE(w) * sizeof *w->residual);
    memset(w->taken_z, 0, SIZE(w) * sizeof *w->taken_z);
    memset(w->carry, 0, SIZE(w) * sizeof *w->carry);
    memset(w->peak, 0, SIZE(w) * sizeof *w->peak);
#ifdef T_starts_sparsely
    w->start_shift = 1;
#endif
    return SMITH_OK;
}

static smith_status layout_restart(smith_stepper *s)
{
    step_work *w = s->work;
    memset(w->z, 0, SIZE(w) * sizeof *w->z);
#ifdef T_takes_mass
    const smith_status status = HAS_MASS(w) ? start_consistently(s) : SMITH_OK;
    if (status != SMITH_OK)
        return status;
#endif
    for (size_t i = 0; i < SIZE(w); i++) {
        w->peak[i] = smith_larger(w->peak[i], fabs(w->y[i]));
        w->carry[i] = rounding_left(w->carry[i], w->y[i]);
    }
    return SMITH_OK;
}

static inline smith_real *layout_known(step_work *w, size_t i, int j)
{
    return smith_lanes(&w->k[i]) + j;
}

SMITH_INLINE void layout_start(smith_stepper *s, const step_request *step, bool is_carried)
{
    step_work *w = s->work;
    const smith_real h = step->h;
    w->times = smith_voffset(step->t_next, smith_vscale(h, smith_vload(FROM_END)));
#ifdef T_reads_past
    history_try(w->system.history, h);
    w->has_past_values = false;
#endif
    if (!is_carried) {
        EACH_STATE (i, w) {
            w->k[i] = smith_vsplat(0);
            *layout_known(w, i, 0) = h * w->slope[i];
        }
        return;
    }
    const smith_real ratio = h * (1 / s->step); /* which need not wait for h */
    smith_row powers = {{ratio}};
    SMITH_UNROLL
    for (int l = 1; l < SMITH_LANES; l++)
        powers.lane[l] = l < CARRIED_TERMS ? powers.lane[l - 1] * ratio : 0;
    EACH_STATE (i, w)
        w->k[i] = smith_vtimes(w->ending[i], smith_vload(&powers));
}

static smith_status layout_finish(smith_stepper *s, smith_trial *trial)
{
    step_work *w = s->work;
    trial->end = w->y_end;
    EACH_STATE (i, w) {
        w->readout[i] = smith_vcombine(smith_vapply(READOUT, UNKNOWNS, &w->z[i]), READOUT_KNOWN,
                                       KNOWN, &w->k[i]);
        w->y_end[i] = w->y[i] + (smith_lane(&w->readout[i], END_VALUE) + w->carry[i]);
        if (!isfinite(w->y_end[i]))
            return SMITH_NOT_FINITE;
    }
    return SMITH_OK;
}

#ifdef T_tests_gentleness
#include "templates/core/gentle.h"

#ifdef T_reads_past
#include "templates/history/ball.h"
#else
#include "templates/collocation/small_series.h"
#endif

static bool step_is_gentle(smith_stepper *s, const step_request *step)
{
    step_work *w = s->work;
#ifdef T_reads_past
    smith_real *centres = w->system.history->values, *radii = w->system.history->radii;
#else
    smith_real *centres = w->point, *radii = w->f;
#endif
    for (int m = 0; m < TRACKED_STATES; m++) {
        const size_t i = (size_t)TAPE_STATES[m];
#ifdef T_reads_past
        if (i >= STATES) {
            const ball past = past_ball(w->system.history, i - STATES, step->h);
            centres[i] = past.centre;
            radii[i] = past.radius;
            continue;
        }
#endif
        smith_real q[CONDITIONS];
        find_series(w, i, q);
        centres[i] = (w->y[i] + w->y_end[i]) / 2;
        radii[i] = slope_bound(q) / 2;
    }
    return terms_are_gentle(w->system.held, s->t, step->h, centres, radii);
}

#endif
static smith_status layout_estimate(smith_stepper *s, const step_request *step, smith_real *error)
{
    step_work *w = s->work;
    const smith_tolerance *tolerance = step->tolerance;
    const smith_real h = step->h;
    EACH_STATE (i, w)
        w->point[i] = w->y[i] + smith_lane(&w->readout[i], CHECK_VALUE);
    const smith_status status = evaluate(s, s->t + CHECK_POINT * h, w->point, w->f);
    if (status != SMITH_OK)
        return status;
    const smith_block check_gain = rearranged(smith_cconstant(CHECK_GAIN, 0));
    const smith_block start_gain = rearranged(smith_cconstant(0, START_GAIN));
    EACH_STATE (i, w) {
        const smith_real at_check = smith_lane(&w->readout[i], CHECK_SLOPE);
        const smith_real at_start =
            smith_lane(&w->readout[i], START_SLOPE) - smith_lane(&w->k[i], 0);
        set_residual(
            w, i, smith_vscale(h * w->f[i], check_gain),
            smith_vadd(smith_vscale(at_check, check_gain), smith_vscale(at_start, start_gain)));
    }
    subtract_slopes(w);
    if (UNKNOWNS > 0)
        solve_shifted(w);
    smith_block squares = smith_vsplat(0);
    EACH_STATE (i, w) {
        const smith_real weight = error_weight(w, tolerance, i, w->y_end[i]);
        const smith_block weighted = smith_vscale(weight, w->residual[i]);
        squares = smith_vadd(squares, smith_vtimes(weighted, weighted));
    }
    squares = rearranged(squares);
    *error = sqrt((smith_lane(&squares, 0) + smith_lane(&squares, 1)) * (1 / (smith_real)SIZE(w)));
#ifdef T_tests_gentleness
    w->system.tape.is_gentle = *error <= 1 && step_is_gentle(s, step);
#endif
    return SMITH_OK;
}

SMITH_INLINE smith_status layout_lead(smith_stepper *s, const step_request *step,
                                      smith_trial *trial, step_solver *solver)
{
    return solver(s, step, trial);
}

static void layout_accept(smith_stepper *s)
{
    step_work *w = s->work;
    EACH_STATE (i, w) {
        w->ending[i] =
            smith_vcombine(smith_vapply(ENDING, UNKNOWNS, &w->z[i]), ENDING_KNOWN, KNOWN, &w->k[i]);
        w->taken_z[i] = w->z[i];
        w->taken_k[i] = w->k[i];
        const smith_real change = smith_lane(&w->readout[i], END_VALUE) + w->carry[i];
        w->carry[i] = s->was_raised && w->y_end[i] == 0 ? 0 : change - (w->y_end[i] - w->y[i]);
        w->y_before[i] = w->y[i];
        w->y[i] = w->y_end[i];
        w->peak[i] = smith_larger(w->peak[i], fabs(w->y[i]));
    }
}

static void layout_combine(const smith_stepper *s, const smith_real *weights, smith_real x,
                           smith_real *y)
{
    const step_work *w = s->work;
    EACH_STATE (i, w) {
        smith_real sum = 0;
        for (int j = 0; j < KNOWN; j++)
            sum += weights[j] * smith_lane(&w->taken_k[i], j);
        for (int j = 0; j < UNKNOWNS; j++)
            sum += weights[KNOWN + j] * smith_lane(&w->taken_z[i], j);
        y[i] = w->y_before[i] + x * sum;
    }
}
