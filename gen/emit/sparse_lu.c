#include "emit/sparse_lu.h"

#include <stdint.h>
#include <stdlib.h>

#include "base/memory.h"

#define NOWHERE SIZE_MAX

typedef struct {
    bool present;
    bool updated;  /* M or elimination adds to it, so it is complex */
    size_t source; /* its index in a[], or NOWHERE */
    size_t mass;   /* its index in mass[], or NOWHERE */
    size_t slot;   /* its index in lu[], or NOWHERE if it stays in a[] */
} entry;

typedef struct {
    size_t size;
    entry *entries;
    bool has_mass;
    size_t *order; /* the state eliminated at each stage */
} pattern;

static entry *by_state(const pattern *p, size_t row, size_t column)
{
    return &p->entries[row * p->size + column];
}

static entry *by_stage(const pattern *p, size_t row, size_t column)
{
    return by_state(p, p->order[row], p->order[column]);
}

/* Markowitz's count: the updates that this diagonal pivot would cost now. */
static size_t pivot_cost(const pattern *p, size_t stage, size_t candidate)
{
    size_t in_row = 0, in_column = 0;
    for (size_t other = stage; other < p->size; other++) {
        in_row += other != candidate && by_stage(p, candidate, other)->present;
        in_column += other != candidate && by_stage(p, other, candidate)->present;
    }
    return in_row * in_column;
}

static bool eliminate(pattern *p)
{
    size_t updates = 0;
    for (size_t stage = 0; stage < p->size; stage++) {
        size_t best = stage, least = SIZE_MAX;
        for (size_t candidate = stage; candidate < p->size && least > 0; candidate++) {
            const size_t cost = pivot_cost(p, stage, candidate);
            best = cost < least ? candidate : best;
            least = cost < least ? cost : least;
        }
        const size_t state = p->order[best];
        p->order[best] = p->order[stage];
        p->order[stage] = state;
        for (size_t i = stage + 1; i < p->size; i++) {
            updates += by_stage(p, stage, i)->present + by_stage(p, i, stage)->present;
            for (size_t j = stage + 1; by_stage(p, i, stage)->present && j < p->size; j++)
                if (by_stage(p, stage, j)->present)
                    by_stage(p, i, j)->present = by_stage(p, i, j)->updated = true;
        }
        updates += least;
        if (updates > SPARSE_LU_MAX_UPDATES)
            return false;
    }
    return true;
}

/* With a mass matrix the rows have no common scale, so the size of a pivot tells nothing. */
static void assign_slots(sparse_lu *lu, const pattern *p)
{
    for (size_t i = 0; i < p->size; i++)
        for (size_t j = 0; j < i + !p->has_mass; j++)
            if (by_stage(p, i, j)->present)
                by_stage(p, i, j)->slot = lu->stored++;
    lu->watched = lu->stored;
    for (size_t i = 0; i < p->size; i++)
        for (size_t j = i + !p->has_mass; j < p->size; j++)
            if (by_stage(p, i, j)->updated || i == j)
                by_stage(p, i, j)->slot = lu->stored++;
}

/* target -= factor * other[index] */
static void print_update(text *out, const char *target, const entry *factor, const char *other,
                         size_t index)
{
    const bool real = factor->slot == NOWHERE;
    text_printf(out, "    %s = smith_csub%s(%s, %s[%zu], %s[%zu]);\n", target,
                real ? "scale" : "mul", target, real ? "a" : "lu",
                real ? factor->source : factor->slot, other, index);
}

static void print_start(text *out, const entry *own, bool has_unit_mass)
{
    char *shifted = own->mass != NOWHERE
                        ? string_printf("smith_cscale(mass[%zu], shift)", own->mass)
                        : string_copy(has_unit_mass ? "shift" : "");
    if (own->source == NOWHERE)
        text_printf(out, "    sum = %s;\n", *shifted != '\0' ? shifted : "smith_czero()");
    else if (*shifted != '\0')
        text_printf(out, "    sum = smith_caddreal(%s, a[%zu]);\n", shifted, own->source);
    else
        text_printf(out, "    sum = smith_creal(a[%zu]);\n", own->source);
    free(shifted);
}

