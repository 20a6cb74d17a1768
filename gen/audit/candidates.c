/* With the nodes held as typed, the early conditions are linear in the entries of one row. */
#include "audit/candidates.h"

#include <stdlib.h>

#include "base/memory.h"

enum { TREES_UP_TO = 5 };

void candidate_list_add(candidate_list *list, const change *first, const change *second)
{
    candidate *added = APPEND(list->items, list->count);
    for (const change *from = first; from != NULL && added->count < 2; from = second) {
        change *to = &added->changes[added->count++];
        *to = (change){.row = from->row, .column = from->column};
        arb_init(&to->value);
        arb_set(&to->value, &from->value);
    }
}

void candidate_list_clear(candidate_list *list)
{
    for (size_t i = 0; i < list->count; i++)
        for (slong k = 0; k < list->items[i].count; k++)
            arb_clear(&list->items[i].changes[k].value);
    free(list->items);
    *list = (candidate_list){0};
}

bool candidate_list_has(const candidate_list *list, const candidate *c)
{
    for (size_t i = 0; i < list->count; i++) {
        const candidate *other = list->items + i;
        bool same = other->count == c->count;
        for (slong k = 0; same && k < c->count; k++)
            same = other->changes[k].row == c->changes[k].row &&
                   other->changes[k].column == c->changes[k].column &&
                   arb_overlaps(&other->changes[k].value, &c->changes[k].value);
        if (same)
            return true;
    }
    return false;
}

bool candidate_is_sharp(const candidate *c, const ball_table *table, slong blur_bits)
{
    mag_t widest;
    mag_init(widest);
    mag_set_ui_2exp_si(widest, 1, -table->bits / 2);
    for (slong i = 0; i < arb_mat_nrows(table->entries); i++)
        for (slong j = 0; j < arb_mat_ncols(table->entries); j++)
            mag_max(widest, widest, arb_radref(arb_mat_entry(table->entries, i, j)));
    mag_mul_2exp_si(widest, widest, blur_bits);
    const bool sharp = mag_cmp(arb_radref(&c->changes[0].value), widest) <= 0 &&
                       mag_cmp(arb_radref(&c->changes[c->count - 1].value), widest) <= 0;
    mag_clear(widest);
    return sharp;
}

void candidate_swap(candidate *c, ball_table *table)
{
    for (change *each = c->changes; each < c->changes + c->count; each++)
        arb_swap(&each->value, arb_mat_entry(table->entries, each->row, each->column));
}

typedef struct {
    ball_table *table;
    slong row, judged; /* the row that changes, and the row whose conditions are solved */
    forest woods;
    slong count;      /* of equations: the row's sum, and then one for each other tree */
    arb_mat_t slopes; /* for each column, and last the residuals themselves */
} equations;

static void residuals(arb_ptr values, equations *e)
{
    tree_weights w;
    tree_weights_init(&w, e->table, &e->woods, true);
    for (slong tree = 0; tree < e->count; tree++)
        tree_residual(values + tree, &w, tree, tree == 0 ? e->row : e->judged);
    tree_weights_clear(&w);
}

/* The slopes of a column that may not change stay 0. */
static void equations_init(equations *e, ball_table *table, slong row, bool by_trees)
{
    const tableau *typed = table->typed;
    const slong width = tableau_width(typed), last = row + tableau_reach(typed);
    *e = (equations){.table = table, .row = row};
    e->judged = by_trees ? FLINT_MAX(row, tableau_result(typed)) : row;
    forest_init(&e->woods, by_trees ? 0 : FOREST_MAX_ORDER);
    forest_reach(&e->woods, by_trees ? TREES_UP_TO : typed->blocks + 2);
    e->count = e->woods.count;
    arb_mat_init(e->slopes, width + 1, e->count);
    arb_ptr base = arb_mat_entry(e->slopes, width, 0);
    residuals(base, e);
    arb_t kept;
    arb_init(kept);
    for (slong j = 0; j < width && table->work < table->work_limit; j++) {
        if (j % typed->stages > last)
            continue;
        arb_ptr own = arb_mat_entry(table->entries, row, j), slope = arb_mat_entry(e->slopes, j, 0);
        arb_add_ui(kept, own, 1, table->bits);
        arb_swap(kept, own);
        residuals(slope, e);
        arb_swap(kept, own);
        _arb_vec_sub(slope, slope, base, e->count, table->bits);
    }
    arb_clear(kept);
}

