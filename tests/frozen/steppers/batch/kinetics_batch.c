/* stepsmith emit radau:4 --model kinetics.ode --name kinetics --batch -o .
 *
 * Made by stepsmith 0.1.0 with the command above: regenerate it rather than edit it.
 * radau:4 has order 7 and is A-stable (alpha = 90 degrees).
 */

/* The step of kinetics.c, which explains the method and its tables, turned on its side: here a
 * block holds one value for each of several instances. Without vector types they go one by one. */
#include "kinetics_batch.h"

#define SMITH_BLOCK_SIZE 8
#define SMITH_JET_LANES SMITH_BLOCK_SIZE
#define SMITH_JET_LEVELS 0
#define SMITH_JET_DEPTH 1
#include "smith_across.h"
#include "smith_jet.h"
#include "smith_newton.h"

#if SMITH_WIDTH > 1
_Static_assert((int)SMITH_LANES == (int)SMITH_INSTANCES, "there is one instance to a lane");

enum {
    STATES = KINETICS_STATES,
    NODES = 4,
    SHIFTS = 2,
    GUESS_TERMS = 3,
    MIDDLE_NODE = 2,
    INPUTS = 4,
    JACOBIAN_ENTRIES = 7,
    FACTORS = 6,
    WATCHED_FACTORS = 5
};

enum { CHECK_VALUE, CHECK_SLOPE, START_SLOPE };

static const smith_real CHECK_POINT = 0.609375;
static const smith_real CHECK_GAIN = 1.0;
static const smith_real START_GAIN = 0.2041015625;

/* Row j of a table is what input j adds to each output. */
typedef struct {
    smith_real to[4];
} table_row;

static const table_row FROM_END[] = {
    {{-0.9114120404872961, -0.5905331355592653, -0.21234053823915294, 0}},
};
static const table_row DERIVATIVE[] = {
    {{5.644107875950089, -5.049214638391409, 3.4924661586254374, -6.9234882564454545}},
    {{1.92350727705471268, 1.2211000288946918, -3.9845178957824964, 6.595237669628144}},
    {{-0.5859014821038163, 1.7546809887608368, 0.6347920951552187, -12.17174941318269}},
    {{0.17387835257424572, -0.4347914612125814, 1.822137598434254, 8.5}},
};
static const table_row SHIFT[] = {
    {{4.787193103128466, 1.56747641689520812, 3.212806896871534, 4.773087433276642}},
};
static const table_row TO_SHIFTED[] = {
    {{-1.7803308881220773, 17.961306567496397, 1.7803308881220773, -5.035182140182215}},
    {{3.6622496273331671, 5.389086980398026, -3.6622496273331671, -1.9435447710807653}},
    {{-0.43499129586490094, 1.5047422733833986, 0.43499129586490094, 1.9124428826628492}},
    {{0.9558268274079231, -0.545022919619392, 0.04417317259207692, -0.613448213184372}},
};
static const table_row FROM_SHIFTED[] = {
    {{-0.011780899273297092, 0.04634447901554471, 0.33684760745917323, 1}},
    {{0.03545032992850723, 0.03220730760558414, 0.12606662117475273, 0}},
    {{0.06438121934219834, -0.19500201984527875, 0.2920998206132389, 1}},
    {{-0.04521623600114015, 0.0295537866977988155, 0.4338781205782137, 0}},
};
static const table_row INFLUENCE[] = {
    {{0.25, 0.25, 0.25, 0.25}},
};
static const table_row MONOMIAL[] = {
    {{0.088587959512703947, 0.4094668644407347, 0.787659461760847, 1}},
    {{0.007847826570624474, 0.167663113074927, 0.62040742770138729, 1}},
    {{0.0006952229425012032, 0.06865248919316272, 0.488669780575706343, 1}},
};
static const table_row PROBE[] = {
    {{-0.4684210521956552, 0.7146655291991435, 17.80758523451451, 0}},
    {{0.7531840345454645, -3.470534540666625, -2.377913037068107, 0}},
    {{0.560440193790976, 3.3645993276295909, 0.8203278025535995, 0}},
    {{-0.09896846115589142, -0.2924003601074219, -0.25, 1}},
};
static const table_row ENDING[] = {
    {{-6.9234882564454545, -51.253208670473256, -99.54353780612466}},
    {{6.595237669628144, 44.89124313422396, 72.374686296631605}},
    {{-12.17174941318269, -46.13803446375071, -56.58114849050695}},
    {{8.5, 22.5, 23.75}},
};

