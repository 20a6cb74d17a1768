// A test in balls, several times cheaper than the runtime's enclosures, that no sharp term comes
// near to being steep in a step. A state's ball must hold its values, and be as wide as its slope.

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

/* Halves are the usual exponents, and a root is far cheaper than pow. */
static inline ball ball_power(ball a, ball b)
{
    const smith_real low = a.centre - a.radius, high = a.centre + a.radius, halves = 2 * b.centre;
    if (!(low >= 0 && b.radius == 0 && halves > 0))
        return (ball){0, (smith_real)NAN};
    return ball_between(smith_power(sqrt(low), halves), smith_power(sqrt(high), halves));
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
    case SMITH_POW:
        return ball_power(a, b);
#ifdef T_has_removable
    case SMITH_EXPREL:
        return ball_between(exprel(a.centre - a.radius, b.centre),
                            exprel(a.centre + a.radius, b.centre));
#endif
    case SMITH_EXP:
        return ball_between(exp(a.centre - a.radius), exp(a.centre + a.radius));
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

#if SMITH_WIDTH > 1
#define UNROLL_TAPE _Pragma("GCC unroll 256")
#else
#define UNROLL_TAPE
#endif

/* Unrolled over the constant tape, this becomes straight code. */
static bool terms_are_gentle(const smith_real *held, smith_real t, smith_real h,
                             const smith_real *centres, const smith_real *radii)
{
    ball values[OPERATIONS];
    bool gentle = true;
    UNROLL_TAPE
    for (int k = 0; k < TAPE.watched; k++) {
        const smith_operation own = TAPE_OPERATIONS[k];
        if (own.op == SMITH_HELD)
            values[k] = (ball){held[own.a], 0};
        else if (own.op == SMITH_TIME)
            values[k] = (ball){t + h / 2, fabs(h) / 2};
        else if (own.op == SMITH_STATE)
            values[k] = (ball){centres[own.a], radii[own.a]};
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
