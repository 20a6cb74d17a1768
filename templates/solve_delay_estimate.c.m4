m4_dnl How the `solve` program of a delay stepper estimates the error at one step.
m4_dnl   T_shown_pasts   designators for the past values that an extra output reads
m4_dnl   T_weights

/* Between the rows only gross errors matter, which show that the rows agree by chance. */
enum { LAXITY = 100 };

static const bool PAST_IS_SHOWN[MODEL_PASTS + 1] = {T_shown_pasts
    [MODEL_PASTS] = false};

static const smith_real LEVEL_WEIGHTS[] = {
T_weights};

/* What a pair of runs has shown. Each ratio is the largest of an error to what is allowed. */
typedef struct {
    smith_status status;
    smith_real step, stable_step;
    smith_real ratio, worst_time;
    int worst_value;
    smith_real switch_ratio;  /* of the bound on what switches between grid points cost */
    smith_real lenient_ratio; /* where each value may also carry the rounding of its largest size */
    smith_real rounding_ratio; /* to what rounding alone might explain */
    long good_rows;            /* from the first, up to this time */
    smith_real good_until;
    smith_statistics statistics;
} verdict;

/* The good rows of the last pair, each a time and its values. If they all fit, they need not be
 * computed again. */
enum { KEPT_ROWS = 1 + (1 << 20) / (1 + MODEL_VALUES) };
static smith_real kept_rows[KEPT_ROWS][1 + MODEL_VALUES];

typedef struct {
    smith_real fine[MODEL_VALUES], coarse[MODEL_VALUES], earlier[MODEL_VALUES];
    smith_real peaks[MODEL_VALUES], reaches[MODEL_VALUES], peak, earlier_time;
    smith_real former_peaks[MODEL_VALUES]; /* over the whole of the last pair that ran through */
    smith_real rounding; /* of a value of size 1, as extrapolation magnifies it */
} comparison;

/* At a zero, a relative tolerance would allow nothing. So a value counts as no smaller than its
 * change in a thousandth of the run, up to its largest size so far. */
static void note_sizes(comparison *c, const delay_plan *plan, smith_real t, smith_real step)
{
    const smith_real gap = t - c->earlier_time, window = (plan->end - plan->run->start) / 1000;
    for (int i = 0; i < MODEL_VALUES; i++) {
        c->peaks[i] = smith_larger(fabs(c->fine[i]), c->peaks[i]);
        c->peak = i < MODEL_STATES ? smith_larger(c->peaks[i], c->peak) : c->peak;
        if (gap >= step / 4)
            c->reaches[i] =
                smith_smaller(fabs(c->fine[i] - c->earlier[i]) * window / gap, c->peaks[i]);
    }
    if (gap >= step / 4 || t == plan->run->start) {
        memcpy(c->earlier, c->fine, sizeof c->earlier);
        c->earlier_time = t;
    }
}

static smith_real allowed_at(const solve_run *run, int i, smith_real size)
{
    if (i >= MODEL_STATES)
        return run->options.atol + run->options.rtol * size + SMITH_TINY * SMITH_TINY;
    return run->atols[i] + run->rtols[i] * size + SMITH_TINY * SMITH_TINY;
}

static void judge_value(verdict *v, const comparison *c, const delay_plan *plan, int i,
                        smith_real t, bool is_row, smith_real switch_error)
{
    const solve_run *run = plan->run;
    const smith_real gap = plan->margin * fabs(c->fine[i] - c->coarse[i]);
    const smith_real error = isfinite(gap) ? gap : 1 / SMITH_TINY;
    const smith_real at_peak = allowed_at(run, i, c->peaks[i]);
    const smith_real allowed =
        is_row ? allowed_at(run, i, smith_larger(fabs(c->fine[i]), c->reaches[i]))
               : LAXITY * allowed_at(run, i, smith_larger(c->peaks[i], c->former_peaks[i]));
    const smith_real noise = c->rounding * c->peak + SMITH_TINY * SMITH_TINY;
    const smith_real lenient = smith_larger(allowed, smith_smaller(64 * noise, at_peak));
    const smith_real doubt = is_row ? switch_error / at_peak : 0;
    if (smith_larger(error / allowed, doubt) > v->ratio) {
        v->ratio = smith_larger(error / allowed, doubt);
        v->worst_time = t;
        v->worst_value = i;
    }
    v->switch_ratio = smith_larger(v->switch_ratio, doubt);
    v->lenient_ratio = smith_larger(v->lenient_ratio, smith_larger(error / lenient, doubt));
    v->rounding_ratio = smith_larger(v->rounding_ratio, error / (1024 * noise));
}

