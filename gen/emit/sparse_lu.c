#include "emit/sparse_lu.h"

#include <stdlib.h>

#include "base/c_text.h"
#include "base/memory.h"

/* The most updates and entries that are written out. Past these, tables are nearly as fast, and
 * straight code takes seconds to compile. */
static const size_t MOST_WRITTEN_OUT[] = {[LU_REAL] = 10000, [LU_COMPLEX] = 400};

/* Past so many, each row ends with a fence. Without, the time to compile grows as their square. */
enum { MOST_UNFENCED = 1000 };

/* The most entries for which the solve is written out even so. A Rosenbrock step has up to eight
 * solves, and tables would make each take twice as long. */
static const size_t MOST_IN_WRITTEN_SOLVE[] = {[LU_REAL] = 4000, [LU_COMPLEX] = 0};

/* The most updates whose places are listed. Past these the factors outgrow the cache, and it is
 * quicker to form one row at a time. */
enum { MOST_LISTED = 12000 };

typedef enum { LOWER, DIAGONAL, UPPER } triangle;

/* lu[] holds the multipliers, then the inverse pivots, and then U, each by rows. */
typedef struct {
    const elimination *lu;
    bool *is_updated; /* by M or by elimination; any other entry of U is just that of A */
    size_t *slots;    /* of each entry in lu[], or NOWHERE if it is read from a[] */
    size_t stored;
} storage;

static triangle triangle_of(const factor_entry *own)
{
    if (own->column == own->row)
        return DIAGONAL;
    return own->column < own->row ? LOWER : UPPER;
}

static size_t pivot_of(const elimination *lu, size_t row)
{
    return elimination_find(lu, row, row);
}

static void find_updated(const storage *s)
{
    const elimination *lu = s->lu;
    for (size_t e = 0; e < lu->count; e++) {
        const factor_entry *own = &lu->entries[e];
        s->is_updated[e] |= own->mass != NOWHERE || triangle_of(own) == DIAGONAL;
        if (triangle_of(own) == LOWER)
            for (size_t u = pivot_of(lu, own->column) + 1; u < lu->starts[own->column + 1]; u++)
                s->is_updated[elimination_find(lu, own->row, lu->entries[u].column)] = true;
    }
}

/* Returns how many are stored so far. */
static size_t assign_slots(storage *s, triangle part, bool stores_all)
{
    for (size_t e = 0; e < s->lu->count; e++)
        if (triangle_of(&s->lu->entries[e]) == part)
            s->slots[e] = stores_all || s->is_updated[e] ? s->stored++ : NOWHERE;
    return s->stored;
}

/* ---- Written out ---- */

/* target -= entry e * other[index] */
static void print_update(text *out, const storage *s, const char *target, size_t e,
                         const char *other, size_t index)
{
    const bool real = s->slots[e] == NOWHERE;
    text_printf(out, "    %s = smith_csub%s(%s, %s[%zu], %s[%zu]);\n", target,
                real ? "scale" : "mul", target, real ? "a" : "lu",
                real ? s->lu->entries[e].source : s->slots[e], other, index);
}

static void print_start(text *out, const factor_entry *own, bool has_unit_mass)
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

static void print_entry(text *out, const storage *s, size_t e)
{
    const elimination *lu = s->lu;
    const factor_entry *own = &lu->entries[e];
    const size_t pivot = s->slots[pivot_of(lu, own->column)];
    if (!s->is_updated[e]) {
        text_printf(out, "    lu[%zu] = smith_cscale(a[%zu], lu[%zu]);\n", s->slots[e], own->source,
                    pivot);
        return;
    }
    print_start(out, own, triangle_of(own) == DIAGONAL && !lu->has_mass);
    for (size_t l = lu->starts[own->row]; l < e && triangle_of(&lu->entries[l]) == LOWER; l++) {
        const size_t above = elimination_find(lu, lu->entries[l].column, own->column);
        if (above != NOWHERE)
            print_update(out, s, "sum", above, "lu", s->slots[l]);
    }
    if (triangle_of(own) == LOWER)
        text_printf(out, "    lu[%zu] = smith_cmul(lu[%zu], sum);\n", s->slots[e], pivot);
    else
        text_printf(out, "    lu[%zu] = %s;\n", s->slots[e],
                    triangle_of(own) == DIAGONAL ? "smith_cinverse(sum)" : "sum");
}