/* ---- The model ---- */

/* What f and its Jacobian need of the parameters. Below, p holds these. */
static void model_inputs(const smith_real *p, smith_real *input)
{
    (void)p, (void)input;
    input[0] = p[0];
    input[1] = p[1];
    input[2] = p[2];
    input[3] = -p[0];
}

static void rates_across(const smith_block *restrict p, smith_block t,
                         const smith_block *restrict y, smith_block *restrict f)
{
    (void)p, (void)t, (void)y;
    const smith_block v1 = smith_vshared(smith_vmul(y[0], p[0]));
    const smith_block v2 = smith_vshared(smith_vmul(y[2], smith_vmul(y[1], p[2])));
    f[0] = smith_vsub(v2, v1); /* y1 */
    const smith_block v3 = smith_vshared(smith_vmul(smith_vmul(y[1], y[1]), p[1]));
    f[1] = smith_vsub(smith_vsub(v1, v2), v3); /* y2 */
    f[2] = v3; /* y3 */
}

static void jacobian_across(const smith_block *restrict p, smith_block t,
                            const smith_block *restrict y, smith_block *restrict jacobian)
{
    (void)p, (void)t, (void)y;
    jacobian[0] = p[3];
    const smith_block v1 = smith_vshared(smith_vmul(y[1], p[2]));
    const smith_block v2 = smith_vshared(smith_vmul(y[2], p[2]));
    jacobian[1] = v2;
    jacobian[2] = v1;
    jacobian[3] = p[0];
    const smith_block v3 = smith_vshared(smith_vmul(smith_vadd(y[1], y[1]), p[1]));
    jacobian[4] = smith_vsub(smith_vneg(v2), v3);
    jacobian[5] = smith_vneg(v1);
    jacobian[6] = v3;
}

static void sparse_factor(smith_complex shift, const smith_block *restrict a,
                          smith_complex *restrict lu)
{
    smith_complex sum;
    (void)a;
    /* Row 0 */
    sum = smith_caddreal(shift, a[0]);
    lu[0] = smith_cinverse(sum);
    /* Row 1 */
    lu[1] = smith_cscale(a[3], lu[0]);
    sum = smith_caddreal(shift, a[4]);
    sum = smith_csubscale(sum, a[1], lu[1]);
    lu[2] = smith_cinverse(sum);
    sum = smith_creal(a[5]);
    sum = smith_csubscale(sum, a[2], lu[1]);
    lu[5] = sum;
    /* Row 2 */
    lu[3] = smith_cscale(a[6], lu[2]);
    sum = shift;
    sum = smith_csubmul(sum, lu[5], lu[3]);
    lu[4] = smith_cinverse(sum);
}

static void sparse_solve(const smith_block *restrict a, const smith_complex *restrict lu,
                         smith_complex *restrict x)
{
    (void)a;
    x[1] = smith_csubmul(x[1], lu[1], x[0]);
    x[2] = smith_csubmul(x[2], lu[3], x[1]);
    x[2] = smith_cmul(lu[4], x[2]);
    x[1] = smith_csubmul(x[1], lu[5], x[2]);
    x[1] = smith_cmul(lu[2], x[1]);
    x[0] = smith_csubscale(x[0], a[2], x[2]);
    x[0] = smith_csubscale(x[0], a[1], x[1]);
    x[0] = smith_cmul(lu[0], x[0]);
}

