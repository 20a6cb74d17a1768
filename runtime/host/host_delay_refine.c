#include "host_delay_refine.h"

/* Each step that --max-steps allows is worth so many terms of the memory sums. A kernel that is
 * evaluated costs as much as so many that are looked up. */
enum { TERMS_PER_STEP = 40000, EVALUATION_COST = 100 };

static smith_real cost_of_a_term(const smith_delay_system *system)
{
    smith_real cost = 0;
    for (size_t i = 0; i < system->pasts; i++)
        if (system->past[i].kind != SMITH_DELAYED)
            cost += system->past[i].kind == SMITH_CONVOLVED ? 1 : EVALUATION_COST;
    return cost;
}

/* With memory the work grows as the square of the steps, so
 * the terms of the sums are limited too. */
smith_real delay_shortest_step(const delay_plan *plan)
{
    const smith_real span = plan->end - plan->run->start;
    smith_real most = (smith_real)plan->run->options.max_steps, pairs = 0;
    for (size_t j = 0; j < plan->system->levels; j++)
        pairs += (smith_real)(plan->system->substeps[j] * plan->system->substeps[j]) / 2;
    pairs *= cost_of_a_term(plan->system);
    if (pairs > 0)
        most = smith_smaller(most, sqrt(most * TERMS_PER_STEP / pairs));
    most = smith_smaller(most, 1 / SMITH_EPSILON);
    smith_real step = smith_larger(span, plan->longest_lag) / most;
    size_t bytes = 0;
    while (step > 0 && step < plan->unit &&
           delay_measure(plan, smith_delay_fit(plan->unit, step), &bytes) == SMITH_TOO_MANY_STEPS)
        step *= (smith_real)1.25;
    return step;
}

/* The order that two verdicts show, if they show one. */
static smith_real observed_order(const delay_plan *plan, const delay_verdict *v,
                                 const delay_verdict *before)
{
    if (before->status != SMITH_OK || before->ratio == 0)
        return (smith_real)plan->system->levels;
    return smith_smaller(log(before->ratio / v->ratio) / log(before->step / v->step),
                         (smith_real)plan->system->levels);
}

/* Near the level of rounding, a much shorter step would be wasted. */
static smith_real next_step(const delay_plan *plan, const delay_verdict *v,
                            const delay_verdict *before)
{
    if (v->status != SMITH_OK)
        return v->stable_step > 0 ? smith_smaller(v->stable_step / 4, v->step / 2) : v->step / 4;
    const smith_real factor =
        pow(2 * v->ratio, 1 / smith_larger(observed_order(plan, v, before), 1));
    smith_real most = plan->system->levels > 1 ? 8 : 64;
    most = v->rounding_ratio < 1 && v->switch_ratio <= 1 ? 2 : most;
    return v->step / smith_smaller(smith_larger(factor, (smith_real)1.5), most);
}

smith_real delay_fit_step(const delay_plan *plan, smith_real step, smith_real limit)
{
    const smith_real fitted = smith_delay_fit(plan->unit, 2 * step) / 2;
    if (fitted >= limit)
        return fitted;
    return plan->unit / (2 * smith_larger(floor(plan->unit / (2 * limit)), 1));
}

static bool is_stuck_in_rounding(const delay_plan *plan, const delay_verdict *v,
                                 const delay_verdict *before)
{
    if (v->status != SMITH_OK || before->status != SMITH_OK || before->ratio == 0)
        return false;
    const bool may_be_rounding = (v->lenient_ratio <= 1 && before->lenient_ratio <= 1) ||
                                 (v->rounding_ratio <= 1 && before->rounding_ratio <= 1);
    return may_be_rounding && v->switch_ratio <= 1 && 4 * observed_order(plan, v, before) < 3;
}

/* The bound on what a jump costs falls with the step, so it shows early if it cannot suffice. */
static bool is_hopeless(const delay_verdict *v, const delay_verdict *before, smith_real limit)
{
    if (v->status != SMITH_OK || v->switch_ratio <= 1 || before->switch_ratio <= 1)
        return false;
    const smith_real order =
        log(before->switch_ratio / v->switch_ratio) / log(before->step / v->step);
    return fabs(order - 1) < (smith_real)0.1 && v->switch_ratio * limit / v->step > 2;
}

/* A failure other than instability is taken
 * to be the model's own once it has outlasted several refinements. */
bool delay_refine(delay_verdict *v, delay_comparison *c, smith_real step, smith_real limit)
{
    enum { MOST_FAILURES = 5 };
    const delay_plan *plan = c->plan;
    delay_verdict before = {0};
    for (size_t failures = 0; delay_try_step(v, c, step); before = *v) {
        if (v->status == SMITH_OK && v->ratio <= 1)
            return true;
        if (is_stuck_in_rounding(plan, v, &before)) {
            v->status = v->lenient_ratio <= 1 ? SMITH_OK : SMITH_TOLERANCE_TOO_SMALL;
            return true;
        }
        failures += v->status != SMITH_OK && v->status != SMITH_UNSTABLE;
        step = delay_fit_step(plan, next_step(plan, v, &before), limit);
        if (failures == MOST_FAILURES || step > v->step * (smith_real)0.9 ||
            is_hopeless(v, &before, limit)) {
            v->status =
                v->status == SMITH_OK && v->lenient_ratio > 1 ? SMITH_TOO_MANY_STEPS : v->status;
            return true;
        }
    }
    return false;
}
