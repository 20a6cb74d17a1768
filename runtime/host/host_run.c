#include "host_run.h"

#include <string.h>

#include "host_memory.h"
#include "host_trial.h"

/* What follows the name and the mark in an argument, or NULL if it is another. */
static const char *after(const char *argument, const char *name, char mark)
{
    const size_t length = strlen(name);
    return strncmp(argument, name, length) == 0 && argument[length] == mark ? argument + length + 1
                                                                            : NULL;
}

const char *host_argument(const host_run *run, const char *name)
{
    for (char *const *next = run->arguments; *next != NULL; next++)
        if (after(*next, name, '=') != NULL)
            return after(*next, name, '=');
    return NULL;
}

const char *host_item(const host_run *run, const char *name, size_t index)
{
    char whole[64];
    snprintf(whole, sizeof whole, "%s.%zu", name, index);
    return host_argument(run, whole);
}

host_wide host_setting(const host_run *run, const char *name)
{
    const char *value = host_argument(run, name);
    return value != NULL ? READ_WIDE(value, NULL) : 0;
}

/* Sets the items that the arguments give, and returns whether there were any. */
static bool read_items(const host_run *run, const char *name, smith_real *values, size_t count)
{
    bool any = false;
    for (char *const *next = run->arguments; *next != NULL; next++) {
        const char *index = after(*next, name, '.');
        char *end = NULL;
        const size_t i = index != NULL ? strtoul(index, &end, 10) : count;
        if (i < count) {
            values[i] = READ_REAL(end + 1, NULL);
            any = true;
        }
    }
    return any;
}

static smith_real *read_list(const host_run *run, const char *name, size_t *count)
{
    size_t most = 0;
    while (run->arguments[most] != NULL)
        most++;
    smith_real *values = host_new_reals(most);
    for (char *const *next = run->arguments; *next != NULL; next++)
        if (after(*next, name, '=') != NULL)
            values[(*count)++] = READ_REAL(after(*next, name, '='), NULL);
    return values;
}

/* Sets a value for every state. Returns them, unless NAME alone sets them all. */
static const smith_real *read_for_states(const host_run *run, const char *name, smith_real **values)
{
    const smith_real common = (smith_real)host_setting(run, name);
    *values = host_new_reals(run->model->states);
    for (size_t i = 0; i < run->model->states; i++)
        (*values)[i] = common;
    return read_items(run, name, *values, run->model->states) ? *values : NULL;
}

static const bool *read_nonnegative(const host_run *run)
{
    smith_real *flags = NULL;
    if (read_for_states(run, "nonnegative", &flags) == NULL &&
        host_setting(run, "nonnegative") == 0)
        return NULL;
    bool *nonnegative = host_new(run->model->states, sizeof *nonnegative);
    for (size_t i = 0; i < run->model->shown_states; i++)
        nonnegative[i] = flags[i] != 0;
    return nonnegative;
}

/* A state that stands for memory is about as large as some state shown, and takes their finest. */
static void share_with_memory(const host_model *model, smith_real *tolerances)
{
    smith_real finest = 0;
    for (size_t i = 0; i < model->shown_states; i++)
        finest =
            finest > 0 && !(tolerances[i] > 0 && tolerances[i] < finest) ? finest : tolerances[i];
    for (size_t i = 0; i < model->memory_states; i++)
        tolerances[model->shown_states + i] = finest;
}

static void read_options(host_run *run)
{
    smith_options *options = &run->options;
    *options = (smith_options){.rtol = (smith_real)host_setting(run, "rtol"),
                               .atol = (smith_real)host_setting(run, "atol"),
                               .step = (smith_real)host_setting(run, "step"),
                               .max_step = (smith_real)host_setting(run, "max-step"),
                               .max_steps = (long)host_setting(run, "max-steps"),
                               .rtols = read_for_states(run, "rtol", &run->rtols),
                               .atols = read_for_states(run, "atol", &run->atols),
                               .nonnegative = read_nonnegative(run)};
    share_with_memory(run->model, run->rtols);
    share_with_memory(run->model, run->atols);
    options->stops = read_list(run, "stop", &options->stop_count);
}

void host_start_values(const host_run *run, const smith_real *parameters, smith_real *y)
{
    run->model->start(parameters, run->start, y);
    read_items(run, "state", y, run->model->states);
}

static bool is_valid_start(const host_run *run)
{
    for (size_t i = 0; i < run->model->shown_states; i++) {
        const char *name = run->model->columns[1 + i];
        if (!isfinite(run->y[i]))
            return host_complain("the initial value of %s is not finite", name);
        if (run->options.nonnegative != NULL && run->options.nonnegative[i] && run->y[i] < 0)
            return host_complain("%s is to stay non-negative, but starts below zero", name);
        if (run->rtols[i] + run->atols[i] == 0)
            return host_complain("the tolerances of %s cannot both be 0", name);
    }
    return true;
}

bool host_run_init(host_run *run, const host_model *model, char *const *arguments)
{
    *run = (host_run){.model = model,
                      .arguments = arguments,
                      .parameters = host_new_reals(model->parameters),
                      .y = host_new_reals(model->states),
                      .found = {.peaks = host_new_reals(model->states),
                                .aux = host_new_reals(model->auxiliaries),
                                .exact = host_new_reals(model->states)}};
    run->is_trial = host_argument(run, "trial") != NULL;
    run->check = (int)host_setting(run, "check");
    run->began = host_seconds();
    run->start = (smith_real)host_setting(run, "start");
    run->end = (smith_real)host_setting(run, "end");
    run->grid_start = host_setting(run, "grid-start");
    run->grid_step = host_setting(run, "grid-step");
    run->grid_unit = host_setting(run, "grid-unit");
    run->times = read_list(run, "at", &run->time_count);
    run->columns = read_list(run, "column", &run->column_count);
    for (size_t i = 0; i < model->parameters; i++)
        run->parameters[i] = model->defaults[i];
    read_items(run, "parameter", run->parameters, model->parameters);
    if (model->states > 0)
        host_start_values(run, run->parameters, run->y);
    read_options(run);
    return is_valid_start(run);
}
