/* Follow the exact flow from a stage for a time x. A tree's coefficient is then e(x), where e(0)
 * is the stage's own and e'(x) is the product of the e of the tree's branches. Block k of a
 * tableau weighs the derivative k + 1 of e at 0. A tree's vector holds e, e', ... for each stage.
 */
#include "audit/weights.h"

#include <math.h>
#include <stdlib.h>

#include "base/memory.h"
#include "base/surd_ball.h"

static const double MAX_WORK = 3e8, MAX_KEPT_BYTES = 5e8;

void ball_table_init(ball_table *table, const tableau *typed, ulong slack, slong bits)
{
    *table = (ball_table){.typed = typed, .bits = bits, .work_limit = MAX_WORK};
    const slong columns = tableau_width(typed) + 1;
    arb_mat_init(table->entries, typed->rows, columns);
    for (slong i = 0; i < typed->rows * columns; i++) {
        arb_ptr ball = arb_mat_entry(table->entries, i / columns, i % columns);
        surd_get_ball(ball, &typed->entries[i].value, bits);
        for (ulong times = 0; times < slack; times++)
            arb_add_error_mag(ball, &typed->entries[i].rounding);
    }
}

void ball_table_clear(ball_table *table)
{
    arb_mat_clear(table->entries);
}

static slong vector_length(const tree_weights *w)
{
    return w->table->typed->stages + tableau_width(w->table->typed);
}

void tree_weights_init(tree_weights *w, ball_table *table, forest *woods, bool trusts_nodes)
{
    *w = (tree_weights){.table = table, .woods = woods, .trusts_nodes = trusts_nodes};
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
    const slong width = tableau_width(table->typed);
    arb_dot(sum, NULL, 0, arb_mat_entry(table->entries, row, 0), 1, derivatives, 1, width,
            table->bits);
    charge(table, width);
}

static arb_srcptr vector_of(tree_weights *w, slong tree);

/* e', e'', ... by Leibniz's rule. */
static void differentiate(arb_ptr derivatives, tree_weights *w, slong tree)
{
    const slong stages = w->table->typed->stages, blocks = w->table->typed->blocks;
    _arb_vec_zero(derivatives, stages * blocks);
    for (slong j = 0; tree == 0 && j < stages; j++)
        arb_one(derivatives + j);
    if (tree == 0)
        return;
    arb_srcptr trunk = vector_of(w, w->woods->trees[tree].trunk) + stages;
    arb_srcptr branch = vector_of(w, w->woods->trees[tree].branch);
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
    const bool is_branch = tree == 0 || w->woods->trees[tree].order > w->woods->pruned;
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
