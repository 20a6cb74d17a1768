#include "model/folds.h"

#include <stdlib.h>

#include "base/memory.h"
#include "model/jacobian.h"

typedef struct {
    size_t rows[FOLDS_MAX_BLOCK + 1], columns[FOLDS_MAX_BLOCK + 1];
    size_t row_count, column_count; /* they stop just past the limit */
    term entries[FOLDS_MAX_BLOCK + 1][FOLDS_MAX_BLOCK + 1];
} block;

static size_t place_among(size_t *items, size_t *count, size_t item)
{
    size_t place = 0;
    while (place < *count && items[place] != item)
        place++;
    place = FLINT_MIN(place, FOLDS_MAX_BLOCK);
    items[place] = item;
    *count = FLINT_MAX(*count, place + 1);
    return place;
}

/* By minors along each row in turn. `used` has a bit for each column that is struck out. */
static term determinant(graph *g, const block *own, size_t row, unsigned used)
{
    term sum = row == own->row_count ? TERM_ONE : TERM_ZERO;
    for (size_t j = 0, seen = 0; row < own->row_count && j < own->column_count; j++) {
        if (used >> j & 1)
            continue;
        const term minor = determinant(g, own, row + 1, used | 1U << j);
        sum = (seen++ % 2 == 0 ? graph_add : graph_sub)(g, sum,
                                                        graph_mul(g, own->entries[row][j], minor));
    }
    return sum;
}

static size_t root_of(size_t *parents, size_t item)
{
    while (parents[item] != item)
        item = parents[item] = parents[parents[item]];
    return item;
}

/* The entries of the Jacobian in the rows and columns where M has none. */
static sparse_terms algebraic_entries(model *m)
{
    const size_t n = m->rates.count;
    term *equations = memory_copy(m->rates.terms, n, sizeof(term));
    bool *is_differential = memory_new(n, sizeof(bool));
    for (size_t e = 0; e < m->mass.count; e++) {
        equations[m->mass.rows[e]] = TERM_ZERO;
        is_differential[m->mass.columns[e]] = true;
    }
    sparse_terms all = {0}, kept = {0};
    fault too_large;
    const bool ok = jacobian_init(&all, &m->graph, equations, n, &too_large);
    for (size_t e = 0; ok && e < all.count; e++)
        if (!is_differential[all.columns[e]])
            sparse_terms_add(&kept, all.rows[e], all.columns[e], all.terms[e]);
    sparse_terms_clear(&all);
    free(is_differential);
    free(equations);
    return kept;
}

term_list algebraic_determinants(model *m)
{
    const size_t n = m->rates.count;
    term_list found = {0};
    sparse_terms entries = m->has_mass ? algebraic_entries(m) : (sparse_terms){0};
    size_t *parents = memory_new(n, sizeof *parents);
    block *blocks = memory_new(entries.count > 0 ? n : 0, sizeof *blocks);
    for (size_t i = 0; i < n; i++)
        parents[i] = i;
    for (size_t e = 1; e < entries.count; e++)
        if (entries.rows[e] == entries.rows[e - 1])
            parents[root_of(parents, entries.columns[e])] =
                root_of(parents, entries.columns[e - 1]);
    for (size_t e = 0; e < entries.count; e++) {
        block *own = &blocks[root_of(parents, entries.columns[e])];
        const size_t row = place_among(own->rows, &own->row_count, entries.rows[e]);
        own->entries[row][place_among(own->columns, &own->column_count, entries.columns[e])] =
            entries.terms[e];
    }
    for (const block *own = blocks; entries.count > 0 && own < blocks + n; own++) {
        const bool is_small =
            own->row_count == own->column_count && own->row_count <= FOLDS_MAX_BLOCK;
        const term value = is_small ? determinant(&m->graph, own, 0, 0) : TERM_ONE;
        if (m->graph.nodes[value].moves)
            term_list_add(&found, value);
    }
    free(blocks);
    free(parents);
    sparse_terms_clear(&entries);
    return found;
}
