/* stepsmith emit delay:6 --model mackey_glass.ode --name mackey_glass -o .
 *
 * Made by stepsmith 0.1.0 with the command above: regenerate it rather than edit it.
 * delay:6 has order 6 and no A(alpha) angle.
 */
#include "mackey_glass.h"

/* ---- The scheme ---- */

/* Each level runs explicit Euler with this many steps to the whole step. */
static const size_t SUBSTEPS[] = {
    1, 2, 3, 4, 6, 8,
};

/* The weight of each level in the result. */
static const smith_real WEIGHTS[] = {
    -0.004761904761904762 /* -1/210 */,
    0.66666666666666667 /* 2/3 */,
    -8.1,
    21.333333333333333 /* 64/3 */,
    -32.4,
    19.504761904761905 /* 2048/105 */,
};

/* For output at x between 0 and 1 in a step: the weight of each point inside the step is x (1 - x)
 * times a polynomial in 2 x - 1, with these coefficients. */
static const smith_real DENSE[] = {
    1.3333333333333333 /* 4/3 */,
    0.0,
    0.0,
    0.0,
    0.0,
    -12.15,
    12.15,
    0.0,
    0.0,
    0.0,
    -12.15,
    -12.15,
    0.0,
    0.0,
    0.0,
    21.333333333333333 /* 64/3 */,
    -42.666666666666667 /* -128/3 */,
    21.333333333333333 /* 64/3 */,
    0.0,
    0.0,
    32.0,
    0.0,
    -32.0,
    0.0,
    0.0,
    21.333333333333333 /* 64/3 */,
    42.666666666666667 /* 128/3 */,
    21.333333333333333 /* 64/3 */,
    0.0,
    0.0,
    -11.738451647292785 /* -39980625415857/3405953921110 */,
    48.6,
    -80.17407983914996 /* -273069221599539/3405953921110 */,
    48.6,
    5.5563876522229666 /* 9462400155648/1702976960555 */,
    -31.403870881768037 /* -10696013716779/340595392111 */,
    60.75,
    18.185199597874897 /* 6193795187655/340595392111 */,
    -60.75,
    -13.890969130557416 /* -4731200077824/340595392111 */,
    -39.12817215764262 /* -13326875138619/340595392111 */,
    0.0,
    56.75306720283347 /* 19329833177451/340595392111 */,
    0.0,
    18.521292174076555 /* 6308266770432/340595392111 */,
    -31.403870881768037 /* -10696013716779/340595392111 */,
    -60.75,
    18.185199597874897 /* 6193795187655/340595392111 */,
    60.75,
    -13.890969130557416 /* -4731200077824/340595392111 */,
    -11.738451647292785 /* -39980625415857/3405953921110 */,
    -48.6,
    -80.17407983914996 /* -273069221599539/3405953921110 */,
    -48.6,
    5.5563876522229666 /* 9462400155648/1702976960555 */,
    2.0140744502935807 /* 30869301471232/15326792644995 */,
    -13.3981308411214953 /* -7168/535 */,
    43.81849011532413 /* 74621879112704/1702976960555 */,
    -58.05856697819315 /* -93184/1605 */,
    19.898446207176145 /* 33886595441664/1702976960555 */,
    9.05392755115082 /* 15418630022144/1702976960555 */,
    -37.00436137071651 /* -59392/1605 */,
    34.331347137036684 /* 175396479597568/5108930881665 */,
    21.69221183800623 /* 34816/1605 */,
    -25.763768300050935 /* -43875103832064/1702976960555 */,
    17.1816524784176662 /* 29259958315008/1702976960555 */,
    -31.262305295950156 /* -50176/1605 */,
    -20.831302656212073 /* -106425685445632/5108930881665 */,
    46.574454828660436 /* 74752/1605 */,
    -1.12941550997682 /* -1923368592384/1702976960555 */,
    20.707861798900427 /* 63477020782592/3065358528999 */,
    0.0,
    -50.779507076066005 /* -17295266123776/340595392111 */,
    0.0,
    23.352166100003812 /* 7953640169472/340595392111 */,
    17.1816524784176662 /* 29259958315008/1702976960555 */,
    31.262305295950156 /* 50176/1605 */,
    -20.831302656212073 /* -106425685445632/5108930881665 */,
    -46.574454828660436 /* -74752/1605 */,
    -1.12941550997682 /* -1923368592384/1702976960555 */,
    9.05392755115082 /* 15418630022144/1702976960555 */,
    37.00436137071651 /* 59392/1605 */,
    34.331347137036684 /* 175396479597568/5108930881665 */,
    -21.69221183800623 /* -34816/1605 */,
    -25.763768300050935 /* -43875103832064/1702976960555 */,
    2.0140744502935807 /* 30869301471232/15326792644995 */,
    13.3981308411214953 /* 7168/535 */,
    43.81849011532413 /* 74621879112704/1702976960555 */,
    58.05856697819315 /* 93184/1605 */,
    19.898446207176145 /* 33886595441664/1702976960555 */,
};

