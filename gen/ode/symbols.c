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

static void sort(symbol_table *table, const statement_list *list)
{
    *table = (symbol_table){.items = memory_new(list->count, sizeof(symbol))};
    for (size_t i = 0; i < list->count; i++) {
        const statement *s = &list->items[i];
        if (s->kind <= STATEMENT_NETWORK)
            table->items[table->count++] =
                (symbol){.source = s, .value = NO_TERM, .is_state = s->kind <= STATEMENT_UNKNOWN};
    }
    qsort(table->items, table->count, sizeof(symbol), by_name);
}

void symbols_clear(symbol_table *table)
{
    free(table->items);
    free(table->variables.items);
    free(table->constants.items);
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

bool symbols_is_parameter(const symbol_table *table, const char *name)
{
    return symbols_find(table, name, NULL)->source->kind == STATEMENT_PARAMETER;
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

static void add_to_row(symbol_row *row, const symbol_table *table, const statement_list *list,
                       statement_kind first, statement_kind last)
{
    for (size_t i = 0; i < list->count; i++) {
        const statement *s = &list->items[i];
        symbol *own =
            s->kind >= first && s->kind <= last ? symbols_find(table, s->name, NULL) : NULL;
        if (own != NULL && own->source == s) {
            own->place = row->count;
            row->items[row->count++] = own;
        }
    }
}

static void fill_rows(symbol_table *table, const statement_list *list)
{
    table->variables.items = memory_new(table->count, sizeof(symbol *));
    table->constants.items = memory_new(table->count, sizeof(symbol *));
    add_to_row(&table->variables, table, list, STATEMENT_RATE, STATEMENT_STATE);
    add_to_row(&table->variables, table, list, STATEMENT_QUANTITY, STATEMENT_QUANTITY);
    add_to_row(&table->variables, table, list, STATEMENT_UNKNOWN, STATEMENT_UNKNOWN);
    add_to_row(&table->constants, table, list, STATEMENT_PARAMETER, STATEMENT_DERIVED);
}

symbol *symbols_shift(const symbol_table *table, const symbol *first, long places)
{
    const statement_kind kind = first->source->kind;
    const symbol_row *row = kind == STATEMENT_PARAMETER || kind == STATEMENT_DERIVED
                                ? &table->constants
                                : &table->variables;
    const long place = (long)first->place + places;
    return place >= 0 && place < (long)row->count ? row->items[place] : NULL;
}

bool symbols_declare(symbol_table *table, model *m, const statement_list *list, fault *why)
{
    const statement *first = list->items;
    sort(table, list);
    if (!merge_repeats(table, why))
        return false;
    fill_rows(table, list);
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
