#include "scheme/nodes.h"

#include <stdlib.h>

#include "base/memory.h"

void node_init(node *point, const fmpq_t place, slong conditions)
{
    number_init(&point->place);
    number_set_rational(&point->place, place);
    fmpq_poly_init(point->minimal);
    fmpq_poly_set_fmpq(point->minimal, place);
    fmpq_poly_neg(point->minimal, point->minimal);
    fmpq_poly_set_coeff_si(point->minimal, 1, 1);
    point->conditions = conditions;
}

void node_clear(node *point)
{
    number_clear(&point->place);
    fmpq_poly_clear(point->minimal);
}

node_set *node_set_new(void)
{
    node_set *set = memory_new(1, sizeof *set);
    fmpq_init(set->end);
    fmpq_one(set->end);
    fmpq_poly_init(set->polynomial);
    fmpq_poly_one(set->polynomial);
    return set;
}

void node_set_free(node_set *set)
{
    if (set == NULL)
        return;
    for (slong i = 0; i < set->count; i++)
        node_clear(&set->nodes[i]);
    fmpq_clear(set->end);
    fmpq_poly_clear(set->polynomial);
    free(set);
}

static node *append_node(node_set *set, const fmpq_t place, slong conditions)
{
    node *added = &set->nodes[set->count++];
    node_init(added, place, conditions);
    set->conditions += conditions;
    return added;
}

void node_set_add(node_set *set, const fmpq_t place, slong conditions)
{
    const node *added = append_node(set, place, conditions);
    for (slong k = 0; k < conditions; k++)
        fmpq_poly_mul(set->polynomial, set->polynomial, added->minimal);
}

static void add_conjugates(node_set *set, const fmpz_poly_t irreducible)
{
    const slong degree = fmpz_poly_degree(irreducible);
    acb_ptr roots = _acb_vec_init(degree);
    arb_fmpz_poly_complex_roots(roots, irreducible, 0, NUMBER_BITS);
    for (slong i = 0; i < degree; i++) {
        node *added = append_node(set, set->end, 1);
        fmpq_poly_set_fmpz_poly(added->minimal, irreducible);
        fmpq_poly_make_monic(added->minimal, added->minimal);
        number_set_ball(&added->place, acb_realref(roots + i));
        if (degree == 1) {
            fmpq_poly_get_coeff_fmpq(added->place.rational, added->minimal, 0);
            fmpq_neg(added->place.rational, added->place.rational);
            number_set_rational(&added->place, added->place.rational);
        }
    }
    fmpq_poly_mul(set->polynomial, set->polynomial, set->nodes[set->count - 1].minimal);
    _acb_vec_clear(roots, degree);
}

static int by_place(const void *a, const void *b)
{
    return arf_cmp(arb_midref(((const node *)a)->place.ball),
                   arb_midref(((const node *)b)->place.ball));
}

void node_set_add_roots(node_set *set, const fmpz_poly_t poly)
{
    fmpz_poly_factor_t factors;
    fmpz_poly_factor_init(factors);
    fmpz_poly_factor(factors, poly);
    for (slong i = 0; i < factors->num; i++)
        add_conjugates(set, factors->p + i);
    fmpz_poly_factor_clear(factors);
    qsort(set->nodes, (size_t)set->count, sizeof(node), by_place);
}

static void rescale_monic(fmpq_poly_t result, const fmpq_poly_t poly, const fmpq_t unit)
{
    fmpq_poly_rescale(result, poly, unit);
    fmpq_poly_make_monic(result, result);
}

node_set *node_set_scaled(const node_set *set)
{
    node_set *scaled = node_set_new();
    fmpq_t factor;
    fmpq_init(factor);
    fmpq_inv(factor, set->end);
    for (slong i = 0; i < set->count; i++) {
        node *added = append_node(scaled, factor, set->nodes[i].conditions);
        number_scale(&added->place, &set->nodes[i].place, factor);
        rescale_monic(added->minimal, set->nodes[i].minimal, set->end);
    }
    rescale_monic(scaled->polynomial, set->polynomial, set->end);
    fmpq_clear(factor);
    return scaled;
}

bool node_is_inner(const node *point, const node_set *set)
{
    const number *place = &point->place;
    return !place->is_rational || !(number_is_zero(place) || fmpq_equal(place->rational, set->end));
}

slong node_set_conditions_at(const node_set *set, const fmpq_t place)
{
    for (slong i = 0; i < set->count; i++)
        if (set->nodes[i].place.is_rational && fmpq_equal(set->nodes[i].place.rational, place))
            return set->nodes[i].conditions;
    return 0;
}
