/* ---- The step ---- */

enum { STATE_BLOCKS = (STATES + SMITH_LANES - 1) / SMITH_LANES };

/* How `past` begins. */
enum { PAST_ORDER, PAST_INVERSE_ORDER, PAST_GAIN, PAST_RATES };

/* Row k has coefficient k of both factors of each convolution, and coefficient k + 1 of u. */
typedef struct {
    smith_block left[CONVOLUTION_BLOCKS], right[CONVOLUTION_BLOCKS], y[STATE_BLOCKS];
} taylor_row;

typedef struct {
    system_work system;
    smith_block past[VALUE_BLOCKS + CONVOLUTION_BLOCKS];
    taylor_row rows[ORDER];
    smith_block taken[ORDER][STATE_BLOCKS]; /* the coefficients of the last step taken */
    /* u(1) - u(0), with what rounding left out of the step before; and u'(1). */
    smith_block change[STATE_BLOCKS], end_slope[STATE_BLOCKS], left_out[STATE_BLOCKS];
    smith_real y[STATES], y_before[STATES], y_end[STATES], slope[STATES], f[STATES];
    smith_real scratch[SCRATCH(STATES)];
} step_work;

static void lay_out_step(smith_stepper *s, smith_arena *arena, size_t size)
{
    step_work *w = smith_take(arena, 1, 1, sizeof *w);
    (void)size;
    if (w == NULL)
        return;
    s->work = w;
    s->y = w->y;
    s->slope = w->slope;
    s->scratch = w->scratch;
}

/* No kernel writes to the lanes that are not in use. */
static smith_status reset_step(smith_stepper *s)
{
    step_work *w = s->work;
    memset(w->rows, 0, sizeof w->rows);
    memset(w->left_out, 0, sizeof w->left_out);
    return SMITH_OK;
}

static smith_status restart_step(smith_stepper *s)
{
    step_work *w = s->work;
    smith_real *left = (smith_real *)w->left_out;
    for (size_t i = 0; i < STATES; i++)
        left[i] = rounding_left(left[i], w->y[i]);
    return SMITH_OK;
}

SMITH_INLINE smith_block add_product(smith_block sum, const taylor_row *rows, int block, int j,
                                     int k)
{
    return smith_vadd(sum, smith_vtimes(rows[j].left[block], rows[k - j].right[block]));
}

/* It works outwards from the middle, so that the row which has just been written comes last. */
static void convolve(const taylor_row *rows, int k, smith_block *sums)
{
    for (int block = 0; block < CONVOLUTION_BLOCKS; block++) {
        smith_block rising = smith_vsplat(0), falling = rising;
        if (k % 2 == 0)
            rising = add_product(rising, rows, block, k / 2, k);
        for (int j = k / 2 + 1; j < k; j++) {
            rising = add_product(rising, rows, block, j, k);
            falling = add_product(falling, rows, block, k - j, k);
        }
        sums[block] = smith_vadd(rising, falling);
    }
}

static void expand(step_work *w, smith_real t, smith_real h)
{
    const system_work *system = &w->system;
    smith_real *past = (smith_real *)w->past;
    leading_order(system->parameters, system->held, t, w->y, past + PAST_RATES);
    for (size_t i = 0; i < STATES; i++)
        ((smith_real *)w->rows[0].y)[i] = h * past[PAST_RATES + i];
    smith_real inverse = 1;
    for (int k = 1; k < ORDER; k++) {
        past[PAST_ORDER] = (smith_real)k;
        past[PAST_INVERSE_ORDER] = inverse;
        inverse = 1 / (smith_real)(k + 1);
        past[PAST_GAIN] = h * inverse;
        convolve(w->rows, k, w->past + VALUE_BLOCKS);
        higher_order(system->parameters, system->held, k == 1 ? h : 0,
                     (const smith_real *)w->rows[k - 1].y, past, (smith_real *)&w->rows[k]);
    }
}

#ifdef T_watched_operands
#include "templates/taylor/near_zero.h"

