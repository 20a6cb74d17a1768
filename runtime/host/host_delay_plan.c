#include "host_delay_plan.h"

#include "host_memory.h"
#include "smith_driver.h"

enum { BYTES_PER_STEP = 200 };

host_number delay_length_text(smith_real length)
{
    const smith_real denominator = smith_delay_fraction(length, 4 * SMITH_EPSILON * length);
    const smith_real numerator = round(length * denominator);
    if (denominator == 0 || numerator > SMITH_DELAY_MAX_PARTS)
        return host_shortest(length);
    if (1000000000000LL % (long long)denominator == 0)
        return host_shortest(numerator / denominator);
    host_number out;
    snprintf(out.digits, sizeof out.digits, "%ld/%ld", (long)numerator, (long)denominator);
    return out;
}

static bool check_lags(delay_plan *plan)
{
    for (size_t i = 0; i < plan->system->pasts; i++) {
        if (!(plan->lags[i] >= 0) || !isfinite(plan->lags[i]))
            return host_complain("the lag at line %d, column %d is %s, which is %s",
                                 plan->model->past_places[i].line,
                                 plan->model->past_places[i].column, SHORTEST(plan->lags[i]),
                                 plan->lags[i] < 0 ? "negative, so it would look into the future"
                                                   : "not finite");
        plan->longest_lag = smith_larger(plan->longest_lag, plan->lags[i]);
    }
    plan->unit = smith_delay_common_step(plan->lags, plan->system->pasts);
    if (plan->unit > 0)
        return true;
    size_t count = 1;
    while (smith_delay_common_step(plan->lags, count) > 0)
        count++;
    return host_complain(
        "no step divides every lag: %s, at line %d, is incommensurate with those before "
        "it, or their common step is less than 1/%ld of the longest; round the lags to "
        "multiples of one step",
        LENGTH(plan->lags[count - 1]), plan->model->past_places[count - 1].line,
        SMITH_DELAY_MAX_PARTS);
}

bool delay_plan_init(delay_plan *plan, host_run *run)
{
    const host_delay_model *model = run->model->extras;
    *plan = (delay_plan){.run = run,
                         .model = model,
                         .system = model->system,
                         .width = model->system->states + model->system->pasts,
                         .end = host_last_time(run),
                         .lags = host_new_reals(model->system->pasts),
                         .no_past = host_new_reals(model->system->pasts),
                         .margin = (smith_real)2.5};
    if (host_setting(run, "contraction") > 0 && plan->system->levels > 1)
        return host_complain("--contraction is for delay:1; %s solves the algebraic equations to "
                             "convergence, as extrapolation needs",
                             run->model->scheme);
    if (!model->accepts(run->parameters))
        return host_complain(
            "--set changes the mass matrix A, which was split in exact arithmetic "
            "at the model's own parameters; change them in the model file instead");
    model->lags(run->parameters, plan->lags);
    return check_lags(plan);
}

bool delay_step_divides_lags(const delay_plan *plan, smith_real step)
{
    for (size_t i = 0; i < plan->system->pasts; i++)
        if (smith_delay_parts(plan->lags[i], step) < 0)
            return host_complain(
                "the step %s does not divide the lag %s at line %d; --step %s would", LENGTH(step),
                LENGTH(plan->lags[i]), plan->model->past_places[i].line,
                LENGTH(smith_delay_fit(plan->unit, step + step / 64)));
    return true;
}

static smith_delay_options options_for(const delay_plan *plan, smith_real step)
{
    const host_run *run = plan->run;
    return (smith_delay_options){.start = run->start,
                                 .end = plan->end,
                                 .step = step,
                                 .parameters = run->parameters,
                                 .y = run->y,
                                 .contraction = (smith_real)host_setting(run, "contraction")};
}

smith_status delay_measure(const delay_plan *plan, smith_real step, size_t *bytes)
{
    const smith_delay_options options = options_for(plan, step);
    const smith_status status = plan->model->workspace(&options, bytes);
    const long most = plan->run->options.max_steps;
    if (status == SMITH_OK && *bytes / BYTES_PER_STEP > (size_t)most &&
        *bytes / BYTES_PER_STEP > SMITH_DEFAULT_MAX_STEPS)
        return SMITH_TOO_MANY_STEPS;
    return status;
}

smith_status delay_begin(delay_attempt *attempt, const delay_plan *plan, smith_real step)
{
    const smith_delay_options options = options_for(plan, step);
    size_t bytes = 0;
    const smith_status status = delay_measure(plan, step, &bytes);
    *attempt = (delay_attempt){.run.t = options.start};
    if (status != SMITH_OK)
        return status;
    attempt->workspace = malloc(bytes);
    if (attempt->workspace == NULL)
        return SMITH_SMALL_WORKSPACE;
    return plan->model->init(&attempt->run, attempt->workspace, bytes, &options);
}

const char *delay_advice_on_instability(const delay_plan *plan, const smith_delay *run)
{
    static char advice[3 * sizeof(host_number)];
    if (run->stable_step == 0)
        return "; explicit Euler inflates an oscillation here, so try a shorter --step, or none";
    const smith_real half = run->stable_step * (smith_real)0.51;
    const smith_real power = pow(10, floor(log10(half))), round_step = power * floor(half / power);
    snprintf(advice, sizeof advice,
             "; explicit Euler needs a step below %.3g here, such as --step %s",
             (double)run->stable_step, LENGTH(smith_delay_fit(plan->unit, round_step)));
    return advice;
}

bool delay_refuse_start(const delay_plan *plan, const smith_delay *run, smith_status status)
{
    if (status == SMITH_BAD_HISTORY)
        return host_complain(
            "the history breaks the consistency condition: at the start, the right side "
            "of %s is %.6g rather than 0",
            plan->model->constraint_names[run->bad_equation], (double)run->residual);
    if (status == SMITH_NOT_FINITE)
        return host_complain(
            "cannot start: the history, or an algebraic equation at the start, is not "
            "finite");
    if (status == SMITH_TOO_MANY_STEPS)
        return host_complain(
            "cannot start: the past values at this step are past the limit of %d bytes "
            "for each of --max-steps; raise that, or take a longer step",
            BYTES_PER_STEP);
    if (status == SMITH_SMALL_WORKSPACE)
        return host_complain(
            "cannot start: there is not enough memory for the past values at this step");
    return host_complain("cannot start: %s%s", smith_message(status),
                         status == SMITH_UNSTABLE ? delay_advice_on_instability(plan, run) : "");
}