/* The minor of two columns in two equations. */
static void minor_of(arb_t minor, const equations *e, const slong columns[2], slong first,
                     slong second)
{
    arb_mul(minor, arb_mat_entry(e->slopes, columns[0], first),
            arb_mat_entry(e->slopes, columns[1], second), e->table->bits);
    arb_submul(minor, arb_mat_entry(e->slopes, columns[1], first),
               arb_mat_entry(e->slopes, columns[0], second), e->table->bits);
}

/* Turns the excess of an entry into its new value; false if that may be no change. */
static bool subtract_excess(change *c, const equations *e)
{
    const bool moves = !arb_contains_zero(&c->value);
    arb_sub(&c->value, arb_mat_entry(e->table->entries, c->row, c->column), &c->value,
            e->table->bits);
    return moves;
}

static slong first_equation(const equations *e, slong column)
{
    slong first = 0;
    while (first < e->count && arb_contains_zero(arb_mat_entry(e->slopes, column, first)))
        first++;
    return first;
}

static void solve_one(candidate_list *list, const equations *e, slong column)
{
    const slong first = first_equation(e, column), base = tableau_width(e->table->typed);
    if (first == e->count)
        return;
    change c = {.row = e->row, .column = column};
    arb_init(&c.value);
    arb_div(&c.value, arb_mat_entry(e->slopes, base, first),
            arb_mat_entry(e->slopes, column, first), e->table->bits);
    if (subtract_excess(&c, e))
        candidate_list_add(list, &c, NULL);
    arb_clear(&c.value);
}

/* Cramer's rule, on the first two equations that are independent. */
static void solve_two(candidate_list *list, const equations *e, slong left, slong right)
{
    const slong first = FLINT_MIN(first_equation(e, left), first_equation(e, right));
    const slong base = tableau_width(e->table->typed);
    change c[2] = {{.row = e->row, .column = left}, {.row = e->row, .column = right}};
    arb_t determinant;
    arb_init(determinant);
    slong second = first;
    while (arb_contains_zero(determinant) && ++second < e->count)
        minor_of(determinant, e, (slong[]){left, right}, first, second);
    bool moves = second < e->count;
    for (int k = 0; k < 2; k++) {
        arb_init(&c[k].value);
        if (moves)
            minor_of(&c[k].value, e, (slong[]){k ? left : base, k ? base : right}, first, second);
        arb_div(&c[k].value, &c[k].value, determinant, e->table->bits);
        moves = moves && subtract_excess(c + k, e);
    }
    if (moves)
        candidate_list_add(list, c, c + 1);
    arb_clear(&c[1].value);
    arb_clear(&c[0].value);
    arb_clear(determinant);
}

/* The node too may be the misprint. */
static void solve_node(candidate_list *list, const equations *e)
{
    const slong width = tableau_width(e->table->typed);
    change c = {.row = e->row, .column = width};
    arb_init(&c.value);
    for (slong j = 0; j < e->table->typed->stages; j++)
        arb_add(&c.value, &c.value, arb_mat_entry(e->table->entries, e->row, j), e->table->bits);
    if (!arb_overlaps(&c.value, arb_mat_entry(e->table->entries, e->row, width)))
        candidate_list_add(list, &c, NULL);
    arb_clear(&c.value);
}

void candidates_for_row(candidate_list *list, ball_table *table, slong row, slong entries,
                        bool by_trees)
{
    const slong width = tableau_width(table->typed);
    equations e;
    equations_init(&e, table, row, by_trees);
    if (entries == 1 && row < table->typed->stages)
        solve_node(list, &e);
    for (slong left = 0; left < width && table->work < table->work_limit; left++) {
        if (entries == 1)
            solve_one(list, &e, left);
        for (slong right = left + 1; entries == 2 && right < width; right++)
            solve_two(list, &e, left, right);
        table->work += (double)(1000 * (entries - 1) * (width - left));
    }
    arb_mat_clear(e.slopes);
    forest_clear(&e.woods);
}
