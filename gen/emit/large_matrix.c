/* A sum of many states that many equations use would fill the Jacobian. So such a sum w = g becomes
 * an auxiliary unknown of the linear systems, with the equation 0 = g - w. Eliminating
 * them gives the Jacobian back. Long sums are split too, since their gradients grow as a square.
 */
#include "emit/large_matrix.h"

#include <stdint.h>
#include <stdlib.h>

#include "base/memory.h"
#include "model/evaluate.h"
#include "model/jacobian.h"
#include "model/pairing.h"

enum { LONGEST_ROW = 64, MOST_SPARED = 256, MOST_USERS = 1 << 20 };

/* The unknowns that term a depends on are items first[a] up to first[a + 1], in order. Lists
 * stop a little past LONGEST_ROW. */
typedef struct {
    int *items;
    size_t count, *first;
} dependencies;

static bool is_sum(const graph_node *node)
{
    return node->op == OP_ADD || node->op == OP_SUB;
}

/* For each term, the equations and sums that it reaches through no other sum. Caller frees. */
static size_t *count_users(const model *m)
{
    const graph *g = &m->graph;
    size_t *users = memory_new((size_t)g->count, sizeof *users);
    for (size_t i = 0; i < m->rates.count; i++)
        users[m->rates.terms[i]]++;
    for (term a = g->count - 1; a >= 0; a--) {
        const graph_node *node = &g->nodes[a];
        for (int k = 0; users[a] > 0 && node->moves && k < 3 && node->operands[k] != NO_TERM; k++)
            users[node->operands[k]] += is_sum(node) ? 1 : FLINT_MIN(users[a], MOST_USERS);
    }
    return users;
}

static void merge_operands(dependencies *known, const graph_node *node)
{
    size_t next[3] = {0, 0, 0}, end[3] = {0, 0, 0};
    for (int k = 0; k < 3 && node->operands[k] != NO_TERM; k++) {
        next[k] = known->first[node->operands[k]];
        end[k] = known->first[node->operands[k] + 1];
    }
    for (int listed = 0; listed <= LONGEST_ROW; listed++) {
        int least = INT32_MAX;
        for (int k = 0; k < 3; k++)
            least = next[k] < end[k] ? FLINT_MIN(least, known->items[next[k]]) : least;
        if (least == INT32_MAX)
            return;
        for (int k = 0; k < 3; k++)
            next[k] += next[k] < end[k] && known->items[next[k]] == least;
        *APPEND(known->items, known->count) = least;
    }
}

/* The sums that are to be auxiliary unknowns. Caller frees. */
static term *find_auxiliaries(size_t *count, bool *is_any_shared, const model *m)
{
    const graph *g = &m->graph;
    size_t *users = count_users(m);
    dependencies known = {.first = memory_new((size_t)g->count + 1, sizeof(size_t))};
    term *auxiliaries = NULL;
    *APPEND(known.items, known.count) = 0; /* so that there is an array */
    known.first[0] = known.count;
    for (term a = 0; a < g->count; a++) {
        const graph_node *node = &g->nodes[a];
        if (node->op == OP_STATE)
            *APPEND(known.items, known.count) = node->index;
        else if (users[a] > 0 && node->moves)
            merge_operands(&known, node);
        const size_t length = known.count - known.first[a];
        if (is_sum(node) && length > 1 &&
            (length > LONGEST_ROW || (length - 1) * (users[a] - 1) > MOST_SPARED)) {
            known.items[known.first[a]] = (int)(m->rates.count + *count);
            known.count = known.first[a] + 1;
            *APPEND(auxiliaries, *count) = a;
        }
        known.first[a + 1] = known.count;
        *is_any_shared |= is_sum(node) && users[a] > 1 && length > 0 &&
                          (size_t)known.items[known.count - 1] >= m->rates.count;
    }
    free(known.items);
    free(known.first);
    free(users);
    return auxiliaries;
}

bool large_matrix_spares_fill(const model *m)
{
    size_t count = 0;
    bool is_any_shared = false;
    free(find_auxiliaries(&count, &is_any_shared, m));
    return is_any_shared;
}

/* Puts each auxiliary unknown for its sum, or with `back` the sum for the unknown. */
static void exchange_auxiliaries(model *m, term *terms, size_t count, const term *sums,
                                 const term *unknowns, size_t auxiliaries, bool back)
{
    term *replacement = graph_no_replacements(&m->graph);
    for (size_t k = 0; k < auxiliaries; k++)
        replacement[back ? unknowns[k] : sums[k]] = back ? sums[k] : unknowns[k];
    if (auxiliaries > 0)
        graph_substitute(&m->graph, terms, count, replacement);
    free(replacement);
}

