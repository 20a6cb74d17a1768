/* A model's conditions and sharp terms as a list of operations, which the runtime encloses over any
 * part of a step. Private to the runtime and emitted code. */
#ifndef SMITH_TAPE_H
#define SMITH_TAPE_H

#include "smith_interval.h"
#include "smith_path.h"

#define smith_ends_suffice SMITH_TYPED(smith_ends_suffice)
#define smith_steepness SMITH_TYPED(smith_steepness)
#define smith_tape_enclose SMITH_TYPED(smith_tape_enclose)
#define smith_tape_at_point SMITH_TYPED(smith_tape_at_point)

/* The operands are earlier operations, and any that is unused repeats the first. SMITH_HELD has
 * instead a place in held[]; SMITH_STATE has one in y or the past values after it, and if it is
 * watched one among `states`. */
typedef struct {
    smith_operator op;
    int a, b, c;
} smith_operation;

/* An equation that has a sharp term. Its value is a rate of the state, unless it is algebraic. */
typedef struct {
    int value, state;
    bool is_algebraic;
} smith_effect;

/* Lists of operations, by their places. */
typedef struct {
    const int *at;
    int count;
} smith_places;

typedef struct {
    const smith_operation *operations;
    int count;
    int watched; /* the first so many; the rest lead from sharp terms to their effects */
    smith_places states;
    smith_places conditions; /* the switching functions, and then those of the events */
    smith_places sharp;      /* in rising order */
    smith_places folds;      /* determinants of the algebraic equations' Jacobian */
    const smith_effect *effects;
    int effect_count;
    int samples; /* of each step: more than the degree of its dense output */
} smith_tape;

/* What is known of a watched state: at the ends of a part of the step, and over the whole of it. */
typedef struct {
    smith_real first, last;
    smith_real bend; /* a bound on the size of its second derivative by x */
} smith_track_bounds;

/* A stepper only sets the arrays, so that it links without the layers that use them. */
typedef struct smith_enclosures {
    const smith_tape *tape;
    const smith_real *held;
    smith_enclosure *values;    /* one for each operation */
    smith_enclosure *swings;    /* one for each sharp term */
    smith_track_bounds *tracks; /* one for each watched state */
    smith_real *reals;          /* SMITH_TAPE_REALS of them */
    long fitted_attempt;        /* the step that the tracks are for, or 0 */
    smith_real from, to;        /* the part of it that they are for */
    bool is_enclosed;           /* the watched values are for it too */
    bool is_gentle;             /* set by a step that has no dense output, since it needs none */
} smith_tape_work;

#define SMITH_TAPE_REALS(states, samples, effects) ((samples) * ((states) + 1) + 2 * (effects))

/* The widest gap between nodes is under half a step, so the tails of a feature up to this steep
 * still show at one. */
enum { SMITH_STEEP = 8 };

/* The number of times that a sharp term could change by its own size where it is enclosed. */
smith_real smith_steepness(const smith_operation *operations, const smith_enclosure *values,
                           int place);

/* Whether the values at the ends of a part of the step tell all that happens within it: to the
 * model's switching functions, and then to its events' conditions. */
bool smith_ends_suffice(smith_stepper *s, smith_real from, smith_real to,
                        const smith_real *const first[2], const smith_real *const last[2]);

/* Encloses the watched operations, with derivatives by x, on a part of the last step. */
void smith_tape_enclose(smith_tape_work *w, smith_stepper *s, smith_real from, smith_real to);

/* Evaluates every operation at x. With `swings`, a sharp term whose swing is defined takes that
 * for its value instead. */
void smith_tape_at_point(smith_tape_work *w, smith_stepper *s, smith_real x, bool swings);

#endif
