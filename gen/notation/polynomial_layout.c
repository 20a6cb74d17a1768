#include "notation/polynomial_layout.h"

#include <string.h>

#include "base/memory.h"

static const char FUNCTIONS[] = "R R[z] r[z]",
                  POLYNOMIALS[] = "char Char CHAR char[w,z] Char[w,z] CHAR[w,z] Phi[w,z]";

static bool is_method(const statement *s)
{
    return s->key != NULL &&
           (word_is_among(s->key, FUNCTIONS) || word_is_among(s->key, POLYNOMIALS));
}

/* rho, or rho(zeta). */
static statement *find_in_roots(const document *o, const char *name)
{
    for (statement *s = o->statements; s != NULL && s < o->statements + o->statement_count; s++)
        if (s->key != NULL && token_is_name(s->left.first, name) && !span_has_number(s->left))
            return s;
    return NULL;
}

statement *polynomial_layout_find(const document *o, bool accepts_rho)
{
    for (size_t i = 0; i < o->statement_count; i++)
        if (is_method(o->statements + i))
            return o->statements + i;
    return accepts_rho && find_in_roots(o, "sigma") != NULL ? find_in_roots(o, "rho") : NULL;
}

static void take_power(method *m, slong k, const terms *from, slong power)
{
    surd_slice(m->exact + k, &from->exact, power * TERMS_STRIDE, TERMS_STRIDE);
    arb_poly_init(m->balls + k);
    arb_poly_shift_right(m->balls + k, &from->balls, power * TERMS_STRIDE);
    arb_poly_truncate(m->balls + k, TERMS_STRIDE);
}

static bool take_polynomial(method *m, quantity *value, fault *why)
{
    const bool is_function = m->kind == METHOD_FUNCTION;
    const slong w_degree = surd_degree(&value->top.exact) / TERMS_STRIDE;
    if (is_function && value->top.w_degree > 0)
        return FAIL_AT(why, m->at, "R is a function of z alone; a polynomial in w is 'char'");
    if (!is_function && w_degree == 0)
        return FAIL_AT(why, m->at, "char must depend on the root w; a function of z is 'R'");
    m->is_rounded = value->is_rounded;
    m->degree = is_function ? 1 : w_degree;
    m->exact = surd_vec_new(m->degree + 1);
    m->balls = memory_new((size_t)m->degree + 1, sizeof *m->balls);
    if (is_function)
        quantity_negate(value);
    for (slong k = 0; k <= m->degree; k++)
        take_power(m, k, is_function && k == 1 ? &value->bottom : &value->top, is_function ? 0 : k);
    return true;
}

/* rho - z sigma */
static bool evaluate_pair(quantity *value, evaluator *e, statement *rho)
{
    quantity sigma, z;
    quantity_init(&sigma);
    quantity_init(&z);
    quantity_set_power(&z, 1, 0);
    quantity_negate(&z);
    e->in_root_letters = true;
    const bool ok = evaluate_statement(value, e, rho) &&
                    evaluate_statement(&sigma, e, find_in_roots(e->source, "sigma")) &&
                    quantity_mul(&sigma, &z, &e->with) && quantity_add(value, &sigma, &e->with);
    quantity_clear(&z);
    quantity_clear(&sigma);
    return ok;
}

bool polynomial_layout_read(method *m, evaluator *e, statement *defined)
{
    const document *o = e->source;
    for (const statement *s = defined + 1; s < o->statements + o->statement_count; s++)
        if (is_method(s))
            return FAIL_AT(e->with.why, s->at, "a file holds one method");
    m->at = defined->at;
    m->kind = word_is_among(defined->key, FUNCTIONS) ? METHOD_FUNCTION : METHOD_MULTISTEP;
    quantity value;
    quantity_init(&value);
    const bool ok = (is_method(defined) ? evaluate_statement : evaluate_pair)(&value, e, defined) &&
                    take_polynomial(m, &value, e->with.why);
    evaluator_count_varied(e, &value);
    quantity_clear(&value);
    return ok;
}