static bool extended_jacobian(sparse_terms *jacobian, size_t *auxiliaries, model *m, fault *why)
{
    graph *g = &m->graph;
    const size_t n = m->rates.count;
    bool is_any_shared = false;
    term *sums = find_auxiliaries(auxiliaries, &is_any_shared, m),
         *unknowns = memory_new(*auxiliaries, sizeof(term));
    term *rows = memory_new(n + 2 * *auxiliaries, sizeof(term)), *second = rows + n + *auxiliaries;
    for (size_t i = 0; i < n; i++)
        rows[i] = m->rates.terms[i];
    for (size_t k = 0; k < *auxiliaries; k++) {
        unknowns[k] = graph_leaf(g, OP_STATE, (int)(n + k));
        rows[n + k] = g->nodes[sums[k]].operands[0];
        second[k] = g->nodes[sums[k]].operands[1];
    }
    exchange_auxiliaries(m, rows, n + 2 * *auxiliaries, sums, unknowns, *auxiliaries, false);
    for (size_t k = 0; k < *auxiliaries; k++) {
        const bool adds = g->nodes[sums[k]].op == OP_ADD;
        rows[n + k] =
            graph_sub(g, (adds ? graph_add : graph_sub)(g, rows[n + k], second[k]), unknowns[k]);
    }
    const bool ok = jacobian_init(jacobian, g, rows, n + *auxiliaries, why);
    if (ok)
        exchange_auxiliaries(m, jacobian->terms, jacobian->count, sums, unknowns, *auxiliaries,
                             true);
    free(rows);
    free(unknowns);
    free(sums);
    return ok;
}

/* A row of M has its entries in the user's order. */
static void sort_rows(const sparse_terms *mass)
{
    for (size_t next = 1; next < mass->count; next++) {
        const size_t column = mass->columns[next];
        const term value = mass->terms[next];
        size_t e = next;
        for (; e > 0 && mass->rows[e - 1] == mass->rows[next] && mass->columns[e - 1] > column;
             e--) {
            mass->columns[e] = mass->columns[e - 1];
            mass->terms[e] = mass->terms[e - 1];
        }
        mass->columns[e] = column;
        mass->terms[e] = value;
    }
}

static size_t next_column(const sparse_terms *entries, size_t e, size_t row)
{
    return e < entries->count && entries->rows[e] == row ? entries->columns[e] : SIZE_MAX;
}

/* Returns whether the diagonal is full. C has no empty arrays, so there is at least one entry. */
static bool join_patterns(large_matrix *matrix, const sparse_terms *jacobian,
                          const sparse_terms *mass)
{
    const size_t most = jacobian->count + mass->count + 1;
    size_t of_jacobian = 0, of_mass = 0, diagonal = 0;
    matrix->starts = memory_new(matrix->size + 1, sizeof(size_t));
    matrix->columns = memory_new(most, sizeof(size_t));
    matrix->jacobian = memory_new(most, sizeof(term));
    matrix->mass = memory_new(most, sizeof(term));
    for (size_t row = 0; row < matrix->size; matrix->starts[++row] = matrix->count) {
        for (;;) {
            const size_t in_jacobian = next_column(jacobian, of_jacobian, row);
            const size_t in_mass = next_column(mass, of_mass, row), e = matrix->count;
            const size_t column = most == 1 && e == 0 ? 0 : FLINT_MIN(in_jacobian, in_mass);
            if (column == SIZE_MAX)
                break;
            matrix->columns[matrix->count++] = column;
            matrix->jacobian[e] = in_jacobian == column ? jacobian->terms[of_jacobian++] : NO_TERM;
            matrix->mass[e] = in_mass == column ? mass->terms[of_mass++] : NO_TERM;
            diagonal += column == row && most > 1;
        }
    }
    return diagonal == matrix->size;
}

static bool fill(large_matrix *matrix, bool *has_diagonal, model *m, fault *why)
{
    sparse_terms jacobian = {0};
    *matrix = (large_matrix){0};
    const bool ok = extended_jacobian(&jacobian, &matrix->auxiliaries, m, why);
    matrix->size = m->rates.count + matrix->auxiliaries;
    *has_diagonal = ok && join_patterns(matrix, &jacobian, &m->mass);
    sparse_terms_clear(&jacobian);
    return ok;
}

bool large_matrix_init(large_matrix *matrix, model *m, fault *why)
{
    bool has_diagonal = false;
    sort_rows(&m->mass);
    if (!fill(matrix, &has_diagonal, m, why))
        return false;
    if (has_diagonal || !m->has_mass)
        return true;
    large_matrix_clear(matrix);
    return model_pair_equations(m, why) && fill(matrix, &has_diagonal, m, why);
}

void large_matrix_clear(large_matrix *matrix)
{
    free(matrix->starts);
    free(matrix->columns);
    free(matrix->jacobian);
    free(matrix->mass);
    *matrix = (large_matrix){0};
}