/* ---- The step ---- */

#define EACH(j, count) SMITH_UNROLL for (int j = 0; (j) < (count); (j)++)

typedef struct {
    smith_block inputs[INPUTS + 1];
    smith_block t_next, h, unit; /* `unit` is the length of the last step taken */
    smith_block y[STATES], start_slope[STATES], weight[STATES];
    smith_block z[STATES][NODES], ending[STATES][GUESS_TERMS];
    smith_block u[NODES][STATES], f[NODES][STATES];
    smith_block jacobian[JACOBIAN_ENTRIES];
    smith_complex lu[SHIFTS][FACTORS], x[SHIFTS][STATES];
    smith_real ends[SMITH_LANES][STATES];
} lanes_work;

static void load_instance(void *work, int lane, const smith_real *parameters)
{
    lanes_work *w = work;
    smith_real inputs[INPUTS + 1];
    model_inputs(parameters != NULL ? parameters : kinetics_defaults, inputs);
    for (int k = 0; k < INPUTS; k++)
        smith_lanes(&w->inputs[k])[lane] = inputs[k];
}

SMITH_INLINE smith_block apply(const table_row *rows, int output, const smith_block *inputs,
                               int count)
{
    smith_block sum = smith_vscale(rows[0].to[output], inputs[0]);
    EACH (j, count - 1)
        sum = smith_vadd(sum, smith_vscale(rows[j + 1].to[output], inputs[j + 1]));
    return sum;
}

SMITH_INLINE smith_block time_at(const lanes_work *w, smith_real from_end)
{
    return smith_vadd(w->t_next, smith_vscale(from_end, w->h));
}

/* Where the last trial was accepted, its polynomial gives the start and the guess. After a restart
 * the slope comes from the stepper, and the guess is zero. */
static void start_steps(lanes_work *w, const smith_instance *instances)
{
    smith_block moved = smith_vsplat(0), fresh = moved, h = w->h;
    for (int l = 0; l < SMITH_LANES; l++) {
        const smith_instance *own = &instances[l];
        if (!own->is_live)
            continue;
        smith_lanes(&moved)[l] = own->has_moved && !own->is_fresh;
        smith_lanes(&w->t_next)[l] = own->t_next;
        smith_lanes(&h)[l] = own->t_next - own->stepper.t;
        for (int i = 0; i < STATES; i++)
            smith_lanes(&w->y[i])[l] = own->stepper.y[i];
        if (own->is_fresh)
            smith_lanes(&w->unit)[l] = 0;
        for (int i = 0; own->is_fresh && i < STATES; i++)
            smith_lanes(&w->ending[i][0])[l] = own->stepper.slope[i];
    }
    w->unit = smith_vif(moved, w->h, w->unit);
    w->h = h;
    fresh = smith_vif(smith_vabs(w->unit), fresh, smith_vsplat(1));
    const smith_block ratio = smith_vover(h, smith_vadd(w->unit, fresh));
    for (int i = 0; i < STATES; i++) {
        smith_block k[GUESS_TERMS], power = ratio;
        EACH (l, GUESS_TERMS) {
            w->ending[i][l] = smith_vif(moved, apply(ENDING, l, w->z[i], NODES), w->ending[i][l]);
            k[l] = smith_vtimes(w->ending[i][l], power);
            power = smith_vtimes(power, ratio);
        }
        w->start_slope[i] = k[0];
        EACH (j, NODES) {
            w->z[i][j] = smith_vif(fresh, smith_vsplat(0), apply(MONOMIAL, j, k, GUESS_TERMS));
            w->u[j][i] = smith_vadd(w->y[i], w->z[i][j]);
        }
    }
}

