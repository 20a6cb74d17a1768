#include "scheme/stabilised_families.h"

#include "base/decimal.h"
#include "scheme/stabilised.h"

static void free_stabilised(scheme *s)
{
    stabilised_free(s->stabilised);
}

static void set_stability(scheme *s)
{
    fmpq_poly_t polynomial, one;
    fmpq_poly_init(polynomial);
    fmpq_poly_init(one);
    fmpq_poly_one(one);
    stabilised_polynomial(polynomial, s->stabilised);
    characteristic_init_function(&s->stability, polynomial, one);
    fmpq_poly_clear(one);
    fmpq_poly_clear(polynomial);
}

typedef struct {
    slong order;
    slong damping_numerator;
    ulong damping_denominator;
    const char *no_stability;
} definition;

static bool derive(scheme *s, const string_list *arguments, const definition *family, fault *why)
{
    slong stages = 0;
    if (arguments->count > 1)
        return FAIL(why, "expected one argument, the number of stages, or none");
    if (arguments->count == 1 && !whole_parse(&stages, arguments->items[0], family->order,
                                              STABILISED_MAX_STAGES, "the number of stages", why))
        return false;
    fmpq_t damping;
    fmpq_init(damping);
    fmpq_set_si(damping, family->damping_numerator, family->damping_denominator);
    s->order = family->order;
    s->form = FORM_STABILISED;
    s->stabilised = stabilised_new(family->order, stages, damping);
    s->free_form = free_stabilised;
    fmpq_clear(damping);
    if (stages > 0)
        set_stability(s);
    else
        s->no_stability = family->no_stability;
    return true;
}

#define FIX_THE_STAGES \
    "each step chooses its stages, so there is no one stability polynomial; fix their number, " \
    "as in "

bool chebyshev_derive(scheme *s, const string_list *arguments, fault *why)
{
    static const definition CHEBYSHEV = {1, 0, 1, FIX_THE_STAGES "chebyshev:10"};
    return derive(s, arguments, &CHEBYSHEV, why);
}

bool rkc_derive(scheme *s, const string_list *arguments, fault *why)
{
    static const definition RKC = {2, 2, 13, FIX_THE_STAGES "rkc:10"};
    return derive(s, arguments, &RKC, why);
}
