#include "tables/conditions.h"

#include <stdlib.h>

#include "audit/trees.h"
#include "base/memory.h"

/* For each tree and stage, the coefficient of the tree's elementary differential: in f(Y) before
 * the root is applied, in u, and in Y. */
typedef struct {
    forest woods;
    arb_mat_t products, vectors, arguments;
} expansion;

static void add_dot(arb_t sum, arb_srcptr a, arb_srcptr b, slong count, bool subtract)
{
    arb_t total;
    arb_init(total);
    arb_approx_dot(total, sum, subtract, a, 1, b, 1, count, STAGES_BITS);
    arb_swap(sum, total);
    arb_clear(total);
}

static void expand_tree(expansion *e, const stages *form, slong index)
{
    const rooted_tree *tree = e->woods.trees + index;
    arb_ptr product = stages_row(e->products, index), u = stages_row(e->vectors, index);
    arb_ptr argument = stages_row(e->arguments, index);
    for (slong i = 0; i < form->count; i++) {
        arb_one(product + i);
        if (index > 0)
            arb_mul(product + i, arb_mat_entry(e->products, tree->trunk, i),
                    arb_mat_entry(e->arguments, tree->branch, i), STAGES_BITS);
        arb_set(u + i, product + i);
        if (form->kind == STAGES_ROSENBROCK) {
            if (index > 0 && tree->trunk == 0) /* J u has the trees with one branch */
                arb_add(u + i, u + i, arb_mat_entry(e->vectors, tree->branch, i), STAGES_BITS);
            arb_mul(u + i, u + i, form->diagonal + i, STAGES_BITS);
            add_dot(u + i, stages_row(form->coupling, i), u, i, false);
        } else {
            arb_mul(argument + i, form->diagonal + i, u + i, STAGES_BITS);
        }
        add_dot(argument + i, stages_row(form->a, i), u, i, false);
    }
}

static condition *add_condition(condition_list *list, const expansion *e, slong index, slong order)
{
    const rooted_tree *tree = e->woods.trees + index;
    condition *c = APPEND(list->items, list->count);
    *c = (condition){.order = order,
                     .is_algebraic = order < tree->order,
                     .is_bushy = index == e->woods.end[tree->order - 1],
                     .is_tall = index + 1 == e->woods.end[tree->order],
                     .size = 1 / (fmpz_get_d(&tree->density) * tree->symmetry),
                     .terms = _arb_vec_init(list->stages)};
    return c;
}

/* Each implicit stage meets the algebraic equation, a Rosenbrock one at Y + u. */
static void add_algebraic(condition_list *list, const expansion *e, const stages *form, slong index)
{
    const rooted_tree *tree = e->woods.trees + index;
    condition *c = add_condition(list, e, index, tree->order - 1);
    c->size *= (double)tree->order;
    for (slong i = 0; i < form->count; i++) {
        arb_ptr term = c->terms + i;
        if (arb_is_zero(form->diagonal + i))
            continue;
        arb_mul_fmpz(term, arb_mat_entry(e->products, index, i), &tree->density, STAGES_BITS);
        arb_div_si(term, term, tree->order, STAGES_BITS);
        add_dot(term, stages_row(form->a, i), c->terms, i, true);
        if (form->kind == STAGES_DIAGONAL)
            arb_div(term, term, form->diagonal + i, STAGES_BITS);
    }
}

void conditions_init(condition_list *list, const stages *form, slong order)
{
    const bool has_algebraic = form->kind != STAGES_EXPLICIT;
    *list = (condition_list){.stages = form->count};
    expansion e;
    forest_init(&e.woods, 0);
    forest_reach(&e.woods, order + has_algebraic);
    arb_mat_init(e.products, e.woods.count, form->count);
    arb_mat_init(e.vectors, e.woods.count, form->count);
    arb_mat_init(e.arguments, e.woods.count, form->count);
    for (slong index = 0; index < e.woods.count; index++)
        expand_tree(&e, form, index);
    const slong *end = e.woods.end;
    for (slong n = 1; n <= order; n++) {
        for (slong index = end[n - 1]; index < end[n]; index++)
            _arb_vec_scalar_mul_fmpz(add_condition(list, &e, index, n)->terms,
                                     stages_row(e.vectors, index), form->count,
                                     &e.woods.trees[index].density, STAGES_BITS);
        /* With one branch, an algebraic condition repeats a differential one. */
        for (slong index = end[n]; has_algebraic && index < end[n + 1]; index++)
            if (e.woods.trees[index].trunk != 0)
                add_algebraic(list, &e, form, index);
    }
    arb_mat_clear(e.products);
    arb_mat_clear(e.vectors);
    arb_mat_clear(e.arguments);
    forest_clear(&e.woods);
}

void conditions_clear(condition_list *list)
{
    for (size_t k = 0; k < list->count; k++)
        _arb_vec_clear(list->items[k].terms, list->stages);
    free(list->items);
}

double condition_miss(const condition_list *list, const condition *c, arb_srcptr weights,
                      slong less)
{
    arb_t sum;
    arb_init(sum);
    arb_set_si(sum, -less);
    add_dot(sum, weights, c->terms, list->stages, false);
    const double miss = ball_estimate(sum);
    arb_clear(sum);
    return miss;
}
