#include "tables/dense_output.h"

#include <math.h>

/* Errors are sampled at the multiples of 1/GRID, which every type holds exactly. */
enum { GRID = 32 };

/* A step may be too long for its leading error terms to tell its error. So the check keeps this
 * many samples from each end, where the polynomial is right anyway, and its gain has a floor. */
enum { MARGIN = 6 };
static const double LEAST_EXPLICIT_GAIN = 0.25;

/* Where one sample of the defect must speak for the end of the step too, it counts so many times.
 */
enum { SOLE_GUARD_CAUTION = 2 };

/* The estimate covers a polynomial whose leading error is at most this many times as large. Steps
 * aim well below the tolerance, which leaves that room. */
static const double MOST_EXCESS = 2;

/* Beyond this order, or with stages added, the polynomial can be far out in a step near the edge of
 * stability, whatever its leading terms. */
enum { MOST_TRUSTED_ORDER = 5 };

/* Equations whose errors are weighed apart, since one kind may occur without the others. */
typedef enum { ANY_SMOOTH, QUADRATURE, LINEAR, STIFF, PROBLEM_KINDS } problem_kind;

/* The 2-norms of the leading error terms of the polynomial, and of its derivative. */
typedef struct {
    double value[GRID + 1], slope[GRID + 1], largest;
    slong order; /* of those terms; 0 if none was found */
} error_profile;

static bool concerns(const condition *c, problem_kind kind)
{
    if (c->is_algebraic || kind == STIFF)
        return c->is_algebraic && kind == STIFF;
    return kind == ANY_SMOOTH || (kind == QUADRATURE ? c->is_bushy : c->is_tall);
}

static double least_miss(const stages *form)
{
    return fmax(sqrt(form->rounding), 1e-10);
}

static void add_errors(error_profile *profile, const dense_fit *fit, const stages *form,
                       const condition *c)
{
    double terms[DENSE_MAX_ORDER + 1] = {0};
    const slong count = arb_mat_nrows(fit->weights);
    const double at_end = condition_miss(&fit->conditions, c, form->result, 0);
    for (slong k = 0; k < count; k++)
        terms[k] = condition_miss(&fit->conditions, c, stages_row(fit->weights, k), 0);
    for (int g = 0; g <= GRID; g++) {
        const double x = (double)g / GRID;
        double shape = 0, rise = 0, power = 1;
        for (slong k = count; k-- > 0;) {
            rise = rise * (2 * x - 1) + 2 * shape;
            shape = shape * (2 * x - 1) + terms[k];
        }
        for (slong k = 1; k < c->order; k++)
            power *= x;
        const double value = x * (at_end + (1 - x) * shape - power);
        const double slope =
            at_end + (1 - 2 * x) * shape + x * (1 - x) * rise - (double)c->order * power;
        profile->value[g] = hypot(profile->value[g], c->size * value);
        profile->slope[g] = hypot(profile->slope[g], c->size * slope);
        profile->largest = fmax(profile->largest, profile->value[g]);
        if (fabs(value) > least_miss(form))
            profile->order = c->order;
    }
}

static error_profile profile_of(const dense_fit *fit, const stages *form, problem_kind kind)
{
    error_profile profile = {0};
    const condition_list *list = &fit->conditions;
    for (const condition *c = list->items + fit->met; c < list->items + list->count; c++)
        if (concerns(c, kind) && (profile.order == 0 || c->order == profile.order))
            add_errors(&profile, fit, form, c);
    return profile;
}

/* The 2-norm of the estimate's terms of that order. */
static double estimate_size(const condition_list *list, const stages *form, problem_kind kind,
                            slong order)
{
    double size = 0;
    for (const condition *c = list->items; c < list->items + list->count; c++) {
        const bool counts = c->order == order && concerns(c, kind);
        const double miss = counts ? condition_miss(list, c, form->estimate, 0) : 0;
        size = fabs(miss) > least_miss(form) ? hypot(size, c->size * miss) : size;
    }
    return size;
}

