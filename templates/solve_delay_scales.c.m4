m4_dnl How the `solve` program of a delay stepper finds a first step. Were it too long for a given
m4_dnl function, every grid might miss that in the same way, and the runs agree on a wrong answer.
m4_dnl   T_kernel_X_features   for the run or the history: phases, and then the paces of pulses
m4_dnl   T_X_features_counts   how many of each
m4_dnl   T_kernel_memories, T_memory_count   each kernel at the time s, for the point t - lag
m4_define(«T_function», «static void find_$1(const smith_real *p, smith_real t, smith_real s,
    const smith_real *y, const smith_real *past, smith_real *out)
{
    (void)p, (void)t, (void)s, (void)y, (void)past, (void)out;
T_kernel_$1}»)m4_dnl

T_function(«run_features»)

T_function(«history_features»)

T_function(«memories»)

typedef struct {
    smith_delay_function *find;
    size_t phases, pulses;
} feature_list;

/* The states keep their initial values, and the past ones are 0. */
static void look_at(const delay_plan *plan, smith_delay_function *find, smith_real t,
                    smith_real *out)
{
    static const smith_real NO_PAST[MODEL_PASTS + 1];
    find(plan->run->parameters, t, plan->end, plan->run->y, NO_PAST, out);
}

/* No phase may turn by more than a radian or so in a step, nor a pulse fit within one. `values`
 * has room for the features twice. */
static smith_real resolve_features(const delay_plan *plan, feature_list list, smith_real from,
                                   smith_real to, smith_real limit, smith_real *values)
{
    const size_t count = list.phases + list.pulses;
    smith_real step = (smith_real)INFINITY, *next = values + count;
    for (smith_real t = from; count > 0 && t < to && step > limit;) {
        look_at(plan, list.find, t, values);
        smith_real stride = (to - from) / FIRST_STEPS;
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

enum { MEMORIES = T_memory_count, DIFFERENCES = 6 };

/* For each kernel, at this spacing of its newest points: what they add to an integral, and about
 * the error in that. */
static void weigh_kernels(const delay_plan *plan, smith_real spacing, smith_real *masses,
                          smith_real *errors)
{
    static smith_real values[MEMORIES + 1];
    smith_real binomial = 1;
    memset(errors, 0, MEMORIES * sizeof *errors);
    for (int j = 0; j <= DIFFERENCES; j++) {
        look_at(plan, find_memories, plan->end - (smith_real)(j + 1) * spacing, values);
        for (int i = 0; i < MEMORIES; i++) {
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
    static smith_real masses[MEMORIES + 1], errors[MEMORIES + 1], before[MEMORIES + 1];
    const smith_real finest = LEVEL_SUBSTEPS[T_order - 1], first = step;
    const smith_real least = 4096 * SMITH_EPSILON * smith_larger(fabs(plan->end), first);
    const smith_real slight = smith_larger(plan->run->options.rtol / 100, sqrt(SMITH_EPSILON));
    smith_real slowest = 0;
    for (smith_real h = first; MEMORIES > 0 && h / finest > least; h /= 2) {
        memcpy(before, errors, sizeof before);
        weigh_kernels(plan, h / finest, masses, errors);
        for (int i = 0; h < first && i < MEMORIES; i++) {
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

/* Round steps may all be multiples of a round period that lies in the states, where no list of
 * features shows it. A prime number of them to the unit seldom is. */
static smith_real unround_step(const delay_plan *plan, smith_real step, smith_real limit)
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

/* 0, once it has said why, if a kernel needs a step below the limit. */
static smith_real resolving_step(delay_plan *plan, smith_real step, smith_real limit)
{
    static const feature_list RUN = {find_run_features, T_run_features_counts};
    static const feature_list HISTORY = {find_history_features, T_history_features_counts};
    const smith_real start = plan->run->start;
    smith_real *values =
        malloc((2 * (RUN.phases + RUN.pulses + HISTORY.phases + HISTORY.pulses) + 1) * sizeof *values);
    if (values == NULL)
        return (smith_real)refuse("there is not enough memory");
    const smith_real needed = smith_smaller(
        resolve_features(plan, RUN, start, plan->end, limit, values),
        resolve_features(plan, HISTORY, start - plan->longest_lag, start, limit, values));
    free(values);
    const smith_real for_kernels = plan->end > start ? resolve_kernels(plan, step, limit) : step;
    if (for_kernels < smith_smaller(step, limit / 2))
        return (smith_real)refuse("a memory kernel changes within %.2g, which takes more steps "
                                  "than the limit; raise --max-steps, or end the run sooner",
                                  (double)(for_kernels / LEVEL_SUBSTEPS[T_order - 1]));
    return smith_larger(smith_smaller(needed, for_kernels), smith_smaller(step, limit));
}
