#include "scheme/collocation_families.h"

#include <stdlib.h>
#include <string.h>

#include "base/decimal.h"
#include "base/memory.h"
#include "scheme/collocation.h"

/* Any count up to this is read, so that the message can speak of conditions. */
enum { LARGE_COUNT = 1000000000 };

static bool within_limit(slong conditions, fault *why)
{
    return conditions <= NODES_MAX_CONDITIONS ||
           FAIL(why, "%ld conditions are past the limit of %d", conditions, NODES_MAX_CONDITIONS);
}

static void free_nodes(scheme *s)
{
    node_set_free(s->nodes);
}

static void start(scheme *s)
{
    s->form = FORM_COLLOCATION;
    s->nodes = node_set_new();
    s->free_form = free_nodes;
}

static bool finish(scheme *s)
{
    collocation_characteristic(&s->stability, s->nodes, s->nodes->end);
    s->order = collocation_order(s->nodes);
    return true;
}

static void add_whole_node(node_set *set, slong place, slong conditions)
{
    fmpq_set_si(set->end, place, 1);
    if (conditions > 0)
        node_set_add(set, set->end, conditions);
}

static bool read_equal_spacing(node_set *set, const string_list *arguments, fault *why)
{
    slong points = -1, derivatives = -1;
    for (size_t i = 0; i < arguments->count; i++) {
        const char *argument = arguments->items[i];
        const bool is_points = strncmp(argument, "s=", 2) == 0;
        if (!is_points && strncmp(argument, "p=", 2) != 0)
            return FAIL(why, "expected s=POINTS or p=DERIVATIVES, not '%.40s'", argument);
        slong *value = is_points ? &points : &derivatives;
        if (*value >= 0)
            return FAIL(why, "%c is given twice", *argument);
        if (!whole_parse(value, argument + 2, is_points, LARGE_COUNT, is_points ? "s" : "p", why))
            return false;
    }
    if (points < 0)
        return FAIL(why, "s, the number of points, is missing");
    const slong each = FLINT_MAX(derivatives, 0) + 1;
    if (!within_limit(points * each, why))
        return false;
    for (slong place = 1; place <= points; place++)
        add_whole_node(set, place, each);
    return true;
}

/* Bounds the size of every number that the derivation will meet. */
static bool small_enough(const node_set *set, const fmpq_t last, fault *why)
{
    fmpq_t size, limit;
    fmpq_init(size);
    fmpq_init(limit);
    fmpz_set(fmpq_numref(size), fmpq_denref(last));
    for (slong i = 0; i < set->count; i++)
        fmpz_lcm(fmpq_numref(size), fmpq_numref(size), fmpq_denref(set->nodes[i].place.rational));
    if (fmpq_cmp_si(last, 1) > 0)
        fmpq_mul(size, size, last);
    rational_power_of_ten(limit, HERMITE_MAX_NODE_DIGITS);
    const bool small = fmpq_cmp(size, limit) <= 0;
    fmpq_clear(limit);
    fmpq_clear(size);
    return small ||
           FAIL(why, "over a common denominator, the nodes are past the limit of %d digits",
                HERMITE_MAX_NODE_DIGITS);
}

static bool read_node(node_set *set, const char *argument, fault *why)
{
    const char *mark = strchr(argument, '@');
    char *typed = string_slice(argument, strcspn(argument, "@"));
    slong derivatives = 0;
    fmpq_t place;
    fmpq_init(place);
    bool ok = rational_parse(place, typed, why) &&
              (mark == NULL ||
               whole_parse(&derivatives, mark + 1, 0, LARGE_COUNT, "a derivative order", why));
    if (ok && fmpq_sgn(place) < 0)
        ok = FAIL(why, "node %.40s is negative; nodes must be 0 or more", typed);
    else if (ok && node_set_conditions_at(set, place) > 0)
        ok =
            FAIL(why, "node %.40s is repeated; for derivatives there, write %.40s@1", typed, typed);
    else if (ok && set->count > 0 && fmpq_cmp(place, set->end) < 0)
        ok = FAIL(why, "node %.40s is out of order; nodes must be increasing", typed);
    ok =
        ok && within_limit(set->conditions + derivatives + 1, why) && small_enough(set, place, why);
    if (ok) {
        node_set_add(set, place, derivatives + 1);
        fmpq_set(set->end, place);
    }
    fmpq_clear(place);
    free(typed);
    return ok;
}

