#include "parameter/ranges.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/decimal.h"
#include "base/memory.h"
#include "base/polynomial.h"
#include "parameter/critical.h"
#include "stability/schur.h"
#include "stability/sector.h"
#include "stability/sign.h"

enum { GUARD_BITS = 128, LONGEST_POLYNOMIAL = 80, DRAWN_DECIMALS = 4 };

typedef enum { UNDEFINED, UNSTABLE, STABLE_ON_AXIS, A_STABLE } verdict;

/* A critical value or an end of the whole range, which lies from `low` to `high`. */
typedef struct {
    fmpq_t low, high;
    const fmpz_poly_struct *minimal; /* NULL if it is rational */
    bool is_singular;
    verdict above; /* up to the next */
} cut;

typedef struct {
    cut *items;
    size_t count;
} cut_list;

static cut *add_cut(cut_list *cuts, const fmpq_t low, const fmpq_t high)
{
    cut *added = APPEND(cuts->items, cuts->count);
    fmpq_init(added->low);
    fmpq_init(added->high);
    fmpq_set(added->low, low);
    fmpq_set(added->high, high);
    return added;
}

static void cut_list_clear(cut_list *cuts)
{
    for (size_t i = 0; i < cuts->count; i++) {
        fmpq_clear(cuts->items[i].low);
        fmpq_clear(cuts->items[i].high);
    }
    free(cuts->items);
    *cuts = (cut_list){0};
}

static bool is_among(const fmpz_poly_t poly, const fmpz_poly_factor_t factors)
{
    for (slong i = 0; i < factors->num; i++)
        if (fmpz_poly_equal(poly, factors->p + i))
            return true;
    return false;
}

/* Adds the real roots that lie strictly inside the range. */
static void add_roots(cut_list *cuts, const fmpz_poly_t irreducible, bool is_singular,
                      const free_parameter *p, slong bits)
{
    if (fmpz_poly_degree(irreducible) == 1) {
        fmpq_t root;
        fmpq_init(root);
        fmpq_set_fmpz_frac(root, irreducible->coeffs, irreducible->coeffs + 1);
        fmpq_neg(root, root);
        if (fmpq_cmp(root, p->from) > 0 && fmpq_cmp(root, p->to) < 0)
            add_cut(cuts, root, root);
        fmpq_clear(root);
        return;
    }
    root_intervals roots;
    root_intervals_init(&roots, irreducible, p->from, p->to, bits);
    for (slong i = 0; i < roots.count; i++) {
        cut *added = add_cut(cuts, roots.ends + 2 * i, roots.ends + 2 * i + 1);
        added->minimal = irreducible;
        added->is_singular = is_singular;
    }
    root_intervals_clear(&roots);
}

static int by_low_end(const void *a, const void *b)
{
    return fmpq_cmp(((const cut *)a)->low, ((const cut *)b)->low);
}

/* The values are distinct, so enough bits set them apart. */
static cut_list find_cuts(const critical_values *critical, const free_parameter *p, slong bits)
{
    cut_list cuts = {0};
    for (bool apart = false; !apart; bits *= 2) {
        cut_list_clear(&cuts);
        add_cut(&cuts, p->from, p->from);
        add_cut(&cuts, p->to, p->to);
        for (slong i = 0; i < critical->all->num; i++)
            add_roots(&cuts, critical->all->p + i,
                      is_among(critical->all->p + i, critical->singular), p, bits);
        qsort(cuts.items, cuts.count, sizeof *cuts.items, by_low_end);
        apart = true;
        for (size_t i = 1; i < cuts.count; i++)
            apart &= fmpq_cmp(cuts.items[i - 1].high, cuts.items[i].low) < 0;
    }
    return cuts;
}

/* The method, and its polynomial in the parameter. */
typedef struct {
    const free_parameter *p;
    fmpz_mpoly_ctx_t ring;
    fmpz_mpoly_t phi;
} family;

static verdict judge_method(const characteristic *phi)
{
    sector stable;
    sector_init(&stable, phi);
    verdict found = A_STABLE;
    if (stable.kind != SECTOR_HALF_PLANE) {
        ray axis;
        ray_init(&axis, 0, 1);
        found = grows_on_ray(&stable.unstable, phi, &axis) ? UNSTABLE : STABLE_ON_AXIS;
        ray_clear(&axis);
    }
    sector_clear(&stable);
    return found;
}

/* A value that is to speak for others must be typical: a pole may cancel at it alone. */
static verdict judge_value(const family *methods, const fmpq_t value, bool speaks_for_others)
{
    characteristic phi;
    if (!methods->p->method_at(&phi, methods->p, value))
        return UNDEFINED;
    const verdict found =
        !speaks_for_others || dependence_is_typical(&phi, methods->phi, methods->ring)
            ? judge_method(&phi)
            : UNDEFINED;
    characteristic_clear(&phi);
    return found;
}

