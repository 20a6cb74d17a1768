// One Rosenbrock step of each instance, for a table with embedded weights. Nothing interpolates in
// it, so it needs no dense output.

#include "templates/stages/constants.c"

/* Instances go one machine vector at a time, so that the factors of only so many are in the cache.
 */
typedef smith_part stage_real;
enum { VECTORS = SMITH_INSTANCES / SMITH_LANES };

#include "templates/lu/real.h"

#include "templates/lu/factors.h"

#include "templates/stages/squares.h"

#include "templates/stages/pivots.h"

/* What the instances of one vector keep between steps. */
typedef struct {
    smith_block inputs[INPUTS + 1];
    stage_real carry[STATES], end_carry[STATES]; /* what rounding leaves out of y, and of the end */
    smith_real ends[SMITH_LANES][STATES];
} vector_memory;

typedef struct {
    stage_real t, t_next, h, shift;
    smith_block y[STATES], point[STATES], f[STATES], drift[STATES], jacobian[JACOBIAN_ENTRIES];
    stage_real u[STAGES][STATES], lu[FACTORS];
} step_work;

typedef struct {
    step_work step;
    vector_memory vectors[VECTORS];
} lanes_work;

#define START (w->y[i].part[0])
#define POINT (w->point[i].part[0])

#include "templates/stages/sums.c"

/* ---- The step ---- */

static void load_instance(void *work, int lane, const smith_real *parameters)
{
    vector_memory *kept = &((lanes_work *)work)->vectors[lane / SMITH_LANES];
    set_inputs(kept->inputs, lane % SMITH_LANES, parameters);
    for (size_t i = 0; i < STATES; i++)
        kept->carry[i][lane % SMITH_LANES] = kept->end_carry[i][lane % SMITH_LANES] = 0;
}

SMITH_INLINE stage_real choose(smith_part_index mask, stage_real yes, stage_real no)
{
    return (stage_real)((mask & (smith_part_index)yes) | (~mask & (smith_part_index)no));
}

SMITH_INLINE stage_real larger(stage_real a, stage_real b)
{
    return choose((smith_part_index)(a > b), a, b);
}

SMITH_INLINE smith_block time_at(const step_work *w, smith_real x)
{
    return (smith_block){{2 * x > 1 ? w->t_next - (1 - x) * w->h : w->t + x * w->h}};
}

/* An idle lane repeats the work of a live one. */
static void start_steps(step_work *w, vector_memory *kept, const smith_instance *instances,
                        const smith_instance *live)
{
    const smith_real *starts[SMITH_LANES];
    smith_part_index moved = {0};
    SMITH_UNROLL
    for (int l = 0; l < SMITH_LANES; l++) {
        const smith_instance *own = instances[l].is_live ? &instances[l] : live;
        moved[l] = -own->has_moved;
        starts[l] = own->stepper.y;
        w->t[l] = own->stepper.t;
        w->t_next[l] = own->t_next;
    }
    w->h = w->t_next - w->t;
    for (size_t i = 0; i < STATES; i++) {
        const stage_real zero = {0}, carry = choose(moved, kept->end_carry[i], kept->carry[i]);
        stage_real y = zero;
        SMITH_UNROLL
        for (int l = 0; l < SMITH_LANES; l++)
            y[l] = starts[l][i];
        START = y;
        kept->carry[i] = choose((smith_part_index)(y + carry == y), carry, zero);
    }
}

/* Returns a size that is large, or NaN, where the fixed order of pivots is unsafe. */
static stage_real take_stages(step_work *w, const smith_block *inputs)
{
    stage_real growth = {0};
    rates_across(inputs, time_at(w, 0), w->y, w->f);
    jacobian_across(inputs, time_at(w, 0), w->y, w->jacobian);
#ifdef T_has_drift
    drift_across(inputs, time_at(w, 0), w->y, w->drift);
#endif
    SMITH_UNROLL
    for (int stage = 0; stage < STAGES; stage++) {
        if (stage == 0 || DIAGONAL[stage] != DIAGONAL[stage - 1]) {
            w->shift = -1 / DIAGONAL[stage] / w->h;
            sparse_factor(w->shift, NULL, w->jacobian->part, w->lu);
            growth += pivot_growth(w->lu, w->shift);
        }
        if (MOVES[stage]) {
            for (size_t i = 0; i < STATES; i++)
                POINT = argument_sum(w, stage, i);
            rates_across(inputs, time_at(w, NODE[stage]), w->point, w->f);
        }
        for (size_t i = 0; i < STATES; i++) {
            w->u[stage][i] = w->shift * coupling_sum(w, stage, i) - w->f[i].part[0];
#ifdef T_has_drift
            w->u[stage][i] -= DRIFT[stage] * w->h * w->drift[i].part[0];
#endif
        }
        sparse_solve(w->jacobian->part, w->lu, w->u[stage]);
    }
    return growth;
}

/* Returns the squared errors, which are NaN where the end of the step is not finite. */
static stage_real end_steps(const step_work *w, vector_memory *kept,
                            const smith_tolerance *tolerance)
{
    const smith_tolerance own = *tolerance;
    stage_real squares = {0};
    for (size_t i = 0; i < STATES; i++) {
        const stage_real y = START, change = result_sum(w, i) + kept->carry[i], end = y + change;
        const stage_real size = larger(larger(y, -y), larger(end, -end));
        const stage_real error =
            estimate_sum(w, i) / (smith_absolute(&own, i) + smith_relative(&own, i) * size);
        squares += error * error + 0 * end;
        kept->end_carry[i] = change - (end - y);
        SMITH_UNROLL
        for (int l = 0; l < SMITH_LANES; l++)
            kept->ends[l][i] = end[l];
    }
    return squares;
}

static void count_work(smith_statistics *statistics)
{
    statistics->jacobians++;
    SMITH_UNROLL
    for (int stage = 0; stage < STAGES; stage++) {
        statistics->factorisations += stage == 0 || DIAGONAL[stage] != DIAGONAL[stage - 1];
        statistics->evaluations += stage == 0 || MOVES[stage];
    }
}

/* Alone, an instance can pivot, and can leave a point where a derivative is infinite. */
static void attempt_vector(step_work *w, vector_memory *kept, smith_instance *instances,
                           const smith_tolerance *tolerance)
{
    const smith_instance *live = NULL;
    for (int l = 0; l < SMITH_LANES; l++)
        live = instances[l].is_live ? &instances[l] : live;
    if (live == NULL)
        return;
    start_steps(w, kept, instances, live);
    const stage_real growth = take_stages(w, kept->inputs), squares = end_steps(w, kept, tolerance);
    for (int l = 0; l < SMITH_LANES; l++) {
        smith_instance *own = &instances[l];
        own->trial = (smith_trial){sqrt(squares[l] * (1 / (smith_real)STATES)), 0, kept->ends[l]};
        own->status = isnan(own->trial.error) ? SMITH_NOT_FINITE : SMITH_OK;
        own->needs_help = !(growth[l] < 1 / SMITH_EPSILON) ||
                          (own->status != SMITH_OK && own->control.last_status != SMITH_OK);
        count_work(&own->stepper.statistics);
    }
}

static void attempt_steps(void *work, smith_instance *instances, const smith_tolerance *tolerance)
{
    lanes_work *w = work;
    for (size_t v = 0; v < VECTORS; v++)
        attempt_vector(&w->step, &w->vectors[v], instances + v * SMITH_LANES, tolerance);
}
