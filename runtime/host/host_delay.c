#include "host_delay.h"

#include <limits.h>
#include <string.h>

#include "host_delay_search.h"
#include "host_memory.h"
#include "host_report.h"
#include "host_rows.h"
#include "host_trial.h"

static smith_status print_rows(const delay_plan *plan, smith_delay *stepper, long most)
{
    host_run *run = plan->run;
    const bool follows_steps = host_rows_follow_steps(run);
    smith_real *y = host_new_reals(plan->width);
    smith_status status = SMITH_OK;
    host_row_cursor cursor = {0};
    for (long row = 0; status == SMITH_OK && row < most; row++) {
        smith_real t = run->start;
        if (follows_steps ? (size_t)row > stepper->steps : !host_next_row_time(run, &cursor, &t))
            break;
        if (follows_steps && row > 0) {
            status = smith_delay_step(stepper);
            t = smith_smaller(stepper->t, run->end);
        }
        if (status == SMITH_OK)
            status = smith_delay_sample(stepper, t, y);
        if (status == SMITH_OK)
            status = host_print_row(run, run->parameters, t, y);
    }
    return status;
}

static smith_status print_good_rows(const delay_comparison *c, smith_delay *stepper, long count)
{
    host_run *run = c->plan->run;
    if (count > c->room_for_rows)
        return print_rows(c->plan, stepper, count);
    smith_status status = SMITH_OK;
    for (long row = 0; status == SMITH_OK && row < count; row++)
        status = host_print_row(run, run->parameters, *delay_kept_row(c, row),
                                delay_kept_row(c, row) + 1);
    return status;
}

static void report_start(const delay_plan *plan, const smith_real *y)
{
    const host_run *run = plan->run;
    const size_t states = plan->system->states;
    smith_real *history = memcpy(host_new_reals(states), run->y, states * sizeof *y);
    if (plan->system->pasts > 0)
        plan->model->history(run->parameters, run->start, history);
    host_report_start(run, y, history);
}

static void report_work(const delay_plan *plan, const delay_verdict *v,
                        const smith_statistics *count, bool is_fixed)
{
    fprintf(stderr, "%s at step %s: %ld steps, %ld evaluations", plan->run->model->scheme,
            LENGTH(v->step), count->steps, count->evaluations);
    if (count->iterations > 0)
        fprintf(stderr, ", %ld iterations", count->iterations);
    if (count->factorisations > 0)
        fprintf(stderr, " (%ld by Newton's method)", count->factorisations);
    if (count->switches > 0)
        fprintf(stderr, ", %ld switch%s off the grid%s", count->switches,
                count->switches > 1 ? "es" : "",
                is_fixed && plan->system->levels > 1 ? " (which spoils the order)" : "");
    if (!is_fixed && v->status == SMITH_OK && v->ratio <= 1)
        fprintf(stderr, "; estimated error %.2g of the tolerance", (double)v->ratio);
    fputc('\n', stderr);
    if (!is_fixed && v->status == SMITH_OK && v->ratio > 1)
        fputs("where a value is far below its largest size, rounding keeps it from the tolerance; "
              "relative to that size, the tolerance is met\n",
              stderr);
}

static const char *advice_on_verdict(const delay_plan *plan, const delay_verdict *v)
{
    static char advice[512];
    if (v->status == SMITH_TOLERANCE_TOO_SMALL)
        return "; loosen it, or choose a wider type with --real, or a lower order";
    if (v->status == SMITH_UNSTABLE)
        return "; the model is too stiff for explicit Euler within the limit of --max-steps";
    if (v->status != SMITH_TOO_MANY_STEPS)
        return "; shorter steps did not help";
    snprintf(advice, sizeof advice,
             "; the error estimate of %.63s at t = %g is %.3g times the tolerance%s, and no step "
             "that was tried would do; loosen --rtol or --atol, or raise --max-steps",
             v->worst_value < plan->system->states ? plan->run->model->columns[1 + v->worst_value]
                                                   : "a past value",
             (double)v->worst_time, (double)v->ratio,
             v->switch_ratio > 1 ? " since the model switches between points of the grid (a --step "
                                   "that divides the times of switching would avoid that)"
                                 : "");
    return advice;
}

/* After a search that failed, only the rows that met the tolerance are printed. */
static int print_run(const delay_comparison *c, const delay_verdict *v, smith_delay *stepper)
{
    const delay_plan *plan = c->plan;
    const bool is_fixed = plan->run->options.step > 0;
    if (stepper->y != NULL)
        report_start(plan, stepper->y);
    host_print_header(plan->run);
    const smith_status status =
        is_fixed ? print_rows(plan, stepper, LONG_MAX) : print_good_rows(c, stepper, v->good_rows);
    const smith_statistics *work = is_fixed ? &stepper->statistics : &v->statistics;
    if (plan->run->is_trial)
        host_trial_work(work, host_seconds() - plan->run->began);
    if (!host_flush_rows())
        return HOST_BAD_INPUT;
    report_work(plan, v, work, is_fixed);
    if (v->status != SMITH_OK)
        return host_conclude(plan->run, v->status, v->good_until, advice_on_verdict(plan, v));
    return host_conclude(plan->run, status, stepper->t,
                         status == SMITH_UNSTABLE ? delay_advice_on_instability(plan, stepper)
                                                  : host_advice(plan->run, status));
}

int host_solve_delay(host_run *run)
{
    delay_plan plan;
    delay_comparison c;
    if (!delay_plan_init(&plan, run))
        return HOST_BAD_INPUT;
    delay_comparison_init(&c, &plan);
    delay_verdict v = {.step = run->options.step};
    if (!(v.step > 0 ? delay_step_divides_lags(&plan, v.step) : delay_choose_step(&v, &c, &plan)))
        return HOST_BAD_INPUT;
    delay_attempt attempt;
    const smith_status status = delay_begin(&attempt, &plan, v.step);
    int code = HOST_BAD_INPUT;
    if (status == SMITH_OK || status == v.status)
        code = print_run(&c, &v, &attempt.run);
    else
        delay_refuse_start(&plan, &attempt.run, status);
    free(attempt.workspace);
    return code;
}
