#include "cli/compare_trial.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/decimal.h"
#include "base/memory.h"
#include "cli/commands.h"
#include "cli/program.h"
#include "cli/solve_settings.h"
#include "emit/kinds.h"

/* The run's own options go through `solve`'s reader too, so that both commands mean the same. */
static bool prepare(stepper_job *job, string_list *words, const trial_problem *problem,
                    trial_plan plan, fault *why)
{
    string_list line = {0};
    string_list_absorb(&line, string_copy("MODEL"));
    for (size_t i = 0; i < problem->options.count; i++)
        string_list_absorb(&line, string_copy(problem->options.items[i]));
    string_list_absorb(&line, string_copy(plan.has_fixed_step ? "--step" : "--rtol"));
    string_list_absorb(&line, rational_string(plan.setting));
    if (plan.max_steps != NULL)
        string_list_absorb(&line, string_printf("--max-steps=%s", plan.max_steps));
    if (!plan.has_fixed_step) {
        fmpq_t atol;
        fmpq_init(atol);
        fmpq_mul(atol, plan.setting, problem->atol_ratio);
        string_list_absorb(&line, string_copy("--atol"));
        string_list_absorb(&line, rational_string(atol));
        fmpq_clear(atol);
    }
    string_list_absorb(&line, NULL);
    arguments given;
    solve_demands demands = {0};
    const bool ok = arguments_parse(&given, &SOLVE_COMMAND, line.items, why) &&
                    solve_settings(words, &demands, &given, problem->model, plan.real, why);
    string_list_absorb(words, string_copy("trial=1"));
    *job = (stepper_job){.scheme = plan.scheme,
                         .model = problem->model,
                         .real = plan.real,
                         .name = "model",
                         .asked = demands.is_backwards ? FEATURE(BACKWARDS) : 0,
                         .span = demands.span};
    arguments_clear(&given);
    string_list_clear(&line);
    return ok && kind_for(job, why) != NULL;
}

bool trial_check(const trial_problem *problem, trial_plan plan, fault *why)
{
    stepper_job job;
    string_list words = {0};
    const bool ok = prepare(&job, &words, problem, plan, why);
    string_list_clear(&words);
    return ok;
}

static bool read_state(trial *result, const string_list *words, fault *why)
{
    trial_state *state = APPEND(result->states, result->count);
    fmpq_init(state->value);
    fmpq_init(state->exact);
    state->has_exact = words->count > 2;
    return rational_parse(state->value, words->items[1], why) &&
           (!state->has_exact || rational_parse(state->exact, words->items[2], why));
}

/* runtime/host/host_trial.h gives the format. */
static bool read_output(trial *result, const char *output, fault *why)
{
    measured_run *run = &result->run;
    long *const counts[] = {&run->steps, &run->rejected, &run->evaluations, &run->factorisations};
    string_list lines = {0};
    string_list_split(&lines, output, "\n");
    bool ok = true;
    for (size_t i = 1; ok && i < lines.count; i++) {
        string_list words = {0};
        string_list_split(&words, lines.items[i], " ");
        if (words.count > 1 && strcmp(words.items[0], "state") == 0) {
            ok = read_state(result, &words, why);
        } else if (words.count == COUNT_OF(counts) + 2) {
            for (size_t k = 0; k < COUNT_OF(counts); k++)
                *counts[k] = strtol(words.items[1 + k], NULL, 10);
            run->seconds = strtod(words.items[words.count - 1], NULL);
        }
        string_list_clear(&words);
    }
    string_list_clear(&lines);
    return ok;
}

/* Keeps the warnings, and returns the last of the other complaints. Caller frees. */
static char *read_messages(trial *result, const char *errors)
{
    static const char PREFIX[] = "stepsmith: ", WARNING[] = "warning: ";
    string_list lines = {0};
    string_list_split(&lines, errors, "\n");
    const char *last = "it gave no reason";
    for (size_t i = 0; i < lines.count; i++) {
        if (strncmp(lines.items[i], PREFIX, strlen(PREFIX)) != 0)
            continue;
        const char *message = lines.items[i] + strlen(PREFIX);
        if (strncmp(message, WARNING, strlen(WARNING)) == 0)
            string_list_absorb(&result->warnings, string_copy(message + strlen(WARNING)));
        else
            last = message;
    }
    char *complaint = string_copy(last);
    string_list_clear(&lines);
    return complaint;
}

bool trial_run(trial *result, const trial_problem *problem, trial_plan plan, fault *why)
{
    stepper_job job;
    string_list words = {0};
    process_result ended = {0};
    *result = (trial){.run = {.setting = rational_to_double(plan.setting), .slope = NAN}};
    bool ok =
        prepare(&job, &words, problem, plan, why) && program_capture(&ended, &job, &words, why);
    char *complaint = read_messages(result, text_string(&ended.errors));
    if (ok && ended.status == EXIT_ANSWER_IS_NO)
        result->run.failure = string_copy(complaint);
    else if (ok && ended.status == EXIT_BAD_INPUT)
        ok = FAIL(why, "%s: %s", plan.scheme->name, complaint);
    else if (ok && ended.status != EXIT_DONE)
        ok = FAIL(why, "the solver for %s ended with status %d", plan.scheme->name, ended.status);
    else if (ok)
        ok = read_output(result, text_string(&ended.output), why);
    free(complaint);
    process_result_clear(&ended);
    string_list_clear(&words);
    return ok;
}

void trial_clear(trial *result)
{
    for (size_t i = 0; i < result->count; i++) {
        fmpq_clear(result->states[i].value);
        fmpq_clear(result->states[i].exact);
    }
    free(result->states);
    free(result->run.failure);
    string_list_clear(&result->warnings);
    *result = (trial){0};
}

bool trial_is_exact(const trial *result)
{
    bool exact = true;
    for (size_t i = 0; i < result->count; i++)
        exact &= result->states[i].has_exact;
    return exact;
}

double trial_error(const trial *result, const trial *reference, const trial_problem *problem)
{
    fmpq *v = _fmpq_vec_init(2), *difference = v, *scale = v + 1;
    double largest = 0;
    for (size_t i = 0; i < result->count; i++) {
        const trial_state *own = result->states + i;
        const trial_state *best = i < reference->count ? reference->states + i : own;
        const fmpq *truth = best->has_exact ? best->exact : best->value;
        fmpq_sub(difference, own->value, truth);
        fmpq_abs(scale, truth);
        fmpq_add(scale, scale, problem->atol_ratio);
        fmpq_div(difference, difference, scale);
        largest = fmax(largest, fabs(rational_to_double(difference)));
    }
    _fmpq_vec_clear(v, 2);
    return largest;
}