static void print_entry(text *out, const pattern *p, size_t i, size_t j)
{
    const entry *own = by_stage(p, i, j);
    if (i != j && !own->updated) {
        text_printf(out, "    lu[%zu] = smith_cscale(a[%zu], lu[%zu]);\n", own->slot, own->source,
                    by_stage(p, j, j)->slot);
        return;
    }
    print_start(out, own, i == j && !p->has_mass);
    for (size_t k = 0; k < i && k < j; k++)
        if (by_stage(p, i, k)->present && by_stage(p, k, j)->present)
            print_update(out, "sum", by_stage(p, k, j), "lu", by_stage(p, i, k)->slot);
    if (j < i)
        text_printf(out, "    lu[%zu] = smith_cmul(lu[%zu], sum);\n", own->slot,
                    by_stage(p, j, j)->slot);
    else
        text_printf(out, "    lu[%zu] = %s;\n", own->slot, i == j ? "smith_cinverse(sum)" : "sum");
}

static void print_factor(text *out, const pattern *p)
{
    for (size_t i = 0; i < p->size; i++) {
        text_printf(out, "    /* Row %zu */\n", p->order[i]);
        for (size_t j = 0; j < p->size; j++)
            if (by_stage(p, i, j)->slot != NOWHERE)
                print_entry(out, p, i, j);
    }
}

/* Each row takes its most recent operand last, which keeps the chain of dependence short. */
static void print_substitution(text *out, const pattern *p, size_t i, bool backward)
{
    char *target = string_printf("x[%zu]", p->order[i]);
    for (size_t step = 0; step < (backward ? p->size - 1 - i : i); step++) {
        const size_t j = backward ? p->size - 1 - step : step;
        if (by_stage(p, i, j)->present)
            print_update(out, target, by_stage(p, i, j), "x", p->order[j]);
    }
    if (backward)
        text_printf(out, "    %s = smith_cmul(lu[%zu], %s);\n", target, by_stage(p, i, i)->slot,
                    target);
    free(target);
}

bool sparse_lu_init(sparse_lu *lu, const sparse_terms *matrix, const sparse_terms *mass,
                    size_t size)
{
    *lu = (sparse_lu){0};
    pattern p = {size, memory_new(size * size, sizeof(entry)), mass != NULL,
                 memory_new(size, sizeof(size_t))};
    for (size_t i = 0; i < size; i++) {
        p.order[i] = i;
        for (size_t j = 0; j < size; j++)
            *by_state(&p, i, j) =
                (entry){.present = i == j, .source = NOWHERE, .mass = NOWHERE, .slot = NOWHERE};
    }
    for (size_t e = 0; e < matrix->count; e++)
        *by_state(&p, matrix->rows[e], matrix->columns[e]) =
            (entry){true, false, e, NOWHERE, NOWHERE};
    for (size_t e = 0; mass != NULL && e < mass->count; e++) {
        entry *own = by_state(&p, mass->rows[e], mass->columns[e]);
        *own = (entry){true, true, own->source, e, NOWHERE};
    }
    const bool fits = eliminate(&p);
    if (fits) {
        assign_slots(lu, &p);
        print_factor(&lu->factor, &p);
        for (size_t i = 0; i < size; i++)
            print_substitution(&lu->solve, &p, i, false);
        for (size_t i = size; i-- > 0;)
            print_substitution(&lu->solve, &p, i, true);
    }
    free(p.order);
    free(p.entries);
    return fits;
}

void sparse_lu_clear(sparse_lu *lu)
{
    text_clear(&lu->factor);
    text_clear(&lu->solve);
}
