/* stepsmith emit delay:2 --model it.ode --name it -o .
 *
 * Made by stepsmith 0.1.0 with the command above: regenerate it rather than edit it.
 * delay:2 has order 2 and no A(alpha) angle.
 */
#include "it.h"

/* ---- The scheme ---- */

/* Each level runs explicit Euler with this many steps to the whole step. */
static const size_t SUBSTEPS[] = {
    1, 2,
};

/* The weight of each level in the result. */
static const smith_real WEIGHTS[] = {
    -1.0,
    2.0,
};

/* For output at x between 0 and 1 in a step: the weight of each point inside the step is x (1 - x)
 * times a polynomial in 2 x - 1, with these coefficients. */
static const smith_real DENSE[] = {
    4.0,
};

#include "smith_delay_system.h"
#include "smith_math.h"

/* ---- The model: A y' = F(t, y, past) ---- */

enum { PASTS = IT_PASTS, PREMISES = 0 };

const smith_real it_defaults[] = {
    0 /* there are none */
};

static const smith_past PAST[] = {
    {1, SMITH_DELAYED},
    {0, SMITH_DELAYED},
    {1, SMITH_DELAYED},
    {0, SMITH_CONVOLVED},
    {1, SMITH_CONVOLVED},
    {0, SMITH_CONVOLVED},
    {1, SMITH_CONVOLVED},
    {0, SMITH_CONVOLVED},
    {1, SMITH_CONVOLVED},
    {0, SMITH_DELAYED},
    {0, SMITH_CONVOLVED},
    {1, SMITH_CONVOLVED},
    {0, SMITH_CONVOLVED},
    {0, SMITH_CONVOLVED},
};

static const bool HAS_HISTORY[] = {
    true, /* u1 */
    true, /* u2 */
};

/* The columns of N span ker A. */
static const size_t NULL_SPACE_ROWS[] = {
    1,
};
static const size_t NULL_SPACE_COLUMNS[] = {
    0,
};
static const smith_real NULL_SPACE_ENTRIES[] = {
    1.0,
};

/* G^-1 Q1 F. In these functions, s is t for the switches that depend on time alone. */
static void slope(
    const smith_real *p, smith_real t, smith_real s, const smith_real *y, const smith_real *past,
    smith_real *out)
{
    (void)p, (void)t, (void)s, (void)y, (void)past, (void)out;
    const smith_real v1 = sin(y[0]);
    out[0] = -(3.0 * y[0]) - 0.2 * past[0] - 0.2 * past[1] - 0.4 * past[2] - past[3] - past[4]
        - past[5] - past[6] - past[7] - past[8] + cos(t) + 0.01 * (v1 * v1);
    out[1] = 0.0;
}

/* The z for which N z = G^-1 Q2 F. */
static void correction(
    const smith_real *p, smith_real t, smith_real s, const smith_real *y, const smith_real *past,
    smith_real *out)
{
    (void)p, (void)t, (void)s, (void)y, (void)past, (void)out;
    out[0] = -y[1] - 0.3 * past[9] + 0.3 * past[1] - 0.1 * past[2] - past[10] - past[11] - past[12]
        - past[6] - past[13] + sin(t) + 0.01 * sin(y[0] + y[1]);
}

/* The combinations of the equations that have no derivatives. */
static void residual(
    const smith_real *p, smith_real t, smith_real s, const smith_real *y, const smith_real *past,
    smith_real *out)
{
    (void)p, (void)t, (void)s, (void)y, (void)past, (void)out;
    out[0] = -y[1] - 0.3 * past[9] + 0.3 * past[1] - 0.1 * past[2] - past[10] - past[11] - past[12]
        - past[6] - past[13] + sin(t) + 0.01 * sin(y[0] + y[1]);
}

static const size_t SLOPE_ROWS[] = {
    0,
};
static const size_t SLOPE_COLUMNS[] = {
    0,
};

static void slope_jacobian(
    const smith_real *p, smith_real t, smith_real s, const smith_real *y, const smith_real *past,
    smith_real *out)
{
    (void)p, (void)t, (void)s, (void)y, (void)past, (void)out;
    const smith_real v1 = sin(y[0]) * cos(y[0]);
    out[0] = 0.01 * (v1 + v1) - 3.0;
}

