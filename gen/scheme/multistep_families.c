/* A method with k steps gives y[k] from data at 0..k, and is exact on as many polynomials as it
 * has data. On y' = lambda y, the datum h^d y^(d)[j] is z^d w^j. */
#include "scheme/multistep_families.h"

#include "base/decimal.h"
#include "scheme/interpolation.h"

enum { MAX_DATA = MULTISTEP_MAX_STEPS + 3 };

typedef struct {
    slong steps, count;
    number *places; /* 0..steps */
    functional data[MAX_DATA];
} stencil;

static bool stencil_init(stencil *form, const string_list *arguments, fault *why)
{
    *form = (stencil){0};
    if (arguments->count != 1)
        return FAIL(why, "expected one argument, the number of steps");
    if (!whole_parse(&form->steps, arguments->items[0], 1, MULTISTEP_MAX_STEPS,
                     "the number of steps", why))
        return false;
    form->places = number_vec_init(form->steps + 1);
    for (slong j = 0; j <= form->steps; j++)
        number_set_fraction(form->places + j, j, 1);
    return true;
}

static void add_data(stencil *form, slong level, slong first, slong last)
{
    for (slong j = first; j <= last; j++)
        form->data[form->count++] = (functional){form->places + j, level};
}

/* Clears the stencil. */
static bool finish(scheme *s, stencil *form)
{
    number *weights = number_vec_init(form->count);
    interpolation_weights(weights, &(functional){form->places + form->steps, 0}, 1, form->data,
                          form->count);
    fmpq_poly_struct coefficients[MULTISTEP_MAX_STEPS + 1];
    for (slong j = 0; j <= form->steps; j++)
        fmpq_poly_init(coefficients + j);
    fmpq_poly_one(coefficients + form->steps);
    fmpq_t term;
    fmpq_init(term);
    for (slong i = 0; i < form->count; i++) {
        const functional datum = form->data[i];
        fmpq_set_si(term, -1, 1);
        fmpz_fac_ui(fmpq_denref(term), (ulong)datum.level);
        fmpq_mul(term, term, weights[i].rational);
        fmpq_poly_set_coeff_fmpq(coefficients + (datum.place - form->places), datum.level, term);
    }
    characteristic_init(&s->stability, coefficients, form->steps);
    s->order = form->count - 1;
    fmpq_clear(term);
    for (slong j = 0; j <= form->steps; j++)
        fmpq_poly_clear(coefficients + j);
    number_vec_clear(weights, form->count);
    number_vec_clear(form->places, form->steps + 1);
    return true;
}

static bool backward_derive(scheme *s, const string_list *arguments, slong derivatives, fault *why)
{
    stencil form;
    if (!stencil_init(&form, arguments, why))
        return false;
    add_data(&form, 0, 0, form.steps - 1);
    for (slong level = 1; level <= derivatives; level++)
        add_data(&form, level, form.steps, form.steps);
    return finish(s, &form);
}

bool bdf_derive(scheme *s, const string_list *arguments, fault *why)
{
    return backward_derive(s, arguments, 1, why);
}

bool sdbdf_derive(scheme *s, const string_list *arguments, fault *why)
{
    return backward_derive(s, arguments, 2, why);
}

bool enright_derive(scheme *s, const string_list *arguments, fault *why)
{
    stencil form;
    if (!stencil_init(&form, arguments, why))
        return false;
    add_data(&form, 0, form.steps - 1, form.steps - 1);
    add_data(&form, 1, 0, form.steps);
    add_data(&form, 2, form.steps, form.steps);
    return finish(s, &form);
}
