#include "tables/collocation_name.h"

#include <math.h>
#include <stdlib.h>

#include "base/surd_ball.h"
#include "scheme/family.h"

/* A name is only advice, so double precision serves. */
enum { BITS = 64, NODE_DIGITS = 16 };
static const double CLOSE = 1e-11;

static double value_of(const entry *x, double *doubt)
{
    arb_t ball;
    arb_init(ball);
    surd_get_ball(ball, &x->value, BITS);
    const double value = ball_estimate(ball);
    arb_clear(ball);
    *doubt = fmax(*doubt, mag_get_d(&x->rounding));
    return value;
}

static bool agree(double a, double b, double doubt)
{
    return fabs(a - b) <= (CLOSE + doubt) * (1 + fabs(b));
}

static bool is_used(const tableau *t, slong column)
{
    for (slong row = 0; row < t->rows; row++)
        if (tableau_entry(t, row, column)->value.size > 0)
            return true;
    return false;
}

/* Each row of a collocation scheme integrates exactly as many powers as it has weights. */
static bool integrates_powers(const tableau *t, slong row, slong powers)
{
    for (slong power = 0; power < powers; power++) {
        double doubt = 0, sum = 0;
        for (slong column = 0; column < tableau_width(t); column++) {
            const slong derivative = column / t->stages;
            double term = value_of(tableau_entry(t, row, column), &doubt);
            for (slong k = 0; k < derivative; k++)
                term *= (double)(power - k);
            sum += term * pow(value_of(tableau_node(t, column % t->stages), &doubt),
                              fmax((double)(power - derivative), 0));
        }
        const double end = value_of(tableau_node(t, row), &doubt), next = (double)power + 1;
        if (!agree(sum, pow(end, next) / next, doubt * next * (double)powers))
            return false;
    }
    return true;
}

static bool has_nodes_of(const tableau *t, const char *name)
{
    scheme named;
    fault ignored;
    bool same = scheme_derive(&named, name, &ignored) && named.nodes->count == t->stages;
    for (slong i = 0; same && i < t->stages; i++) {
        double doubt = 0;
        const double own = value_of(tableau_node(t, i), &doubt);
        same = agree(own, ball_estimate(named.nodes->nodes[i].place.ball), 2 * doubt);
    }
    scheme_clear(&named);
    return same;
}

/* NULL unless the name is one that can be derived, with a step that ends at the last node. */
static char *name_by_nodes(const tableau *t)
{
    text name = {0};
    text_add(&name, "hermite:");
    for (slong i = 0; i < t->stages; i++) {
        slong derivatives = t->blocks - 1;
        while (derivatives > 0 && !is_used(t, derivatives * t->stages + i))
            derivatives--;
        text_add(&name, i > 0 ? "," : "");
        text_absorb(&name, surd_string(&tableau_node(t, i)->value, NODE_DIGITS));
        if (derivatives > 0)
            text_printf(&name, "@%ld", derivatives);
    }
    double doubt = 0;
    const double last = value_of(tableau_node(t, t->stages - 1), &doubt);
    const double end = value_of(tableau_node(t, tableau_result(t)), &doubt);
    if (agree(last, end, doubt) && has_nodes_of(t, text_string(&name)))
        return text_release(&name);
    text_clear(&name);
    return NULL;
}

char *collocation_name(const tableau *t)
{
    static const char *const CLASSICAL[] = {"radau", "gauss", "lobatto", NULL};
    slong conditions = 0;
    for (slong column = 0; column < tableau_width(t); column++)
        conditions += is_used(t, column);
    for (slong row = 0; row <= tableau_result(t); row++)
        if (!integrates_powers(t, row, conditions))
            return NULL;
    for (const char *const *family = CLASSICAL; t->blocks == 1 && *family != NULL; family++) {
        char *name = string_printf("%s:%ld", *family, t->stages);
        if (has_nodes_of(t, name))
            return name;
        free(name);
    }
    return name_by_nodes(t);
}