/* One short value speaks for all that lie between two cuts. */
static verdict judge_gap(const family *methods, const cut *below, const cut *above)
{
    enum { TRIES = 8 };
    fmpq *v = _fmpq_vec_init(4), *low = v, *high = v + 1, *quarter = v + 2, *value = v + 3;
    verdict found = UNDEFINED;
    fmpq_set(value, below->high);
    for (int try = 0; found == UNDEFINED && try < TRIES; try++) {
        fmpq_sub(quarter, above->low, value);
        fmpq_div_2exp(quarter, quarter, 2);
        fmpq_add(low, value, quarter);
        fmpq_sub(high, above->low, quarter);
        fmpq_simplest_between(value, low, high);
        found = judge_value(methods, value, true);
    }
    _fmpq_vec_clear(v, 4);
    return found;
}

/* Returns whether some gap has this verdict. */
static bool judge_gaps(cut_list *cuts, const family *methods, verdict sought)
{
    bool any = false;
    for (size_t i = 0; i + 1 < cuts->count; i++) {
        cuts->items[i].above = judge_gap(methods, cuts->items + i, cuts->items + i + 1);
        any |= cuts->items[i].above == sought;
    }
    return any;
}

static void range_end_init(range_end *end, const cut *at, bool is_included, const char *name)
{
    *end = (range_end){.is_included = is_included};
    number_init(&end->value);
    number_set_rational(&end->value, at->low);
    if (at->minimal == NULL)
        return;
    arb_t high;
    arb_init(high);
    arb_set_fmpq(high, at->high, NUMBER_BITS);
    arb_union(high, high, end->value.ball, NUMBER_BITS);
    number_set_ball(&end->value, high);
    arb_clear(high);
    fmpq_poly_t minimal;
    fmpq_poly_init(minimal);
    fmpq_poly_set_fmpz_poly(minimal, at->minimal);
    char *written = polynomial_string(minimal, name);
    end->polynomial = strlen(written) <= LONGEST_POLYNOMIAL ? string_copy(written) : NULL;
    free(written);
    fmpq_poly_clear(minimal);
}

/* A rational cut is tested. At an irrational one, a limit of A-stable methods is A-stable, unless
 * it fails at z = 0. */
static bool join_ranges(range_list *ranges, const family *methods, const cut_list *cuts, fault *why)
{
    const free_parameter *p = methods->p;
    bool before = false;
    for (size_t i = 0; i < cuts->count; i++) {
        const cut *at = cuts->items + i;
        if (i + 1 < cuts->count && at->above == UNDEFINED)
            return FAIL(why, "the method cannot be analysed just above %.40s = %g", p->name,
                        rational_to_double(at->high));
        const bool after = at->above == A_STABLE;
        const bool here = at->minimal == NULL ? judge_value(methods, at->low, false) == A_STABLE
                                              : (before || after) && !at->is_singular;
        if (before && !(here && after))
            range_end_init(ranges->items[ranges->count - 1].ends + 1, at, here, p->name);
        if ((after || here) && !(before && here)) {
            stable_range *added = APPEND(ranges->items, ranges->count);
            range_end_init(added->ends, at, here, p->name);
            if (!after)
                range_end_init(added->ends + 1, at, here, p->name);
        }
        before = after;
    }
    return true;
}

bool range_list_init(range_list *ranges, const free_parameter *p, slong decimals, fault *why)
{
    *ranges = (range_list){0};
    family methods = {.p = p};
    fmpz_mpoly_ctx_init(methods.ring, VARIABLES, ORD_LEX);
    fmpz_mpoly_init(methods.phi, methods.ring);
    bool ok = dependence_find(methods.phi, p, methods.ring, why);
    if (ok) {
        const slong bits = 4 * decimals + GUARD_BITS;
        critical_values critical;
        critical_values_init(&critical, methods.phi, methods.ring);
        cut_list cuts = find_cuts(&critical, p, bits);
        if (judge_gaps(&cuts, &methods, STABLE_ON_AXIS)) {
            cut_list_clear(&cuts);
            critical_values_add_cancellations(&critical, methods.phi, methods.ring);
            cuts = find_cuts(&critical, p, bits);
            judge_gaps(&cuts, &methods, STABLE_ON_AXIS);
        }
        ok = join_ranges(ranges, &methods, &cuts, why);
        cut_list_clear(&cuts);
        critical_values_clear(&critical);
    }
    fmpz_mpoly_clear(methods.phi, methods.ring);
    fmpz_mpoly_ctx_clear(methods.ring);
    return ok;
}

void range_list_clear(range_list *ranges)
{
    for (size_t i = 0; i < 2 * ranges->count; i++) {
        range_end *end = ranges->items[i / 2].ends + i % 2;
        number_clear(&end->value);
        free(end->polynomial);
    }
    free(ranges->items);
}

double parameter_angle(const free_parameter *p, const fmpq_t value)
{
    characteristic phi;
    sector stable;
    if (!p->method_at(&phi, p, value))
        return NAN;
    sector_init(&stable, &phi);
    sector_tighten(&stable, DRAWN_DECIMALS);
    const double degrees = stable.kind == SECTOR_NONE ? -1 : rational_to_double(stable.lower);
    sector_clear(&stable);
    characteristic_clear(&phi);
    return degrees;
}