static smith_status compare(verdict *v, comparison *c, const delay_plan *plan, smith_delay *fine,
                            smith_delay *coarse, smith_real t, bool is_row)
{
    smith_status status = smith_delay_sample(fine, t, c->fine);
    if (status != SMITH_OK || (status = smith_delay_sample(coarse, t, c->coarse)) != SMITH_OK)
        return status;
    note_sizes(c, plan, t, v->step);
    for (int i = 0; i < MODEL_VALUES; i++)
        if (i < MODEL_STATES || PAST_IS_SHOWN[i - MODEL_STATES])
            judge_value(v, c, plan, i, t, is_row,
                        i < MODEL_STATES ? fine->switch_errors[i] : 0);
    if (v->lenient_ratio > 1)
        return SMITH_OK;
    v->good_until = t;
    if (is_row && v->good_rows < KEPT_ROWS) {
        kept_rows[v->good_rows][0] = t;
        memcpy(kept_rows[v->good_rows] + 1, c->fine, sizeof c->fine);
    }
    v->good_rows += is_row;
    return SMITH_OK;
}

static smith_status compare_runs(verdict *v, const delay_plan *plan, smith_delay *fine,
                                 smith_delay *coarse)
{
    static solve_run rows;
    static comparison c;
    rows = *plan->run;
    memset(c.peaks, 0, sizeof c.peaks);
    memset(c.reaches, 0, sizeof c.reaches);
    c.earlier_time = rows.start;
    c.peak = c.rounding = 0;
    for (int j = 0; j < T_order; j++)
        c.rounding += SMITH_EPSILON * fabs(LEVEL_WEIGHTS[j]);
    const bool all_are_rows = rows_follow_steps(&rows);
    smith_real t = 0;
    bool has_row = !all_are_rows && next_row_time(&rows, &t);
    smith_status status = compare(v, &c, plan, fine, coarse, rows.start, all_are_rows);
    for (size_t compared = 0; status == SMITH_OK && (has_row || compared < fine->steps);) {
        if (has_row && t <= fine->t + v->step / 2) {
            status = compare(v, &c, plan, fine, coarse, t, true);
            has_row = next_row_time(&rows, &t);
        } else if (compared == fine->index) {
            status = smith_delay_step(fine);
        } else {
            compared = fine->index;
            status =
                compare(v, &c, plan, fine, coarse, smith_smaller(fine->t, plan->end), all_are_rows);
        }
    }
    if (status == SMITH_OK)
        memcpy(c.former_peaks, c.peaks, sizeof c.peaks);
    return status;
}

/* False, once it has said why, if no shorter step could start. */
static bool try_step(verdict *v, const delay_plan *plan, smith_real step)
{
    delay_attempt fine = {0}, coarse;
    *v = (verdict){.step = step, .good_until = plan->run->start};
    v->status = begin(&coarse, plan, 2 * step);
    const smith_delay *last = v->status == SMITH_OK ? &fine.run : &coarse.run;
    if (v->status == SMITH_OK)
        v->status = begin(&fine, plan, step);
    const bool can_start =
        v->status == SMITH_OK || v->status == SMITH_UNSTABLE || refuse_start(plan, last, v->status);
    if (v->status == SMITH_OK)
        v->status = compare_runs(v, plan, &fine.run, &coarse.run);
    v->stable_step = smith_larger(coarse.run.stable_step, fine.run.stable_step);
    v->statistics = fine.run.statistics;
    free(fine.workspace);
    free(coarse.workspace);
    return can_start;
}
