/* Markowitz (1957), on the diagonal. The work is in proportion to the updates. */
#include "emit/elimination.h"

#include <stdlib.h>

#include "base/memory.h"

/* A row or a column, without its diagonal. `left` counts the entries not yet eliminated. */
typedef struct {
    size_t *others, count, left;
} line;

/* Among pivots of one cost, that with the shortest chain of pivots before it goes first. Successive
 * rows are then seldom dependent, and a processor can overlap them. */
typedef struct {
    size_t cost, depth, state;
} candidate;

typedef struct {
    size_t size;
    line *rows, *columns;
    size_t *depths;
    const size_t *stage; /* NOWHERE until a state is eliminated */
    uint64_t *keys;      /* a hash table of 1 + row * size + column; its size is a power of two */
    size_t key_count, slot_count;
    candidate *heap; /* it keeps stale ones, which are passed over */
    size_t heap_count, heap_room;
} active_matrix;

static uint64_t *slot_for(const active_matrix *a, uint64_t key)
{
    size_t slot = (size_t)(key * UINT64_C(0x9e3779b97f4a7c15) >> 32) & (a->slot_count - 1);
    while (a->keys[slot] != 0 && a->keys[slot] != key)
        slot = (slot + 1) & (a->slot_count - 1);
    return &a->keys[slot];
}

static void grow_keys(active_matrix *a)
{
    uint64_t *old = a->keys;
    const size_t old_count = a->slot_count;
    a->slot_count = FLINT_MAX(2 * old_count, 64);
    a->keys = memory_new(a->slot_count, sizeof *a->keys);
    for (size_t slot = 0; slot < old_count; slot++)
        if (old[slot] != 0)
            *slot_for(a, old[slot]) = old[slot];
    free(old);
}

static void extend_line(line *own, size_t other)
{
    *APPEND(own->others, own->count) = other;
    own->left++;
}

static void add_entry(active_matrix *a, size_t row, size_t column)
{
    if (2 * a->key_count >= a->slot_count)
        grow_keys(a);
    const uint64_t key = 1 + (uint64_t)row * a->size + column;
    uint64_t *slot = slot_for(a, key);
    if (row == column || *slot == key)
        return;
    *slot = key;
    a->key_count++;
    extend_line(&a->rows[row], column);
    extend_line(&a->columns[column], row);
}

static candidate candidate_for(const active_matrix *a, size_t state)
{
    return (candidate){a->rows[state].left * a->columns[state].left, a->depths[state], state};
}

static bool precedes(candidate x, candidate y)
{
    if (x.cost != y.cost)
        return x.cost < y.cost;
    return x.depth != y.depth ? x.depth < y.depth : x.state < y.state;
}

static void offer(active_matrix *a, size_t state)
{
    const candidate own = candidate_for(a, state);
    if (a->heap_count == a->heap_room) {
        a->heap_room *= 2;
        a->heap = memory_resize(a->heap, a->heap_room, sizeof *a->heap);
    }
    size_t at = a->heap_count++;
    for (; at > 0 && precedes(own, a->heap[(at - 1) / 2]); at = (at - 1) / 2)
        a->heap[at] = a->heap[(at - 1) / 2];
    a->heap[at] = own;
}

static candidate take_first(active_matrix *a)
{
    const candidate first = a->heap[0], last = a->heap[--a->heap_count];
    size_t at = 0;
    for (size_t child = 1; child < a->heap_count; at = child, child = 2 * at + 1) {
        child += child + 1 < a->heap_count && precedes(a->heap[child + 1], a->heap[child]);
        if (!precedes(a->heap[child], last))
            break;
        a->heap[at] = a->heap[child];
    }
    a->heap[at] = last;
    return first;
}

static candidate next_pivot(active_matrix *a)
{
    for (;;) {
        const candidate first = take_first(a), now = candidate_for(a, first.state);
        if (a->stage[first.state] == NOWHERE && first.cost == now.cost && first.depth == now.depth)
            return first;
    }
}

/* Leaves in a pivot's line only what is still active, and takes the pivot from the crossing lines.
 */
static void retire_line(const active_matrix *a, line *own, line *crossing, size_t depth)
{
    size_t kept = 0;
    for (size_t k = 0; k < own->count; k++) {
        const size_t other = own->others[k];
        if (a->stage[other] != NOWHERE)
            continue;
        own->others[kept++] = other;
        crossing[other].left--;
        a->depths[other] = FLINT_MAX(a->depths[other], depth + 1);
    }
    own->count = kept;
}