/* Returns a size that is large, or NaN, where the fixed order of pivots is unsafe. */
static smith_block factor_steps(lanes_work *w)
{
    jacobian_across(w->inputs, time_at(w, FROM_END->to[MIDDLE_NODE]), w->u[MIDDLE_NODE],
                    w->jacobian);
    const smith_block scale = smith_vneg(w->h);
    smith_block squares = smith_vsplat(0), size = squares;
    for (int e = 0; e < JACOBIAN_ENTRIES; e++) {
        w->jacobian[e] = smith_vtimes(scale, w->jacobian[e]);
        size = smith_vadd(size, smith_vabs(w->jacobian[e]));
    }
    for (size_t k = 0; k < SHIFTS; k++) {
        const smith_complex shift = {smith_vsplat(SHIFT->to[2 * k]),
                                     smith_vsplat(SHIFT->to[2 * k + 1])};
        sparse_factor(shift, w->jacobian, w->lu[k]);
        for (int e = 0; e < WATCHED_FACTORS; e++)
            squares = smith_caddsquare(squares, w->lu[k][e]);
    }
    return smith_vadd(squares, smith_vscale(16 * SMITH_TINY / SMITH_EPSILON, size));
}

/* One iteration in the lanes that are `active`. Returns the squared sizes of the corrections. */
static smith_block iterate(lanes_work *w, smith_block active, const smith_tolerance *tolerance)
{
    for (int j = 0; j < NODES; j++)
        rates_across(w->inputs, time_at(w, FROM_END->to[j]), w->u[j], w->f[j]);
    for (int i = 0; i < STATES; i++) {
        smith_block r[NODES];
        EACH (j, NODES)
            r[j] = smith_vsub(smith_vtimes(w->h, w->f[j][i]), apply(DERIVATIVE, j, w->z[i], NODES));
        EACH (k, SHIFTS)
            w->x[k][i] = (smith_complex){apply(TO_SHIFTED, 2 * k, r, NODES),
                                         apply(TO_SHIFTED, 2 * k + 1, r, NODES)};
    }
    for (int k = 0; k < SHIFTS; k++)
        sparse_solve(w->jacobian, w->lu[k], w->x[k]);
    smith_block total = smith_vsplat(0);
    for (size_t i = 0; i < STATES; i++) {
        smith_block x[2 * SHIFTS], correction[NODES];
        EACH (k, 2 * SHIFTS)
            x[k] = k % 2 == 0 ? w->x[k / 2][i].re : w->x[k / 2][i].im;
        EACH (j, NODES) {
            correction[j] = apply(FROM_SHIFTED, j, x, 2 * SHIFTS);
            w->z[i][j] = smith_vif(active, smith_vadd(w->z[i][j], correction[j]), w->z[i][j]);
            w->u[j][i] = smith_vadd(w->y[i], w->z[i][j]);
        }
        const smith_block size = smith_vlarger(smith_vabs(w->y[i]), smith_vabs(w->u[NODES - 1][i]));
        const smith_block allowed = smith_voffset(smith_absolute(tolerance, i),
                                                  smith_vscale(smith_relative(tolerance, i), size));
        w->weight[i] = smith_vover(smith_vsplat(1), allowed);
        EACH (j, NODES) {
            const smith_block weighted = smith_vtimes(w->weight[i], correction[j]);
            total = smith_vaddmul(total, smith_vscale(INFLUENCE->to[j], weighted), weighted);
        }
    }
    return total;
}

