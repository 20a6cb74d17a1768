/* Shares independent tasks among threads, if it is compiled with OpenMP. For emitted code.
 *
 * A step has a dozen rounds of tasks, which may last a microsecond each, and OpenMP's barriers call
 * the kernel. So one parallel region spans the step, and within it the other threads spin. */
#ifndef SMITH_THREADS_H
#define SMITH_THREADS_H

#include "smith_arena.h"

enum { SMITH_MAX_THREADS = 48 };

typedef struct smith_team smith_team;
typedef void smith_task(void *context, int index);
typedef smith_status smith_lead(void *context, smith_team *team);

#ifdef _OPENMP
#include <stdatomic.h>

enum { SMITH_HAS_THREADS = 1, SMITH_DISMISSED = -1 };

struct smith_team {
    _Alignas(SMITH_LINE) atomic_int round;
    int threads, count;
    smith_task *task;
    void *context;
    /* The last rounds in which each thread's share was claimed, and finished. */
    struct {
        _Alignas(SMITH_LINE) atomic_int claimed;
        atomic_int finished;
    } shares[SMITH_MAX_THREADS];
};

static inline void smith_spin(void)
{
#if defined(__x86_64__) && defined(__GNUC__)
    __builtin_ia32_pause();
#endif
}

/* A thread has the same indices every time, and so finds their data in its cache. */
static inline void smith_do_share(smith_team *team, int thread, int round)
{
    int last_round = round - 1;
    if (!atomic_compare_exchange_strong(&team->shares[thread].claimed, &last_round, round))
        return;
    const int end = team->count * (thread + 1) / team->threads;
    for (int index = team->count * thread / team->threads; index < end; index++)
        team->task(team->context, index);
    atomic_store_explicit(&team->shares[thread].finished, round, memory_order_release);
}

static inline void smith_follow(smith_team *team, int thread)
{
    for (int seen = 0, round; (round = atomic_load(&team->round)) != SMITH_DISMISSED;
         seen = round) {
        if (round != seen)
            smith_do_share(team, thread, round);
        else
            smith_spin();
    }
}

/* The leader takes over any share that is still unclaimed, so it never waits for a thread that has
 * no processor. */
static inline void smith_run_round(smith_team *team, int count, smith_task *task, void *context)
{
    const int round = atomic_load_explicit(&team->round, memory_order_relaxed) + 1;
    team->count = count;
    team->task = task;
    team->context = context;
    atomic_store_explicit(&team->round, round, memory_order_release);
    for (int thread = 0; thread < team->threads; thread++)
        smith_do_share(team, thread, round);
    for (int thread = 1; thread < team->threads; thread++)
        while (atomic_load(&team->shares[thread].finished) != round)
            smith_spin();
}

static inline smith_status smith_lead_team(int threads, smith_lead *lead, void *context)
{
    smith_team team = {.threads = threads};
    smith_status status = SMITH_OK;
#pragma omp parallel for num_threads(threads) schedule(static, 1)
    for (int thread = 0; thread < threads; thread++) {
        if (thread == 0) {
            status = lead(context, &team);
            atomic_store(&team.round, SMITH_DISMISSED);
        } else {
            smith_follow(&team, thread);
        }
    }
    return status;
}
#else
enum { SMITH_HAS_THREADS = 0 };
#endif

/* Calls `lead` on this thread, with a team of so many, or with NULL for one. */
static inline smith_status smith_with_team(int threads, smith_lead *lead, void *context)
{
#ifdef _OPENMP
    if (threads > 1)
        return smith_lead_team(threads, lead, context);
#endif
    (void)threads;
    return lead(context, NULL);
}

/* Runs the task for each index below `count`. With no team, it runs them in order. */
static inline void smith_share(smith_team *team, int count, smith_task *task, void *context)
{
#ifdef _OPENMP
    if (team != NULL && count > 1) {
        smith_run_round(team, count, task, context);
        return;
    }
#endif
    (void)team;
    for (int index = 0; index < count; index++)
        task(context, index);
}

#endif
