/* Follow the exact flow from a stage for a time x. A tree's coefficient is then e(x), where e(0)
 * is the stage's own and e'(x) is the product of the e of the tree's branches. Block k of a
 * tableau weighs the derivative k + 1 of e at 0. A tree's vector holds e, e', ... for each stage.
 * The other forms keep e, and then what their blocks weigh.
 */
#include "audit/weights.h"

#include <math.h>
#include <stdlib.h>

#include "base/memory.h"

static const double MAX_WORK = 3e8, MAX_KEPT_BYTES = 5e8;

void ball_table_init(ball_table *table, const tableau *typed, ulong slack, slong bits)
{
    *table = (ball_table){.typed = typed, .bits = bits, .work_limit = MAX_WORK};
    const slong columns = tableau_width(typed) + 1;
    arb_mat_init(table->entries, typed->rows, columns);
    for (slong i = 0; i < tableau_size(typed); i++)
        entry_get_ball(arb_mat_entry(table->entries, i / columns, i % columns), typed->entries + i,
                       slack, bits);
}

void ball_table_clear(ball_table *table)
{
    arb_mat_clear(table->entries);
}

void forest_init_for(forest *f, const tableau *typed, slong pruned)
{
    forest_init_coloured(f, pruned, typed->form == TABLEAU_ADDITIVE ? typed->blocks : 1);
}

static slong vector_length(const tree_weights *w)
{
    return w->table->typed->stages + tableau_width(w->table->typed);
}

void tree_weights_init(tree_weights *w, ball_table *table, forest *woods, bool trusts_nodes)
{
    *w = (tree_weights){.table = table, .woods = woods};
    w->trusts_nodes = trusts_nodes && table->typed->form != TABLEAU_ADDITIVE;
    w->scratch = _arb_vec_init(vector_length(w));
}

void tree_weights_clear(tree_weights *w)
{
    for (slong i = 0; i < w->slots; i++)
        if (w->kept[i] != NULL)
            _arb_vec_clear(w->kept[i], vector_length(w));
    free(w->kept);
    _arb_vec_clear(w->scratch, vector_length(w));
}

bool tree_weights_spent(const tree_weights *w)
{
    const double ball_bytes = sizeof(arb_struct) + (double)w->table->bits / 8;
    return w->table->work > w->table->work_limit ||
           (double)(w->kept_count * vector_length(w)) * ball_bytes > MAX_KEPT_BYTES;
}

static void charge(ball_table *table, slong products)
{
    table->work += (double)products * (1 + pow((double)table->bits / 400, 1.6));
}

static void weigh(arb_t sum, ball_table *table, slong row, arb_srcptr derivatives)
{
    const tableau *typed = table->typed;
    const slong width = tableau_is_rosenbrock(typed) ? typed->stages : tableau_width(typed);
    arb_dot(sum, NULL, 0, arb_mat_entry(table->entries, row, 0), 1, derivatives, 1, width,
            table->bits);
    charge(table, width);
}

static arb_srcptr vector_of(tree_weights *w, slong tree);

/* e', e'', ... by Leibniz's rule. */
static void apply_leibniz(arb_ptr derivatives, tree_weights *w, arb_srcptr trunk, arb_srcptr branch)
{
    const slong stages = w->table->typed->stages, blocks = w->table->typed->blocks;
    arb_t term;
    arb_init(term);
    for (slong k = 0; k < blocks; k++) {
        for (slong i = 0, choose = 1; i <= k; choose = choose * (k - i) / (i + 1), i++) {
            for (slong j = 0; j < stages; j++) {
                arb_mul(term, trunk + i * stages + j, branch + (k - i) * stages + j,
                        w->table->bits);
                arb_addmul_si(derivatives + k * stages + j, term, choose, w->table->bits);
            }
        }
    }
    charge(w->table, 2 * stages * blocks * (blocks + 1));
    arb_clear(term);
}

/* The second block holds what f gives each stage, and the first gets the stage's increment. J adds
 * to a tree with a single branch: `alone` is then the increments of that branch, and else NULL. */
