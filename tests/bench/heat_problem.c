#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "heat.h"

enum { LINE = 64, CHUNK = 8, MOST_SIDE = 1024 };

void *heat_allocate(size_t bytes)
{
    void *memory = aligned_alloc(LINE, (bytes / LINE + 1) * LINE);
    if (memory == NULL) {
        perror("heat");
        exit(2);
    }
    return memset(memory, 0, bytes);
}

static double stiffness(const heat_problem *p)
{
    return (double)((p->side + 1) * (p->side + 1));
}

double heat_radius(const heat_problem *p)
{
    return 8 * stiffness(p);
}

void heat_init(heat_problem *p, size_t side, double (*profile)(double), double end)
{
    const size_t bytes = side * side * sizeof(double);
    const double spacing = 1 / (double)(side + 1), angle = acos(-1) * spacing;
    double first[MOST_SIDE] = {0}, last[MOST_SIDE] = {0};
    *p = (heat_problem){side, end, heat_allocate(bytes), heat_allocate(bytes)};
    for (size_t i = 0; i < side; i++)
        first[i] = profile((double)(i + 1) * spacing);
    for (size_t k = 1; k <= side; k++) {
        double weight = 0;
        for (size_t i = 0; i < side; i++)
            weight += 2 * spacing * first[i] * sin(angle * (double)(k * (i + 1)));
        weight *= exp(-4 * stiffness(p) * pow(sin(angle * (double)k / 2), 2) * end);
        for (size_t i = 0; i < side; i++)
            last[i] += weight * sin(angle * (double)(k * (i + 1)));
    }
    for (size_t row = 0; row < side; row++) {
        for (size_t i = 0; i < side; i++) {
            p->start[row * side + i] = first[row] * first[i];
            p->exact[row * side + i] = last[row] * last[i];
        }
    }
}

void heat_clear(heat_problem *p)
{
    free(p->start);
    free(p->exact);
}

/* The loop has whole chunks, so that it is vectorised at -O2. */
static void stencil_row(size_t side, double centre, double edge, const double *restrict above,
                        const double *restrict u, const double *restrict below,
                        double *restrict out)
{
    const size_t chunked = (side - 2) / CHUNK * CHUNK;
    out[0] = centre * u[0] + edge * (u[1] + above[0] + below[0]);
    for (size_t i = 0; i < chunked; i++)
        out[i + 1] = centre * u[i + 1] + edge * (u[i] + u[i + 2] + above[i + 1] + below[i + 1]);
    for (size_t i = chunked + 1; i < side; i++)
        out[i] =
            centre * u[i] + edge * (u[i - 1] + (i + 1 < side ? u[i + 1] : 0) + above[i] + below[i]);
}

static void stencil(size_t side, double centre, double edge, const double *u, double *out)
{
    static const double BOUNDARY[MOST_SIDE];
    for (size_t row = 0; row < side; row++, u += side, out += side)
        stencil_row(side, centre, edge, row > 0 ? u - side : BOUNDARY, u,
                    row + 1 < side ? u + side : BOUNDARY, out);
}

void heat_rates(const heat_problem *p, const double *u, double *f)
{
    stencil(p->side, -4 * stiffness(p), stiffness(p), u, f);
}

void heat_euler_step(const heat_problem *p, double h, const double *u, double *next)
{
    stencil(p->side, 1 - 4 * h * stiffness(p), h * stiffness(p), u, next);
}

double heat_error(const heat_problem *p, const double *u)
{
    double largest = 0;
    for (size_t i = 0; i < p->side * p->side; i++)
        largest = isfinite(u[i]) ? fmax(largest, fabs(u[i] - p->exact[i])) : (double)INFINITY;
    return largest;
}
