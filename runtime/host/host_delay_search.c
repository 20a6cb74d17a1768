#include "host_delay_search.h"

#include "host_delay_refine.h"
#include "host_delay_scales.h"
#include "host_memory.h"

/* Makes the step divide a length too, unless it would then have to be shorter than `least`. The
 * length is a difference of times, and has their rounding. */
static bool fit_length(delay_plan *plan, smith_real length, smith_real least)
{
    const smith_real slack = 4 * SMITH_EPSILON * (fabs(length) + fabs(plan->run->start));
    if (!(fabs(length) > slack) || !isfinite(length))
        return true;
    if (!isfinite(plan->unit)) {
        plan->unit = fabs(length) >= least ? fabs(length) : plan->unit;
        return isfinite(plan->unit);
    }
    const smith_real parts = smith_delay_fraction(fabs(length) / plan->unit, slack / plan->unit);
    if (parts == 0 || (parts > 1 && plan->unit / parts < least))
        return false;
    plan->unit /= parts;
    return true;
}

/* Switches in the equations are fitted only if the unit stays at `least` or more. */
static bool fit_switches(delay_plan *plan, smith_real limit, smith_real least)
{
    smith_real *marks = host_new_reals(plan->model->mark_count);
    const smith_real span = plan->end - plan->run->start;
    bool fits = plan->model->marks_are_known;
    plan->model->marks(plan->run->parameters, plan->run->start, 0, NULL, NULL, marks);
    for (size_t i = 0; fits && i < plan->model->mark_count; i++) {
        if (i < plan->model->needed_marks)
            fits = fit_length(plan, marks[i], 2 * limit);
        else if (fabs(marks[i]) <= span)
            fit_length(plan, marks[i], least);
    }
    return fits ||
           host_complain("the history or a kernel switches (by heav, abs, if or the like) at a "
                         "time that no grid fits, which would deceive the error estimate; make "
                         "it switch at a simple fraction of the lags, or give --step");
}

static bool search_from(delay_verdict *v, delay_comparison *c, delay_plan *plan, smith_real first,
                        smith_real limit)
{
    const smith_real span = plan->end - plan->run->start, bound = plan->run->options.max_step;
    fit_length(plan, span, smith_larger(2 * first, 16 * limit));
    plan->unit = isfinite(plan->unit) ? plan->unit : smith_larger(span, 2 * first);
    first = delay_fit_step(plan, first, limit);
    const smith_real slack = 1 + 32 * SMITH_EPSILON;
    if (first * slack < limit || (bound > 0 && first > bound * slack))
        return host_complain("a step of at most %s, as %s, takes more steps than the limit; raise "
                             "--max-steps",
                             LENGTH(first < limit ? first : bound),
                             first < limit ? "the lags need" : "--max-step asks");
    return delay_refine(v, c, delay_unround_step(plan, first, limit), limit);
}

bool delay_choose_step(delay_verdict *v, delay_comparison *c, delay_plan *plan)
{
    enum { MOST_FIRST_STEPS_IN_A_LAG = 1 << 16 };
    const smith_real span = plan->end - plan->run->start, bound = plan->run->options.max_step;
    const smith_real limit = delay_shortest_step(plan);
    smith_real first = span > 0 ? span / DELAY_FIRST_STEPS : smith_smaller(plan->unit, 1);
    first = smith_larger(first, plan->longest_lag / MOST_FIRST_STEPS_IN_A_LAG);
    first = delay_resolving_step(plan, first, limit);
    first = bound > 0 ? smith_smaller(first, bound) : first;
    /* A switch that needs a very fine grid is fitted only if the run fails without that. */
    delay_plan fine = *plan;
    if (first == 0 || !fit_switches(plan, limit, 16 * limit))
        return false;
    const bool has_finer = fit_switches(&fine, limit, 2 * limit) && fine.unit < plan->unit;
    if (!search_from(v, c, plan, first, limit))
        return false;
    if (!has_finer || v->status != SMITH_TOO_MANY_STEPS || v->switch_ratio <= 1)
        return true;
    *plan = fine;
    return search_from(v, c, plan, first, limit);
}