static void solve_stages(arb_ptr increments, ball_table *table, arb_srcptr alone)
{
    const slong stages = table->typed->stages;
    for (slong i = 0; i < stages; i++) {
        arb_srcptr coupling = arb_mat_entry(table->entries, i, stages),
                   from_f = increments + stages + i;
        if (table->typed->form == TABLEAU_ROSENBROCK) {
            arb_dot(increments + i, from_f, 0, coupling, 1, alone, 1, alone != NULL ? i + 1 : 0,
                    table->bits);
            continue;
        }
        arb_dot(increments + i, from_f, 0, coupling, 1, increments, 1, i, table->bits);
        if (alone != NULL)
            arb_add(increments + i, increments + i, alone + i, table->bits);
        arb_mul(increments + i, increments + i, coupling + i, table->bits);
    }
    charge(table, stages * stages);
}

static void differentiate(arb_ptr derivatives, tree_weights *w, slong tree)
{
    const tableau *typed = w->table->typed;
    const slong stages = typed->stages, width = tableau_width(typed);
    const rooted_tree *shape = w->woods->trees + tree;
    const bool is_rosenbrock = tableau_is_rosenbrock(typed);
    arb_srcptr trunk = shape->order > 1 ? vector_of(w, shape->trunk) + stages : NULL;
    arb_srcptr branch = shape->order > 1 ? vector_of(w, shape->branch) : NULL;
    _arb_vec_zero(derivatives, width);
    if (shape->order == 1) {
        for (slong j = 0; j < stages; j++)
            arb_one(derivatives + (tree + is_rosenbrock) * stages + j);
    } else if (typed->form == TABLEAU_RUNGE_KUTTA) {
        apply_leibniz(derivatives, w, trunk, branch);
    } else {
        for (slong j = is_rosenbrock ? stages : 0; j < width; j++)
            arb_mul(derivatives + j, trunk + j, branch + j % stages, w->table->bits);
        charge(w->table, 4 * width);
    }
    if (is_rosenbrock)
        solve_stages(derivatives, w->table,
                     branch != NULL && shape->trunk == 0 ? branch + stages : NULL);
}

void ball_table_sum_nodes(ball_table *table)
{
    const tableau *typed = table->typed;
    forest leaf;
    tree_weights w;
    forest_init(&leaf, 0);
    tree_weights_init(&w, table, &leaf, true);
    for (slong i = 0; i < typed->stages; i++)
        if (tableau_node(typed, i)->typed == NULL)
            weigh(arb_mat_entry(table->entries, i, tableau_width(typed)), table, i,
                  vector_of(&w, 0) + typed->stages);
    tree_weights_clear(&w);
    forest_clear(&leaf);
}

static arb_srcptr vector_of(tree_weights *w, slong tree)
{
    while (w->slots <= tree)
        w->kept = memory_extend(w->kept, (size_t)w->slots++, sizeof(arb_struct *));
    if (w->kept[tree] != NULL)
        return w->kept[tree];
    const tableau *typed = w->table->typed;
    arb_ptr vector = _arb_vec_init(vector_length(w));
    differentiate(vector + typed->stages, w, tree);
    /* Only a branch needs e itself. */
    const slong order = w->woods->trees[tree].order;
    const bool is_branch = order == 1 || order > w->woods->pruned;
    for (slong i = 0; is_branch && i < typed->stages; i++) {
        if (tree == 0 && w->trusts_nodes)
            arb_set(vector + i, arb_mat_entry(w->table->entries, i, tableau_width(typed)));
        else
            weigh(vector + i, w->table, i, vector + typed->stages);
    }
    w->kept_count++;
    return w->kept[tree] = vector;
}

void tree_residual(arb_t residual, tree_weights *w, slong tree, slong row)
{
    const tableau *typed = w->table->typed;
    const slong bits = w->table->bits;
    arb_ptr exact = w->scratch, derivatives = w->scratch + typed->stages;
    if (tree < w->slots && w->kept[tree] != NULL)
        derivatives = w->kept[tree] + typed->stages;
    else
        differentiate(derivatives, w, tree);
    weigh(residual, w->table, row, derivatives);
    arb_pow_ui(exact, arb_mat_entry(w->table->entries, row, tableau_width(typed)),
               (ulong)w->woods->trees[tree].order, bits);
    arb_div_fmpz(exact, exact, &w->woods->trees[tree].density, bits);
    arb_sub(residual, residual, exact, bits);
}
