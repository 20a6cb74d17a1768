#include "design/finding.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "scheme/collocation.h"
#include "scheme/family.h"
#include "scheme/step_tables.h"
#include "stability/angle.h"
#include "stability/block.h"
#include "stability/infinity.h"

enum { SHOWN_DECIMALS = 6 };

static int compare_sizes(const fmpq_t a, const fmpq_t b)
{
    fmpq *sizes = _fmpq_vec_init(2);
    fmpq_abs(sizes, a);
    fmpq_abs(sizes + 1, b);
    const int order = fmpq_cmp(sizes, sizes + 1);
    _fmpq_vec_clear(sizes, 2);
    return order;
}

/* Where the terms before it nearly vanish, that of order N + j has about the integral of
 * (x - 1/2)^j M / (N + j)! for its constant. As a rule these fall fast. */
static void find_later_constant(finding *proved, const node_set *set)
{
    node_set *scaled = node_set_scaled(set);
    fmpq_poly_t centred, integral;
    fmpq_t constant;
    fmpq_poly_init(centred);
    fmpq_poly_init(integral);
    fmpq_init(constant);
    fmpq_poly_set_fmpq(centred, &(fmpq){-1, 2});
    fmpq_poly_set_coeff_si(centred, 1, 1);
    for (slong order = 1; order <= set->conditions + set->count; order++) {
        fmpq_poly_scalar_div_si(scaled->polynomial, scaled->polynomial, order);
        if (order > set->conditions)
            fmpq_poly_mul(scaled->polynomial, scaled->polynomial, centred);
        fmpq_poly_integral(integral, scaled->polynomial);
        fmpq_poly_evaluate_fmpq(constant, integral, scaled->end);
        if (order > proved->order && compare_sizes(constant, proved->error_constant) > 0 &&
            compare_sizes(constant, proved->later_constant) > 0)
            fmpq_set(proved->later_constant, constant);
    }
    fmpq_clear(constant);
    fmpq_poly_clear(integral);
    fmpq_poly_clear(centred);
    node_set_free(scaled);
}

static void prove_stability(finding *proved, const scheme *s, const demand *wanted)
{
    sector stable;
    sector_init(&stable, &s->stability);
    proved->alpha = angle_digits(&stable, SHOWN_DECIMALS);
    proved->a_stable = stable.kind == SECTOR_HALF_PLANE;
    proved->l_stable = proved->a_stable && vanishes_at_infinity(&s->stability);
    proved->meets_demand =
        wanted->l_stable ? proved->l_stable : angle_reaches(&stable, wanted->degrees);
    fmpq_sub_si(proved->lower, stable.lower, stable.kind == SECTOR_NONE);
    proved->block_bounded = block_is_bounded(s->nodes);
    sector_clear(&stable);
}

static void count_cost(finding *proved, const node_set *set)
{
    proved->nodes = set->count;
    proved->conditions = set->conditions;
    for (slong i = 0; i < set->count; i++)
        proved->derivatives = FLINT_MAX(proved->derivatives, set->nodes[i].conditions - 1);
    step_form step;
    fault why = {0};
    if (!step_form_init(&step, set, &REAL_TYPES[REAL_DOUBLE], &why))
        proved->no_stepper = string_copy(why.message);
    proved->shifted_systems = step.shifts;
    step_form_clear(&step);
}

bool finding_init(finding *proved, const char *name, const demand *wanted)
{
    scheme s;
    fault why = {0};
    const bool ok = scheme_derive(&s, name, &why) && s.form == FORM_COLLOCATION;
    if (ok) {
        *proved = (finding){.name = string_copy(s.name), .order = s.order};
        fmpq_init(proved->error_constant);
        fmpq_init(proved->later_constant);
        fmpq_init(proved->lower);
        collocation_error_constant(proved->error_constant, s.nodes);
        find_later_constant(proved, s.nodes);
        prove_stability(proved, &s, wanted);
        count_cost(proved, s.nodes);
    }
    scheme_clear(&s);
    return ok;
}

void finding_clear(finding *proved)
{
    free(proved->name);
    free(proved->alpha);
    free(proved->no_stepper);
    fmpq_clear(proved->error_constant);
    fmpq_clear(proved->later_constant);
    fmpq_clear(proved->lower);
}

int finding_compare(const finding *a, const finding *b)
{
    if (a->meets_demand != b->meets_demand)
        return a->meets_demand ? -1 : 1;
    if (!a->meets_demand && !fmpq_equal(a->lower, b->lower))
        return fmpq_cmp(b->lower, a->lower);
    if (a->order != b->order)
        return a->order > b->order ? -1 : 1;
    return compare_sizes(a->error_constant, b->error_constant);
}