#endif
/* From the smallest terms to the largest. */
static void sum_series(step_work *w)
{
    for (size_t block = 0; block < STATE_BLOCKS; block++) {
        smith_block change = w->left_out[block], slope = smith_vsplat(0);
        for (int k = ORDER; k > 0; k--) {
            change = smith_vadd(change, w->rows[k - 1].y[block]);
            slope = smith_vadd(slope, smith_vscale((smith_real)k, w->rows[k - 1].y[block]));
        }
        w->change[block] = change;
        w->end_slope[block] = slope;
    }
}

#ifdef T_tests_gentleness
#include "templates/core/gentle.h"

/* No slope exceeds the sum of k |u_k|. */
static bool step_is_gentle(smith_stepper *s, const step_request *step)
{
    step_work *w = s->work;
    for (int m = 0; m < TRACKED_STATES; m++) {
        const int i = TAPE_STATES[m];
        smith_real slope = 0;
        for (int k = ORDER; k > 0; k--)
            slope += (smith_real)k * fabs(((const smith_real *)w->rows[k - 1].y)[i]);
        w->scratch[i] = (w->y[i] + w->y_end[i]) / 2;
        w->f[i] = slope / 2;
    }
    return terms_are_gentle(w->system.held, s->t, step->h, w->scratch, w->f);
}

#endif
/* The defect u' - h f at the end of the step is ORDER + 1 times the first term left out. Unlike the
 * last terms kept, it does not vanish where a series has gaps. */
static smith_status estimate_error(smith_stepper *s, const step_request *step, smith_real *error)
{
    step_work *w = s->work;
    const smith_status status = evaluate(s, step->t_next, w->y_end, w->f);
    smith_real squares = 0;
    for (size_t i = 0; i < STATES; i++) {
        const smith_real size = smith_larger(fabs(w->y[i]), fabs(w->y_end[i]));
        const smith_real defect = ((const smith_real *)w->end_slope)[i] - step->h * w->f[i];
        const smith_real weighted = defect / smith_allowed(step->tolerance, i, size);
        squares += weighted * weighted;
    }
    *error = sqrt(squares / STATES) / (ORDER + 1);
#ifdef T_tests_gentleness
    w->system.tape.is_gentle = *error <= 1 && step_is_gentle(s, step);
#endif
    return isnan(*error) ? SMITH_NOT_FINITE : status;
}

static smith_status attempt_step(smith_stepper *s, const step_request *step, smith_trial *trial)
{
    step_work *w = s->work;
    s->statistics.evaluations += ORDER;
    expand(w, s->t, step->h);
#ifdef T_watched_operands
    if (!recurrences_hold(w))
        expand_by_series(w, s->t, step->h);
#endif
    sum_series(w);
    trial->end = w->y_end;
    for (size_t i = 0; i < STATES; i++) {
        w->y_end[i] = w->y[i] + ((const smith_real *)w->change)[i];
        if (!isfinite(w->y_end[i]))
            return SMITH_NOT_FINITE;
    }
    return step->is_fixed ? SMITH_OK : estimate_error(s, step, &trial->error);
}

static void accept_step(smith_stepper *s)
{
    step_work *w = s->work;
    for (int k = 0; k < ORDER; k++)
        for (size_t block = 0; block < STATE_BLOCKS; block++)
            w->taken[k][block] = w->rows[k].y[block];
    for (size_t i = 0; i < STATES; i++) {
        const smith_real left = ((const smith_real *)w->change)[i] - (w->y_end[i] - w->y[i]);
        ((smith_real *)w->left_out)[i] = rounding_left(left, w->y_end[i]);
        w->y_before[i] = w->y[i];
        w->y[i] = w->y_end[i];
    }
}

static void interpolate_step(const smith_stepper *s, smith_real x, smith_real *y)
{
    const step_work *w = s->work;
    for (size_t i = 0; i < STATES; i++) {
        smith_real sum = 0;
        for (int k = ORDER; k > 0; k--)
            sum = x * (sum + ((const smith_real *)w->taken[k - 1])[i]);
        y[i] = w->y_before[i] + sum;
    }
}

#define STEP_TRAITS \
    .order = ORDER, .error_power = ORDER + 1, .lanes = SMITH_WIDTH, \
    .rounding = AMPLIFICATION * SMITH_EPSILON
