#include "scheme/layer_families.h"

#include <stdlib.h>
#include <string.h>

#include "base/decimal.h"
#include "base/memory.h"
#include "scheme/layer_polynomials.h"

static void free_layer(scheme *s)
{
    layer_clear(s->layer);
    free(s->layer);
}

static void build(scheme *s, layer_kind kind, slong terms, slong degree)
{
    s->form = FORM_LAYER;
    s->layer = memory_new(1, sizeof *s->layer);
    s->free_form = free_layer;
    layer_init(s->layer, kind, terms, degree);
    layer_sum residual;
    s->order = layer_residual(&residual, s->layer) - 1;
    layer_sum_clear(&residual);
}

/* u' = lambda u has a h/eps = -lambda h. */
static bool build_taylor(scheme *s, layer_kind kind, slong terms, slong degree)
{
    build(s, kind, terms, degree);
    layer_grid grid;
    layer_grid_init(&grid, s->layer);
    fmpq_poly_rescale(grid.of[GRID_DENOMINATOR], grid.of[GRID_DENOMINATOR], &(fmpq){-1, 1});
    characteristic_init_function(&s->stability, grid.of[GRID_E], grid.of[GRID_DENOMINATOR]);
    layer_grid_clear(&grid);
    return true;
}

/* What follows "key=", or NULL. */
static const char *value_of(const char *argument, const char *key)
{
    return strncmp(argument, key, strlen(key)) == 0 ? argument + strlen(key) : NULL;
}

bool taylor_derive(scheme *s, const string_list *arguments, fault *why)
{
    const char *first = arguments->items[0], *named = value_of(first, "p=");
    if (strcmp(first, "midpoint") == 0)
        return arguments->count == 1 ? build_taylor(s, LAYER_MIDPOINT, 2, 1)
                                     : FAIL(why, "taylor:midpoint takes no further arguments");
    const char *second = arguments->count == 2 ? value_of(arguments->items[1], "degree=") : NULL;
    if ((arguments->count > 1 && second == NULL) || (named == NULL && *first >= 'a'))
        return FAIL(why, "expected taylor:P, taylor:P,degree=D or taylor:midpoint");
    slong terms = 0;
    if (!whole_parse(&terms, named != NULL ? named : first, 1, LAYER_MAX_TERMS, "p", why))
        return false;
    slong degree = terms - 1;
    return (second == NULL ||
            whole_parse(&degree, second, 0, LAYER_MAX_POINTS - 1, "the degree", why)) &&
           build_taylor(s, LAYER_TAYLOR, terms, degree);
}

bool exponential_derive(scheme *s, const string_list *arguments, fault *why)
{
    slong degree = 0;
    if (arguments->count != 1)
        return FAIL(why, "expected exponential:0 or exponential:1");
    if (!whole_parse(&degree, arguments->items[0], 0, 1, "the degree of f", why))
        return false;
    build(s, LAYER_EXPONENTIAL, 0, degree);
    s->no_stability = "its stability function is exp(z) itself, so it is A-stable and L-stable, "
                      "with no rational function to analyse; try plot --grid-functions, or a "
                      "scheme such as taylor:3";
    return true;
}
