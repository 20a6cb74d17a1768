#include "problem.h"

#include <stdlib.h>
#include <string.h>

#include "large_radau.h"
#include "radau_4.h"

static const double EDGE[] = {1, 3};
static const smith_options OPTIONS = {.rtol = 1e-10, .atol = 1e-10};

static int rates(double t, const double *y, double *f, void *data)
{
    (void)t, (void)data;
    for (int i = 0; i < PROBLEM_SIZE; i++) {
        const double u = y[i - i % 2], v = y[i - i % 2 + 1];
        const double left = i >= 2 ? y[i - 2] : EDGE[i % 2];
        const double right = i + 2 < PROBLEM_SIZE ? y[i + 2] : EDGE[i % 2];
        f[i] = (i % 2 == 0 ? 1 + u * u * v - 4 * u : 3 * u - u * u * v) +
               PROBLEM_DIFFUSION * (left - 2 * y[i] + right);
    }
    return 0;
}

static int series(smith_series t, const smith_series *y, smith_series *f, void *data)
{
    (void)data;
    for (int i = 0; i < PROBLEM_SIZE; i++) {
        const smith_series u = y[i - i % 2], edge = smith_constant(EDGE[i % 2], t);
        const smith_series made =
            smith_sub(smith_mul(smith_mul(u, u), y[i - i % 2 + 1]), smith_scale(3, u));
        const smith_series sides =
            smith_add(i >= 2 ? y[i - 2] : edge, i + 2 < PROBLEM_SIZE ? y[i + 2] : edge);
        f[i] = smith_add(i % 2 == 0 ? smith_offset(1, smith_sub(made, u)) : smith_neg(made),
                         smith_scale(PROBLEM_DIFFUSION, smith_sub(sides, smith_scale(2, y[i]))));
    }
    return 0;
}

double problem_slope(const double *y, int i, int j)
{
    if (i / 2 != j / 2)
        return abs(i - j) == 2 ? PROBLEM_DIFFUSION : 0;
    const double u = y[i - i % 2], v = y[i - i % 2 + 1];
    const double made = j % 2 == 0 ? 2 * u * v - 3 : u * u;
    return (i % 2 == 0 ? made - (i == j) : -made) - (i == j ? 2 * PROBLEM_DIFFUSION : 0);
}

double problem_mass(int i, int j)
{
    return i == j ? 4.0 / 6 : abs(i - j) == 2 ? 1.0 / 6 : 0;
}

static bool is_entry(int i, int j)
{
    return j >= 0 && j < PROBLEM_SIZE && (i / 2 == j / 2 || abs(i - j) == 2);
}

/* M for a NULL y, and otherwise J. */
static void fill(double *values, smith_layout layout, const double *y)
{
    for (int i = 0, listed = 0; i < PROBLEM_SIZE; i++) {
        for (int j = i - 2; j <= i + 2; j++) {
            if (!is_entry(i, j))
                continue;
            const int in_band = 5 * i + 2 + j - i, in_full = i * PROBLEM_SIZE + j;
            const int e = layout == SMITH_ROWS   ? listed++
                          : layout == SMITH_BAND ? in_band
                                                 : in_full;
            values[e] = y != NULL ? problem_slope(y, i, j) : problem_mass(i, j);
        }
    }
}

static int jacobian(double t, const double *y, double *values, void *data)
{
    (void)t;
    fill(values, ((const problem *)data)->pattern.layout, y);
    return 0;
}

void problem_init(problem *p, smith_layout layout, int way)
{
    memset(p, 0, sizeof *p);
    for (int i = 0, listed = 0; i < PROBLEM_SIZE; p->starts[++i] = listed) {
        for (int j = i - 2; j <= i + 2; j++)
            if (is_entry(i, j))
                p->columns[listed++] = j;
        p->start[i] = i % 2 == 0 ? 1 + sin(acos(-1) * (i + 2) / (PROBLEM_POINTS + 1)) : 3;
        p->places[i] = (PROBLEM_SIZE - 1 - i) ^ (i % 4 < 2);
    }
    fill(p->mass, layout, NULL);
    p->system = (smith_system){.size = PROBLEM_SIZE, .rhs = rates, .series = series};
    p->pattern = (smith_pattern){.layout = layout,
                                 .size = PROBLEM_SIZE,
                                 .lower = 2,
                                 .upper = 2,
                                 .starts = p->starts,
                                 .columns = p->columns,
                                 .jacobian = way & BY_DIFFERENCES ? NULL : jacobian,
                                 .data = p,
                                 .mass = way & WITH_MASS ? p->mass : NULL,
                                 .places = way & REORDERED ? p->places : NULL};
}

static smith_status finish(double *y, smith_stepper *s, smith_status status, void *workspace)
{
    status = status == SMITH_OK ? smith_solve(s, &OPTIONS, PROBLEM_END) : status;
    if (status == SMITH_OK)
        memcpy(y, s->y, PROBLEM_SIZE * sizeof *y);
    /* A wrong Newton matrix gives the right answer too, but slowly. */
    if (status == SMITH_OK && s->statistics.iterations + 4 * s->statistics.factorisations > 700)
        status = SMITH_NO_CONVERGENCE;
    free(workspace);
    return status;
}

smith_status problem_solve(double *y, const problem *p, const smith_linear *linear)
{
    const size_t bytes = large_radau_workspace_size(PROBLEM_SIZE);
    void *workspace = malloc(bytes);
    smith_stepper s;
    return finish(y, &s, large_radau_init(&s, workspace, bytes, &p->system, linear, 0, p->start),
                  workspace);
}

smith_status problem_reference(double *y, bool with_mass)
{
    static problem p;
    problem_init(&p, SMITH_DENSE, 0);
    p.system.mass = with_mass ? p.mass : NULL;
    const size_t bytes = radau_4_workspace_size(PROBLEM_SIZE);
    void *workspace = malloc(bytes);
    smith_stepper s;
    return finish(y, &s, radau_4_init(&s, workspace, bytes, &p.system, 0, p.start), workspace);
}

double problem_distance(const double *a, const double *b)
{
    double distance = 0;
    for (int i = 0; i < PROBLEM_SIZE; i++)
        distance = isnan(a[i] - b[i]) ? INFINITY : fmax(distance, fabs(a[i] - b[i]));
    return distance;
}
