// What both layouts keep for newton.h, as the member `memory` of their work.

/* ---- The step ---- */

typedef struct {
    bool has_past; /* a step has been taken since the last restart */
    bool has_jacobian;
    int jacobian_age;         /* in attempts */
    smith_real factored_step; /* 0 if there are no factors */
    smith_real rate;          /* of Newton's method, when it last ran */
} step_memory;

/* The tolerance of an algebraic unknown is raised to so many times its estimated round-off, which
 * comes from the other states and so stays however short the step is. */
#define ROUNDING_FLOOR (256 * SMITH_EPSILON)

/* Whether a correction is lost in the rounding of values of this size. */
static inline bool is_rounding_noise(smith_real correction, smith_real size)
{
    enum { ROUNDINGS = 1024 };
    return fabs(correction) <= ROUNDINGS * AMPLIFICATION * SMITH_EPSILON * size;
}

/* Measured from the end, no node can round to a time past it. */
SMITH_INLINE smith_real time_of(const step_request *step, smith_real from_end)
{
    return step->t_next + step->h * from_end;
}

/* The unknowns start as zero, from the last step's polynomial, or as they were kept. */
typedef enum { GUESS_ZERO, GUESS_EXTRAPOLATED, GUESS_KEPT } first_guess;

typedef smith_status step_solver(smith_stepper *s, const step_request *step, smith_trial *trial);
