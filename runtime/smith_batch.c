#include "smith_batch.h"

#include <stdint.h>
#include <string.h>

/* Two cache lines, so that threads share none. */
enum { ALIGNMENT = 128 };

/* What the threads share. */
typedef struct {
    const smith_batch_method *method;
    const smith_batch *batch;
    const smith_options *options;
    size_t *claimed; /* instances handed out so far */
} batch_job;

/* What one thread owns. */
typedef struct {
    const batch_job *job;
    unsigned char *lanes, *steppers;
    size_t next, end; /* the instances that it has claimed and not begun */
    const smith_method *alone;
    smith_method in_lanes;
    smith_instance instances[SMITH_INSTANCES];
} batch_worker;

static size_t rounded_up(size_t bytes)
{
    return (bytes + ALIGNMENT - 1) / ALIGNMENT * ALIGNMENT;
}

static size_t thread_bytes(const smith_batch_method *method)
{
    const size_t steppers = method->attempt != NULL ? SMITH_INSTANCES : 1;
    return rounded_up(method->lanes_bytes) + steppers * rounded_up(method->stepper_bytes);
}

size_t smith_batch_workspace_size(const smith_batch_method *method, int threads)
{
    const size_t count = threads > 1 ? (size_t)threads : 1;
    if (threads < 0 || count > (SIZE_MAX - ALIGNMENT) / thread_bytes(method))
        return 0;
    return count * thread_bytes(method) + ALIGNMENT;
}

/* Instances are claimed a few at a time, so that threads seldom write to the same cache line. */
static bool claim(batch_worker *worker, size_t *index)
{
    const batch_job *job = worker->job;
    if (worker->next == worker->end) {
        enum { MANY = 1024, SHARE_OF_MANY = 32 };
        const size_t share = job->batch->count > MANY ? SHARE_OF_MANY : 1;
        size_t end = 0;
#ifdef _OPENMP
#pragma omp atomic capture
#endif
        end = *job->claimed += share;
        worker->next = end - share;
        worker->end = end;
    }
    *index = worker->next;
    worker->next += *index < job->batch->count;
    return *index < job->batch->count;
}

static const smith_real *parameters_of(const batch_job *job, size_t index)
{
    const smith_real *all = job->batch->parameters;
    return all != NULL ? all + index * job->method->parameters : NULL;
}

static smith_status begin(batch_worker *worker, int lane)
{
    const batch_job *job = worker->job;
    smith_instance *own = &worker->instances[lane];
    const size_t bytes = rounded_up(job->method->stepper_bytes);
    return job->method->init(&own->stepper, worker->steppers + (size_t)lane * bytes, bytes,
                             parameters_of(job, own->index), job->batch->t_start,
                             job->batch->y + own->index * job->method->states);
}

static smith_options options_of(const batch_job *job, const smith_instance *own)
{
    smith_options options = *job->options;
    const smith_real *steps = job->batch->steps;
    if (steps != NULL && steps[own->index] != 0)
        options.first_step = smith_step_from_caller(steps[own->index], own->stepper.t);
    return options;
}

/* Leaves the step to try next in the instance's control, as the lanes do. */
static smith_status solve_alone(const batch_job *job, smith_instance *own,
                                const smith_options *options)
{
    return smith_solve_for_step(&own->stepper, options, job->batch->t_end, &own->control.step);
}

static void finish(const batch_job *job, smith_instance *own, smith_status status)
{
    const smith_batch *batch = job->batch;
    const smith_stepper *s = &own->stepper;
    memcpy(batch->y + own->index * s->size, s->y, s->size * sizeof *s->y);
    batch->statuses[own->index] = status;
    if (batch->times != NULL)
        batch->times[own->index] = s->t;
    if (batch->statistics != NULL)
        batch->statistics[own->index] = s->statistics;
    if (batch->steps != NULL)
        batch->steps[own->index] = status == SMITH_OK ? own->control.step : 0;
    own->is_live = false;
}

static void run_one_by_one(batch_worker *worker)
{
    const batch_job *job = worker->job;
    smith_instance *own = worker->instances;
    while (claim(worker, &own->index)) {
        smith_status status = begin(worker, 0);
        const smith_options options = options_of(job, own);
        if (status == SMITH_OK)
            status = solve_alone(job, own, &options);
        finish(job, own, status);
    }
}

static void accept_in_lane(smith_stepper *s, smith_real t_next)
{
    smith_instance *own = (smith_instance *)(void *)s;
    (void)t_next;
    memcpy(s->y, own->trial.end, s->size * sizeof *s->y);
    own->has_moved = true;
}

static void go_on_alone(const batch_worker *worker, smith_instance *own)
{
    const batch_job *job = worker->job;
    own->stepper.method = worker->alone;
    smith_restart(&own->stepper);
    finish(job, own, solve_alone(job, own, job->options));
}