static void eliminate(active_matrix *a, candidate pivot)
{
    line *row = &a->rows[pivot.state], *column = &a->columns[pivot.state];
    retire_line(a, row, a->columns, pivot.depth);
    retire_line(a, column, a->rows, pivot.depth);
    for (size_t i = 0; i < column->count; i++)
        for (size_t j = 0; j < row->count; j++)
            add_entry(a, column->others[i], row->others[j]);
    for (size_t k = 0; k < row->count + column->count; k++)
        offer(a, k < row->count ? row->others[k] : column->others[k - row->count]);
}

static bool choose_order(elimination *lu, active_matrix *a, size_t most)
{
    for (size_t state = 0; state < lu->size; state++) {
        lu->stage[state] = NOWHERE;
        offer(a, state);
    }
    for (size_t stage = 0; stage < lu->size; stage++) {
        const candidate pivot = next_pivot(a);
        if (lu->size + a->key_count > most || pivot.cost > most)
            return false;
        lu->order[stage] = pivot.state;
        lu->stage[pivot.state] = stage;
        lu->updates += pivot.cost;
        eliminate(a, pivot);
    }
    return true;
}

static int by_row_and_column(const void *a, const void *b)
{
    const factor_entry *x = a, *y = b;
    if (x->row != y->row)
        return x->row < y->row ? -1 : 1;
    return (x->column > y->column) - (x->column < y->column);
}

static void list_entries(elimination *lu, const active_matrix *a)
{
    lu->entries = memory_new(lu->size + a->key_count, sizeof *lu->entries);
    for (size_t i = 0; i < lu->size; i++)
        lu->entries[lu->count++] = (factor_entry){i, i, NOWHERE, NOWHERE};
    for (size_t slot = 0; slot < a->slot_count; slot++)
        if (a->keys[slot] != 0)
            lu->entries[lu->count++] =
                (factor_entry){lu->stage[(a->keys[slot] - 1) / lu->size],
                               lu->stage[(a->keys[slot] - 1) % lu->size], NOWHERE, NOWHERE};
    qsort(lu->entries, lu->count, sizeof *lu->entries, by_row_and_column);
    lu->starts = memory_new(lu->size + 1, sizeof *lu->starts);
    for (size_t e = 0; e < lu->count; e++)
        lu->starts[lu->entries[e].row + 1] = e + 1;
}

size_t elimination_find(const elimination *lu, size_t row, size_t column)
{
    const factor_entry wanted = {.row = row, .column = column};
    const factor_entry *found =
        bsearch(&wanted, lu->entries + lu->starts[row], lu->starts[row + 1] - lu->starts[row],
                sizeof wanted, by_row_and_column);
    return found != NULL ? (size_t)(found - lu->entries) : NOWHERE;
}

static factor_entry *entry_for(const elimination *lu, const sparse_terms *matrix, size_t e)
{
    return &lu->entries[elimination_find(lu, lu->stage[matrix->rows[e]],
                                         lu->stage[matrix->columns[e]])];
}

static void active_matrix_clear(active_matrix *a)
{
    for (size_t i = 0; i < a->size; i++) {
        free(a->rows[i].others);
        free(a->columns[i].others);
    }
    free(a->rows);
    free(a->columns);
    free(a->depths);
    free(a->keys);
    free(a->heap);
}

bool elimination_init(elimination *lu, const sparse_terms *matrix, const sparse_terms *mass,
                      size_t size, size_t most)
{
    *lu = (elimination){.size = size,
                        .has_mass = mass != NULL,
                        .order = memory_new(size, sizeof(size_t)),
                        .stage = memory_new(size, sizeof(size_t))};
    active_matrix a = {.size = size,
                       .rows = memory_new(size, sizeof(line)),
                       .columns = memory_new(size, sizeof(line)),
                       .depths = memory_new(size, sizeof(size_t)),
                       .stage = lu->stage,
                       .heap = memory_new(size + 1, sizeof(candidate)),
                       .heap_room = size + 1};
    for (size_t e = 0; e < matrix->count; e++)
        add_entry(&a, matrix->rows[e], matrix->columns[e]);
    for (size_t e = 0; mass != NULL && e < mass->count; e++)
        add_entry(&a, mass->rows[e], mass->columns[e]);
    const bool fits = choose_order(lu, &a, most);
    if (fits) {
        list_entries(lu, &a);
        for (size_t e = 0; e < matrix->count; e++)
            entry_for(lu, matrix, e)->source = e;
        for (size_t e = 0; mass != NULL && e < mass->count; e++)
            entry_for(lu, mass, e)->mass = e;
    } else {
        elimination_clear(lu);
    }
    active_matrix_clear(&a);
    return fits;
}

void elimination_clear(elimination *lu)
{
    free(lu->order);
    free(lu->stage);
    free(lu->entries);
    free(lu->starts);
    *lu = (elimination){0};
}
