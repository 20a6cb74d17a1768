#include "model/discs.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"

/* Rows that repeat come from arrays, of which few are interleaved. */
enum { RECENT_DISCS = 16 };

/* `places` holds 1 + the index of each term that has one. */
static size_t entry_index(discs *found, size_t *places, term entry)
{
    if (places[entry] == 0) {
        *APPEND(found->entries, found->entry_count) = entry;
        places[entry] = found->entry_count;
    }
    return places[entry] - 1;
}

/* Sets the disc of the row that starts at entry `first`, and returns where the next starts. */
static size_t read_disc(size_t *disc, discs *found, size_t *places, const sparse_terms *matrix,
                        size_t first)
{
    term centre = TERM_ZERO;
    size_t e = first;
    for (disc[0] = 0; e < matrix->count && matrix->rows[e] == matrix->rows[first]; e++) {
        if (matrix->columns[e] == matrix->rows[e])
            centre = matrix->terms[e];
        else
            disc[2 + disc[0]++] = entry_index(found, places, matrix->terms[e]);
    }
    disc[1] = entry_index(found, places, centre);
    return e;
}

static bool is_disc(const size_t *listed, const size_t *disc)
{
    return listed[0] == disc[0] && memcmp(listed, disc, (2 + disc[0]) * sizeof *disc) == 0;
}

void discs_init(discs *found, const graph *g, const sparse_terms *matrix)
{
    *found = (discs){0};
    size_t *places = memory_new((size_t)g->count, sizeof *places);
    size_t *disc = memory_new(2 + matrix->count, sizeof *disc);
    size_t starts[RECENT_DISCS] = {0}, count = 0;
    /* An empty matrix gets the disc {0}, since C has no empty arrays. */
    for (size_t e = 0; e < matrix->count || count == 0;) {
        e = read_disc(disc, found, places, matrix, e);
        bool is_new = true;
        for (size_t k = 0; k < count && k < RECENT_DISCS; k++)
            is_new = is_new && !is_disc(found->list + starts[k], disc);
        if (!is_new)
            continue;
        starts[count++ % RECENT_DISCS] = found->length;
        for (size_t k = 0; k < 2 + disc[0]; k++)
            *APPEND(found->list, found->length) = disc[k];
    }
    free(disc);
    free(places);
}

void discs_clear(discs *found)
{
    free(found->entries);
    free(found->list);
}
