// A layout has defined:
//
//   layout_move(w, i), layout_kept_move(w, i)   the change in state i up to the last node
//   layout_keep(s)                              keeps the unknowns, in place of the last step's

/* ---- The root of a fixed step ----
 *
 * A fixed step cannot shrink, so its equations may have several roots, of which the true one is
 * that which continues from h = 0. */

enum {
    /* Newton's method that ends so soon has met no nonlinearity, and so no other root. */
    ITERATIONS_IF_LINEAR = 3,
    /* A state counts as no smaller than the largest over this. */
    SMALLEST_SCALE = 1024,
    /* The root is followed up from the step over this, or over a power of it, by increments of at
     * most half, and at least the step over this. */
    FIRST_DIVISION = 1024,
    MOST_INCREMENTS = 256
};

static smith_real least_scale(const smith_stepper *s)
{
    smith_real largest = 0;
    for (size_t i = 0; i < s->size; i++)
        largest = smith_larger(largest, fabs(s->y[i]));
    return smith_largest_of_all(s, largest) / SMALLEST_SCALE + SMITH_TINY;
}

/* Whether the states have moved against k_0, or one that must stay positive has not. */
static bool is_in_doubt(smith_stepper *s, smith_real h)
{
    step_work *w = s->work;
    const smith_real least = least_scale(s);
    smith_real along = 0;
    bool has_fallen = false;
    for (size_t i = 0; i < SIZE(w); i++) {
        const smith_real move = layout_move(w, i), weight = 1 / (fabs(s->y[i]) + least);
        along += weight * move * (weight * *layout_known(w, i, 0));
        has_fallen |= s->stays_positive != NULL && s->stays_positive[i] && h > 0 && s->y[i] >= 0 &&
                      SMALLEST_SCALE * (s->y[i] + move) < -least;
    }
    return smith_sum_of_all(s, along) < -SMITH_EPSILON || smith_any_of_all(s, has_fallen);
}

/* The largest change since the kept root, and the largest move, each relative to its state. */
static smith_real distance_from_kept(const smith_stepper *s, smith_real *size)
{
    const step_work *w = s->work;
    const smith_real least = least_scale(s);
    smith_real distance = 0;
    *size = 0;
    for (size_t i = 0; i < SIZE(w); i++) {
        const smith_real move = layout_move(w, i), weight = 1 / (fabs(s->y[i]) + least);
        distance = smith_larger(distance, weight * fabs(move - layout_kept_move(w, i)));
        *size = smith_larger(*size, weight * fabs(move));
    }
    *size = smith_largest_of_all(s, *size);
    return smith_largest_of_all(s, distance);
}

static smith_status solve_part(smith_stepper *s, step_request step, smith_real part,
                               first_guess guess, smith_trial *trial)
{
    step.t_next -= (1 - part) * step.h;
    step.h *= part;
    ((step_work *)s->work)->memory = (step_memory){0};
    const smith_status status = start_step(s, &step);
    return status == SMITH_OK ? solve_unknowns(s, &step, guess, trial) : status;
}

/* A root counts as the same one if it has moved by less than it had in all. */
static smith_status follow_root(smith_stepper *s, step_request step, smith_trial *trial)
{
    smith_real done = 0, part = (smith_real)1 / FIRST_DIVISION, farthest = 0;
    smith_status status = SMITH_OK;
    for (int count = 0; count < MOST_INCREMENTS && done < 1 && status != SMITH_STOPPED; count++) {
        smith_real size = 0;
        status = solve_part(s, step, part, done > 0 ? GUESS_KEPT : GUESS_ZERO, trial);
        if (status == SMITH_OK) {
            const bool has_jumped = distance_from_kept(s, &size) > farthest + sqrt(SMITH_EPSILON);
            status =
                (done > 0 ? has_jumped : is_in_doubt(s, step.h)) ? SMITH_NO_CONVERGENCE : status;
        }
        const smith_real increment = part - done;
        if (status == SMITH_OK) {
            layout_keep(s);
            farthest = smith_larger(farthest, size);
            done = part;
            part = smith_smaller(done + smith_smaller(2 * increment, done / 2), 1);
        } else if (done > 0 ? FIRST_DIVISION * increment > done : part > SMITH_EPSILON) {
            part = done + increment / (done > 0 ? 2 : FIRST_DIVISION);
        } else {
            break;
        }
    }
    return done == 1 || status != SMITH_OK ? status : SMITH_NO_CONVERGENCE;
}

static smith_status find_true_root(smith_stepper *s, step_request step, first_guess guess,
                                   smith_trial *trial)
{
    const long before = s->statistics.iterations;
    smith_status status = solve_unknowns(s, &step, guess, trial);
    if (status == SMITH_STOPPED ||
        (status == SMITH_OK &&
         (s->statistics.iterations - before <= ITERATIONS_IF_LINEAR || !is_in_doubt(s, step.h))))
        return status;
    /* From here on the step starts afresh, and the last one's dense output is lost. */
    s->t_before = s->t;
    s->reach = 0;
    status = s->has_mass ? SMITH_OK : smith_status_of_all(s, evaluate(s, s->t, s->y, s->slope));
    if (status != SMITH_OK)
        return status;
    status = solve_part(s, step, 1, GUESS_ZERO, trial);
    if (status == SMITH_STOPPED || (status == SMITH_OK && !is_in_doubt(s, step.h)))
        return status;
    const bool has_root = status == SMITH_OK;
    status = follow_root(s, step, trial);
    if (status == SMITH_OK || status == SMITH_STOPPED || !has_root)
        return status;
    smith_warn(s, SMITH_DOUBTFUL_ROOT, s->t);
    return solve_part(s, step, 1, GUESS_ZERO, trial);
}
