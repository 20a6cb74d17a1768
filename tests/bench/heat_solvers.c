#include <stdlib.h>
#include <string.h>

#include "chebyshev.h"
#include "heat.h"
#include "rkc.h"

static size_t size_of(const heat_problem *p)
{
    return p->side * p->side;
}

/* An even number of steps, at the limit of stability. */
static long euler_steps(const heat_problem *p)
{
    return 2 * (long)ceil(p->end * heat_radius(p) / 4);
}

static void add_scaled(size_t size, double *restrict u, double h, const double *restrict f)
{
    const size_t chunked = size / 8 * 8;
    for (size_t i = 0; i < chunked; i++)
        u[i] += h * f[i];
    for (size_t i = chunked; i < size; i++)
        u[i] += h * f[i];
}

long heat_euler(heat_problem *p, double tolerance, double *u)
{
    const long steps = euler_steps(p);
    double *f = heat_allocate(size_of(p) * sizeof *f);
    (void)tolerance;
    memcpy(u, p->start, size_of(p) * sizeof *u);
    for (long step = 0; step < steps; step++) {
        heat_rates(p, u, f);
        add_scaled(size_of(p), u, p->end / (double)steps, f);
    }
    free(f);
    return steps;
}

long heat_fused_euler(heat_problem *p, double tolerance, double *u)
{
    const long steps = euler_steps(p);
    double *other = heat_allocate(size_of(p) * sizeof *other);
    (void)tolerance;
    memcpy(u, p->start, size_of(p) * sizeof *u);
    for (long step = 0; step < steps; step += 2) {
        heat_euler_step(p, p->end / (double)steps, u, other);
        heat_euler_step(p, p->end / (double)steps, other, u);
    }
    free(other);
    return steps;
}

static int rates(double t, const double *u, double *f, void *data)
{
    (void)t;
    heat_rates(data, u, f);
    return 0;
}

static double radius(double t, const double *u, void *data)
{
    (void)t, (void)u;
    return heat_radius(data);
}

typedef smith_status stepper_init(smith_stepper *, void *, size_t, const smith_system *, double,
                                  const double *);

static long solve(heat_problem *p, double tolerance, double *u, stepper_init *init, size_t bytes,
                  bool has_bound)
{
    const smith_system system = {
        .size = size_of(p), .rhs = rates, .data = p, .spectral_radius = has_bound ? radius : NULL};
    const smith_options options = {.rtol = tolerance, .atol = tolerance};
    void *workspace = malloc(bytes);
    smith_stepper s;
    const bool ok = init(&s, workspace, bytes, &system, 0, p->start) == SMITH_OK &&
                    smith_solve(&s, &options, p->end) == SMITH_OK;
    if (ok)
        memcpy(u, s.y, s.size * sizeof *u);
    free(workspace);
    return ok ? s.statistics.evaluations : -1;
}

long heat_rkc(heat_problem *p, double tolerance, double *u)
{
    return solve(p, tolerance, u, rkc_init, rkc_workspace_size(size_of(p)), true);
}

long heat_rkc_unbounded(heat_problem *p, double tolerance, double *u)
{
    return solve(p, tolerance, u, rkc_init, rkc_workspace_size(size_of(p)), false);
}

long heat_chebyshev(heat_problem *p, double tolerance, double *u)
{
    return solve(p, tolerance, u, chebyshev_init, chebyshev_workspace_size(size_of(p)), true);
}