/* Puts the instance's next step on trial, or finishes it. */
static void propose(const batch_worker *worker, smith_instance *own)
{
    const batch_job *job = worker->job;
    smith_stepper *s = &own->stepper;
    const long most = job->options->max_steps;
    smith_status status = SMITH_TOO_MANY_STEPS;
    if (s->t == job->batch->t_end) {
        finish(job, own, SMITH_OK);
        return;
    }
    own->is_fresh = !s->started;
    if (s->statistics.steps < (most > 0 ? most : SMITH_DEFAULT_MAX_STEPS))
        status = smith_control_propose(&own->control, s, job->batch->t_end, &own->t_next);
    own->is_live = status == SMITH_OK;
    if (status == SMITH_STEP_TOO_SMALL)
        go_on_alone(worker, own);
    else if (!own->is_live)
        finish(job, own, status);
}

static void fill_lane(batch_worker *worker, int lane)
{
    const batch_job *job = worker->job;
    smith_instance *own = &worker->instances[lane];
    while (!own->is_live && claim(worker, &own->index)) {
        smith_status status = begin(worker, lane);
        const smith_options options = options_of(job, own);
        if (status == SMITH_OK)
            status = smith_control_init(&own->control, &own->stepper, &options);
        if (status != SMITH_OK) {
            finish(job, own, status);
            continue;
        }
        worker->alone = own->stepper.method;
        worker->in_lanes = *worker->alone;
        worker->in_lanes.accept = accept_in_lane;
        worker->in_lanes.interpolate_part = NULL; /* lanes step from one rounded time to another */
        own->stepper.method = &worker->in_lanes;
        own->needs_help = false;
        job->method->load(worker->lanes, lane, parameters_of(job, own->index));
        propose(worker, own);
    }
}

static void conclude(const batch_worker *worker, smith_instance *own)
{
    smith_stepper *s = &own->stepper;
    own->has_moved = false;
    if (own->needs_help) {
        go_on_alone(worker, own);
        return;
    }
    smith_control_judge(&own->control, s, own->t_next, own->status, &own->trial);
    propose(worker, own);
}

static void run_in_lanes(batch_worker *worker)
{
    const smith_batch_method *method = worker->job->method;
    memset(worker->lanes, 0, method->lanes_bytes);
    for (;;) {
        const smith_instance *live = NULL;
        for (int lane = 0; lane < SMITH_INSTANCES; lane++) {
            fill_lane(worker, lane);
            live = worker->instances[lane].is_live ? &worker->instances[lane] : live;
        }
        if (live == NULL)
            return;
        method->attempt(worker->lanes, worker->instances, &live->control.local);
        for (int lane = 0; lane < SMITH_INSTANCES; lane++)
            if (worker->instances[lane].is_live)
                conclude(worker, &worker->instances[lane]);
    }
}

static void run_thread(const batch_job *shared, unsigned char *workspace)
{
    /* The originals may share cache lines with the first thread's busy stack. */
    const smith_batch batch = *shared->batch;
    const smith_options options = *shared->options;
    const batch_job *job = &(batch_job){shared->method, &batch, &options, shared->claimed};
    batch_worker worker = {.job = job, .lanes = workspace};
    worker.steppers = workspace + rounded_up(job->method->lanes_bytes);
    if (job->method->attempt != NULL && job->options->step == 0 && job->options->stop_count == 0)
        run_in_lanes(&worker);
    else
        run_one_by_one(&worker);
}

smith_status smith_batch_solve(const smith_batch_method *method, const smith_batch *batch,
                               const smith_options *options, void *workspace, size_t bytes)
{
    /* The caller's events have one workspace, which instances cannot share. */
    if (batch == NULL || options == NULL || workspace == NULL || options->events != NULL ||
        options->max_steps < 0 || !isfinite(batch->t_end - batch->t_start) ||
        (batch->count > 0 && (batch->y == NULL || batch->statuses == NULL)))
        return SMITH_BAD_ARGUMENT;
    const size_t needed = smith_batch_workspace_size(method, batch->threads);
    if (needed == 0 || bytes < needed)
        return needed == 0 ? SMITH_BAD_ARGUMENT : SMITH_SMALL_WORKSPACE;
    unsigned char *aligned = workspace;
    aligned += (ALIGNMENT - (uintptr_t)workspace % ALIGNMENT) % ALIGNMENT;
    size_t claimed = 0;
    const batch_job job = {method, batch, options, &claimed};
    const int threads = batch->threads > 1 ? batch->threads : 1;
#ifdef _OPENMP
#pragma omp parallel for num_threads(threads) schedule(static, 1)
#endif
    for (int thread = 0; thread < threads; thread++)
        run_thread(&job, aligned + (size_t)thread * thread_bytes(method));
    for (size_t index = 0; index < batch->count; index++)
        if (batch->statuses[index] != SMITH_OK)
            return batch->statuses[index];
    return SMITH_OK;
}
