/* A bipartite matching by augmenting paths, found breadth first so that few pairs change. */
#include "model/pairing.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "model/jacobian.h"

#define NONE SIZE_MAX

enum { ROW_OF, COLUMN_OF, CAME_FROM, SEEN_BY, QUEUE, FIRST_OF_MASS, FIRST_OF_JACOBIAN, ARRAYS };

typedef struct {
    const sparse_terms *patterns[2]; /* M, then the Jacobian */
    size_t *array[ARRAYS];
} matching;

static void flip_path(const matching *found, size_t column)
{
    while (column != NONE) {
        const size_t row = found->array[CAME_FROM][column], freed = found->array[COLUMN_OF][row];
        found->array[ROW_OF][column] = row;
        found->array[COLUMN_OF][row] = column;
        column = freed;
    }
}

/* Pairs one more row, using the first `patterns` of the two. */
static void augment(const matching *found, size_t start, size_t patterns)
{
    size_t *const *a = found->array;
    const size_t search = 2 * start + patterns;
    a[QUEUE][0] = start;
    for (size_t head = 0, tail = 1; head < tail; head++) {
        const size_t row = a[QUEUE][head];
        for (size_t p = 0; p < patterns; p++) {
            const sparse_terms *pattern = found->patterns[p];
            for (size_t e = a[FIRST_OF_MASS + p][row];
                 e < pattern->count && pattern->rows[e] == row; e++) {
                const size_t column = pattern->columns[e];
                if (a[SEEN_BY][column] == search)
                    continue;
                a[SEEN_BY][column] = search;
                a[CAME_FROM][column] = row;
                if (a[ROW_OF][column] == NONE) {
                    flip_path(found, column);
                    return;
                }
                a[QUEUE][tail++] = a[ROW_OF][column];
            }
        }
    }
}

static void reorder(model *m, const matching *found)
{
    const size_t n = m->rates.count;
    sparse_terms mass = {0};
    term *rates = memcpy(memory_new(n, sizeof(term)), m->rates.terms, n * sizeof(term));
    for (size_t i = 0; i < n; i++) {
        const size_t row = found->array[ROW_OF][i];
        m->rates.terms[i] = rates[row];
        for (size_t e = found->array[FIRST_OF_MASS][row];
             e < m->mass.count && m->mass.rows[e] == row; e++)
            sparse_terms_add(&mass, i, m->mass.columns[e], m->mass.terms[e]);
    }
    free(rates);
    sparse_terms_clear(&m->mass);
    m->mass = mass;
}

bool model_pair_equations(model *m, fault *why)
{
    const size_t n = m->rates.count;
    sparse_terms jacobian;
    bool ok = jacobian_init(&jacobian, &m->graph, m->rates.terms, n, why);
    matching found = {{&m->mass, &jacobian}, {0}};
    for (size_t k = 0; k < ARRAYS; k++)
        found.array[k] = memset(memory_new(n, sizeof(size_t)), 0xff, n * sizeof(size_t));
    for (size_t p = 0; p < 2; p++)
        for (size_t e = found.patterns[p]->count; e-- > 0;)
            found.array[FIRST_OF_MASS + p][found.patterns[p]->rows[e]] = e;
    for (size_t patterns = 1; patterns <= 2; patterns++)
        for (size_t row = 0; row < n; row++)
            if (found.array[COLUMN_OF][row] == NONE)
                augment(&found, row, patterns);
    for (size_t i = 0; ok && i < n; i++)
        if (found.array[ROW_OF][i] == NONE)
            ok = FAIL_AT(why, m->mass_at, "no equation is left to determine '%s'",
                         m->rates.names[i]);
    if (ok)
        reorder(m, &found);
    for (size_t k = 0; k < ARRAYS; k++)
        free(found.array[k]);
    sparse_terms_clear(&jacobian);
    return ok;
}
