#include "notation/derived.h"

#include "base/memory.h"
#include "base/polynomial.h"
#include "notation/irrational.h"
#include "notation/reader.h"
#include "scheme/collocation.h"

static slong most_conditions(const node_set *set)
{
    slong most = 0;
    for (slong i = 0; i < set->count; i++)
        most = FLINT_MAX(most, set->nodes[i].conditions);
    return most;
}

static void add_weights(text *out, const node_set *set, const collocation_row *row,
                        slong derivative)
{
    const number *weight = row->weights;
    text_add(out, " |");
    for (const node *n = set->nodes; n < set->nodes + set->count; weight += n++->conditions) {
        text_add(out, " ");
        text_absorb(out, derivative < n->conditions
                             ? number_string(weight + derivative, IRRATIONAL_DIGITS)
                             : string_copy("0"));
    }
}

/* In units of the whole step if that needs a row of weights, whose sum is 1. */
static void tableau_text(text *out, const node_set *nodes)
{
    node_set *scaled =
        node_set_conditions_at(nodes, nodes->end) == 0 ? node_set_scaled(nodes) : NULL;
    const node_set *set = scaled != NULL ? scaled : nodes;
    collocation_table block;
    collocation_table_init(&block, set);
    const bool starts_at_zero = number_is_zero(&set->nodes->place);
    text_add(out, starts_at_zero ? "0 |\n" : "");
    for (slong i = 0; i < block.count; i++) {
        if (i + starts_at_zero < set->count)
            text_absorb(out, number_string(&block.rows[i].place, IRRATIONAL_DIGITS));
        for (slong k = 0; k < most_conditions(set); k++)
            add_weights(out, set, block.rows + i, k);
        text_add(out, "\n");
    }
    collocation_table_clear(&block);
    if (scaled != NULL)
        node_set_free(scaled);
}

static void polynomial_text(text *out, const characteristic *phi)
{
    text_add(out, phi->degree == 1 ? "R = -" : "char = ");
    for (slong k = 0; k <= phi->degree; k++) {
        fmpq_poly_t coefficient;
        fmpq_poly_init(coefficient);
        fmpq_poly_set_fmpz_poly(coefficient, phi->coefficient + k);
        text_add(out, k == 0 ? "(" : phi->degree == 1 ? "/(" : " + (");
        text_absorb(out, polynomial_string(coefficient, "z"));
        text_printf(out, phi->degree == 1 ? ")" : ")*w^%ld", k);
        fmpq_poly_clear(coefficient);
    }
}

/* For a step of length 1. */
static void function_text(text *out, const node_set *nodes)
{
    node_set *scaled = node_set_scaled(nodes);
    fmpq_poly_t ends[2];
    characteristic phi;
    for (int k = 0; k < 2; k++) {
        fmpq_poly_init(ends[k]);
        collocation_growth(ends[k], scaled, &(fmpq){k, 1});
    }
    characteristic_init_function(&phi, ends[1], ends[0]);
    polynomial_text(out, &phi);
    characteristic_clear(&phi);
    for (int k = 0; k < 2; k++)
        fmpq_poly_clear(ends[k]);
    node_set_free(scaled);
}

method *method_of_scheme(const scheme *s, fault *why)
{
    if (s->no_stability != NULL) {
        fault_record(why, (position){0},
                     "%s has no tableau or polynomial to check; derive gives its order", s->name);
        return NULL;
    }
    text printed = {0};
    if (s->form != FORM_COLLOCATION)
        polynomial_text(&printed, &s->stability);
    else
        (most_conditions(s->nodes) <= METHOD_MAX_BLOCKS ? tableau_text : function_text)(&printed,
                                                                                        s->nodes);
    method *m = method_parse_exact(text_string(&printed), s->name, why);
    text_clear(&printed);
    return m;
}
