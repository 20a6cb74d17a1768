/* Two different steppers in one program, each in a thread, must give what they give alone. */
#include <pthread.h>

#include "hires.h"
#include "rober.h"

enum { REPEATS = 200 };

typedef struct {
    smith_status (*init)(smith_stepper *, void *, size_t, const smith_real *, smith_real,
                         const smith_real *);
    smith_real end, alone;
    bool agrees;
    unsigned char workspace[HIRES_WORKSPACE_BYTES + ROBER_WORKSPACE_BYTES];
} task;

static smith_real solve(task *own)
{
    const smith_options options = {.rtol = 1e-8, .atol = 1e-16};
    smith_stepper s;
    const bool solved =
        own->init(&s, own->workspace, sizeof own->workspace, NULL, 0, NULL) == SMITH_OK &&
        smith_solve(&s, &options, own->end) == SMITH_OK;
    return solved ? s.y[0] : (smith_real)NAN;
}

static void *repeat(void *argument)
{
    task *own = argument;
    for (int count = 0; count < REPEATS; count++)
        own->agrees = own->agrees && solve(own) == own->alone;
    return NULL;
}

int main(void)
{
    static task tasks[] = {{.init = hires_init, .end = HIRES_T_END, .agrees = true},
                           {.init = rober_init, .end = ROBER_T_END, .agrees = true}};
    pthread_t other;
    tasks[0].alone = solve(&tasks[0]);
    tasks[1].alone = solve(&tasks[1]);
    if (pthread_create(&other, NULL, repeat, &tasks[0]) != 0)
        return 1;
    repeat(&tasks[1]);
    return pthread_join(other, NULL) != 0 || !tasks[0].agrees || !tasks[1].agrees;
}
