// Enclosures need the dense output, which can cost an explicit table half as much again as its
// step. This far cheaper test spares both where no sharp term comes near to being steep.

/* ---- Steps in which every sharp term is gentle ---- */

/* A radius of NaN stands for any value. */
typedef struct {
    smith_real centre, radius;
} ball;

static inline smith_real least_size(ball a)
{
    return smith_larger(0, fabs(a.centre) - a.radius);
}

static inline ball ball_between(smith_real low, smith_real high)
{
    return (ball){(low + high) / 2, (high - low) / 2};
}

static inline ball ball_times(ball a, ball b)
{
    return (ball){a.centre * b.centre,
                  fabs(a.centre) * b.radius + a.radius * (fabs(b.centre) + b.radius)};
}

SMITH_INLINE ball ball_of(smith_operator op, ball a, ball b)
{
    const smith_real low = least_size(a), high = fabs(a.centre) + a.radius;
    switch (op) {
    case SMITH_NEG:
        return (ball){-a.centre, a.radius};
    case SMITH_ADD:
        return (ball){a.centre + b.centre, a.radius + b.radius};
    case SMITH_SUB:
        return (ball){a.centre - b.centre, a.radius + b.radius};
    case SMITH_MUL:
        return ball_times(a, b);
    case SMITH_DIV: {
        const ball size = ball_between(1 / (fabs(b.centre) + b.radius), 1 / least_size(b));
        return ball_times(a, (ball){copysign(size.centre, b.centre), size.radius});
    }
    case SMITH_SQUARE:
        return ball_between(low * low, high * high);
    case SMITH_SQRT:
        return ball_between(sqrt(low), sqrt(high));
    default:
        return (ball){0, (smith_real)NAN};
    }
}

/* The bounds are those of smith_sharp.c, on the change within a step in place of the slope. An
 * exponent may rise and fall again, and so has half. */
SMITH_INLINE bool is_gentle(smith_operator op, ball a, ball b)
{
    enum { STEEP = 8 };
    switch (op) {
    case SMITH_DIV:
        return 2 * b.radius < STEEP * least_size(b);
    case SMITH_POW:
        return b.radius == 0 && 2 * a.radius * fabs(b.centre) < STEEP * least_size(a);
    case SMITH_EXP:
    case SMITH_TANH:
    case SMITH_ERF:
    case SMITH_ATAN:
    case SMITH_SINC:
        return 4 * a.radius < STEEP;
    default:
        return false;
    }
}

/* A state leaves the range between its ends only if its slope changes sign among the stages. */
SMITH_INLINE void bound_states(step_work *w, smith_real h, smith_real *restrict centres,
                               smith_real *restrict radii)
{
    EACH_PLACE (i, w) {
        smith_real rise = 0, fall = 0;
        SMITH_UNROLL
        for (int stage = 0; stage < OWN_STAGES; stage++) {
            rise = smith_larger(rise, w->u[stage][i]);
            fall = smith_smaller(fall, w->u[stage][i]);
        }
        centres[i] = (w->y[i] + w->y_end[i]) / 2;
        radii[i] = (fabs(w->y_end[i] - w->y[i]) + fabs(h) * smith_smaller(rise, -fall)) / 2;
    }
}

#if SMITH_WIDTH > 1
#define UNROLL_TAPE _Pragma("GCC unroll 256")
#else
#define UNROLL_TAPE
#endif

/* Unrolled over the constant tape, this becomes straight code. */
static bool step_is_gentle(smith_stepper *s, const step_request *step)
{
    step_work *w = s->work;
    ball values[OPERATIONS];
    bool gentle = true;
    bound_states(w, step->h, w->point, w->error);
    UNROLL_TAPE
    for (int k = 0; k < TAPE.watched; k++) {
        const smith_operation own = TAPE_OPERATIONS[k];
        if (own.op == SMITH_HELD)
            values[k] = (ball){w->system.held[own.a], 0};
        else if (own.op == SMITH_TIME)
            values[k] = (ball){s->t + step->h / 2, fabs(step->h) / 2};
        else if (own.op == SMITH_STATE)
            values[k] = (ball){w->point[own.a], w->error[own.a]};
        else
            values[k] = ball_of(own.op, values[own.a], values[own.b]);
    }
    UNROLL_TAPE
    for (int k = 0; k < SHARP_TERMS; k++) {
        const smith_operation own = TAPE_OPERATIONS[TAPE_SHARP[k]];
        gentle &= is_gentle(own.op, values[own.a], values[own.b]);
    }
    return gentle;
}
