#include "ode/statements.h"

#include <stdlib.h>

void statements_clear(statement_list *list)
{
    for (size_t i = 0; i < list->count; i++) {
        statement *s = &list->items[i];
        free(s->name);
        string_list_clear(&s->arguments);
        syntax_clear(&s->value);
        if (s->left != NULL)
            syntax_clear(s->left);
        free(s->left);
    }
    free(list->items);
}
