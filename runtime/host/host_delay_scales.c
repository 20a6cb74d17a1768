#include "host_delay_scales.h"

#include <string.h>

#include "host_memory.h"

static smith_real finest_substeps(const delay_plan *plan)
{
    return (smith_real)plan->system->substeps[plan->system->levels - 1];
}

/* The states keep their initial values, and the past ones are 0. */
static void look_at(const delay_plan *plan, smith_delay_function *find, smith_real t,
                    smith_real *out)
{
    find(plan->run->parameters, t, plan->end, plan->run->y, plan->no_past, out);
}

/* No phase may turn by more than a radian or so in a step, nor a pulse fit within one. */
static smith_real resolve_features(const delay_plan *plan, host_features list, smith_real from,
                                   smith_real to, smith_real limit)
{
    const size_t count = list.phases + list.pulses;
    smith_real *values = host_new_reals(count), *next = host_new_reals(count);
    smith_real step = (smith_real)INFINITY;
    for (smith_real t = from; count > 0 && t < to && step > limit;) {
        look_at(plan, list.find, t, values);
        smith_real stride = (to - from) / DELAY_FIRST_STEPS;
        for (size_t i = list.phases; i < count; i++) {
            if (values[i] > 0 && isfinite(values[i])) {
                step = smith_smaller(1 / values[i], step);
                stride = smith_smaller(1 / values[i] / 2, stride);
            }
        }
        if (t + stride == t)
            break;
        t += stride;
        look_at(plan, list.find, t, next);
        for (size_t i = 0; i < list.phases; i++)
            if (isfinite(next[i] - values[i]) && next[i] != values[i])
                step = smith_smaller(stride / fabs(next[i] - values[i]), step);
    }
    return step;
}

enum { DIFFERENCES = 6 };

/* For each kernel, at this spacing of its newest points: what they add to an integral, and about
 * the error in that. */
static void weigh_kernels(const delay_plan *plan, smith_real spacing, smith_real *masses,
                          smith_real *errors, smith_real *values)
{
    smith_real binomial = 1;
    memset(errors, 0, plan->model->memory_count * sizeof *errors);
    for (int j = 0; j <= DIFFERENCES; j++) {
        look_at(plan, plan->model->memories, plan->end - (smith_real)(j + 1) * spacing, values);
        for (size_t i = 0; i < plan->model->memory_count; i++) {
            errors[i] += binomial * values[i] * spacing;
            masses[i] = smith_larger(fabs(values[i]) * spacing, masses[i]);
        }
        binomial *= (smith_real)(j - DIFFERENCES) / (smith_real)(j + 1);
    }
}

/* The sums leave out the newest point of an integral, and so may miss all of a kernel that dies
 * fast. Their error then rises as the step is halved: the last such step is the one to start from.
 * A kernel that is infinite there shows how slowly the error falls, which sets the margin. */
static smith_real resolve_kernels(delay_plan *plan, smith_real step, smith_real limit)
{
    const size_t count = plan->model->memory_count;
    smith_real *masses = host_new_reals(count), *errors = host_new_reals(count);
    smith_real *before = host_new_reals(count), *values = host_new_reals(count);
    const smith_real finest = finest_substeps(plan), first = step;
    const smith_real least = 4096 * SMITH_EPSILON * smith_larger(fabs(plan->end), first);
    const smith_real slight = smith_larger(plan->run->options.rtol / 100, sqrt(SMITH_EPSILON));
    smith_real slowest = 0;
    for (int halvings = 0; count > 0 && ldexp(first, -halvings) / finest > least; halvings++) {
        const smith_real h = ldexp(first, -halvings);
        memcpy(before, errors, count * sizeof *before);
        weigh_kernels(plan, h / finest, masses, errors, values);
        for (size_t i = 0; h < first && i < plan->model->memory_count; i++) {
            const smith_real fall = fabs(errors[i] / before[i]);
            if (!(fabs(errors[i]) > slight * masses[i]))
                continue;
            step = fall > 1 ? h : step;
            slowest = h < limit && fall < 1 ? smith_larger(fall, slowest) : slowest;
        }
    }
    plan->margin = smith_larger(slowest / (1 - slowest), plan->margin);
    return step;
}

smith_real delay_unround_step(const delay_plan *plan, smith_real step, smith_real limit)
{
    enum { UNROUND_PARTS = 17, CHEAP_STEPS = 2048 };
    const smith_real cheap = smith_larger((plan->end - plan->run->start) / CHEAP_STEPS, 4 * limit);
    const smith_real parts = round(plan->unit / (2 * step));
    long prime = (long)smith_larger(parts, smith_smaller(plan->unit / (2 * cheap), UNROUND_PARTS));
    for (long divisor = 2; divisor * divisor <= prime; divisor++) {
        if (prime % divisor == 0) {
            prime++;
            divisor = 1;
        }
    }
    const smith_real unround = plan->unit / (2 * (smith_real)prime);
    return unround >= limit ? unround : step;
}

smith_real delay_resolving_step(delay_plan *plan, smith_real step, smith_real limit)
{
    const smith_real start = plan->run->start;
    const smith_real needed =
        smith_smaller(resolve_features(plan, plan->model->run_features, start, plan->end, limit),
                      resolve_features(plan, plan->model->history_features,
                                       start - plan->longest_lag, start, limit));
    const smith_real for_kernels = plan->end > start ? resolve_kernels(plan, step, limit) : step;
    if (for_kernels < smith_smaller(step, limit / 2))
        return (smith_real)host_complain(
            "a memory kernel changes within %.2g, which takes more steps "
            "than the limit; raise --max-steps, or end the run sooner",
            (double)(for_kernels / finest_substeps(plan)));
    return smith_larger(smith_smaller(needed, for_kernels), smith_smaller(step, limit));
}