/* Fehlberg's pair of order 7 sees no error in a quadrature, and ROS3P none in a linear equation. */
static bool is_blind(const stages *form, slong power)
{
    if (form->embedded_order == 0 || power > DENSE_MAX_ORDER)
        return true;
    condition_list list;
    conditions_init(&list, form, power + 1);
    bool blind = false;
    for (problem_kind kind = QUADRATURE; kind <= LINEAR; kind++)
        blind |= estimate_size(&list, form, kind, power) == 0 &&
                 estimate_size(&list, form, kind, power + 1) == 0;
    conditions_clear(&list);
    return blind;
}

static bool is_covered(const dense_fit *fit, const stages *form, slong power)
{
    return fit->order >= power ||
           (fit->order + 1 == power &&
            profile_of(fit, form, ANY_SMOOTH).largest <=
                MOST_EXCESS * estimate_size(&fit->conditions, form, ANY_SMOOTH, power));
}

/* Bootstrapping, after Enright, Jackson, Norsett and Thomsen (1986): f on the polynomial is right
 * to one order more. The places have no symmetry, which would make some fits singular. */
static void add_stage(stages *form, const dense_fit *fit, slong index)
{
    static const int PLACES[STAGES_MAX_ADDED] = {10, 23, 15, 5, 27, 19, 8, 29, 13, 3, 21, 25};
    arb_ptr value = _arb_vec_init(form->room), slope = _arb_vec_init(form->room);
    dense_fit_weights(value, slope, fit, form, (double)PLACES[index] / GRID);
    stages_add(form, value);
    _arb_vec_clear(value, form->room);
    _arb_vec_clear(slope, form->room);
}

/* An implicit step passes the defect through its factored matrix, which in a stiff component
 * gives the error itself, and elsewhere that of the slope times the diagonal. */
static void place_check(dense_output *dense, const stages *form)
{
    double damping = 1, gains[GRID] = {0};
    for (slong i = 0; i < form->own; i++)
        if (!arb_is_zero(form->diagonal + i))
            damping = fabs(ball_estimate(form->diagonal + i));
    for (problem_kind kind = 0; kind < PROBLEM_KINDS; kind++) {
        const error_profile profile = profile_of(&dense->fit, form, kind);
        for (int g = 1; profile.order > 0 && g < GRID; g++) {
            const double seen = kind == STIFF ? profile.value[g] : damping * profile.slope[g];
            gains[g] = fmax(gains[g], profile.largest / seen);
        }
    }
    /* Rounded up, the choice does not hang on the last bits of libm. */
    const double least = form->kind == STAGES_EXPLICIT ? LEAST_EXPLICIT_GAIN : 1;
    int best = MARGIN;
    for (int g = MARGIN; g <= GRID - MARGIN; g++) {
        gains[g] = ceil(GRID * fmax(gains[g], least) - 1e-6) / GRID;
        best = gains[g] < gains[best] ? g : best;
    }
    dense->check_point = (double)best / GRID;
    dense->check_gain = (dense->need == DEFECT_ALWAYS ? SOLE_GUARD_CAUTION : 1) * gains[best];
}

void dense_output_init(dense_output *dense, stages *form)
{
    const slong most = FLINT_MIN(form->order, DENSE_MAX_ORDER);
    const slong power = FLINT_MIN(form->order, form->embedded_order) + 1;
    const bool blind = is_blind(form, power), is_explicit = form->kind == STAGES_EXPLICIT;
    dense_fit *fit = &dense->fit;
    dense_fit_init(fit, form, 1, most);
    for (slong added = 0; is_explicit && added < STAGES_MAX_ADDED && fit->order < most; added++) {
        if (blind ? fit->order + 1 >= most : is_covered(fit, form, power))
            break;
        const slong reached = fit->order;
        add_stage(form, fit, added);
        dense_fit_clear(fit);
        dense_fit_init(fit, form, reached, FLINT_MIN(reached + 1, most));
    }
    dense->error_power = blind ? fit->order + 1 : power;
    const bool is_trusted = is_explicit && form->order <= MOST_TRUSTED_ORDER &&
                            form->count <= form->own + 1 && is_covered(fit, form, power);
    dense->need = is_trusted ? DEFECT_NEVER : DEFECT_IF_READ;
    dense->need = blind ? DEFECT_ALWAYS : dense->need;
    place_check(dense, form);
}

void dense_output_clear(dense_output *dense)
{
    dense_fit_clear(&dense->fit);
}
