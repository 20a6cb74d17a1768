/* Watches for a step that is too long for explicit Euler. A power iteration on I + h J, where J is
 * the slope's Jacobian by the present states, follows the mode that Euler's step favours most. */
#include "smith_delay_work.h"

enum { SPACING = 4, FIRST_ITERATIONS = 48, MOST_ITERATIONS = 4096 };

/* h times an eigenvalue of J. */
typedef struct {
    smith_real real, imaginary;
} eigenvalue;

static smith_real dot(const smith_real *a, const smith_real *b, size_t n)
{
    smith_real sum = 0;
    for (size_t i = 0; i < n; i++)
        sum += a[i] * b[i];
    return sum;
}

/* Returns the length that it had. */
static smith_real normalise(smith_real *x, size_t n)
{
    const smith_real length = sqrt(dot(x, x, n));
    for (size_t i = 0; length > 0 && i < n; i++)
        x[i] /= length;
    return length;
}

/* image = h J x */
static void apply(const smith_delay_work *w, smith_real *image, const smith_real *x)
{
    const size_t n = w->system->states;
    for (size_t i = 0; i < n; i++)
        w->spare[i] = w->step * x[i];
    if (w->system->constraints > 0)
        smith_delay_project(w, w->spare);
    smith_delay_multiply(image, n, &w->system->slope_pattern, w->slope_entries, w->spare);
}

/* Returns the logarithm of the growth. A trace of every mode is put back first, since one that has
 * died away may turn unstable later. */
static smith_real advance_mode(const smith_delay_work *w, int steps)
{
    const size_t n = w->system->states;
    const bool is_lost = !isfinite(dot(w->mode, w->mode, n));
    for (size_t i = 0; i < n; i++)
        w->mode[i] = (is_lost ? 0 : w->mode[i]) + ((smith_real)(i * i * 37 % 101) - 43) / 1048576;
    normalise(w->mode, n);
    smith_real growth = 0;
    for (int k = 0; k < steps; k++) {
        apply(w, w->image, w->mode);
        for (size_t i = 0; i < n; i++)
            w->mode[i] += w->image[i];
        growth += log(normalise(w->mode, n));
    }
    return growth;
}

/* Of the two Ritz values on the plane of the mode and its image, the one further from -1. */
static eigenvalue estimate(const smith_delay_work *w)
{
    const size_t n = w->system->states;
    apply(w, w->second, w->mode);
    const smith_real a = dot(w->mode, w->second, n);
    for (size_t i = 0; i < n; i++)
        w->second[i] -= a * w->mode[i];
    const smith_real c = normalise(w->second, n);
    if (c <= 1024 * SMITH_EPSILON * fabs(a))
        return (eigenvalue){a, 0};
    apply(w, w->second_image, w->second);
    const smith_real b = dot(w->mode, w->second_image, n), d = dot(w->second, w->second_image, n);
    const smith_real mean = (a + d) / 2, square = (a - d) * (a - d) / 4 + b * c;
    if (square < 0)
        return (eigenvalue){mean, sqrt(-square)};
    return (eigenvalue){mean + copysign(sqrt(square), mean + 1), 0};
}

/* The logarithm of |1 + z|. */
static smith_real euler_growth(eigenvalue z)
{
    return log(hypot(1 + z.real, z.imaginary));
}

static bool overshoots(eigenvalue z)
{
    return z.real < -1 && euler_growth(z) > 64 * SMITH_EPSILON;
}

/* A Ritz value may be no eigenvalue, so the growth that it foretells must be seen. */
static bool confirm_overshoot(const smith_delay_work *w, eigenvalue *z)
{
    const int steps = (int)smith_smaller(FIRST_ITERATIONS + 16 / euler_growth(*z), MOST_ITERATIONS);
    advance_mode(w, FIRST_ITERATIONS);
    const smith_real growth = advance_mode(w, steps);
    *z = estimate(w);
    return overshoots(*z) && 2 * growth > (smith_real)steps * euler_growth(*z);
}

/* Euler's step inflates a lightly damped oscillation slowly, and past values may hold it down. So
 * this counts only if, while the excess builds up a second time, the slopes grow to match. */
static bool keeps_inflating(smith_delay_work *w, eigenvalue z)
{
    const smith_real limit = (smith_real)(1 + w->system->levels) * log(2);
    const smith_real excess = euler_growth(z) - smith_larger(z.real, 0);
    if (!(w->excess + SPACING * excess > 0)) {
        w->excess = w->earlier_peak = w->peak_slope = 0;
        return false;
    }
    w->excess += SPACING * excess;
    if (w->excess < limit)
        return false;
    const bool has_grown = w->earlier_peak > 0 && w->peak_slope > 3 * w->earlier_peak;
    w->earlier_peak = w->peak_slope;
    w->excess = 0;
    return has_grown && z.imaginary > 0;
}

smith_status smith_delay_check_stability(smith_delay *run)
{
    smith_delay_work *w = run->work;
    const smith_delay_system *system = w->system;
    const smith_level *level = w->levels;
    w->peak_slope = smith_larger(smith_delay_norm(level->slope, system->states), w->peak_slope);
    if (run->index % SPACING != 0 || system->slope_pattern.count == 0)
        return SMITH_OK;
    const smith_real s = run->t + smith_delay_offset(w, run->t);
    smith_real contraction = 0;
    if (system->constraints > 0 &&
        smith_delay_linearise(w, run->t, s, level->now, &contraction) == 0)
        return SMITH_OK;
    smith_delay_call(w, system->slope_jacobian, run->t, s, level->now, w->slope_entries);
    run->statistics.jacobians++;
    advance_mode(w, run->index == 0 ? FIRST_ITERATIONS : SPACING);
    eigenvalue z = estimate(w);
    if (!(overshoots(z) ? confirm_overshoot(w, &z) : keeps_inflating(w, z)))
        return SMITH_OK;
    const smith_real size = hypot(z.real, z.imaginary);
    if (z.real < -sqrt(SMITH_EPSILON) * size)
        run->stable_step = -2 * w->step * z.real / size / size;
    return SMITH_UNSTABLE;
}