static const size_t CORRECTION_ROWS[] = {
    0, 0,
};
static const size_t CORRECTION_COLUMNS[] = {
    0, 1,
};

static void correction_jacobian(
    const smith_real *p, smith_real t, smith_real s, const smith_real *y, const smith_real *past,
    smith_real *out)
{
    (void)p, (void)t, (void)s, (void)y, (void)past, (void)out;
    const smith_real v1 = 0.01 * cos(y[0] + y[1]);
    out[0] = v1;
    out[1] = v1 - 1.0;
}

/* The branch that each switch in F takes. */
static void branch(
    const smith_real *p, smith_real t, smith_real s, const smith_real *y, const smith_real *past,
    smith_real *out)
{
    (void)p, (void)t, (void)s, (void)y, (void)past, (void)out;
}

static void history(
    const smith_real *p, smith_real t, smith_real s, const smith_real *y, const smith_real *past,
    smith_real *out)
{
    (void)p, (void)t, (void)s, (void)y, (void)past, (void)out;
    out[0] = 0.0; /* u1 */
    out[1] = 0.0; /* u2 */
}

/* The kernel of each memory integral, by its place among the past values. */
#define KERNEL(place) \
    static inline void kernel_##place( \
        const smith_real *p, smith_real t, smith_real s, smith_real *out)
#define KERNEL_CASE(place) \
    case place: \
        for (size_t j = 0; j < count; j++) \
            kernel_##place(p, t, k[j], k + j); \
        break

KERNEL(3)
{
    (void)p, (void)t, (void)s;
    const smith_real v1 = t - s;
    const smith_real v2 = v1 * v1;
    out[0] = v2 * (1.0 / (v2 + 1.0));
}

KERNEL(4)
{
    (void)p, (void)t, (void)s;
    const smith_real v1 = t - s;
    out[0] = v1 * (1.0 / (v1 * v1 + 1.0));
}

KERNEL(5)
{
    (void)p, (void)t, (void)s;
    const smith_real v1 = t - s;
    out[0] = 1.0 / (v1 * v1 + 1.0) * (v1 + 2.0);
}

KERNEL(6)
{
    (void)p, (void)t, (void)s;
    const smith_real v1 = t - s;
    out[0] = v1 * (1.0 / (v1 * v1 + 1.0));
}

KERNEL(7)
{
    (void)p, (void)t, (void)s;
    const smith_real v1 = t - s;
    out[0] = 1.0 / (v1 * v1 + 1.0) * (2.0 * v1);
}

KERNEL(8)
{
    (void)p, (void)t, (void)s;
    const smith_real v1 = t - s;
    out[0] = 1.0 / (v1 * v1 + 1.0);
}

KERNEL(10)
{
    (void)p, (void)t, (void)s;
    const smith_real v1 = t - s;
    out[0] = 1.0 / (v1 * v1 + 1.0) * (v1 + 4.0);
}

KERNEL(11)
{
    (void)p, (void)t, (void)s;
    const smith_real v1 = t - s;
    out[0] = 1.0 / (v1 * v1 + 1.0) * (v1 + 1.0);
}

KERNEL(12)
{
    (void)p, (void)t, (void)s;
    const smith_real v1 = t - s;
    const smith_real v2 = v1 * v1;
    out[0] = v2 * (1.0 / (v2 + 1.0));
}

KERNEL(13)
{
    (void)p, (void)t, (void)s;
    const smith_real v1 = t - s;
    out[0] = v1 * (1.0 / (v1 * v1 + 1.0));
}

static void kernel(const smith_real *p, size_t past, smith_real t, size_t count, smith_real *k)
{
    (void)p, (void)t, (void)count, (void)k;
    switch (past) {
        KERNEL_CASE(3);
        KERNEL_CASE(4);
        KERNEL_CASE(5);
        KERNEL_CASE(6);
        KERNEL_CASE(7);
        KERNEL_CASE(8);
        KERNEL_CASE(10);
        KERNEL_CASE(11);
        KERNEL_CASE(12);
        KERNEL_CASE(13);
    default:
        break;
    }
}

