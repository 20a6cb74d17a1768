m4_dnl How the `solve` program of a delay stepper finds a step that meets the tolerance.
m4_dnl   T_convolved_count, T_integrated_count, T_substeps

/* A kernel that is evaluated costs as much as PAIR_COST that are looked up. */
enum { FIRST_STEPS = 128, TERMS_PER_STEP = 40000, PAIR_COST = 100 };

static const smith_real LEVEL_SUBSTEPS[] = {
T_substeps};

/* The shortest step within the limits. With memory the work grows as the square of the steps, so
 * the terms of the sums are limited too. */
static smith_real shortest_step(const delay_plan *plan)
{
    const smith_real span = plan->end - plan->run->start;
    smith_real most = (smith_real)plan->run->options.max_steps, pairs = 0;
    for (int j = 0; j < T_order; j++)
        pairs += LEVEL_SUBSTEPS[j] * LEVEL_SUBSTEPS[j] / 2;
    pairs *= T_convolved_count + PAIR_COST * T_integrated_count;
    if (pairs > 0)
        most = smith_smaller(most, sqrt(most * TERMS_PER_STEP / pairs));
    most = smith_smaller(most, 1 / SMITH_EPSILON);
    smith_real step = smith_larger(span, plan->longest_lag) / most;
    for (size_t bytes = 0; step > 0 && step < plan->unit; step *= (smith_real)1.25)
        if (measure(plan, smith_delay_fit(plan->unit, step), &bytes) != SMITH_TOO_MANY_STEPS)
            break;
    return step;
}

/* The order that two verdicts show, if they show one. */
static smith_real observed_order(const verdict *v, const verdict *before)
{
    if (before->status != SMITH_OK || before->ratio == 0)
        return T_order;
    return smith_smaller(log(before->ratio / v->ratio) / log(before->step / v->step), T_order);
}

/* Near the level of rounding, a much shorter step would be wasted. */
static smith_real next_step(const verdict *v, const verdict *before)
{
    if (v->status != SMITH_OK)
        return v->stable_step > 0 ? smith_smaller(v->stable_step / 4, v->step / 2) : v->step / 4;
    const smith_real factor = pow(2 * v->ratio, 1 / smith_larger(observed_order(v, before), 1));
    smith_real most = T_order > 1 ? 8 : 64;
    most = v->rounding_ratio < 1 && v->switch_ratio <= 1 ? 2 : most;
    return v->step / smith_smaller(smith_larger(factor, (smith_real)1.5), most);
}

/* The doubled step must divide the unit too. Of the steps that do, this is the next shorter one,
 * unless that is below the limit. */
static smith_real fit_step(const delay_plan *plan, smith_real step, smith_real limit)
{
    const smith_real fitted = smith_delay_fit(plan->unit, 2 * step) / 2;
    if (fitted >= limit)
        return fitted;
    return plan->unit / (2 * smith_larger(floor(plan->unit / (2 * limit)), 1));
}

static bool is_stuck_in_rounding(const verdict *v, const verdict *before)
{
    if (v->status != SMITH_OK || before->status != SMITH_OK || before->ratio == 0)
        return false;
    const bool may_be_rounding = (v->lenient_ratio <= 1 && before->lenient_ratio <= 1) ||
                                 (v->rounding_ratio <= 1 && before->rounding_ratio <= 1);
    return may_be_rounding && v->switch_ratio <= 1 && 4 * observed_order(v, before) < 3;
}

/* The bound on what a jump costs falls with the step, so it shows early if it cannot suffice. */
static bool is_hopeless(const verdict *v, const verdict *before, smith_real limit)
{
    if (v->status != SMITH_OK || v->switch_ratio <= 1 || before->switch_ratio <= 1)
        return false;
    const smith_real order =
        log(before->switch_ratio / v->switch_ratio) / log(before->step / v->step);
    return fabs(order - 1) < (smith_real)0.1 && v->switch_ratio * limit / v->step > 2;
}

/* Leaves the verdict on the last step that it tried. A failure other than instability is taken
 * to be the model's own once it has outlasted several refinements. */
static bool refine(verdict *v, const delay_plan *plan, smith_real step, smith_real limit)
{
    enum { MOST_FAILURES = 5 };
    verdict before = {0};
    for (int failures = 0; try_step(v, plan, step); before = *v) {
        if (v->status == SMITH_OK && v->ratio <= 1)
            return true;
        if (is_stuck_in_rounding(v, &before)) {
            v->status = v->lenient_ratio <= 1 ? SMITH_OK : SMITH_TOLERANCE_TOO_SMALL;
            return true;
        }
        failures += v->status != SMITH_OK && v->status != SMITH_UNSTABLE;
        step = fit_step(plan, next_step(v, &before), limit);
        if (failures == MOST_FAILURES || step > v->step * (smith_real)0.9 ||
            is_hopeless(v, &before, limit)) {
            v->status = v->status == SMITH_OK && v->lenient_ratio > 1 ? SMITH_TOO_MANY_STEPS
                                                                      : v->status;
            return true;
        }
    }
    return false;
}