#include "smith_delay_system.h"
#include "smith_math.h"

/* ---- The model: A y' = F(t, y, past) ---- */

enum { PASTS = MACKEY_GLASS_PASTS, PREMISES = 0 };

const smith_real mackey_glass_defaults[] = {
    0.2, /* beta */
    0.1, /* gamma */
    10.0, /* n */
    17.0, /* tau */
};

static const smith_past PAST[] = {
    {0, SMITH_DELAYED},
};

static const bool HAS_HISTORY[] = {
    true, /* x */
};

/* The columns of N span ker A. */
static const size_t NULL_SPACE_ROWS[] = {
    0,
};
static const size_t NULL_SPACE_COLUMNS[] = {
    0,
};
static const smith_real NULL_SPACE_ENTRIES[] = {
    0 /* there are none */
};

/* G^-1 Q1 F. In these functions, s is t for the switches that depend on time alone. */
static void slope(
    const smith_real *p, smith_real t, smith_real s, const smith_real *y, const smith_real *past,
    smith_real *out)
{
    (void)p, (void)t, (void)s, (void)y, (void)past, (void)out;
    const smith_real v1 = ((-p[3] >= 0 ? (smith_real)1 : 0) != 0 ? y[0] : past[0]);
    out[0] = p[0] * v1 / (1.0 + pow(v1, p[2])) - p[1] * y[0];
}

/* The z for which N z = G^-1 Q2 F. */
static void correction(
    const smith_real *p, smith_real t, smith_real s, const smith_real *y, const smith_real *past,
    smith_real *out)
{
    (void)p, (void)t, (void)s, (void)y, (void)past, (void)out;
}

/* The combinations of the equations that have no derivatives. */
static void residual(
    const smith_real *p, smith_real t, smith_real s, const smith_real *y, const smith_real *past,
    smith_real *out)
{
    (void)p, (void)t, (void)s, (void)y, (void)past, (void)out;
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
    const smith_real v1 = (-p[3] >= 0 ? (smith_real)1 : 0);
    const smith_real v2 = (v1 != 0 ? y[0] : past[0]);
    const smith_real v3 = 1.0 + pow(v2, p[2]);
    const smith_real v4 = (v1 != 0 ? 1.0 : 0.0);
    out[0] = (p[0] * v4 - p[0] * v2 / v3 * (v4 * (p[2] * pow(v2, p[2] - 1.0)))) / v3 - p[1];
}

static const size_t CORRECTION_ROWS[] = {
    0,
};
static const size_t CORRECTION_COLUMNS[] = {
    0,
};

