#include "matrix_free.h"

#include <dlfcn.h>
#include <string.h>
#include <unistd.h>

#include "support.h"

static const char *const NAMES[] = {[USE_RKC] = "rkc", [USE_CHEBYSHEV] = "chebyshev"};

/* The first test to need the library builds it for all. */
static void load(void *function, size_t bytes, int method, const char *suffix)
{
    const char *name = NAMES[method];
    const char *library = keep(string_printf("%s/%s.so", scratch_root, name));
    if (access(library, R_OK) != 0) {
        const char *script = scratch_file(
            "build.sh", "${CC:-cc} -O2 $STEPSMITH_CFLAGS -Iruntime -shared -fPIC -o \"$@\" -lm");
        output_of(STEPSMITH("emit %s -o %s", name, scratch_path(".")));
        output_of(run_command(
            keep(string_printf("sh %s %s %s/%s.c", script, library, scratch_path("."), name))));
    }
    void *handle = dlopen(library, RTLD_NOW);
    ck_assert_msg(handle != NULL, "%s", dlerror());
    void *address = dlsym(handle, keep(string_printf("%s_%s", name, suffix)));
    ck_assert(address != NULL);
    memcpy(function, &address, bytes);
}

size_t matrix_free_bytes(int method, size_t size)
{
    size_t (*workspace_size)(size_t) = NULL;
    load(&workspace_size, sizeof workspace_size, method, "workspace_size");
    return workspace_size(size);
}

smith_status start_matrix_free(smith_stepper *s, int method, const smith_system *system,
                               const double *y)
{
    smith_status (*init)(smith_stepper *, void *, size_t, const smith_system *, double,
                         const double *) = NULL;
    load(&init, sizeof init, method, "init");
    const size_t bytes = matrix_free_bytes(method, system->size);
    char *workspace = memory_new(bytes + 1, 1);
    keep(memset(workspace, 0xff, bytes + 1)); /* misaligned, and full of NaN */
    return init(s, workspace + 1, bytes, system, 0, y);
}

smith_status set_lambda(smith_stepper *s, double lambda)
{
    smith_status (*set)(smith_stepper *, double) = NULL;
    load(&set, sizeof set, USE_CHEBYSHEV, "set_lambda");
    return set(s, lambda);
}

static int rod_rates(double t, const double *u, double *f, void *data)
{
    const rod *r = data;
    (void)t;
    for (int i = 0; i < ROD_POINTS; i++) {
        const double left = i > 0 ? u[i - 1] : r->left;
        const double right = i + 1 < ROD_POINTS ? u[i + 1] : r->right;
        f[i] = r->k * (left - 2 * u[i] + right) - r->drift * (right - left);
    }
    return 0;
}

static double rod_bound(double t, const double *u, void *data)
{
    (void)t, (void)u;
    return ((const rod *)data)->bound;
}

smith_system rod_system(rod *r)
{
    return (smith_system){.size = ROD_POINTS,
                          .rhs = rod_rates,
                          .data = r,
                          .spectral_radius = r->bound != 0 ? rod_bound : NULL};
}

double rod_rate(const rod *r, int mode)
{
    return -4 * r->k * pow(sin(acos(-1) * mode / (2 * (ROD_POINTS + 1))), 2);
}

double rod_mode(int mode, int i)
{
    return sin(acos(-1) * mode * (i + 1) / (ROD_POINTS + 1));
}

int diagonal_rates(double t, const double *y, double *f, void *data)
{
    const diagonal *d = data;
    for (size_t i = 0; i < d->size; i++)
        f[i] = d->rate[i] * y[i] + d->force * cos(t);
    return 0;
}

static double diagonal_bound(double t, const double *y, void *data)
{
    (void)t, (void)y;
    return ((const diagonal *)data)->bound;
}

smith_system diagonal_system(diagonal *d)
{
    return (smith_system){.size = d->size,
                          .rhs = diagonal_rates,
                          .data = d,
                          .spectral_radius = d->bound > 0 ? diagonal_bound : NULL};
}
