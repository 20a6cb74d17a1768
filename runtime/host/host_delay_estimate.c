#include "host_delay_estimate.h"

#include <string.h>

#include "host_memory.h"
#include "host_rows.h"

/* Between the rows only gross errors matter, which show that the rows agree by chance. */
enum { LAXITY = 100 };

void delay_comparison_init(delay_comparison *c, const delay_plan *plan)
{
    enum { KEPT_REALS = 1 << 20 };
    const size_t rows = 1 + KEPT_REALS / (1 + plan->width);
    *c = (delay_comparison){.plan = plan,
                            .kept_rows = host_new_reals(rows * (1 + plan->width)),
                            .room_for_rows = (long)rows};
    smith_real **const arrays[] = {&c->fine,  &c->coarse,  &c->earlier,
                                   &c->peaks, &c->reaches, &c->former_peaks};
    for (size_t i = 0; i < sizeof arrays / sizeof *arrays; i++)
        *arrays[i] = host_new_reals(plan->width);
}

/* At a zero, a relative tolerance would allow nothing. So a value counts as no smaller than its
 * change in a thousandth of the run, up to its largest size so far. */
static void note_sizes(delay_comparison *c, const delay_plan *plan, smith_real t, smith_real step)
{
    const smith_real gap = t - c->earlier_time, window = (plan->end - plan->run->start) / 1000;
    for (size_t i = 0; i < plan->width; i++) {
        c->peaks[i] = smith_larger(fabs(c->fine[i]), c->peaks[i]);
        c->peak = i < plan->system->states ? smith_larger(c->peaks[i], c->peak) : c->peak;
        if (gap >= step / 4)
            c->reaches[i] =
                smith_smaller(fabs(c->fine[i] - c->earlier[i]) * window / gap, c->peaks[i]);
    }
    if (gap >= step / 4 || t == plan->run->start) {
        memcpy(c->earlier, c->fine, plan->width * sizeof(smith_real));
        c->earlier_time = t;
    }
}

static smith_real allowed_at(const host_run *run, size_t i, smith_real size)
{
    if (i >= run->model->states)
        return run->options.atol + run->options.rtol * size + SMITH_TINY * SMITH_TINY;
    return run->atols[i] + run->rtols[i] * size + SMITH_TINY * SMITH_TINY;
}

static void judge_value(delay_verdict *v, const delay_comparison *c, const delay_plan *plan,
                        size_t i, smith_real t, bool is_row, smith_real switch_error)
{
    const host_run *run = plan->run;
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

static smith_status compare(delay_verdict *v, delay_comparison *c, const delay_plan *plan,
                            smith_delay *fine, smith_delay *coarse, smith_real t, bool is_row)
{
    smith_status status = smith_delay_sample(fine, t, c->fine);
    if (status != SMITH_OK || (status = smith_delay_sample(coarse, t, c->coarse)) != SMITH_OK)
        return status;
    note_sizes(c, plan, t, v->step);
    for (size_t i = 0; i < plan->width; i++)
        if (i < plan->system->states || plan->model->past_is_shown[i - plan->system->states])
            judge_value(v, c, plan, i, t, is_row,
                        i < plan->system->states ? fine->switch_errors[i] : 0);
    if (v->lenient_ratio > 1)
        return SMITH_OK;
    v->good_until = t;
    if (is_row && v->good_rows < c->room_for_rows) {
        *delay_kept_row(c, v->good_rows) = t;
        memcpy(delay_kept_row(c, v->good_rows) + 1, c->fine, plan->width * sizeof(smith_real));
    }
    v->good_rows += is_row;
    return SMITH_OK;
}

static smith_status compare_runs(delay_verdict *v, delay_comparison *c, smith_delay *fine,
                                 smith_delay *coarse)
{
    const delay_plan *plan = c->plan;
    host_row_cursor row = {0};
    memset(c->peaks, 0, plan->width * sizeof(smith_real));
    memset(c->reaches, 0, plan->width * sizeof(smith_real));
    c->earlier_time = plan->run->start;
    c->peak = c->rounding = 0;
    for (size_t j = 0; j < plan->system->levels; j++)
        c->rounding += SMITH_EPSILON * fabs(plan->system->weights[j]);
    const bool all_are_rows = host_rows_follow_steps(plan->run);
    smith_real t = 0;
    bool has_row = !all_are_rows && host_next_row_time(plan->run, &row, &t);
    smith_status status = compare(v, c, plan, fine, coarse, plan->run->start, all_are_rows);
    for (size_t compared = 0; status == SMITH_OK && (has_row || compared < fine->steps);) {
        if (has_row && t <= fine->t + v->step / 2) {
            status = compare(v, c, plan, fine, coarse, t, true);
            has_row = host_next_row_time(plan->run, &row, &t);
        } else if (compared == fine->index) {
            status = smith_delay_step(fine);
        } else {
            compared = fine->index;
            status =
                compare(v, c, plan, fine, coarse, smith_smaller(fine->t, plan->end), all_are_rows);
        }
    }
    if (status == SMITH_OK)
        memcpy(c->former_peaks, c->peaks, plan->width * sizeof(smith_real));
    return status;
}

bool delay_try_step(delay_verdict *v, delay_comparison *c, smith_real step)
{
    const delay_plan *plan = c->plan;
    delay_attempt fine = {0}, coarse;
    *v = (delay_verdict){.step = step, .good_until = plan->run->start};
    v->status = delay_begin(&coarse, plan, 2 * step);
    const smith_delay *last = v->status == SMITH_OK ? &fine.run : &coarse.run;
    if (v->status == SMITH_OK)
        v->status = delay_begin(&fine, plan, step);
    const bool can_start = v->status == SMITH_OK || v->status == SMITH_UNSTABLE ||
                           delay_refuse_start(plan, last, v->status);
    if (v->status == SMITH_OK)
        v->status = compare_runs(v, c, &fine.run, &coarse.run);
    v->stable_step = smith_larger(coarse.run.stable_step, fine.run.stable_step);
    v->statistics = fine.run.statistics;
    free(fine.workspace);
    free(coarse.workspace);
    return can_start;
}