bool hermite_derive(scheme *s, const string_list *arguments, fault *why)
{
    start(s);
    if (strchr(arguments->items[0], '=') != NULL)
        return read_equal_spacing(s->nodes, arguments, why) && finish(s);
    for (size_t i = 0; i < arguments->count; i++)
        if (!read_node(s->nodes, arguments->items[i], why))
            return false;
    if (fmpq_is_zero(s->nodes->end))
        return FAIL(why, "the step ends at the last node, so one node must be above 0");
    return finish(s);
}

/* The inner nodes are the zeros of a Jacobi polynomial. By Rodrigues' formula, M is a multiple of
 * the s-th derivative of x^(k+s) (x - 1)^(l+s). */
static bool jacobi_nodes(scheme *s, slong at_start, slong inner, slong at_end, fault *why)
{
    if (at_start + inner + at_end == 0)
        return FAIL(why, "a scheme needs at least one condition");
    if (!within_limit(at_start + inner + at_end, why))
        return false;
    start(s);
    add_whole_node(s->nodes, 0, at_start);
    add_whole_node(s->nodes, 1, at_end);
    fmpz_poly_t poly, ends;
    fmpz_poly_init(poly);
    fmpz_poly_init(ends);
    fmpz_poly_set_coeff_si(poly, 1, -1);
    fmpz_poly_set_coeff_si(poly, 2, 1);
    fmpz_poly_pow(poly, poly, (ulong)inner);
    fmpq_poly_get_numerator(ends, s->nodes->polynomial);
    fmpz_poly_mul(poly, poly, ends);
    for (slong i = 0; i < inner; i++)
        fmpz_poly_derivative(poly, poly);
    fmpz_poly_div(poly, poly, ends);
    node_set_add_roots(s->nodes, poly);
    fmpz_poly_clear(ends);
    fmpz_poly_clear(poly);
    return finish(s);
}

static bool read_counts(slong *counts, const string_list *arguments, fault *why)
{
    for (size_t i = 0; i < arguments->count; i++)
        if (!whole_parse(&counts[i], arguments->items[i], 0, LARGE_COUNT, "a count of conditions",
                         why))
            return false;
    return true;
}

bool jacobi_derive(scheme *s, const string_list *arguments, fault *why)
{
    slong counts[3] = {0};
    if (arguments->count != 3)
        return FAIL(why, "expected the conditions at node 0, the number of inner nodes and the "
                         "conditions at node 1, as in jacobi:1,2,2");
    return read_counts(counts, arguments, why) &&
           jacobi_nodes(s, counts[0], counts[1], counts[2], why);
}

bool pade_derive(scheme *s, const string_list *arguments, fault *why)
{
    slong counts[2] = {0};
    if (arguments->count != 2)
        return FAIL(why, "expected the conditions at node 0 and at node 1, as in pade:3,4");
    return read_counts(counts, arguments, why) && jacobi_nodes(s, counts[0], 0, counts[1], why);
}

static bool classical_derive(scheme *s, const string_list *arguments, slong at_start, slong at_end,
                             fault *why)
{
    slong stages = 0;
    if (arguments->count != 1)
        return FAIL(why, "expected one argument, the number of nodes");
    return whole_parse(&stages, arguments->items[0], FLINT_MAX(at_start + at_end, 1), LARGE_COUNT,
                       "the number of nodes", why) &&
           jacobi_nodes(s, at_start, stages - at_start - at_end, at_end, why);
}

bool gauss_derive(scheme *s, const string_list *arguments, fault *why)
{
    return classical_derive(s, arguments, 0, 0, why);
}

bool radau_derive(scheme *s, const string_list *arguments, fault *why)
{
    return classical_derive(s, arguments, 0, 1, why);
}

bool lobatto_derive(scheme *s, const string_list *arguments, fault *why)
{
    return classical_derive(s, arguments, 1, 1, why);
}

char *jacobi_name(slong at_start, slong inner, slong at_end)
{
    if (inner == 0)
        return string_printf("pade:%ld,%ld", at_start, at_end);
    if (at_start > at_end || at_end > 1)
        return string_printf("jacobi:%ld,%ld,%ld", at_start, inner, at_end);
    static const char *const BY_ENDS[] = {"gauss", "radau", "lobatto"};
    return string_printf("%s:%ld", BY_ENDS[at_start + at_end], at_start + inner + at_end);
}