/* Each row takes its most recent operand last, which keeps the chain of dependence short. */
static void print_substitution(text *out, const storage *s, size_t row, triangle part)
{
    const elimination *lu = s->lu;
    const size_t first = lu->starts[row], end = lu->starts[row + 1];
    char *target = string_printf("x[%zu]", lu->order[row]);
    for (size_t step = 0; step < end - first; step++) {
        const size_t e = part == UPPER ? end - 1 - step : first + step;
        if (triangle_of(&lu->entries[e]) == part)
            print_update(out, s, target, e, "x", lu->order[lu->entries[e].column]);
    }
    if (part == UPPER)
        text_printf(out, "    %s = smith_cmul(lu[%zu], %s);\n", target, s->slots[pivot_of(lu, row)],
                    target);
    free(target);
}

static void define_written_factor(template_values *values, const storage *s)
{
    const elimination *lu = s->lu;
    text factor = {0};
    for (size_t row = 0; row < lu->size; row++) {
        text_printf(&factor, "    /* Row %zu */\n", lu->order[row]);
        for (size_t e = lu->starts[row]; e < lu->starts[row + 1]; e++)
            if (s->slots[e] != NOWHERE)
                print_entry(&factor, s, e);
        if (lu->updates + lu->count > MOST_UNFENCED)
            text_add(&factor, "    LU_FENCE();\n");
    }
    template_absorb(values, "kernel_factor", text_release(&factor));
}

static void define_written_solve(template_values *values, const storage *s)
{
    text solve = {0};
    for (size_t row = 0; row < s->lu->size; row++)
        print_substitution(&solve, s, row, LOWER);
    for (size_t row = s->lu->size; row-- > 0;)
        print_substitution(&solve, s, row, UPPER);
    template_absorb(values, "kernel_solve", text_release(&solve));
}

/* ---- As tables ---- */

/* Sets T_NAME_starts, and T_NAME_entries to the index and the column of each entry, by rows. */
static void define_sources(template_values *values, const elimination *lu, bool of_mass)
{
    size_t *starts = memory_new(lu->size + 1, sizeof *starts), count = 0;
    size_t *pairs = memory_new(2 * lu->count, sizeof *pairs);
    for (const factor_entry *own = lu->entries; own < lu->entries + lu->count; own++) {
        const size_t index = of_mass ? own->mass : own->source;
        if (index != NOWHERE) {
            pairs[count++] = index;
            pairs[count++] = lu->order[own->column];
        }
        starts[own->row + 1] = count;
    }
    template_absorb(values, of_mass ? "lu_mass_starts" : "lu_source_starts",
                    c_index_list(starts, lu->size + 1));
    template_absorb(values, of_mass ? "lu_masses" : "lu_sources",
                    c_index_list(pairs, FLINT_MAX(count, 1)));
    free(pairs);
    free(starts);
}

/* C has no empty arrays. */
static void define_list(template_values *values, const char *name, const size_t *items,
                        size_t count)
{
    template_absorb(values, name, c_index_list(items, FLINT_MAX(count, 1)));
}

static void define_source_places(template_values *values, const storage *s)
{
    const elimination *lu = s->lu;
    size_t *sources = memory_new(3 * lu->count, sizeof *sources);
    size_t *masses = sources + lu->count, *zeros = masses + lu->count;
    size_t mass_count = 0, zero_count = 0;
    for (size_t e = 0; e < lu->count; e++) {
        const factor_entry *own = &lu->entries[e];
        *(own->source != NOWHERE ? &sources[own->source] : &zeros[zero_count++]) = s->slots[e];
        if (own->mass != NOWHERE)
            masses[own->mass] = s->slots[e];
        mass_count += own->mass != NOWHERE;
    }
    define_list(values, "lu_sources", sources, lu->count - zero_count);
    define_list(values, "lu_zeros", zeros, zero_count);
    template_set_whole(values, "lu_zero_count", (long)zero_count);
    if (lu->has_mass)
        define_list(values, "lu_masses", masses, mass_count);
    free(sources);
}