/* The split holds for as long as these keep their values. */
static void premises(const smith_real *p, smith_real *out)
{
    (void)p, (void)out;
}

static const smith_delay_system SYSTEM = {
    .levels = 2,
    .substeps = SUBSTEPS,
    .weights = WEIGHTS,
    .dense = DENSE,
    .states = IT_STATES,
    .constraints = 1,
    .pasts = PASTS,
    .branches = 0,
    .past = PAST,
    .has_history = HAS_HISTORY,
    .switches_in_time = false,
    .defaults = it_defaults,
    .start = it_start,
    .history = history,
    .slope = slope,
    .correction = correction,
    .residual = residual,
    .branch = branch,
    .slope_jacobian = slope_jacobian,
    .correction_jacobian = correction_jacobian,
    .slope_pattern = {1, SLOPE_ROWS, SLOPE_COLUMNS},
    .correction_pattern = {2, CORRECTION_ROWS, CORRECTION_COLUMNS},
    .null_pattern = {1, NULL_SPACE_ROWS, NULL_SPACE_COLUMNS},
    .null_entries = NULL_SPACE_ENTRIES,
    .kernel = kernel,
};

/* ---- The interface ---- */

static const smith_real *or_defaults(const smith_real *parameters)
{
    return parameters != NULL ? parameters : it_defaults;
}

void it_start(const smith_real *parameters, smith_real t, smith_real *y)
{
    const smith_real *p = or_defaults(parameters);
    (void)p, (void)t;
    y[0] = 0.0; /* u1 */
    y[1] = 0.0; /* u2 */
}

void it_history(const smith_real *parameters, smith_real t, smith_real *y)
{
    history(or_defaults(parameters), t, t, NULL, NULL, y);
}

void it_aux(
    const smith_real *parameters, smith_real t, const smith_real *y, smith_real *aux)
{
    const smith_real *p = or_defaults(parameters), *past = y + IT_STATES;
    (void)p, (void)t, (void)past, (void)aux;
}

void it_exact(const smith_real *parameters, smith_real t, smith_real *y)
{
    const smith_real *p = or_defaults(parameters);
    (void)p, (void)t, (void)y;
}

void it_lags(const smith_real *parameters, smith_real *lags)
{
    const smith_real *p = or_defaults(parameters);
    (void)p, (void)lags;
    lags[0] = 1.0;
    lags[1] = 2.0;
    lags[2] = 2.0;
    lags[3] = 0.0;
    lags[4] = 0.0;
    lags[5] = 1.0;
    lags[6] = 1.0;
    lags[7] = 2.0;
    lags[8] = 2.0;
    lags[9] = 1.0;
    lags[10] = 0.0;
    lags[11] = 0.0;
    lags[12] = 1.0;
    lags[13] = 2.0;
}

smith_real it_fit_step(const smith_real *parameters, smith_real bound)
{
    smith_real lags[PASTS + 1] = {0};
    it_lags(parameters, lags);
    return smith_delay_fit(smith_delay_common_step(lags, PASTS), bound);
}

bool it_accepts(const smith_real *parameters)
{
    smith_real own[PREMISES + 1] = {0}, given[PREMISES + 1] = {0};
    premises(it_defaults, own);
    premises(or_defaults(parameters), given);
    for (int i = 0; i < PREMISES; i++)
        if (!(fabs(given[i] - own[i]) <= 4 * SMITH_EPSILON * fabs(own[i])))
            return false;
    return true;
}

smith_status it_workspace(const smith_delay_options *options, size_t *bytes)
{
    if (options == NULL || !it_accepts(options->parameters))
        return SMITH_BAD_ARGUMENT;
    smith_real lags[PASTS + 1] = {0};
    it_lags(options->parameters, lags);
    return smith_delay_size(&SYSTEM, lags, options, bytes);
}

smith_status it_init(
    smith_delay *run, void *workspace, size_t bytes, const smith_delay_options *options)
{
    const bool is_valid = options != NULL && it_accepts(options->parameters);
    smith_real lags[PASTS + 1] = {0};
    it_lags(is_valid ? options->parameters : NULL, lags);
    return smith_delay_init(run, workspace, bytes, &SYSTEM, lags, is_valid ? options : NULL);
}
