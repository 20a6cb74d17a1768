/* Hairer and Wanner's DOP853 with its default settings, as SciPy builds it. Python is started only
 * to ask for the address of the Fortran routine. */
#include <dlfcn.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "stiff_solver.h"

typedef void dop853_function(const int *size, fortran_rates *rates, double *t, double *y,
                             const double *t_end, const double *rtol, const double *atol,
                             const int *tolerances_are_arrays, void *output, const int *has_output,
                             double *reals, const int *real_count, int *integers,
                             const int *integer_count, void *user_reals, void *user_integers,
                             int *outcome);

/* Both work arrays open with settings. These are places in the one of integers. */
enum { STEP_LIMIT = 0, MESSAGE_UNIT = 2, TRIED = 17, ACCEPTED, SETTINGS = 21, VECTORS = 11 };

typedef struct {
    stiff_task task;
    int size, real_count, integers[SETTINGS];
    double *reals;
} dop853_state;

static dop853_function *dop853;

static bool load(void *function, void *library, const char *name)
{
    void *symbol = dlsym(library, name);
    memcpy(function, &symbol, sizeof symbol);
    return symbol != NULL;
}

static bool load_dop853(fault *why)
{
    void (*start)(int);
    void *(*import)(const char *), *(*member)(void *, const char *);
    void *(*open_capsule)(void *, const char *);
    void *python = dlopen(STIFF_PYTHON, RTLD_NOW | RTLD_GLOBAL);
    if (python == NULL || !load(&start, python, "Py_InitializeEx") ||
        !load(&import, python, "PyImport_ImportModule") ||
        !load(&member, python, "PyObject_GetAttrString") ||
        !load(&open_capsule, python, "PyCapsule_GetPointer"))
        return FAIL(why, "cannot load Python: %s", dlerror());
    setenv("PYTHONHOME", "/usr", 1); /* Debian's, whichever is first on the path */
    setenv("OPENBLAS_NUM_THREADS", "1", 1);
    start(0);
    void *found = import("scipy.integrate._dop");
    found = found != NULL ? member(found, "dop853") : NULL;
    found = found != NULL ? member(found, "_cpointer") : NULL;
    found = found != NULL ? open_capsule(found, NULL) : NULL;
    memcpy(&dop853, &found, sizeof found);
    return found != NULL || FAIL(why, "this SciPy does not have DOP853 in Fortran");
}

static void *open_dop853(const stiff_task *task, fault *why)
{
    if (dop853 == NULL && !load_dop853(why))
        return NULL;
    const int n = (int)task->system->callbacks.size;
    dop853_state *state = memory_new(1, sizeof *state);
    *state = (dop853_state){.task = *task, .size = n, .real_count = VECTORS * n + SETTINGS};
    state->reals = memory_new((size_t)state->real_count, sizeof *state->reals);
    state->integers[STEP_LIMIT] = STIFF_MAX_STEPS;
    state->integers[MESSAGE_UNIT] = -1;
    return state;
}

static const char *solve_dop853(void *opened, double *y)
{
    static const int NO = 0, INTEGER_COUNT = SETTINGS;
    dop853_state *state = opened;
    const stiff_system *system = state->task.system;
    double t = system->t_start;
    int outcome = 0;
    memcpy(y, system->start, system->callbacks.size * sizeof *y);
    memset(state->reals, 0, SETTINGS * sizeof *state->reals); /* it leaves its last step there */
    dop853(&state->size, system->rates, &t, y, &system->t_end, &state->task.rtol, &state->task.atol,
           &NO, NULL, &NO, state->reals, &state->real_count, state->integers, &INTEGER_COUNT, NULL,
           NULL, &outcome);
    return outcome == 1 ? NULL : "DOP853 gave up";
}

static void close_dop853(void *opened, stiff_work *work)
{
    dop853_state *state = opened;
    const int *counts = state->integers;
    *work = (stiff_work){.steps = counts[ACCEPTED], .rejected = counts[TRIED] - counts[ACCEPTED]};
    free(state->reals);
    free(state);
}

const stiff_solver DOP853_SOLVER = {open_dop853, solve_dop853, close_dop853};
