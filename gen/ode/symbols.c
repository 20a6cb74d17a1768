#include "ode/symbols.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/memory.h"

static int by_name(const void *a, const void *b)
{
    const statement *first = ((const symbol *)a)->source, *second = ((const symbol *)b)->source;
    int order = strcasecmp(first->name, second->name);
    if (order == 0)
        order = strcmp(first->name, second->name);
    return order != 0 ? order : (first > second) - (first < second);
}

void symbols_sort(symbol_table *table, const statement_list *list, statement_kind first,
                  statement_kind last)
{
    *table = (symbol_table){memory_new(list->count, sizeof(symbol)), 0};
    for (size_t i = 0; i < list->count; i++) {
        const statement *s = &list->items[i];
        if (s->kind >= first && s->kind <= last)
            table->items[table->count++] =
                (symbol){s, NO_TERM, s->kind <= STATEMENT_UNKNOWN, false};
    }
    qsort(table->items, table->count, sizeof(symbol), by_name);
}

symbol *symbols_find(const symbol_table *table, const char *name, size_t *matches)
{
    size_t low = 0, high = table->count;
    while (low < high) {
        const size_t middle = (low + high) / 2;
        if (strcasecmp(table->items[middle].source->name, name) < 0)
            low = middle + 1;
        else
            high = middle;
    }
    for (; high < table->count && strcasecmp(table->items[high].source->name, name) == 0; high++) {
        if (strcmp(table->items[high].source->name, name) == 0) {
            low = high++;
            break;
        }
    }
    if (matches != NULL)
        *matches = high - low;
    return high > low ? &table->items[low] : NULL;
}

/* A derivative may stand in several equations, and only its first declares the state. */
static bool merge_repeats(symbol_table *table, fault *why)
{
    size_t kept = 0;
    for (size_t i = 0; i < table->count; i++) {
        const statement *s = table->items[i].source;
        const statement *earlier = kept > 0 ? table->items[kept - 1].source : NULL;
        if (strcmp(s->name, "t") == 0 || strcasecmp(s->name, "if") == 0)
            return FAIL_AT(why, s->at, "'%s' is reserved; choose another name", s->name);
        if (earlier == NULL || strcmp(earlier->name, s->name) != 0)
            table->items[kept++] = table->items[i];
        else if (earlier->kind > STATEMENT_STATE || s->kind > STATEMENT_STATE)
            return FAIL_AT(why, s->at, "'%s' is already defined on line %d", s->name,
                           earlier->at.line);
    }
    table->count = kept;
    return true;
}

bool symbols_declare(symbol_table *table, model *m, const statement_list *list, fault *why)
{
    const statement *first = list->items;
    symbols_sort(table, list, STATEMENT_RATE, STATEMENT_FUNCTION);
    if (!merge_repeats(table, why))
        return false;
    for (size_t i = 0; i < list->count; i++) {
        symbol *target =
            first[i].kind == STATEMENT_ASSIGNMENT ? symbols_find(table, first[i].name, NULL) : NULL;
        if (target != NULL && target->source->kind == STATEMENT_PARAMETER)
            target->is_state = true;
    }
    int parameters = 0;
    for (size_t i = 0; i < list->count; i++) {
        const statement *s = &first[i];
        symbol *own = s->kind <= STATEMENT_PARAMETER ? symbols_find(table, s->name, NULL) : NULL;
        if (own == NULL || own->source != s)
            continue;
        if (own->is_state && m->rates.count == MODEL_MAX_STATES)
            return FAIL_AT(why, s->at, "the model is past the limit of %d states",
                           MODEL_MAX_STATES);
        own->value = own->is_state ? graph_leaf(&m->graph, OP_STATE, (int)m->rates.count)
                                   : graph_leaf(&m->graph, OP_PARAMETER, parameters++);
        if (own->is_state)
            named_terms_add(&m->rates, s->name, TERM_ZERO);
    }
    return true;
}
