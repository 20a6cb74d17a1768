#include "emit/held.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"

size_t held_terms_place(held_terms *held, term a)
{
    if ((size_t)a >= held->known) {
        const size_t known = 2 * (size_t)a + 1;
        held->places = memory_resize(held->places, known, sizeof *held->places);
        memset(held->places + held->known, 0, (known - held->known) * sizeof *held->places);
        held->known = known;
    }
    if (held->places[a] == 0) {
        *APPEND(held->terms, held->count) = a;
        held->places[a] = held->count;
    }
    return held->places[a] - 1;
}

void held_terms_clear(held_terms *held)
{
    free(held->terms);
    free(held->places);
}
