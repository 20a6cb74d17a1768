#include "ode/columns.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/memory.h"
#include "base/names.h"

/* Time comes first, then the states and the auxiliaries. */
static term column_value(model *m, size_t column)
{
    if (column == 0)
        return TERM_TIME;
    return column <= m->rates.count ? graph_leaf(&m->graph, OP_STATE, (int)column - 1)
                                    : m->auxiliaries.terms[column - 1 - m->rates.count];
}

/* `suffixes` holds the last number that each name has been given. */
static char *free_name(const name_table *columns, name_table *suffixes, const char *name)
{
    name_table_add(suffixes, name, 1);
    for (size_t *suffix = name_table_find(suffixes, name);;) {
        char *candidate = string_printf("%s_%zu", name, ++*suffix);
        if (name_table_find(columns, candidate) == NULL)
            return candidate;
        free(candidate);
    }
}

static void add_auxiliaries(model *m, name_table *columns, const statement_list *list,
                            const term *values)
{
    name_table suffixes = {0};
    for (size_t i = 0; i < list->count; i++) {
        const statement *s = &list->items[i];
        if (s->kind != STATEMENT_AUX)
            continue;
        const char *name = s->name;
        const size_t *other = name_table_find(columns, name);
        if (other != NULL && column_value(m, *other) == values[i])
            continue;
        if (other != NULL) {
            char *renamed = free_name(columns, &suffixes, name);
            string_list_absorb(&m->names, renamed);
            warn_at(&m->warnings, s->at, "another column is named '%s', so this one is '%s'", name,
                    renamed);
            name = renamed;
        }
        name_table_add(columns, name, columns->count);
        named_terms_add(&m->auxiliaries, name, values[i]);
    }
    name_table_clear(&suffixes);
}

static void choose_columns(model *m, const name_table *columns, const statement_list *list)
{
    name_table in_any_case = {.ignores_case = true};
    bool *is_shown = memory_new(columns->count, sizeof *is_shown);
    is_shown[0] = true;
    for (size_t i = 0; i < list->count; i++) {
        const statement *s = &list->items[i];
        if (s->kind != STATEMENT_ONLY)
            continue;
        if (in_any_case.count == 0) {
            name_table_add(&in_any_case, "t", 0);
            for (size_t k = 0; k + 1 < columns->count; k++)
                name_table_add(&in_any_case, model_column_name(m, k), k + 1);
        }
        const size_t *column = name_table_find(columns, s->name);
        column = column != NULL ? column : name_table_find(&in_any_case, s->name);
        if (column == NULL) {
            warn_at(&m->warnings, s->at, "skipped '%s', which is neither a state nor an aux",
                    s->name);
        } else if (!is_shown[*column]) {
            is_shown[*column] = true;
            *APPEND(m->shown, m->shown_count) = *column - 1;
        }
    }
    free(is_shown);
    name_table_clear(&in_any_case);
}

void columns_add(model *m, const statement_list *list, const term *values)
{
    name_table columns = {0};
    name_table_add(&columns, "t", 0);
    for (size_t i = 0; i < m->rates.count; i++)
        name_table_add(&columns, m->rates.names[i], i + 1);
    add_auxiliaries(m, &columns, list, values);
    choose_columns(m, &columns, list);
    name_table_clear(&columns);
}