static void define_update_places(template_values *values, const storage *s)
{
    const elimination *lu = s->lu;
    size_t *heights = memory_new(2 * lu->size + 1, sizeof *heights), *next = heights + lu->size;
    for (const factor_entry *own = lu->entries; own < lu->entries + lu->count; own++)
        heights[own->column] += triangle_of(own) == LOWER;
    for (size_t k = 0; k < lu->size; k++)
        next[k + 1] = next[k] + heights[k] * (lu->starts[k + 1] - pivot_of(lu, k));
    size_t *places = memory_new(next[lu->size] + 1, sizeof *places);
    for (size_t e = 0; e < lu->count; e++) {
        const size_t row = lu->entries[e].row, k = lu->entries[e].column;
        for (size_t u = k < row ? pivot_of(lu, k) : NOWHERE; u < lu->starts[k + 1]; u++)
            places[next[k]++] = s->slots[elimination_find(lu, row, lu->entries[u].column)];
    }
    define_list(values, "lu_heights", heights, lu->size);
    define_list(values, "lu_places", places, next[lu->size]);
    free(places);
    free(heights);
}

static void define_starts(template_values *values, const storage *s, triangle part, size_t first)
{
    const elimination *lu = s->lu;
    size_t *starts = memory_new(lu->size + 1, sizeof *starts);
    starts[0] = first;
    for (size_t e = 0; e < lu->count; e++) {
        first += triangle_of(&lu->entries[e]) == part;
        starts[lu->entries[e].row + 1] = first;
    }
    template_absorb(values, part == LOWER ? "lu_lower_starts" : "lu_upper_starts",
                    c_index_list(starts, lu->size + 1));
    free(starts);
}

static bool goes_by_columns(const elimination *lu)
{
    return lu->updates <= MOST_LISTED;
}

static void define_tables(template_values *values, const storage *s, size_t first_upper)
{
    const elimination *lu = s->lu;
    size_t *columns = memory_new(lu->count, sizeof *columns);
    for (size_t e = 0; e < lu->count; e++)
        columns[s->slots[e]] = lu->order[lu->entries[e].column];
    template_absorb(values, "lu_columns", c_index_list(columns, lu->count));
    template_set(values, "lu_index", 2 * lu->count <= UINT16_MAX ? "uint16_t" : "uint32_t");
    define_starts(values, s, LOWER, 0);
    define_starts(values, s, UPPER, first_upper);
    free(columns);
    if (goes_by_columns(lu)) {
        define_source_places(values, s);
        define_update_places(values, s);
        return;
    }
    template_absorb(values, "lu_stages", c_index_list(lu->stage, lu->size));
    define_sources(values, lu, false);
    if (lu->has_mass)
        define_sources(values, lu, true);
}

size_t sparse_lu_define(template_values *values, const elimination *lu, lu_arithmetic arithmetic)
{
    const bool is_written = lu->updates + lu->count <= MOST_WRITTEN_OUT[arithmetic];
    storage s = {lu, memory_new(lu->count, sizeof(bool)), memory_new(lu->count, sizeof(size_t)), 0};
    if (is_written)
        find_updated(&s);
    const size_t first_pivot = assign_slots(&s, LOWER, true);
    const size_t first_upper = assign_slots(&s, DIAGONAL, true);
    const size_t length =
        assign_slots(&s, UPPER, !is_written) + (is_written || goes_by_columns(lu) ? 0 : lu->size);
    if (is_written)
        define_written_factor(values, &s);
    else
        define_tables(values, &s, first_upper);
    const bool writes_solve = is_written || lu->count <= MOST_IN_WRITTEN_SOLVE[arithmetic];
    if (writes_solve)
        define_written_solve(values, &s);
    template_flag(values, "lu_lists_columns", !writes_solve || !goes_by_columns(lu));
    template_set_whole(values, "factor_count", (long)length);
    template_set_whole(values, "first_pivot", (long)first_pivot);
    /* With a mass matrix the rows have no common scale, so the size of a pivot tells nothing. */
    template_set_whole(values, "watched_count", (long)(lu->has_mass ? first_pivot : first_upper));
    free(s.is_updated);
    free(s.slots);
    return length;
}