static void correction_jacobian(
    const smith_real *p, smith_real t, smith_real s, const smith_real *y, const smith_real *past,
    smith_real *out)
{
    (void)p, (void)t, (void)s, (void)y, (void)past, (void)out;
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
    out[0] = 1.2; /* x */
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

static void kernel(const smith_real *p, size_t past, smith_real t, size_t count, smith_real *k)
{
    (void)p, (void)t, (void)count, (void)k;
    switch (past) {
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
    .levels = 6,
    .substeps = SUBSTEPS,
    .weights = WEIGHTS,
    .dense = DENSE,
    .states = MACKEY_GLASS_STATES,
    .constraints = 0,
    .pasts = PASTS,
    .branches = 0,
    .past = PAST,
    .has_history = HAS_HISTORY,
    .switches_in_time = false,
    .defaults = mackey_glass_defaults,
    .start = mackey_glass_start,
    .history = history,
    .slope = slope,
    .correction = correction,
    .residual = residual,
    .branch = branch,
    .slope_jacobian = slope_jacobian,
    .correction_jacobian = correction_jacobian,
    .slope_pattern = {1, SLOPE_ROWS, SLOPE_COLUMNS},
    .correction_pattern = {0, CORRECTION_ROWS, CORRECTION_COLUMNS},
    .null_pattern = {0, NULL_SPACE_ROWS, NULL_SPACE_COLUMNS},
    .null_entries = NULL_SPACE_ENTRIES,
    .kernel = kernel,
};

/* ---- The interface ---- */

static const smith_real *or_defaults(const smith_real *parameters)
{
    return parameters != NULL ? parameters : mackey_glass_defaults;
}

void mackey_glass_start(const smith_real *parameters, smith_real t, smith_real *y)
{
    const smith_real *p = or_defaults(parameters);
    (void)p, (void)t;
    y[0] = 1.2; /* x */
}

void mackey_glass_history(const smith_real *parameters, smith_real t, smith_real *y)
{
    history(or_defaults(parameters), t, t, NULL, NULL, y);
}

void mackey_glass_aux(
    const smith_real *parameters, smith_real t, const smith_real *y, smith_real *aux)
{
    const smith_real *p = or_defaults(parameters), *past = y + MACKEY_GLASS_STATES;
    (void)p, (void)t, (void)past, (void)aux;
}

void mackey_glass_exact(const smith_real *parameters, smith_real t, smith_real *y)
{
    const smith_real *p = or_defaults(parameters);
    (void)p, (void)t, (void)y;
}

void mackey_glass_lags(const smith_real *parameters, smith_real *lags)
{
    const smith_real *p = or_defaults(parameters);
    (void)p, (void)lags;
    lags[0] = p[3];
}

smith_real mackey_glass_fit_step(const smith_real *parameters, smith_real bound)
{
    smith_real lags[PASTS + 1] = {0};
    mackey_glass_lags(parameters, lags);
    return smith_delay_fit(smith_delay_common_step(lags, PASTS), bound);
}

bool mackey_glass_accepts(const smith_real *parameters)
{
    smith_real own[PREMISES + 1] = {0}, given[PREMISES + 1] = {0};
    premises(mackey_glass_defaults, own);
    premises(or_defaults(parameters), given);
    for (int i = 0; i < PREMISES; i++)
        if (!(fabs(given[i] - own[i]) <= 4 * SMITH_EPSILON * fabs(own[i])))
            return false;
    return true;
}

smith_status mackey_glass_workspace(const smith_delay_options *options, size_t *bytes)
{
    if (options == NULL || !mackey_glass_accepts(options->parameters))
        return SMITH_BAD_ARGUMENT;
    smith_real lags[PASTS + 1] = {0};
    mackey_glass_lags(options->parameters, lags);
    return smith_delay_size(&SYSTEM, lags, options, bytes);
}

smith_status mackey_glass_init(
    smith_delay *run, void *workspace, size_t bytes, const smith_delay_options *options)
{
    const bool is_valid = options != NULL && mackey_glass_accepts(options->parameters);
    smith_real lags[PASTS + 1] = {0};
    mackey_glass_lags(is_valid ? options->parameters : NULL, lags);
    return smith_delay_init(run, workspace, bytes, &SYSTEM, lags, is_valid ? options : NULL);
}
