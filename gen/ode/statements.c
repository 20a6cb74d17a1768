#include "ode/statements.h"

#include <stdlib.h>

void statements_truncate(statement_list *list, size_t count)
{
    while (list->count > count) {
        statement *s = &list->items[--list->count];
        free(s->name);
        string_list_clear(&s->arguments);
        syntax_clear(&s->value);
        if (s->left != NULL)
            syntax_clear(s->left);
        free(s->left);
        lookup_table_free(s->table);
    }
}

void statements_clear(statement_list *list)
{
    statements_truncate(list, 0);
    free(list->items);
    warnings_clear(&list->xppaut.differences);
}