static void solve_steps(lanes_work *w, smith_instance *instances, const smith_tolerance *tolerance)
{
    const smith_block danger = factor_steps(w);
    smith_block active = smith_vsplat(0);
    smith_newton newtons[SMITH_LANES];
    int left = 0;
    for (int l = 0; l < SMITH_LANES; l++) {
        smith_instance *own = &instances[l];
        if (!own->is_live)
            continue;
        own->stepper.statistics.jacobians++;
        own->stepper.statistics.factorisations++;
        own->needs_help = !(smith_lane(&danger, l) < 1 / SMITH_EPSILON);
        newtons[l] = smith_newton_start(own->stepper.method, tolerance);
        smith_lanes(&active)[l] = !own->needs_help;
        left += !own->needs_help;
    }
    while (left > 0) {
        const smith_block squares = iterate(w, active, tolerance);
        for (int l = 0; l < SMITH_LANES; l++) {
            if (smith_lane(&active, l) == 0)
                continue;
            const smith_real size = sqrt(smith_lane(&squares, l) / STATES);
            const smith_verdict verdict = smith_newton_judge(&newtons[l], size);
            if (verdict == SMITH_ITERATE && !isnan(size))
                continue;
            smith_instance *own = &instances[l];
            own->status = isnan(size) ? SMITH_NOT_FINITE : SMITH_NO_CONVERGENCE;
            own->status = verdict == SMITH_CONVERGED ? SMITH_OK : own->status;
            own->trial.contraction = newtons[l].rate;
            own->stepper.statistics.iterations += newtons[l].count;
            own->stepper.statistics.evaluations += NODES * newtons[l].count + 1;
            smith_lanes(&active)[l] = 0;
            left--;
        }
    }
}

/* Returns the squared errors, which are NaN where the end of the step is not finite. */
static smith_block estimate_errors(lanes_work *w)
{
    smith_block *point = w->u[0], *f = w->f[0], total = smith_vsplat(0);
    for (int i = 0; i < STATES; i++) {
        for (int l = 0; l < SMITH_LANES; l++)
            w->ends[l][i] = smith_lane(&w->u[NODES - 1][i], l);
        total = smith_vadd(total, smith_vscale(0, w->u[NODES - 1][i]));
        point[i] = smith_vadd(w->y[i], apply(PROBE, CHECK_VALUE, w->z[i], NODES));
    }
    rates_across(w->inputs, time_at(w, CHECK_POINT - 1), point, f);
    for (int i = 0; i < STATES; i++) {
        const smith_block at_check =
            smith_vsub(apply(PROBE, CHECK_SLOPE, w->z[i], NODES), smith_vtimes(w->h, f[i]));
        const smith_block at_start =
            smith_vsub(apply(PROBE, START_SLOPE, w->z[i], NODES), w->start_slope[i]);
        w->x[0][i] =
            (smith_complex){smith_vscale(CHECK_GAIN, at_check), smith_vscale(START_GAIN, at_start)};
    }
    sparse_solve(w->jacobian, w->lu[0], w->x[0]);
    for (int i = 0; i < STATES; i++)
        total = smith_caddsquare(total, smith_cscale(w->weight[i], w->x[0][i]));
    return total;
}

static void attempt_steps(void *work, smith_instance *instances, const smith_tolerance *tolerance)
{
    lanes_work *w = work;
    start_steps(w, instances);
    solve_steps(w, instances, tolerance);
    const smith_block squares = estimate_errors(w);
    for (int l = 0; l < SMITH_LANES; l++) {
        smith_instance *own = &instances[l];
        own->trial.error = sqrt(smith_lane(&squares, l) / STATES);
        own->trial.end = w->ends[l];
        if (own->status == SMITH_OK && isnan(own->trial.error))
            own->status = SMITH_NOT_FINITE;
    }
}
#endif

static const smith_batch_method BATCH = {
    .states = KINETICS_STATES,
    .parameters = KINETICS_PARAMETERS,
    .stepper_bytes = KINETICS_WORKSPACE_BYTES,
    .init = kinetics_init,
#if SMITH_WIDTH > 1
    .lanes_bytes = sizeof(lanes_work),
    .load = load_instance,
    .attempt = attempt_steps,
#endif
};

size_t kinetics_batch_workspace_size(int threads)
{
    return smith_batch_workspace_size(&BATCH, threads);
}

smith_status kinetics_solve_batch(
    const smith_batch *batch, const smith_options *options, void *workspace, size_t bytes)
{
    return smith_batch_solve(&BATCH, batch, options, workspace, bytes);
}
